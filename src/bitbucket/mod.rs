//! Builds requests for Bitbucket and reads its replies. Does no I/O. See `docs/bitbucket.md`.
//!
//! Much of the 1.0 API is known only from old pages and other clients, so replies are read
//! leniently from [`serde_json::Value`], and Bitbucket's own words are always passed along.

pub mod credentials;
pub mod health;
pub mod invitation;
pub mod lookup;
pub mod reply;
pub mod request;
#[cfg(test)]
mod tests;
pub mod verdict;

use serde_json::Value;

/// The text at a JSON pointer, unless it is absent, null, empty or no text.
fn text_at(value: &Value, pointer: &str) -> Option<String> {
    let text = value.pointer(pointer)?.as_str()?.trim();
    (!text.is_empty()).then(|| text.to_owned())
}

/// The items of an array; none if `value` is something else.
fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The best name that a user object gives, in today's form or an older one.
fn person_name(user: &Value) -> Option<String> {
    let full_name = ["/first_name", "/last_name"].iter().filter_map(|part| text_at(user, part));
    text_at(user, "/display_name")
        .or(Some(full_name.collect::<Vec<_>>().join(" ")).filter(|name| !name.is_empty()))
        .or_else(|| ["/nickname", "/username", ""].iter().find_map(|name| text_at(user, name)))
}
