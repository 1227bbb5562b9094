//! The words for a review's problems.

use super::problems::{Problem, ProblemKind};
use crate::domain::invite::plan::Plan;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{count, some_of};

impl Problem {
    pub fn title(&self, plan: &Plan) -> String {
        let size = self.members.len();
        let (people, addresses) = (count(size, "person"), count(size, "address"));
        match &self.kind {
            ProblemKind::NeedsApiToken(workspace) => {
                format!("{workspace} needs an API token, {people}")
            }
            ProblemKind::Conflict(asked) => {
                format!("{people} listed with {}", Permission::joined(asked))
            }
            ProblemKind::Typo { .. } if size == 1 => {
                format!("{} may be a typo", plan.people[self.members[0]].address)
            }
            ProblemKind::Typo { domain, .. } => format!("{addresses} at {domain} may be typos"),
            ProblemKind::Missing(repository) => format!("{repository} not found, {people}"),
            ProblemKind::ManyMissing(source, missing) => {
                format!("{} of {source} not found, {people}", count(*missing, "repository"))
            }
            ProblemKind::ManagedWorkspace(workspace) => {
                format!("{workspace} seems to be administered at admin.atlassian.com, {people}")
            }

            ProblemKind::InvitedOtherwise => {
                format!("{people} already invited with another permission")
            }
            ProblemKind::ReadOnPublic(repository) => {
                format!("{repository} is public, {people} with Read")
            }
            ProblemKind::CannotInviteToGroups => {
                format!("Your credentials cannot invite to groups, {people}")
            }
            ProblemKind::GroupsReadOnly(workspace) => {
                format!("The groups of {workspace} are managed at admin.atlassian.com, {people}")
            }
            ProblemKind::LookAlike => format!("{addresses} with a look-alike character"),
            ProblemKind::Unusual => format!("{addresses} with an unusual character"),
            ProblemKind::OutsideDomains => format!("{addresses} outside the allowed domains"),
            ProblemKind::SeveralNames => format!("{addresses} listed under more than one name"),
            ProblemKind::Admin => format!("Admin access for {people}"),
            ProblemKind::OverridesForm => format!("The list overrides the form for {people}"),
        }
    }

    /// Explains what follows from a problem. The text is empty where the title says it all.
    pub fn consequence(&self, plan: &Plan) -> String {
        let text = match &self.kind {
            ProblemKind::NeedsApiToken(_) => {
                "Access is given directly there, and only an API token can do that. \
                 Nothing is sent without one, so nobody takes a seat in vain."
            }
            ProblemKind::Conflict(_) => "Choose one before you send.",
            ProblemKind::Missing(_) => "It does not exist, or your credentials cannot see it.",
            ProblemKind::ManyMissing(..) => {
                "They do not exist, or your credentials cannot see them."
            }
            ProblemKind::InvitedOtherwise => {
                "An invitation cannot be changed. Run this list again once they have joined."
            }
            ProblemKind::ReadOnPublic(_) => {
                "Anyone can read it, and Bitbucket refuses read invitations."
            }
            ProblemKind::CannotInviteToGroups => {
                "That probably takes a Bitbucket sign-in with account:write."
            }
            ProblemKind::ManagedWorkspace(_) => {
                "Bitbucket cannot invite people there. Your Atlassian organisation can."
            }
            ProblemKind::GroupsReadOnly(_) => "Add these people to their groups there.",

            ProblemKind::LookAlike => {
                "It is not the Latin letter that it resembles, so a mail would go astray. Edit \
                 the address and type it afresh."
            }
            ProblemKind::SeveralNames => "Someone may have been given another's address.",
            ProblemKind::Admin => {
                "An admin can change settings and access, and delete the repository."
            }
            ProblemKind::OverridesForm => {
                let names = plan.form_names.join(", ");
                return format!(
                    "Their rows name a repository, so they are not invited to {names}."
                );
            }
            ProblemKind::Unusual | ProblemKind::OutsideDomains | ProblemKind::Typo { .. } => "",
        };
        text.to_owned()
    }

    /// Names the first few people that the problem concerns, unless its title does.
    pub fn examples(&self, plan: &Plan) -> String {
        match (&self.kind, &*self.members) {
            (ProblemKind::Typo { .. }, [_]) => String::new(),
            (_, all) => some_of(all.iter().map(|&index| plan.people[index].address.to_string())),
        }
    }
}
