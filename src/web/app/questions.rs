//! Asks the admin to confirm something. One `<dialog>` shows plain questions, and another those about access.

use std::sync::Arc;

use futures::channel::oneshot;
use leptos::prelude::*;

use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::history::record::Task;

#[derive(Clone, Debug, Default)]
pub struct Question {
    pub title: String,
    pub text: String,
    /// The label of the button that says yes.
    pub action: String,
}

#[derive(Default)]
pub struct AccessQuestion {
    pub request: AccessRequest,
    /// What the page has read already, so that no repository is read twice.
    pub shared: Option<Arc<AccessReading>>,
    /// How many changes that give access go together with the losses.
    pub besides: usize,
    /// The title, and the label of the button that says yes, where the ticked changes do not tell it all.
    pub wording: Option<(String, &'static str)>,
}

#[derive(Clone, Copy)]
pub struct Questions {
    pub open: RwSignal<Option<Question>>,
    answer: StoredValue<Option<oneshot::Sender<bool>>>,
    pub about_access: RwSignal<Option<Arc<AccessQuestion>>>,
    confirmed: StoredValue<Option<oneshot::Sender<Vec<Task>>>>,
}

impl Questions {
    pub fn new() -> Self {
        Self {
            open: RwSignal::new(None),
            answer: StoredValue::new(None),
            about_access: RwSignal::new(None),
            confirmed: StoredValue::new(None),
        }
    }

    /// A second question takes the place of the first, which counts as declined.
    pub async fn ask(self, question: Question) -> bool {
        let (answer, answered) = oneshot::channel();
        self.answer.set_value(Some(answer));
        self.open.set(Some(question));
        answered.await.unwrap_or(false)
    }

    pub fn answer(self, is_yes: bool) {
        self.open.set(None);
        if let Some(answer) = self.answer.write_value().take() {
            let _ = answer.send(is_yes);
        }
    }

    /// Returns the changes that the admin has confirmed, or `None` if they declined.
    pub async fn ask_about_access(self, question: AccessQuestion) -> Option<Vec<Task>> {
        let (answer, answered) = oneshot::channel();
        self.confirmed.set_value(Some(answer));
        self.about_access.set(Some(Arc::new(question)));
        answered.await.ok()
    }

    pub fn answer_about_access(self, confirmed: Option<Vec<Task>>) {
        self.about_access.set(None);
        if let Some((answer, tasks)) = self.confirmed.write_value().take().zip(confirmed) {
            let _ = answer.send(tasks);
        }
    }
}

impl Question {
    pub fn admin_access(what: &str) -> Self {
        Self {
            title: "Give admin access?".into(),
            text: format!(
                "{what} An admin can change settings and access, and delete the repository. A \
                 sent invitation cannot be recalled."
            ),
            action: "Send with admin access".into(),
        }
    }
}
