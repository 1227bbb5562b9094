//! The draft's signals. They outlive errors, other pages and reconnecting.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::source::SourceState;
use super::storage::{self, DraftStorage, DraftStorageError, Saved};
use crate::domain::Millis;
use crate::domain::history::record::{BatchId, RecordId};
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::draft::{Draft, Edit, FailedRows, FileRef, FormError, Sent};
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Route, Routes};
use crate::domain::values::repository::Workspace;
use crate::import::{ReadContext, Settings};
use crate::web::browser::storage::Key;
use crate::web::browser::{draft_parts, files, random_id, time};

/// A text longer than this is read only once typing has paused.
const LONG_TEXT: usize = 10_000;
const PAUSE: Millis = 300;
const NOT_KEPT: &str = "this browser did not keep it across the reload; choose it again";

#[derive(Clone, Copy)]
pub struct DraftState {
    value: RwSignal<Draft>,
    /// The plan is computed on first use, and shared by the form's checks and the review.
    pub plan: Memo<Result<Arc<Plan>, Vec<FormError>>>,
    typed: SourceState,
    file: SourceState,
    /// The batch of the single invitation that the form is sending.
    pub sending: RwSignal<Option<BatchId>>,
    pub last_failure: RwSignal<Option<RecordId>>,
    /// The admin's own workspaces, once they are known.
    workspaces: RwSignal<Vec<Workspace>>,
    id: StoredValue<String>,
    /// Counts edits, so that a timer can tell whether there has been another since.
    edits: StoredValue<u64>,
    is_saved: StoredValue<bool>,
    storage: DraftStorage,
}

impl DraftState {
    pub fn new() -> Self {
        let value = RwSignal::new(Draft::default());
        let revision = Memo::new(move |_| value.read().revision());
        let plan = move |_: Option<&_>| {
            // `get` recomputes the revision, which merely tracking the memo would not do.
            revision.get();
            value.read_untracked().plan().map(Arc::new)
        };
        Self {
            value,
            plan: Memo::new_with_compare(plan, |_, _| true),
            typed: SourceState::new(),
            file: SourceState::new(),
            workspaces: RwSignal::default(),
            sending: RwSignal::new(None),
            last_failure: RwSignal::new(None),
            id: StoredValue::new(random_id()),
            edits: StoredValue::new(0),
            is_saved: StoredValue::new(true),
            storage: DraftStorage::default(),
        }
    }

    /// Restores this tab's draft after a reload. The draft's file is read in the background.
    pub async fn restore(self) {
        if let Some(saved) = self.storage.load().await {
            self.id.set_value(saved.id);
            self.value.set(saved.draft);
            self.file.reset(saved.file_settings);
            self.typed.reset(saved.typed_settings);
            self.read_text();
        }
        self.follow_other_tabs();
        for file in self.peek().files() {
            spawn_local(async move {
                match storage::load_file(&file).await {
                    Some(bytes) => self.read_file(file.key, &bytes).await,
                    None => self.apply(Edit::FileRefused { key: file.key, why: NOT_KEPT.into() }),
                }
            });
        }
        window_event_listener_untyped("storage", move |_| self.follow_other_tabs());
        window_event_listener_untyped("pageshow", move |_| {
            self.storage.claim_parts();
            self.follow_other_tabs();
        });
        window_event_listener_untyped("pagehide", move |_| {
            self.save();
            draft_parts::claim(&[]);
        });
    }

    /// Reads the draft, and subscribes the calling view or effect to its changes.
    pub fn read(self) -> impl std::ops::Deref<Target = Draft> {
        self.value.read()
    }

    pub fn peek(self) -> impl std::ops::Deref<Target = Draft> {
        self.value.read_untracked()
    }

    fn id(self) -> String {
        self.id.get_value()
    }

    pub fn storage_error(self) -> Option<DraftStorageError> {
        self.storage.error.get()
    }

    pub fn apply(self, edit: Edit) {
        if edit.changes_recipients() {
            self.id.set_value(random_id());
        }
        if edit.is_stored() {
            self.is_saved.set_value(false);
        }
        self.value.write().apply(edit);
        *self.edits.write_value() += 1;
        let edit = self.edits.get_value();
        spawn_local(async move {
            time::sleep(PAUSE).await;
            if self.edits.get_value() == edit {
                self.read_text();
                self.save();
            }
        });
    }

    pub fn decide(self, decision: Decision) {
        self.apply(Edit::Decide(decision));
    }

    pub fn type_text(self, text: Arc<str>) {
        let is_short = text.len() < LONG_TEXT;
        self.apply(Edit::SetText(text));
        if is_short {
            self.read_text();
        }
    }

    /// Parses the typed text, unless that has been done already.
    pub fn read_text(self) {
        if !self.peek().is_text_read() {
            let text = self.text();
            self.apply(Edit::TextRead {
                list: self.typed.read_text(&text, &self.read_context()),
                text,
            });
        }
    }

    /// Subscribes the calling view or effect to the admin's workspaces.
    pub fn read_context(self) -> ReadContext {
        ReadContext { now: time::now(), workspaces: self.workspaces.get() }
    }

    /// Reads the lists again if they have something that only now turns out to be a repository.
    pub fn know_workspaces(self, workspaces: Vec<Workspace>) {
        if workspaces.is_empty() || *self.workspaces.read_untracked() == workspaces {
            return;
        }
        self.workspaces.set(workspaces);
        let lists = self.peek().lists();
        if lists.typed.may_name_repositories() {
            self.typed.scan_again(&self.read_context());
            self.read_typed_again();
        }
        if lists.file.may_name_repositories() {
            self.file.scan_again(&self.read_context());
            self.read_file_again();
        }
    }

    pub fn source(self, is_file: bool) -> SourceState {
        if is_file { self.file } else { self.typed }
    }

    /// Changes how the file, or else the typed list, is read.
    pub fn change_settings(self, is_file: bool, edit: impl FnOnce(Settings) -> Settings) {
        self.read_text();
        let source = self.source(is_file);
        source.choose(edit(source.settings.get_untracked()), &self.read_context());
        if is_file { self.read_file_again() } else { self.read_typed_again() }
    }

    fn read_typed_again(self) {
        self.read_text();
        if let Some(list) = untrack(|| self.typed.reading()) {
            self.apply(Edit::SetText(self.text()));
            self.apply(Edit::TextRead { text: self.text(), list });
        }
    }

    pub fn pick_file(self, file: File) {
        let key = draft_parts::new_key();
        self.apply(Edit::PickFile(FileRef { key: key.clone(), name: file.name() }));
        self.storage.save_file(key.clone(), &file);
        spawn_local(async move { self.read_file(key, &file).await });
    }

    pub fn clear_file(self) {
        self.file.reset(self.file.choices());
        self.apply(Edit::ClearFile);
    }

    fn read_file_again(self) {
        let file = self.peek().file().cloned();
        if let Some((file, list)) = file.zip(untrack(|| self.file.reading())) {
            self.id.set_value(random_id());
            self.apply(Edit::FileRead { key: file.key, list });
        }
    }

    /// Sets the workspace's route, and stores it for every tab.
    pub fn set_route(self, workspace: Workspace, route: Route) {
        let mut routes = self.peek().choices().routes;
        routes.set(workspace, route);
        Key::Routes.write(&routes);
        self.apply(Edit::SetRoutes(routes));
    }

    /// Ends the draft, here and in every copy of this tab.
    pub fn mark_sent(self, sent: Option<Sent>) {
        storage::mark_sent(self.id());
        self.end(Edit::MarkSent(sent));
    }

    pub fn load_failed_rows(self, rows: FailedRows, reasons: Vec<String>) {
        self.end(Edit::LoadFailedRows { rows, reasons });
    }

    pub fn discard(self) {
        self.end(Edit::Discard);
    }

    /// Takes in routes that another tab chose, and ends this draft if a copy of it has been sent.
    pub fn follow_other_tabs(self) {
        let routes = Key::Routes.read::<Routes>();
        if let Some(routes) = routes.filter(|routes| *routes != self.peek().choices().routes) {
            self.value.write().apply(Edit::SetRoutes(routes));
        }
        if storage::sent_ids().contains(&self.id()) {
            self.end(Edit::MarkSent(Some(Sent { batch: None, left_out: Vec::new() })));
        }
    }

    fn text(self) -> Arc<str> {
        self.peek().text().clone()
    }

    fn end(self, edit: Edit) {
        self.typed.reset(Settings::default());
        self.file.reset(Settings::default());
        self.apply(edit);
        self.last_failure.set(None);
        self.save();
    }

    async fn read_file(self, key: String, file: &File) {
        let document = files::read_list(file).await;
        // Yield to the browser, since parsing a large file and reading its rows are both slow.
        time::sleep(0).await;
        if self.peek().files().iter().all(|known| known.key != key) {
            return;
        }
        let read = document
            .and_then(|document| Ok(self.file.read_file(document, &self.read_context())?));
        match read {
            Ok(list) => self.apply(Edit::FileRead { key, list }),
            Err(why) => self.apply(Edit::FileRefused { key, why: why.to_string() }),
        }
    }

    fn save(self) {
        if std::mem::replace(&mut *self.is_saved.write_value(), true) {
            return;
        }
        self.storage.save(&Saved {
            id: self.id(),
            draft: self.peek().clone(),
            typed_settings: self.typed.choices(),
            file_settings: self.file.choices(),
        });
    }
}
