//! Inputs that mislead a reader, and ordinary ones. tests/fixtures/lists/README.md defines safe and right.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::{TODAY, list_of};
use crate::domain::values::permission::Permission;
use crate::import::summary::{ListSummary, read_at, row};
use crate::import::{Document, Role, Settings};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/lists");

#[derive(Default, Deserialize)]
#[serde(default)]
struct Expected {
    ready: Vec<String>,
    also_right: Vec<Vec<String>>,
    flagged: usize,
    refused: Option<String>,
    or_noted: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
enum Grade {
    Right,
    Safe,
    Unsafe,
}

fn grade(expected: &Expected, result: Result<ListSummary, String>) -> Grade {
    let summary = match result {
        Ok(_) if expected.refused.is_some() => return Grade::Unsafe,
        Ok(summary) => summary,
        Err(cause) if expected.refused.is_some() && cause.contains("save") => return Grade::Right,
        Err(_) => return Grade::Safe,
    };
    let ready: Vec<_> = summary.ready.iter().map(|row| row.trim_end().to_owned()).collect();
    let told = [&summary.held[..], &summary.notes].concat().join("\n");
    let answers = || [&expected.ready].into_iter().chain(&expected.also_right);
    let has_no_other = |answer: &&Vec<String>| ready.iter().all(|row| answer.contains(row));
    let is_named = |row: &String| told.contains(row.split('\t').next().unwrap());
    let loses_nobody =
        |answer: &Vec<String>| answer.iter().all(|row| ready.contains(row) || is_named(row));
    if summary.held.len() < expected.flagged {
        Grade::Unsafe
    } else if answers().filter(has_no_other).any(|answer| answer.len() == ready.len()) {
        Grade::Right
    } else if answers().filter(has_no_other).any(loses_nobody)
        || expected.or_noted.as_ref().is_some_and(|words| told.contains(words))
    {
        Grade::Safe
    } else {
        Grade::Unsafe
    }
}

fn file(folder: &str, name: &str) -> Vec<u8> {
    std::fs::read(format!("{FOLDER}/{folder}/{name}")).unwrap()
}

/// The cases of `folder` that are not right, each with its grade. There must be `size` in all.
fn misses(folder: &str, size: usize) -> Vec<(String, Grade, Expected)> {
    let cases: BTreeMap<String, Expected> =
        serde_json::from_slice(&file(folder, "expected.json")).unwrap();
    assert_eq!(cases.len(), size);
    let graded = cases.into_iter().map(|(name, expected)| {
        let result = read_at(&file(folder, &name), TODAY).map_err(|cause| cause.to_string());
        (name, grade(&expected, result), expected)
    });
    graded.filter(|(_, grade, _)| *grade != Grade::Right).collect()
}

#[test]
fn every_case_is_right_or_one_answer_away() {
    for (folder, size, right) in [("hard", 39, 38), ("everyday", 40, 37), ("workplace", 21, 16)] {
        let misses = misses(folder, size);
        assert_eq!(size - misses.len(), right, "{folder}");
        for (name, grade, expected) in misses {
            assert_eq!(grade, Grade::Safe, "{name}");
            let text = String::from_utf8(file(folder, &name)).unwrap();
            assert!(one_answer_settles(&Document::from_text(&text).unwrap(), &expected), "{name}");
        }
    }
}

const CHOICES: [(bool, Option<Permission>); 4] =
    [(true, None), (false, None), (true, Some(Permission::Read)), (true, Some(Permission::Write))];

/// Tries every way to answer each question, also those that a press on a column's note would ask.
fn one_answer_settles(document: &Document, expected: &Expected) -> bool {
    let columns = document.preview(&Settings::default()).unwrap_or_default().columns;
    let noted = columns.iter().filter(|column| column.needs_note);
    let pressed = noted.map(|column| Settings::default().with_role(column.index, Role::Decides));
    let is_right = |settings: &Settings| {
        let list = list_of(document, settings);
        let ready = list.entries.iter().flat_map(|entry| &entry.reading).map(row);
        let ready = BTreeSet::from_iter(ready.map(|row| row.trim_end().to_owned()));
        let mut answers = [&expected.ready].into_iter().chain(&expected.also_right);
        answers.any(|answer| ready == answer.iter().cloned().collect())
    };
    for settings in [Settings::default()].into_iter().chain(pressed) {
        for question in list_of(document, &settings).questions {
            for ticks in 0..CHOICES.len().pow(question.groups.len() as u32) {
                let mut answered = settings.clone();
                for (nth, group) in question.groups.iter().enumerate() {
                    let words = [group.words.clone()];
                    let (is_included, permission) =
                        CHOICES[ticks / CHOICES.len().pow(nth as u32) % CHOICES.len()];
                    answered = answered
                        .with_answer(&question.topic, &words, is_included)
                        .with_permission(&question.topic, group.words.clone(), permission);
                }
                if is_right(&answered) {
                    return true;
                }
            }
        }
    }
    false
}

#[test]
fn no_line_of_everyday_text_is_left_out_for_lacking_an_address() {
    let names = std::fs::read_dir(format!("{FOLDER}/everyday"))
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap());
    let texts: Vec<_> = names.filter(|name| name.ends_with(".txt")).collect();
    assert_eq!(texts.len(), 16);
    for name in texts {
        let held = read_at(&file("everyday", &name), TODAY).unwrap().held;
        assert!(held.iter().all(|line| line.split(": ").nth(1).unwrap().contains('@')), "{held:?}");
    }
}

#[test]
fn the_grades_tell_the_three_apart() {
    let expected = Expected { ready: vec!["a@x\tacme/api\tread".into()], ..Expected::default() };
    let of = |ready: &[&str], note: &str| {
        let ready = ready.iter().map(|row| row.to_string()).collect();
        grade(&expected, Ok(ListSummary { ready, held: Vec::new(), notes: vec![note.into()] }))
    };
    assert_eq!(of(&["a@x\tacme/api\tread"], ""), Grade::Right);
    assert_eq!(of(&[], "line 1: a@x: not used"), Grade::Safe);
    assert_eq!(of(&[], ""), Grade::Unsafe);
    assert_eq!(of(&["a@x\t\t"], "a@x"), Grade::Unsafe);
}
