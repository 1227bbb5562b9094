//! The entries that make no row: held back, or merged into another.

use leptos::prelude::*;

use super::Reviewing;
use super::editor::Editor;
use crate::domain::entry::{Entry, Hold, Written};
use crate::domain::plan::Merged;
use crate::domain::wording::count;
use crate::web::browser::focus;
use crate::web::components::{
    Actions, Button, Card, Folded, Look, Table, hint, in_range, text_cell, when,
};

/// A whole line of junk is cut to this many characters.
const SHOWN: usize = 300;

#[component]
pub fn Held(page: Reviewing, editor: Editor) -> AnyView {
    let (plan, amendments) = (page.plan, page.app.draft.amendments);
    let include = move |entries: &[Entry]| {
        let mut amendments = amendments.write();
        entries.iter().for_each(|entry| {
            amendments.correct(entry.written.clone(), Written::clone(&entry.written))
        });
        focus::on(focus::TITLE);
    };
    let cells = move |(index, entry): (usize, &Entry)| {
        let (id, about) = (format!("held-{index}"), entry.written.address.clone());
        let reason = entry.reading.as_ref().err().map(ToString::to_string).unwrap_or_default();
        let is_only_doubted = entry.reading.as_ref().is_err_and(Hold::is_doubt);
        let text = editor
            .form(&id, &entry.written)
            .unwrap_or_else(|| text_cell(about.chars().take(SHOWN).collect::<String>()));
        let own = [entry.clone()];
        let actions = view! {
            {editor.button(id, "Correct", entry.written.clone())}
            {is_only_doubted
                .then(|| {
                    view! {
                        <Button
                            label="Include"
                            look=Look::Quiet
                            about
                            on_press=move || include(&own)
                        />
                    }
                })}
        };
        vec![text_cell(entry.line.to_string()), text, text_cell(reason), actions.into_any()]
    };
    let inactive = move || {
        plan.get()
            .held
            .iter()
            .filter(|it| it.reading.as_ref().is_err_and(Hold::is_inactive))
            .cloned()
            .collect::<Vec<_>>()
    };
    let held = move || {
        let label = Signal::derive(move || {
            format!("Include {} marked as bots or not active", count(inactive().len(), "entry"))
        });
        view! {
            <Card title="Held back">
                {hint("These are not sent unless you correct or include them.")}
                <Table
                    label="Held back"
                    headings=&["Line", "Entry", "Reason", "Actions"]
                    total=Signal::derive(move || plan.read().held.len())
                    rows=Callback::new(move |range| {
                        in_range(&plan.get().held, range).map(cells).collect()
                    })
                />
                {when(
                    move || inactive().len() > 1,
                    move || {
                        view! {
                            <Actions>
                                <Button label on_press=move || include(&inactive()) />
                            </Actions>
                        }
                    },
                )}
            </Card>
        }
    };
    when(move || !plan.read().held.is_empty(), held)
}

#[component]
pub fn Duplicates(page: Reviewing) -> AnyView {
    let plan = page.plan;
    let total = Signal::derive(move || plan.read().merged.len());
    let cells = |(_, it): (usize, &Merged)| {
        [it.line.to_string(), it.address.to_string(), format!("Line {}", it.into_line)]
            .map(text_cell)
            .into()
    };
    let table = move || {
        view! {
            <Folded summary=Signal::derive(move || {
                format!("{} merged", count(total.get(), "duplicate"))
            })>
                <Table
                    label="Merged duplicates"
                    headings=&["Line", "Entry", "Merged with"]
                    total
                    rows=Callback::new(move |range| {
                        in_range(&plan.get().merged, range).map(cells).collect()
                    })
                />
            </Folded>
        }
    };
    when(move || total.get() > 0, table)
}
