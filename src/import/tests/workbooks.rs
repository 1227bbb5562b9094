//! Workbooks, as they look in Excel.

use rust_xlsxwriter::{Format, Url, Workbook, Worksheet, XlsxError};

use super::{error, read, ready};
use crate::import::summary::ListSummary;
use crate::import::{Document, Settings};

fn workbook(sheets: &[(&str, &[&str])]) -> Workbook {
    let mut workbook = Workbook::new();
    for (name, column) in sheets {
        workbook
            .add_worksheet()
            .set_name(*name)
            .unwrap()
            .write_column(0, 0, column.iter().copied())
            .unwrap();
    }
    workbook
}

#[test]
fn one_sheet_is_read_and_people_on_the_others_are_left_out() {
    let mut workbook = workbook(&[
        ("Cover", &["Questions to help@example.com"]),
        ("Old", &["Email", "old@example.com"]),
        ("Class", &["Email", "ana@example.com"]),
        ("Leavers", &["Email", "ben@example.com"]),
    ]);
    workbook.worksheet_from_name("Old").unwrap().set_hidden(true);
    workbook.worksheet_from_name("Cover").unwrap().write(1_048_575, 16_383, "far corner").unwrap();
    let summary = read(workbook.save_to_buffer().unwrap());
    assert_eq!(summary.ready, ["ana@example.com\t\t"]);
    assert_eq!(
        summary.held,
        [
            "line 2: old@example.com: it is on a hidden sheet, “Old”",
            "line 2: ben@example.com: it is on another sheet, “Leavers”"
        ]
    );
}

/// Three people with a repository each, changed by `edit`.
fn edited(edit: impl Fn(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let rows = [
        ["Name", "Email", "Repository", "Phone"],
        ["Ana", "ana@example.com", "acme/api", "1"],
        ["Ben", "ben@example.com", "acme/api", "2"],
        ["Cy", "cy@example.com", "acme/api", "3"],
    ];
    edit(workbook.add_worksheet().write_row_matrix(1, 0, rows).unwrap()).unwrap();
    workbook.save_to_buffer().unwrap()
}

#[track_caller]
fn assert_ben_is_left_out(summary: ListSummary, reason: &str) {
    assert_eq!(ready(&summary), "ana@x\tacme/api cy@x\tacme/api");
    assert_eq!(summary.held, [format!("line 4: ben@example.com: {reason}")]);
}

#[test]
fn hidden_rows_and_columns_are_left_out() {
    let reason = "its row is hidden or filtered out";
    assert_ben_is_left_out(read(edited(|sheet| sheet.set_row_hidden(3))), reason);
    assert_ben_is_left_out(read(edited(|sheet| sheet.set_row_height(3, 0))), reason);
    for column in [1, 2] {
        let summary = read(edited(|sheet| sheet.set_column_hidden(column)));
        assert_eq!((summary.ready.len(), summary.held.len()), (0, 3));
        assert!(summary.held[0].ends_with("its column is hidden"));
    }
    assert_eq!(read(edited(|sheet| sheet.set_column_hidden(3))).ready.len(), 3);
}

#[test]
fn a_row_is_left_out_if_a_cell_that_matters_is_struck_out() {
    let (plain, struck) = (Format::new(), Format::new().set_font_strikethrough());
    for (column, text) in [(0, "Ben"), (1, "ben@example.com"), (2, "acme/api")] {
        let whole = edited(|sheet| sheet.write_with_format(3, column, text, &struck));
        assert_ben_is_left_out(read(whole), "it is struck out");
    }
    let runs = [(&struck, "ben@"), (&plain, "example.com")];
    let in_part = edited(|sheet| sheet.write_rich_string(3, 1, &runs));
    assert_ben_is_left_out(read(in_part), "it is struck out");
    assert_eq!(read(edited(|sheet| sheet.write_with_format(3, 3, "2", &struck))).ready.len(), 3);
}

#[test]
fn a_link_gives_the_address_unless_the_cell_shows_another() {
    let link = |text| Url::new("mailto:ben.ott@example.com?subject=Hi").set_text(text);
    let linked = edited(|sheet| sheet.write(3, 1, link("Write to him")));
    let formula = edited(|sheet| {
        sheet.write_formula(3, 1, r#"=HYPERLINK("mailto:ben.ott@example.com","Ben")"#)
    });
    for bytes in [linked, formula] {
        assert_eq!(read(bytes).ready[1], "ben.ott@example.com\tacme/api\t");
    }
    let stale = edited(|sheet| sheet.write(3, 1, link("ben@example.com")));
    assert_ben_is_left_out(read(stale), "its cell links to another address, ben.ott@example.com");
}

#[test]
fn merges_fill_their_range_but_a_title_is_no_header() {
    let merged = edited(|sheet| {
        let sheet = sheet.merge_range(0, 0, 0, 3, "Email", &Format::new())?;
        sheet.merge_range(3, 2, 4, 2, "acme/web", &Format::new())
    });
    assert_eq!(ready(&read(merged)), "ana@x\tacme/api ben@x\tacme/web cy@x\tacme/web");
}

#[test]
fn a_merge_cannot_multiply_text_without_end() {
    let long = "a".repeat(30_000);
    let wide = edited(|sheet| sheet.merge_range(2, 4, 2, 2_000, &long, &Format::new()));
    assert_eq!(error(wide), "it unpacks to more than 50 MB");
}

#[test]
fn a_csv_file_in_one_column_is_split() {
    let mut workbook = workbook(&[(
        "A",
        &["Manager,Email", "boss@example.com,ana@example.com", "boss@example.com,ben@example.com"],
    )]);
    workbook.worksheet_from_name("A").unwrap().set_row_hidden(2).unwrap();
    let summary = read(workbook.save_to_buffer().unwrap());
    assert_eq!((&*ready(&summary), summary.held.len()), ("ana@x", 1));
}

#[test]
fn a_hidden_sheet_is_read_once_it_is_chosen() {
    let mut workbook =
        workbook(&[("A", &["Email", "ana@example.com"]), ("B", &["Email", "ben@example.com"])]);
    workbook.worksheet_from_name("B").unwrap().set_hidden(true);
    let sheets = crate::import::workbook::read(&workbook.save_to_buffer().unwrap()).unwrap();
    let document = Document::from_sheets(sheets);
    let guessed = document.read(&Settings::default()).unwrap();
    let chosen = document.read(&Settings::default().with_sheet(1)).unwrap();
    assert_eq!(chosen.entries.len(), 1);
    assert!(chosen.entries[0].reading.is_ok() && guessed.entries[1].reading.is_err());
    assert_eq!(chosen.entries[0].id, guessed.entries[1].id);
    assert_eq!(chosen.unused[0].address, "ana@example.com");
}
