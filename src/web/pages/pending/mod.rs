//! A workspace's pending invitations, as Bitbucket lists them.

mod changes;
mod list;

use std::collections::BTreeMap;

use leptos::prelude::*;

use self::changes::Changes;
use crate::bitbucket::error::ClientError;
use crate::bitbucket::{lookup, request};
use crate::domain::outcome::Status;
use crate::domain::repository::{Repository, Workspace};
use crate::domain::step::Step;
use crate::domain::wording::count;
use crate::web::components::{
    Actions, Button, Card, Notice, Title, Tone, external_link, hint, live, loaded, paragraph, when,
};
use crate::web::state::App;
use crate::web::widgets::WorkspaceChoice;

#[component]
pub fn PendingPage() -> AnyView {
    let (app, workspace) = (App::get(), RwSignal::new(None::<Workspace>));
    let changes = Changes::new(app);
    let answer = loaded(move || {
        changes.reload.track();
        let (client, workspace) = (app.session.client(), workspace.get());
        async move {
            let workspace = workspace?;
            Some(
                client?
                    .array(&request::pending(&workspace))
                    .await
                    .map(|list| lookup::pending(&workspace, &list)),
            )
        }
    });
    let pending = Memo::new(move |_| answer.get().and_then(Result::ok).unwrap_or_default());
    let failure = move |error: ClientError| {
        view! {
            <Notice tone=Tone::Danger title="Could not load the pending invitations">
                {paragraph(format!("{error} Inviting does not depend on this list."))}
                <Actions>
                    <Button label="Try again" on_press=move || changes.reload.notify() />
                </Actions>
            </Notice>
        }
    };
    let state = move || match answer.get() {
        None => workspace.with(Option::is_some).then(|| hint("Loading…")).into_any(),
        Some(Err(error)) => failure(error).into_any(),
        Some(Ok(pending)) => pending
            .is_empty()
            .then(|| paragraph("Nobody has a pending invitation to this workspace."))
            .into_any(),
    };
    view! {
        <Title
            text="Pending invitations"
            lead="People who were invited to a workspace and have not accepted yet."
        />
        {changes.report()}
        <Card>
            <WorkspaceChoice workspace />
            {live(state)}
            {when(
                move || !pending.with(Vec::is_empty),
                move || view! { <list::List workspace pending changes /> },
            )}
        </Card>
        <RepositoryInvitations workspace />
    }
    .into_any()
}

#[component]
fn RepositoryInvitations(workspace: RwSignal<Option<Workspace>>) -> AnyView {
    let history = App::get().history;
    let sent = Memo::new(move |_| {
        let (mut sent, workspace) = (BTreeMap::<Repository, usize>::new(), workspace.get());
        history.with(|ledger| {
            for record in ledger.all().filter(|record| record.status() == Status::Sent) {
                if let Step::RepositoryInvitation { repository, .. } = &record.step
                    && Some(&repository.workspace) == workspace.as_ref()
                {
                    *sent.entry(repository.clone()).or_default() += 1;
                }
            }
        });
        sent
    });
    let item = |(repository, sent): (Repository, usize)| {
        view! {
            <li>
                {external_link(repository.web_url(), format!("{repository} on Bitbucket"))}
                {format!(": {} from this browser", count(sent, "invitation"))}
            </li>
        }
    };
    view! {
        <Card title="Repository invitations">
            <p>
                "The API can neither list nor revoke an invitation to a single repository. Withdraw one in that repository's settings on Bitbucket."
            </p>
            <ul class="links">{live(move || sent.get().into_iter().map(item).collect_view())}</ul>
        </Card>
    }
    .into_any()
}
