//! From a draft to its plan, or to what is wrong with the form.

use std::sync::Arc;

use super::state::Draft;
use crate::domain::invite::decisions::{Lists, PermissionScope};
use crate::domain::invite::plan::{self, Form, FormTarget, Plan};
use crate::domain::list::entry::RowError;
use crate::domain::list::pattern::Pattern;
use crate::domain::values::phrase::{count, first_of, isolated, number};

/// How many rows are tried for an example.
const EXAMPLE_ROWS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormField {
    People,
    Repositories,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormError {
    pub field: FormField,
    pub message: String,
}

impl Draft {
    /// There is no plan while a list is being read, since it would describe the previous list.
    pub fn plan(&self) -> Result<Plan, Vec<FormError>> {
        let about_people = |message| vec![FormError { field: FormField::People, message }];
        if let Some(file) = self.file_being_read() {
            return Err(about_people(format!("{} is still being read.", isolated(&file.name))));
        }
        if !self.is_text_read() {
            return Err(about_people("The typed list is still being read.".into()));
        }
        let lists = self.inputs.lists();
        let form = self.form().map_err(|why| why.to_string());
        let people =
            lists.as_ref().map_or_else(|why| Some(why.clone()), |lists| self.people_error(lists));
        let repositories = match (&form, &lists) {
            (Err(why), _) => Some(why.clone()),
            (Ok(form), Ok(lists)) => targets_error(form, lists),
            (Ok(_), Err(_)) => None,
        };
        let errors: Vec<_> = [(FormField::People, people), (FormField::Repositories, repositories)]
            .into_iter()
            .filter_map(|(field, message)| Some(FormError { field, message: message? }))
            .collect();
        let (true, Ok(lists), Ok(form)) = (errors.is_empty(), lists, form) else {
            return Err(errors);
        };
        let built = match self.has_decisions() {
            true => plan::build(&lists, &form, &self.decisions.following(&lists, &form.names())),
            false => plan::build(&lists, &form, &self.decisions),
        };
        built.map_err(|too_many| about_people(too_many.to_string()))
    }

    /// Counts the people for the form. A lone entry gets no count: it may still be being typed.
    pub fn tally(&self) -> String {
        if let Some(file) = self.file_being_read() {
            return format!("Reading {}…", isolated(&file.name));
        }
        match self.inputs.lists().map(|lists| lists.head_count()) {
            Err(why) => why,
            Ok((ready, left_out)) if ready + left_out < 2 && self.file().is_none() => String::new(),
            Ok((ready, 0)) => count(ready, "person"),
            Ok((ready, left_out)) => {
                format!("{}, {} left out", count(ready, "person"), number(left_out))
            }
        }
    }

    /// What the form's patterns make of the first row, such as "Ana Adler gets course/team-1."
    pub fn pattern_example(&self) -> Option<String> {
        let (lists, patterns) = (self.lists(), Pattern::parse_all(self.repositories()).ok()?);
        patterns.iter().find(|pattern| pattern.repository().is_none())?;
        lists.entries().take(EXAMPLE_ROWS).find_map(|(id, entry)| {
            let invitee = entry.reading.as_ref().ok().filter(|invitee| invitee.target.is_none())?;
            let expand = |pattern: &Pattern| {
                Some(pattern.expand(lists.get(id.source), entry).ok()?.to_string())
            };
            let repositories: Vec<_> = patterns.iter().map(expand).collect::<Option<_>>()?;
            let name = if entry.name.is_empty() { invitee.address.as_str() } else { &entry.name };
            Some(format!(
                "{} gets {}.",
                isolated(name),
                first_of(&Vec::from_iter(repositories.iter().map(String::as_str)), 3)
            ))
        })
    }

    /// Names the form's repositories that the review has given a permission other than the form's.
    pub fn permission_exceptions(&self) -> Option<String> {
        let form = self.form().ok()?;
        let describe = |name: Arc<str>| {
            let scope = PermissionScope { name, listed: None };
            let given = self.decisions.level(&scope)?.applied_to(form.permission);
            (given != form.permission).then(|| format!("{} gets {}", scope.name, given.label()))
        };
        let parts: Vec<_> = form.names().into_iter().filter_map(describe).collect();
        (!parts.is_empty()).then(|| format!("As you chose in the review, {}.", parts.join(", ")))
    }

    fn people_error(&self, lists: &Lists) -> Option<String> {
        let mut entries = lists.entries().map(|(_, entry)| entry);
        match (entries.next(), entries.next()) {
            (None, _) if lists.all().iter().any(|list| !list.unused.is_empty()) => {
                Some("None of the list's addresses is used. Check its columns and filters.".into())
            }
            (None, _) if !self.text().trim().is_empty() => {
                Some("That has no email address in it. An address has an @.".into())
            }
            (None, _) => Some("Enter an email address, or choose a file.".into()),
            (Some(only), None) if self.file().is_none() && !self.has_decisions_about_people() => {
                match &only.reading {
                    Err(error @ RowError::Address(_)) => {
                        Some(format!("“{}” is {error}.", isolated(&only.written.address)))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

fn targets_error(form: &Form, lists: &Lists) -> Option<String> {
    let names_its_own = lists.entries().any(|(_, entry)| !entry.written.repository.is_empty());
    if form.targets.is_empty() && !names_its_own {
        return Some("Enter a repository, such as acme/api, or choose a group.".into());
    }
    form.targets.iter().find_map(|target| {
        let FormTarget::WithColumns(pattern) = target else { return None };
        let [in_file, in_typed] =
            [&lists.file, &lists.typed].map(|list| pattern.missing_column(list));
        let column = in_typed.and(in_file)?;
        Some(format!("{pattern} needs a table with a column “{column}”, and the list has none."))
    })
}
