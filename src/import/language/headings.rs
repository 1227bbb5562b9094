//! What a column's heading says that the column holds.

use super::heading_words::{
    ABOUT_MAIL, ACCESS, ACCESS_FILLER, DATE, DECISION, ENDING, INCLUDE, LOGIN, MAIL, MAIL_FILLER,
    MESSAGE, NAME, NAME_FILLER, NAME_PART, NOTES, ORGANISATION, PERMISSION, PERSON, RELATED,
    REPOSITORY, SECONDARY, SECRET, SOMEONE_ELSE, STATUS, STATUS_FILLER, UNRELATED,
};
use super::value_words::{ACTIVE, BOT, INACTIVE};
use super::vocabulary::{Vocabulary, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Address(Rank),
    /// A user name, which is often the person's address.
    Login,
    /// Managers, recovery addresses, messages: never read unless the admin chooses it.
    SomeoneElse,
    Notes,
    Name,
    NamePart,
    /// "Teacher": usually somebody else's name or address.
    Related,
    /// "Student": their name or their address.
    Person,
    Repository,
    Permission,
    /// A permission, if the rest of the table bears that out.
    Access,
    Status(StatusKind),
    Organisation,
    Unrelated,
    /// Passwords or tokens, which are never shown.
    Secret,
    Unknown,
}

/// Best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Plain,
    /// With a word that we do not know.
    Qualified,
    Secondary,
    /// A teacher's or an owner's.
    Related,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusKind {
    /// Holds words such as "Enrolled", or yes for those to invite.
    Status,
    /// Holds yes or a date for those who have gone, or who are no person.
    Leaving,
    /// Holds what the admin wrote about the person.
    Notes,
    /// Holds values whose meaning only the admin knows.
    Unclear,
}

pub fn classify(heading: &str) -> Heading {
    if heading.len() > 200 {
        return Heading::Unknown;
    }
    let main = heading.split(['[', '(']).next().unwrap_or_default();
    let (all, main_words) = (without_counting(words(heading)), without_counting(words(main)));
    if SECRET.has_any(&all) && !is_about_mail(main) {
        Heading::Secret
    } else if SOMEONE_ELSE.has_any(&all) || MESSAGE.has_any(&main_words) {
        Heading::SomeoneElse
    } else if NOTES.has_any(&main_words) {
        Heading::Notes
    } else if is_about_mail(main) {
        address_rank(&all, &main_words).map_or(Heading::Unrelated, Heading::Address)
    } else {
        classify_by_words(&main_words)
    }
}

/// The 2 in "Member 2 email" counts people. That in "Email 2" counts one person's addresses.
fn without_counting(mut words: Vec<String>) -> Vec<String> {
    words.dedup_by(|word, previous| word.parse::<u8>().is_ok() && PERSON.has(previous));
    words
}

fn classify_by_words(words: &[String]) -> Heading {
    // Whether the heading has a word of `key`, and otherwise only words that add nothing.
    let says = |key: &Vocabulary, fillers: &[&Vocabulary]| {
        let is_known = |word: &String| key.has(word) || fillers.iter().any(|list| list.has(word));
        key.has_exactly(&words.concat())
            || words.iter().any(|word| key.has(word)) && words.iter().all(is_known)
    };
    let is_whole_name = words.iter().filter(|word| NAME_PART.has(word)).count() > 1;
    let about_person = [&STATUS_FILLER, &PERSON, &STATUS];
    if UNRELATED.has_any(words) {
        Heading::Unrelated
    } else if says(&PERMISSION, &[&ACCESS_FILLER, &REPOSITORY, &ACCESS]) {
        Heading::Permission
    } else if says(&ACCESS, &[&ACCESS_FILLER, &REPOSITORY]) {
        Heading::Access
    } else if says(&REPOSITORY, &[&ACCESS_FILLER]) {
        Heading::Repository
    } else if says(&NAME_PART, &[&NAME_FILLER, &NAME, &PERSON]) && !is_whole_name {
        Heading::NamePart
    } else if says(&NAME, &[&NAME_FILLER, &PERSON]) && !LOGIN.has_any(words) || is_whole_name {
        Heading::Name
    } else if [&ACTIVE, &INCLUDE, &DECISION].iter().any(|key| says(key, &about_person)) {
        Heading::Status(StatusKind::Status)
    } else if [&INACTIVE, &ENDING, &BOT]
        .iter()
        .any(|key| says(key, &[&STATUS_FILLER, &PERSON, &STATUS, &DATE]))
    {
        Heading::Status(StatusKind::Leaving)
    } else if STATUS.has_any(words) {
        Heading::Status(StatusKind::Status)
    } else if RELATED.has_any(words) {
        Heading::Related
    } else if LOGIN.has_any(words) {
        Heading::Login
    } else if says(&PERSON, &[]) {
        Heading::Person
    } else if ORGANISATION.has_any(words) {
        Heading::Organisation
    } else {
        Heading::Unknown
    }
}

fn is_about_mail(heading: &str) -> bool {
    // "user.email" is a heading; "ana.email.com" is an address that lost its @.
    let last_part = heading.rsplit('.').next().unwrap_or_default();
    let heading = if heading.contains(' ') { heading } else { last_part };
    let words = words(heading);
    let is_sentence = words.len() > 6 || heading.contains([',', ';', '\t', '|', '@']);
    !is_sentence && MAIL.has_any(&words)
}

fn address_rank(all: &[String], main: &[String]) -> Option<Rank> {
    let is_plain = |word: &String| {
        MAIL.has(word) || MAIL_FILLER.has(word) || PERSON.has(word) || MAIL.has(&format!("e{word}"))
    };
    if ABOUT_MAIL.has_any(main) {
        None
    } else if RELATED.has_any(all) {
        Some(Rank::Related)
    } else if SECONDARY.has_any(all) {
        Some(Rank::Secondary)
    } else if main.iter().all(is_plain) {
        Some(Rank::Plain)
    } else {
        Some(Rank::Qualified)
    }
}

/// How many known words with letters outside ASCII occur in `text`.
pub fn non_ascii_words_in(text: &str) -> usize {
    let text = text.to_lowercase();
    let known = [
        &MAIL,
        &MAIL_FILLER,
        &SOMEONE_ELSE,
        &NOTES,
        &NAME,
        &NAME_PART,
        &REPOSITORY,
        &PERMISSION,
        &STATUS,
        &ACTIVE,
        &INACTIVE,
    ];
    known.iter().map(|vocabulary| vocabulary.count_non_ascii_in(&text)).sum()
}
