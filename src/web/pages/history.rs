//! Every attempt that this browser has made, newest first.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use crate::domain::archive::{self, ArchiveError};
use crate::domain::outcome::Status;
use crate::domain::wording::{count, number};
use crate::web::browser::{files, focus, time};
use crate::web::components::{
    Actions, Button, Card, FileButton, Folded, Notice, Title, Tone, live, paragraph, when,
};
use crate::web::state::{App, History, Page};
use crate::web::widgets::{Records, link, link_button, repeat_records};

const RESTORED: &str = "restored";
const BATCHES_SHOWN: usize = 20;

#[component]
pub fn HistoryPage() -> AnyView {
    let app = App::get();
    let records = Memo::new_with_compare(
        move |_| app.history.with(|ledger| ledger.newest_first()),
        |_, _| true,
    );
    let waiting = move || {
        app.history.with(|ledger| {
            ledger.all().filter(|it| it.status() == Status::Waiting).cloned().collect::<Vec<_>>()
        })
    };
    let restored = RwSignal::new(None);

    let take_file = move |file: File| {
        spawn_local(async move {
            restored.try_set(Some(restore(app.history, &file).await));
            focus::on(RESTORED);
        });
    };
    let report = |result: Result<String, String>| {
        let (tone, text) = result.map_or_else(
            |why| (Tone::Danger, format!("{why} Nothing was changed.")),
            |done| (Tone::Success, done),
        );
        view! {
            <Notice tone id=RESTORED>
                {paragraph(text)}
            </Notice>
        }
    };
    let finish = move || {
        view! {
            <Notice tone=Tone::Warning>
                <p>
                    {move || {
                        format!(
                            "{} waiting for people to join their workspace.",
                            count(waiting().len(), "grant"),
                        )
                    }}
                </p>
                <Actions>
                    <Button
                        label="Finish waiting grants"
                        on_press=move || repeat_records(app, waiting())
                    />
                </Actions>
            </Notice>
        }
    };
    let nothing = || {
        view! {
            <Card>
                <p>"Nothing has been sent from this browser yet."</p>
                <Actions>{link_button(&Page::Invite, "Invite people")}</Actions>
            </Card>
        }
    };
    view! {
        <Title
            text="History"
            lead="This is this browser's own record. Bitbucket cannot list repository invitations, so what was sent from elsewhere is not here."
        />
        {live(move || restored.get().map(report))}
        {when(move || !waiting().is_empty(), finish)}
        {when(move || records.with(Vec::is_empty), nothing)}
        {when(
            move || !records.with(Vec::is_empty),
            move || {
                view! {
                    <Card>
                        <Records label="History" records=records.into() can_delete=true />
                        <Batches />
                    </Card>
                }
            },
        )}
        <Actions>
            <FileButton
                label="Restore from JSON"
                accept=".json,application/json"
                on_file=take_file
            />
            {link_button(&Page::Open, "Open an invitation's JSON")}
        </Actions>
    }
    .into_any()
}

#[component]
fn Batches() -> AnyView {
    let history = App::get().history;
    let batches = Memo::new(move |_| {
        history.with(|ledger| {
            let several =
                ledger.batches_with(|_| true).into_iter().rev().filter(|(_, rows)| *rows > 1);
            let begun = |id: &str| ledger.rows_of(id).next().map_or(0, |it| it.created_at);
            several.take(BATCHES_SHOWN).map(|(id, rows)| (begun(&id), id, rows)).collect::<Vec<_>>()
        })
    });
    let item = |(begun, id, rows)| {
        view! {
            <li>
                {link(&Page::Batch(id), format!("{}, {}", time::local(begun), count(rows, "row")))}
            </li>
        }
    };
    let list = move || {
        view! {
            <Folded summary="Recent batches">
                <ul class="links">
                    {live(move || batches.get().into_iter().map(item).collect_view())}
                </ul>
            </Folded>
        }
    };
    when(move || !batches.with(Vec::is_empty), list)
}

/// Adds what is new. A record that is here already changes only if the file's copy is later.
async fn restore(history: History, file: &File) -> Result<String, String> {
    if file.size() as usize > archive::SIZE_LIMIT {
        return Err(ArchiveError::TooLarge.to_string());
    }
    let text = files::read_text(file)
        .await
        .map_err(|why| format!("Cannot use {}: {why}.", file.name()))?;
    let mut entries = archive::read(&text).map_err(|why| why.to_string())?;
    let total = entries.len();
    history.peek(|ledger| entries.retain(|entry| ledger.is_news(&entry.record)));
    let added = entries.len();
    history.save(entries).await;
    Ok(format!("Restored {}; {} here already.", count(added, "record"), number(total - added)))
}
