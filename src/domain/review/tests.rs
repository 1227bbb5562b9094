use super::*;
use crate::domain::plan::Amendments;
use crate::domain::samples::{
    address, entries, ledger, organisation, repository, settled, targets,
};

fn review(list: &[&str], form: &str, claims: &Claims, facts: &Facts, choices: Choices) -> Review {
    let plan =
        Plan::build(&entries(list), &targets(form), Permission::Write, &Amendments::default());
    Review::new(&plan.unwrap(), claims, facts, choices, &[])
}

fn actions(review: &Review) -> Vec<Action> {
    review.rows.iter().map(|row| row.action.clone()).collect()
}

/// Ana reads acme/api, Ben administers it, Cy has no grant and Dee has a level we do not know.
fn members() -> Facts {
    let member = |name: &str| {
        (("acme".parse().unwrap(), address(&format!("{name}@example.com"))), name.into())
    };
    let grants = [("ana", Some(Permission::Read)), ("ben", Some(Permission::Admin)), ("dee", None)];
    Facts {
        members: ["ana", "ben", "cy", "dee"].map(member).into(),
        grants: [(repository("acme/api"), grants.map(|(id, level)| (id.into(), level)).into())]
            .into(),
        ..Facts::default()
    }
}

#[test]
fn members_are_granted_and_never_lowered() {
    let list = [
        "ana@example.com",
        "ben@example.com",
        "cy@example.com",
        "dee@example.com",
        "new@example.com",
    ];
    let review = review(&list, "acme/api", &Claims::new(), &members(), Choices::default());
    assert_eq!(
        actions(&review),
        [
            Action::Grant { account_id: "ana".into(), current: Some(Permission::Read) },
            Action::Skip(Skip::HasAccess(Permission::Admin)),
            Action::Grant { account_id: "cy".into(), current: None },
            Action::InviteMember,
            Action::Invite,
        ]
    );
    assert_eq!((review.totals.invitations, review.totals.grants, review.totals.people), (2, 2, 4));
}

#[test]
fn no_grant_is_made_where_the_current_permission_is_unknown() {
    for (route, action) in [
        (Route::Bitbucket, Action::InviteMember),
        (Route::Organisation, Action::Skip(Skip::PermissionUnreadable)),
    ] {
        let choices = Choices { route, ..Choices::default() };
        let review = review(&["ana@example.com"], "acme/web", &Claims::new(), &members(), choices);
        assert_eq!(actions(&review), [action]);
    }
}

#[test]
fn history_skips_a_pair_unless_asked_and_an_unfinished_batch_always_does() {
    let claims = ledger([
        settled("a", "ANA@example.com", Status::Sent, 1),
        settled("b", "ben@example.com", Status::Unknown, 1),
        settled("c", "cy@example.com", Status::Failed, 1),
        settled("d", "dee@example.com", Status::Queued, 1),
    ])
    .claims();
    let list = ["ana@example.com", "ben@example.com", "cy@example.com", "dee@example.com"];
    let skipped = |repeat| {
        let review = review(
            &list,
            "acme/api",
            &claims,
            &Facts::default(),
            Choices { repeat, ..Choices::default() },
        );
        review.rows.iter().map(|row| row.is_skipped()).collect::<Vec<_>>()
    };
    assert_eq!(skipped(false), [true, true, false, true]);
    assert_eq!(skipped(true), [false, false, false, true]);
}

#[test]
fn a_newcomer_is_invited_to_the_organisation_once_and_granted_each_repository() {
    let choices = Choices { route: Route::Organisation, ..Choices::default() };
    let review = review(
        &["new@example.com"],
        "acme/api acme/web group:acme/devs",
        &Claims::new(),
        &members(),
        choices,
    );
    let steps: Vec<_> = review.tasks(&[organisation()]).into_iter().map(|task| task.step).collect();
    let grant = |name| Step::DirectGrant {
        repository: repository(name),
        permission: Permission::Write,
        newcomer: true,
    };
    assert_eq!(
        steps,
        [Step::OrganisationInvitation(organisation()), grant("acme/api"), grant("acme/web")]
    );
    assert_eq!(review.rows[2].action, Action::Skip(Skip::GroupsReadOnly));
    assert_eq!(review.totals.calls(), 3);
}

#[test]
fn repositories_and_admin_are_warned_of() {
    let visibility = [("acme/docs", Visibility::Public), ("acme/gone", Visibility::Missing)];
    let facts = Facts {
        visibility: visibility.map(|(name, it)| (repository(name), it)).into(),
        ..Facts::default()
    };
    let list = [
        "a@example.com,acme/docs,read",
        "b@example.com,acme/docs",
        "c@example.com,acme/gone,admin",
    ];
    let review = review(&list, "", &Claims::new(), &facts, Choices::default());
    let warnings: Vec<_> = review.rows.iter().map(|row| row.warnings.clone()).collect();
    assert_eq!(
        warnings,
        [vec![Warning::ReadOnPublic], vec![], vec![Warning::Missing, Warning::Admin]]
    );
}
