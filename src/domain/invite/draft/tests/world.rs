//! An admin who does anything that the panel offers, and says each time what is meant by it.

use std::collections::BTreeMap;

use super::support::{Admin, leaving_out};
use crate::domain::invite::decisions::{Correction, Decision, EntryId, TargetSlot};
use crate::domain::invite::draft::Edit;
use crate::domain::invite::plan::{Plan, PlannedPerson};
use crate::domain::values::permission::Permission;

/// The numbers choose a person, a change, a line or a word, and wrap around.
#[derive(Clone, Debug)]
pub enum Act {
    LeaveOutChange(usize, usize),
    LeaveOutPerson(usize),
    IncludeChange(usize, usize),
    IncludePerson(usize),
    Give(usize, usize, Permission),
    GiveScope(usize, Permission),
    Correct(usize),
    CorrectToAnother(usize, usize),
    SettleLeftOut(usize),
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

/// Everyone has a name of their own, by which the test knows them whatever their address.
#[derive(Default)]
pub struct World {
    pub admin: Admin,
    lines: Vec<String>,
    words: Vec<String>,
    people_made: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ChangeState {
    pub address: String,
    pub is_left_out: bool,
    pub permission: Permission,
}

/// By name, and by the number of the form's word; `None` for the entry's own repository.
pub type Changes = BTreeMap<(String, Option<usize>), ChangeState>;

/// What an action says that it does.
#[derive(Default)]
pub struct Licence {
    /// Whose changes may be affected; `None` for everyone's.
    pub names: Option<Vec<String>>,
    pub may_revive: bool,
    pub may_raise: bool,
    pub may_readdress: bool,
}

impl World {
    pub fn new() -> Self {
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

    fn names(&self, person: &PlannedPerson) -> Vec<String> {
        person.entries.iter().map(|id| self.name(*id)).collect()
    }

    /// The person on a typed line, with all who share their address.
    fn names_on_line(&self, plan: &Plan, line: usize) -> Vec<String> {
        let name = self.lines[line].split(',').nth(3).unwrap().to_owned();
        let mut groups = plan.people.iter().map(|person| self.names(person));
        groups.find(|names| names.contains(&name)).unwrap_or(vec![name])
    }

    pub fn changes(&self) -> Changes {
        let mut changes = Changes::new();
        for person in self.admin.plan().people {
            for (change, id) in person
                .changes
                .iter()
                .flat_map(|change| change.ids.iter().map(move |id| (change, id)))
            {
                let word = self
                    .words
                    .iter()
                    .position(|word| id.slot == TargetSlot::Form(word.as_str().into()));
                let state = ChangeState {
                    address: person.address.to_string(),
                    is_left_out: person.is_left_out || change.is_left_out,
                    permission: change.permission,
                };
                changes.insert((self.name(id.entry), word), state);
            }
        }
        changes
    }

    pub fn perform(&mut self, act: &Act) -> Licence {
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
        let change =
            |who: usize, number: usize| &person(who).changes[number % person(who).changes.len()];
        let about =
            |who: usize| Licence { names: Some(self.names(person(who))), ..Licence::default() };
        let correct = |who: usize, address| {
            Decision::Correct(Correction { address, ..person(who).correction() })
        };
        let (decision, licence) = match *act {
            Act::LeaveOutChange(who, number) => {
                (leaving_out(person(who), number % person(who).changes.len())?, about(who))
            }
            Act::LeaveOutPerson(who) => (
                Decision::LeaveOut { people: person(who).entries.clone(), changes: Vec::new() },
                about(who),
            ),
            Act::IncludeChange(who, number) => (
                Decision::IncludeChanges(change(who, number).ids.clone()),
                Licence { may_revive: true, ..about(who) },
            ),
            Act::IncludePerson(who) => (
                Decision::IncludePerson(person(who).entries.clone()),
                Licence { may_revive: true, ..about(who) },
            ),
            Act::Give(who, number, permission) => {
                let may_raise = permission > change(who, number).permission;
                (
                    Decision::SetChangeLevels(change(who, number).levels_for(permission)),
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
            Act::SettleLeftOut(number) => {
                let left_out = plan.left_out.get(number % plan.left_out.len().max(1))?;
                let decision = match left_out.error.is_warning() {
                    true => Decision::Include(vec![left_out.id]),
                    false => Decision::Correct(Correction {
                        address: format!("{}@y.org", left_out.name),
                        ..left_out.correction()
                    }),
                };
                (
                    decision,
                    Licence { names: Some(vec![left_out.name.clone()]), ..Licence::default() },
                )
            }
            _ => return None,
        };
        self.admin.decide(decision);
        Some(licence)
    }
}
