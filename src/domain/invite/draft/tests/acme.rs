//! A workspace that answers whatever a review asks, and counts the answers.

use std::sync::Arc;

use super::support::Admin;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::samples::{account, list};
use crate::domain::access::snapshot::{Membership, Snapshot, Visibility};
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::review::{PastChanges, Subjects};
use crate::domain::samples::{history_of, repository};
use crate::domain::values::permission::Permission::{self, Write};

/// The direct access to acme's repositories, by name and slug. Whoever has any is a member.
pub type Access<'a> = &'a [(&'a str, &'a str, Permission)];

/// Roger types `lines` of `name,slug[,permission[,status]]`, and opens the review.
pub fn comparing(lines: &[&str], access: Access, history: &[Arc<Record>]) -> Admin {
    let mut admin = Admin::typing(&[], "", Write);
    admin.type_roster(lines);
    admin.past = PastChanges::of(&history_of(history.to_vec()));
    admin.compare(access);
    admin
}

/// The same, and he turns on "Match this list".
pub fn matching(lines: &[&str], access: Access, history: &[Arc<Record>]) -> Admin {
    let mut admin = comparing(lines, access, history);
    admin.draft.apply(Edit::Match(true));
    admin.compare(access);
    admin
}

impl Admin {
    pub fn type_roster(&mut self, lines: &[&str]) {
        let line = |line: &&str| {
            let cell = |index| line.split(',').nth(index).unwrap_or_default();
            let domain = if cell(0).contains('@') { "" } else { "@example.com" };
            format!("{}{domain},acme/{},{},,,{}", cell(0), cell(1), cell(2), cell(3))
        };
        self.type_list(&Vec::from_iter(lines.iter().map(line)));
    }

    /// Reads afresh, as the page does.
    pub fn compare(&mut self, access: Access) {
        let subjects = Subjects::new(&self.plan(), &self.past, self.draft.choices().is_matching);
        let mut known = Snapshot { history_time: 1_000, ..Snapshot::default() };
        while !known.has_asked(&subjects.lookups(&known)) {
            let mut lookups = subjects.lookups(&known);
            lookups.retain(|lookup| !known.asked.contains(lookup));
            // As in the reader, a round ends with the members.
            if matches!(lookups[0], Lookup::Member(..)) {
                lookups.retain(|lookup| matches!(lookup, Lookup::Member(..)));
            }
            lookups.into_iter().for_each(|lookup| answer(lookup, access, &mut known));
        }
        self.snapshot = known;
        let consents = self.review().ticked().filter_map(|line| line.consent()).collect();
        self.draft.apply(Edit::KeepConsents(consents));
    }

    /// What the button would take away, as `name slug step`.
    pub fn removals(&self) -> Vec<String> {
        let what = |step: &Step| match step {
            Step::PermissionChange { to, .. } => to.as_str(),
            Step::Stop(_) => "stop",
            _ => "none",
        };
        let removals = self.review().removals().decided.into_iter();
        removals
            .map(|removal| {
                format!(
                    "{} {} {}",
                    removal.person.label(),
                    removal.step.target(),
                    what(&removal.step)
                )
            })
            .collect()
    }
}

fn answer(lookup: Lookup, access: Access, known: &mut Snapshot) {
    let holders = |wanted: &str| {
        let here = access.iter().filter(|(_, slug, _)| *slug == wanted);
        list(&Vec::from_iter(here.map(|&(name, _, permission)| (name, permission))))
    };
    known.asked.insert(lookup.clone());
    match lookup {
        Lookup::OwnAccounts => known.own_accounts = vec![account("roger")],
        Lookup::Member(workspace, address) => {
            let name = address.as_str().trim_end_matches("@example.com");
            let member = access.iter().find(|(holder, ..)| *holder == name).map(|_| account(name));
            known.members.insert(
                (workspace, address),
                member.map_or(Membership::NotMember, Membership::Member),
            );
        }
        Lookup::Visibility(named) => {
            let is_gone = named.slug.as_str() == "gone";
            known
                .visibility
                .insert(named, if is_gone { Visibility::Missing } else { Visibility::Private });
        }
        Lookup::DirectAccess(named) => {
            drop(known.direct.insert(named.clone(), holders(named.slug.as_str())))
        }
        Lookup::AllEffectiveAccess(..) => {
            let lists = access
                .iter()
                .map(|(_, slug, _)| (repository(&format!("acme/{slug}")), holders(slug)));
            known.effective.extend(lists);
        }
        Lookup::Invitations(workspace) => drop(known.invitations.insert(workspace, Vec::new())),
        _ => {}
    }
}
