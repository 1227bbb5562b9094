//! The parts of the lists that make no change: rows left out, duplicates and unused addresses.

use leptos::prelude::*;

use super::editor::{EditorSubject, button_id};
use super::state::{LEFT_OUT, ReviewState};
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::plan::{LeftOutRow, Merged};
use crate::domain::invite::review::ProblemKind;
use crate::domain::values::phrase::count;
use crate::web::app::App;
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Card, Folded, Look, Table, hint, in_range, live, text_cell, when,
};

#[component]
pub fn LeftOutRows(state: ReviewState) -> AnyView {
    let ReviewState { plan, review, left_out_reason, .. } = state;
    let shown = Memo::new(move |_| {
        let (review, wanted) = (review.get(), left_out_reason.get().map(ProblemKind::LeftOutRow));
        match review.problems.iter().find(|problem| Some(&problem.kind) == wanted.as_ref()) {
            Some(problem) => problem.members.clone(),
            None => (0..review.plan.left_out.len()).collect(),
        }
    });
    let rows = Callback::new(move |range| {
        let (plan, shown) = (plan.get(), shown.get());
        let left_out = in_range(&shown, range).filter_map(|(_, index)| plan.left_out.get(*index));
        left_out.map(|left_out| cells(state, left_out)).collect()
    });
    let show_all = move || {
        left_out_reason.set(None);
        focus::on(LEFT_OUT);
    };
    let show_all = move || {
        view! {
            <Actions>
                <Button label="Show every reason" look=Look::Quiet on_press=show_all />
            </Actions>
        }
    };
    let card = move || {
        view! {
            <Card>
                <h2 id=LEFT_OUT tabindex="-1">
                    "Rows left out"
                </h2>
                {hint("These are not sent unless you correct or include them.")}
                <Table
                    label="Rows left out"
                    headings=&["Line", "Text", "Reason", "Actions"]
                    total=Signal::derive(move || shown.read().len())
                    rows
                    filter=Signal::derive(move || left_out_reason.get().unwrap_or_default())
                />
                {when(move || shown.read().len() < plan.read().left_out.len(), show_all)}
            </Card>
        }
    };
    when(move || !plan.read().left_out.is_empty(), card)
}

fn cells(state: ReviewState, left_out: &LeftOutRow) -> Vec<AnyView> {
    let (entry, id) = (left_out.id, button_id(left_out.id));
    let include = move || {
        state.app.draft.decide(Decision::Include(vec![entry]));
        focus::on(LEFT_OUT);
    };
    let about = left_out.written.address.clone();
    let include = left_out
        .problem
        .is_doubt()
        .then(|| view! { <Button label="Include" look=Look::Quiet about on_press=include /> });
    let text = state.editor.form(&id).unwrap_or_else(|| text_cell(left_out.label()));
    let correct = state.editor.button(
        id,
        "Correct",
        Look::Quiet,
        EditorSubject::Entry(left_out.correction()),
    );
    vec![
        text_cell(left_out.line.to_string()),
        text,
        text_cell(left_out.problem.to_string()),
        (correct, include).into_any(),
    ]
}

/// Notes on how the lists were read, with the unused addresses and the merged duplicates.
#[component]
pub fn NotUsed(state: ReviewState) -> AnyView {
    let (draft, plan) = (App::get().draft, state.plan);
    let lists = Memo::new_with_compare(move |_| plan.with(|_| draft.peek().lists()), |_, _| true);
    let notes =
        move || lists.read().all().iter().flat_map(|list| &list.notes).map(hint).collect_view();

    let unused_count =
        Signal::derive(move || lists.read().all().iter().map(|list| list.unused.len()).sum());
    let unused_rows = Callback::new(move |range: std::ops::Range<usize>| {
        let lists = lists.get();
        let page =
            lists.all().into_iter().flat_map(|list| &list.unused).take(range.end).skip(range.start);
        page.map(|unused| texts(unused.line, unused.address.clone(), unused.reason.to_string()))
            .collect()
    });
    let unused = move || {
        view! {
            <Folded summary=Signal::derive(move || {
                format!("{} not used", count(unused_count.get(), "address"))
            })>
                <Table
                    label="Not used"
                    headings=&["Line", "Address", "Reason"]
                    total=unused_count
                    rows=unused_rows
                />
            </Folded>
        }
    };

    let merged_count = Signal::derive(move || plan.read().merged.len());
    let merged_cells = |(_, merged): (usize, &Merged)| {
        texts(merged.line, merged.address.to_string(), format!("Line {}", merged.into_line))
    };
    let merged = move || {
        view! {
            <Folded summary=Signal::derive(move || {
                format!("{} merged", count(merged_count.get(), "duplicate"))
            })>
                <Table
                    label="Merged duplicates"
                    headings=&["Line", "Text", "Merged with"]
                    total=merged_count
                    rows=Callback::new(move |range| {
                        in_range(&plan.get().merged, range).map(merged_cells).collect()
                    })
                />
            </Folded>
        }
    };
    view! {
        <div class="asides">
            {live(notes)} {when(move || unused_count.get() > 0, unused)}
            {when(move || merged_count.get() > 0, merged)}
        </div>
    }
    .into_any()
}

fn texts(line: u32, address: String, remark: String) -> Vec<AnyView> {
    vec![text_cell(line.to_string()), text_cell(address), text_cell(remark)]
}
