//! The arguments, checked. A bad one stops start-up with the name of its flag.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use hyper::Uri;
use hyper::http::uri::Authority;

use super::arguments::Arguments;
use super::guards::{Guards, is_loopback};
use super::oauth::OAuthClient;
use super::panel::Panel;

/// The secret has no flag, because every user of the machine can read a process's arguments.
const SECRET_VARIABLE: &str = "INVITES_OAUTH_CLIENT_SECRET";
const SECRET_FILE_FLAG: &str = "--oauth-client-secret-file";
const SECRET_LIMIT: usize = 1024;

pub struct Config {
    pub upstream: Uri,
    /// Atlassian's admin API, or `None` if the organisation routes are off.
    pub org_upstream: Option<Uri>,
    pub oauth_upstream: Uri,
    pub oauth_client: Option<OAuthClient>,
    pub guards: Guards,
    pub panel: Panel,
    pub client_timeout: Duration,
    pub upstream_timeout: Duration,
    pub max_requests: usize,
}

impl Config {
    pub fn resolve(arguments: Arguments) -> Result<Self, String> {
        // Messages omit the value, since a URL may have a password in it.
        let flagged = |flag: &'static str| move |fault: &str| format!("{flag}: {fault}");
        let each = |values: &[String], check: fn(&str) -> Result<String, &'static str>| {
            values
                .iter()
                .map(|value| value.trim())
                .filter(|value| !value.is_empty())
                .map(check)
                .collect::<Result<_, _>>()
        };
        let org_upstream = upstream(&arguments.org_upstream).map_err(flagged("--org-upstream"))?;
        Ok(Self {
            upstream: upstream(&arguments.upstream).map_err(flagged("--upstream"))?,
            org_upstream: arguments.enable_org_invites.then_some(org_upstream),
            oauth_upstream: upstream(&arguments.oauth_upstream)
                .map_err(flagged("--oauth-upstream"))?,
            oauth_client: oauth_client(
                arguments.oauth_client_id,
                arguments.oauth_client_secret_file,
            )?,
            guards: Guards {
                origins: each(&arguments.allow_origin, origin)
                    .map_err(flagged("--allow-origin"))?,
                hosts: each(&arguments.allow_host, host).map_err(flagged("--allow-host"))?,
            },
            panel: Panel::new(arguments.panel, arguments.panel_config)?,
            client_timeout: Duration::from_secs(arguments.client_timeout),
            upstream_timeout: Duration::from_secs(arguments.upstream_timeout),
            max_requests: arguments.max_requests.into(),
        })
    }
}

fn oauth_client(
    id: Option<String>,
    secret_file: Option<PathBuf>,
) -> Result<Option<OAuthClient>, String> {
    let id = id.filter(|id| !id.is_empty());
    match (id, secret(secret_file)?) {
        (None, None) => Ok(None),
        (None, Some(_)) => Err("--oauth-client-id: missing, though a secret is given".into()),
        (Some(_), None) => Err(format!(
            "--oauth-client-id: needs its secret, in {SECRET_VARIABLE} or {SECRET_FILE_FLAG}"
        )),
        (Some(id), Some(_)) if !is_one_word(&id) || id.contains(':') => {
            Err("--oauth-client-id: give the OAuth client's ID alone, with no space or colon"
                .into())
        }
        (Some(id), Some(secret)) => Ok(Some(OAuthClient::new(id, &secret))),
    }
}

fn secret(file: Option<PathBuf>) -> Result<Option<String>, String> {
    let variable = std::env::var_os(SECRET_VARIABLE).filter(|value| !value.is_empty());
    let (source, text) = match (variable, file) {
        (None, None) => return Ok(None),
        (Some(_), Some(_)) => {
            return Err(format!("{SECRET_FILE_FLAG}: give this or {SECRET_VARIABLE}, not both"));
        }
        (Some(value), None) => (SECRET_VARIABLE, value.to_string_lossy().into_owned()),
        // The message omits the path: it may be the secret, given by mistake.
        (None, Some(path)) => {
            let text =
                read_secret(&path).map_err(|error| format!("{SECRET_FILE_FLAG}: {error}"))?;
            (SECRET_FILE_FLAG, text)
        }
    };
    if text.len() > SECRET_LIMIT || !is_one_word(text.trim()) {
        return Err(format!("{source}: give the secret alone: one word, of 1 KiB at most"));
    }
    Ok(Some(text.trim().to_owned()))
}

fn read_secret(path: &Path) -> io::Result<String> {
    io::read_to_string(File::open(path)?.take(SECRET_LIMIT as u64 + 1))
}

fn is_one_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic())
}

fn upstream(text: &str) -> Result<Uri, &'static str> {
    let url = bare_url(text)?;
    if url.scheme_str() == Some("http") && !url.host().is_some_and(is_loopback) {
        return Err("plain http is allowed only for loopback");
    }
    Ok(url)
}

/// The origin as a browser sends it: lower case, with no slash and no default port.
fn origin(text: &str) -> Result<String, &'static str> {
    let default_port = if bare_url(text)?.scheme_str() == Some("https") { ":443" } else { ":80" };
    let origin = text.trim_end_matches('/');
    Ok(origin.strip_suffix(default_port).unwrap_or(origin).to_ascii_lowercase())
}

fn host(text: &str) -> Result<String, &'static str> {
    let is_valid = text.parse().is_ok_and(|authority| is_plain(&authority));
    is_valid
        .then(|| text.to_ascii_lowercase())
        .ok_or("give a host name with an optional port, and no scheme or wildcard")
}

fn bare_url(text: &str) -> Result<Uri, &'static str> {
    let is_bare = |url: &Uri| {
        matches!(url.scheme_str(), Some("http" | "https"))
            && url.authority().is_some_and(is_plain)
            && url.path_and_query().is_none_or(|rest| rest == "/")
            && !text.contains('#')
    };
    let url = text.parse().ok().filter(is_bare);
    url.ok_or("give https://host or https://host:port, with no path, user name or wildcard")
}

fn is_plain(authority: &Authority) -> bool {
    let has_sound_port = authority.port().is_some() || authority.host() == authority.as_str();
    has_sound_port && !authority.host().is_empty() && !authority.as_str().contains(['@', '*'])
}
