//! What each column of a table is for: the admin's word where they gave it, and else our guess.

use std::sync::Arc;

use super::profile::{Profile, profiles};
use super::status::ValueGroups;
use super::tables::Table;
use super::{access, address_column, more_people, status};
use crate::domain::list::cells::Cells;
use crate::domain::list::question::Topic;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::heading_words::TIMESTAMP;
use crate::import::language::headings::{Heading, StatusKind};
use crate::import::language::remarks::{looks_like_repository, names};
use crate::import::language::vocabulary::words;
use crate::import::settings::{ReadContext, Role, Settings};
use crate::import::sheet::{Row, Sheet, column_label, column_letters};
use crate::import::text::context::after_comment_mark;

/// More than any export has. Each is consulted for every row.
const STATUS_COLUMNS: usize = 64;
/// A column that is not used gets a note if it has at most this many different values.
const FEW_VALUES: usize = 12;

pub struct Layout<'a> {
    /// From left to right.
    pub columns: Vec<Column<'a>>,
    /// Indices into `columns` of those that may leave a row out by its value.
    pub statuses: Vec<usize>,
    /// How many columns a row should have.
    pub width: usize,
}

pub struct Column<'a> {
    pub index: usize,
    /// Its heading, or else "Column C".
    pub label: String,
    pub has_heading: bool,
    pub meaning: Heading,
    pub role: Role,
    /// Whether the role is the admin's choice.
    pub is_chosen: bool,
    pub is_hidden: bool,
    pub has_addresses: bool,
    /// Whether every cell has a comment mark or a bracket, which then singles nobody out.
    pub is_marked_throughout: bool,
    /// Whether it holds repositories or permissions, whatever its role.
    pub looks_like_access: bool,
    pub is_secret: bool,
    /// The permission that its heading gives to the people or the ticks under it.
    pub level: Option<Permission>,
    /// Its distinct values with their counts, if they are few enough to filter by.
    pub values: Vec<(String, usize)>,
    /// Whether it is not used, although it may tell people apart.
    pub needs_note: bool,
    /// The groups of its values, if it can speak against a row.
    pub groups: Option<ValueGroups<'a>>,
    /// The group of the people in it, unless it is the only column with addresses that counts.
    pub more_people: Option<Arc<FoundGroup>>,
    /// Whether its values are all alike, and as short as a domain's ending, which they are then not taken for.
    pub has_short_values: bool,
    pub unused_reason: Arc<str>,
}

impl<'a> Layout<'a> {
    pub fn of(
        sheet: &Sheet,
        table: &Table<'a>,
        settings: &Settings,
        context: &ReadContext,
    ) -> Self {
        let (profiles, people) = (profiles(table), table.people().count());
        let is_form =
            profiles.iter().take(3).any(|profile| TIMESTAMP.has_any(&words(profile.heading)));
        let addresses = address_column::choose(&profiles, sheet, is_form);
        let guesses = guess_roles(&profiles, &addresses.columns, &context.workspaces);
        let mut layout =
            Self { columns: Vec::new(), statuses: Vec::new(), width: usual_width(table) };
        let has_chosen_address = settings.roles.iter().any(|(_, role)| *role == Role::Address);
        for (profile, guess) in profiles.iter().zip(guesses) {
            let is_replaced = has_chosen_address
                && (guess == Role::Address || guess.is_address() && addresses.are_rivals);
            let guess = if is_replaced { Role::NotUsed } else { guess };
            let mut column = Column::new(profile, guess, settings.role(profile.column), sheet);
            let more_people = match column.role {
                _ if column.is_chosen || is_replaced => None,
                Role::NotUsed => more_people::guess_for(profile, &column.label, column.is_hidden),
                role if !role.is_address() || addresses.columns.len() == 1 => None,
                _ => Some(if addresses.are_rivals { Guess::Wait } else { Guess::Include }),
            };
            column.more_people = more_people
                .map(|guess| Arc::new(FoundGroup::new(Topic::MorePeople, &column.label, guess)));
            if matches!(column.role, Role::NotUsed | Role::Decides) {
                column.values = profile.values(people);
                if layout.statuses.len() < STATUS_COLUMNS {
                    column.read_values(profile, table, is_form, context);
                }
                layout.statuses.extend(column.groups.is_some().then_some(layout.columns.len()));
            }
            layout.columns.push(column);
        }
        layout
    }

    /// `row` as it may be shown.
    pub fn masked(&self, row: &Row) -> Row {
        let is_secret = |index| self.column(index).is_some_and(|column| column.is_secret);
        let cells = row
            .cells
            .iter()
            .map(|(index, text)| (index, if is_secret(index) { "••••" } else { text }));
        Row::sparse(row.line, cells)
    }

    pub fn column(&self, index: usize) -> Option<&Column<'a>> {
        let found = self.columns.binary_search_by_key(&index, |column| column.index);
        found.ok().map(|at| &self.columns[at])
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Column<'a>> {
        self.columns.iter().filter(move |column| column.role == role)
    }

    pub fn addresses(&self) -> impl Iterator<Item = &Column<'a>> {
        self.columns.iter().filter(|column| column.role.is_address())
    }

    /// The cells of `row` that have text, each with its column.
    pub fn cells<'r>(&self, row: &'r Row) -> impl Iterator<Item = (&Column<'a>, &'r str)> {
        row.cells.iter().filter_map(|(index, text)| Some((self.column(index)?, text)))
    }

    pub fn labels(&self) -> Cells {
        self.columns.iter().map(|column| (column.index, column.label.clone())).collect()
    }

    /// Whether a heading says that the addresses are addresses.
    pub fn is_named(&self) -> bool {
        self.addresses().any(|column| matches!(column.meaning, Heading::Address(_)))
    }
}

impl<'a> Column<'a> {
    fn new(profile: &Profile, guess: Role, chosen: Option<Role>, sheet: &Sheet) -> Self {
        let label = column_label(profile.column, profile.heading);
        let is_hidden = sheet.hides(profile.column);
        let is_marked =
            |text: &&str| after_comment_mark(text).is_some() || text.ends_with([')', ']']);
        let hidden = if is_hidden { "the hidden column " } else { "" };
        Self {
            index: profile.column,
            has_heading: !profile.heading.is_empty(),
            meaning: profile.meaning,
            role: chosen.unwrap_or(guess),
            is_chosen: chosen.is_some(),
            is_hidden,
            has_addresses: !profile.with_at.is_empty(),
            is_marked_throughout: profile.sample.len() > 1 && profile.sample.iter().all(is_marked),
            looks_like_access: matches!(guess, Role::Repository | Role::Permission | Role::Grid)
                || profile.mostly(&|text| {
                    Permission::named(text).is_some() || looks_like_repository(text)
                }),
            is_secret: profile.meaning == Heading::Secret,
            level: profile.level,
            values: Vec::new(),
            needs_note: false,
            groups: None,
            more_people: None,
            has_short_values: profile.sample.len() > 1
                && profile
                    .sample
                    .iter()
                    .all(|text| text.len() < 4 && text.len() == profile.sample[0].len()),
            unused_reason: format!("it is under {hidden}“{label}”").into(),
            label,
        }
    }

    fn read_values(
        &mut self,
        profile: &Profile<'a>,
        table: &Table<'a>,
        is_form: bool,
        context: &ReadContext,
    ) {
        let guessed = status::kind_of(profile, is_form);
        let kind = match (self.is_chosen, self.role) {
            (false, _) => guessed,
            (true, Role::Decides) => guessed.or(Some(StatusKind::Unclear)),
            (true, _) => None,
        };
        self.groups = kind.and_then(|kind| {
            let values = table.people().map(|row| row.get(self.index)).collect();
            ValueGroups::of_deciding(kind, profile, &self.label, &values, context)
        });
        if self.groups.is_some() {
            self.role = Role::Decides;
            return;
        }
        self.groups = ValueGroups::of_leaving(profile, &self.label);
        // A student's number has a value for each row, and in a short table only its digits tell.
        let is_number = |(text, rows): &(String, usize)| {
            text.is_empty() || *rows == 1 && text.contains(char::is_numeric)
        };
        let least = if guessed.is_some() { 1 } else { 2 };
        self.needs_note = (least..=FEW_VALUES).contains(&self.values.len())
            && !self.values.iter().all(is_number)
            && !self.has_addresses
            && !profile.is_name();
    }

    /// As in "Email (column B)".
    pub fn full_label(&self) -> String {
        if self.has_heading {
            format!("{} (column {})", self.label, column_letters(self.index))
        } else {
            self.label.clone()
        }
    }
}

fn guess_roles(profiles: &[Profile], addresses: &[usize], workspaces: &[Workspace]) -> Vec<Role> {
    let mut roles: Vec<_> = access::roles(profiles, workspaces)
        .into_iter()
        .map(|role| role.unwrap_or(Role::NotUsed))
        .collect();
    for (role, profile) in roles.iter_mut().zip(profiles) {
        match addresses.binary_search(&profile.column) {
            Ok(0) => *role = Role::Address,
            Ok(_) => *role = Role::MoreAddresses,
            Err(_) => {}
        }
    }
    let free: Vec<_> = (0..profiles.len()).filter(|&at| roles[at] == Role::NotUsed).collect();
    let under = |meaning| -> Vec<usize> {
        free.iter()
            .copied()
            .filter(|&at| profiles[at].meaning == meaning && profiles[at].is_name())
            .collect()
    };
    let (mut whole, mut parts) = (under(Heading::Name), under(Heading::NamePart));
    whole.truncate(addresses.len().max(1));
    parts.truncate(2);
    let name_columns = match (whole.len(), parts.len()) {
        (0, 0) => {
            let address =
                profiles.iter().find(|profile| addresses.first() == Some(&profile.column));
            let fits =
                |at: &usize| address.is_some_and(|address| holds_names(&profiles[*at], address));
            Vec::from_iter(
                under(Heading::Person).first().copied().or(free.iter().copied().find(fits)),
            )
        }
        (_, 2) if !whole.is_empty() => whole,
        // "Name" beside "Vorname" is the surname.
        _ => [whole, parts].concat(),
    };
    for at in name_columns {
        roles[at] = Role::Name;
    }
    roles
}

/// Whether the addresses are made of this column's words, whatever its heading.
fn holds_names(profile: &Profile, address: &Profile) -> bool {
    let rows = &address.with_at[..address.with_at.len().min(20)];
    let fits = |row: &&&Row| names(row.get(profile.column), row.get(address.column));
    profile.meaning == Heading::Unknown
        && profile.with_at.is_empty()
        && rows.iter().filter(fits).count() * 2 > rows.len()
}

fn usual_width(table: &Table) -> usize {
    match table.header {
        Some(header) => header.cells.width(),
        None => table.people().take(20).map(|row| row.cells.width()).min().unwrap_or(0),
    }
}
