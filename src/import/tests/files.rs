//! Whole files: the samples, encodings, workbooks and limits.

use std::io::Write;

use rust_xlsxwriter::Workbook;

use super::{read, refusal};
use crate::domain::outcome::Status;
use crate::domain::report::records_csv;
use crate::domain::samples::settled;
use crate::import::Document;

#[test]
fn the_samples_give_their_expected_results() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/lists");
    let file = |name: &str| std::fs::read(format!("{folder}/{name}")).unwrap();
    let expected: serde_json::Map<_, _> = serde_json::from_slice(&file("expected.json")).unwrap();
    assert_eq!(expected.len(), 15);
    for (name, expected) in expected {
        if let Some(cause) = expected["refused"].as_str() {
            assert_eq!(refusal(file(&name)), cause);
            continue;
        }
        let summary = read(file(&name));
        let ready: Vec<_> = summary.ready.iter().map(|row| row.trim_end()).collect();
        assert_eq!(
            serde_json::json!({"ready": ready, "flagged": summary.held.len()}),
            expected,
            "{name}"
        );
    }
}

#[test]
fn unicode_in_every_wrapping() {
    let text = "Name,Email\nZoë,zoë@müller.de\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    for bytes in [
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ] {
        assert_eq!(read(bytes).ready, ["zoë@müller.de\t\t"]);
    }
}

#[test]
fn code_pages_are_told_by_their_headings() {
    for (encoding, header, address) in [
        (encoding_rs::WINDOWS_1252, "Notiz;E-Mail", "info@müller.de"),
        (encoding_rs::WINDOWS_1251, "Руководитель;Почта", "ivan@пример.рф"),
        (encoding_rs::SHIFT_JIS, "上司;メール", "hanako@例え.jp"),
        (encoding_rs::GBK, "经理;邮箱", "li@例子.cn"),
    ] {
        let text = format!("{header}\nboss@example.com;{address}");
        assert_eq!(read(encoding.encode(&text).0).ready, [format!("{address}\t\t")]);
    }
}

#[test]
fn letters_that_are_only_a_guess_are_held() {
    for (encoding, address) in [
        (encoding_rs::WINDOWS_1250, "pavel@česko.cz"),
        (encoding_rs::WINDOWS_1251, "ivan@пример.рф"),
    ] {
        let summary = read(encoding.encode(&format!("ana@example.com\n{address}")).0);
        assert_eq!(summary.ready, ["ana@example.com\t\t"]);
        assert!(summary.held[0].contains("these letters are a guess"));
    }
}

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
fn one_sheet_is_read_and_people_on_the_others_are_held() {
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
            "line 2: old@example.com: it is on another sheet, “Old”",
            "line 2: ben@example.com: it is on another sheet, “Leavers”"
        ]
    );
}

#[test]
fn the_admin_can_choose_another_column() {
    let document = Document::from_text("Email,Manager\nana@example.com,boss@example.com").unwrap();
    let columns = document.columns();
    assert_eq!(columns[1].label, "Manager (column B)");
    assert_eq!(
        document.read(Some(&columns[1])).unwrap().entries[0].written.address,
        "boss@example.com"
    );
}

#[test]
fn limits_are_refused_by_name() {
    let people = |n| (0..n).map(|n| format!("p{n}@example.com\n")).collect::<String>();
    assert_eq!(read(people(10_000) + &people(50)).ready.len(), 10_000);
    assert!(refusal(people(10_001)).contains("10,000 invitations"));
    assert!(refusal(vec![b'a'; 10 * 1024 * 1024 + 1]).contains("10 MB"));
    assert!(refusal("a\n".repeat(250_001)).contains("250,000 entries"));

    let mut bomb = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    bomb.start_file(
        "xl/sharedStrings.xml",
        zip::write::SimpleFileOptions::default().compression_level(Some(1)),
    )
    .unwrap();
    bomb.write_all(&vec![b' '; 51 * 1024 * 1024]).unwrap();
    assert!(refusal(bomb.finish().unwrap().into_inner()).contains("unpacks to more than 50 MB"));
}

#[test]
fn other_files_are_refused_by_name() {
    assert!(refusal(b"\xd0\xcf\x11\xe0\xa1\xb1").contains("old .xls"));
    assert!(refusal("%PDF-1.7 ana@example.com").contains("not CSV"));
    assert!(refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").contains("not CSV"));
    assert!(refusal("PK\x03\x04 cut short").contains("cannot be read as an xlsx"));
    assert_eq!(refusal(""), "it holds no addresses");
}

#[test]
fn an_export_reads_back_in() {
    let records = [("a", "+ana@example.com"), ("b", "=o'neil@müller.de")]
        .map(|(id, it)| settled(id, it, Status::Failed, 0));
    let summary = read(records_csv(&records, |_| "2026-12-20".into()));
    assert_eq!(
        summary.ready,
        ["+ana@example.com\tacme/api\twrite", "=o'neil@müller.de\tacme/api\twrite"]
    );
}
