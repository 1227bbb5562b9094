//! The proxy and the sandbox as real processes, on loopback only.

mod forwarding;
mod guards;
mod harness;
mod limits;
mod operation;
mod panel;
mod sandbox;
mod tls;
