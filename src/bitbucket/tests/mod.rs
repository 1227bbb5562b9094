mod invitations;
mod requests;
mod verdicts;

use super::reply::Reply;

fn reply(status: u16, body: &str) -> Reply {
    Reply::new(status, |_| None, body.to_owned(), 0)
}
