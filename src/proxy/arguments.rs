//! The command line. Every flag has an environment variable.

use std::net::SocketAddr;
use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{Parser, value_parser};

/// Forwards the invitation panel's requests to Bitbucket, and can serve the panel itself.
#[derive(Debug, Parser)]
#[command(name = "invites-proxy", version)]
pub struct Arguments {
    /// Address and port to listen on
    #[arg(long, env = "INVITES_LISTEN", default_value = "127.0.0.1:8787", value_name = "ADDRESS")]
    pub listen: SocketAddr,

    /// Bitbucket's API; plain http only for loopback
    #[arg(
        long,
        env = "INVITES_UPSTREAM",
        default_value = "https://api.bitbucket.org",
        value_name = "URL"
    )]
    pub upstream: String,

    /// Serve the panel from this folder
    #[arg(long, env = "INVITES_PANEL", value_name = "DIR")]
    pub panel: Option<PathBuf>,

    /// Serve this file as the panel's config.json
    #[arg(long, env = "INVITES_PANEL_CONFIG", value_name = "FILE")]
    pub panel_config: Option<PathBuf>,

    /// Origin of a panel hosted elsewhere, such as https://invites.example.com (repeatable)
    #[arg(long, env = "INVITES_ALLOW_ORIGIN", value_delimiter = ',', value_name = "ORIGIN")]
    pub allow_origin: Vec<String>,

    /// Name under which this proxy is reached, besides loopback (repeatable)
    #[arg(long, env = "INVITES_ALLOW_HOST", value_delimiter = ',', value_name = "HOST")]
    pub allow_host: Vec<String>,

    /// Carry invitations to an Atlassian organisation (unverified against the live service)
    #[arg(long, env = "INVITES_ENABLE_ORG_INVITES", value_parser = BoolishValueParser::new())]
    pub enable_org_invites: bool,

    /// Atlassian's admin API, for organisation invitations; plain http only for loopback
    #[arg(
        long,
        env = "INVITES_ORG_UPSTREAM",
        default_value = "https://api.atlassian.com",
        value_name = "URL"
    )]
    pub org_upstream: String,

    /// The OAuth client's Client ID, which turns on "Sign in with Bitbucket". Its secret goes in
    /// INVITES_OAUTH_CLIENT_SECRET or in a file
    #[arg(long, env = "INVITES_OAUTH_CLIENT_ID", value_name = "ID")]
    pub oauth_client_id: Option<String>,

    /// File that holds the OAuth client's secret
    #[arg(
        long,
        env = "INVITES_OAUTH_CLIENT_SECRET_FILE",
        hide_env_values = true,
        value_name = "FILE"
    )]
    pub oauth_client_secret_file: Option<PathBuf>,

    /// Bitbucket's site, for signing in; plain http only for loopback
    #[arg(
        long,
        env = "INVITES_OAUTH_UPSTREAM",
        default_value = "https://bitbucket.org",
        value_name = "URL"
    )]
    pub oauth_upstream: String,

    /// Time for a client to send its headers, and again for its body
    #[arg(long, env = "INVITES_CLIENT_TIMEOUT", default_value_t = 10, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..=60))]
    pub client_timeout: u64,

    /// Time for the upstream to answer in full; a third of it to connect
    #[arg(long, env = "INVITES_UPSTREAM_TIMEOUT", default_value_t = 30, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..=60))]
    pub upstream_timeout: u64,

    /// Requests forwarded at once; more are refused with 503
    #[arg(long, env = "INVITES_MAX_REQUESTS", default_value_t = 128, value_name = "COUNT", value_parser = value_parser!(u16).range(1..=256))]
    pub max_requests: u16,
}
