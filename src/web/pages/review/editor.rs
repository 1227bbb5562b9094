//! Corrects one entry in place.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::entry::Written;
use crate::web::browser::focus;
use crate::web::components::{Actions, Button, Form, Look, Submit, TextField};
use crate::web::state::Draft;

const ADDRESS: &str = "corrected-address";

/// Belongs to the page and not to a row, so that what is typed outlives the row being redrawn.
#[derive(Clone, Copy)]
pub struct Editor {
    draft: Draft,
    /// The id of the button that opened it, and the entry as the list has it.
    open: RwSignal<Option<(String, Arc<Written>)>>,
    fields: [RwSignal<String>; 3],
    fault: RwSignal<Option<String>>,
}

impl Editor {
    pub fn new(draft: Draft) -> Self {
        Self {
            draft,
            open: RwSignal::new(None),
            fields: Default::default(),
            fault: RwSignal::new(None),
        }
    }

    pub fn button(self, id: String, label: &'static str, original: Arc<Written>) -> AnyView {
        let current = self.draft.amendments.with_untracked(|it| it.current(&original).clone());
        let (about, opener) = (current.address.clone(), id.clone());
        let open = move || {
            let texts = [&current.address, &current.repository, &current.permission];
            self.fields.iter().zip(texts).for_each(|(field, text)| field.set(text.clone()));
            self.fault.set(None);
            self.open.set(Some((opener.clone(), original.clone())));
            focus::on(ADDRESS);
        };
        view! { <Button id label look=Look::Quiet about on_press=open /> }.into_any()
    }

    /// The form, if the button with this id opened it for this entry.
    pub fn form(self, id: &str, original: &Arc<Written>) -> Option<AnyView> {
        self.open.get().filter(|(opener, open)| opener == id && open == original)?;
        let [address, repository, permission] = self.fields;
        let has_own = !original.repository.is_empty() || !original.permission.is_empty();
        let needs_target = untrack(|| self.draft.targets()).is_ok_and(|targets| targets.is_empty());
        let own_fields = move || {
            view! {
                <TextField id="corrected-repository" label="Repository" value=repository />
                <TextField
                    id="corrected-permission"
                    label="Permission"
                    hint="read, write or admin"
                    value=permission
                />
            }
        };
        let form = view! {
            <Form on_submit=move || self.save()>
                <TextField id=ADDRESS label="Corrected address" value=address />
                {(has_own || needs_target).then(own_fields)}
                <p class="error" role="alert">
                    {self.fault}
                </p>
                <Actions>
                    <Submit label="Save" />
                    <Button label="Cancel" on_press=move || self.close() />
                </Actions>
            </Form>
        };
        Some(form.into_any())
    }

    fn save(self) {
        let [address, repository, permission] = self.fields.map(|field| field.get());
        let corrected = Written { address, repository, permission };
        match (corrected.read(), self.open.get()) {
            (Err(hold), _) => self.fault.set(Some(format!("Not saved: {hold}."))),
            (Ok(_), open) => {
                open.into_iter().for_each(|(_, original)| {
                    self.draft.amendments.write().correct(original, corrected.clone())
                });
                self.close();
            }
        }
    }

    fn close(self) {
        self.open.get().inspect(|(opener, _)| focus::on(opener));
        self.open.set(None);
    }
}
