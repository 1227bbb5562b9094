//! The OAuth token route. Every OAuth client on Bitbucket has a secret, which a page cannot keep,
//! so the proxy adds it. Tokens pass through and are not kept.

use base64::prelude::{BASE64_STANDARD, Engine};
use hyper::header::{self, HeaderValue};

use super::error::Error;
use super::message::{Reply, UpstreamRequest};

const FORM: &str = "application/x-www-form-urlencoded";

/// This type has no `Debug`, so that the secret cannot be printed.
#[derive(Clone)]
pub struct OAuthClient {
    pub id: String,
    authorization: HeaderValue,
    /// The secret in each form in which an upstream might echo it.
    secret_forms: [String; 3],
}

impl OAuthClient {
    pub fn new(id: String, secret: &str) -> Self {
        let basic = BASE64_STANDARD.encode(format!("{id}:{secret}"));
        let mut authorization =
            HeaderValue::try_from(format!("Basic {basic}")).expect("base64 is valid in a header");
        authorization.set_sensitive(true);
        let secret_forms = [
            basic.trim_end_matches('=').to_owned(),
            form_urlencoded::byte_serialize(secret.as_bytes()).collect(),
            secret.to_owned(),
        ];
        Self { id, authorization, secret_forms }
    }

    /// Rebuilds the request's form, and replaces its credentials with the OAuth client's.
    pub fn sign(&self, request: &mut UpstreamRequest) -> Result<(), Error> {
        *request.body_mut() = rebuild_form(request.body())?.into();
        let headers = request.headers_mut();
        headers.insert(header::AUTHORIZATION, self.authorization.clone());
        headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(FORM));
        Ok(())
    }

    /// Takes the secret out of a reply that echoes it.
    pub fn redact(&self, reply: &mut Reply) {
        for secret in &self.secret_forms {
            let body = String::from_utf8_lossy(reply.body());
            if body.contains(secret) {
                *reply.body_mut() = body.replace(secret, "[secret]").into();
            }
            for value in reply.headers_mut().values_mut() {
                if String::from_utf8_lossy(value.as_bytes()).contains(secret) {
                    *value = HeaderValue::from_static("[secret]");
                }
            }
        }
    }
}

/// Only the two grant types that need a user are allowed: with `client_credentials`, anyone who can
/// reach the proxy would get a token. Unknown fields are ignored, as RFC 6749 asks.
fn rebuild_form(form: &[u8]) -> Result<String, Error> {
    let field = |name: &str| {
        let mut fields = form_urlencoded::parse(form).filter(|(key, _)| key == name);
        match (fields.next(), fields.next()) {
            (first, None) => Ok(first.map(|(_, value)| value).filter(|value| !value.is_empty())),
            _ => Err(Error::Grant),
        }
    };
    let grant_type = field("grant_type")?.ok_or(Error::Grant)?;
    let (required, optional): (_, &[_]) = match &*grant_type {
        "authorization_code" => ("code", &["redirect_uri", "code_verifier"]),
        "refresh_token" => ("refresh_token", &[]),
        _ => return Err(Error::Grant),
    };
    let mut rebuilt = form_urlencoded::Serializer::new(String::new());
    rebuilt.append_pair("grant_type", &grant_type);
    rebuilt.append_pair(required, &field(required)?.ok_or(Error::Grant)?);
    for name in optional {
        if let Some(value) = field(name)? {
            rebuilt.append_pair(name, &value);
        }
    }
    Ok(rebuilt.finish())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    const FIELDS: &str = "((grant(_|%5F)type=(authorization_code|refresh_token|client_credentials)\
        |(code|refresh_token|redirect_uri|scope)=(a|a|%26grant_type%3Dpassword|;grant_type=password|))&){0,5}";

    proptest! {
        #![proptest_config(Config {
            cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
        })]

        #[test]
        fn a_rebuilt_form_has_one_allowed_grant_and_only_its_fields(form in FIELDS) {
            if let Ok(rebuilt) = rebuild_form(form.as_bytes()) {
                // Some servers split a form at semicolons too.
                let fields: Vec<_> = rebuilt.split(['&', ';']).collect();
                let names: Vec<_> = fields.iter().filter_map(|field| field.split('=').next()).collect();
                prop_assert!(matches!(
                    (fields[0], &names[1..]),
                    ("grant_type=authorization_code", ["code"] | ["code", "redirect_uri"])
                        | ("grant_type=refresh_token", ["refresh_token"])
                ), "{}", rebuilt);
            }
        }
    }
}
