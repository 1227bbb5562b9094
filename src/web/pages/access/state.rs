//! The reading of one workspace, which the parts of the Access page share.

use std::sync::Arc;

use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::reader::AccessReader;
use crate::domain::Millis;
use crate::domain::access::directory::{
    Directory, directory_lookups, essential_lookups, is_listed_whole,
};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::values::repository::Workspace;
use crate::domain::view::access::{Gap, gaps};
use crate::domain::view::directory::DirectoryEntry;
use crate::web::app::App;
use crate::web::browser::time;

/// While pages come in, the list is drawn anew at most this often.
const REDRAW: Millis = 300;

/// All that has been read at one moment.
#[derive(Default)]
pub struct WorkspaceReading {
    pub known: Snapshot,
    pub directory: Directory,
    /// Whether every repository is listed with all of its people.
    pub is_whole: bool,
}

#[derive(Clone, Copy)]
pub struct AccessState {
    pub app: App,
    pub workspace: StoredValue<Workspace>,
    pub reading: RwSignal<Arc<WorkspaceReading>>,
    pub search: RwSignal<String>,
    pub opened: RwSignal<Option<DirectoryEntry>>,
    /// Ends the reading that is under way.
    stopper: RwSignal<Option<AbortHandle>>,
}

impl AccessState {
    pub fn new(workspace: Workspace) -> Self {
        let state = Self {
            app: App::get(),
            workspace: StoredValue::new(workspace),
            reading: RwSignal::default(),
            search: RwSignal::default(),
            opened: RwSignal::new(None),
            stopper: RwSignal::new(None),
        };
        state.read();
        on_cleanup(move || state.stop());
        state
    }

    pub fn is_reading(self) -> bool {
        self.stopper.read().is_some()
    }

    /// What keeps the list from being whole. While it is being read, that includes what is to come.
    pub fn gaps(self) -> Vec<Gap> {
        let known = &self.reading.get().known;
        gaps(&essential_lookups(&self.workspace.read_value(), known), known)
    }

    pub fn read(self) {
        let Some(client) = self.app.session.client() else { return };
        let reader = Arc::new(AccessReader::new(client));
        let (filling, stopper) = abortable(self.fill(reader.clone()));
        self.stopper.set(Some(stopper));
        self.reading.set(Arc::default());
        spawn_local(async move {
            let _ = filling.await;
            self.publish(&reader);
            self.stopper.try_set(None);
        });
    }

    pub fn stop(self) {
        if let Some(stopper) = self.stopper.try_get_untracked().flatten() {
            stopper.abort();
        }
    }

    async fn fill(self, reader: Arc<AccessReader>) {
        let (workspace, drawn_at) = (self.workspace.get_value(), std::cell::Cell::new(0));
        let needs = |known: &Snapshot| {
            self.app.history.peek(|ledger| directory_lookups(&workspace, known, ledger))
        };
        let on_progress = |_, _| {
            let has_nobody = self
                .reading
                .try_read_untracked()
                .is_some_and(|reading| reading.directory.people.is_empty());
            if has_nobody || time::now().abs_diff(drawn_at.get()) > REDRAW {
                self.publish(&reader);
                drawn_at.set(time::now());
            }
        };
        reader.read(&needs, &on_progress).await;
    }

    fn publish(self, reader: &AccessReader) {
        let Some(workspace) = self.workspace.try_get_value() else { return };
        let known = reader.snapshot().clone();
        let directory = self.app.history.peek(|ledger| Directory::new(&workspace, &known, ledger));
        let is_whole = is_listed_whole(&workspace, &known);
        self.reading.set(Arc::new(WorkspaceReading { known, directory, is_whole }));
    }
}
