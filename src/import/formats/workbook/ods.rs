//! LibreOffice's workbooks. calamine reads these too, but into dense ranges, and without what is
//! hidden or struck out.

use std::collections::HashSet;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::archive::Archive;
use super::grid::{Area, Budget, Cell, Grid, Position};
use super::looks::link_in;
use super::xml::{Reader, attribute, broken, number, reader};
use crate::import::error::ListError;
use crate::import::sheet::Sheet;

/// The names of the styles that strike text out, and of those that hide a sheet.
#[derive(Default)]
struct Styles {
    striking: HashSet<String>,
    hiding: HashSet<String>,
}

/// One sheet, as far as it has been read.
#[derive(Default)]
struct Reading {
    sheet: Sheet,
    cells: Vec<(Position, Cell)>,
    merges: Vec<Area>,
    hidden_lines: HashSet<u32>,
    struck_columns: Vec<Range<usize>>,
    described_columns: usize,
    /// The lines of the current row element, which may stand for several identical rows.
    lines: Range<u32>,
    is_row_hidden: bool,
    is_row_struck: bool,
    column: usize,
}

pub fn is_spreadsheet(archive: &Archive) -> bool {
    archive.part("content.xml").contains("<office:spreadsheet")
}

pub fn read(archive: &Archive) -> Result<Vec<Sheet>, ListError> {
    let mut styles = Styles::default();
    styles.add(archive.part("styles.xml"))?;
    styles.add(archive.part("content.xml"))?;
    let mut xml = reader(archive.part("content.xml"));
    let (mut sheets, mut reading, mut budget) = (Vec::new(), Reading::default(), Budget::new());
    loop {
        match xml.read_event().map_err(broken)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => reading = Reading::new(&tag, &styles),
                "table-column" => reading.describe_columns(&tag, &styles),
                "table-row" => reading.begin_row(&tag, &styles),
                "table-cell" => reading.add_cell(&tag, &mut xml, &styles, &mut budget)?,
                "covered-table-cell" => {
                    reading.next_columns(&tag);
                }
                _ => {}
            },
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                sheets.push(std::mem::take(&mut reading).finish(&mut budget)?);
            }
            Event::Eof => return Ok(sheets),
            _ => {}
        }
    }
}

impl Styles {
    fn add(&mut self, xml: &str) -> Result<(), ListError> {
        let (mut xml, mut name) = (reader(xml), String::new());
        loop {
            let tag = match xml.read_event().map_err(broken)? {
                Event::Start(tag) => tag,
                Event::Eof => return Ok(()),
                _ => continue,
            };
            match tag.local_name().as_ref() {
                "body" => return Ok(()),
                "style" => {
                    name = attribute(&tag, "name").unwrap_or_default();
                    if self.strikes(&tag, "parent-style-name") == Some(true) {
                        self.striking.insert(name.clone());
                    }
                }
                "text-properties" => match attribute(&tag, "text-line-through-style").as_deref() {
                    Some("none") => {
                        self.striking.remove(&name);
                    }
                    Some(_) => {
                        self.striking.insert(name.clone());
                    }
                    None => {}
                },
                "table-properties" if attribute(&tag, "display").as_deref() == Some("false") => {
                    self.hiding.insert(name.clone());
                }
                _ => {}
            }
        }
    }

    /// Whether the tag's style strikes text out, or `None` if the tag names no style.
    fn strikes(&self, tag: &BytesStart, style_attribute: &str) -> Option<bool> {
        attribute(tag, style_attribute).map(|name| self.striking.contains(&name))
    }
}

impl Reading {
    fn new(tag: &BytesStart, styles: &Styles) -> Self {
        let name = attribute(tag, "name").unwrap_or_default();
        let is_hidden =
            attribute(tag, "style-name").is_some_and(|style| styles.hiding.contains(&style));
        Self {
            sheet: Sheet { name, is_hidden, ..Sheet::default() },
            lines: 1..1,
            ..Self::default()
        }
    }

    fn describe_columns(&mut self, tag: &BytesStart, styles: &Styles) {
        let start = self.described_columns;
        self.described_columns =
            start.saturating_add(count(tag, "number-columns-repeated") as usize);
        if is_hidden(tag) {
            self.sheet.hidden_columns.push(start..self.described_columns);
        }
        if styles.strikes(tag, "default-cell-style-name") == Some(true) {
            self.struck_columns.push(start..self.described_columns);
        }
    }

    fn begin_row(&mut self, tag: &BytesStart, styles: &Styles) {
        self.lines =
            self.lines.end..self.lines.end.saturating_add(count(tag, "number-rows-repeated"));
        self.is_row_hidden = is_hidden(tag);
        self.is_row_struck = styles.strikes(tag, "default-cell-style-name") == Some(true);
        self.column = 0;
    }

    fn next_columns(&mut self, tag: &BytesStart) -> Range<usize> {
        let start = self.column;
        self.column = start.saturating_add(count(tag, "number-columns-repeated") as usize);
        start..self.column
    }

    fn add_cell(
        &mut self,
        tag: &BytesStart,
        xml: &mut Reader,
        styles: &Styles,
        budget: &mut Budget,
    ) -> Result<(), ListError> {
        let link = attribute(tag, "formula").and_then(|formula| link_in(&formula));
        let (columns, cell) = (self.next_columns(tag), read_cell(xml, styles, link)?);
        if cell.text.trim().is_empty() || columns.is_empty() {
            return Ok(());
        }
        let own_style = styles.strikes(tag, "style-name");
        let (down, across) =
            (count(tag, "number-rows-spanned") - 1, count(tag, "number-columns-spanned") - 1);
        for line in self.lines.clone() {
            self.hidden_lines.extend(self.is_row_hidden.then_some(line));
            for column in columns.clone() {
                budget.spend_on_cell(&cell.text)?;
                let is_struck = cell.is_struck
                    || own_style
                        .unwrap_or(self.is_row_struck || is_within(&self.struck_columns, column));
                self.cells.push(((line, column), Cell { is_struck, ..cell.clone() }));
                if (down, across) != (0, 0) {
                    let last = (line.saturating_add(down), column.saturating_add(across as usize));
                    self.merges.push(((line, column), last));
                }
            }
        }
        Ok(())
    }

    fn finish(self, budget: &mut Budget) -> Result<Sheet, ListError> {
        let mut grid = Grid::of(self.cells);
        for area in self.merges {
            grid.merge(area, budget)?;
        }
        Ok(Sheet { rows: grid.into_rows(&self.hidden_lines, budget)?, ..self.sheet })
    }
}

/// Reads on to the end of the cell.
fn read_cell(
    xml: &mut Reader,
    styles: &Styles,
    mut link: Option<String>,
) -> Result<Cell, ListError> {
    let mut cell = Cell::default();
    loop {
        match xml.read_event().map_err(broken)? {
            Event::Text(text) => cell.text.push_str(&text.into_inner()),
            Event::GeneralRef(name) => {
                let entity = format!("&{};", name.into_inner());
                cell.text.push_str(&quick_xml::escape::unescape(&entity).map_err(broken)?);
            }
            Event::Start(tag) => match tag.local_name().as_ref() {
                "annotation" => {
                    xml.read_to_end(tag.name()).map_err(broken)?;
                }
                "p" | "line-break" => cell.text.push('\n'),
                "s" | "tab" => cell.text.push(' '),
                "span" => cell.is_struck |= styles.strikes(&tag, "style-name") == Some(true),
                "a" => link = link.or(attribute(&tag, "href")),
                _ => {}
            },
            Event::End(tag) if tag.local_name().as_ref() == "table-cell" => break,
            Event::Eof => return Err(broken("it ends within a cell")),
            _ => {}
        }
    }
    cell.text = cell.text.trim().to_owned();
    cell.follow(&link.unwrap_or_default());
    Ok(cell)
}

fn count(tag: &BytesStart, name: &str) -> u32 {
    number(tag, name).unwrap_or(1).max(1)
}

fn is_hidden(tag: &BytesStart) -> bool {
    matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter"))
}

/// `ranges` are in ascending order.
fn is_within(ranges: &[Range<usize>], column: usize) -> bool {
    let at = ranges.partition_point(|range| range.end <= column);
    ranges.get(at).is_some_and(|range| range.contains(&column))
}
