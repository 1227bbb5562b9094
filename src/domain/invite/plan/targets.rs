//! Which targets one entry asks for: the one in its row, or the form's.

use std::sync::Arc;

use super::form::{Form, FormTarget};
use crate::domain::invite::decisions::{EntryDecision, Scope, Slot};
use crate::domain::list::entry::{Entry, Hold, Invitee, List};
use crate::domain::values::target::Target;

pub struct Targets<'a> {
    form: &'a Form,
    names: Vec<Arc<str>>,
    /// Whether an entry with a repository of its own gets the form's as well.
    are_for_everyone: bool,
}

pub struct Wanted {
    pub slot: Slot,
    pub scope: Scope,
    pub target: Target,
    pub is_pattern: bool,
}

impl<'a> Targets<'a> {
    pub fn new(form: &'a Form, are_for_everyone: bool) -> Self {
        Self { form, names: form.names(), are_for_everyone }
    }

    /// At least one target; or why there is none, with the pattern that is to blame.
    pub fn of(
        &self,
        invitee: &Invitee,
        entry: &Entry,
        list: &List,
        decided: Option<&EntryDecision>,
    ) -> Result<Vec<Wanted>, (Hold, Option<Slot>)> {
        let (mut wanted, mut listed) = (Vec::new(), invitee.permission);
        if let Some(target) = invitee.target.clone() {
            // The permission in a row belongs to the repository in that row, and to no other.
            let scope = Scope { name: target.to_string().into(), listed: listed.take() };
            wanted.push(Wanted { slot: Slot::Own, scope, target, is_pattern: false });
            if !self.are_for_everyone {
                return Ok(wanted);
            }
        }
        let mut why_none = (Hold::NoTarget, None);
        for (form_target, name) in self.form.targets.iter().zip(&self.names) {
            let slot = Slot::Form(name.clone());
            let target = match form_target {
                FormTarget::Fixed(target) => target.clone(),
                FormTarget::WithColumns(pattern) => {
                    let row = decided.and_then(|decided| decided.row(&slot));
                    let fallback = row.and_then(|row| row.fallback.clone());
                    match pattern.expand(list, entry).or_else(|hold| fallback.ok_or(hold)) {
                        Ok(repository) => Target::Repository(repository),
                        Err(hold) if row.is_some_and(|row| row.is_removed) => {
                            why_none = (hold, Some(slot));
                            continue;
                        }
                        Err(hold) => return Err((hold, Some(slot))),
                    }
                }
            };
            let is_pattern = matches!(form_target, FormTarget::WithColumns(_));
            wanted.push(Wanted {
                slot,
                scope: Scope { name: name.clone(), listed },
                target,
                is_pattern,
            });
        }
        if wanted.is_empty() { Err(why_none) } else { Ok(wanted) }
    }
}
