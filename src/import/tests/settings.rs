//! The admin's choices, and the preview in which they make them.

use crate::domain::list::entry::{Entry, List};
use crate::import::preview::Preview;
use crate::import::templates::roster;
use crate::import::{Document, Header, ListError, Role, Settings};

fn document(text: &str) -> Document {
    Document::from_text(&text.replace("@x", "@example.com")).unwrap()
}

fn ready(list: &List) -> Vec<String> {
    let entries = list.entries.iter().filter(|entry| entry.reading.is_ok());
    let row = |entry: &Entry| format!("{} {}", entry.written.address, entry.written.repository);
    entries.map(|entry| row(entry).trim().replace("@example.com", "@x")).collect()
}

fn roles(preview: &Preview) -> Vec<Role> {
    preview.columns.iter().map(|column| column.role).collect()
}

#[test]
fn the_preview_shows_our_guess_and_counts_few_values() {
    let preview = document(&roster()).preview(&Settings::default()).unwrap();
    assert_eq!(
        roles(&preview),
        [Role::Name, Role::Address, Role::NotUsed, Role::NotUsed, Role::Decides]
    );
    assert_eq!((preview.header, preview.row_count), (Header::Line(1), 24));
    let counts: Vec<_> = preview.columns.iter().map(|column| column.values.len()).collect();
    assert_eq!(counts, [0, 0, 24, 6, 2]);
    assert_eq!(preview.rows[0].get(0), "Ana Adler");
    assert!(document("ana@x, ben@x").preview(&Settings::default()).is_none());
}

#[test]
fn the_preview_shows_what_became_of_each_row() {
    let document = document("email,status\nana@x,Active\nben@x,Dropped\ncy@x,Active");
    let (preview, list) = (
        document.preview(&Settings::default()).unwrap(),
        document.read(&Settings::default()).unwrap(),
    );
    let is_ready: Vec<_> =
        preview.entries(&list).iter().map(|entries| entries[0].reading.is_ok()).collect();
    assert_eq!(is_ready, [true, false, true]);
}

#[test]
fn a_filter_replaces_our_reading_of_a_status() {
    let document = document("Email,Status\nana@x,Hai\nben@x,Ameondoka\ncy@x,Dropped");
    assert_eq!(ready(&document.read(&Settings::default()).unwrap()), [""; 0]);
    let list = document
        .read(&Settings::default().with_filter(1, vec!["Hai".into(), "Dropped".into()]))
        .unwrap();
    assert_eq!(ready(&list), ["ana@x", "cy@x"]);
    assert_eq!(list.unused[0].address, "ben@example.com");
    assert_eq!(&*list.unused[0].reason, "its row is left out by the filter on “Status”");
}

#[test]
fn a_filter_can_bring_a_list_under_the_limit() {
    let rows: String = (0..10_002).map(|n| format!("p{n}@x,{}\n", n % 2)).collect();
    let document = document(&format!("Email,Half\n{rows}"));
    assert!(document.read(&Settings::default()).unwrap_err().depends_on_settings());
    let half = Settings::default().with_filter(1, vec!["0".into()]);
    assert_eq!(document.read(&half).unwrap().entries.len(), 5_001);
}

#[test]
fn the_addresses_move_to_the_column_that_is_chosen() {
    let document = document("Email,Manager\nana@x,boss@x");
    let assign = |settings: Settings, column, role| {
        document.preview(&settings).unwrap().assign(settings, column, role)
    };
    let moved = assign(Settings::default(), 1, Role::Address);
    assert_eq!(ready(&document.read(&moved).unwrap()), ["boss@x"]);
    let back = assign(moved, 0, Role::Address);
    assert_eq!(ready(&document.read(&back).unwrap()), ["ana@x"]);
    let both = assign(back.clone(), 1, Role::MoreAddresses);
    assert_eq!(ready(&document.read(&both).unwrap()), ["ana@x", "boss@x"]);
    let none = assign(back, 0, Role::NotUsed);
    assert_eq!(document.read(&none), Err(ListError::NoAddressColumn));
}

#[test]
fn the_header_can_be_moved_or_denied() {
    let document = document("Name,Email\nJina,Anwani\nAna,ana@x");
    let read = |header| document.read(&Settings::default().with_header(header)).unwrap();
    assert_eq!(read(Header::Line(2)).headings.get(1), "Anwani");
    assert_eq!(read(Header::Line(2)).entries.len(), 1);
    assert_eq!(read(Header::None).headings.get(1), "Column B");
    assert_eq!(read(Header::None).entries.last().unwrap().id, read(Header::Line(2)).entries[0].id);
}

#[test]
fn bare_slugs_wait_for_one_workspace() {
    let settings = Settings::default().with_workspace("acme".parse().ok());
    for (text, expected) in [
        ("email,repo\nana@x,api\nben@x,orbit/app", ["ana@x acme/api", "ben@x orbit/app"]),
        ("email,api,web\nana@x,write,\nben@x,,read", ["ana@x acme/api", "ben@x acme/web"]),
    ] {
        let document = document(text);
        assert_eq!(document.preview(&Settings::default()).unwrap().bare_slug.unwrap(), "api");
        assert!(document.read(&Settings::default()).unwrap().entries[0].reading.is_err());
        assert_eq!(ready(&document.read(&settings).unwrap()), expected);
    }
}

#[test]
fn names_come_with_their_addresses() {
    for text in [
        "First name,Last name,Email\nAna,Lee,ana@x",
        "Email,User name,Display name\nana@x,alee,Ana Lee",
        "Jina,Anwani\nAna Lee,ana@x",
        "Ana Lee <ana@x>",
        "Ana Lee (ana@x)",
    ] {
        assert_eq!(
            document(text).read(&Settings::default()).unwrap().entries[0].name,
            "Ana Lee",
            "{text}"
        );
    }
}
