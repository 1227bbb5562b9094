//! What the client needs from its surroundings: HTTP to the proxy, a clock and a few services.

use futures::future::LocalBoxFuture;

use super::wire::reply::Reply;
use super::wire::request::Request;
use crate::domain::Millis;

pub type HttpHeader = (&'static str, String);

pub trait Transport: Send + Sync {
    /// Returns `None` if no reply came, in which case the request may or may not have got out.
    fn send<'a>(
        &'a self,
        request: &'a Request,
        headers: &'a [HttpHeader],
    ) -> LocalBoxFuture<'a, Option<Reply>>;

    /// Whether anything answers `request`, even if the answer may not be read.
    fn is_answered<'a>(&'a self, request: &'a Request) -> LocalBoxFuture<'a, bool>;

    fn is_online(&self) -> bool;

    fn now(&self) -> Millis;

    /// The time that a new record would get.
    fn history_time(&self) -> Millis {
        self.now()
    }

    /// Returns at least 16 letters and digits that nobody can guess.
    fn random_id(&self) -> String;

    /// Counts one request against the hourly limit, or says at what time there is room again.
    fn reserve_hourly(&self) -> Result<(), Millis>;

    /// How many requests the hourly limit has room for now.
    fn hourly_room(&self) -> usize;

    /// Runs `task` to its end, even if its caller is dropped.
    fn spawn(&self, task: LocalBoxFuture<'static, ()>);
}
