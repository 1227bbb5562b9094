//! Atlassian's route for inviting people to an organisation.

use serde_json::{Value, json};

use super::exchange::{Answer, Outcome, Received};
use super::world::{self, World};

const ID: &str = "sandbox-org";
const KEY: &str = "sandbox-org-key";

pub fn invite(world: &mut World, id: &str, request: &Received) -> Outcome {
    let refusal = |status, title: &str| Answer {
        status,
        ..Answer::json(&json!({"errors": [{"title": title}]}))
    };
    if request.header("authorization").strip_prefix("Bearer ") != Some(KEY) {
        return Err(refusal(401, "The API key is not valid."));
    }
    if id != ID {
        return Err(refusal(404, "Organization not found."));
    }
    let body = request.json()?;
    let emails = body["emails"].as_array().filter(|emails| (1..=25).contains(&emails.len()));
    let emails = emails.ok_or(refusal(400, "Give between 1 and 25 emails."))?;
    let rule = &body["permissionRules"][0];
    let mut workspaces = world.workspaces.values_mut().filter(|it| it.is_managed);
    let workspace = workspaces
        .find(|it| rule["resource"] == format!("ari:cloud:bitbucket::workspace/{}", it.uuid));
    let workspace = workspace
        .filter(|_| rule["role"] == "atlassian/user")
        .ok_or(refusal(400, "Unknown resource or role."))?;

    let invite = |email: &str| {
        let mut result = rule.clone();
        if world::is_address(email) {
            workspace.invited_to_organisation.push(email.to_lowercase());
            result["status"] = "INVITED".into();
        } else {
            result["status"] = "ERROR".into();
            result["statusReason"] = "The domain is not allowed.".into();
        }
        json!({"id": world::account_id(email), "email": email, "results": [{"roleAssignmentResult": [result]}]})
    };
    let data: Value = emails.iter().filter_map(Value::as_str).map(invite).collect();
    Ok(Answer::json(&json!({"data": data})))
}
