//! The words for a review's warnings.

use super::warnings::{ReviewWarning, ReviewWarningKind};
use crate::domain::invite::plan::Plan;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{count, some_of};

impl ReviewWarning {
    pub fn title(&self, plan: &Plan) -> String {
        let size = self.members.len();
        let (people, addresses) = (count(size, "person"), count(size, "address"));
        match &self.kind {
            ReviewWarningKind::NeedsApiToken(workspace) => {
                format!("{workspace} needs an API token, {people}")
            }
            ReviewWarningKind::Conflict(asked) => {
                format!("{people} listed with {}", Permission::joined(asked))
            }
            ReviewWarningKind::Typo { .. } if size == 1 => {
                format!("{} may be a typo", plan.people[self.members[0]].address)
            }
            ReviewWarningKind::Typo { domain, .. } => {
                format!("{addresses} at {domain} may be typos")
            }
            ReviewWarningKind::Missing(repository) => format!("{repository} not found, {people}"),
            ReviewWarningKind::ManyMissing(source, missing) => {
                format!("{} of {source} not found, {people}", count(*missing, "repository"))
            }
            ReviewWarningKind::ManagedWorkspace(workspace) => {
                format!("{workspace} seems to be administered at admin.atlassian.com, {people}")
            }

            ReviewWarningKind::InvitedOtherwise => {
                format!("{people} already invited with another permission")
            }
            ReviewWarningKind::ReadOnPublic(repository) => {
                format!("{repository} is public, {people} with Read")
            }
            ReviewWarningKind::CannotInviteToGroups => {
                format!("Your credentials cannot invite to groups, {people}")
            }
            ReviewWarningKind::GroupsReadOnly(workspace) => {
                format!("The groups of {workspace} are managed at admin.atlassian.com, {people}")
            }
            ReviewWarningKind::LookAlike => format!("{addresses} with a look-alike character"),
            ReviewWarningKind::Unusual => format!("{addresses} with an unusual character"),
            ReviewWarningKind::OutsideDomains => format!("{addresses} outside the allowed domains"),
            ReviewWarningKind::SeveralNames => {
                format!("{addresses} listed under more than one name")
            }
            ReviewWarningKind::Admin => format!("Admin access for {people}"),
            ReviewWarningKind::OverridesForm => format!("The list overrides the form for {people}"),
        }
    }

    /// Explains what follows from a warning. The text is empty where the title says it all.
    pub fn consequence(&self, plan: &Plan) -> String {
        let text = match &self.kind {
            ReviewWarningKind::NeedsApiToken(_) => {
                "Access is given directly there, and only an API token can do that. \
                 Nothing is sent without one, so nobody takes a seat in vain."
            }
            ReviewWarningKind::Conflict(_) => "Choose one before you send.",
            ReviewWarningKind::Missing(_) => {
                "It does not exist, or your credentials cannot see it."
            }
            ReviewWarningKind::ManyMissing(..) => {
                "They do not exist, or your credentials cannot see them."
            }
            ReviewWarningKind::InvitedOtherwise => {
                "An invitation cannot be changed. Run this list again once they have joined."
            }
            ReviewWarningKind::ReadOnPublic(_) => {
                "Anyone can read it, and Bitbucket refuses read invitations."
            }
            ReviewWarningKind::CannotInviteToGroups => {
                "That probably takes a Bitbucket sign-in with account:write."
            }
            ReviewWarningKind::ManagedWorkspace(_) => {
                "Bitbucket cannot invite people there. Your Atlassian organisation can."
            }
            ReviewWarningKind::GroupsReadOnly(_) => "Add these people to their groups there.",

            ReviewWarningKind::LookAlike => {
                "It is not the Latin letter that it resembles, so a mail would go astray. Edit \
                 the address and type it afresh."
            }
            ReviewWarningKind::SeveralNames => "Someone may have been given another's address.",
            ReviewWarningKind::Admin => {
                "An admin can change settings and access, and delete the repository."
            }
            ReviewWarningKind::OverridesForm => {
                let names = plan.form_names.join(", ");
                return format!(
                    "Their rows name a repository, so they are not invited to {names}."
                );
            }
            ReviewWarningKind::Unusual
            | ReviewWarningKind::OutsideDomains
            | ReviewWarningKind::Typo { .. } => "",
        };
        text.to_owned()
    }

    /// Names the first few people that the warning concerns, unless its title does.
    pub fn examples(&self, plan: &Plan) -> String {
        match (&self.kind, &*self.members) {
            (ReviewWarningKind::Typo { .. }, [_]) => String::new(),
            (_, all) => some_of(all.iter().map(|&index| plan.people[index].address.to_string())),
        }
    }
}
