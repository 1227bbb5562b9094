//! The opening sentence, the totals, and every repository or pattern with its permission.

use leptos::prelude::*;

use super::editor::EditorSubject;
use super::left_out::NotUsed;
use super::state::ReviewState;
use crate::domain::batch::pace::Workload;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::plan::ScopeLine;
use crate::domain::invite::review::{ScopeTotals, Seats, Totals};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{duration, number};
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;
use crate::domain::view::comparison::comparison_sentence;
use crate::domain::view::review::describe_scope;
use crate::domain::view::seats::seats_sentence;
use crate::web::app::{App, DraftState};
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Card, Look, Select, Table, Tone, hint, in_range, live, notice, slug,
    text_cell, when,
};
use crate::web::widgets::RouteChoice;

const WORKSPACES_SHOWN: usize = 20;
const OVER_HOURLY_LIMIT: &str =
    "Bitbucket allows 1,000 requests an hour for giving access, so this batch will wait for that.";

const MAYBE_HOURLY_LIMIT: &str = "Bitbucket may also allow only 1,000 invitations an hour. If so, this takes longer: the batch waits, and goes on by itself.";

/// Says how many are new to each workspace, and what they cost.
#[component]
pub fn Cost(state: ReviewState) -> AnyView {
    let lookups = state.app.lookups;
    let all = Memo::new(move |_| Seats::of(&state.review.read(), &lookups.snapshot.read()));
    let draw = |seats: Seats| {
        notice(
            if seats.may_pass_free_limit() { Tone::Warning } else { Tone::Info },
            seats_sentence(&seats),
        )
    };
    live(move || {
        (!lookups.is_pending())
            .then(|| all.get().into_iter().take(WORKSPACES_SHOWN).map(draw).collect_view())
    })
}

/// The review's opening sentence.
#[component]
pub fn Comparison(state: ReviewState) -> AnyView {
    let lookups = state.app.lookups;
    let sentence = move || match lookups.is_pending() {
        true => "Comparing with Bitbucket…".into(),
        false => comparison_sentence(&state.review.read()),
    };
    view! {
        <div class="comparison">
            <p role="status">{sentence}</p>
            <Button label="Compare again" look=Look::Quiet on_press=move || state.compare_again() />
        </div>
    }
    .into_any()
}

#[component]
pub fn Summary(state: ReviewState) -> AnyView {
    let ReviewState { app, plan, review, totals, .. } = state;
    let lines = Callback::new(move |range| {
        let review = review.get();
        let line = |(_, &index): (usize, &usize)| {
            cells(state, index, &review.plan.scopes[index], &review.scopes[index])
        };
        in_range(&review.scopes_with_changes(), range).map(line).collect()
    });
    view! {
        <Card title="Summary">
            <dl class="figures">{live(move || figures(app, &totals.read()))}</dl>
            {when(
                move || workload(&totals.read()).exceeds_hourly_limit(),
                || hint(OVER_HOURLY_LIMIT),
            )}
            {when(
                move || workload(&totals.read()).may_meet_hourly_limit(),
                || hint(MAYBE_HOURLY_LIMIT),
            )}
            <Table
                label="Summary"
                headings=&["Invited to", "Permission", "Who", "Actions"]
                total=Signal::derive(move || review.read().scopes_with_changes().len())
                rows=lines
                empty="Everyone is left out."
            />
            <Undoable state />
            <NotUsed state />
            <RouteChoice workspaces=Memo::new(move |_| plan.read().workspaces()) />
        </Card>
    }
    .into_any()
}

fn workload(totals: &Totals) -> Workload {
    Workload {
        invitations: totals.invitations,
        newcomers: totals.newcomer_count(),
        grants: totals.grants,
        repositories: totals.targets.min(totals.grants),
        removals: 0,
    }
}

fn figures(app: App, totals: &Totals) -> AnyView {
    let time = (!totals.is_nothing_sent()).then(|| {
        ("Time needed", format!("About {}", duration(app.runner.estimate(&workload(totals)))))
    });
    let figure = |(name, value): (&'static str, String)| {
        view! {
            <div>
                <dt>{name}</dt>
                <dd>{value}</dd>
            </div>
        }
    };
    let targets = if totals.has_groups { "Repositories and groups" } else { "Repositories" };
    let counts = [
        ("People", totals.people),
        (targets, totals.targets),
        ("To send", totals.invitations + totals.newcomer_count() + totals.grants),
        ("Left out", totals.left_out()),
    ];
    let counts =
        counts.into_iter().filter(|(_, size)| *size > 0).map(|(name, size)| (name, number(size)));
    counts.chain(time).map(figure).collect_view().into_any()
}

fn cells(state: ReviewState, index: usize, line: &ScopeLine, totals: &ScopeTotals) -> Vec<AnyView> {
    let (draft, id) = (state.app.draft, format!("rename-{index}-{}", line.scope.name));
    let listed =
        line.scope.listed.map(|listed| hint(format!("Those listed with {}", listed.label())));
    let permission = match &line.target {
        Some(group @ Target::Group(_)) => hint(group_access(draft, group)),
        _ => (permission_choice(draft, index, line), listed).into_any(),
    };
    let repository = line.target.as_ref().and_then(Target::repository).cloned();
    let rename = |repository| {
        state.editor.button(
            id.clone(),
            "Use another repository",
            Look::Quiet,
            EditorSubject::Repository(repository),
        )
    };
    vec![
        state.editor.form(&id).unwrap_or_else(|| slug(&line.label())),
        permission,
        text_cell(describe_scope(totals, line)),
        repository.map(rename).into_any(),
    ]
}

fn permission_choice(draft: DraftState, index: usize, line: &ScopeLine) -> AnyView {
    let (line, chosen) = (line.clone(), line.permission);
    let listed =
        line.scope.listed.map(|listed| format!(", listed with {listed}")).unwrap_or_default();
    let label = format!("Permission on {}{listed}", line.label());
    view! {
        <Select
            id=format!("scope-{index}")
            label
            hide_label=true
            options=Permission::ALL.map(|level| (level, level.label().into())).into()
            chosen=move || chosen
            on_choose=move |permission| draft.decide(line.change_to(permission))
        />
    }
    .into_any()
}

fn group_access(draft: DraftState, target: &Target) -> String {
    let draft = draft.peek();
    match draft.groups().iter().find(|chosen| Target::Group(chosen.group.clone()) == *target) {
        Some(chosen) => chosen.access.clone(),
        None => "Check on Bitbucket what this group gives access to.".into(),
    }
}

/// Lists the decisions about the list as a whole, each with an Undo button.
#[component]
fn Undoable(state: ReviewState) -> AnyView {
    let line = move |text: String, decision: Decision| {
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
    let renamed = move |(from, to): &(Repository, Repository)| {
        line(format!("{from} is replaced by {to}"), Decision::UndoRename(from.clone()))
    };
    live(move || {
        let plan = state.plan.get();
        let added = plan.adds_form_targets.then(|| {
            line(
                "Everyone gets the form's repositories too".into(),
                Decision::AddFormTargets(false),
            )
        });
        plan.renamed.iter().map(renamed).chain(added).collect_view()
    })
}
