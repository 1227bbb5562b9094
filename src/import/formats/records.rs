//! Records of `name: value` lines as the rows of a table: vCard, YAML, LDIF, PowerShell's lists.

use super::fields::Fields;
use crate::import::error::{CELL_LIMIT, ListError};
use crate::import::language::headings::{Heading, classify};
use crate::import::language::remarks::shortened;
use crate::import::sheet::Sheet;
use crate::import::text::context::{self, MailHeader};

const SAMPLE_LINES: usize = 100;

pub fn table(text: &str) -> Result<Option<Sheet>, ListError> {
    let is_cards =
        text.trim_start().get(..11).is_some_and(|start| start.eq_ignore_ascii_case("BEGIN:VCARD"));
    if !is_cards && !is_records(text) {
        return Ok(None);
    }
    if text.lines().count() > CELL_LIMIT {
        return Err(ListError::TooManyCells);
    }
    Ok(Some(if is_cards { cards(text) } else { records(text) }))
}

fn cards(text: &str) -> Sheet {
    let mut lines = Vec::<(u32, String)>::new();
    for (number, line) in (1..).zip(text.lines()) {
        // A long line goes on after one space or, in vCard 2.1, after a final =.
        match (lines.last_mut(), line.strip_prefix([' ', '\t'])) {
            (Some((_, last)), Some(rest)) => last.push_str(rest),
            (Some((_, last)), None) if last.ends_with('=') && !line.contains(':') => {
                last.pop();
                last.push_str(line);
            }
            _ => lines.push((number, line.to_owned())),
        }
    }
    let (mut fields, mut start, mut addresses) = (Fields::default(), 1, Vec::new());
    for (number, line) in &lines {
        let (property, value) = line.split_once(':').unwrap_or(("", line));
        // A property can have a group and parameters, as in `item1.EMAIL;type=pref`.
        let name = property.split(';').next().and_then(|name| name.rsplit('.').next());
        match &*name.unwrap_or_default().to_ascii_uppercase() {
            "BEGIN" => {
                end_card(&mut fields, &mut addresses, std::mem::replace(&mut start, *number))
            }
            "FN" => fields.add("Name", value),
            "EMAIL" => addresses.push((property.to_ascii_uppercase(), value)),
            "NOTE" => fields.add("Notes", value),
            _ if line.contains('@') => fields.add("Notes", line),
            _ => {}
        }
    }
    end_card(&mut fields, &mut addresses, start);
    fields.into_sheet()
}

/// Of a card's several addresses, only one that is marked as preferred or for work is the main one.
fn end_card(fields: &mut Fields, addresses: &mut Vec<(String, &str)>, line: u32) {
    let is_used = |mark: &&str| addresses.iter().any(|(property, _)| property.contains(mark));
    let mark = ["PREF", "WORK"].into_iter().find(is_used).unwrap_or_default();
    for (property, address) in addresses.drain(..) {
        fields.add(if property.contains(mark) { "Email" } else { "Other email" }, address);
    }
    fields.end_record(line);
}

/// Whether nearly all lines are fields, of which one is "email" with a single address and another
/// is not. A pasted mail has fields too, but those name a sender.
fn is_records(text: &str) -> bool {
    let lines: Vec<_> = text
        .lines()
        .filter(|line| line.contains(char::is_alphanumeric))
        .take(SAMPLE_LINES)
        .collect();
    let fields: Vec<_> = lines.iter().filter_map(|line| field(line)).collect();
    if fields.len() * 5 < lines.len() * 4
        || lines.iter().any(|line| context::field(line) == Some(MailHeader::Sender))
    {
        return false;
    }
    let is_address = |name: &str| matches!(classify(name), Heading::Address(_));
    fields.iter().any(|(name, value)| is_address(name) && value.matches('@').count() == 1)
        && fields.iter().any(|(name, value)| !is_address(name) && !value.is_empty())
}

fn records(text: &str) -> Sheet {
    let (mut fields, mut start, mut is_open) = (Fields::default(), 1, false);
    // The indentation and name of a field such as `manager:`, whose own fields are someone else's.
    let mut parent: Option<(usize, &str)> = None;
    for (number, line) in (1..).zip(text.lines()) {
        let content = line.trim_start_matches([' ', '\t', '-']);
        let indentation = line.len() - content.len();
        parent = parent.filter(|(own, _)| indentation > *own);
        let (name, value) = field(line).unwrap_or(("Notes", content));
        let path =
            parent.map_or(name.to_owned(), |(_, parent)| shortened(&format!("{parent} {name}")));
        let is_item = line[..indentation].contains('-') && parent.is_none() && name != "Notes";
        let is_heading = value.is_empty()
            && indentation == 0
            && line.ends_with(':')
            && classify(name) == Heading::Unknown;
        if is_open
            && (content.is_empty()
                || is_item
                || is_heading
                || fields.has(&path) && name != "Notes" && name != "objectClass")
        {
            fields.end_record(start);
            is_open = false;
        }
        if value.is_empty() {
            let is_other_person = matches!(classify(name), Heading::SomeoneElse | Heading::Related);
            parent = parent.or(is_other_person.then_some((indentation, name)));
        } else {
            start = if is_open { start } else { number };
            is_open = true;
            fields.add(&path, value);
        }
    }
    fields.end_record(start);
    fields.into_sheet()
}

/// A commented-out line is no field.
fn field(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start_matches([' ', '\t', '-']);
    let end = line.bytes().take(80).position(|byte| byte == b':' || byte == b'=')?;
    let (name, value) = (&line[..end], &line[end + 1..]);
    let name = name.trim().trim_matches(['"', '\'']);
    let is_name = (1..=40).contains(&name.len())
        && name.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c));
    let value = value.trim().trim_end_matches(',').trim_matches(['"', '\'']);
    (is_name && !name.eq_ignore_ascii_case("mailto")).then_some((name, value))
}
