//! The one table of what the proxy carries. The upstream URL is rebuilt from it, never copied.

use hyper::Method;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Bitbucket,
    Organisation,
    OAuth,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Route {
    pub method: &'static str,
    pub pattern: &'static str,
    query_keys: &'static [&'static str],
    pub service: Service,
    /// Whether the request changes who has access, and so must not be forwarded twice.
    pub is_write: bool,
}

const PAGED: &[&str] = &["page", "pagelen", "after"];
const FILTERED: &[&str] = &["q", "fields", "page", "pagelen", "after"];

/// A query has at most this many keys.
const MOST_KEYS: usize = 12;
/// A key with one of these in it may carry a credential, or change what the request does.
const REFUSED_IN_KEYS: [&str; 9] = [
    "access_token",
    "refresh_token",
    "secret",
    "password",
    "auth",
    "jwt",
    "api_key",
    "apikey",
    "method",
];
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

#[rustfmt::skip]
static ROUTES: [Route; 29] = [
    write("POST",   "/1.0/invitations/{workspace}/{repository}"),
    write("PUT",    "/1.0/users/{workspace}/invitations"),
    write("DELETE", "/1.0/users/{workspace}/invitations"),
    write("PUT",    "/1.0/groups/{workspace}/{group}/members/{account}"),
    write("DELETE", "/1.0/groups/{workspace}/{group}/members/{account}"),
    write("PUT",    "/2.0/repositories/{workspace}/{repository}/permissions-config/users/{account}"),
    write("DELETE", "/2.0/repositories/{workspace}/{repository}/permissions-config/users/{account}"),
    write("PUT",    "/2.0/workspaces/{workspace}/projects/{project}/permissions-config/users/{account}"),
    write("DELETE", "/2.0/workspaces/{workspace}/projects/{project}/permissions-config/users/{account}"),
    read("GET", "/1.0/users/{workspace}/invitations", &[]),
    read("GET", "/1.0/groups/{workspace}/", &[]),
    read("GET", "/1.0/group-privileges/{workspace}", &[]),
    read("GET", "/2.0/user", &[]),
    read("GET", "/2.0/user/workspaces", PAGED),
    read("GET", "/2.0/workspaces/{workspace}/members", FILTERED),
    read("GET", "/2.0/workspaces/{workspace}/permissions", FILTERED),
    read("GET", "/2.0/workspaces/{workspace}/permissions/repositories", FILTERED),
    read("GET", "/2.0/workspaces/{workspace}/permissions/repositories/{repository}", FILTERED),
    read("GET", "/2.0/workspaces/{workspace}/projects", PAGED),
    read("GET", "/2.0/workspaces/{workspace}/projects/{project}/permissions-config/users", PAGED),
    read("GET", "/2.0/workspaces/{workspace}/projects/{project}/permissions-config/groups", PAGED),
    read("GET", "/2.0/repositories/{workspace}", &["role", "q", "page", "pagelen", "after"]),
    read("GET", "/2.0/repositories/{workspace}/{repository}", &[]),
    read("GET", "/2.0/repositories/{workspace}/{repository}/permissions-config/users", PAGED),
    read("GET", "/2.0/repositories/{workspace}/{repository}/permissions-config/users/{account}", &[]),
    read("GET",   "/admin/v1/orgs/{organisation}", &[]).at(Service::Organisation),
    read("POST",  "/admin/v2/orgs/{organisation}/workspaces", &[]).at(Service::Organisation),
    write("POST", "/admin/v2/orgs/{organisation}/users/invite").at(Service::Organisation),
    // The token route is not a write, because remembering its reply would keep a token.
    read("POST", "/site/oauth2/access_token", &[]).at(Service::OAuth),
];

const fn read(
    method: &'static str,
    pattern: &'static str,
    query_keys: &'static [&'static str],
) -> Route {
    Route { method, pattern, query_keys, service: Service::Bitbucket, is_write: false }
}

const fn write(method: &'static str, pattern: &'static str) -> Route {
    Route { is_write: true, ..read(method, pattern, &[]) }
}

/// The route of a request, with its path as the upstream will get it.
pub fn find(method: &Method, path: &str) -> Result<(&'static Route, String), Error> {
    let mut refusal = Error::Route;
    for route in &ROUTES {
        match route.rebuild(path) {
            Some(path) if route.method == method => return Ok((route, path)),
            Some(_) => refusal = Error::Method,
            None => {}
        }
    }
    Err(refusal)
}

impl Route {
    const fn at(self, service: Service) -> Self {
        Self { service, ..self }
    }

    fn rebuild(&self, path: &str) -> Option<String> {
        let mut rebuilt = String::with_capacity(path.len());
        let mut segments = path.strip_prefix('/')?.split('/');
        for expected in self.pattern[1..].split('/') {
            let segment = segments.next()?;
            rebuilt.push('/');
            match expected {
                "{account}" => rebuilt.push_str(&account(segment)?),
                "{group}" => rebuilt.push_str(&group(segment)?),
                _ if expected.starts_with('{') => rebuilt.push_str(slug(segment)?),
                _ if expected == segment => rebuilt.push_str(expected),
                _ => return None,
            }
        }
        segments.next().is_none().then_some(rebuilt)
    }

    /// The query of Bitbucket's `next` link is opaque, so a paged read also takes keys that are not listed.
    fn takes(&self, key: &str) -> bool {
        let folded = key.to_ascii_lowercase().replace('-', "_");
        let is_harmless =
            folded != "token" && !REFUSED_IN_KEYS.iter().any(|part| folded.contains(part));
        self.query_keys.contains(&key)
            || self.query_keys.contains(&"page") && slug(key).is_some() && is_harmless
    }

    /// `path` with the query encoded afresh.
    pub fn with_query(&self, mut path: String, query: Option<&str>) -> Result<String, Error> {
        let mut seen = Vec::new();
        for (key, value) in form_urlencoded::parse(query.unwrap_or_default().as_bytes()) {
            if !self.takes(&key) || seen.contains(&key) || seen.len() == MOST_KEYS {
                return Err(Error::Query);
            }
            path.push(if seen.is_empty() { '?' } else { '&' });
            path.extend(
                [&*key, "="].into_iter().chain(form_urlencoded::byte_serialize(value.as_bytes())),
            );
            seen.push(key);
        }
        Ok(path)
    }
}

/// The segment, if it is a plain slug. A slug has no `%`, so no escape can hide in it.
pub fn slug(segment: &str) -> Option<&str> {
    let is_plain =
        segment.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
    (is_plain && segment.len() <= 100 && !segment.bytes().all(|byte| byte == b'.'))
        .then_some(segment)
}

/// A group's slug may have any character. Those that could change the path are refused.
fn group(segment: &str) -> Option<String> {
    let decoded = percent_decode_str(segment).decode_utf8().ok()?;
    let is_safe = !decoded.contains(|c: char| c.is_control() || "/\\%;".contains(c));
    (is_safe && decoded.len() <= 255 && !decoded.chars().all(|c| c == '.'))
        .then(|| utf8_percent_encode(&decoded, RESERVED).to_string())
}

/// An account id such as `557058:ec25…`, or a `{uuid}`.
fn account(segment: &str) -> Option<String> {
    let decoded = percent_decode_str(segment).decode_utf8().ok()?;
    match decoded.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        Some(uuid) => Some(format!("%7B{}%7D", slug(uuid)?)),
        None => slug(&decoded.replace(':', "-")).map(|_| decoded.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(Config {
            cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
        })]

        #[test]
        fn a_rebuilt_path_has_exactly_the_segments_of_its_pattern(
            [workspace, account] in prop::array::uniform2("(a|a|a|\\.|/|%2[fFeE]|%25|%7B|%7D|%3A|\\\\|;|#){0,3}"),
        ) {
            let path = format!("/2.0/repositories/{workspace}/api/permissions-config/users/{account}");
            if let Ok((route, rebuilt)) = find(&Method::PUT, &path) {
                let decoded = percent_decode_str(&rebuilt).decode_utf8().unwrap();
                prop_assert_eq!(decoded.split('/').count(), route.pattern.split('/').count());
                prop_assert!(decoded[1..].split('/').all(|segment| !matches!(segment, "" | "." | "..")));
                prop_assert!(!decoded.contains(['%', '\\', ';', '#']));
            }
        }
    }
}
