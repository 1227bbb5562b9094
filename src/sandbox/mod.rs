//! A stateful stand-in for Bitbucket and Atlassian's admin API, for the demo and the tests.
//!
//! It is built from `docs/bitbucket.md`, and writes its own JSON: a type shared with the client
//! would hide a shared mistake. It sends no mail. [`control`] lists what a test can do to it.
//!
//! A request meets the modules in this order: [`server`] (faults and the log of requests),
//! [`router`], [`authentication`] (who), [`limits`], [`scopes`] (what that credential may do), and
//! the route's own module, which reads and changes the [`world`].

mod acceptance;
mod accounts;
mod authentication;
mod changes;
mod control;
mod exchange;
mod faults;
mod filter;
mod invitations;
mod limits;
mod oauth;
mod organisation;
mod permissions;
mod projects;
mod repositories;
mod router;
mod scopes;
mod seed;
mod server;
mod state;
mod switches;
mod tokens;
mod workspace;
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

    /// Four in five invited people accept by themselves, after 5 to 20 seconds
    #[arg(long)]
    demo: bool,
}

/// Parses the command line, binds, and serves until it is killed.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    match serve(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("invites-sandbox: --listen {}: {error}", arguments.listen);
            ExitCode::FAILURE
        }
    }
}

#[tokio::main(flavor = "current_thread")]
async fn serve(arguments: &Arguments) -> std::io::Result<()> {
    let listener = tokio::net::TcpListener::bind(arguments.listen).await?;
    println!("listening on http://{}", listener.local_addr()?);
    let sandbox = Arc::new(Mutex::new(state::Sandbox::new(arguments.demo)));
    let app = axum::Router::new().fallback(server::handle).with_state(sandbox);
    axum::serve(listener.tap_io(|stream| drop(stream.set_nodelay(true))), app).await
}
