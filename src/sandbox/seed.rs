//! The made-up workspaces and tokens that the sandbox starts with.

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;

use super::accounts::{RITA, ROGER, SAM};
use super::tokens::{Kind, OAuthClient, Token};
use super::workspace::Permission::{self, Admin, Read, Write};
use super::workspace::{Group, MAIN_PROJECT, Pending, Project, Repository, Workspace};
use super::world::{self, World};

const OWNER: &str = "owner@example.com";
const OAUTH_SCOPES: [&str; 4] = ["account", "account:write", "repository", "repository:admin"];
const API_READ_SCOPES: [&str; 4] = [
    "read:user:bitbucket",
    "read:workspace:bitbucket",
    "read:repository:bitbucket",
    "read:permission:bitbucket",
];
const API_WRITE_SCOPES: [&str; 3] =
    ["admin:repository:bitbucket", "write:permission:bitbucket", "delete:permission:bitbucket"];

const API_PROJECT_SCOPES: [&str; 2] = ["read:project:bitbucket", "admin:project:bitbucket"];

pub fn world() -> World {
    World {
        workspaces: named([
            ("acme", acme()),
            ("orbit", orbit()),
            ("roger", roger()),
            ("course", course()),
        ]),
        tokens: tokens(),
        oauth_client: OAuthClient {
            scopes: OAUTH_SCOPES.map(String::from).into(),
            access_token_seconds: 3600,
            signed_in: ROGER.into(),
            ..OAuthClient::default()
        },
        invitations_per_minute: 100,
        requests_per_hour: 1000,
        has_subscription: true,
        free_seats: 50_000,
        ..World::default()
    }
}

fn tokens() -> HashMap<String, Token> {
    let api_scopes = &[&API_READ_SCOPES[..], &API_WRITE_SCOPES, &API_PROJECT_SCOPES].concat();
    let all_oauth_scopes = &[&OAUTH_SCOPES[..], &["project", "project:admin"]].concat();
    let tokens: [(_, _, _, &[&str]); 13] = [
        ("sandbox-token", Kind::Universal, ROGER, all_oauth_scopes),
        ("sandbox-spare-token", Kind::Universal, ROGER, all_oauth_scopes),
        ("sandbox-read-only", Kind::Universal, ROGER, &["account", "repository"]),
        ("sandbox-invite-only", Kind::Universal, ROGER, &["repository:admin"]),
        ("sandbox-api-token", Kind::ApiToken, ROGER, api_scopes),
        ("sandbox-api-read-token", Kind::ApiToken, ROGER, &API_READ_SCOPES),
        ("sandbox-unscoped-token", Kind::UnscopedApiToken, ROGER, &[]),
        ("sandbox-oauth-token", Kind::OAuth, ROGER, &OAUTH_SCOPES),
        (
            "sandbox-access-token",
            Kind::AccessToken,
            ROGER,
            &["account", "repository", "repository:admin"],
        ),
        ("sandbox-sam-api-token", Kind::ApiToken, SAM, api_scopes),
        ("sandbox-sam-oauth-token", Kind::OAuth, SAM, &OAUTH_SCOPES),
        ("sandbox-rita-api-token", Kind::ApiToken, RITA, api_scopes),
        ("sandbox-rita-oauth-token", Kind::OAuth, RITA, &OAUTH_SCOPES),
    ];
    tokens.map(|(name, kind, email, scopes)| (name.into(), Token::new(kind, email, scopes))).into()
}

/// A workspace with some of everything: members, direct access, groups and pending invitations.
fn acme() -> Workspace {
    let mut acme = workspace(1, &["web", "mobile"]);
    let members = ["maria@example.com", "noor@example.com", "otto@example.com", RITA];
    acme.members.extend(members.map(String::from));
    acme.projects.entry(MAIN_PROJECT.into()).or_default().users.insert(RITA.into(), "admin".into());
    acme.projects.insert("HR".into(), Project { name: "People".into(), ..Project::default() });
    let grants = named([("maria@example.com", Read), ("noor@example.com", Admin)]);
    acme.repositories.extend(named([
        ("api", Repository { grants, ..Repository::default() }),
        ("docs", Repository { is_public: true, ..Repository::default() }),
        (
            "payroll",
            Repository { is_foreign: true, project: Some("HR".into()), ..Repository::default() },
        ),
    ]));
    acme.groups = named([
        ("developers", group(&["api", "web"], Write)),
        ("administrators", group(&["api", "web", "payroll"], Admin)),
        ("guests", Group::default()),
    ]);
    acme.pending = named([
        ("priya@example.com", pending(3, &["developers"])),
        ("quinn@example.org", pending(41, &["developers", "guests"])),
    ]);
    acme
}

/// A workspace administered at admin.atlassian.com.
fn orbit() -> Workspace {
    let mut orbit = Workspace { is_managed: true, ..workspace(2, &["app", "site"]) };
    orbit.members.insert("maria@example.com".into());
    orbit
}

/// Roger's own workspace, which Sam is not in.
fn roger() -> Workspace {
    Workspace {
        owner: ROGER.into(),
        members: [ROGER.into()].into(),
        admins: [ROGER.into()].into(),
        ..workspace(3, &["ramjet"])
    }
}

/// A workspace for the sample roster: a repository for each team, and one for all.
fn course() -> Workspace {
    let mut course = workspace(4, &["shared"]);
    let teams = (1..=30).map(|team| (format!("team-{team}"), Repository::default()));
    course.repositories.extend(teams);
    course
}

pub fn workspace(number: usize, repositories: &[&str]) -> Workspace {
    let admins = [OWNER, ROGER, SAM].map(String::from);
    Workspace {
        uuid: format!("00000000-0000-4000-8000-{number:012}"),
        owner: OWNER.into(),
        members: admins.clone().into(),
        admins: admins.into(),
        projects: named([(
            MAIN_PROJECT,
            Project { name: "Platform".into(), ..Project::default() },
        )]),
        repositories: repositories
            .iter()
            .map(|slug| (slug.to_string(), Repository::default()))
            .collect(),
        ..Workspace::default()
    }
}

fn group(repositories: &[&str], permission: Permission) -> Group {
    let access = repositories.iter().map(|slug| (slug.to_string(), permission)).collect();
    Group { access, ..Group::default() }
}

fn pending(days_ago: i64, groups: &[&str]) -> Pending {
    Pending {
        groups: groups.iter().map(|group| group.to_string()).collect(),
        invited_by: ROGER.into(),
        utc_sent_on: world::utc_time(Timestamp::now().as_millisecond() - days_ago * 86_400_000),
    }
}

fn named<T, const N: usize>(items: [(&str, T); N]) -> BTreeMap<String, T> {
    items.into_iter().map(|(name, item)| (name.to_owned(), item)).collect()
}
