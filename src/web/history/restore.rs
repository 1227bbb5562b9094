//! Restores history from an exported file.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use crate::domain::history::archive::{self, ArchiveError, Restored};
use crate::domain::values::phrase::{count, number};
use crate::web::app::{App, HistoryState};
use crate::web::browser::{files, focus};
use crate::web::ui::{FileButton, Notice, Tone, paragraph};

const REPORT: &str = "restored";

/// What came of the last file, for [`report`].
pub type RestoreResult = RwSignal<Option<Result<String, String>>>;

#[component]
pub fn Restore(restored: RestoreResult) -> AnyView {
    let history = App::get().history;
    let take_file = move |file: File| {
        spawn_local(async move {
            restored.try_set(Some(restore(history, &file).await));
            focus::on(REPORT);
        });
    };
    view! { <FileButton label="Restore from JSON" accept=".json,application/json" on_file=take_file /> }
    .into_any()
}

pub fn report(result: Result<String, String>) -> AnyView {
    let (tone, text) = match result {
        Ok(done) => (Tone::Success, done),
        Err(why) => (Tone::Danger, format!("{why} Nothing was changed.")),
    };
    view! {
        <Notice tone id=REPORT>
            {paragraph(text)}
        </Notice>
    }
    .into_any()
}

/// Adds the file's new records. An existing record is replaced only if the file's copy is newer.
async fn restore(history: HistoryState, file: &File) -> Result<String, String> {
    if file.size() as usize > archive::SIZE_LIMIT {
        return Err(ArchiveError::TooLarge.to_string());
    }
    let text = files::read_text(file)
        .await
        .map_err(|why| format!("Cannot use {}: {why}.", file.name()))?;
    let entries = archive::read(&text).map_err(|why| why.to_string())?;
    let total = entries.len();
    let Restored { entries, left_alone } =
        history.peek(|history| archive::restore(entries, history));
    let added = entries.len();
    history.save(entries).await;
    let unfinished = match left_alone {
        0 => String::new(),
        _ => format!(
            " Left {} alone, because this browser has yet to finish their batch.",
            count(left_alone, "record")
        ),
    };
    Ok(format!(
        "Restored {}; {} here already.{unfinished}",
        count(added, "record"),
        number(total - added - left_alone)
    ))
}
