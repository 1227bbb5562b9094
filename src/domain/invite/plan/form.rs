//! What the form says for entries that do not say otherwise.

use std::sync::Arc;

use crate::domain::list::pattern::Pattern;
use crate::domain::values::permission::Permission;
use crate::domain::values::target::{Group, Target};

#[derive(Clone, Debug, Default)]
pub struct Form {
    pub targets: Vec<FormTarget>,
    pub permission: Permission,
}

#[derive(Clone, Debug)]
pub enum FormTarget {
    Fixed(Target),
    /// A pattern that each entry's cells complete.
    WithColumns(Pattern),
}

impl Form {
    pub fn names(&self) -> Vec<Arc<str>> {
        let name = |target: &FormTarget| match target {
            FormTarget::Fixed(target) => target.to_string().into(),
            FormTarget::WithColumns(pattern) => pattern.to_string().into(),
        };
        self.targets.iter().map(name).collect()
    }
}

impl From<Pattern> for FormTarget {
    fn from(pattern: Pattern) -> Self {
        match pattern.repository() {
            Some(repository) => Self::Fixed(Target::Repository(repository.clone())),
            None => Self::WithColumns(pattern),
        }
    }
}

impl From<Group> for FormTarget {
    fn from(group: Group) -> Self {
        Self::Fixed(Target::Group(group))
    }
}
