mod credentials;
mod invitations;
mod organisations;
mod proxy;
mod reader;
mod removal;
mod requests;
mod revocation;
pub mod script;
mod sign_in;
mod steps;

mod call_results;

use super::wire::reply::Reply;

fn reply(status: u16, body: &str) -> Reply {
    Reply::new(status, |_| None, body.to_owned(), 0)
}
