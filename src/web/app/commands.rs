//! The admin's commands that send: they need a connection, and sometimes a confirmation.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::history::HistoryState;
use super::navigation::{Navigation, Page};
use super::questions::{Question, Questions};
use super::runner::Runner;
use super::session::Session;
use crate::domain::batch::Command;
use crate::domain::batch::resumption::{PendingCommands, other_sender};
use crate::domain::history::record::{BatchId, Sender};
use crate::domain::values::phrase::isolated;
use crate::web::browser::storage::Key;
use crate::web::browser::time;
use crate::web::ui::effect_again;

#[derive(Clone, Copy)]
pub struct Commands {
    pub session: Session,
    pub navigation: Navigation,
    pub history: HistoryState,
    pub runner: Runner,
    pub questions: Questions,
}

impl Commands {
    /// Gives the commands. Without a connection it stores them, since signing in leaves the page.
    pub async fn give(self, commands: Vec<(BatchId, Command)>) {
        let Some(connection) = self.session.connection.get_untracked() else {
            Key::PendingCommands.write(&PendingCommands { at: time::now(), commands });
            return self.navigation.go(&Page::Connect);
        };
        for (batch, command) in commands {
            if self.confirm(&batch, &connection.sender).await {
                self.runner.command(batch, command);
            }
        }
    }

    /// Gives the pending commands once someone connects. Leaving the connect page withdraws them.
    pub fn watch_connection(self) {
        effect_again(move |has_run| {
            if self.session.is_connected() {
                self.give_pending();
            } else if !self.navigation.shows_connect_page(false) && has_run {
                Key::PendingCommands.remove();
            }
        });
    }

    fn give_pending(self) {
        let Some(pending) = Key::PendingCommands.read::<PendingCommands>() else { return };
        Key::PendingCommands.remove();
        let commands = pending.still_wanted(time::now());
        let Some((batch, _)) = commands.first() else { return };
        if matches!(self.navigation.page.get_untracked(), Page::Invite | Page::Connect) {
            self.navigation.go(&Page::Batch(batch.clone()));
        }
        spawn_local(self.give(commands));
    }

    async fn confirm(self, batch: &str, sender: &Sender) -> bool {
        if let Some(began) = self.history.peek(|history| other_sender(history, batch, sender))
            && !self.questions.ask(other_connection(&began, sender)).await
        {
            return false;
        }
        self.runner.can_tell_if_taken(batch) || self.questions.ask(other_tabs()).await
    }
}

fn other_connection(began: &Sender, now: &Sender) -> Question {
    Question {
        title: "Continue with a different connection?".into(),
        text: format!(
            "This was begun by {} through {}. You are now connected as {} through {}, and the \
             panel cannot confirm that these are the same.",
            isolated(&began.name),
            began.proxy,
            isolated(&now.name),
            now.proxy
        ),
        action: "Continue anyway".into(),
    }
}

fn other_tabs() -> Question {
    Question {
        title: "Are the panel's other tabs closed?".into(),
        text: "An earlier release began this batch. Without https the panel cannot tell whether \
            one of its tabs is still sending it, and two tabs would mail people twice."
            .into(),
        action: "They are closed; go on".into(),
    }
}
