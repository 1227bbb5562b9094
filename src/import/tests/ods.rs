//! LibreOffice's workbooks, written out as XML.

use std::io::{Cursor, Write};

use super::{error, read, ready};

const STYLES: &str = r#"<office:automatic-styles>
  <style:style style:name="struck"><style:text-properties style:text-line-through-style="solid"/></style:style>
  <style:style style:name="heir" style:parent-style-name="struck"/>
  <style:style style:name="plain"><style:text-properties style:text-line-through-style="none"/></style:style>
  <style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>
</office:automatic-styles>"#;

fn ods(tables: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    let body =
        format!("<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>");
    write!(zip, "<office:document-content>{STYLES}{body}</office:document-content>").unwrap();
    zip.finish().unwrap().into_inner()
}

fn cell(attributes: &str, text: &str) -> String {
    let text = text.replace("@x", "@example.com");
    format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
}

fn row(attributes: &str, cells: &[String]) -> String {
    format!("<table:table-row {attributes}>{}</table:table-row>", cells.concat())
}

fn table(attributes: &str, content: &[String]) -> String {
    format!(r#"<table:table table:name="A" {attributes}>{}</table:table>"#, content.concat())
}

#[test]
fn what_is_hidden_or_struck_out_is_left_out() {
    let visible = table(
        "",
        &[
            r#"<table:table-column table:visibility="collapse"/><table:table-column/>"#.into(),
            row("", &[cell(r#"table:number-columns-repeated="2""#, "Email")]),
            row("", &[cell("", "old@x"), cell(r#"table:style-name="plain""#, "ana@x")]),
            row(
                r#"table:number-rows-repeated="3""#,
                &[r#"<table:table-cell table:number-columns-repeated="1024"/>"#.into()],
            ),
            row(r#"table:visibility="filter""#, &[cell("", ""), cell("", "ben@x")]),
            row("", &[cell("", ""), cell(r#"table:style-name="heir""#, "cy@x")]),
            row(
                "",
                &[
                    cell("", ""),
                    cell("", r#"<text:span text:style-name="struck">dee</text:span>@x"#),
                ],
            ),
            row(r#"table:number-rows-repeated="1048000""#, &["<table:table-cell/>".into()]),
        ],
    );
    let hidden = table(r#"table:style-name="hidden""#, &[row("", &[cell("", "eve@x")])]);
    let summary = read(ods(&(hidden + &visible)));
    assert_eq!(ready(&summary), "ana@x");
    assert_eq!(
        summary.held,
        [
            "line 6: ben@example.com: its row is hidden or filtered out",
            "line 7: cy@example.com: it is struck out",
            "line 8: dee@example.com: it is struck out",
            "line 1: eve@example.com: it is on a hidden sheet, “A”",
        ]
    );
}

#[test]
fn merges_links_and_entities_count_and_comments_do_not() {
    let commented = "<table:table-cell><office:annotation><text:p>boss@example.com</text:p>\
        </office:annotation><text:p>o&apos;neil@example.com</text:p></table:table-cell>";
    let link = r#"<text:a xlink:href="mailto:ben@x">Ben</text:a>"#;
    let summary = read(ods(&table(
        "",
        &[
            row("", &[cell("", "Repository"), cell("", "Email")]),
            row("", &[cell(r#"table:number-rows-spanned="2""#, "acme/api"), commented.into()]),
            row("", &["<table:covered-table-cell/>".into(), cell("", link)]),
        ],
    )));
    assert_eq!(ready(&summary), "o'neil@x\tacme/api ben@x\tacme/api");
}

#[test]
fn a_repeat_cannot_multiply_text_without_end() {
    let repeated = cell(r#"table:number-columns-repeated="4000000000""#, &"a".repeat(1000));
    assert_eq!(error(ods(&table("", &[row("", &[repeated])]))), "it unpacks to more than 50 MB");
}
