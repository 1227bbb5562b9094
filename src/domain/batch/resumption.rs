//! When a batch goes on without being asked again: after a reload, and after connecting.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::messages::{Command, Halt, Progress};
use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{BatchId, Record, Sender};
use crate::domain::history::store::History;

/// A command waits this long for a connection: enough to make a token, too short to be a surprise.
const PENDING_FOR: Millis = 30 * 60_000;

/// The batches that the admin has asked this tab to send, and has not paused.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RunningBatches(Vec<BatchId>);

impl RunningBatches {
    pub fn note_command(&mut self, batch: &BatchId, command: &Command, records: &[Arc<Record>]) {
        let is_ready = |record: &Arc<Record>| {
            record.status() == Status::Queued && record.blocked_by().is_none()
        };
        match command {
            Command::Resume => self.insert(batch),
            // A reload sends every ready change, so a retry must not mark a paused batch running.
            Command::Repeat(_) | Command::Unblock(_) if !records.iter().any(is_ready) => {
                self.insert(batch)
            }
            Command::Pause | Command::Cancel => self.remove(batch),
            _ => {}
        }
    }

    pub fn note_stop(&mut self, batch: &BatchId, progress: &Progress, records: &[Arc<Record>]) {
        let needs_admin = matches!(progress, Progress::Stopped(Some(Halt::Unanswered(_))));
        if needs_admin || !records.iter().any(|record| record.status().is_open()) {
            self.remove(batch);
        }
    }

    pub fn remove(&mut self, batch: &BatchId) {
        self.0.retain(|other| other != batch);
    }

    /// The batches to resume without asking: those that the same account and proxy began.
    pub fn to_continue(&self, history: &History, sender: &Sender) -> Vec<BatchId> {
        let is_own = |batch: &&BatchId| {
            let mut open =
                history.records_of(batch).filter(|record| record.status().is_open()).peekable();
            open.peek().is_some() && open.all(|record| record.sender.is_same(sender))
        };
        self.0.iter().filter(is_own).cloned().collect()
    }

    fn insert(&mut self, batch: &BatchId) {
        self.remove(batch);
        self.0.push(batch.clone());
    }
}

/// Who else approved a change of `batch` that could still be sent. The admin must confirm going on.
pub fn other_sender(history: &History, batch: &str, sender: &Sender) -> Option<Arc<Sender>> {
    let unfinished = history
        .records_of(batch)
        .filter(|record| record.status().is_open() || record.status().can_repeat());
    unfinished.map(|record| &record.sender).find(|began| !began.is_same(sender)).cloned()
}

/// Commands that were given while nobody was connected.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PendingCommands {
    pub at: Millis,
    #[serde(rename = "orders")]
    pub commands: Vec<(BatchId, Command)>,
}

impl PendingCommands {
    pub fn still_wanted(self, now: Millis) -> Vec<(BatchId, Command)> {
        if now.abs_diff(self.at) <= PENDING_FOR { self.commands } else { Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::history::outcome::{ErrorCause, Outcome};
    use crate::domain::samples::{history_of, invitations, queue};

    /// Whether batch `b`, with two queued changes, goes on after these commands and a reload.
    fn goes_on(commands: &[Command], stop: Option<Halt>, account: &str) -> bool {
        let (batch, records) = ("b".into(), queue(invitations(2, &["acme/api"])));
        let sender = Sender { account: account.into(), ..Sender::clone(&records[0].sender) };
        let mut running = RunningBatches::default();
        commands.iter().for_each(|command| running.note_command(&batch, command, &records));
        running.note_stop(&batch, &Progress::Stopped(stop), &records);
        running.to_continue(&history_of(records), &sender) == [batch]
    }

    #[test]
    fn a_reload_goes_on_only_with_what_the_same_account_left_running() {
        assert!(goes_on(&[Command::Resume], Some(Halt::Storage), "{roger}"));
        assert!(goes_on(&[Command::Resume, Command::Disconnect], None, "{roger}"));
        assert!(!goes_on(&[Command::Resume], None, "{eve}"));
        assert!(!goes_on(&[Command::Resume, Command::Pause], None, "{roger}"));
        assert!(!goes_on(&[Command::Pause, Command::Repeat(vec![])], None, "{roger}"));
        let unanswered = Halt::Unanswered(Outcome::unknown(ErrorCause::ServerError));
        assert!(!goes_on(&[Command::Resume], Some(unanswered), "{roger}"));
    }

    #[test]
    fn the_list_of_the_first_release_is_read() {
        let running: RunningBatches = serde_json::from_str(r#"["b"]"#).unwrap();
        assert_eq!(running, RunningBatches(vec!["b".into()]));
    }

    #[test]
    fn stored_commands_keep_their_names() {
        let stored = r#"{"at":5,"orders":[["b","resume"],["c",{"repeat":["c-00000"]}],["d",{"unblock":"plan_limit"}]]}"#;
        let pending: PendingCommands = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&pending).unwrap(), stored);
    }

    #[test]
    fn a_command_given_while_disconnected_expires() {
        let pending = PendingCommands { at: 0, commands: vec![("b".into(), Command::Resume)] };
        assert_eq!(pending.clone().still_wanted(60_000), pending.commands);
        assert_eq!(pending.still_wanted(PENDING_FOR + 1), []);
    }
}
