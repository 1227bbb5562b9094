//! What always holds of the reader, over lists that are put together at random.

use std::collections::HashSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::read;
use crate::domain::samples::seeded;
use crate::import::{Document, Header, Role, Settings};

/// `{}` becomes an address that occurs nowhere else.
const SCRAPS: &[&str] = &[
    " {} ",
    " {} ",
    ",{},",
    "\t{}\n",
    "\n{}\n",
    "<{}>",
    "({})",
    "\"{}\"",
    " mailto:{} ",
    "请{}了",
    "\n",
    "\n",
    "\n\n",
    ",",
    ";",
    "\t",
    "|",
    "  ",
    "\"",
    "(",
    ")",
    "<",
    ">",
    "[",
    "]",
    "# ",
    "Ana",
    "Email",
    "Manager",
    "Status",
    "Dropped",
    "repository",
    "acme/api",
    "write",
    "From: ",
    "email: ",
    "Message-ID: ",
];
const STARTS: &[&str] = &[
    "",
    "Name,Email,Manager\n",
    "Notes\tEmail\tStatus\trepository\n",
    "Email\n",
    "Name  Email  Notes\n",
    "name: Ana\nemail: ana@example.org\n",
    "BEGIN:VCARD\nEMAIL:",
];
const ROLES: &[Role] = &[
    Role::Address,
    Role::MoreAddresses,
    Role::Name,
    Role::Repository,
    Role::Permission,
    Role::Grid,
    Role::Decides,
    Role::NotUsed,
];

/// Lines that leave `{}` as it is, and lines that cut it or speak against it.
const SOUND_LINES: &[&str] = &["{}", "- {}", "Ana Lee <{}>", "{};", "mailto:{}"];
const SPOILT_LINES: &[&str] = &[
    "# {}",
    "//{}",
    "~~{}~~",
    "{} (left)",
    "{} - ameondoka",
    "john,{}",
    "john {}",
    "{},uk",
    "{} .uk",
    "id={}",
    "{}Thanks",
    "noreply+{}",
    "Ana (INACTIVE) <{}>",
];
/// Each row has a name, an address, a status and notes.
const SOUND_ROWS: &[[&str; 4]] =
    &[["Ana Lee", "{}", "Active", ""], ["Lee, Ana", "Ana <{}>", "Enrolled", "starts in May"]];
const SPOILT_ROWS: &[[&str; 4]] = &[
    ["Ana (INACTIVE)", "{}", "Active", ""],
    ["Example: Ana", "{}", "Active", ""],
    ["Ana", "john {}", "Active", ""],
    ["Ana", "{},uk", "Active", ""],
    ["Ana", "{} (old)", "Active", ""],
    ["Ana", "{}", "Dropped", ""],
    ["Ana", "{}", "Ameondoka", ""],
    ["Ana", "{}", "Active", "do not invite"],
];

fn address(number: usize) -> String {
    format!("p{number}@example.com")
}

/// Writes `rows` as delimited text, with the columns in the given order.
fn table(rows: &[Vec<String>], order: &[usize], separator: u8) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    for row in rows {
        writer.write_record(order.iter().map(|&column| &row[column])).unwrap();
    }
    writer.into_inner().unwrap()
}

fn column_order() -> impl Strategy<Value = Vec<usize>> {
    Just(vec![0, 1, 2, 3]).prop_shuffle()
}

fn settings() -> impl Strategy<Value = Settings> {
    let header = prop::option::of(select(vec![Header::None, Header::Line(1), Header::Line(3)]));
    let filters = vec((0..4_usize, vec(select(vec![String::new(), "Ana".into()]), 0..2)), 0..2);
    let chosen = (header, vec((0..4_usize, select(ROLES)), 0..3), filters).prop_map(
        |(header, roles, filters)| Settings { header, roles, filters, ..Settings::default() },
    );
    prop_oneof![Just(Settings::default()), chosen]
}

/// The first person is always sound, so that the spoilt ones differ from someone.
fn people<T: Clone + std::fmt::Debug + 'static>(
    sound: &'static [T],
    spoilt: &'static [T],
) -> impl Strategy<Value = Vec<(bool, T)>> {
    let person = prop_oneof![(Just(true), select(sound)), (Just(false), select(spoilt))];
    vec(person, 1..10).prop_map(|people| [vec![(true, sound[0].clone())], people].concat())
}

fn sound_rows<T>(people: &[(bool, T)]) -> Vec<String> {
    let sound = people.iter().enumerate().filter(|(_, (is_sound, _))| *is_sound);
    sound.map(|(number, _)| format!("{}\t\t", address(number))).collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_address_is_accounted_for(start in select(STARTS), scraps in vec(select(SCRAPS), 1..25), settings in settings()) {
        let filled = scraps.iter().enumerate().map(|(number, scrap)| scrap.replace("{}", &address(number)));
        let text = format!("{start}{}", filled.collect::<String>());
        let document = Document::from_text(&text).unwrap();
        // A refusal sends nothing, and says why.
        let Ok(list) = document.read(&settings) else { return Ok(()) };
        let entries = list.entries.iter().map(|entry| &entry.written.address);
        let told: Vec<_> = entries.chain(list.unused.iter().map(|unused| &unused.address)).collect();
        for address in (0..scraps.len()).map(address).filter(|address| text.contains(address)) {
            prop_assert!(told.iter().any(|told| told.contains(&address)), "{address} in {text:?}");
        }
        let ids: HashSet<_> = list.entries.iter().map(|entry| entry.id).collect();
        prop_assert_eq!(ids.len(), list.entries.len(), "{:?}", text);
    }

    #[test]
    fn a_line_is_ready_only_if_nothing_cuts_or_opposes_it(people in people(SOUND_LINES, SPOILT_LINES)) {
        let line = |(number, (_, line)): (usize, &(bool, &str))| line.replace("{}", &address(number)) + "\n";
        let text: String = people.iter().enumerate().map(line).collect();
        prop_assert_eq!(read(&text).ready, sound_rows(&people), "{:?}", text);
    }

    #[test]
    fn a_row_is_ready_only_if_nothing_cuts_or_opposes_it(
        people in people(SOUND_ROWS, SPOILT_ROWS),
        order in column_order(),
        separator in select(&b",;\t|"[..]),
    ) {
        let mut rows = vec![["Name", "Email", "Status", "Notes"].map(String::from).to_vec()];
        for (number, (_, cells)) in people.iter().enumerate() {
            rows.push(cells.map(|cell| cell.replace("{}", &address(number))).to_vec());
        }
        prop_assert_eq!(read(table(&rows, &order, separator)).ready, sound_rows(&people));
    }

    #[test]
    fn the_lists_repository_and_permission_are_used_or_reported(
        headings in prop::option::of((
            select(vec!["repository", "Repo URL", "Projekt", "Department", "Notes", "Status", ""]),
            select(vec!["permission", "Access", "Role", "Ruhusa", "Notes", "Status", ""]),
        )),
        given in vec((select(vec!["acme/api", "https://bitbucket.org/acme/api", ""]), select(vec!["read", "Write", "admin", ""])), 1..6),
        order in column_order(),
        separator in select(&b",;\t"[..]),
    ) {
        let header = headings.map(|(repository, permission)| ["Name", "Email", repository, permission].map(String::from).to_vec());
        let person = |(number, &(repository, permission)): (usize, &(&str, &str))| {
            vec!["Ana Lee".into(), address(number), repository.into(), permission.into()]
        };
        let rows: Vec<_> = header.into_iter().chain(given.iter().enumerate().map(person)).collect();
        let summary = read(table(&rows, &order, separator));
        let is_reported = |column: usize| {
            let letter = ["A", "B", "C", "D"][order.iter().position(|&at| at == column).unwrap()];
            let names_it = |note: &&String| note.to_lowercase().contains(&format!("column {}", letter.to_lowercase()));
            summary.notes.iter().filter(names_it).any(|note| note.ends_with("is not used."))
        };
        for (number, (repository, permission)) in given.iter().enumerate() {
            for row in summary.ready.iter().filter(|row| row.starts_with(&address(number))) {
                let cells: Vec<_> = row.split('\t').collect();
                prop_assert!(cells[1].is_empty() == repository.is_empty() || is_reported(2), "{:?}", summary);
                prop_assert!(cells[2] == permission.to_lowercase() || is_reported(3), "{:?}", summary);
            }
        }
    }
}
