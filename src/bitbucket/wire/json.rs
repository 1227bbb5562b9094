//! Lenient reading of JSON, in which any member may be absent, null or of another type.

use serde_json::Value;

/// The text at a JSON pointer, or `None` if the value is absent, empty or not a string.
pub fn text_at(value: &Value, pointer: &str) -> Option<String> {
    let text = value.pointer(pointer)?.as_str()?.trim();
    (!text.is_empty()).then(|| text.to_owned())
}

/// The items of an array; none if `value` is something else.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The items of an array, or an object as the only item.
pub fn one_or_many(value: &Value) -> &[Value] {
    if value.is_object() { std::slice::from_ref(value) } else { items(value) }
}

/// The best name that a user object gives, in the API's current form or an older one.
pub fn person_name(user: &Value) -> Option<String> {
    let full_name = ["/first_name", "/last_name"].iter().filter_map(|part| text_at(user, part));
    text_at(user, "/display_name")
        .or(Some(full_name.collect::<Vec<_>>().join(" ")).filter(|name| !name.is_empty()))
        .or_else(|| ["/nickname", "/username", ""].iter().find_map(|name| text_at(user, name)))
}
