//! An admin panel for inviting people by email to Bitbucket Cloud repositories.
//!
//! | Module | Job | May import |
//! |---|---|---|
//! | `domain` | the rules: addresses, plans, the batch state machine, history | nothing |
//! | `import` | bytes or pasted text in, people and line-numbered problems out | `domain` |
//! | `bitbucket` | builds requests and reads replies, without I/O | `domain` |
//! | `web` | the Leptos panel (feature `web`) | the three above |
//! | `proxy` | the CORS proxy and static files (feature `proxy`) | nothing |
//! | `sandbox` | a stateful stand-in for Bitbucket (feature `sandbox`) | nothing |
//!
//! The crate is an application. Its one public function is [`read_list`]; the hidden ones are the
//! entry points of its own binaries.

// Only the panel uses all of these three. Dead code in them shows when `web` is on.
#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
mod bitbucket;
#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
mod domain;
#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
mod import;
#[cfg(feature = "proxy")]
mod proxy;
#[cfg(feature = "sandbox")]
mod sandbox;
#[cfg(feature = "web")]
mod web;

pub use import::summary::{ListSummary, read_list};
#[cfg(feature = "workbook")]
#[doc(hidden)]
pub use import::workbook::read_as_json as workbook_as_json;
#[cfg(feature = "proxy")]
#[doc(hidden)]
pub use proxy::run as run_proxy;
#[cfg(feature = "sandbox")]
#[doc(hidden)]
pub use sandbox::run as run_sandbox;
#[cfg(feature = "web")]
#[doc(hidden)]
pub use web::mount as mount_panel;
