//! Rate limits. Each is a rolling window, counted for each user.

use std::collections::{HashMap, VecDeque};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pool {
    Invitations,
    Repositories,
    EffectivePermissions,
    Organisation,
}

/// The times at which counted requests leave their window, by pool and user.
#[derive(Default)]
pub struct Limits(HashMap<(Pool, String), VecDeque<i64>>);

pub struct Usage {
    pub is_allowed: bool,
    pub limit: usize,
    pub remaining: usize,
    /// When the oldest request stops counting.
    pub reset_at: i64,
}

impl Limits {
    /// A request that is over the limit does not count.
    pub fn count(&mut self, pool: Pool, user: &str, limit: usize, now: i64) -> Usage {
        let window = match pool {
            Pool::Invitations | Pool::Organisation => 60_000,
            Pool::Repositories | Pool::EffectivePermissions => 3_600_000,
        };
        let counted = self.0.entry((pool, user.to_owned())).or_default();
        counted.retain(|end| now < *end);
        let is_allowed = counted.len() < limit;
        if is_allowed {
            counted.push_back(now + window);
        }
        let reset_at = counted.front().copied().unwrap_or(now + window);
        Usage { is_allowed, limit, remaining: limit.saturating_sub(counted.len()), reset_at }
    }
}

impl Usage {
    /// The caller formats `reset`: Bitbucket gives seconds, and Atlassian's admin API a time.
    pub fn headers(&self, reset: String) -> [(String, String); 4] {
        [
            ("x-ratelimit-limit".into(), self.limit.to_string()),
            ("x-ratelimit-remaining".into(), self.remaining.to_string()),
            ("x-ratelimit-nearlimit".into(), (self.remaining * 5 < self.limit).to_string()),
            ("x-ratelimit-reset".into(), reset),
        ]
    }
}
