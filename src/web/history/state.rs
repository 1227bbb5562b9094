//! The signals that the parts of the batch page share.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::Millis;
use crate::domain::batch::summary::{Stage, Summary};
use crate::domain::batch::{Command, Progress};
use crate::domain::history::record::{BatchId, Record};
use crate::web::app::{App, Question};
use crate::web::browser::{focus, locks};
use crate::web::ui::{clock, effect};

#[derive(Clone, Copy)]
pub struct BatchState {
    pub app: App,
    pub records: Memo<Vec<Arc<Record>>>,
    pub summary: Memo<Summary>,
    pub now: RwSignal<Millis>,
    id: StoredValue<BatchId>,
    is_in_another_tab: RwSignal<bool>,
}

impl BatchState {
    pub fn new(id: BatchId) -> Self {
        let (app, id) = (App::get(), StoredValue::new(id));
        let records = Memo::new_with_compare(
            move |_| app.history.with(|history| history.batch(&id.get_value())),
            |_, _| true,
        );
        let summary = Memo::new_with_compare(move |_| Summary::new(&records.read()), |_, _| true);
        let batch = Self {
            app,
            records,
            summary,
            now: clock(),
            id,
            is_in_another_tab: RwSignal::new(false),
        };
        effect(move || {
            batch.now.track();
            if summary.read_untracked().left > 0 {
                spawn_local(batch.look_for_other_tabs(batch.id()));
            } else {
                batch.is_in_another_tab.set(false);
            }
        });
        batch
    }

    pub fn id(self) -> BatchId {
        self.id.get_value()
    }

    pub fn progress(self) -> Option<Progress> {
        self.app.runner.progress(&self.id())
    }

    pub fn stage(self) -> Stage {
        self.summary.read().stage(self.progress().as_ref(), self.is_in_another_tab.get())
    }

    pub fn records_where(self, is_wanted: &dyn Fn(&Record) -> bool) -> Vec<Arc<Record>> {
        self.records.read_untracked().iter().filter(|record| is_wanted(record)).cloned().collect()
    }

    /// Gives a command that sends. The admin may first be asked to connect or to confirm.
    pub fn give(self, command: Command) {
        spawn_local(self.app.commands.give(vec![(self.id(), command)]));
    }

    /// Gives a command that cancels, once the admin has confirmed it.
    pub fn confirm_and_command(self, question: Question, command: Command) {
        let (app, id) = (self.app, self.id());
        spawn_local(async move {
            if app.questions.ask(question).await {
                app.runner.command(id, command);
                focus::on(focus::TITLE);
            }
        });
    }

    /// Notices when another tab runs the batch, and settles unfinished changes if that tab dies.
    async fn look_for_other_tabs(self, id: BatchId) {
        let is_running = || untrack(|| self.app.runner.is_running(&id));
        let is_held = !is_running() && locks::is_held(&id).await && !is_running();
        let was_held = self.is_in_another_tab.try_get_untracked() == Some(true);
        self.is_in_another_tab.try_set(is_held);
        if was_held && !is_held {
            self.app.runner.command(id, Command::Inspect);
        }
    }
}
