//! The JSON file that carries history from one browser to another. See `docs/formats.md`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::outcome::{ErrorCause, Outcome, Status};
use super::record::{FORMAT_VERSION, Record, StoredRecord};
use super::store::History;

const FORMAT: &str = "bitbucket-invites-history";
pub const SIZE_LIMIT: usize = 200_000_000;

#[derive(Serialize, Deserialize)]
struct Archive<Entries> {
    format: String,
    version: u32,
    entries: Entries,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArchiveError {
    #[error("The file is larger than 200 MB.")]
    TooLarge,
    #[error("This is not a history file exported by this panel.")]
    Foreign,
    #[error("The file has format version {0}, from a newer release. Update the panel to open it.")]
    Newer(u32),
    #[error("The file is damaged: {0}.")]
    Damaged(String),
}

/// Writes the lowest format version that holds the records, so that earlier releases can open it.
pub fn write(entries: &[StoredRecord]) -> String {
    let version = entries.iter().map(|entry| entry.record.version).max().unwrap_or(1);
    let archive = Archive { format: FORMAT.to_owned(), version, entries };
    serde_json::to_string(&archive).expect("records have only string keys")
}

/// Reads a whole file or nothing. Unfinished records come back as Unknown, because the browser that
/// exported them may have gone on sending.
pub fn read(text: &str) -> Result<Vec<StoredRecord>, ArchiveError> {
    let text = text.trim_start_matches('\u{feff}');
    let damaged = |error: serde_json::Error| ArchiveError::Damaged(error.to_string());
    let envelope: Archive<serde::de::IgnoredAny> = match serde_json::from_str(text) {
        Ok(envelope) => envelope,
        Err(error) if text.contains(FORMAT) => return Err(damaged(error)),
        Err(_) => return Err(ArchiveError::Foreign),
    };
    if envelope.format != FORMAT {
        return Err(ArchiveError::Foreign);
    }
    if envelope.version > FORMAT_VERSION {
        return Err(ArchiveError::Newer(envelope.version));
    }
    let Archive::<Vec<StoredRecord>> { mut entries, .. } =
        serde_json::from_str(text).map_err(damaged)?;
    for StoredRecord { record, .. } in &mut entries {
        let is_word =
            |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
        if !record
            .id
            .split_once('-')
            .is_some_and(|(batch, record)| is_word(batch) && is_word(record))
        {
            return Err(ArchiveError::Damaged(format!("“{}” is not a record's id", record.id)));
        }
        if record.version > FORMAT_VERSION {
            return Err(ArchiveError::Newer(record.version));
        }
        Arc::make_mut(record).keep_unknown();
        // `updated_at` stays, so that a later export with the true outcome replaces this one.
        if record.status().is_open() {
            Arc::make_mut(record).outcome = Outcome::unknown(ErrorCause::ExportedUnfinished);
        }
    }
    Ok(entries)
}

/// What a file adds to history.
#[derive(Debug, Default)]
pub struct Restored {
    pub entries: Vec<StoredRecord>,
    /// How many of the file's records belong to a batch that this browser has yet to finish.
    pub left_alone: usize,
}

/// A batch that this browser has yet to finish stays as it is. What another browser has sent of it comes
/// in as a batch of its own, so that it is not sent again from here.
pub fn restore(entries: Vec<StoredRecord>, history: &History) -> Restored {
    let unfinished = history.batches_with(Status::is_open);
    let mut restored = Restored::default();
    for mut entry in entries {
        let batch = entry.record.batch();
        if unfinished.iter().any(|(own, _)| **own == *batch) {
            if !history
                .get(&entry.record.id)
                .is_some_and(|own| was_sent_elsewhere(&entry.record, own))
            {
                restored.left_alone += 1;
                continue;
            }
            let record = Arc::make_mut(&mut entry.record);
            record.id = record.id.replacen('-', "rx-", 1).into();
        }
        restored.entries.extend(history.is_news(&entry.record).then_some(entry));
    }
    restored
}

fn was_sent_elsewhere(copy: &Record, own: &Record) -> bool {
    let is_own_attempt = copy.earlier.len() <= own.earlier.len()
        && (copy.outcome.cause == Some(ErrorCause::ExportedUnfinished)
            || own
                .earlier
                .iter()
                .map(|attempt| &attempt.outcome)
                .chain([&own.outcome])
                .any(|outcome| *outcome == copy.outcome));
    copy.counts_as_sent()
        && !is_own_attempt
        && (own.status().is_open() || own.status().can_repeat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::settled;

    const VERSION_1: &str = include_str!("../../../tests/fixtures/history-v1.json");
    const VERSION_2: &str = include_str!("../../../tests/fixtures/history-v2.json");
    const VERSION_3: &str = include_str!("../../../tests/fixtures/history-v3.json");
    const VERSION_4: &str = include_str!("../../../tests/fixtures/history-v4.json");

    #[test]
    fn every_version_opens_whole_and_is_written_back_as_it_was() {
        let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        for file in [VERSION_1, VERSION_2, VERSION_3, VERSION_4] {
            assert_eq!(json(&write(&read(file).unwrap())), json(file));
        }
    }

    #[test]
    fn an_export_without_removals_is_version_1() {
        let mut entries = read(VERSION_2).unwrap();
        entries.retain(|entry| !entry.record.step.changes_access());
        assert!(
            write(&entries).starts_with(r#"{"format":"bitbucket-invites-history","version":1,"#)
        );
    }

    #[test]
    fn unfinished_records_cannot_be_resumed_in_a_second_browser() {
        for status in [Status::Queued, Status::Sending] {
            let file = write(&[settled("a", "ana@example.com", status, 1).into()]);
            assert_eq!(read(&file).unwrap()[0].record.status(), Status::Unknown);
        }
    }

    #[test]
    fn other_files_are_refused_by_name() {
        assert_eq!(read("{\"email\":\"a@example.com\"}"), Err(ArchiveError::Foreign));
        assert_eq!(
            read(&VERSION_1.replacen("\"version\": 1", "\"version\": 5", 1)),
            Err(ArchiveError::Newer(5))
        );
        for damaged in [
            &VERSION_1[..200],
            &VERSION_1.replace("acme/api", "../api"),
            &VERSION_1.replace("-00000", "/x"),
        ] {
            assert!(matches!(read(damaged), Err(ArchiveError::Damaged(_))));
        }
    }
}
