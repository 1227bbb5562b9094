//! A workspace's open invitations: those that Bitbucket lists, and those that only history knows.

mod changes;
mod list;
mod unlisted;

use leptos::prelude::*;

use self::list::List;
use self::unlisted::Unlisted;
use crate::bitbucket::read::access;
use crate::bitbucket::wire::error::ClientError;
use crate::domain::history::outcome::Cause;
use crate::domain::values::repository::Workspace;
use crate::domain::view::outcome::Explain;
use crate::web::components::{
    Actions, Button, Card, Notice, Title, Tone, external_link, hint, live, loaded, paragraph, when,
};
use crate::web::state::App;
use crate::web::widgets::WorkspaceChoice;

#[component]
pub fn PendingPage() -> AnyView {
    let workspace = RwSignal::new(None::<Workspace>);
    let chosen = Memo::new(move |_| workspace.get());
    let listed = move |workspace| view! { <Listed workspace  /> };
    let unlisted = |workspace| view! { <Unlisted workspace /> };
    view! {
        <Title
            text="Pending invitations"
            lead="People who were invited to a workspace and have not accepted yet."
        />

        <Card>
            <WorkspaceChoice workspace />
            {live(move || chosen.get().map(listed))}
        </Card>
        {live(move || chosen.get().map(unlisted))}
    }
    .into_any()
}

#[component]
fn Listed(workspace: Workspace) -> AnyView {
    let reload = Trigger::new();
    let (session, workspace) = (App::get().session, StoredValue::new(workspace));
    let answer = loaded(move || {
        reload.track();
        let (client, workspace) = (session.client(), workspace.get_value());
        async move { Some(access::invitations(&client?, &workspace).await) }
    });
    let pending = Memo::new(move |_| answer.get().and_then(Result::ok).unwrap_or_default());
    let state = move || match answer.get() {
        None => hint("Loading…"),
        Some(Err(error)) if error.outcome().cause == Some(Cause::ManagedWorkspace) => {
            managed_elsewhere(&error)
        }
        Some(Err(error)) => failure(&error, reload),
        Some(Ok(pending)) if pending.is_empty() => {
            paragraph("Nobody has a pending invitation to this workspace.")
        }
        Some(Ok(_)) => ().into_any(),
    };
    let list = move || view! { <List workspace=workspace.get_value() pending  /> };
    view! {
        {live(state)}
        {when(move || !pending.with(Vec::is_empty), list)}
    }
    .into_any()
}

fn managed_elsewhere(error: &ClientError) -> AnyView {
    let quote = error.outcome().quote().map(|quote| view! { <blockquote>{quote}</blockquote> });
    view! {
        <Notice tone=Tone::Info title="Invitations and groups are managed at admin.atlassian.com">
            <p>
                "Bitbucket refused this list as it does for a workspace that is administered there. "
                "See, resend or revoke its invitations, and change its groups, at "
                {external_link("https://admin.atlassian.com/", "admin.atlassian.com")} "."
            </p>
            {quote}
        </Notice>
    }
    .into_any()
}

fn failure(error: &ClientError, reload: Trigger) -> AnyView {
    let text = format!("{error} Inviting does not depend on this list.");
    view! {
        <Notice tone=Tone::Danger title="Could not load the pending invitations">
            {paragraph(text)}
            <Actions>
                <Button label="Try again" on_press=move || reload.notify() />
            </Actions>
        </Notice>
    }
    .into_any()
}
