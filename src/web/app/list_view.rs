//! What the admin has chosen in a list of records. It outlives the page, so that Back finds it as it was.

use leptos::prelude::*;

use crate::domain::batch::lines::LineState;
use crate::web::ui::effect_again;

#[derive(Clone, Copy, Default)]
pub struct ListView {
    pub search: RwSignal<String>,
    pub state: RwSignal<Option<LineState>>,
    pub page: RwSignal<usize>,
    /// The batch that these choices are about.
    subject: StoredValue<String>,
}

impl ListView {
    /// Forgets the choices, unless they were made for `subject`.
    pub fn about(self, subject: &str) -> Self {
        if std::mem::replace(&mut *self.subject.write_value(), subject.into()) != subject {
            self.search.set(String::new());
            self.state.set(None);
            self.page.set(0);
        }
        self
    }

    pub fn is_filtered(self) -> bool {
        !self.search.read().trim().is_empty() || self.state.get().is_some()
    }

    /// Goes back to the first page whenever the filter changes, for as long as the calling view is shown.
    pub fn follow_filter(self) {
        effect_again(move |has_run| {
            self.search.track();
            self.state.track();
            if has_run {
                self.page.set(0);
            }
        });
    }
}
