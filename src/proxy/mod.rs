//! The CORS proxy. It keeps no user's credential, stores nothing and forwards only listed routes.
//!
//! A request meets the modules in this order: [`server`] (connections), [`guards`] (Host and
//! Origin), [`routes`] (the table), [`forward`] (limits and headers), [`recent_writes`] (no write
//! goes twice) or [`oauth`] (the OAuth client's secret), [`upstream`] (TLS).

mod arguments;
mod body;
mod config;
mod connection;
mod error;
mod forward;
mod guards;
mod handler;
mod log;
mod message;
mod oauth;
mod panel;
mod recent_writes;
mod request_id;
mod routes;
mod server;
mod upstream;

use std::process::ExitCode;

use clap::Parser;

const NO_OAUTH_CLIENT: &str = "Signing in is off, and an API token may be unable to invite: create an \
    OAuth client on Bitbucket, as the panel's first page shows, and restart with \
    INVITES_OAUTH_CLIENT_ID and INVITES_OAUTH_CLIENT_SECRET.";

/// Parses the command line, binds, and serves until SIGTERM or Ctrl-C.
pub fn run() -> ExitCode {
    match serve(arguments::Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("invites-proxy: {message}");
            ExitCode::FAILURE
        }
    }
}

// One thread carries far more than Bitbucket's rate limit lets through.
#[tokio::main(flavor = "current_thread")]
async fn serve(arguments: arguments::Arguments) -> Result<(), String> {
    let listen = arguments.listen;
    let config = config::Config::resolve(arguments)?;
    let lacks_oauth_client = config.oauth_client.is_none();
    let proxy = handler::Proxy::new(config)?;
    let cannot_listen = |error| format!("--listen {listen}: {error}");
    let listener = tokio::net::TcpListener::bind(listen).await.map_err(cannot_listen)?;
    let stop =
        server::stop_signal().map_err(|error| format!("cannot watch for signals: {error}"))?;
    if lacks_oauth_client {
        eprintln!("{NO_OAUTH_CLIENT}");
    }
    println!("listening on http://{}", listener.local_addr().map_err(cannot_listen)?);
    server::serve(listener, proxy, stop).await;
    Ok(())
}
