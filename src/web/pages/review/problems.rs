//! What to look at before sending, one item for each cause, with its fixes.

use leptos::prelude::*;

use super::editor::EditorSubject;
use super::state::{FILTER, LEFT_OUT, PROBLEMS, ReviewState};
use crate::bitbucket::auth::remedy::{CredentialRemedy, kind_for};
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Filter, Fix, Problem, ProblemKind};
use crate::domain::values::phrase::count;
use crate::domain::view::review::{consequence, examples, problem_title};
use crate::web::browser::focus;
use crate::web::connect::remedy_button;
use crate::web::ui::{Actions, Button, Card, Look, Tone, hint, live, when};
use crate::web::widgets::organisation_button;

const FIRST_SHOWN: usize = 8;
const MORE_SHOWN: usize = 50;

#[component]
pub fn ProblemList(state: ReviewState) -> AnyView {
    let (review, limit) = (state.review, RwSignal::new(FIRST_SHOWN));
    let items = move || {
        let review = review.get();
        let shown = review.problems.iter().take(limit.get());
        shown.map(|problem| item(state, problem, &review.plan)).collect_view()
    };
    let hidden = move || review.read().problems.len().saturating_sub(limit.get());
    let more = move || {
        let label =
            Signal::derive(move || format!("Show more: {} left", count(hidden(), "problem")));
        view! {
            <Actions>
                <Button label look=Look::Quiet on_press=move || *limit.write() += MORE_SHOWN />
            </Actions>
        }
    };
    let card = move || {
        view! {
            <Card>
                <h2 id=PROBLEMS tabindex="-1">
                    "Look before you send"
                </h2>
                <div class="problems">{live(items)}</div>
                {when(move || hidden() > 0, more)}
            </Card>
        }
    };
    when(move || !review.read().problems.is_empty(), card)
}

fn item(state: ReviewState, problem: &Problem, plan: &Plan) -> AnyView {
    let title = problem_title(problem);
    let rename_id = match &problem.kind {
        ProblemKind::Missing(repository) => format!("rename-missing-{repository}"),
        _ => String::new(),
    };
    let buttons: Vec<_> =
        problem.fixes.iter().cloned().map(|fix| button(state, fix, &rename_id)).collect();
    let kind = problem.kind.clone();
    let show = move || match kind.clone() {
        ProblemKind::LeftOutRow(reason) => {
            state.left_out_reason.set(Some(reason));
            focus::on(LEFT_OUT);
        }
        kind => {
            state.filter.set(Filter::With(kind));
            focus::on(FILTER);
        }
    };
    view! {
        <div
            class=format!("problem {}", tone(&problem.kind).class())
            role="group"
            aria-label=title.clone()
        >
            <div class="problem-text">
                <p class="notice-title">{title.clone()}</p>
                <p>{consequence(problem, plan)}</p>
                {hint(examples(problem, plan))}
                {state.editor.form(&rename_id)}
            </div>
            <Actions>{buttons} <Button label="Show" look=Look::Quiet on_press=show /></Actions>
        </div>
    }
    .into_any()
}

fn button(state: ReviewState, fix: Fix, rename_id: &str) -> AnyView {
    match fix {
        Fix::Decide { label, decision } => {
            let decide = move || {
                state.app.draft.decide(decision.clone());
                // The focus moves away, since the next problem's button replaces this one.
                focus::on(PROBLEMS);
            };
            view! { <Button label on_press=decide /> }.into_any()
        }
        Fix::Rename(repository) => state.editor.button(
            rename_id.into(),
            "Use another repository",
            Look::Plain,
            EditorSubject::Repository(repository),
        ),
        Fix::Connect(step) => remedy_button(CredentialRemedy::Add(kind_for(step))),
        Fix::UseOrganisation(workspace) => organisation_button(Some(workspace), Vec::new()),
    }
}

fn tone(kind: &ProblemKind) -> Tone {
    match kind {
        ProblemKind::NeedsApiToken(_)
        | ProblemKind::Conflict(_)
        | ProblemKind::ManagedWorkspace(_)
        | ProblemKind::LookAlike
        | ProblemKind::Missing(_)
        | ProblemKind::ManyMissing(..)
        | ProblemKind::ReadOnPublic(_)
        | ProblemKind::CannotInviteToGroups => Tone::Danger,
        ProblemKind::LeftOutRow(_) | ProblemKind::OverridesForm => Tone::Info,
        _ => Tone::Warning,
    }
}
