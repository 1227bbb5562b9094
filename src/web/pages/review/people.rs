//! The review's table: one row for each person, with what will happen to each of their changes.

use leptos::prelude::*;

use super::editor::{EditorSubject, button_id};
use super::state::{FILTER, PEOPLE, ReviewState};
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::plan::{Change, PlannedPerson};
use crate::domain::invite::review::{
    Action, Assessment, Difference, Filter, LeftOutReason, ReviewedPerson,
};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::view::review::{action_label, action_reason, problem_title};
use crate::web::app::DraftState;
use crate::web::browser::{focus, time};
use crate::web::ui::{
    Actions, Button, Card, FEW_ROWS, Look, Select, Table, TextField, Tone, badge, hint, in_range,
    live, slug, when,
};

const CHANGES_SHOWN: usize = 5;

#[component]
pub fn People(state: ReviewState) -> AnyView {
    let ReviewState { review, filter, .. } = state;
    let search = RwSignal::new(String::new());
    let unfolded = RwSignal::new(None::<Address>);
    let shown = Memo::new(move |_| review.read().select(&filter.read(), &search.read()));
    let rows = Callback::new(move |range| {
        let (review, shown) = (review.get(), shown.read());
        let people = in_range(&shown, range).filter_map(|(_, index)| review.person(*index));
        let changes_only = filter.get() == Filter::Changes && search.read().is_empty();
        people.map(|reviewed| cells(state, reviewed, changes_only, unfolded)).collect()
    });
    let needs_filters = move || {
        review.read().plan.people.len() > FEW_ROWS
            || filter.get() != Filter::Changes
            || !search.read().is_empty()
    };
    let filters = move || {
        view! {
            <div class="filters">
                <TextField id="search" label="Search" kind="search" value=search />
                <FilterChoice state />
            </div>
        }
    };
    let unfold = move || {
        let unchanged = review.read().count(Difference::Unchanged);
        let show = move || {
            filter.set(Filter::Unchanged);
            focus::on(FILTER);
        };
        (unchanged > 0 && filter.get() == Filter::Changes).then(|| {
            let label = format!("Show {} unchanged", number(unchanged));
            view! {
                <Actions>
                    <Button label look=Look::Quiet on_press=show />
                </Actions>
            }
        })
    };
    view! {
        <Card title="People">
            {when(needs_filters, filters)} <div class="people" id=PEOPLE tabindex="-1">
                <Table
                    label="Invitations"
                    headings=&["Person", "Access", "Actions"]
                    total=Signal::derive(move || shown.read().len())
                    rows
                    filter=Signal::derive(move || format!("{} {:?}", search.get(), filter.get()))
                    empty="Nothing to send or to decide here."
                />
            </div> {live(unfold)}
        </Card>
    }
    .into_any()
}

/// The Show menu. It also lists the problem being filtered by, until that problem is settled.
#[component]
fn FilterChoice(state: ReviewState) -> AnyView {
    let ReviewState { review, filter, .. } = state;
    let problem = Memo::new(move |_| {
        let (wanted, review) = (filter.get(), review.get());
        let problem =
            review.problems.iter().find(|problem| Filter::With(problem.kind.clone()) == wanted)?;
        Some((wanted, problem_title(problem)))
    });
    Effect::new(move || {
        if matches!(filter.get(), Filter::With(_)) && problem.read().is_none() {
            filter.set(Filter::Changes);
        }
    });
    live(move || {
        let mut options = vec![
            (Filter::Changes, "Changes".to_owned()),
            (Filter::NeedingAttention, "Needing attention".to_owned()),
            (Filter::ToSend, "To send".to_owned()),
            (Filter::LeftOut, "Left out".to_owned()),
            (Filter::Unchanged, "Unchanged".to_owned()),
            (Filter::Everyone, "Everyone".to_owned()),
        ];
        options.extend(problem.get());
        view! {
            <Select
                id=FILTER
                label="Show"
                options
                chosen=move || filter.get()
                on_choose=move |chosen| filter.set(chosen)
            />
        }
    })
}

fn cells(
    state: ReviewState,
    reviewed: ReviewedPerson,
    changes_only: bool,
    unfolded: RwSignal<Option<Address>>,
) -> Vec<AnyView> {
    let (draft, person) = (state.app.draft, reviewed.person);
    let id = button_id(person.entries[0]);
    let limit =
        if unfolded.read().as_ref() == Some(&person.address) { usize::MAX } else { CHANGES_SHOWN };
    let mut changes: Vec<_> = reviewed.changes().enumerate().collect();
    if changes_only && changes.iter().any(|(_, (_, assessment))| !assessment.is_unchanged) {
        changes.retain(|(_, (_, assessment))| !assessment.is_unchanged);
    }
    let total = changes.len();
    let changes = changes
        .into_iter()
        .take(limit)
        .map(|(index, (change, assessment))| access(draft, &id, index, person, change, assessment));
    let address = person.address.clone();
    let more = (total > limit).then(|| {
        let (label, about) = (format!("Show all {}", number(total)), format!("of {address}"));
        view! {
            <Button
                label
                look=Look::Quiet
                about
                on_press=move || unfolded.set(Some(address.clone()))
            />
        }
    });
    let edit = state.editor.button(
        id.clone(),
        "Edit",
        Look::Quiet,
        EditorSubject::Entry(person.correction()),
    );
    vec![
        state.editor.form(&id).unwrap_or_else(|| identity(reviewed)),
        (changes.collect_view(), more).into_any(),
        (edit, leave_out_person(draft, &id, person)).into_any(),
    ]
}

fn identity(ReviewedPerson { person, warnings, .. }: ReviewedPerson) -> AnyView {
    let warnings =
        warnings.iter().map(|warning| view! { <p class="warning-text">{warning.to_string()}</p> });
    view! {
        <p>{person.address.to_string()}</p>
        {hint(person.names.join(" / "))}
        {hint(person.notes.join(" "))}
        {warnings.collect_view()}
    }
    .into_any()
}

fn leave_out_person(draft: DraftState, id: &str, person: &PlannedPerson) -> AnyView {
    let about = match &*person.changes {
        [only] => format!("{} on {}", person.address, only.target.label()),
        _ => person.address.to_string(),
    };
    let (label, decision) = match person.inclusion() {
        Some(inclusion) => ("Include", inclusion),
        None => ("Leave out", person.leave_out()),
    };
    let id = format!("{id}-leave-out");
    let button = id.clone();
    let press = move || decide(draft, decision.clone(), &button);
    view! { <Button id label look=Look::Quiet about on_press=press /> }.into_any()
}

/// Draws one of a person's changes. `id` is the prefix of the ids of that person's controls.
fn access(
    draft: DraftState,
    id: &str,
    index: usize,
    person: &PlannedPerson,
    change: &Change,
    assessment: &Assessment,
) -> AnyView {
    let about = format!("{} on {}", person.address, change.target.label());
    let permission = match change.target.repository() {
        Some(_) => permission_choice(draft, format!("{id}-permission-{index}"), &about, change),
        None => hint("The group's"),
    };
    let taken_away = assessment.inclusion(change);
    let has_button = !taken_away.is_empty() || person.changes.len() > 1 && !person.is_left_out;
    let (label, decision) = if change.is_left_out {
        ("Include", Decision::IncludeChanges(change.ids.clone()))
    } else if !taken_away.is_empty() {
        ("Include", Decision::GiveBack(taken_away))
    } else {
        ("Leave out", person.leave_out_change(change))
    };
    // Leaving out the last change leaves out the person, and the change's button disappears.
    let is_last = matches!(&decision, Decision::LeaveOut { changes, .. } if changes.is_empty());
    let (person_button, id) = (format!("{id}-leave-out"), format!("{id}-leave-out-{index}"));
    let next_focus = if is_last { person_button } else { id.clone() };
    let press = move || decide(draft, decision.clone(), &next_focus);
    view! {
        <div class="access" class:unsent=!assessment.is_sent()>
            <span class="target">{slug(&change.target.label())}</span>
            {permission}
            <span>{badge(tone(assessment), action_label(assessment, change))}</span>
            {has_button
                .then(|| view! { <Button id label look=Look::Quiet about on_press=press /> })}
            {hint(action_reason(assessment, change, time::local))}
        </div>
    }
    .into_any()
}

fn permission_choice(draft: DraftState, id: String, about: &str, change: &Change) -> AnyView {
    let chosen = change.conflict.is_empty().then_some(change.permission);
    let undecided = chosen.is_none().then(|| (None, "Choose".to_owned()));
    let options = undecided
        .into_iter()
        .chain(Permission::ALL.map(|level| (Some(level), level.label().into())));
    let (change, select) = (change.clone(), id.clone());
    let choose = move |permission: Option<Permission>| {
        if let Some(permission) = permission {
            decide(draft, Decision::SetChangeLevels(change.levels_for(permission)), &select);
        }
    };
    view! {
        <Select
            id
            label=format!("Permission for {about}")
            hide_label=true
            options=options.collect()
            chosen=move || chosen
            on_choose=choose
        />
    }
    .into_any()
}

/// Decides, and keeps the focus from landing on the next person when a filtered list closes up.
fn decide(draft: DraftState, decision: Decision, control: &str) {
    draft.decide(decision);
    focus::follow(control);
}

fn tone(assessment: &Assessment) -> Tone {
    match assessment.action {
        _ if assessment.failure.is_some() => Tone::Danger,
        Action::LeaveOut(LeftOutReason::Conflict | LeftOutReason::NeedsApiToken) => Tone::Danger,
        Action::LeaveOut(_) if assessment.is_settled() => Tone::Info,
        Action::LeaveOut(_) => Tone::Warning,
        _ => Tone::Success,
    }
}
