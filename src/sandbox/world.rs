//! The state of the simulated Bitbucket: workspaces, tokens, limits, mail and the clock.

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;
use serde::Serialize;

use super::exchange::Answer;
use super::limits::Limits;
use super::switches::Switches;
use super::tokens::{OAuthClient, Token};
use super::workspace::{NO_REPOSITORY, NO_WORKSPACE_ACCESS, Workspace};

#[derive(Default, Serialize)]
pub struct World {
    pub workspaces: BTreeMap<String, Workspace>,
    /// What Bitbucket and Atlassian would have sent, oldest first.
    pub mail: Vec<Mail>,
    pub switches: Switches,
    pub invitations_per_minute: usize,
    pub requests_per_hour: usize,
    /// The subscription and the free seats belong to the Atlassian organisation.
    pub has_subscription: bool,
    pub free_seats: usize,
    /// Milliseconds by which a test has moved the clock on.
    pub clock_offset: i64,
    #[serde(skip)]
    pub limits: Limits,
    #[serde(skip)]
    pub tokens: HashMap<String, Token>,
    #[serde(skip)]
    pub oauth_client: OAuthClient,
}

#[derive(Serialize)]
pub struct Mail {
    pub to: String,
    pub workspace: String,
    pub text: String,
    pub at: i64,
}

impl World {
    /// Milliseconds since the Unix epoch.
    pub fn now(&self) -> i64 {
        Timestamp::now().as_millisecond() + self.clock_offset
    }

    pub fn send_mail(&mut self, to: &str, workspace: &str, text: String) {
        let at = self.now();
        self.mail.push(Mail { to: to.to_lowercase(), workspace: workspace.to_owned(), text, at });
    }

    pub fn workspace(&mut self, slug: &str) -> Result<&mut Workspace, Answer> {
        self.workspaces
            .get_mut(slug)
            .ok_or_else(|| Answer::error(404, &format!("No workspace with identifier '{slug}'.")))
    }

    /// The workspace, if the caller is one of its members.
    pub fn joined(&mut self, slug: &str, caller: &str) -> Result<&mut Workspace, Answer> {
        let workspace = self.workspace(slug)?;
        if !workspace.members.contains(caller) {
            return Err(Answer::error(403, NO_WORKSPACE_ACCESS));
        }
        Ok(workspace)
    }

    pub fn administered(&mut self, slug: &str, caller: &str) -> Result<&mut Workspace, Answer> {
        let workspace = self.joined(slug, caller)?;
        if !workspace.admins.contains(caller) {
            return Err(Answer::error(403, "Only administrators may do this."));
        }
        Ok(workspace)
    }

    /// The workspace, if it has this repository. The 404 is the same whichever is missing.
    pub fn workspace_with(
        &mut self,
        slug: &str,
        repository: &str,
    ) -> Result<&mut Workspace, Answer> {
        self.workspaces
            .get_mut(slug)
            .filter(|workspace| workspace.repositories.contains_key(repository))
            .ok_or_else(|| Answer::error(404, NO_REPOSITORY))
    }
}

pub fn timestamp(milliseconds: i64) -> Timestamp {
    Timestamp::from_millisecond(milliseconds).unwrap_or(Timestamp::MAX)
}

/// Formats a time as Bitbucket writes `utc_sent_on`.
pub fn utc_time(milliseconds: i64) -> String {
    timestamp(milliseconds).strftime("%F %T+00:00").to_string()
}
