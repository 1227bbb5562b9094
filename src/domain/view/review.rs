//! The review's words.

use crate::domain::Millis;
use crate::domain::invite::plan::{Change, Plan, ScopeLine};
use crate::domain::invite::review::{
    Action, Assessment, Failure, LeftOutReason, Problem, ProblemKind, Review, ScopeTotals, Totals,
};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{count, number, some_of};

pub fn problem_title(problem: &Problem) -> String {
    let size = problem.members.len();
    let (people, addresses) = (count(size, "person"), count(size, "address"));
    match &problem.kind {
        ProblemKind::NeedsApiToken(workspace) => {
            format!("{workspace} needs an API token, {people}")
        }
        ProblemKind::Conflict(asked) => {
            format!("{people} listed with {}", Permission::joined(asked))
        }
        ProblemKind::Typo { domain, .. } => format!("{addresses} at {domain}"),
        ProblemKind::Missing(repository) => format!("{repository} not found, {people}"),
        ProblemKind::ManyMissing(source, missing) => {
            format!("{} of {source} not found, {people}", count(*missing, "repository"))
        }
        ProblemKind::ManagedWorkspace(workspace) => {
            format!("{workspace} seems to be administered at admin.atlassian.com, {people}")
        }
        ProblemKind::TakenAway => format!("{people} whose access you took away"),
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
        ProblemKind::PermissionUnreadable | ProblemKind::UnreadMember => {
            format!("{} whose access could not be read", count(size, "member"))
        }
        ProblemKind::LookAlike => format!("{addresses} with a look-alike character"),
        ProblemKind::Unusual => format!("{addresses} with an unusual character"),
        ProblemKind::OutsideDomains => format!("{addresses} outside the allowed domains"),
        ProblemKind::SeveralNames => format!("{addresses} listed under more than one name"),
        ProblemKind::Admin => format!("Admin access for {people}"),
        ProblemKind::OverridesForm => format!("The list overrides the form for {people}"),
        ProblemKind::LeftOutRow(reason) => format!("{} left out: {reason}", count(size, "row")),
    }
}

/// Explains what follows from a problem. The text is empty where the title says it all.
pub fn consequence(problem: &Problem, plan: &Plan) -> String {
    let text = match &problem.kind {
        ProblemKind::NeedsApiToken(_) => {
            "Access is given directly there, and only an API token can do that. \
                 Nothing is sent without one, so nobody takes a seat in vain."
        }
        ProblemKind::Conflict(_) => "Choose one before you send.",
        ProblemKind::Typo { meant, .. } => {
            return format!("Possible typo: did you mean {meant}?");
        }
        ProblemKind::Missing(_) => "It does not exist, or your credentials cannot see it.",
        ProblemKind::ManyMissing(..) => "They do not exist, or your credentials cannot see them.",
        ProblemKind::TakenAway => {
            "The list would give it back, so they are left out until you include them."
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
        ProblemKind::UnreadMember => {
            "They get an invitation by mail, which may replace what they have now."
        }
        ProblemKind::GroupsReadOnly(_) => "Add these people to their groups there.",
        ProblemKind::PermissionUnreadable => "Giving access might lower it, so they are left out.",
        ProblemKind::LookAlike => {
            "It is not the Latin letter that it resembles, so a mail would go astray. Edit \
                 the address and type it afresh."
        }
        ProblemKind::SeveralNames => "Someone may have been given another's address.",
        ProblemKind::Admin => "An admin can change settings and access, and delete the repository.",
        ProblemKind::OverridesForm => {
            let names = plan.form_names.join(", ");
            return format!("Their rows name a repository, so they are not invited to {names}.");
        }
        ProblemKind::LeftOutRow(_) if problem.fixes.is_empty() => {
            "Correct it under “Rows left out”, or in the list."
        }
        ProblemKind::Unusual | ProblemKind::OutsideDomains | ProblemKind::LeftOutRow(_) => "",
    };
    text.to_owned()
}

/// Names the first few people or rows that a problem concerns.
pub fn examples(problem: &Problem, plan: &Plan) -> String {
    let label = |&index: &usize| match problem.kind {
        ProblemKind::LeftOutRow(_) => plan.left_out[index].label(),
        _ => plan.people[index].address.to_string(),
    };
    some_of(problem.members.iter().map(label))
}

pub fn action_label(assessment: &Assessment, change: &Change) -> &'static str {
    match &assessment.action {
        Action::LeaveOut(LeftOutReason::Conflict) => "Your choice",
        Action::LeaveOut(LeftOutReason::HasAccess(current)) if *current > change.permission => {
            "Has more"
        }

        Action::LeaveOut(_) if assessment.is_unchanged => "Unchanged",
        Action::LeaveOut(_) => "Left out",
        _ if assessment.failure.is_some() => "Likely to fail",
        Action::InviteToOrganisation { invited: None } => "Invite, then give access",
        Action::InviteToOrganisation { .. } | Action::Grant { .. } => "Direct access",
        _ => "Invitation",
    }
}

/// Explains a change's action. The text is empty where the label says it all, and a mere pointer
/// where a problem above the table does.
pub fn action_reason(
    assessment: &Assessment,
    change: &Change,
    local_time: fn(Millis) -> String,
) -> String {
    let text = match (&assessment.action, assessment.failure) {
        (_, Some(Failure::LookAlike)) => "Look-alike character",
        (_, Some(Failure::Missing)) => "Not found",
        (_, Some(Failure::ReadOnPublic)) => "Public repository",
        (_, Some(Failure::CannotInviteToGroups)) => "Needs a sign-in",
        (_, Some(Failure::ManagedWorkspace)) => "Bitbucket cannot invite here",
        (Action::InviteUnreadMember, _) => {
            "A member, but their permission could not be read, so they get a mail."
        }
        (Action::InviteMemberWithoutToken, _) => {
            "A member. Giving access directly needs an API token."
        }
        (Action::Grant { .. }, _) if change.target.repository().is_none() => {
            "A member, who is added to the group with no mail."
        }
        (Action::Grant { .. }, _) => {
            let current = assessment.current.map_or("no direct access", Permission::as_str);
            return format!("Member: {current} → {}", change.permission);
        }
        (Action::InviteToOrganisation { invited: Some(_) }, _) => {
            "Already invited to the organisation."
        }
        (Action::LeaveOut(reason), _) => return reason.explain(change, local_time),
        (Action::Invite | Action::InviteMember | Action::InviteToOrganisation { .. }, _) => "",
    };
    text.to_owned()
}

/// Lists where people are invited, such as "course/{team} (Write), course/shared (Read)".
pub fn destinations(review: &Review) -> String {
    let label = |(line, totals): (&ScopeLine, &ScopeTotals)| match &line.target {
        Some(target) if target.repository().is_none() => line.label(),
        _ if totals.exceptions != [0; 3] => format!("{} (mixed)", line.label()),
        _ => format!("{} ({})", line.label(), line.permission.label()),
    };
    let lines = review.plan.scopes.iter().zip(&review.scopes);
    let used: Vec<_> = lines.filter(|(_, totals)| totals.sent > 0).collect();
    some_of(used.into_iter().map(label))
}

pub fn send_label(totals: &Totals) -> String {
    let invitations = totals.invitations + totals.newcomer_count();
    let (mails, grants) = (count(invitations, "invitation"), count(totals.grants, "permission"));
    match (invitations, totals.grants) {
        (0, 0) => "Send".to_owned(),
        (_, 0) => format!("Send {mails}"),
        (0, _) => format!("Give {grants}"),
        _ => format!("Send {mails} and give {grants}"),
    }
}

/// Counts the review's people, such as "118 of 120 people, 7 left out".
pub fn review_tally(totals: &Totals) -> String {
    let mut text = count(totals.people_listed, "person");
    if totals.people < totals.people_listed {
        text = format!("{} of {text}", number(totals.people));
    }
    if totals.left_out() > 0 {
        text += &format!(", {} left out", number(totals.left_out()));
    }
    text
}

/// Sums up a scope, such as "112 people in 30 repositories, 2 of them with Admin; 4 left out".
pub fn describe_scope(totals: &ScopeTotals, line: &ScopeLine) -> String {
    let mut text = if totals.sent == 0 { "Nobody".into() } else { count(totals.sent, "person") };
    if line.target.is_none() && totals.sent > 0 {
        text += &format!(" in {}", count(totals.targets, "repository"));
    }
    for (size, permission) in totals.exceptions.into_iter().zip(Permission::ALL) {
        if size > 0 {
            text += &format!(", {} of them with {}", number(size), permission.label());
        }
    }
    if totals.unchanged > 0 {
        text += &format!("; {} unchanged", number(totals.unchanged));
    }
    if totals.changes_left_out > 0 {
        text += &format!("; {} left out", number(totals.changes_left_out));
    }
    text
}
