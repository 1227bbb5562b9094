//! The proxy and the sandbox as real processes, on loopback only.

mod forwarding;
mod guards;
mod harness;
mod limits;
mod oauth;
mod operation;
mod panel;
mod resend;
mod sandbox;
mod tls;
