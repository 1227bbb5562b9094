//! The review's table, in sections by what will happen.

use leptos::prelude::*;

use super::line::{line_row, tick};
use super::state::ReviewState;
use super::warnings::fix_button;
use crate::domain::invite::review::{Line, Review, Seats, Section, left_out_fix};
use crate::domain::values::phrase::number;
use crate::web::browser::focus;
use crate::web::ui::{Button, Look, SearchField, effect, hint, live, show_more, when};

const LINES_SHOWN: usize = 25;

/// During a search, each section's heading and its tick are about the lines that are found.
#[component]
pub fn People(state: ReviewState) -> AnyView {
    let (search, limit) = (RwSignal::new(String::new()), RwSignal::new(LINES_SHOWN));
    let shows_unchanged = RwSignal::new(false);
    let bodies = move || {
        let (review, search) = (state.review.get(), search.read());
        let workspace = review.plan.only_workspace();
        let mut bodies = Vec::new();
        for (section, lines) in review.sections(&search) {
            let mut rows = Vec::new();
            if section == Section::Unchanged && search.is_empty() && !shows_unchanged.get() {
                let label = format!("Show {} unchanged", number(lines.len()));
                let unfold = move || shows_unchanged.set(true);
                let button = view! { <Button label look=Look::Quiet on_press=unfold /> };
                rows.push(wide_row(().into_any(), button.into_any()));
            } else {
                rows.push(heading(state, &review, &section, &lines));
                let shown = lines.iter().take(limit.get());
                rows.extend(shown.map(|&index| line_row(state, &review, index, workspace)));
                let more = show_more(limit, lines.len(), "people");
                rows.extend(more.map(|more| wide_row(().into_any(), more)));
            }
            bodies.push(view! { <tbody>{rows}</tbody> });
        }
        let nobody = bodies.is_empty().then(|| hint("Nobody matches."));
        (view! { <table aria-label="People">{bodies}</table> }, nobody)
    };
    // Rows are reused when a line changes its section, so the focus has to follow its person.
    let focused = StoredValue::new(String::new());
    let focus_in = window_event_listener(leptos::ev::focusin, move |event| {
        let control = event_target::<web_sys::Element>(&event);
        focused.set_value(if control.matches(".people tr *") == Ok(true) {
            control.id()
        } else {
            String::new()
        });
    });
    on_cleanup(move || focus_in.remove());
    effect(move || {
        drop(state.review.get());
        focused.with_value(|id| (!id.is_empty()).then(|| focus::follow(id)));
    });
    let is_long =
        move || state.review.read().lines.len() > LINES_SHOWN || !search.read().is_empty();
    view! {
        {when(is_long, move || view! { <SearchField label="Find a person" value=search /> })}
        {live(bodies)}
    }
    .into_any()
}

fn heading(state: ReviewState, review: &Review, section: &Section, indices: &[usize]) -> AnyView {
    let lines: Vec<&Line> = indices.iter().map(|&index| &review.lines[index]).collect();
    let (mut title, mut sentence) = section.heading(&lines);
    if *section == Section::Unchecked && state.is_checking.get() {
        (title, sentence) = (format!("Checking {}", number(lines.len())), String::new());
    } else if *section == Section::Invite {
        sentence += &Seats::sentences(&state.seats.read());
    }
    let rows: Vec<_> = lines.iter().filter_map(|line| line.row.as_deref()).collect();
    let fix =
        left_out_fix(&rows, &review.plan).filter(|_| matches!(section, Section::LeftOutRows(_)));
    let contents = view! {
        <strong>{title.clone()}</strong>
        " "
        <span>{sentence}</span>
        {fix.map(|fix| fix_button(state, fix, ""))}
    };
    wide_row(tick(state, format!("section-{}", indices[0]), title, indices), contents.into_any())
}

fn wide_row(tick: AnyView, contents: AnyView) -> AnyView {
    view! {
        <tr class="section">
            <td class="tick">{tick}</td>
            <th scope="rowgroup" colspan="3">
                {contents}
            </th>
        </tr>
    }
    .into_any()
}
