//! Over any sequence of actions: none revives a removed row, raises a permission, loses a person
//! or changes someone else's row, unless that is what it says.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::support::Admin;
use crate::domain::decisions::{Correction, Decision, EntryId, Slot};
use crate::domain::draft::Edit;
use crate::domain::permission::Permission;
use crate::domain::plan::{Person, Plan};
use crate::domain::samples::seeded;

/// The numbers choose a person, a row, a line or a word, and wrap around.
#[derive(Clone, Debug)]
enum Act {
    RemoveRow(usize, usize),
    RemovePerson(usize),
    RestoreRow(usize, usize),
    RestorePerson(usize),
    Give(usize, usize, Permission),
    GiveScope(usize, Permission),
    Correct(usize),
    CorrectToAnother(usize, usize),
    SettleHeld(usize),
    RenameInReview(usize),
    InsertLine(usize, usize),
    DeleteLine(usize),
    MoveLine(usize, usize),
    RetypeAddress(usize),
    AddRepository,
    RetypeRepository(usize),
    SetFormPermission(Permission),
    ReplaceFile,
    Reload,
}

fn acts() -> impl Strategy<Value = Vec<Act>> {
    let act = (0..19, 0..12_usize, 0..12_usize, prop::sample::select(&Permission::ALL[..]));
    let act = act.prop_map(|(kind, one, other, permission)| match kind {
        0 => Act::RemoveRow(one, other),
        1 => Act::RemovePerson(one),
        2 => Act::RestoreRow(one, other),
        3 => Act::RestorePerson(one),
        4 => Act::Give(one, other, permission),
        5 => Act::GiveScope(one, permission),
        6 => Act::Correct(one),
        7 => Act::CorrectToAnother(one, other),
        8 => Act::SettleHeld(one),
        9 => Act::RenameInReview(one),
        10 => Act::InsertLine(one, other),
        11 => Act::DeleteLine(one),
        12 => Act::MoveLine(one, other),
        13 => Act::RetypeAddress(one),
        14 => Act::AddRepository,
        15 => Act::RetypeRepository(one),
        16 => Act::SetFormPermission(permission),
        17 => Act::ReplaceFile,
        _ => Act::Reload,
    });
    prop::collection::vec(act, 0..30)
}

/// Everyone has a name of their own, by which the test knows them whatever their address.
#[derive(Default)]
struct World {
    admin: Admin,
    lines: Vec<String>,
    words: Vec<String>,
    people_made: usize,
}

#[derive(Clone, Debug, PartialEq)]
struct RowState {
    address: String,
    is_removed: bool,
    permission: Permission,
}

/// By name, and by the number of the form's word; `None` for the entry's own repository.
type Rows = BTreeMap<(String, Option<usize>), RowState>;

/// What an action says that it does.
#[derive(Default)]
struct Licence {
    /// Whose rows may change; `None` for everyone's.
    names: Option<Vec<String>>,
    may_revive: bool,
    may_raise: bool,
    may_readdress: bool,
}

impl World {
    fn new() -> Self {
        let mut world =
            Self { words: vec!["acme/aaaaaaaa".into(), "acme/bbbbbbbb".into()], ..Self::default() };
        world.lines = (0..5).map(|kind| world.new_line(kind)).collect();
        world.perform(&Act::ReplaceFile);
        world.perform(&Act::SetFormPermission(Permission::Write));
        world.type_form();
        world
    }

    fn new_line(&mut self, kind: usize) -> String {
        self.people_made += 1;
        let name = format!("n{}", self.people_made);
        match kind % 6 {
            0 => format!("TBD,,,{name}"),
            1 => format!("{name}{name}{name}@x.org,,,{name},,Dropped"),
            2 => format!("{name}{name}{name}@x.org,acme/own,,{name}"),
            3 => format!("{name}{name}{name}@x.org,,read,{name}"),
            _ => format!("{name}{name}{name}@x.org,,,{name}"),
        }
    }

    fn type_form(&mut self) {
        self.admin.type_list(&self.lines);
        self.admin.type_repositories(&self.words.join(" "));
    }

    fn name(&self, id: EntryId) -> String {
        self.admin.draft.lists().entries().find(|(known, _)| *known == id).unwrap().1.name.clone()
    }

    fn names(&self, person: &Person) -> Vec<String> {
        person.entries.iter().map(|id| self.name(*id)).collect()
    }

    /// The person on a typed line, with all who share their address.
    fn names_on_line(&self, plan: &Plan, line: usize) -> Vec<String> {
        let name = self.lines[line].split(',').nth(3).unwrap().to_owned();
        let mut groups = plan.people.iter().map(|person| self.names(person));
        groups.find(|names| names.contains(&name)).unwrap_or(vec![name])
    }

    fn rows(&self) -> Rows {
        let mut rows = Rows::new();
        for person in self.admin.plan().people {
            for (row, id) in
                person.rows.iter().flat_map(|row| row.ids.iter().map(move |id| (row, id)))
            {
                let word =
                    self.words.iter().position(|word| id.slot == Slot::Form(word.as_str().into()));
                let state = RowState {
                    address: person.address.to_string(),
                    is_removed: person.is_removed || row.is_removed,
                    permission: row.permission,
                };
                rows.insert((self.name(id.entry), word), state);
            }
        }
        rows
    }

    fn perform(&mut self, act: &Act) -> Licence {
        let nobody = || Licence { names: Some(Vec::new()), ..Licence::default() };
        match *act {
            Act::ReplaceFile => {
                let file: Vec<_> = (0..5).map(|kind| self.new_line(kind)).collect();
                self.admin.upload(&file);
                Licence::default()
            }
            Act::SetFormPermission(permission) => {
                let may_raise = permission > self.admin.draft.permission();
                self.admin.draft.apply(Edit::SetPermission(permission));
                Licence { may_raise, ..Licence::default() }
            }
            Act::Reload => {
                self.admin.reload();
                nobody()
            }
            Act::InsertLine(..)
            | Act::DeleteLine(_)
            | Act::MoveLine(..)
            | Act::RetypeAddress(_) => {
                let licence = self.edit_text(act).unwrap_or_else(nobody);
                self.type_form();
                licence
            }
            Act::AddRepository => {
                let letter = char::from(b'a' + self.words.len() as u8 % 26);
                self.words.push(format!(
                    "acme/{}{}",
                    letter.to_string().repeat(8),
                    self.words.len()
                ));
                self.type_form();
                nobody()
            }
            Act::RetypeRepository(word) => {
                let word = word % self.words.len();
                self.words[word].push('x');
                self.type_form();
                Licence::default()
            }
            Act::RenameInReview(word) => {
                let word = word % self.words.len();
                let old = self.words[word].clone();
                self.words[word].push('y');
                self.admin.rename(&old, &self.words[word]);
                nobody()
            }
            _ => self.decide(act).unwrap_or_else(nobody),
        }
    }

    fn edit_text(&mut self, act: &Act) -> Option<Licence> {
        let (plan, size) = (self.admin.plan(), self.lines.len());
        match *act {
            Act::InsertLine(line, kind) => {
                let text = self.new_line(kind);
                self.lines.insert(line % (size + 1), text);
                None
            }
            Act::MoveLine(from, to) => {
                let text = self.lines.remove(from % size);
                self.lines.insert(to % size, text);
                None
            }
            Act::DeleteLine(line) if size > 1 => {
                let names = self.names_on_line(&plan, line % size);
                self.lines.remove(line % size);
                Some(Licence { names: Some(names), ..Licence::default() })
            }
            Act::RetypeAddress(line) => {
                let names = self.names_on_line(&plan, line % size);
                self.lines[line % size].insert(0, 'z');
                Some(Licence { names: Some(names), may_readdress: true, ..Licence::default() })
            }
            _ => None,
        }
    }

    fn decide(&mut self, act: &Act) -> Option<Licence> {
        let plan = self.admin.plan();
        let person = |number: usize| &plan.people[number % plan.people.len()];
        let row = |who: usize, number: usize| &person(who).rows[number % person(who).rows.len()];
        let about =
            |who: usize| Licence { names: Some(self.names(person(who))), ..Licence::default() };
        let correct = |who: usize, address| {
            Decision::Correct(Correction { address, ..person(who).correction() })
        };
        let (decision, licence) = match *act {
            Act::RemoveRow(who, number) => (person(who).row_removal(row(who, number)), about(who)),
            Act::RemovePerson(who) => (person(who).removal(), about(who)),
            Act::RestoreRow(who, number) => (
                Decision::RestoreRows(row(who, number).ids.clone()),
                Licence { may_revive: true, ..about(who) },
            ),
            Act::RestorePerson(who) => (
                Decision::RestorePerson(person(who).entries.clone()),
                Licence { may_revive: true, ..about(who) },
            ),
            Act::Give(who, number, permission) => {
                let may_raise = permission > row(who, number).permission;
                (
                    Decision::SetRowLevels(row(who, number).levels_for(permission)),
                    Licence { may_raise, ..about(who) },
                )
            }
            Act::GiveScope(number, permission) => {
                let line = &plan.scopes[number % plan.scopes.len()];
                (
                    line.change_to(permission),
                    Licence { may_raise: permission > line.permission, ..Licence::default() },
                )
            }
            Act::Correct(who) => (
                correct(who, format!("c{}", person(who).address)),
                Licence { may_readdress: true, ..about(who) },
            ),
            Act::CorrectToAnother(who, other) => {
                let names = Some([self.names(person(who)), self.names(person(other))].concat());
                let licence = Licence { names, may_readdress: true, ..Licence::default() };
                (correct(who, person(other).address.to_string()), licence)
            }
            Act::SettleHeld(number) => {
                let held = plan.held.get(number % plan.held.len().max(1))?;
                let decision = match held.hold.is_doubt() {
                    true => Decision::Include(vec![held.id]),
                    false => Decision::Correct(Correction {
                        address: format!("{}@y.org", held.name),
                        ..held.correction()
                    }),
                };
                (decision, Licence { names: Some(vec![held.name.clone()]), ..Licence::default() })
            }
            _ => return None,
        };
        self.admin.decide(decision);
        Some(licence)
    }
}

/// How many rows have the address of `row`.
fn sharers(rows: &Rows, row: &RowState) -> usize {
    rows.values().filter(|other| other.address == row.address).count()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn an_action_does_only_what_it_says(acts in acts()) {
        let mut world = World::new();
        for act in &acts {
            let before = world.rows();
            let licence = world.perform(act);
            let after = world.rows();
            let lists = world.admin.draft.lists();
            let names: Vec<_> = lists.entries().map(|(_, entry)| &entry.name).collect();

            for (key, old) in before.iter().filter(|((name, _), _)| names.contains(&name)) {
                let new = after.get(key);
                let is_concerned = licence.names.as_ref().is_none_or(|names| names.contains(&key.0));
                if !is_concerned {
                    prop_assert_eq!(Some(old), new, "{:?} changed {:?}", act, key);
                }
                // A retyped entry may be held back again. The count below shows that it is not lost.
                prop_assert!(new.is_some() || licence.may_readdress, "{:?} lost {:?}", act, key);
                let Some(new) = new else { continue };
                prop_assert!(new.address == old.address || licence.may_readdress, "{:?} readdressed {:?}", act, key);
                // Two who shared an address and part again each keep what was decided about themselves.
                if sharers(&after, new) < sharers(&before, old) {
                    continue;
                }
                prop_assert!(new.is_removed || !old.is_removed || licence.may_revive, "{:?} revived {:?}", act, key);
                prop_assert!(new.permission <= old.permission || licence.may_raise, "{:?} raised {:?}", act, key);
            }

            let review = world.admin.review();
            let in_rows = after.keys().map(|(name, _)| name.clone());
            let mut accounted: Vec<_> = in_rows.chain(review.plan.held.iter().map(|held| held.name.clone())).collect();
            accounted.dedup();
            prop_assert_eq!(accounted.len(), names.len());
            let (totals, rows) = (&review.totals, review.people().flat_map(|reviewed| reviewed.rows()).count());
            prop_assert_eq!(totals.invitations + totals.grants + totals.not_sent, rows);
            prop_assert_eq!(review.scopes.iter().map(|scope| scope.sent).sum::<usize>(), review.tasks(&[]).len());
        }
    }
}
