//! One person's line: their tick, their name, what will happen, and the button that edits them.

use leptos::prelude::*;

use super::editor::{EditorSubject, button_id};
use super::state::ReviewState;
use crate::domain::access::source::Source;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::review::{Line, Review, Section};
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;
use crate::web::access::link_to;
use crate::web::browser::{focus, time};
use crate::web::ui::{Avatar, Button, Checkbox, Look, Tone, badge, hint};

const NOTES_SHOWN: usize = 5;

/// Repositories go by their slugs if they are all in one `workspace`.
pub fn line_row(
    state: ReviewState,
    review: &Review,
    index: usize,
    workspace: Option<&Workspace>,
) -> AnyView {
    let line = &review.lines[index];
    let entry = line.listed.as_ref().map(|person| person.entries[0]);
    let id =
        entry.or(line.row.as_ref().map(|row| row.id)).map_or(format!("line-{index}"), button_id);
    let (name, detail) = line.name_and_detail();
    let tick = tick(state, format!("{id}-tick"), format!("{name} {detail}"), &[index]);
    let warnings = line
        .warnings
        .iter()
        .map(|warning| view! { <p class="warning-text">{warning.to_string()}</p> });
    view! {
        <tr>
            <td class="tick">{tick}</td>
            <td class="who">
                <div class="person">
                    <Avatar name=name.clone() />
                    <div>
                        <p>{name}</p>
                        {hint(detail)}
                    </div>
                </div>
            </td>
            <td class="what">
                {state.editor.form(&id).unwrap_or_else(|| access(line, workspace))}
                {warnings.collect_view()}
            </td>
            <td class="edit">{buttons(state, line, id.clone())}</td>
        </tr>
    }
    .into_any()
}

/// One tick for all of the lines at `indices` that have one. Draws nothing if none has.
pub fn tick(state: ReviewState, id: String, label: String, indices: &[usize]) -> AnyView {
    let review = state.review.get_untracked();
    let mut indices = indices.to_vec();
    indices.retain(|&index| review.lines[index].has_tick());
    let ticked = indices.iter().filter(|&&index| review.lines[index].is_ticked).count();
    let size = indices.len();
    let on_change = move |is_on: bool| {
        let lines = indices.iter().map(|&index| review.lines[index].clone());
        state.app.draft.apply(Edit::Tick(lines.collect(), is_on));
    };
    if size == 0 {
        return ().into_any();
    }
    let is_mixed = ticked > 0 && ticked < size;
    view! { <Checkbox id label is_checked=ticked == size is_mixed on_change hide_label=true /> }
        .into_any()
}

fn access(line: &Line, workspace: Option<&Workspace>) -> AnyView {
    let label = |target: &Target| match target.repository() {
        Some(named) if Some(&named.workspace) == workspace => named.slug.to_string(),
        _ => target.label(),
    };
    let (removals, gains) = (line.removals_text(&label), line.gains_text(&label));
    let arrow = (!removals.is_empty() && !gains.is_empty()).then_some(" → ");
    let removals = match line.is_ticked && !removals.is_empty() {
        true => view! { <del>{removals}</del> }.into_any(),
        false => removals.into_any(),
    };
    let is_admin = line.loses_admin() || line.gains().any(|(change, _)| change.gives_admin());
    let invitation = |source: &Source| {
        view! { <p class="hint">{source.label()} " " {source.link().map(link_to)}</p> }.into_any()
    };
    let notes = line.notes(time::local).into_iter().take(NOTES_SHOWN).map(hint);
    let notes = notes.chain(line.extra.invitations.iter().take(NOTES_SHOWN).map(invitation));
    view! {
        <p>{removals} {arrow} {gains} " " {is_admin.then(|| badge(Tone::Warning, "Admin"))}</p>
        {Vec::from_iter(notes)}
    }
    .into_any()
}

/// A row that is left out has "Include" and no tick, since in another section its tick would remove.
fn buttons(state: ReviewState, line: &Line, id: String) -> AnyView {
    if let Some(person) = &line.listed {
        let subject = EditorSubject::Entry(person.correction(), Some(person.clone()));
        return state.editor.button(id, "Edit", subject);
    }
    let Some(row) = line.row.as_ref().filter(|_| line.section != Section::Leaving) else {
        return ().into_any();
    };
    let (entry, about, next_focus) = (row.id, row.text(), id.clone());
    let include = move || {
        state.app.draft.decide(Decision::Include(vec![entry]));
        focus::follow(&next_focus);
    };
    let include = row
        .error
        .is_warning()
        .then(|| view! { <Button label="Include" look=Look::Quiet about on_press=include /> });
    let subject = EditorSubject::Entry(row.correction(), None);
    (include, state.editor.button(id, "Correct", subject)).into_any()
}
