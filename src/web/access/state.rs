//! The reading of one workspace, which the tabs of the Access page share.

use std::cell::Cell;
use std::sync::Arc;

use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::reader::{AccessReader, read_afresh};
use crate::domain::access::account::Access;
use crate::domain::access::export::access_csv;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::read_warning::{ReadWarning, read_warnings};
use crate::domain::access::reading::{fits_the_hour, list_lookups, page_lookups};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::access::workspace::WorkspaceAccess;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::{Repository, Workspace};
use crate::web::app::App;
use crate::web::browser::{files, time};

/// All that has been read at one moment.
pub struct WorkspaceList {
    pub known: Snapshot,
    pub all: WorkspaceAccess,
}

#[derive(Clone, Copy)]
pub struct AccessState {
    pub app: App,
    pub workspace: StoredValue<Workspace>,
    pub listing: RwSignal<Arc<WorkspaceList>>,
    pub search: RwSignal<String>,
    pub filter: RwSignal<Option<Access>>,
    /// Says how far the reading or the export has come.
    pub progress: RwSignal<String>,
    /// Ends the reading that is under way.
    stopper: RwSignal<Option<AbortHandle>>,
}

impl AccessState {
    /// Nothing is read until [`Self::read`] is called.
    pub fn new(workspace: Workspace) -> Self {
        let app = App::get();
        let state = Self {
            app,
            listing: RwSignal::new(listing(app, &workspace, Snapshot::default())),
            workspace: StoredValue::new(workspace),
            search: RwSignal::default(),
            filter: RwSignal::new(None),
            progress: RwSignal::default(),
            stopper: RwSignal::new(None),
        };
        on_cleanup(move || state.stop());
        state
    }

    pub fn is_reading(self) -> bool {
        self.stopper.read().is_some()
    }

    /// What keeps the list from being complete. While it is being read, that includes what is to come.
    pub fn read_warnings(self) -> Vec<ReadWarning> {
        let known = &self.listing.get().known;
        read_warnings(&list_lookups(&self.workspace.read_value(), known), known)
    }

    pub fn read(self) {
        let Some(client) = self.app.session.client() else { return };
        let reader = Arc::new(AccessReader::new(client));
        self.publish(&reader);
        let (filling, stopper) = abortable(self.fill(reader.clone()));
        self.stopper.set(Some(stopper));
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

    /// The list does not say which access is direct, so the export first reads that for each repository.
    pub fn export(self) {
        let (Some(client), listing, mut missing) =
            (self.app.session.client(), self.listing.get(), self.read_warnings())
        else {
            return;
        };
        let direct: Vec<_> =
            listing.all.repositories.keys().cloned().map(Lookup::DirectAccess).collect();
        self.progress
            .set(format!("Reading direct access to {}…", count(direct.len(), "repository")));
        let (export, stopper) = abortable(async move {
            let size = direct.len();
            let wanted = |known: &Snapshot| {
                if fits_the_hour(size, known) { direct.clone() } else { Vec::new() }
            };
            let read = read_afresh(client, &wanted).await;
            missing.extend(if fits_the_hour(size, &read) {
                read_warnings(&direct, &read)
            } else {
                vec![ReadWarning::for_the_hour(size)]
            });
            let mut known = listing.known.clone();
            known.share_direct_access(&read);
            let whole = self::listing(self.app, &listing.all.workspace, known);
            download(&whole.all, None, &whole.known, &missing);
        });
        self.stopper.set(Some(stopper));
        spawn_local(async move {
            let _ = export.await;
            self.stopper.try_set(None);
        });
    }

    /// The time to build the list grows with its size. It is rebuilt only when it has doubled, so all
    /// of the builds together take at most twice as long as the last one.
    async fn fill(self, reader: Arc<AccessReader>) {
        let (workspace, drawn) = (self.workspace.get_value(), Cell::new(0));
        let needs = |known: &Snapshot| {
            self.app.history.peek(|history| page_lookups(&workspace, known, history))
        };
        let on_progress = |_, _| {
            let permissions = reader.snapshot().listed.get(&workspace).map_or(0, Vec::len);
            self.progress.try_set(format!("Reading… {} so far.", count(permissions, "permission")));
            let size = permissions + reader.snapshot().asked.len();
            if size > drawn.get() * 2 {
                self.publish(&reader);
                drawn.set(size);
            }
        };
        reader.read(&needs, &on_progress).await;
    }

    fn publish(self, reader: &AccessReader) {
        if let Some(workspace) = self.workspace.try_get_value() {
            self.listing.set(listing(self.app, &workspace, reader.snapshot().clone()));
        }
    }
}

fn listing(app: App, workspace: &Workspace, known: Snapshot) -> Arc<WorkspaceList> {
    Arc::new(WorkspaceList {
        all: app.history.peek(|history| WorkspaceAccess::new(workspace, &known, history)),
        known,
    })
}

pub fn download(
    all: &WorkspaceAccess,
    only: Option<&Repository>,
    known: &Snapshot,
    read_warnings: &[ReadWarning],
) {
    let part = only.map(|only| format!("-{}", only.slug)).unwrap_or_default();
    let name = format!(
        "access-{}{part}{}.csv",
        all.workspace,
        if read_warnings.is_empty() { "" } else { "-partial" }
    );
    files::download(
        &name,
        &access_csv(all, only, known, &time::iso(known.began_at), read_warnings),
    );
}
