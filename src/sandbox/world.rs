//! What the sandbox knows, and the made-up workspaces that it starts with.

use std::collections::{BTreeMap, VecDeque};

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use serde_json::{Value, json};

use super::exchange::Answer;

pub const EMAIL: &str = "roger@example.com";
pub const TOKENS: [&str; 4] =
    ["sandbox-token", "sandbox-spare-token", "sandbox-read-only", "sandbox-invite-only"];
pub const PERMISSIONS: [&str; 3] = ["read", "write", "admin"];
const NO_REPOSITORY: &str =
    "You may not have access to this repository or it no longer exists in this workspace.";

#[derive(Serialize)]
pub struct World {
    pub workspaces: BTreeMap<String, Workspace>,
    pub expired_tokens: Vec<String>,
    pub invitations_per_minute: usize,
    /// When each invitation of the last minute arrived.
    pub recent: VecDeque<i64>,
}

#[derive(Default, Serialize)]
pub struct Workspace {
    pub uuid: String,
    pub is_admin: bool,
    /// Administered at admin.atlassian.com.
    pub is_managed: bool,
    pub repositories: BTreeMap<String, Repository>,
    /// Each group's access, by repository.
    pub groups: BTreeMap<String, BTreeMap<String, String>>,
    pub members: Vec<String>,
    pub pending: BTreeMap<String, Pending>,
    pub invited_to_organisation: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Repository {
    pub is_public: bool,
    /// The user can see it but does not administer it.
    pub is_foreign: bool,
    /// Both by address in lower case.
    pub invitations: BTreeMap<String, String>,
    pub grants: BTreeMap<String, String>,
}

#[derive(Serialize)]
pub struct Pending {
    pub groups: Vec<String>,
    pub utc_sent_on: String,
}

impl Default for World {
    fn default() -> Self {
        let workspaces =
            [("acme", acme()), ("orbit", orbit()), ("roger", workspace(3, &["ramjet"]))];
        Self {
            workspaces: named(workspaces),
            expired_tokens: Vec::new(),
            invitations_per_minute: 100,
            recent: VecDeque::new(),
        }
    }
}

fn acme() -> Workspace {
    let mut acme = workspace(1, &["api", "web", "mobile"]);
    acme.members =
        ["maria@example.com", "noor@example.com", "otto@example.com"].map(String::from).into();
    let grants = texts([("maria@example.com", "read"), ("noor@example.com", "admin")]);
    acme.repositories.extend(named([
        ("api", Repository { grants, ..Repository::default() }),
        ("docs", Repository { is_public: true, ..Repository::default() }),
        ("payroll", Repository { is_foreign: true, ..Repository::default() }),
    ]));
    acme.groups = named([
        ("developers", texts([("api", "write"), ("web", "write")])),
        ("administrators", texts([("api", "admin"), ("web", "admin"), ("payroll", "admin")])),
        ("guests", BTreeMap::new()),
    ]);
    acme.pending = named([
        ("priya@example.com", Pending::since(3, &["developers"])),
        ("quinn@example.org", Pending::since(41, &["developers", "guests"])),
    ]);
    acme
}

fn orbit() -> Workspace {
    Workspace {
        is_managed: true,
        members: vec!["maria@example.com".into()],
        ..workspace(2, &["app", "site"])
    }
}

pub fn workspace(number: usize, repositories: &[&str]) -> Workspace {
    Workspace {
        uuid: format!("00000000-0000-4000-8000-{number:012}"),
        is_admin: true,
        repositories: repositories
            .iter()
            .map(|slug| (slug.to_string(), Repository::default()))
            .collect(),
        ..Workspace::default()
    }
}

fn named<T, const N: usize>(items: [(&str, T); N]) -> BTreeMap<String, T> {
    items.into_iter().map(|(name, item)| (name.to_owned(), item)).collect()
}

fn texts<const N: usize>(items: [(&str, &str); N]) -> BTreeMap<String, String> {
    named(items.map(|(name, text)| (name, text.to_owned())))
}

impl World {
    pub fn workspace(&mut self, slug: &str) -> Result<&mut Workspace, Answer> {
        self.workspaces
            .get_mut(slug)
            .ok_or_else(|| Answer::error(404, &format!("No workspace with identifier '{slug}'.")))
    }

    pub fn administered(&mut self, slug: &str) -> Result<&mut Workspace, Answer> {
        Some(self.workspace(slug)?)
            .filter(|it| it.is_admin)
            .ok_or(Answer::error(403, "Only administrators may do this."))
    }

    pub fn repository(&mut self, workspace: &str, slug: &str) -> Result<&mut Repository, Answer> {
        let found = self.workspaces.get_mut(workspace).and_then(|it| it.repositories.get_mut(slug));
        found.ok_or(Answer::error(404, NO_REPOSITORY))
    }
}

impl Pending {
    pub fn since(days: i64, groups: &[&str]) -> Self {
        let sent = Timestamp::now() - SignedDuration::from_hours(24 * days);
        Self {
            groups: groups.iter().map(|it| it.to_string()).collect(),
            utc_sent_on: sent.strftime("%F %T+00:00").to_string(),
        }
    }
}

pub fn roger() -> Value {
    json!({
        "display_name": "Roger",
        "nickname": "roger",
        "account_id": "557058:ec25fab6-5844-4b65-a30c-677ecd2ce3b5",
        "uuid": "{746046c8-9d5a-4b86-a414-485452396952}",
    })
}

/// Made from the address, so that the sandbox needs no table of accounts.
pub fn account_id(email: &str) -> String {
    let hash = email
        .to_lowercase()
        .bytes()
        .fold(7u64, |hash, byte| hash.wrapping_mul(131).wrapping_add(byte.into()));
    format!("712020:{hash:016x}")
}

pub fn is_address(text: &str) -> bool {
    let domain =
        text.split_once('@').filter(|(local, _)| !local.is_empty()).map(|(_, domain)| domain);
    !text.contains(' ')
        && domain
            .is_some_and(|it| it.contains('.') && !it.contains('@') && !it.ends_with(".invalid"))
}
