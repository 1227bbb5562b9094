mod credentials;
mod diagnosis;
mod facts;
mod invitations;
mod organisations;
mod pending;
mod proxy;
mod removal;
mod requests;
pub mod script;
mod sign_in;
mod steps;
mod survey;
mod verdicts;

use super::wire::reply::Reply;

fn reply(status: u16, body: &str) -> Reply {
    Reply::new(status, |_| None, body.to_owned(), 0)
}
