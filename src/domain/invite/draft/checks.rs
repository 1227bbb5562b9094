//! From a draft to its plan, or to what is wrong with the form.

use std::sync::Arc;

use super::state::Draft;
use crate::domain::invite::decisions::{Lists, PermissionScope};
use crate::domain::invite::plan::{self, Form, FormTarget, Plan};
use crate::domain::list::entry::RowProblem;
use crate::domain::values::phrase::{count, isolated, number};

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

    /// Counts the addresses for the form. A lone entry gets no count: it may still be being typed.
    pub fn tally(&self) -> String {
        if let Some(file) = self.file_being_read() {
            return format!("Reading {}…", isolated(&file.name));
        }
        let lists = match self.inputs.lists() {
            Ok(lists) => lists,
            Err(why) => return why,
        };
        // A row that names several repositories has an entry for each, one after the other.
        let mut cells: Vec<_> = lists
            .entries()
            .map(|(id, entry)| {
                (id.source, id.id.row, &entry.written.address, entry.reading.is_err())
            })
            .collect();
        cells.dedup();
        let left_out = cells.iter().filter(|(.., is_left_out)| *is_left_out).count();
        match (cells.len(), left_out) {
            (0 | 1, _) => String::new(),
            (all, 0) => count(all, "address"),
            (all, left_out) => {
                format!("{}, and {} left out", count(all - left_out, "address"), number(left_out))
            }
        }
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
                    Err(problem @ RowProblem::Address(_)) => {
                        Some(format!("“{}” is {problem}.", isolated(&only.written.address)))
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
