//! `/site/oauth2/authorize`: the page on which the user grants or denies access.

use axum::http::Uri;

use super::client::{CLIENT_ID, unique};
use crate::sandbox::exchange::{Answer, Outcome, Received};
use crate::sandbox::tokens::{AuthorizationRequest, Code, OAuthClient};
use crate::sandbox::world::World;

const CODE_LIFETIME: i64 = 600_000;

pub fn show(world: &mut World, request: &Received) -> Outcome {
    if request.parameter("client_id") != CLIENT_ID {
        return Err(error_page("Invalid client_id."));
    }
    let redirect_uri = request.parameter("redirect_uri");
    let callback = callback(&world.oauth_client, redirect_uri).ok_or_else(|| {
        error_page("Invalid redirect_uri: it does not match the OAuth client's callback URL.")
    })?;
    let authorization = AuthorizationRequest {
        callback,
        redirect_uri: redirect_uri.to_owned(),
        state: request.parameter("state").to_owned(),
        code_challenge: request.parameter("code_challenge").to_owned(),
    };
    if request.parameter("response_type") != "code" {
        return Err(redirect(&authorization, &[("error", "unsupported_response_type")]));
    }
    let has_challenge = !authorization.code_challenge.is_empty() && !world.switches.ignores_pkce;
    if has_challenge && request.parameter("code_challenge_method") != "S256" {
        let description = ("error_description", "code_challenge_method must be S256.");
        return Err(redirect(&authorization, &[("error", "invalid_request"), description]));
    }

    let (id, oauth_client) = (unique("consent"), &mut world.oauth_client);
    oauth_client.consents.insert(id.clone(), authorization);
    // The scopes are the OAuth client's, whatever the request asks for.
    let (email, scopes) =
        (escape(&oauth_client.signed_in), escape(&oauth_client.scopes.join(", ")));
    let form = format!(
        r#"<p>The invitations panel asks to act as <b>{email}</b>, with these scopes: {scopes}.</p>
        <form method="post" action="/site/oauth2/authorize">
          <input type="hidden" name="consent" value="{id}">
          <button name="decision" value="grant">Grant</button>
          <button name="decision" value="deny">Deny</button>
        </form>"#
    );
    Ok(page(200, "Confirm access to your account", &form))
}

pub fn decide(world: &mut World, request: &Received) -> Outcome {
    let authorization = world.oauth_client.consents.remove(&request.field("consent"));
    let authorization = authorization.ok_or_else(|| error_page("This page was already used."))?;
    if request.field("decision") != "grant" {
        let description = ("error_description", "The user denied access.");
        return Ok(redirect(&authorization, &[("error", "access_denied"), description]));
    }
    let code = unique("code");
    let answer = redirect(&authorization, &[("code", &code)]);
    let (email, expires_at) = (world.oauth_client.signed_in.clone(), world.now() + CODE_LIFETIME);
    world.oauth_client.codes.insert(code, Code { request: authorization, email, expires_at });
    Ok(answer)
}

/// Where the browser goes back to, if the OAuth client allows it.
fn callback(oauth_client: &OAuthClient, redirect_uri: &str) -> Option<String> {
    if redirect_uri.is_empty() {
        return oauth_client.callback_url.clone();
    }
    let url: Uri = redirect_uri.parse().ok().filter(|_| !redirect_uri.contains('#'))?;
    let is_loopback = matches!(url.host()?, "127.0.0.1" | "localhost" | "[::1]");
    let is_safe = url.scheme_str()? == "https" || url.scheme_str()? == "http" && is_loopback;
    let is_registered = match &oauth_client.callback_url {
        Some(registered) => redirect_uri.strip_prefix(registered).is_some_and(|rest| {
            rest.is_empty() || registered.ends_with('/') || rest.starts_with(['/', '?'])
        }),
        None => is_loopback,
    };
    (is_safe && is_registered).then(|| redirect_uri.to_owned())
}

fn redirect(authorization: &AuthorizationRequest, parameters: &[(&str, &str)]) -> Answer {
    let mut query = form_urlencoded::Serializer::new(String::new());
    query.extend_pairs(parameters);
    if !authorization.state.is_empty() {
        query.append_pair("state", &authorization.state);
    }
    let callback = &authorization.callback;
    let separator = if callback.contains('?') { '&' } else { '?' };
    Answer::text(302, "").with("location", &format!("{callback}{separator}{}", query.finish()))
}

/// Like Bitbucket's error page, this one does not lead back to the panel.
fn error_page(message: &str) -> Answer {
    page(400, "This sign-in cannot go on", &format!("<p>{message}</p>"))
}

fn page(status: u16, title: &str, content: &str) -> Answer {
    let html = include_str!("page.html").replace("{title}", title).replace("{content}", content);
    Answer::text(status, &html).with("content-type", "text/html; charset=utf-8")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
