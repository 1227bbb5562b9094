//! What a request knows of the connection that it came on.

use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

/// This value lives exactly as long as the client's connection is open.
pub struct Connection {
    pub deadline: Arc<Deadline>,
    open: Arc<()>,
}

/// Tells whether a connection has closed, without keeping it open.
pub struct ConnectionStatus(Weak<()>);

impl Connection {
    pub fn new(deadline: Arc<Deadline>) -> Self {
        Self { deadline, open: Arc::default() }
    }

    pub fn status(&self) -> ConnectionStatus {
        ConnectionStatus(Arc::downgrade(&self.open))
    }
}

impl ConnectionStatus {
    pub fn is_closed(&self) -> bool {
        self.0.strong_count() == 0
    }
}

/// The time at which a stalled connection is closed. It is `None` while the upstream is awaited.
#[derive(Default)]
pub struct Deadline(Mutex<Option<Instant>>);

impl Deadline {
    pub fn suspend(&self) {
        self.set(None);
    }

    pub fn allow(&self, time: Duration) {
        self.set(Some(Instant::now() + time));
    }

    fn set(&self, deadline: Option<Instant>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = deadline;
    }

    pub fn get(&self) -> Option<Instant> {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
