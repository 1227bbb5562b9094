//! All of the state in one value, which pages get from the context.

use std::sync::Arc;

use futures::future::join;
use leptos::prelude::*;

use super::commands::Commands;
use super::config::Config;
use super::draft::DraftState;
use super::history::HistoryState;
use super::list_view::ListView;
use super::lookups::Lookups;
use super::navigation::{Navigation, Page};
use super::questions::{Question, Questions};
use super::runner::Runner;
use super::session::Session;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::outcome::ErrorCause;
use crate::domain::history::record::{RecordId, Task};
use crate::domain::invite::review::{PastChanges, ReviewContext};
use crate::web::browser::storage::Key;
use crate::web::browser::time;
use crate::web::ui::effect;

#[derive(Clone, Copy)]
pub struct App {
    pub config: StoredValue<Arc<Config>>,
    pub navigation: Navigation,
    pub session: Session,
    pub history: HistoryState,
    pub runner: Runner,
    pub commands: Commands,
    pub draft: DraftState,
    pub lookups: Lookups,
    pub questions: Questions,
    pub history_view: ListView,
    pub batch_view: ListView,
    /// The JSON of an invitation that the admin opened by hand.
    pub opened: StoredValue<Option<String>>,
}

impl App {
    pub fn new(session: Session, navigation: Navigation) -> Self {
        let history = HistoryState::new();
        let (runner, questions) = (Runner::new(session, history), Questions::new());
        Self {
            config: session.config,
            navigation,
            session,
            history,
            runner,
            commands: Commands { session, navigation, history, runner, questions },
            draft: DraftState::new(),
            lookups: Lookups::new(session),
            questions,
            history_view: ListView::default(),
            batch_view: ListView::default(),
            opened: StoredValue::new(Key::OpenedInvitation.read()),
        }
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    /// Loads history and the draft. Pages wait for this, so nothing is sent without history.
    pub async fn start(self, owner: &Owner) {
        join(self.history.open(), async { time::warm_up() }).await;
        self.draft.restore().await;
        owner.with(|| self.runner.recover());
        owner.with(|| self.commands.watch_connection());
        owner.with(|| self.tell_draft_of_workspaces());
        owner.with(|| self.forget_error_on_connecting());
        let has_history = move || self.history.with(|history| history.all().next().is_some());
        owner.with(|| effect(move || self.navigation.has_history.set(has_history())));
    }

    /// The form's last refusal says nothing about another credential.
    fn forget_error_on_connecting(self) {
        effect(move || {
            self.session.connection.track();
            let was_refused = |id: &mut RecordId| {
                let cause = self.history.peek(|history| history.get(id)?.outcome.cause);
                cause.is_some_and(ErrorCause::is_about_credentials)
            };
            self.draft.last_failure.update(|last| drop(last.take_if(was_refused)));
        });
    }

    /// In one of the admin's own workspaces, `a/b` is a repository and needs no question.
    fn tell_draft_of_workspaces(self) {
        let has_use = Memo::new(move |_| {
            self.draft.read().lists().all().iter().any(|list| list.may_name_repositories())
        });
        effect(move || {
            let own = self.session.own_workspaces().into_iter().map(|own| own.workspace);
            let has_use = has_use.get();
            untrack(|| self.draft.know_workspaces(own.collect()));
            if has_use && self.session.workspaces.read().is_none() {
                self.session.load_workspaces();
            }
        });
    }

    /// Subscribes the calling view or effect to the credentials.
    pub fn with_context<T>(
        self,
        past: &PastChanges,
        snapshot: &Snapshot,
        read: impl FnOnce(ReviewContext) -> T,
    ) -> T {
        read(ReviewContext {
            past,
            snapshot,
            abilities: self.session.abilities(),
            allowed_domains: &self.config.get_value().allowed_domains,
        })
    }

    /// Starts a batch and shows it.
    pub fn start_batch(self, tasks: Vec<Task>) {
        if let Some(started) = self.runner.start(tasks, None) {
            self.navigation.go(&Page::Batch(started.batch));
        }
    }

    /// Asks before anything is sent while history is not whole, since history is what keeps people
    /// from being invited twice.
    pub async fn confirm_if_history_is_unread(self) -> bool {
        let Some(error) = self.history.read_error.get_untracked() else { return true };
        let question = Question {
            title: "Send without history?".into(),
            text: error.to_string(),
            action: "Send anyway".into(),
        };
        self.questions.ask(question).await
    }
}
