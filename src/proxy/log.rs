//! One line a request on stderr: method, route, status and duration.
//!
//! Nothing that a client wrote is logged. A thread does the writing, so that a stalled log reader
//! loses lines and does not block requests.

use std::io::Write;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hyper::Method;

use super::error::ERROR_HEADER;
use super::message::Response;

const BACKLOG_LIMIT: usize = 1024 * 1024;
const FLUSH_EVERY: Duration = Duration::from_millis(50);
const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "DELETE", "PATCH", "OPTIONS"];

#[derive(Clone, Default)]
pub struct Log(Arc<Mutex<Vec<u8>>>);

impl Log {
    pub fn start() -> Self {
        let log = Self::default();
        let writer = log.clone();
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(FLUSH_EVERY);
                writer.flush();
            }
        });
        log
    }

    pub fn request(
        &self,
        method: &Method,
        route: &'static str,
        response: &Response,
        took: Duration,
    ) {
        let method = METHODS.into_iter().find(|known| *known == method).unwrap_or("OTHER");
        let error = response.headers().get(ERROR_HEADER).and_then(|code| code.to_str().ok());
        let (status, gap) = (response.status().as_u16(), if error.is_some() { " " } else { "" });
        let mut backlog = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if backlog.len() < BACKLOG_LIMIT {
            let _ = writeln!(
                backlog,
                "{method} {route} {status} {}ms{gap}{}",
                took.as_millis(),
                error.unwrap_or("")
            );
        }
    }

    pub fn flush(&self) {
        let mut stderr = std::io::stderr().lock();
        let lines = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        let _ = stderr.write_all(&lines);
    }
}
