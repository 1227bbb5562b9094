//! A transport that answers from a script, with a clock that the test moves.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::{Context, Poll, Waker};

use futures::future::{LocalBoxFuture, poll_fn};
use serde_json::{Value, json};

use crate::bitbucket::auth::credentials::Credentials;
use crate::bitbucket::auth::login::Login;
use crate::bitbucket::auth::oauth::Renewal;
use crate::bitbucket::client::Client;
use crate::bitbucket::proxy::Proxy;
use crate::bitbucket::transport::{HttpHeader, Transport};
use crate::bitbucket::wire::lookup::Identity;
use crate::bitbucket::wire::reply::{REQUEST_ID, Reply};
use crate::bitbucket::wire::request::Request;
use crate::domain::Millis;

thread_local! {
    static TASKS: RefCell<Vec<LocalBoxFuture<'static, ()>>> = RefCell::default();
}

#[derive(Default)]
pub struct Script(Mutex<State>);

#[derive(Default)]
pub struct State {
    pub now: Millis,
    /// `None` for a proxy that is down.
    pub health: Option<Value>,
    pub health_checks: usize,
    /// Every request but health checks, as `METHOD path?query body`, with its headers.
    pub sent: Vec<(String, Vec<HttpHeader>)>,
    /// When the hourly limit has room again, if it is used up.
    pub hourly_free_at: Option<Millis>,
    pub hourly_count: usize,
    expected: VecDeque<(String, Option<Reply>)>,
}

impl Script {
    pub fn new() -> Arc<Self> {
        let health = json!({"service": "invites-proxy", "upstream": "https://api.bitbucket.org", "request_ids": true, "org_invites": true});
        Arc::new(Self(Mutex::new(State { health: Some(health), ..State::default() })))
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    /// The next request must have `text` in it, and gets this answer.
    pub fn expect(&self, text: &str, status: u16, body: Value) {
        self.expect_reply(text, Some(super::reply(status, &body.to_string())));
    }

    /// The reply gets the request's id, unless it has one.
    pub fn expect_reply(&self, text: &str, reply: Option<Reply>) {
        self.state().expected.push_back((text.to_owned(), reply));
    }

    pub fn proxy(self: &Arc<Self>) -> Arc<Proxy> {
        Arc::new(Proxy::new(self.clone(), Box::new(|_| ())))
    }

    /// With an API token.
    pub fn client(self: &Arc<Self>) -> Client {
        self.client_with([api_token()])
    }

    pub fn client_with(self: &Arc<Self>, logins: impl IntoIterator<Item = Login>) -> Client {
        let add = |client: Client, login| client.with(login, Arc::new(|| ()));
        logins.into_iter().fold(Client::new(self.proxy()), add)
    }

    /// The `Authorization` header of each request so far; empty where there was none.
    pub fn signatures(&self) -> Vec<String> {
        let signature = |(_, headers): &(String, Vec<HttpHeader>)| header(headers, "Authorization");
        self.state().sent.iter().map(signature).map(Option::unwrap_or_default).collect()
    }

    /// Runs `future` to its end, by which time it must have made every expected request.
    pub fn run<T>(&self, future: impl Future<Output = T>) -> T {
        let mut future = pin!(future);
        for _ in 0..100_000 {
            let context = &mut Context::from_waker(Waker::noop());
            let mut tasks = TASKS.take();
            tasks.retain_mut(|task| task.as_mut().poll(context).is_pending());
            TASKS.with_borrow_mut(|newer| newer.append(&mut tasks));
            if let Poll::Ready(output) = future.as_mut().poll(context) {
                assert_eq!(self.state().expected, [], "these requests were not made");
                return output;
            }
        }
        panic!("the future never ends");
    }

    fn answer(&self, request: &Request, headers: &[HttpHeader]) -> Option<Reply> {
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
        reply.map(|reply| Reply {
            request_id: reply.request_id.or(header(headers, REQUEST_ID)),
            ..reply
        })
    }
}

impl Transport for Script {
    fn send<'a>(
        &'a self,
        request: &'a Request,
        headers: &'a [HttpHeader],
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

    fn random_id(&self) -> String {
        format!("id-{}", self.state().sent.len())
    }

    fn reserve_hourly(&self) -> Result<(), Millis> {
        let mut state = self.state();
        state.hourly_count += 1;
        state.hourly_free_at.map_or(Ok(()), Err)
    }

    fn hourly_room(&self) -> usize {
        1_000
    }

    fn spawn(&self, task: LocalBoxFuture<'static, ()>) {
        TASKS.with_borrow_mut(|tasks| tasks.push(task));
    }
}

pub fn header(headers: &[HttpHeader], name: &str) -> Option<String> {
    Some(headers.iter().find(|(given, _)| *given == name)?.1.clone())
}

fn roger() -> Option<Identity> {
    Some(Identity { id: "{roger}".into(), name: "Roger".into(), account_id: None })
}

pub fn api_token() -> Login {
    let credentials = Credentials::basic("roger@example.com", "api-secret").unwrap();
    Login { identity: roger(), ..credentials.into() }
}

/// Due for renewal at time 1,000.
pub fn signed_in() -> Login {
    let renewal =
        Renewal { refresh_token: Credentials::bearer("refresh-1").unwrap(), due_at: 1_000 };
    Login {
        identity: roger(),
        renewal: Some(renewal),
        ..Credentials::bearer("access-1").unwrap().into()
    }
}

pub fn page(values: impl IntoIterator<Item = Value>) -> Value {
    json!({"values": Vec::from_iter(values)})
}

/// The reply that says whether the caller is an admin of acme.
pub fn role(is_admin: bool) -> Value {
    page([json!({"administrator": is_admin, "workspace": {"slug": "acme"}})])
}

pub fn member(name: &str) -> Value {
    json!({"user": {"email": format!("{name}@example.com"), "account_id": name}})
}

pub fn grant(name: &str, permission: &str) -> Value {
    json!({"permission": permission, "user": {"account_id": name}})
}
