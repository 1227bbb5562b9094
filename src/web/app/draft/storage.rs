//! Stores the draft in this tab's `sessionStorage`, which is synchronous and so never out of date.
//! Large parts go in a database. See `docs/formats.md`.

use js_sys::Array;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::File;

use crate::domain::invite::draft::{Draft, FileRef};
use crate::import::{FILE_LIMIT, Settings};
use crate::web::browser::draft_parts;
use crate::web::browser::storage::Key;

/// A longer draft goes in the database, to leave room for the connection and the running batches.
const LONGEST_INLINE: usize = 1_500_000;
const SENT_IDS_KEPT: usize = 50;

#[derive(Serialize, Deserialize)]
pub struct Saved {
    /// The draft's id. A duplicated tab shares it until its people or targets are changed.
    pub id: String,
    pub draft: Draft,
    pub typed_settings: Settings,
    pub file_settings: Settings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DraftStorageError {
    #[error("This browser's storage is full or blocked, so a reload would lose this draft.")]
    NotSaving,
    #[error("The draft from before the reload could not be restored.")]
    Unreadable,
}

#[derive(Clone, Copy, Default)]
pub struct DraftStorage {
    pub error: RwSignal<Option<DraftStorageError>>,
    /// The keys of the parts that this tab is to delete once its draft has no use for them.
    parts: StoredValue<Vec<String>>,
}

impl DraftStorage {
    pub async fn load(self) -> Option<Saved> {
        spawn_local(draft_parts::delete_expired());
        let stored = Key::Draft.read_text().or_else(|| Key::DraftV1.read_text())?;
        let json = if stored.starts_with('{') {
            Some(stored)
        } else {
            self.parts.write_value().push(stored.clone());
            draft_parts::get(&stored).await.and_then(|part| part.as_string())
        };
        let mut saved = json.and_then(|json| serde_json::from_str::<Saved>(&json).ok());
        match &mut saved {
            Some(saved) => {
                saved.draft.migrate();
                self.parts.write_value().extend(file_keys(&saved.draft));
            }
            None => self.error.set(Some(DraftStorageError::Unreadable)),
        }
        self.claim_parts();
        saved
    }

    /// Tells other tabs which parts this one needs.
    pub fn claim_parts(self) {
        draft_parts::claim(&self.parts.read_value());
    }

    /// Deletes the stored draft first, since an older one might include someone since left out.
    pub fn save(self, saved: &Saved) {
        let mut in_use = file_keys(&saved.draft);
        Key::Draft.remove();
        Key::DraftV1.remove();
        if self.error.get_untracked() == Some(DraftStorageError::Unreadable) {
            self.error.set(None);
        }
        if saved.draft.is_blank() && saved.draft.sent().is_none() {
            self.error.set(None);
        } else {
            let json = serde_json::to_string(saved).unwrap_or_default();
            if json.len() > LONGEST_INLINE || !Key::Draft.write_text(&json) {
                in_use.push(self.save_as_part(json));
            }
        }
        let before = std::mem::replace(&mut *self.parts.write_value(), in_use.clone());
        self.claim_parts();
        for key in before.into_iter().filter(|key| !in_use.contains(key)) {
            spawn_local(async move { draft_parts::delete_unless_claimed(&key).await });
        }
    }

    /// Stores the file's bytes, so that a reload reads the file as it was when it was picked.
    pub fn save_file(self, key: String, file: &File) {
        if file.size() > FILE_LIMIT as f64 {
            return;
        }
        self.parts.write_value().push(key.clone());
        self.claim_parts();
        let bytes = JsFuture::from(file.array_buffer());
        spawn_local(async move {
            if let Ok(bytes) = bytes.await {
                self.note(draft_parts::put(&key, &bytes).await);
            }
        });
    }

    fn save_as_part(self, json: String) -> String {
        let key = draft_parts::new_key();
        self.note(Key::Draft.write_text(&key));
        let own_key = key.clone();
        spawn_local(async move { self.note(draft_parts::put(&own_key, &json.into()).await) });
        key
    }

    fn note(self, was_stored: bool) {
        if !was_stored {
            self.error.set(Some(DraftStorageError::NotSaving));
        }
    }
}

pub async fn load_file(file: &FileRef) -> Option<File> {
    let bytes = draft_parts::get(&file.key).await?;
    File::new_with_buffer_source_sequence(&Array::of1(&bytes), &file.name).ok()
}

/// Notes that the draft was sent, where every tab that has a copy of it will see that.
pub fn mark_sent(id: String) {
    let mut ids = sent_ids();
    ids.insert(0, id);
    ids.truncate(SENT_IDS_KEPT);
    Key::SentDrafts.write(&ids);
}

pub fn sent_ids() -> Vec<String> {
    Key::SentDrafts.read().unwrap_or_default()
}

fn file_keys(draft: &Draft) -> Vec<String> {
    draft.files().into_iter().map(|file| file.key).collect()
}
