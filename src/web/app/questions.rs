//! Asks the admin to confirm something. The shell's one `<dialog>` shows the question.

use futures::channel::oneshot;
use leptos::prelude::*;

#[derive(Clone, Debug, Default)]
pub struct Question {
    pub title: String,
    pub text: String,
    /// The label of the button that says yes.
    pub action: String,
}

#[derive(Clone, Copy)]
pub struct Questions {
    pub open: RwSignal<Option<Question>>,
    answer: StoredValue<Option<oneshot::Sender<bool>>>,
}

impl Questions {
    pub fn new() -> Self {
        Self { open: RwSignal::new(None), answer: StoredValue::new(None) }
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
