//! Reads afresh what the people of a request have.

use std::sync::Arc;

use leptos::prelude::*;

use crate::bitbucket::read::reader::AccessReader;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::request::{AccessRequest, Depth};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::values::phrase::number;
use crate::web::app::App;
use crate::web::ui::{loaded, when};
use crate::web::widgets::checks::save_checks;

/// The snapshot is `None` while it is being read, and the view says how far that is. It is read again
/// when the connection changes, or a signal that `request` reads.
pub fn read_access(
    request: Signal<Arc<AccessRequest>>,
    depth: Depth,
) -> (RwSignal<Option<Arc<Snapshot>>>, AnyView) {
    let (app, progress) = (App::get(), RwSignal::new(String::new()));
    let snapshot = loaded(move || {
        let (request, connection) = (request.get(), app.session.connection.get());
        async move {
            let reader = AccessReader::new(connection?.client.clone());
            let on_progress = |done, total| {
                drop(progress.try_set(format!(" {} of {}", number(done), number(total))))
            };
            reader
                .read(
                    &|known| app.history.peek(|ledger| lookups(&request, depth, known, ledger)),
                    &on_progress,
                )
                .await;
            let known = std::mem::take(&mut *reader.snapshot());
            save_checks(
                app,
                &app.history.peek(|ledger| request.invitations_to_check(&known, ledger)),
                &known,
            );
            Some(Arc::new(known))
        }
    });
    let is_reading = move || snapshot.read().is_none() && app.session.is_connected();
    let status = move || view! { <p class="hint">"Reading who has access…" <span aria-hidden="true">{progress}</span></p> };
    (snapshot, when(is_reading, status))
}

/// Nothing may be changed without knowing whose the credentials are.
fn lookups(
    request: &AccessRequest,
    depth: Depth,
    known: &Snapshot,
    ledger: &Ledger,
) -> Vec<Lookup> {
    let mut lookups = vec![Lookup::OwnAccounts];
    lookups.extend(request.lookups(depth, known, ledger));
    lookups
}
