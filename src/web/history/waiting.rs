//! Access that waits for people to join their organisation, which only this panel can then give.

use indexmap::IndexSet;
use leptos::prelude::*;

use crate::bitbucket::read::reader::read_afresh;
use crate::domain::access::joining::joining_lookups;
use crate::domain::history::outcome::Status;
use crate::domain::values::phrase::some_of;
use crate::web::app::save_checks;
use crate::web::app::{App, Page};
use crate::web::records::repeat_records;
use crate::web::ui::{Actions, Button, Look, Notice, Tone, live, loaded, paragraph};

/// Checks who has joined whenever the panel is connected, and offers to give them their access.
#[component]
pub fn WaitingAccess() -> AnyView {
    let app = App::get();
    loaded(move || {
        let client = app.session.connection.get().map(|connection| connection.client.clone());
        let records = app.history.peek(|history| history.with_status(Status::Waiting));
        async move {
            let client = client.filter(|_| !records.is_empty())?;
            let known = read_afresh(client, &|known| joining_lookups(&records, known)).await;
            save_checks(app, &records, &known);
            Some(())
        }
    });
    let ready = Memo::new(move |_| {
        let mut waiting = app.history.with(|history| history.with_status(Status::Waiting));
        waiting.retain(|record| record.has_joined());
        waiting
    });
    live(move || {
        let records = ready.get();
        let batch = Page::Batch(records.last()?.batch().into());
        let people: IndexSet<_> = records.iter().map(|record| &record.address).collect();
        let verb = if people.len() == 1 { "has" } else { "have" };
        let text = format!(
            "{} {verb} joined, and {verb} no access to their repositories yet.",
            some_of(people.into_iter().map(ToString::to_string))
        );
        let give = move || {
            app.navigation.go(&batch);
            repeat_records(app, ready.get());
        };
        Some(view! {
            <Notice tone=Tone::Warning>
                {paragraph(text)} <Actions>
                    <Button label="Give them access" look=Look::Primary on_press=give />
                </Actions>
            </Notice>
        })
    })
}
