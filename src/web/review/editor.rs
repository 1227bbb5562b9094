//! Edits a person's address, repositories and permissions, or renames a repository, in place.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::invite::decisions::{Correction, Decision, EntryId, TargetSlot};
use crate::domain::invite::draft::Edit;
use crate::domain::invite::plan::{Change, PlannedPerson};
use crate::domain::list::entry::{RowError, Written};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::Repository;
use crate::web::app::DraftState;
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Form, Look, Select, Submit, TextField};

pub const FIRST_FIELD: &str = "corrected";
/// The most rows, and the most changes, that the editor offers.
const OFFERED: usize = 100;

#[derive(Clone, PartialEq)]
pub enum EditorSubject {
    /// A row that is left out has no person.
    Entry(Correction, Option<Arc<PlannedPerson>>),
    Repository(Repository),
}

/// The editor's state. It belongs to the page, so that typed text survives a redraw of its row.
#[derive(Clone, Copy)]
pub struct Editor {
    draft: DraftState,
    is_open: Memo<bool>,
    /// The id of the button that last opened the editor, and what is being edited.
    opened: RwSignal<Option<(String, EditorSubject)>>,
    address: RwSignal<String>,
    repository: RwSignal<String>,
    permission: RwSignal<String>,
    /// The permission for each of the person's changes. `None` leaves the change out.
    levels: RwSignal<Vec<Option<Permission>>>,
    /// The entries to correct. `None` until the admin has chosen among rows that share an address.
    entries: RwSignal<Option<Vec<EntryId>>>,
    error: RwSignal<Option<String>>,
}

/// An entry's button has one id whether or not the entry is left out, so the focus can follow it.
pub fn button_id(EntryId { source, id }: EntryId) -> String {
    format!("edit-{source:?}-{:x}-{:x}", id.row, id.part)
}

impl Editor {
    pub fn new(draft: DraftState) -> Self {
        draft.apply(Edit::SetEditing(false));
        Self {
            draft,
            is_open: Memo::new(move |_| draft.read().is_editing()),
            opened: RwSignal::new(None),
            address: RwSignal::default(),
            repository: RwSignal::default(),
            permission: RwSignal::default(),
            levels: RwSignal::default(),
            entries: RwSignal::new(None),
            error: RwSignal::new(None),
        }
    }

    pub fn button(self, id: String, label: &'static str, subject: EditorSubject) -> AnyView {
        let about = match &subject {
            EditorSubject::Entry(correction, _) => correction.address.clone(),
            EditorSubject::Repository(repository) => repository.to_string(),
        };
        let opener = id.clone();
        let open = move || self.open(opener.clone(), subject.clone());
        view! { <Button id label look=Look::Quiet about on_press=open /> }.into_any()
    }

    /// The editor's form, if the button with this id opened it.
    pub fn form(self, id: &str) -> Option<AnyView> {
        let (_, subject) =
            self.opened.get().filter(|(opener, _)| opener == id && self.is_open.get())?;
        let fields = match subject {
            EditorSubject::Entry(correction, person) => self.entry_fields(&correction, person),
            EditorSubject::Repository(_) => {
                view! { <TextField id=FIRST_FIELD label="Repository to use instead" value=self.repository /> }
                    .into_any()
            }
        };
        let form = view! {
            <Form on_submit=move || {
                self.save()
            }>
                {fields} <p class="error" role="alert">
                    {self.error}
                </p> <Actions>
                    <Submit label="Save" />
                    <Button label="Cancel" on_press=move || self.close() />
                </Actions>
            </Form>
        };
        Some(form.into_any())
    }

    pub fn close(self) {
        self.draft.apply(Edit::SetEditing(false));
        if let Some((opener, _)) = self.opened.get_untracked() {
            focus::on(&opener);
        }
    }

    fn entry_fields(self, correction: &Correction, person: Option<Arc<PlannedPerson>>) -> AnyView {
        let repository = correction.repository.as_ref().map(|(slot, _)| {
            let hint = if *slot == TargetSlot::Own { "" } else { "In place of the one that its cells do not give." };
            view! { <TextField id="corrected-repository" label="Repository" hint value=self.repository /> }
        });
        let permission = correction.permission.as_ref().map(|_| {
            let hint = "read, write or admin";
            view! { <TextField id="corrected-permission" label="Permission" hint value=self.permission /> }
        });
        let levels = person.iter().flat_map(|person| &person.changes).take(OFFERED).enumerate();
        let levels =
            levels.map(|(index, change)| self.level_choice(index, &correction.address, change));
        view! {
            {self.row_choice(&correction.entries)}
            <TextField id=FIRST_FIELD label="Corrected address" value=self.address />
            {repository}
            {permission}
            {Vec::from_iter(levels)}
        }
        .into_any()
    }

    fn level_choice(self, index: usize, address: &str, change: &Change) -> AnyView {
        let mut options: Vec<_> = match change.target.repository() {
            Some(_) => Permission::ALL.map(|level| (Some(level), level.label().into())).into(),
            None => vec![(Some(change.permission), "The group's".to_owned())],
        };
        options.push((None, "Leave out".into()));
        view! {
            <Select
                id=format!("corrected-level-{index}")
                label=format!("Permission for {address} on {}", change.target.label())
                options
                chosen=move || self.levels.read().get(index).copied().flatten()
                on_choose=move |level| self.levels.write()[index] = level
            />
        }
        .into_any()
    }

    /// Asks which row is meant, where different rows have the same address.
    fn row_choice(self, entries: &[EntryId]) -> Option<AnyView> {
        let rows = self.draft.peek().lists().rows_to_choose_from(entries);
        let all = (Some(entries.to_vec()), format!("All {}", number(rows.len())));
        let mut options = vec![(None, "Choose".to_owned())];
        options.extend(rows.into_iter().take(OFFERED).map(|(label, ids)| (Some(ids), label)));
        (options.len() > 1).then(|| {
            options.push(all);
            view! {
                <Select
                    id="corrected-row"
                    label="Which row is wrong?"
                    options
                    chosen=move || self.entries.get()
                    on_choose=move |ids| self.entries.set(ids)
                />
            }
            .into_any()
        })
    }

    fn open(self, opener: String, subject: EditorSubject) {
        match subject.clone() {
            EditorSubject::Entry(
                Correction { entries, address, repository, permission },
                person,
            ) => {
                self.levels.set(person.map(|person| person.levels()).unwrap_or_default());
                let is_one_person =
                    self.draft.peek().lists().rows_to_choose_from(&entries).is_empty();
                self.entries.set(is_one_person.then_some(entries));
                self.address.set(address);
                self.repository.set(repository.map(|(_, text)| text).unwrap_or_default());
                self.permission.set(permission.unwrap_or_default());
            }
            EditorSubject::Repository(repository) => self.repository.set(repository.to_string()),
        }
        self.error.set(None);
        self.opened.set(Some((opener, subject)));
        self.draft.apply(Edit::SetEditing(true));
        focus::on(FIRST_FIELD);
    }

    fn save(self) {
        let Some((_, subject)) = self.opened.get_untracked() else { return };
        match self.decisions(subject) {
            Ok(decisions) => {
                decisions.into_iter().for_each(|decision| self.draft.decide(decision));
                self.close();
            }
            Err(error) => self.error.set(Some(format!("Not saved: {error}."))),
        }
    }

    fn decisions(self, subject: EditorSubject) -> Result<Vec<Decision>, String> {
        let repository = self.repository.get_untracked();
        match subject {
            EditorSubject::Repository(from) => match repository.parse() {
                Ok(to) => Ok(vec![Decision::Rename { from, to }]),
                Err(why) => Err(RowError::Repository(repository, why).to_string()),
            },
            EditorSubject::Entry(offered, person) => {
                let levels = self.levels.get_untracked();
                let mut decisions =
                    person.as_ref().map(|person| person.set_levels(&levels)).unwrap_or_default();
                let (address, permission) =
                    (self.address.get_untracked(), self.permission.get_untracked());
                let typed = offered.clone().filled_in(Written { address, repository, permission });
                // A row that is left out is always corrected, which settles the warnings about its address.
                if person.is_none()
                    || typed.address != offered.address
                    || typed.repository.is_some()
                {
                    let entries =
                        self.entries.get_untracked().ok_or("choose which row is wrong")?;
                    typed.check().map_err(|error| error.to_string())?;
                    decisions.push(Decision::Correct(Correction { entries, ..typed }));
                }
                Ok(decisions)
            }
        }
    }
}
