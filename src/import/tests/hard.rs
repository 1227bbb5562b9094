//! Inputs that mislead a reader. tests/fixtures/lists/README.md defines safe and right.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::import::summary::{ListSummary, read_list};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/lists/hard");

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

#[test]
fn every_hard_case_is_right() {
    let file = |name: &str| std::fs::read(format!("{FOLDER}/{name}")).unwrap();
    let cases: BTreeMap<String, Expected> = serde_json::from_slice(&file("expected.json")).unwrap();
    assert_eq!(cases.len(), 39);
    let mut misses = Vec::new();
    for (name, expected) in &cases {
        let result = read_list(&file(name)).map_err(|cause| cause.to_string());
        let shown = format!("{result:?}");
        match grade(expected, result) {
            Grade::Right => {}
            miss => misses.push(format!("{name} is {miss:?}: {shown}")),
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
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
