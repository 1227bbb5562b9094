//! The routes under `/_sandbox/`, which the proxy does not carry.
//!
//! | Request | Effect |
//! |---|---|
//! | `GET requests` | everything received, with the status that it got |
//! | `GET world` | workspaces, invitations, direct access, switches and mail as they stand |
//! | `POST faults` | replaces the list of [`Fault`](super::faults::Fault)s |
//! | `POST release` | sends the answers that a fault's `hold` keeps waiting |
//! | `POST switches` | sets [`Switches`](super::switches::Switches): Bitbucket's unknowns |
//! | `POST change` | makes one [`Change`](super::changes::Change): what happens outside the panel |
//!
//! [`seed`](super::seed) lists the workspaces and tokens that exist at the start.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::changes;
use super::exchange::{Answer, Outcome, Received};
use super::state::Sandbox;

pub fn run_command(sandbox: &mut Sandbox, command: &str, request: &Received) -> Outcome {
    match (&*request.method, command) {
        ("GET", "requests") => return Ok(Answer::json(&json!(sandbox.received))),
        ("GET", "world") => return Ok(Answer::json(&json!(sandbox.world))),
        ("POST", "faults") => sandbox.faults = parse(request)?,
        ("POST", "release") => sandbox.release.send_replace(()),
        ("POST", "switches") => sandbox.world.switches.set(parse(request)?).map_err(malformed)?,
        ("POST", "change") => changes::apply(&mut sandbox.world, parse(request)?)?,
        _ => return Err(Answer::text(404, "No such command.")),
    }
    Ok(Answer::json(&Value::Null))
}

fn parse<T: DeserializeOwned>(request: &Received) -> Result<T, Answer> {
    serde_json::from_str(&request.body).map_err(malformed)
}

fn malformed(error: serde_json::Error) -> Answer {
    Answer::text(400, &error.to_string())
}
