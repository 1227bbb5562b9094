//! Turns what the admin typed about an organisation into where invitations go, checking it first.

use indexmap::IndexMap;

use super::organisation::{OrganisationClient, guess_resource};
use crate::bitbucket::auth::credentials::Credentials;
use crate::bitbucket::client::Client;
use crate::domain::history::outcome::Outcome;
use crate::domain::history::step::Organisation;
use crate::domain::values::repository::{Slug, Workspace};

const LONGEST_TEXT: usize = 1_000;

/// The organisation's settings as the admin typed them, not yet checked.
#[derive(Clone, Default)]
pub struct Setup {
    pub id: String,
    pub key: String,
    pub text: String,
    /// The ARIs of workspaces that the organisation does not list.
    pub resources: IndexMap<Workspace, String>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    #[error("Enter the organisation ID: letters, digits and dashes.")]
    Id,
    #[error("Enter the organisation API key, without spaces.")]
    Key,
    #[error("That is your Bitbucket token. Enter an organisation API key.")]
    OwnToken,
    #[error(
        "Enter a message of at most 1,000 characters. Without one, Atlassian may send no mail."
    )]
    Text,
    #[error("{} {} Nothing was sent.", .0.summary(), .0.explain().next)]
    Refused(Outcome),
    /// The organisation does not list these workspaces. Each comes with an ARI to suggest.
    #[error(
        "The workspace {} could not be found in this organisation. Check the organisation ID. If \
         it is right, check the ARI, which starts with ari:, and send again.",
        .0[0].0
    )]
    Unlisted(Vec<(Workspace, String)>),
    /// The workspace list could not be read. Each workspace comes with an ARI to suggest.
    #[error(
        "The organisation's workspaces could not be read, by a fault or because the proxy is out \
         of date. Check the ARI of {}, which starts with ari:, and send again.",
        .0[0].0
    )]
    ListingUnread(Vec<(Workspace, String)>),
}

impl Setup {
    /// Checks the settings by reads alone, and returns an [`Organisation`] for each workspace.
    pub async fn resolve(
        &self,
        client: &Client,
        workspaces: &[Workspace],
    ) -> Result<Vec<Organisation>, SetupError> {
        let id = parse_id(&self.id).ok_or(SetupError::Id)?;
        let key = Credentials::bearer(&self.key).map_err(|_| SetupError::Key)?;
        if client.logins().iter().any(|login| login.credentials.has_token_of(&key)) {
            return Err(SetupError::OwnToken);
        }
        let text = self.text.trim();
        if !(1..=LONGEST_TEXT).contains(&text.chars().count()) {
            return Err(SetupError::Text);
        }
        let admin_api = OrganisationClient { proxy: client.proxy.clone(), key };
        let listing = admin_api.check(id).await.map_err(SetupError::Refused)?;
        let own_workspaces = client.workspaces().await.unwrap_or_default();

        let (mut organisations, mut unlisted) = (Vec::new(), Vec::new());
        for workspace in workspaces.iter().cloned() {
            let typed = self.resources.get(&workspace).map(|typed| typed.trim().to_owned());
            let listed = listing.as_ref().and_then(|all| all.resource(&workspace, &own_workspaces));
            match listed.or(typed) {
                Some(resource) if resource.starts_with("ari:") => {
                    organisations.push(Organisation {
                        id: id.to_owned(),
                        workspace,
                        resource,
                        notification_text: Some(text.to_owned()),
                    })
                }
                typed => {
                    let offer = typed.or_else(|| guess_resource(&workspace, &own_workspaces));
                    unlisted.push((workspace, offer.unwrap_or_default()));
                }
            }
        }
        match listing {
            _ if unlisted.is_empty() => Ok(organisations),
            Some(_) => Err(SetupError::Unlisted(unlisted)),
            None => Err(SetupError::ListingUnread(unlisted)),
        }
    }
}

/// Finds the organisation ID in what was typed: the ID itself, or an admin.atlassian.com URL.
fn parse_id(typed: &str) -> Option<&str> {
    let id = match typed.split_once("/o/") {
        Some((_, rest)) => rest.split(['/', '?', '#']).next()?.trim(),
        None => typed.trim(),
    };
    id.parse::<Slug>().is_ok().then_some(id)
}
