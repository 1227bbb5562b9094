//! What a connection can do, as far as reads and what has been sent can tell.

use std::sync::Arc;

use super::access;
use crate::bitbucket::auth::credentials::{CredentialKind, GRANT_SCOPES, REMOVAL_SCOPES};
use crate::bitbucket::auth::login::Login;
use crate::bitbucket::auth::oauth::{GROUP_SCOPE, INVITE_SCOPE};
use crate::bitbucket::client::{Client, accounts_differ};
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::{lookup, request};
use crate::domain::history::outcome::{Cause, Status};
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::values::address::Address;
use crate::domain::values::repository::Workspace;
use crate::domain::view::outcome::Explain;

const MANAGED: &str = "This workspace seems to be administered at admin.atlassian.com. Invite \
    through its organisation: the form offers that.";
const TEST_FIRST: &str =
    "Bitbucket shows this only on sending. Try a spare address of your own first.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TaskStatus {
    Works,
    Fails,
    CannotTell,
}

/// Whether one task works. The text is all our own, so it holds no secret, name or address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TaskReport {
    pub task: &'static str,
    pub answer: TaskStatus,
    pub remedy: String,
}

impl TaskStatus {
    pub fn label(self) -> &'static str {
        match self {
            Self::Works => "Works",
            Self::Fails => "Does not work",
            Self::CannotTell => "Cannot be told yet",
        }
    }
}

/// `sent` holds the records of this connection's account, newest first.
pub async fn diagnose(
    client: &Client,
    workspace: Option<&Workspace>,
    sent: &[Arc<Record>],
) -> Vec<TaskReport> {
    let mut diagnosis = Diagnosis { logins: client.logins(), sent, findings: Vec::new() };
    for (login, own) in client.logins().iter().zip(client.each()) {
        let (task, scope) = match login.kind() {
            CredentialKind::ApiToken => ("Read the API token's account", "read:user:bitbucket"),
            CredentialKind::OAuth => ("Read the signed-in account", "account"),
        };
        let result = own.json(&request::user()).await;
        diagnosis.read(task, result.err(), format!("It needs the scope {scope}."));
    }
    let remedy = diagnosis.needs("read:workspace:bitbucket", "account");
    diagnosis.read("List your workspaces", client.workspaces().await.err(), remedy);

    let is_managed = match workspace {
        Some(workspace) => diagnosis.read_workspace(client, workspace).await,
        None => false,
    };
    diagnosis.invitations(is_managed);
    diagnosis.api_token_write("Give members access directly", StepKind::DirectGrant, GRANT_SCOPES);
    diagnosis.api_token_write("Remove access", StepKind::AccessRemoval, REMOVAL_SCOPES);
    let (answer, remedy) = match client.proxy.health().await {
        Ok(health) if !health.carries_organisation_route => {
            (TaskStatus::Fails, "Start the proxy with --enable-org-invites.")
        }
        _ if !client.abilities().can_grant => {
            (TaskStatus::Fails, "Add an API token that can give access.")
        }
        _ => (
            TaskStatus::CannotTell,
            "The review asks for the organisation's ID and key, and checks them.",
        ),
    };
    diagnosis.write(
        "Invite through an Atlassian organisation",
        StepKind::OrganisationInvitation,
        answer,
        remedy.into(),
    );
    diagnosis.findings
}

/// The findings as plain text, for a colleague or a bug report.
pub fn report(logins: &[Login], findings: &[TaskReport]) -> String {
    let mut text = format!("bitbucket-invites {}\n", env!("CARGO_PKG_VERSION"));
    for login in logins {
        let is_renewed = if login.renewal.is_some() { ", renewed automatically" } else { "" };
        text += &format!("Credential: {}{is_renewed}\n", login.kind().label());
    }
    if accounts_differ(logins) {
        text += "The two credentials belong to different accounts.\n";
    }
    for TaskReport { task, answer, remedy } in findings {
        text += format!("{task}: {}. {remedy}", answer.label()).trim_end();
        text.push('\n');
    }
    text
}

struct Diagnosis<'a> {
    logins: Vec<Login>,
    sent: &'a [Arc<Record>],
    findings: Vec<TaskReport>,
}

impl Diagnosis<'_> {
    /// Returns whether the workspace seems to be administered at admin.atlassian.com.
    async fn read_workspace(&mut self, client: &Client, workspace: &Workspace) -> bool {
        let page = client.page(&request::repositories(workspace, "")).await;
        let remedy = self.needs("read:repository:bitbucket", "repository");
        self.read("Find repositories", page.as_ref().err().cloned(), remedy);

        const GRANTS: &str = "Read who has access to a repository";
        match page.ok().and_then(|page| page.values.iter().find_map(lookup::repository)) {
            Some((repository, _)) => {
                let error = client.page(&request::grants(&repository)).await.err();
                self.read(GRANTS, error, self.needs("read:repository:bitbucket", "repository"));
            }
            None => self.add(
                GRANTS,
                TaskStatus::CannotTell,
                "No repository that you administer was found here.",
            ),
        }

        let nobody = [Address::from("nobody@example.invalid".to_owned())];
        let remedy = format!(
            "Only workspace admins can, so members get a mail like anyone else. {}",
            self.needs("read:workspace:bitbucket", "account")
        );
        let error = access::members(client, workspace, &nobody, false).await.err();
        self.read("Tell who is a member", error, remedy.clone());

        let error = client.array(&request::open_invitations(workspace)).await.err();
        let cause = error.as_ref().and_then(|error| error.outcome().cause);
        let is_managed = cause == Some(Cause::ManagedWorkspace);
        let remedy = if is_managed { MANAGED } else { "Only workspace admins can." };
        self.read("List open invitations", error, remedy.into());
        is_managed
    }

    fn invitations(&mut self, is_managed: bool) {
        let tasks = [
            ("Invite to a repository", StepKind::RepositoryInvitation, INVITE_SCOPE),
            ("Invite to a group", StepKind::GroupInvitation, GROUP_SCOPE),
        ];
        for (task, kind, scope) in tasks {
            let (answer, remedy) = match self.login(CredentialKind::OAuth) {
                _ if is_managed => (TaskStatus::Fails, MANAGED.to_owned()),
                Some(oauth) if oauth.lacks(scope) => {
                    // Group invitations probably need their scope, but that is not documented.
                    let is_certain = scope == INVITE_SCOPE && self.logins.len() == 1;
                    let answer =
                        if is_certain { TaskStatus::Fails } else { TaskStatus::CannotTell };
                    (
                        answer,
                        format!("The OAuth client lacks {scope}. Add it there and sign in again."),
                    )
                }
                Some(_) => (TaskStatus::CannotTell, TEST_FIRST.to_owned()),
                None => (
                    TaskStatus::CannotTell,
                    "Bitbucket may refuse an API token here, whatever its scopes. A Bitbucket \
                     sign-in can invite."
                        .to_owned(),
                ),
            };
            self.write(task, kind, answer, remedy);
        }
    }

    fn api_token_write(&mut self, task: &'static str, kind: StepKind, scopes: [&str; 2]) {
        let needed = scopes.join(" and ");
        let (answer, remedy) = match self.login(CredentialKind::ApiToken) {
            None => (TaskStatus::Fails, format!("Only an API token can. Add one with {needed}.")),
            Some(token) if scopes.iter().any(|scope| token.lacks(scope)) => {
                (TaskStatus::Fails, format!("Add an API token with {needed}."))
            }
            Some(_) => {
                (TaskStatus::CannotTell, format!("It should work if the API token has {needed}."))
            }
        };
        self.write(task, kind, answer, remedy);
    }

    /// Reports a write. Where reads cannot tell, the last attempt that showed something does.
    fn write(&mut self, task: &'static str, kind: StepKind, answer: TaskStatus, remedy: String) {
        let shows = |record: &Arc<Record>| match (record.status(), record.outcome.cause) {
            (Status::Sent | Status::Granted | Status::Removed, _) => Some(true),
            (_, Some(Cause::MissingScope | Cause::WrongCredentialKind)) => Some(false),
            _ => None,
        };
        let mut attempts = self.sent.iter().filter(|record| record.step.kind() == kind);
        match attempts.find_map(shows).filter(|_| answer == TaskStatus::CannotTell) {
            Some(true) => self.add(task, TaskStatus::Works, "It worked the last time."),
            Some(false) => {
                self.add(task, TaskStatus::Fails, format!("It was refused the last time. {remedy}"))
            }
            None => self.add(task, answer, remedy),
        }
    }

    /// Reports a read. Only a refusal gets `remedy`: other errors say nothing about credentials.
    fn read(&mut self, task: &'static str, error: Option<ClientError>, remedy: String) {
        let Some(error) = error else { return self.add(task, TaskStatus::Works, "") };
        let explanation = error.outcome().explain();
        let explained = format!("{} {}", explanation.happened, explanation.next);
        match error.status() {
            Some(status @ 400..=410) => {
                self.add(task, TaskStatus::Fails, format!("HTTP {status}. {remedy}"))
            }
            _ if error == ClientError::NotWorkspaceAdmin => {
                self.add(task, TaskStatus::Fails, remedy)
            }
            _ if matches!(error, ClientError::SignInEnded(_)) => {
                self.add(task, TaskStatus::Fails, explained)
            }
            _ => self.add(task, TaskStatus::CannotTell, explanation.happened),
        }
    }

    /// Says which scope each connected credential needs for a task.
    fn needs(&self, api_token_scope: &str, oauth_scope: &str) -> String {
        let sentence = |login: &Login| match login.kind() {
            CredentialKind::ApiToken => format!("The API token needs {api_token_scope}."),
            CredentialKind::OAuth => format!("The OAuth client needs {oauth_scope}."),
        };
        self.logins.iter().map(sentence).collect::<Vec<_>>().join(" ")
    }

    fn login(&self, kind: CredentialKind) -> Option<&Login> {
        self.logins.iter().find(|login| login.kind() == kind)
    }

    fn add(&mut self, task: &'static str, answer: TaskStatus, remedy: impl Into<String>) {
        self.findings.push(TaskReport { task, answer, remedy: remedy.into() });
    }
}
