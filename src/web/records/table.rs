//! The table with one line for each person.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::batch::lines::{BatchLine, LineState, name_and_detail};
use crate::domain::history::record::Record;
use crate::web::app::{Page, link};
use crate::web::browser::time;
use crate::web::connect::tone;
use crate::web::ui::{Avatar, Table, Tone, badge, hint, in_range, text_cell};

pub const SEARCH_HINT: &str = "Search by name, address or repository";
const HEADINGS: &[&str] = &["Person", "Access", "Outcome", "When"];

#[component]
pub fn LineTable(
    label: &'static str,
    lines: Signal<Vec<BatchLine>>,
    #[prop(optional)] filter: Signal<String>,
    #[prop(optional)] wanted: RwSignal<usize>,
    /// Whether the lines are those of one batch, whose page gives its time and each cause of trouble.
    #[prop(optional)]
    is_batch: bool,
    /// Whether the page names the only person.
    #[prop(optional)]
    is_for_one: bool,
) -> AnyView {
    let rows = Callback::new(move |range| {
        let lines = lines.read();
        let differs = |line: &BatchLine| {
            lines
                .iter()
                .take_while(|other| other.state <= line.state)
                .any(|other| other.state == line.state && other.remark() != line.remark())
        };
        let is_said = |line: &BatchLine| is_batch && line.state.is_trouble() && !differs(line);
        in_range(&lines, range).map(|(_, line)| cells(line, is_said(line), is_for_one)).collect()
    });
    let (headings, total) = (
        &HEADINGS[usize::from(is_for_one)..if is_batch { 3 } else { 4 }],
        Signal::derive(move || lines.read().len()),
    );
    view! { <Table label headings total rows filter wanted /> }.into_any()
}

fn cells(line: &BatchLine, is_remark_said: bool, is_for_one: bool) -> Vec<AnyView> {
    let (main, now) = (line.main(), time::now());
    let (name, detail) = name_and_detail(main);
    let person = view! {
        <div class="person">
            <Avatar name=name.clone() />
            <div>{link(&Page::Invitation(main.id.clone()), name)} {hint(detail)}</div>
        </div>
    };
    let change = |(nth, record): (usize, &Arc<Record>)| {
        let text = line.describe(record);
        let text = if is_for_one || line.records.len() > 1 {
            link(&Page::Invitation(record.id.clone()), text)
        } else {
            text_cell(text)
        };
        (text_cell(if nth > 0 { ", " } else { "" }), text).into_any()
    };
    let remark = hint(if is_remark_said { "" } else { line.remark() });
    vec![
        person.into_any(),
        Vec::from_iter(line.records.iter().enumerate().map(change)).into_any(),
        (state_badge(line.state, main, line.outcome(now)), remark).into_any(),
        text_cell(time::local(main.updated_at)),
    ]
    .split_off(usize::from(is_for_one))
}

/// `record` gives the colour of a change that is done: green for access that was given, grey for a removal.
pub fn state_badge(state: LineState, record: &Record, label: String) -> AnyView {
    let tone = match state {
        LineState::Failed | LineState::Blocked => Tone::Danger,
        LineState::Unknown | LineState::Waiting | LineState::CannotTell => Tone::Warning,
        LineState::Sent | LineState::Joined => Tone::Success,
        LineState::Cancelled | LineState::NotJoined | LineState::ToGo => Tone::Info,
        LineState::Done => tone(record.status()),
    };
    badge(tone, label)
}
