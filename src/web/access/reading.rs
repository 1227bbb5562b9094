//! Reads afresh what the subjects of a request have.

use std::sync::Arc;

use leptos::prelude::*;

use crate::bitbucket::read::reader::AccessReader;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::values::phrase::number;
use crate::web::app::App;
use crate::web::app::save_checks;
use crate::web::ui::{loaded, when};

/// The reading is `None` while it is being made, and the view says how far that is. It is made again
/// when the connection changes, or a signal that `request` reads. Direct access that `shared` has is
/// not read again.
pub fn read_access(
    request: Signal<Arc<AccessRequest>>,
    shared: Option<Arc<AccessReading>>,
) -> (RwSignal<Option<Arc<AccessReading>>>, AnyView) {
    let (app, progress) = (App::get(), RwSignal::new(String::new()));
    let reading = loaded(move || {
        let (request, connection, shared) =
            (request.get(), app.session.connection.get(), shared.clone());
        async move {
            let reader = AccessReader::new(connection?.client.clone());
            shared.inspect(|shared| reader.snapshot().share_direct_access(&shared.known));
            let on_progress = |done, total| {
                drop(progress.try_set(format!(" {} of {}", number(done), number(total))))
            };
            reader
                .read(
                    &|known| {
                        app.history.peek(|history| AccessReading::lookups(&request, known, history))
                    },
                    &on_progress,
                )
                .await;
            let known = std::mem::take(&mut *reader.snapshot());
            // An invitation that turns out to be accepted is no longer a source, so history hears first.
            let unchecked =
                app.history.peek(|history| AccessReading::new(&request, known, history));
            save_checks(app, &unchecked.invitations_to_check(&request), &unchecked.known);
            Some(Arc::new(
                app.history.peek(|history| AccessReading::new(&request, unchecked.known, history)),
            ))
        }
    });
    let is_reading = move || reading.read().is_none() && app.session.is_connected();
    let status = move || view! { <p class="hint">"Reading who has access…" <span aria-hidden="true">{progress}</span></p> };
    (reading, when(is_reading, status))
}
