//! What to look at before sending: one note for each cause, with its fixes.

use leptos::prelude::*;

use super::editor::EditorSubject;
use super::state::{ReviewState, WARNINGS};
use crate::bitbucket::auth::remedy::{CredentialRemedy, kind_for};
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Fix, ReviewWarning, ReviewWarningKind};
use crate::web::browser::focus;
use crate::web::connect::remedy_button;
use crate::web::invite::organisation_button;
use crate::web::ui::{Actions, Button, Look, Tone, hint, live, show_more};

const FIRST_SHOWN: usize = 8;

#[component]
pub fn WarningList(state: ReviewState) -> AnyView {
    let limit = RwSignal::new(FIRST_SHOWN);
    let items = move || {
        let review = state.review.get();
        let shown = review.warnings.iter().take(limit.get());
        let shown: Vec<_> = shown.map(|warning| item(state, warning, &review.plan)).collect();
        (shown, show_more(limit, review.warnings.len(), "problems"))
    };
    view! {
        <div class="problems" id=WARNINGS tabindex="-1">
            {live(items)}
        </div>
    }
    .into_any()
}

fn item(state: ReviewState, warning: &ReviewWarning, plan: &Plan) -> AnyView {
    let title = warning.title(plan);
    let rename_id = match &warning.kind {
        ReviewWarningKind::Missing(repository) => format!("rename-missing-{repository}"),
        _ => String::new(),
    };
    let buttons: Vec<_> =
        warning.fixes.iter().cloned().map(|fix| fix_button(state, fix, &rename_id)).collect();
    view! {
        <div
            class=format!("problem {}", tone(&warning.kind).class())
            role="group"
            aria-label=title.clone()
        >
            <div class="problem-text">
                <p>
                    <strong>{format!("{title}. ")}</strong>
                    {warning.consequence(plan)}
                </p>
                {hint(warning.examples(plan))}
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
                // The focus moves away, since the next warning's button replaces this one.
                focus::on(WARNINGS);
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

fn tone(kind: &ReviewWarningKind) -> Tone {
    match kind {
        ReviewWarningKind::NeedsApiToken(_)
        | ReviewWarningKind::Conflict(_)
        | ReviewWarningKind::ManagedWorkspace(_)
        | ReviewWarningKind::LookAlike
        | ReviewWarningKind::Missing(_)
        | ReviewWarningKind::ManyMissing(..)
        | ReviewWarningKind::ReadOnPublic(_)
        | ReviewWarningKind::CannotInviteToGroups => Tone::Danger,
        ReviewWarningKind::OverridesForm => Tone::Info,
        _ => Tone::Warning,
    }
}
