//! Finds the token that a request carries.

use super::exchange::{Answer, Received};
use super::tokens::{Kind, Token};
use super::world::World;

const EXPIRED: &str =
    "OAuth2 access token expired. Use your refresh token to obtain a new access token.";

/// App passwords are withdrawn, so Basic with a user name in place of an address finds nothing.
pub fn authenticate(world: &World, request: &Received) -> Result<Token, Answer> {
    let is_api_token =
        |token: &Token| matches!(token.kind, Kind::ApiToken | Kind::UnscopedApiToken);
    let token = match request.basic_credentials() {
        Some((email, secret)) => world.tokens.get(&secret).filter(|token| {
            (is_api_token(token) || token.kind == Kind::Universal)
                && token.email.eq_ignore_ascii_case(&email)
        }),
        None => world
            .tokens
            .get(request.bearer_token())
            .filter(|token| !(is_api_token(token) && world.switches.api_token_needs_basic)),
    };
    let token = token.ok_or_else(Answer::unauthorized)?;
    if token.expires_at.is_some_and(|end| end <= world.now()) {
        return Err(Answer::error(401, EXPIRED));
    }
    Ok(token.clone())
}
