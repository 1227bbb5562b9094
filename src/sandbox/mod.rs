//! A stateful stand-in for Bitbucket and Atlassian's admin API, for the demo and the tests.
//!
//! It is built from `docs/bitbucket.md`, and writes its own JSON: a type shared with the client
//! would hide a shared mistake. It sends no mail. [`control`] lists what a test can do to it.

mod control;
mod exchange;
mod faults;
mod invitations;
mod organisation;
mod repositories;
mod router;
mod workspaces;
mod world;

use std::net::SocketAddr;
use std::process::ExitCode;
use std::sync::{Arc, Mutex};

use axum::serve::ListenerExt;
use clap::Parser;

/// A stand-in for Bitbucket's API. It sends no mail and forgets everything when it stops.
#[derive(Parser)]
#[command(name = "invites-sandbox", version)]
struct Arguments {
    /// Address and port to listen on
    #[arg(long, default_value = "127.0.0.1:8788")]
    listen: SocketAddr,
}

/// Parses the command line, binds, and serves until it is killed.
pub fn run() -> ExitCode {
    let Arguments { listen } = Arguments::parse();
    match serve(listen) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("invites-sandbox: --listen {listen}: {error}");
            ExitCode::FAILURE
        }
    }
}

#[tokio::main(flavor = "current_thread")]
async fn serve(listen: SocketAddr) -> std::io::Result<()> {
    let listener = tokio::net::TcpListener::bind(listen).await?;
    println!("listening on http://{}", listener.local_addr()?);
    let sandbox = Arc::new(Mutex::new(router::Sandbox::default()));
    let app = axum::Router::new().fallback(router::handle).with_state(sandbox);
    axum::serve(listener.tap_io(|stream| drop(stream.set_nodelay(true))), app).await
}
