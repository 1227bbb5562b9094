//! The sentence that the detail view opens with.

use crate::bitbucket::wire::invitation::{FieldValue, Invitation};
use crate::domain::Millis;
use crate::web::browser::time;

/// Says who did `deed`, and when. The reply's inviter and time are preferred to `sender` and `at`.
pub fn sentence(reply: &Invitation, sender: &str, deed: &str, at: Option<Millis>) -> String {
    let sent_on = match reply.sent_on() {
        Some(FieldValue::Time { written, is_utc }) => time::parse(&written, is_utc),
        _ => None,
    };
    let when = sent_on.or(at).map(|at| format!(" on {}", time::local(at))).unwrap_or_default();
    format!("{} {deed}{when}.", reply.inviter().unwrap_or(sender.to_owned()))
}
