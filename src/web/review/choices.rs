//! What stands under the table: choices that are seldom needed, and what of the list was not used.

use leptos::prelude::*;

use super::state::ReviewState;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::draft::Edit;
use crate::domain::values::phrase::count;
use crate::web::app::{Page, link};
use crate::web::browser::{focus, time};
use crate::web::invite::RouteChoice;
use crate::web::ui::{
    Actions, Button, Checkbox, Folded, Look, fixed_table, hint, live, text_cell, when,
};

const NOT_MATCHED: &str =
    "A match does not reach groups, projects, or a repository that the list no longer names.";

#[component]
pub fn Choices(state: ReviewState) -> AnyView {
    let ReviewState { app, plan, review, totals, .. } = state;
    let draft = app.draft;
    let is_repeating = Signal::derive(move || draft.read().choices().repeat_until.is_some());
    let repeats = move || {
        view! {
            <Checkbox
                label="Include those already sent"
                is_checked=is_repeating
                on_change=move |is_on: bool| {
                    draft.apply(Edit::RepeatUntil(is_on.then(time::history_time)))
                }
            />
        }
    };
    let has_choice = move || review.get().has_choice_for_members(&draft.read().choices().routes);
    let members = move || {
        view! {
            <Checkbox
                label="Give members access directly, in place of a mail"
                is_checked=Signal::derive(move || !draft.read().choices().mail_members)
                on_change=move |is_on: bool| draft.apply(Edit::MailMembers(!is_on))
            />
        }
    };
    let no_grants = || {
        view! {
            <p>
                "Members get a mail too, since only an API token can give access directly. "
                {link(&Page::Connect, "Add an API token")}
            </p>
        }
    };
    view! {
        {when(move || totals.read().already_sent > 0 || is_repeating.get(), repeats)}
        {when(has_choice, members)}
        {when(move || review.read().mails_members_for_lack_of_token(), no_grants)}
        {when(move || state.is_matching.get(), || hint(NOT_MATCHED))}
        <Undoable state />
        <NotUsed state />
        <RouteChoice workspaces=Memo::new(move |_| plan.read().workspaces()) />
    }
    .into_any()
}

/// Lists the decisions about the list as a whole, each with an Undo button.
#[component]
fn Undoable(state: ReviewState) -> AnyView {
    let line = move |(text, decision): (String, Decision)| {
        let about = text.clone();
        let undo = move || {
            state.app.draft.decide(decision.clone());
            focus::on(focus::TITLE);
        };
        view! {
            <Actions>
                <span class="hint">{text}</span>
                <Button label="Undo" look=Look::Quiet about on_press=undo />
            </Actions>
        }
    };
    live(move || {
        let plan = state.plan.get();
        let renamed = plan.renamed.iter().map(|(from, to)| {
            (format!("{from} is replaced by {to}"), Decision::UndoRename(from.clone()))
        });
        let added = plan.adds_form_targets.then(|| {
            ("Everyone gets the form's repositories too".into(), Decision::AddFormTargets(false))
        });
        renamed.chain(added).map(line).collect_view()
    })
}

/// A line of a list, its text, and a remark.
type Aside = (u32, String, String);

/// Notes on how the lists were read, with the unused addresses and the merged duplicates.
#[component]
fn NotUsed(state: ReviewState) -> AnyView {
    let asides = Memo::new(move |_| {
        let (plan, lists) = (state.plan.get(), state.app.draft.peek().lists());
        let notes: Vec<_> = [true, false]
            .iter()
            .flat_map(|is_file| state.app.draft.source(*is_file).scan.read().notes.clone())
            .collect();
        let unused = lists.all().into_iter().flat_map(|list| &list.unused);
        let unused = unused.map(|row| (row.line, row.address.clone(), row.reason.to_string()));
        let merged = plan.merged.iter().map(|row| {
            (row.line, row.address.to_string(), format!("Merged with line {}", row.into_line))
        });
        (notes, Vec::from_iter(unused), Vec::from_iter(merged))
    });
    live(move || {
        let (notes, unused, merged) = asides.get();
        let mut parts = Vec::from_iter(notes.into_iter().map(hint));
        parts.push(folded(
            format!("{} not used", count(unused.len(), "address")),
            "Not used",
            unused,
        ));
        parts.push(folded(
            format!("{} merged", count(merged.len(), "duplicate")),
            "Merged",
            merged,
        ));
        parts
    })
}

fn folded(summary: String, label: &'static str, rows: Vec<Aside>) -> AnyView {
    if rows.is_empty() {
        return ().into_any();
    }
    let cells = |(line, text, remark): &Aside| {
        vec![text_cell(line.to_string()), text_cell(text), text_cell(remark)]
    };
    view! { <Folded summary>{fixed_table(label, &["Line", "Address", "Reason"], rows, cells)}</Folded> }
        .into_any()
}
