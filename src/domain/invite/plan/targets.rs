//! Which targets one entry asks for: the one in its row, or the form's.

use std::sync::Arc;

use super::form::{Form, FormTarget};
use crate::domain::invite::decisions::{EntryDecision, PermissionScope, TargetSlot};
use crate::domain::list::entry::{Entry, List, RowError};
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Target;

pub struct Targets<'a> {
    form: &'a Form,
    names: Vec<Arc<str>>,
    /// Whether an entry with a repository of its own gets the form's as well.
    are_for_everyone: bool,
}

pub struct WantedTarget {
    pub slot: TargetSlot,
    pub scope: PermissionScope,
    pub target: Target,
    pub is_pattern: bool,
}

impl<'a> Targets<'a> {
    pub fn new(form: &'a Form, are_for_everyone: bool) -> Self {
        Self { form, names: form.names(), are_for_everyone }
    }

    /// Returns at least one target, or else the error and any pattern that caused it.
    pub fn of(
        &self,
        own: Option<Target>,
        mut listed: Option<Permission>,
        entry: &Entry,
        list: &List,
        decided: Option<&EntryDecision>,
    ) -> Result<Vec<WantedTarget>, (RowError, Option<TargetSlot>)> {
        let mut wanted = Vec::new();
        if let Some(target) = own {
            // The permission in a row belongs to the repository in that row, and to no other.
            let scope = PermissionScope { name: target.to_string().into(), listed: listed.take() };
            wanted.push(WantedTarget { slot: TargetSlot::Own, scope, target, is_pattern: false });
            if !self.are_for_everyone {
                return Ok(wanted);
            }
        }
        let mut why_none = (RowError::NoTarget, None);
        for (form_target, name) in self.form.targets.iter().zip(&self.names) {
            let slot = TargetSlot::Form(name.clone());
            let target = match form_target {
                FormTarget::Fixed(target) => target.clone(),
                FormTarget::WithColumns(pattern) => {
                    let change = decided.and_then(|decided| decided.change(&slot));
                    let fallback = change.and_then(|change| change.fallback.clone());
                    match pattern.expand(list, entry).or_else(|error| fallback.ok_or(error)) {
                        Ok(repository) => Target::Repository(repository),
                        Err(error) if change.is_some_and(|change| change.is_left_out) => {
                            why_none = (error, Some(slot));
                            continue;
                        }
                        Err(error) => return Err((error, Some(slot))),
                    }
                }
            };
            let is_pattern = matches!(form_target, FormTarget::WithColumns(_));
            wanted.push(WantedTarget {
                slot,
                scope: PermissionScope { name: name.clone(), listed },
                target,
                is_pattern,
            });
        }
        if wanted.is_empty() { Err(why_none) } else { Ok(wanted) }
    }
}
