//! Remembers recent writes, so that none is forwarded twice.
//!
//! When a reused connection breaks before the first byte of an answer, Chromium sends the request
//! again by itself, whatever its method. Such a resend gets the first one's answer, and waits for
//! it if need be. Requests are kept only as hashes under a random key.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use bytes::Bytes;
use hyper::StatusCode;
use hyper::header::{self, HeaderName, HeaderValue};
use tokio::sync::watch;

use super::connection::ConnectionStatus;
use super::error::Error;
use super::message::{Reply, UpstreamRequest};
use super::request_id::RequestId;

/// The capacity exceeds any `--max-requests`, so there is always a finished write to forget.
const CAPACITY: usize = 2048;
const KEPT_REPLY_LIMIT: usize = 16 * 1024;
/// A laptop that goes to sleep with a write in flight sends it again when it wakes.
const ID_RETENTION: Duration = Duration::from_secs(7 * 24 * 3600);
/// A reply names people, so only its status is kept for longer than this.
const REPLY_RETENTION: Duration = Duration::from_secs(120);
/// A browser resends a write that has no id within this time; a person's retry takes longer.
const RESEND_WINDOW: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct RecentWrites {
    /// The oldest write comes first.
    writes: Mutex<VecDeque<Write>>,
    hasher: RandomState,
}

struct Write {
    id: Option<u64>,
    /// A hash of the credential, method, path and body.
    content: u64,
    arrived_at: Instant,
    connection: ConnectionStatus,
    answer: watch::Receiver<Option<Answer>>,
}

struct Answer {
    at: Instant,
    reply: Result<KeptReply, Error>,
}

struct KeptReply {
    status: StatusCode,
    headers: Vec<(HeaderName, HeaderValue)>,
    body: Bytes,
}

pub enum WriteAttempt {
    First(FirstAttempt),
    Resend(Resend),
}

pub struct FirstAttempt(watch::Sender<Option<Answer>>);

pub struct Resend(watch::Receiver<Option<Answer>>);

impl RecentWrites {
    pub fn register(
        &self,
        id: Option<&RequestId>,
        request: &UpstreamRequest,
        connection: ConnectionStatus,
        now: Instant,
    ) -> Result<WriteAttempt, Error> {
        let id = id.map(|id| self.hasher.hash_one(id));
        let credential = request.headers().get(header::AUTHORIZATION);
        let content =
            self.hasher.hash_one((credential, request.method(), request.uri(), request.body()));

        let mut writes = self.lock();
        let earlier = writes
            .iter()
            .rfind(|write| write.id == id && (id.is_some() || write.content == content));
        match earlier {
            Some(write) if write.content != content => return Err(Error::RequestIdReused),
            Some(write) if id.is_some() || write.may_be_resent(now) => {
                return Ok(WriteAttempt::Resend(Resend(write.answer.clone())));
            }
            _ => {}
        }
        if writes.len() >= CAPACITY {
            let oldest = writes.iter().position(|write| !write.is_in_flight());
            writes.remove(oldest.ok_or(Error::Busy)?);
        }
        let (sender, answer) = watch::channel(None);
        writes.push_back(Write { id, content, arrived_at: now, connection, answer });
        Ok(WriteAttempt::First(FirstAttempt(sender)))
    }

    pub fn contains(&self, id: &RequestId) -> bool {
        let id = Some(self.hasher.hash_one(id));
        self.lock().iter().any(|write| write.id == id)
    }

    pub fn forget_old(&self, now: Instant) {
        self.lock().retain_mut(|write| {
            if now < write.arrived_at + REPLY_RETENTION {
                return true;
            }
            write.forget_reply();
            write.id.is_some() && now < write.arrived_at + ID_RETENTION
        });
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<Write>> {
        self.writes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write {
    fn forget_reply(&mut self) {
        let (at, status) = match &*self.answer.borrow() {
            Some(Answer { at, reply: Ok(reply) }) => (*at, reply.status),
            _ => return,
        };
        self.answer =
            watch::channel(Some(Answer { at, reply: Err(Error::ReplyNotKept(status)) })).1;
    }

    fn is_in_flight(&self) -> bool {
        // An error means that the first attempt has dropped its sender.
        self.answer.has_changed().is_ok()
    }

    /// Without an id, a resend looks like a deliberate retry. A repeat counts as a resend if the
    /// first answer has not gone out, or has just gone out on a connection that is now closed.
    fn may_be_resent(&self, now: Instant) -> bool {
        let was_just_lost = |answer: &Answer| {
            self.connection.is_closed()
                && now < answer.at + RESEND_WINDOW
                && answer.may_have_acted()
        };
        self.is_in_flight() || self.answer.borrow().as_ref().is_some_and(was_just_lost)
    }
}

impl Answer {
    /// A refusal changed nothing, so the retry after a 429 or a 401 always goes through.
    fn may_have_acted(&self) -> bool {
        match &self.reply {
            Ok(reply) => !reply.status.is_client_error(),
            Err(error) => error.was_forwarded(),
        }
    }
}

impl FirstAttempt {
    pub fn finish(self, result: &Result<Reply, Error>, now: Instant) {
        let reply = result.as_ref().map_err(|error| *error).and_then(KeptReply::new);
        self.0.send_replace(Some(Answer { at: now, reply }));
    }
}

impl Resend {
    pub async fn first_answer(mut self) -> Result<Reply, Error> {
        let answer = self.0.wait_for(Option::is_some).await;
        match answer.as_deref() {
            Ok(Some(Answer { reply: Ok(reply), .. })) => Ok(reply.to_reply()),
            Ok(Some(Answer { reply: Err(error), .. })) => Err(*error),
            _ => Err(Error::ReplyLost),
        }
    }
}

impl KeptReply {
    /// Copies the reply, because its own bytes keep a connection's buffer and a permit in use.
    fn new(reply: &Reply) -> Result<Self, Error> {
        let header_bytes: usize =
            reply.headers().iter().map(|(name, value)| name.as_str().len() + value.len()).sum();
        if header_bytes + reply.body().len() > KEPT_REPLY_LIMIT {
            return Err(Error::ReplyNotKept(reply.status()));
        }
        let copy = |(name, value): (&HeaderName, &HeaderValue)| {
            Some((name.clone(), HeaderValue::from_bytes(value.as_bytes()).ok()?))
        };
        Ok(Self {
            status: reply.status(),
            headers: reply.headers().iter().filter_map(copy).collect(),
            body: Bytes::copy_from_slice(reply.body()),
        })
    }

    fn to_reply(&self) -> Reply {
        let mut reply = Reply::new(self.body.clone());
        *reply.status_mut() = self.status;
        reply.headers_mut().extend(self.headers.iter().cloned());
        reply
    }
}

#[cfg(test)]
mod tests;
