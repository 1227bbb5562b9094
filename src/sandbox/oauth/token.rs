//! `/site/oauth2/access_token`: codes work once, and refresh tokens rotate.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::client::{CLIENT_ID, CLIENT_SECRET, unique};
use crate::sandbox::accounts::ROGER;
use crate::sandbox::exchange::{Answer, Outcome, Received};
use crate::sandbox::tokens::{Kind, RefreshToken, Token};
use crate::sandbox::world::World;

const REFRESH_TOKEN_LIFETIME: i64 = 90 * 86_400_000;

pub fn issue(world: &mut World, request: &Received) -> Outcome {
    if request.basic_credentials() != Some((CLIENT_ID.into(), CLIENT_SECRET.into())) {
        return Err(refusal(401, "invalid_client", "Invalid OAuth client credentials"));
    }
    let token = match &*request.field("grant_type") {
        "authorization_code" => redeem_code(world, request)?,
        "refresh_token" => refresh(world, request)?,
        // A token from this grant type acts as an app user, not as the admin.
        "client_credentials" => Token::new(Kind::AccessToken, ROGER, &world.oauth_client.scopes),
        _ => return Err(refusal(400, "unsupported_grant_type", "Unsupported grant type")),
    };
    Ok(Answer::json(&give_out(world, token)))
}

fn redeem_code(world: &mut World, request: &Received) -> Result<Token, Answer> {
    let now = world.now();
    let code = world.oauth_client.codes.remove(&request.field("code"));
    let Some(code) = code.filter(|code| now < code.expires_at) else {
        return Err(invalid_grant(world, "The specified code is not valid."));
    };
    if request.field("redirect_uri") != code.request.redirect_uri {
        return Err(invalid_grant(world, "redirect_uri does not match"));
    }
    let challenge = &code.request.code_challenge;
    let is_checked = !challenge.is_empty() && !world.switches.ignores_pkce;
    if is_checked && !is_verifier_of(&request.field("code_verifier"), challenge) {
        return Err(invalid_grant(world, "code_verifier does not match"));
    }
    Ok(Token::new(Kind::OAuth, &code.email, &world.oauth_client.scopes))
}

/// Checks a PKCE verifier by RFC 7636's S256 method.
fn is_verifier_of(verifier: &str, challenge: &str) -> bool {
    let is_unreserved = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte);
    (43..=128).contains(&verifier.len())
        && verifier.bytes().all(is_unreserved)
        && BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(verifier)) == challenge
}

fn refresh(world: &mut World, request: &Received) -> Result<Token, Answer> {
    let now = world.now();
    let grace = i64::from(world.switches.used_refresh_token_seconds) * 1000;
    let used = world.oauth_client.refresh_tokens.get_mut(&request.field("refresh_token"));
    let Some(used) = used.filter(|used| now < used.expires_at) else {
        return Err(invalid_grant(world, "Invalid refresh_token"));
    };
    used.expires_at = used.expires_at.min(now + grace);
    Ok(Token::new(Kind::OAuth, &used.email, &used.scopes))
}

fn give_out(world: &mut World, token: Token) -> Value {
    let (now, seconds) = (world.now(), world.oauth_client.access_token_seconds);
    // Bitbucket's access tokens can be longer than 1,000 characters.
    let access_token = format!("{:x<1100}", unique("access"));
    let refresh_token = unique("refresh");
    let scope_key = if world.switches.token_reply_says_scopes { "scopes" } else { "scope" };
    let mut reply = json!({
        "access_token": access_token,
        "token_type": "bearer",
        "expires_in": seconds,
        scope_key: token.scopes.join(" "),
    });
    if token.kind == Kind::OAuth {
        reply["refresh_token"] = refresh_token.as_str().into();
        let (email, scopes) = (token.email.clone(), token.scopes.clone());
        let kept = RefreshToken { email, scopes, expires_at: now + REFRESH_TOKEN_LIFETIME };
        world.oauth_client.refresh_tokens.insert(refresh_token, kept);
    }
    let expires_at = Some(now + i64::from(seconds) * 1000);
    world.tokens.insert(access_token, Token { expires_at, ..token });
    reply
}

fn invalid_grant(world: &World, description: &str) -> Answer {
    match &world.switches.grant_refusal {
        Some(other) => refusal(other.status, &other.error, description),
        None => refusal(400, "invalid_grant", description),
    }
}

fn refusal(status: u16, error: &str, description: &str) -> Answer {
    Answer::json(&json!({"error": error, "error_description": description})).with_status(status)
}
