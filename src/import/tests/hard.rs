//! Inputs that mislead a reader, and ordinary ones. tests/fixtures/lists/README.md defines safe and right.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{TODAY, list_of};
use crate::import::summary::{ListSummary, read_at};
use crate::import::{Document, Settings};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/lists");

#[derive(Default, Deserialize)]
#[serde(default)]
struct Expected {
    ready: Vec<String>,
    also_right: Vec<Vec<String>>,
    flagged: usize,
    refused: Option<String>,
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
    } else if answers().filter(has_no_other).any(loses_nobody) {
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
fn every_hard_case_is_right() {
    let misses: Vec<_> =
        misses("hard", 39).into_iter().map(|(name, grade, _)| (name, grade)).collect();
    assert_eq!(misses, []);
}

#[test]
fn every_everyday_case_is_right_or_one_answer_away() {
    let misses = misses("everyday", 40);
    let names: Vec<_> = misses.iter().map(|(name, grade, _)| format!("{name} {grade:?}")).collect();
    assert_eq!(names, ["harmless-remark.txt Safe", "status-not-leaving.csv Safe"]);
    for (name, _, expected) in misses {
        let document =
            Document::from_text(&String::from_utf8(file("everyday", &name)).unwrap()).unwrap();
        let [question] = list_of(&document, &Settings::default()).questions.try_into().unwrap();
        let waiting: Vec<_> = question.waiting().map(|group| group.words.clone()).collect();
        let list =
            list_of(&document, &Settings::default().with_answer(&question.topic, &waiting, true));
        let ready = list
            .entries
            .iter()
            .flat_map(|entry| &entry.reading)
            .map(|invitee| invitee.address.to_string());
        assert_eq!(Vec::from_iter(ready), expected.ready, "{name}");
    }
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
