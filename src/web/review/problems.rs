//! What to look at before sending: one note for each cause, with its fixes.

use leptos::prelude::*;

use super::editor::EditorSubject;
use super::state::{PROBLEMS, ReviewState};
use crate::bitbucket::auth::remedy::{CredentialRemedy, kind_for};
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Fix, Problem, ProblemKind};
use crate::web::browser::focus;
use crate::web::connect::remedy_button;
use crate::web::invite::organisation_button;
use crate::web::ui::{Actions, Button, Look, Tone, hint, live, show_more};

const FIRST_SHOWN: usize = 8;

#[component]
pub fn ProblemList(state: ReviewState) -> AnyView {
    let limit = RwSignal::new(FIRST_SHOWN);
    let items = move || {
        let review = state.review.get();
        let shown = review.problems.iter().take(limit.get());
        let shown: Vec<_> = shown.map(|problem| item(state, problem, &review.plan)).collect();
        (shown, show_more(limit, review.problems.len(), "problems"))
    };
    view! {
        <div class="problems" id=PROBLEMS tabindex="-1">
            {live(items)}
        </div>
    }
    .into_any()
}

fn item(state: ReviewState, problem: &Problem, plan: &Plan) -> AnyView {
    let title = problem.title(plan);
    let rename_id = match &problem.kind {
        ProblemKind::Missing(repository) => format!("rename-missing-{repository}"),
        _ => String::new(),
    };
    let buttons: Vec<_> =
        problem.fixes.iter().cloned().map(|fix| fix_button(state, fix, &rename_id)).collect();
    view! {
        <div
            class=format!("problem {}", tone(&problem.kind).class())
            role="group"
            aria-label=title.clone()
        >
            <div class="problem-text">
                <p>
                    <strong>{format!("{title}. ")}</strong>
                    {problem.consequence(plan)}
                </p>
                {hint(problem.examples(plan))}
                {state.editor.form(&rename_id)}
            </div>
            <Actions>{buttons}</Actions>
        </div>
    }
    .into_any()
}

pub fn fix_button(state: ReviewState, fix: Fix, rename_id: &str) -> AnyView {
    match fix {
        Fix::Decide { label, decision } => {
            let decide = move || {
                state.app.draft.decide(decision.clone());
                // The focus moves away, since the next problem's button replaces this one.
                focus::on(PROBLEMS);
            };
            view! { <Button label look=Look::Quiet on_press=decide /> }.into_any()
        }
        Fix::Rename(repository) => state.editor.button(
            rename_id.into(),
            "Use another repository",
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
        ProblemKind::OverridesForm => Tone::Info,
        _ => Tone::Warning,
    }
}
