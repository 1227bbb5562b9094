//! What only an xlsx sheet's own XML tells: hidden rows and columns, text that is struck out in
//! part, and links that a formula makes.

use std::collections::HashSet;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::grid::Position;
use super::xml::{attribute, broken, number, reader};
use crate::import::error::ListError;

#[derive(Default)]
pub struct Looks {
    pub hidden_lines: HashSet<u32>,
    /// The ranges are in ascending order and do not overlap.
    pub hidden_columns: Vec<Range<usize>>,
    pub struck: HashSet<Position>,
    pub formula_links: Vec<(Position, String)>,
    pub has_merges: bool,
    pub has_links: bool,
}

impl Looks {
    pub fn of(xml: &str, struck_strings: &HashSet<usize>) -> Result<Self, ListError> {
        let mut looks = Self {
            has_merges: xml.contains("mergeCell"),
            has_links: xml.contains("hyperlink"),
            ..Self::default()
        };
        // Most sheets have none of these signs, and need no second pass.
        let signs = ["hidden", "ht=\"0", "width=\"0", "strike", "mailto:"];
        if !struck_strings.is_empty() || signs.iter().any(|sign| xml.contains(sign)) {
            looks.scan(xml, struck_strings)?;
        }
        Ok(looks)
    }

    fn scan(&mut self, xml: &str, struck_strings: &HashSet<usize>) -> Result<(), ListError> {
        let mut reader = reader(xml);
        let (mut line, mut next_column, mut is_shared) = (0_u32, 0, false);
        loop {
            let tag = match reader.read_event().map_err(broken)? {
                Event::Start(tag) => tag,
                Event::End(tag) if tag.local_name().as_ref() == "sheetData" => return Ok(()),
                Event::Eof => return Ok(()),
                _ => continue,
            };
            let position = (line, next_column.max(1) - 1);
            match tag.local_name().as_ref() {
                "col" if is_hidden(&tag, "width") => {
                    let first = number(&tag, "min").unwrap_or(1).max(1) as usize - 1;
                    self.hide_columns(first..number(&tag, "max").unwrap_or(0) as usize);
                }
                "row" => {
                    (line, next_column) = (number(&tag, "r").unwrap_or(line.saturating_add(1)), 0);
                    if is_hidden(&tag, "ht") {
                        self.hidden_lines.insert(line);
                    }
                }
                "c" => {
                    next_column =
                        attribute(&tag, "r").map_or(next_column + 1, |name| column_number(&name));
                    is_shared = attribute(&tag, "t").as_deref() == Some("s");
                }
                "v" if is_shared && !struck_strings.is_empty() => {
                    let index = reader.read_text(tag.name()).map_err(broken)?.into_inner();
                    if index.trim().parse().is_ok_and(|index| struck_strings.contains(&index)) {
                        self.struck.insert(position);
                    }
                }
                "f" => {
                    let formula = reader.read_text(tag.name()).map_err(broken)?.into_inner();
                    self.formula_links.extend(link_in(&formula).map(|link| (position, link)));
                }
                "strike" if is_on(&tag) => {
                    self.struck.insert(position);
                }
                _ => {}
            }
        }
    }

    fn hide_columns(&mut self, range: Range<usize>) {
        match self.hidden_columns.last_mut() {
            Some(last) if last.start <= range.start && range.start <= last.end => {
                last.end = last.end.max(range.end)
            }
            _ => self.hidden_columns.push(range),
        }
    }
}

/// The numbers of the shared strings that have a run of struck-out text.
pub fn struck_strings(xml: &str) -> Result<HashSet<usize>, ListError> {
    let (mut struck, mut count) = (HashSet::new(), 0_usize);
    let mut reader = reader(if xml.contains("strike") { xml } else { "" });
    loop {
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) if tag.local_name().as_ref() == "si" => count += 1,
            Event::Start(tag) if tag.local_name().as_ref() == "strike" && is_on(&tag) => {
                struck.insert(count.saturating_sub(1));
            }
            Event::Eof => return Ok(struck),
            _ => {}
        }
    }
}

/// The link in `HYPERLINK("mailto:ana@example.com", "Ana")`, if it is spelled out whole.
pub fn link_in(formula: &str) -> Option<String> {
    let formula = quick_xml::escape::unescape(formula).ok()?;
    let (link, rest) =
        formula.trim_start_matches("of:=").strip_prefix("HYPERLINK(\"")?.split_once('"')?;
    rest.trim_start().starts_with([',', ';', ')']).then(|| link.to_owned())
}

fn is_hidden(tag: &BytesStart, size: &str) -> bool {
    matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"))
        || attribute(tag, size).is_some_and(|size| size.trim_matches(['0', '.']).is_empty())
}

fn is_on(tag: &BytesStart) -> bool {
    !matches!(attribute(tag, "val").as_deref(), Some("0" | "false"))
}

/// The number of a cell's column, counted from 1: 28 for `AB12`.
fn column_number(cell_name: &str) -> usize {
    let letters = cell_name.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters
        .fold(0, |number, letter| number * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1)
}
