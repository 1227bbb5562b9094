//! Receives a request: records it, applies any fault, checks credentials and picks the route.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::State;
use axum::http::request::Parts;
use axum::response::Response;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;
use tokio::sync::watch;

use super::exchange::{Answer, Outcome, Received};
use super::faults::Fault;
use super::world::{self, World};
use super::{control, invitations, organisation, repositories, workspaces};

#[derive(Default)]
pub struct Sandbox {
    pub world: World,
    pub received: Vec<Received>,
    pub faults: Vec<Fault>,
    /// Changes when held answers are released.
    pub release: watch::Sender<()>,
}

pub async fn handle(
    State(sandbox): State<Arc<Mutex<Sandbox>>>,
    head: Parts,
    body: Bytes,
) -> Response {
    let request = Received::new(&head, &body);
    let (answer, fault, mut released) = {
        let mut sandbox = sandbox.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(command) = request.path.strip_prefix("/_sandbox/") {
            return control::obey(&mut sandbox, command, &request)
                .unwrap_or_else(|refusal| refusal)
                .into_response();
        }
        let fault = Fault::take(&mut sandbox.faults, &request).unwrap_or_default();
        (sandbox.receive(request, &fault), fault, sandbox.release.subscribe())
    };
    if fault.delay_ms > 0 {
        tokio::time::sleep(Duration::from_millis(fault.delay_ms)).await;
    }
    if fault.hold {
        let _ = released.changed().await;
    }
    if fault.lose_reply {
        // Ends this connection's task without a word, which closes its socket.
        std::panic::resume_unwind(Box::new(()));
    }
    answer.into_response()
}

impl Sandbox {
    fn receive(&mut self, request: Received, fault: &Fault) -> Answer {
        let mut act = || route(&mut self.world, &request).unwrap_or_else(|refusal| refusal);
        let answer = match fault.answer() {
            Some(injected) if injected.status >= 300 => injected,
            injected => injected.unwrap_or(act()),
        };
        self.received.push(Received { status: answer.status, ..request });
        answer
    }
}

fn route(world: &mut World, request: &Received) -> Outcome {
    let segments: Vec<_> = request.path.split('/').skip(1).collect();
    if let ("POST", ["admin", "v2", "orgs", id, "users", "invite"]) = (&*request.method, &*segments)
    {
        return organisation::invite(world, id, request);
    }
    authenticate(world, request)?;
    match (&*request.method, &*segments) {
        ("POST", ["1.0", "invitations", workspace, slug]) => {
            invitations::to_repository(world, workspace, slug, request)
        }
        ("GET", ["1.0", "users", workspace, "invitations"]) => {
            invitations::pending(world, workspace)
        }
        ("PUT", ["1.0", "users", workspace, "invitations"]) => {
            invitations::to_group(world, workspace, request)
        }
        ("DELETE", ["1.0", "users", workspace, "invitations"]) => {
            invitations::revoke(world, workspace, request)
        }
        ("GET", ["1.0", "groups", workspace, ""]) => workspaces::groups(world, workspace),
        ("GET", ["1.0", "group-privileges", workspace]) => {
            workspaces::group_privileges(world, workspace)
        }
        ("GET", ["2.0", "user"]) => Ok(Answer::json(&world::roger())),
        ("GET", ["2.0", "user", "workspaces"]) => workspaces::list(world, request),
        ("GET", ["2.0", "workspaces", workspace, "members"]) => {
            workspaces::members(world, workspace, request)
        }
        ("GET", ["2.0", "workspaces" | "repositories"]) => {
            Err(Answer::error(410, "This API has been removed."))
        }
        ("GET", ["2.0", "repositories", workspace]) => {
            repositories::search(world, workspace, request)
        }
        ("GET", ["2.0", "repositories", workspace, slug]) => {
            repositories::show(world, workspace, slug)
        }
        ("GET", ["2.0", "repositories", workspace, slug, "permissions-config", "users"]) => {
            repositories::grants(world, workspace, slug, request)
        }
        (
            "PUT",
            ["2.0", "repositories", workspace, slug, "permissions-config", "users", account],
        ) => repositories::grant(world, workspace, slug, account, request),
        _ => Err(Answer::error(404, "Resource not found")),
    }
}

fn authenticate(world: &World, request: &Received) -> Result<(), Answer> {
    let token = match request.header("authorization").split_once(' ') {
        Some(("Bearer", token)) => token.to_owned(),
        Some(("Basic", encoded)) => {
            let decoded = String::from_utf8(BASE64_STANDARD.decode(encoded).unwrap_or_default())
                .unwrap_or_default();
            let pair = decoded.split_once(':').filter(|(user, _)| *user == world::EMAIL);
            pair.map(|(_, token)| token.to_owned()).unwrap_or_default()
        }
        _ => String::new(),
    };
    let missing_scope = |required: &str, granted: &str| {
        let detail = json!({"required": [required], "granted": [granted]});
        let error = json!({"message": "Your credentials lack one or more required privilege scopes.", "detail": detail});
        Err(Answer { status: 403, ..Answer::json(&json!({"type": "error", "error": error})) })
    };
    match &*token {
        _ if !world::TOKENS.contains(&&*token) || world.expired_tokens.contains(&token) => {
            Err(Answer::text(401, "Unauthorized")
                .with("www-authenticate", "Basic realm=\"Bitbucket.org HTTP\""))
        }
        "sandbox-read-only" if request.method != "GET" => {
            missing_scope("repository:admin", "repository")
        }
        "sandbox-invite-only" if request.method == "GET" => {
            missing_scope("account", "repository:admin")
        }
        _ => Ok(()),
    }
}
