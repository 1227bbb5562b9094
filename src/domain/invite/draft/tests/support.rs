//! A draft with what surrounds it, driven as an admin would.

use std::sync::Arc;

use crate::domain::access::snapshot::Snapshot;
use crate::domain::invite::decisions::{Correction, Decision};
use crate::domain::invite::draft::{Draft, Edit, FileRef};
use crate::domain::invite::plan::{Change, Plan, PlannedPerson};
use crate::domain::invite::review::{
    Abilities, Fix, Line, PastChanges, Review, ReviewContext, Route, Routes, Section, left_out_fix,
};
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::{Entry, List, RowError, Written};
use crate::domain::list::identity::identify;
use crate::domain::values::permission::Permission;

#[derive(Default)]
pub struct Admin {
    pub draft: Draft,
    pub past: PastChanges,
    pub snapshot: Snapshot,
    pub abilities: Abilities,
    picks: usize,
}

/// From lines of `address[,repository[,permission[,name[,team[,status]]]]]`. A status is a doubt.
pub fn list(lines: &[impl AsRef<str>]) -> Arc<List> {
    let entry = |(line, text): (u32, &str)| {
        let mut cells = text.split(',').map(str::to_owned);
        let mut next = || cells.next().unwrap_or_default();
        let written = Written { address: next(), repository: next(), permission: next() };
        let (name, team, status) = (next(), next(), next());
        let mut cells = vec![(0, team), (1, text.to_owned())];
        cells.retain(|(_, text)| !text.is_empty());
        let cells = Cells::from(cells);
        Entry { name, cells, ..Entry::new(line, written) }
            .with_error((!status.is_empty()).then_some(RowError::Inactive(status)))
    };
    let mut entries: Vec<_> = (1..).zip(lines.iter().map(AsRef::as_ref)).map(entry).collect();
    identify(&mut entries);
    Arc::new(List { entries, headings: vec![(0, "team".to_owned())].into(), ..List::default() })
}

impl Admin {
    pub fn typing(lines: &[&str], repositories: &str, permission: Permission) -> Self {
        let mut admin = Self::default();
        admin.type_list(lines);
        admin.type_repositories(repositories);
        admin.draft.apply(Edit::SetPermission(permission));
        admin
    }

    pub fn type_list(&mut self, lines: &[impl AsRef<str>]) {
        let text: Arc<str> = lines.iter().map(AsRef::as_ref).collect::<Vec<_>>().join("\n").into();
        self.draft.apply(Edit::SetText(text.clone()));
        self.draft.apply(Edit::TextRead { text, list: Ok(list(lines)) });
    }

    pub fn type_repositories(&mut self, text: &str) {
        self.draft.apply(Edit::SetRepositories(text.into()));
    }

    /// Returns the key of the pick.
    pub fn pick(&mut self, name: &str) -> String {
        self.picks += 1;
        let key = self.picks.to_string();
        self.draft.apply(Edit::PickFile(FileRef { key: key.clone(), name: name.into() }));
        key
    }

    pub fn upload(&mut self, lines: &[impl AsRef<str>]) {
        let key = self.pick("list.csv");
        self.draft.apply(Edit::FileRead { key, list: Ok(list(lines)) });
    }

    pub fn use_organisation(&mut self, workspace: &str) {
        let mut routes = Routes::default();
        routes.set(workspace.parse().unwrap(), Route::Organisation);
        self.draft.apply(Edit::SetRoutes(routes));
    }

    /// Through the stored format, with the lists read again.
    pub fn reload(&mut self) {
        let lists = self.draft.lists();
        self.draft = serde_json::from_str(&serde_json::to_string(&self.draft).unwrap()).unwrap();
        self.draft.apply(Edit::TextRead { text: self.draft.text().clone(), list: Ok(lists.typed) });
        if let Some(file) = self.draft.file().cloned() {
            self.draft.apply(Edit::FileRead { key: file.key, list: Ok(lists.file) });
        }
    }

    pub fn at(&self) -> ReviewContext<'_> {
        let Self { past, snapshot, abilities, .. } = self;
        ReviewContext { past, snapshot, abilities: *abilities, allowed_domains: &[] }
    }

    pub fn plan(&self) -> Plan {
        self.draft.plan().unwrap()
    }

    pub fn review(&self) -> Review {
        self.draft.review(Arc::new(self.plan()), self.at())
    }

    pub fn errors(&self) -> Vec<String> {
        self.draft.plan().unwrap_err().into_iter().map(|error| error.message).collect()
    }

    /// Each task as `address target permission`.
    pub fn sends(&self) -> Vec<String> {
        let tasks = self.review().tasks(&[]);
        let lines = tasks.iter().map(|task| {
            let permission = task.step.permission().map_or("", Permission::as_str);
            format!("{} {} {permission}", task.address, task.step.target())
        });
        lines.collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let review = self.review();
        review.warnings.iter().map(|error| error.title(&review.plan)).collect()
    }

    /// Each section's title, with the names of its lines. A ticked line has a `+`.
    pub fn table(&self) -> Vec<String> {
        let review = self.review();
        let name =
            |line: &&Line| format!("{}{}", if line.is_ticked { "+" } else { "" }, name_of(line));
        let section = |(section, indices): &(Section, Vec<usize>)| {
            let lines: Vec<_> = indices.iter().map(|&index| &review.lines[index]).collect();
            let title = section.heading(&lines).0.replace(':', "");
            format!("{title}: {}", Vec::from_iter(lines.iter().map(name)).join(" "))
        };
        review.sections("").iter().map(section).collect()
    }

    pub fn tick(&mut self, names: &[&str], is_on: bool) {
        let mut lines = self.review().lines;
        lines.retain(|line| line.has_tick() && names.contains(&&*name_of(line)));
        assert_eq!(lines.len(), names.len(), "some of {names:?} have no tick");
        self.draft.apply(Edit::Tick(lines, is_on));
    }

    pub fn decide(&mut self, decision: Decision) {
        self.draft.apply(Edit::Decide(decision));
    }

    /// Presses a button of the problem whose title has `title` in it.
    pub fn fix(&mut self, title: &str, button: &str) {
        let Review { warnings, plan, .. } = self.review();
        let error = warnings.into_iter().find(|error| error.title(&plan).contains(title)).unwrap();
        let decision = error.fixes.into_iter().find_map(|fix| match fix {
            Fix::Decide { label, decision } if label == button => Some(decision),
            _ => None,
        });
        self.decide(decision.unwrap());
    }

    /// Presses "Include" on every row that is left out.
    pub fn include_rows(&mut self) {
        self.decide(Decision::Include(self.plan().left_out.iter().map(|row| row.id).collect()));
    }

    /// Presses the button of the first section of rows whose reason has `reason` in it.
    pub fn fix_rows(&mut self, reason: &str, button: &str) {
        let review = self.review();
        let is_meant = |section: &Section| matches!(section, Section::LeftOutRows(own) if own.contains(reason));
        let (_, lines) =
            review.sections("").into_iter().find(|(section, _)| is_meant(section)).unwrap();
        let rows: Vec<_> =
            lines.iter().filter_map(|&index| review.lines[index].row.as_deref()).collect();
        match left_out_fix(&rows, &review.plan) {
            Some(Fix::Decide { label, decision }) if label == button => self.decide(decision),
            other => panic!("{other:?}"),
        }
    }

    pub fn rename(&mut self, from: &str, to: &str) {
        self.decide(Decision::Rename { from: from.parse().unwrap(), to: to.parse().unwrap() });
    }

    pub fn leave_out(&mut self, address: &str, target: &str) {
        let plan = self.plan();
        let person = person(&plan, address);
        let place = person.changes.iter().position(|change| change.target.to_string() == target);
        self.decide(leaving_out(person, place.unwrap()).unwrap());
    }

    pub fn give(&mut self, address: &str, target: &str, permission: Permission) {
        self.decide(Decision::SetChangeLevels(
            change(&self.plan(), address, target).levels_for(permission),
        ));
    }

    pub fn give_all(&mut self, name: &str, permission: Permission) {
        let plan = self.plan();
        self.decide(
            plan.scopes.iter().find(|line| line.label() == name).unwrap().change_to(permission),
        );
    }

    pub fn correct(&mut self, address: &str, corrected: &str) {
        let correction = person(&self.plan(), address).correction();
        self.decide(Decision::Correct(Correction { address: corrected.into(), ..correction }));
    }

    pub fn correct_left_out(&mut self, index: usize, corrected: &str) {
        let correction = self.plan().left_out[index].correction();
        self.decide(Decision::Correct(Correction { address: corrected.into(), ..correction }));
    }
}

/// `None` if the change at `place` is left out already.
pub fn leaving_out(person: &PlannedPerson, place: usize) -> Option<Decision> {
    let mut levels = person.levels();
    levels[place] = None;
    person
        .set_levels(&levels)
        .into_iter()
        .find(|decision| matches!(decision, Decision::LeaveOut { .. }))
}

fn name_of(line: &Line) -> String {
    line.name_and_detail().0.split('@').next().unwrap().to_owned()
}

pub fn person<'a>(plan: &'a Plan, address: &str) -> &'a PlannedPerson {
    plan.people.iter().find(|person| person.address.as_str() == address).unwrap()
}

pub fn change<'a>(plan: &'a Plan, address: &str, target: &str) -> &'a Change {
    person(plan, address).changes.iter().find(|change| change.target.to_string() == target).unwrap()
}
