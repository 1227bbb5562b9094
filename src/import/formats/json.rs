//! JSON objects as the rows of a table. An object's position stands in for its line number.

use serde_json::Value;

use super::fields::Fields;
use crate::import::error::{CELL_LIMIT, ENTRY_LIMIT, ListError};
use crate::import::language::remarks::shortened;
use crate::import::letters::addresses_in;
use crate::import::sheet::Sheet;

/// Returns `None` unless the text is objects and all its addresses are in their values. A plain
/// array of addresses is read as running text.
pub fn table(text: &str) -> Result<Option<Sheet>, ListError> {
    if !has_object(text) {
        return Ok(None);
    }
    // Each object or array takes hundreds of bytes once it is parsed.
    if text.matches(['{', '[']).count() > ENTRY_LIMIT {
        return Err(ListError::TooManyEntries);
    }
    if text.matches(',').count() > CELL_LIMIT {
        return Err(ListError::TooManyCells);
    }
    let unfenced =
        text.lines().map(|line| if line.trim_start().starts_with("```") { "" } else { line });
    let text = Vec::from_iter(unfenced).join("\n");
    // A stream takes one value as well as one on each line.
    let values =
        serde_json::Deserializer::from_str(&text).into_iter().collect::<Result<Vec<Value>, _>>();
    let mut values = values.map_err(|error| ListError::BrokenJson(error.to_string()))?;
    if let [Value::Array(inner)] = &mut values[..] {
        values = std::mem::take(inner);
    }
    Ok(sheet(&values))
}

/// Whether a brace opens something like `"email":`, with nothing but a comment between them.
fn has_object(text: &str) -> bool {
    let after_brace = text.split_once('{').map_or("", |(_, rest)| rest);
    let first =
        after_brace.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('/'));
    let name = first.and_then(|line| line.strip_prefix('"')?.split_once('"'));
    name.is_some_and(|(name, rest)| !name.is_empty() && rest.trim_start().starts_with(':'))
}

fn sheet(values: &[Value]) -> Option<Sheet> {
    let mut fields = Fields::default();
    let (records, wrapper) = match values {
        [wrapper @ Value::Object(members)] => members
            .values()
            .find_map(people)
            .map_or((values, None), |records| (records, Some(wrapper))),
        records => (records, None),
    };
    if !records.iter().all(Value::is_object)
        || wrapper.is_none() && records.len() == 1 && has_address_list(&records[0])
    {
        return None;
    }
    for (number, record) in (1..).zip(records) {
        flatten("", record, &mut fields);
        fields.end_record(number);
    }
    // What stands around the records, such as a list's owner, is a last row that invites nobody.
    for member in
        wrapper.and_then(Value::as_object).into_iter().flat_map(|members| members.values())
    {
        if member.as_array().is_none_or(|array| !std::ptr::eq(&array[..], records)) {
            addresses_in(&member.to_string())
                .for_each(|address| fields.add("other notes", address));
        }
    }
    fields.end_record(records.len() as u32 + 1);
    let sheet = fields.into_sheet();
    (!sheet.rows[0].has_at()).then_some(sheet)
}

/// The records in `{"users": […]}`.
fn people(member: &Value) -> Option<&[Value]> {
    let records = member.as_array().filter(|array| array.iter().all(Value::is_object))?;
    records.iter().any(|record| record.to_string().contains('@')).then_some(records)
}

/// `{"emails": ["ana@…", "ben@…"]}` is many people, not one.
fn has_address_list(record: &Value) -> bool {
    let members = record.as_object().into_iter().flat_map(|members| members.values());
    members
        .filter(|member| !member.is_string())
        .any(|member| member.to_string().matches('@').count() > 1)
}

fn flatten(path: &str, value: &Value, fields: &mut Fields) {
    match value {
        Value::Object(members) => {
            for (name, member) in members {
                flatten(shortened(format!("{path} {name}").trim_start()).as_str(), member, fields);
            }
        }
        Value::Array(items) => items.iter().for_each(|item| flatten(path, item, fields)),
        Value::String(text) => fields.add(path, text),
        Value::Null => {}
        other => fields.add(path, &other.to_string()),
    }
}
