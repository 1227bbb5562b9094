//! A table is edited while the admin makes choices about it. Whoever a choice has left out stays out,
//! or the admin is told before Send.

use std::collections::BTreeMap;
use std::sync::Arc;

use proptest::prelude::*;

use super::CONTEXT;
use crate::domain::invite::decisions::{Correction, Decision};
use crate::domain::invite::draft::{Draft, Edit, FileRef};
use crate::domain::invite::plan::Plan;
use crate::domain::list::question::Topic;
use crate::domain::samples::seeded;
use crate::domain::values::permission::Permission;
use crate::import::{Document, ListSource, Role, Settings};

const HEADINGS: [&str; 5] = ["Name", "Email", "Private email", "Section", "Status"];

/// The numbers choose a row, a column or a person, and wrap around.
#[derive(Clone, Debug)]
enum Act {
    Untick(usize),
    AnswerNo,
    LeaveOut(usize),
    Lower(usize),
    CorrectOneRow(usize),
    OtherAddressColumn,
    /// Row 0 is the header.
    Retype {
        row: usize,
        column: usize,
    },
    InsertRow(usize),
    DeleteRow(usize),
    MoveRow(usize, usize),
    SwapColumns(usize, usize),
    Reload,
}

/// Each row keeps its cells in the order of `HEADINGS`, and is written in `order`.
struct Editor {
    rows: Vec<[String; 5]>,
    order: [usize; 5],
    made: usize,
    is_file: bool,
    uses_private: bool,
    source: ListSource,
    draft: Draft,
}

impl Editor {
    fn new(is_file: bool) -> Self {
        let mut editor = Self {
            rows: vec![HEADINGS.map(String::from)],
            order: [0, 1, 2, 3, 4],
            made: 0,
            is_file,
            uses_private: false,
            source: ListSource::default(),
            draft: Draft::default(),
        };
        editor.draft.apply(Edit::SetRepositories("acme/api".into()));
        editor.draft.apply(Edit::SetPermission(Permission::Write));
        (0..6).for_each(|at| editor.insert(at + 1));
        editor.type_text();
        editor
    }

    fn insert(&mut self, at: usize) {
        let (n, letter) = (self.made, char::from(b'a' + self.made as u8 % 26));
        self.made += 1;
        let row = [
            format!("P{}{letter} Lee", "o".repeat(1 + n / 26)),
            // The first two share an address by mistake.
            format!("work{}@x.org", n.max(1)),
            format!("home{n}@y.org"),
            ["Red", "Blue", "Green"][n % 3].into(),
            ["Active", "Enrolled"][n % 2].into(),
        ];
        self.rows.insert(at, row);
    }

    fn text(&self) -> String {
        let line = |row: &[String; 5]| self.order.map(|column| &*row[column]).join(",");
        self.rows.iter().map(line).collect::<Vec<_>>().join("\n")
    }

    fn type_text(&mut self) {
        let (text, key) = (self.text(), format!("{}", self.draft.revision()));
        self.source.set_document(Document::from_text(&text).ok(), CONTEXT);
        self.draft.apply(match self.is_file {
            true => Edit::PickFile(FileRef { key, name: "list.csv".into() }),
            false => Edit::SetText(text.into()),
        });
        self.read();
    }

    fn read(&mut self) {
        let list = self.source.list().cloned().unwrap().map_err(|why| why.to_string());
        self.draft.apply(match self.draft.files().pop() {
            Some(FileRef { key, .. }) => Edit::FileRead { key, list },
            None => Edit::TextRead { text: self.draft.text().clone(), list },
        });
    }

    fn choose(&mut self, change: impl FnOnce(Settings) -> Settings) {
        self.source.choose(change(self.source.settings().clone()), CONTEXT);
        self.read();
    }

    fn place(&self, column: usize) -> usize {
        self.order.iter().position(|&other| other == column).unwrap()
    }

    /// Who would be invited, by name, with their address and permission.
    fn invited(&self) -> BTreeMap<String, (String, Permission)> {
        let (lists, mut invited) = (self.draft.lists(), BTreeMap::new());
        let people = self.draft.plan().into_iter().flat_map(|plan| plan.people);
        for person in people.filter(|person| !person.is_left_out) {
            for (_, entry) in lists.entries().filter(|(id, _)| person.entries.contains(id)) {
                let name = entry.cells.get(self.place(0)).trim_end_matches('z').to_owned();
                invited.insert(name, (person.address.to_string(), person.changes[0].permission));
            }
        }
        invited
    }

    fn perform(&mut self, act: &Act) {
        let people = self.rows.len() - 1;
        match *act {
            Act::Retype { row, column } => self.rows[row % (people + 1)][column % 5].push('z'),
            Act::InsertRow(at) => self.insert(1 + at % people),
            Act::DeleteRow(at) if people > 3 => drop(self.rows.remove(1 + at % people)),
            Act::MoveRow(from, to) => self.rows.swap(1 + from % people, 1 + to % people),
            Act::SwapColumns(one, other) => self.order.swap(one % 5, other % 5),
            _ => return self.make_choice(act),
        }
        self.type_text();
    }

    fn make_choice(&mut self, act: &Act) {
        match *act {
            Act::Untick(row) => {
                let column = self.place(3);
                let all = self.rows[1..].iter().map(|row| row[3].clone());
                let mut kept =
                    self.source.settings().filter(column).map_or(all.collect(), Vec::from);
                kept.retain(|value| *value != self.rows[1 + row % (self.rows.len() - 1)][3]);
                self.choose(|settings| settings.with_filter(column, kept));
            }
            Act::AnswerNo => {
                let topic = Topic::Column(self.rows[0][4].as_str().into());
                self.choose(|settings| settings.with_answer(&topic, &["Enrolled".into()], false));
            }
            Act::OtherAddressColumn => {
                self.uses_private ^= true;
                let column = self.place(1 + usize::from(self.uses_private));
                if let Some(preview) = self.source.scan().preview.clone() {
                    self.choose(|settings| preview.assign(settings, column, Role::Address));
                }
            }
            Act::Reload => {
                let stored = serde_json::to_string(&(&self.draft, self.source.choices())).unwrap();
                let (draft, choices) = serde_json::from_str(&stored).unwrap();
                (self.draft, self.source) = (draft, ListSource::with_choices(choices));
                self.source.set_document(Document::from_text(&self.text()).ok(), CONTEXT);
                self.read();
            }
            _ => {
                let decision = self.draft.plan().ok().and_then(|plan| self.decision(act, &plan));
                decision.into_iter().for_each(|decision| self.draft.apply(Edit::Decide(decision)));
            }
        }
    }

    fn decision(&self, act: &Act, plan: &Plan) -> Option<Decision> {
        let person = |number: usize| plan.people.get(number % plan.people.len().max(1));
        Some(match *act {
            Act::LeaveOut(who) => {
                Decision::LeaveOut { people: person(who)?.entries.clone(), changes: Vec::new() }
            }
            Act::Lower(who) => {
                Decision::SetChangeLevels(person(who)?.changes[0].levels_for(Permission::Read))
            }
            Act::CorrectOneRow(who) => {
                let person = person(who).filter(|person| !person.is_left_out)?;
                let rows = self.draft.lists().rows_to_choose_from(&person.entries);
                let entries = rows.last().map_or(&person.entries, |(_, entries)| entries).clone();
                let address = format!("c{}", person.address);
                Decision::Correct(Correction { entries, address, ..person.correction() })
            }
            _ => return None,
        })
    }

    /// Goes on without the decisions that are named as lost. Returns whether there were any.
    fn acknowledge(&mut self) -> bool {
        let lost = self.draft.plan().into_iter().flat_map(|plan| plan.lost);
        let named = Vec::from_iter(lost.filter(|lost| !lost.is_harmless).map(|lost| lost.sentence));
        let has_any = !named.is_empty();
        if has_any {
            self.draft.apply(Edit::Decide(Decision::Acknowledge(named)));
        }
        has_any
    }
}

fn invited_after(is_file: bool, acts: &[Act]) -> String {
    let mut editor = Editor::new(is_file);
    acts.iter().for_each(|act| editor.perform(act));
    assert!(!editor.acknowledge(), "nothing needs to be lost");
    let addresses = editor.invited().into_values().map(|(address, _)| address.replace(".org", ""));
    addresses.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_filter_outlives_a_typo_in_the_first_row_or_a_heading() {
    for is_file in [false, true] {
        for (row, column) in [(1, 0), (0, 0), (0, 3)] {
            let acts = [Act::Untick(2), Act::Retype { row, column }];
            assert_eq!(invited_after(is_file, &acts), "work1@x work1@x work3@x work4@x");
        }
    }
}

#[test]
fn a_row_stays_left_out_under_another_address_column() {
    for is_file in [false, true] {
        let acts = [Act::LeaveOut(1), Act::OtherAddressColumn];
        assert_eq!(invited_after(is_file, &acts), "home0@y home1@y home3@y home4@y home5@y");
    }
}

#[test]
fn of_two_rows_with_one_address_only_the_chosen_one_is_corrected() {
    let invited = invited_after(false, &[Act::CorrectOneRow(0)]);
    assert!(invited.starts_with("work1@x cwork1@x work2@x"), "{invited}");
}

#[test]
fn including_someone_holds_only_while_the_remark_has_the_same_words() {
    let read = |draft: &mut Draft, remark: &str| {
        let text: Arc<str> =
            format!("ana@example.com\nben@example.com ({remark})\ncy@example.com").into();
        let list = Ok(Arc::new(super::list_of(
            &Document::from_text(&text).unwrap(),
            &Settings::default(),
        )));
        draft.apply(Edit::SetText(text.clone()));
        draft.apply(Edit::TextRead { text, list });
        draft.plan().unwrap()
    };
    for is_of_earlier_release in [false, true] {
        let mut draft = Draft::default();
        draft.apply(Edit::SetRepositories("acme/api".into()));
        let ben = read(&mut draft, "maybe").left_out[0].id;
        draft.apply(Edit::Decide(Decision::Include(vec![ben])));
        if is_of_earlier_release {
            let stored =
                serde_json::to_string(&draft).unwrap().replace("\"remarks\"", "\"unknown\"");
            let list = Ok(draft.lists().typed);
            draft = serde_json::from_str(&stored).unwrap();
            draft.apply(Edit::TextRead { text: draft.text().clone(), list });
        }
        assert_eq!(draft.plan().unwrap().people.len(), 3);
        assert_eq!(read(&mut draft, "left").people.len(), 2);
    }
}

fn acts() -> impl Strategy<Value = Vec<Act>> {
    let act = (0..14, 0..12_usize, 0..12_usize).prop_map(|(kind, one, other)| match kind {
        0 => Act::Untick(one),
        1 => Act::AnswerNo,
        2 => Act::LeaveOut(one),
        3 => Act::Lower(one),
        4 => Act::CorrectOneRow(one),
        5 => Act::OtherAddressColumn,
        6 => Act::InsertRow(one),
        7 => Act::DeleteRow(one),
        8 => Act::MoveRow(one, other),
        9 => Act::SwapColumns(one, other),
        10 => Act::Reload,
        11 => Act::Retype { row: 0, column: other },
        _ => Act::Retype { row: one, column: other },
    });
    prop::collection::vec(act, 0..12)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_edit_includes_or_raises_anyone_unless_the_admin_is_told(is_file: bool, acts in acts()) {
        let mut editor = Editor::new(is_file);
        // The most that each person may get, by the choices so far. `None` is nothing.
        let mut most = BTreeMap::<String, Option<Permission>>::new();
        for act in &acts {
            let before = editor.invited();
            editor.perform(act);
            let after = editor.invited();
            if editor.acknowledge() {
                most.clear();
            }
            for (name, (_, permission)) in &after {
                let allowed = most.get(name).copied().unwrap_or(Some(Permission::Write));
                prop_assert!(Some(*permission) <= allowed, "{:?} gave {} {}", act, name, permission);
            }
            if matches!(act, Act::Untick(_) | Act::AnswerNo | Act::LeaveOut(_) | Act::Lower(_)) {
                most.extend(before.keys().map(|name| (name.clone(), after.get(name).map(|(_, permission)| *permission))));
            }
            if matches!(act, Act::CorrectOneRow(_)) {
                let changed = after.iter().filter(|(name, now)| before.get(*name) != Some(now));
                prop_assert!(changed.count() <= 1, "{:?} became {:?}", before, after);
            }
        }
    }
}
