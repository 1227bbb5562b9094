//! After a removal: who still has access, and who can still accept. Read anew on each visit.

use std::sync::Arc;

use leptos::prelude::*;

use super::lookups::look_up;
use super::table::fixed_table;
use crate::domain::access::joining::joining_lookups;
use crate::domain::access::removal::Remaining;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::view::removal::what_remains;
use crate::web::components::{
    Actions, Button, Card, Tone, hint, live, loaded, notice, paragraph, slug, text_cell, when,
};
use crate::web::state::{App, Page};
use crate::web::widgets::joining::access_settings_link;
use crate::web::widgets::links::link_button;

/// Draws nothing unless `records` are removals that have all had their turn.
#[component]
pub fn RemainingAccess(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let session = App::get().session;
    let is_over = move || {
        let records = records.read();
        !records.is_empty()
            && records.iter().all(|record| {
                record.step.kind() == StepKind::AccessRemoval && !record.status().is_open()
            })
    };
    let connect = || {
        view! {
            <p>"Access through a group stays, and an open invitation can still be accepted."</p>
            <Actions>{link_button(&Page::Connect, "Connect to see whose")}</Actions>
        }
    };
    when(is_over, move || {
        view! {
            <Card title="Who can still get in">
                {hint("This covers the rows below. A grant that you left out stays as it was.")}
                {when(move || !session.is_connected(), connect)}
                {when(move || session.is_connected(), move || view! { <Findings records /> })}
            </Card>
        }
    })
}

#[component]
fn Findings(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let (app, reload) = (App::get(), Trigger::new());
    let last_change =
        Memo::new(move |_| records.read().iter().map(|record| record.updated_at).max());
    let found = loaded(move || {
        reload.track();
        last_change.track();
        let records = records.get_untracked();
        async move {
            let needs =
                |ledger: &Ledger, known: &Snapshot| joining_lookups(&records, ledger, known);
            let snapshot = look_up(app, &needs).await;
            Some((
                app.history.peek(|ledger| Remaining::after(&records, &snapshot, ledger)),
                snapshot.problems(&app.history.peek(|ledger| needs(ledger, &snapshot))),
            ))
        }
    });
    view! {
        {live(move || {
            found.get().map_or_else(|| hint("Reading who still has access…"), findings)
        })}
        <Actions>
            <Button label="Read again" on_press=move || reload.notify() />
        </Actions>
    }
    .into_any()
}

fn findings((remaining, problems): (Vec<Remaining>, Vec<String>)) -> AnyView {
    let problems =
        problems.into_iter().map(|problem| notice(Tone::Warning, problem)).collect_view();
    if remaining.is_empty() {
        return (
            problems,
            paragraph("None of these people still has access to these repositories."),
        )
            .into_any();
    }
    let total = remaining.len();
    let cells = move |position: usize| {
        let Remaining { person, repository, remainder } = &remaining[position];
        vec![
            text_cell(person),
            slug(&repository.to_string()),
            (paragraph(what_remains(*remainder)), access_settings_link(repository)).into_any(),
        ]
    };
    (
        problems,
        fixed_table(
            "Remaining access",
            &["Person", "Repository", "Remains"],
            total,
            Box::new(cells),
        ),
    )
        .into_any()
}
