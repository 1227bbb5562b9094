//! `config.json`, beside `index.html`. The proxy's address comes from here and never from the
//! page's URL, where a crafted link could send a token elsewhere.

use js_sys::JsString;
use leptos::prelude::{document, window};
use serde::Deserialize;
use web_sys::Url;

use crate::bitbucket::local_network;
use crate::web::browser::fetch;

#[derive(Debug)]
pub struct Config {
    /// The proxy's URL, without a slash at the end.
    pub proxy: String,
    pub is_encrypted: bool,
    /// Whether the proxy runs on the admin's own computer.
    pub is_loopback: bool,
    /// Whether Chrome asks for a permission before this page may reach the proxy.
    pub needs_local_network: bool,
    pub allowed_domains: Vec<String>,
    pub sandbox: bool,
}

/// Unknown keys are refused: a misspelt `proxy_url` must not send tokens to the default.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    version: Option<u32>,
    proxy_url: Option<String>,
    allowed_domains: Vec<String>,
    sandbox: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum ConfigError {
    #[error("config.json could not be fetched. Check your network and reload.")]
    Unreachable,
    #[error("config.json is not valid: {0}. Correct it and reload.")]
    Invalid(String),
    #[error("config.json has version {0}, and this release reads version 1.")]
    Version(u32),
    #[error(
        "proxy_url in config.json must be an http(s) URL or a path, with no user name or query."
    )]
    ProxyUrl,
}

impl Config {
    pub async fn load() -> Result<Self, ConfigError> {
        let file: File = match fetch::get("config.json").await {
            Some(reply) if reply.is_success() => serde_json::from_str(&reply.body)
                .map_err(|error| ConfigError::Invalid(error.to_string()))?,
            Some(reply) if reply.status == 404 => File::default(),
            _ => return Err(ConfigError::Unreachable),
        };
        if let Some(version) = file.version.filter(|version| *version != 1) {
            return Err(ConfigError::Version(version));
        }
        let url = proxy_url(file.proxy_url.as_deref().unwrap_or_default())
            .ok_or(ConfigError::ProxyUrl)?;
        confine_requests_to(&url);
        let page_host = window().location().hostname().unwrap_or_default();
        // The browser lowercases these, which keeps Rust's case tables out of the first wasm file.
        let domain = |domain: &String| {
            JsString::from(domain.trim().trim_start_matches('@')).to_lower_case().into()
        };
        Ok(Self {
            proxy: url.href().trim_end_matches('/').to_owned(),
            is_encrypted: url.protocol() == "https:",
            is_loopback: local_network::is_loopback(&url.hostname()),
            needs_local_network: local_network::needs_permission(&page_host, &url.hostname()),
            allowed_domains: file.allowed_domains.iter().map(domain).collect(),
            sandbox: file.sandbox,
        })
    }
}

fn proxy_url(setting: &str) -> Option<Url> {
    let is_explicit = setting.is_empty() || setting.starts_with('/') || setting.contains("://");
    let url = Url::new_with_base(setting, &window().location().origin().ok()?).ok()?;
    let is_bare =
        [url.username(), url.password(), url.search(), url.hash()].iter().all(String::is_empty);
    (is_explicit && is_bare && matches!(&*url.protocol(), "http:" | "https:")).then_some(url)
}

/// Adds a content security policy for this proxy, since the one in `index.html` must allow any.
fn confine_requests_to(proxy: &Url) -> Option<()> {
    // A policy has no way to name an IPv6 address.
    let origin = Some(proxy.origin()).filter(|origin| !origin.contains('['))?;
    let meta = document().create_element("meta").ok()?;
    meta.set_attribute("http-equiv", "Content-Security-Policy").ok()?;
    meta.set_attribute("content", &format!("connect-src 'self' {origin}")).ok()?;
    document().head()?.append_child(&meta).ok().map(drop)
}
