//! Failures that a test asks for: delay, errors and lost replies.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::exchange::{Answer, Received};

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fault {
    /// The fault applies to requests whose `METHOD path body` has this text in it.
    matching: String,
    /// How many matching requests pass before the fault begins.
    after: usize,
    /// How many times the fault applies. `None` means every time.
    times: Option<usize>,
    /// The request takes effect at once, and its answer waits this long.
    pub delay_ms: u64,
    /// The request takes effect, and its answer waits for `POST /_sandbox/release`.
    pub hold: bool,
    /// The request takes effect, and the connection is closed without an answer.
    pub lose_reply: bool,
    /// The status that replaces the real answer. The request takes effect only with a 2xx.
    status: Option<u16>,
    body: String,
    headers: BTreeMap<String, String>,
}

impl Fault {
    /// The first of `faults` that applies to `request`, counted as used.
    pub fn take(faults: &mut [Self], request: &Received) -> Option<Self> {
        let summary = format!("{} {} {}", request.method, request.path, request.body);
        for fault in faults
            .iter_mut()
            .filter(|fault| fault.times != Some(0) && summary.contains(&fault.matching))
        {
            if fault.after > 0 {
                fault.after -= 1;
                continue;
            }
            fault.times = fault.times.map(|times| times - 1);
            return Some(fault.clone());
        }
        None
    }

    pub fn answer(&self) -> Option<Answer> {
        Some(Answer {
            status: self.status?,
            headers: self.headers.clone(),
            body: self.body.clone(),
        })
    }
}
