//! Notes on the columns and the lines of a list that are not used. Nobody waits for them.

use leptos::prelude::*;

use crate::domain::list::pattern::Pattern;
use crate::domain::values::phrase::{isolated, number};
use crate::import::Role;
use crate::web::app::DraftState;
use crate::web::browser::focus;
use crate::web::ui::{Button, Folded, Look, hint, live, show_more};

const UNFOLDED: usize = 3;
const FIRST_SHOWN: usize = 100;

pub fn not_used(draft: DraftState, is_file: bool) -> AnyView {
    let (source, limit) = (draft.source(is_file), RwSignal::new(FIRST_SHOWN));
    let repositories = Memo::new(move |_| draft.read().repositories().to_owned());
    live(move || {
        let (scan, settings) = (source.scan.get(), source.settings.read());
        let patterns = Pattern::parse_all(&repositories.read()).unwrap_or_default();
        let mut notes = Vec::new();
        for column in scan.preview.iter().flat_map(|table| &table.columns) {
            let is_used = settings.filter(column.index).is_some()
                || patterns.iter().any(|pattern| pattern.names_column(&column.label));
            if column.needs_note && !is_used {
                notes.push(column_note(draft, is_file, column.index, column.note(), &column.label));
            }
        }
        let total = notes.len() + scan.passed_over.len();
        let lines = scan.passed_over.iter().take(limit.get().saturating_sub(notes.len()));
        notes.extend(
            lines.map(|(line, text)| hint(format!("Line {line} is not used: {}", isolated(text)))),
        );
        let rest = notes.split_off(if total > UNFOLDED + 1 { UNFOLDED } else { notes.len() });
        let summary = format!("{} more not used", number(total.saturating_sub(UNFOLDED)));
        let more = show_more(limit, total, "notes");
        let folded = (!rest.is_empty()).then(|| view! { <Folded summary>{rest} {more}</Folded> });
        (total > 0).then(|| view! { <div class="not-used">{notes} {folded}</div> })
    })
}

fn column_note(
    draft: DraftState,
    is_file: bool,
    index: usize,
    note: String,
    label: &str,
) -> AnyView {
    let decide = move || {
        draft.change_settings(is_file, |settings| settings.with_role(index, Role::Decides));
        focus::on(&format!("question-{is_file}-0"));
    };
    let about = format!("who is invited, by {label}");
    view! {
        <p class="hint">
            {note} <Button label="Let it decide" look=Look::Quiet about on_press=decide />
        </p>
    }
    .into_any()
}
