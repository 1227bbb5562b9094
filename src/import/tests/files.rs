//! Whole files: the samples, encodings, workbooks and limits.

use std::io::Write;

use super::{error, read};
use crate::domain::history::csv::records_csv;
use crate::domain::history::outcome::Status;
use crate::domain::samples::settled;
use crate::import::templates::{TEMPLATE, roster};

#[test]
fn the_samples_give_their_expected_results() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/lists");
    let file = |name: &str| std::fs::read(format!("{folder}/{name}")).unwrap();
    let expected: serde_json::Map<_, _> = serde_json::from_slice(&file("expected.json")).unwrap();
    assert_eq!(expected.len(), 15);
    for (name, expected) in expected {
        if let Some(cause) = expected["refused"].as_str() {
            assert_eq!(error(file(&name)), cause);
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
fn letters_that_are_only_a_guess_are_left_out() {
    for (encoding, address) in [
        (encoding_rs::WINDOWS_1250, "pavel@česko.cz"),
        (encoding_rs::WINDOWS_1251, "ivan@пример.рф"),
    ] {
        let summary = read(encoding.encode(&format!("ana@example.com\n{address}")).0);
        assert_eq!(summary.ready, ["ana@example.com\t\t"]);
        assert!(summary.held[0].contains("these letters are a guess"));
    }
}

#[test]
fn limits_are_refused_by_name() {
    let people = |n| (0..n).map(|n| format!("p{n}@example.com\n")).collect::<String>();
    assert_eq!(read(people(10_000) + &people(50)).ready.len(), 10_000);
    assert!(error(people(10_001)).contains("10,000 invitations"));
    assert!(error(vec![b'a'; 10 * 1024 * 1024 + 1]).contains("10 MB"));
    assert!(error("a\n".repeat(250_001)).contains("250,000 entries"));

    let mut bomb = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    bomb.start_file(
        "xl/sharedStrings.xml",
        zip::write::SimpleFileOptions::default().compression_level(Some(1)),
    )
    .unwrap();
    bomb.write_all(&vec![b' '; 51 * 1024 * 1024]).unwrap();
    assert!(error(bomb.finish().unwrap().into_inner()).contains("unpacks to more than 50 MB"));
}

#[test]
fn other_files_are_refused_by_name() {
    assert!(error(b"\xd0\xcf\x11\xe0\xa1\xb1").contains("old .xls"));
    assert!(error("%PDF-1.7 ana@example.com").contains("not CSV"));
    assert!(error(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").contains("not CSV"));
    assert!(error("PK\x03\x04 cut short").contains("cannot be read as an xlsx"));
    assert!(error("<!DOCTYPE html><td>ana@example.com</td>").contains("web page"));
    assert!(error(b"\x1f\x8b\x08").contains("archive"));
    for (part, format) in [
        ("content.xml", "OpenDocument"),
        ("word/document.xml", "Word"),
        ("Index/Document.iwa", "Numbers"),
        ("xl/workbook.bin", ".xlsb"),
        ("members.csv", "unpack it"),
    ] {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        zip.start_file(part, zip::write::SimpleFileOptions::default()).unwrap();
        let error = error(zip.finish().unwrap().into_inner());
        assert!(error.contains(format) && error.contains("save"), "{error}");
    }
    assert_eq!(error(""), "it holds no addresses");
}

#[test]
fn an_export_reads_back_in() {
    let records = [("a", "+ana@example.com"), ("b", "=o'neil@müller.de")]
        .map(|(id, address)| settled(id, address, Status::Failed, 0));
    let summary = read(records_csv(&records, |_| "2026-12-20".into()));
    assert_eq!(
        summary.ready,
        ["+ana@example.com\tacme/api\twrite", "=o'neil@müller.de\tacme/api\twrite"]
    );
}

#[test]
fn an_exports_outcomes_ask_only_if_one_speaks_against_someone() {
    let with_second = |status| {
        let records = [("a", "ana@example.com", Status::Sent), ("b", "ben@example.com", status)]
            .map(|(id, address, status)| settled(id, address, status, 0));
        read(records_csv(&records, |_| "2026-12-20".into())).ready.len()
    };
    assert_eq!([Status::Failed, Status::Granted, Status::Unknown].map(with_second), [2; 3]);
    assert_eq!([Status::Removed, Status::Revoked].map(with_second), [1; 2]);
}

#[test]
fn the_templates_example_rows_are_never_ready() {
    let summary = read(format!("{TEMPLATE}Cy Ode,cy@example.com,acme/web,read"));
    assert_eq!(summary.ready, ["cy@example.com\tacme/web\tread"]);
    assert_eq!(summary.held.iter().filter(|held| held.contains("template's example")).count(), 2);
}

#[test]
fn the_sample_roster_has_24_different_people() {
    let summary = read(roster());
    assert_eq!((summary.ready.len(), summary.held.len()), (22, 2));
}
