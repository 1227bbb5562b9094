//! A transport that answers from a script, with a clock that the test moves.

use std::collections::VecDeque;
use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::{Context, Poll, Waker};

use futures::future::{LocalBoxFuture, poll_fn};
use serde_json::{Value, json};

use crate::bitbucket::client::Client;
use crate::bitbucket::credentials::Credentials;
use crate::bitbucket::proxy::Proxy;
use crate::bitbucket::reply::Reply;
use crate::bitbucket::request::Request;
use crate::bitbucket::transport::{Header, Transport};
use crate::domain::Millis;

#[derive(Default)]
pub struct Script(Mutex<State>);

#[derive(Default)]
pub struct State {
    pub now: Millis,
    /// `None` for a proxy that is down.
    pub health: Option<Value>,
    pub health_checks: usize,
    /// Every request but health checks, as `METHOD path?query body`, with its headers.
    pub sent: Vec<(String, Vec<Header>)>,
    expected: VecDeque<(String, Option<Reply>)>,
}

impl Script {
    pub fn new() -> Arc<Self> {
        let health = json!({"service": "invites-proxy", "upstream": "https://api.bitbucket.org"});
        Arc::new(Self(Mutex::new(State { health: Some(health), ..State::default() })))
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    /// The next request must have `text` in it, and gets this answer.
    pub fn expect(&self, text: &str, status: u16, body: Value) {
        self.expect_reply(text, Some(super::reply(status, &body.to_string())));
    }

    pub fn expect_reply(&self, text: &str, reply: Option<Reply>) {
        self.state().expected.push_back((text.to_owned(), reply));
    }

    pub fn client(self: &Arc<Self>) -> Client {
        let proxy = Proxy::new(self.clone(), Box::new(|_| ()));
        let credentials = Credentials::basic("roger@example.com", "api-secret").unwrap();
        Client::new(Arc::new(proxy), credentials, true)
    }

    /// Runs `future` to its end, by which time it must have made every expected request.
    pub fn run<T>(&self, future: impl Future<Output = T>) -> T {
        let mut future = pin!(future);
        for _ in 0..100_000 {
            if let Poll::Ready(output) =
                future.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                assert_eq!(self.state().expected, [], "these requests were not made");
                return output;
            }
        }
        panic!("the future never ends");
    }

    fn answer(&self, request: &Request, headers: &[Header]) -> Option<Reply> {
        let mut state = self.state();
        if request.path == "/healthz" {
            state.health_checks += 1;
            return Some(super::reply(200, &state.health.as_ref()?.to_string()));
        }
        let body = request.body.as_ref().map_or("", |(_, body)| body);
        let line = format!("{} {} {body}", request.method, request.path_and_query());
        let (text, reply) =
            state.expected.pop_front().unwrap_or_else(|| panic!("unexpected {line}"));
        assert!(line.contains(&text), "expected {text}, got {line}");
        state.sent.push((line, headers.to_vec()));
        reply
    }
}

impl Transport for Script {
    fn send<'a>(
        &'a self,
        request: &'a Request,
        headers: &'a [Header],
    ) -> LocalBoxFuture<'a, Option<Reply>> {
        // Pending once, so that requests made together really overlap.
        let (mut reply, mut has_waited) = (self.answer(request, headers), false);
        Box::pin(poll_fn(move |context| {
            if std::mem::replace(&mut has_waited, true) {
                return Poll::Ready(reply.take());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        }))
    }

    fn is_answered<'a>(&'a self, _: &'a Request) -> LocalBoxFuture<'a, bool> {
        Box::pin(async { false })
    }

    fn is_online(&self) -> bool {
        true
    }

    fn now(&self) -> Millis {
        self.state().now
    }
}

pub fn page(values: impl IntoIterator<Item = Value>) -> Value {
    json!({"values": Vec::from_iter(values)})
}

pub fn member(name: &str) -> Value {
    json!({"user": {"email": format!("{name}@example.com"), "account_id": name}})
}

pub fn grant(name: &str, permission: &str) -> Value {
    json!({"permission": permission, "user": {"account_id": name}})
}
