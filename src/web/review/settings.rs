//! What holds for the whole list: the permission on each repository or pattern, and "Match this list".

use leptos::prelude::*;

use super::state::ReviewState;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::plan::ScopeLine;
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Target;
use crate::web::app::DraftState;
use crate::web::ui::{Checkbox, Select, Tone, hint, live, notice, show_more, slug, when};

const SCOPES_SHOWN: usize = 6;
const UNREAD: &str = "Who else has access could not be read in full, so nothing can be taken away. \
    Matching needs a workspace admin, and a reply to every check.";

#[component]
pub fn Settings(state: ReviewState) -> AnyView {
    let ReviewState { app, plan, is_matching, .. } = state;
    let limit = RwSignal::new(SCOPES_SHOWN);
    let scopes = move || {
        let plan = plan.get();
        let shown = plan.scopes.iter().take(limit.get()).enumerate();
        let shown: Vec<_> = shown.map(|(index, line)| scope(app.draft, index, line)).collect();
        (shown, show_more(limit, plan.scopes.len(), "repositories"))
    };
    let switch = move |is_on: bool| {
        // Nothing is taken away on the strength of an old reading.
        app.lookups.forget_doubtful();
        app.draft.apply(Edit::Match(is_on));
    };
    let is_unread =
        move || is_matching.get() && !state.review.read().is_matched && !state.is_checking.get();
    view! {
        <section class="card settings">
            <div class="scopes-given">{live(scopes)}</div>
            <div class="switch">
                <Checkbox label="Match this list" is_checked=is_matching on_change=switch />
                {hint("Also take away other direct access to these repositories.")}
            </div>
        </section>
        {when(is_unread, || notice(Tone::Warning, UNREAD))}
    }
    .into_any()
}

fn scope(draft: DraftState, index: usize, line: &ScopeLine) -> AnyView {
    let listed = line.scope.listed.map(|listed| format!(", listed with {listed}"));
    let name = format!("{}{}", line.label(), listed.unwrap_or_default());
    let permission = match &line.target {
        Some(group @ Target::Group(_)) => hint(group_access(draft, group)),
        _ => {
            let (line, chosen) = (line.clone(), line.permission);
            view! {
                <Select
                    id=format!("scope-{index}")
                    label=format!("Permission on {name}")
                    hide_label=true
                    options=Permission::ALL.map(|level| (level, level.label().into())).into()
                    chosen=move || chosen
                    on_choose=move |permission| draft.decide(line.change_to(permission))
                />
            }
            .into_any()
        }
    };
    view! { <div class="scope">{slug(&name)} {permission}</div> }.into_any()
}

fn group_access(draft: DraftState, target: &Target) -> String {
    let draft = draft.peek();
    match draft.groups().iter().find(|chosen| Target::Group(chosen.group.clone()) == *target) {
        Some(chosen) => chosen.access.clone(),
        None => "Check on Bitbucket what this group gives access to.".into(),
    }
}
