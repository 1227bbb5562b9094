//! Whatever comes in, the reader does not panic, lose a person or make one up.

use proptest::prelude::*;
use proptest::sample::select;

use super::list_of;
use crate::domain::list::question::Topic;
use crate::domain::samples::seeded;
use crate::import::document::Document;
use crate::import::settings::Settings;
use crate::import::summary::read_list;

const SCRAPS: [&str; 29] = [
    "ana@example.com",
    "ü@bücher.example",
    "Email",
    "Notes",
    "permission",
    "mailto:",
    "@",
    ",",
    ";",
    "\t",
    "|",
    "\n",
    "\n",
    "\r",
    "\"",
    "'",
    "<",
    ">",
    "(",
    ")",
    "  ",
    " ",
    ".",
    ":::",
    "\u{200b}",
    "\u{feff}",
    "“",
    "名",
    "sep=",
];

/// A numbered person's address. An unsound one lacks its top-level domain.
fn person(number: usize, is_sound: bool) -> String {
    format!("p{number}+x@example{}", if is_sound { ".com" } else { "" })
}

/// Everyone is an entry, and the sound ones are ready once the question about their notes is answered.
fn assert_accounted_for(list: &str, people: &[bool]) -> Result<(), TestCaseError> {
    prop_assume!(people.contains(&true));
    let document = Document::from_text(list).unwrap();
    let mut settings = Settings::default();
    for question in list_of(&document, &settings).questions {
        if matches!(question.topic, Topic::Column(_)) {
            let words = Vec::from_iter(question.waiting().map(|group| group.words.clone()));
            settings = settings.with_answer(&question.topic, &words, true);
        }
    }
    let entries = list_of(&document, &settings).entries;
    let found = entries.iter().map(|entry| (entry.written.address.clone(), entry.reading.is_ok()));
    let expected = people.iter().enumerate().map(|(n, &is_sound)| (person(n, is_sound), is_sound));
    prop_assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{:?}", list);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_bytes_give_a_list_or_a_reason(
        start in select(vec![&b""[..], b"PK\x03\x04", b"\xff\xfe", b"a@b.cd,"]),
        bytes in prop::collection::vec(any::<u8>(), 0..200),
    ) {
        match read_list(&[start, &bytes].concat()) {
            Ok(summary) => prop_assert!(summary.ready.len() + summary.held.len() > 0),
            Err(error) => prop_assert!(error.to_string().starts_with("it ")),
        }
    }

    #[test]
    fn every_ready_address_stands_in_the_text(scraps in prop::collection::vec(select(&SCRAPS[..]), 0..30)) {
        let text = scraps.concat();
        let visible = text.replace(['\u{200b}', '\u{feff}', '"'], "");
        for row in read_list(text.as_bytes()).map(|summary| summary.ready).unwrap_or_default() {
            prop_assert!(visible.contains(row.split('\t').next().unwrap()), "{row:?} from {text:?}");
        }
    }

    #[test]
    fn a_paste_loses_nobody(
        people in prop::collection::vec(
            (any::<bool>(), select(vec!["{}", "<{}>", "'{}'", "Lee, Ana <{}>", "\"a, b\" <{}>", "mailto:{}"]), select(vec![", ", ";", "\n", "\r\n\r\n"])),
            1..20,
        ),
    ) {
        let written = |(n, (is_sound, form, after)): (usize, &(bool, &str, &str))| form.replace("{}", &person(n, *is_sound)) + after;
        // A lone named person at the very end would be taken for a signature.
        let people = [people, vec![(true, "{}", "")]].concat();
        let text: String = people.iter().enumerate().map(written).collect();
        assert_accounted_for(&text, &people.iter().map(|person| person.0).collect::<Vec<_>>())?;
    }

    #[test]
    fn a_table_loses_nobody_and_harvests_nobody(
        rows in prop::collection::vec((any::<bool>(), prop::collection::vec(select(&SCRAPS[..]), 0..5)), 1..20),
        separator in select(&b",;\t|"[..]),
        address_column in 0..3usize,
    ) {
        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        let mut write = |address: &str, notes: &str| {
            let mut cells = vec![notes, "Manager"];
            cells.insert(address_column, address);
            writer.write_record(cells).unwrap();
        };
        write("E-mail", "Notes");
        for (n, (is_sound, notes)) in rows.iter().enumerate() {
            write(&person(n, *is_sound), &notes.concat());
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        assert_accounted_for(&text, &rows.iter().map(|row| row.0).collect::<Vec<_>>())?;
    }
}
