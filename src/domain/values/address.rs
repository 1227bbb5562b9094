//! Email addresses, kept exactly as written and compared without regard to case.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use email_address::EmailAddress;
use serde::{Deserialize, Serialize};

const LONGEST: usize = 254;

/// Stored addresses are not validated again, so a stricter rule never locks anyone's history.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Address {
    written: Arc<str>,
    folded: Arc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AddressError {
    #[error("it has no @")]
    NoAt,
    #[error("it has more than one @")]
    SeveralAts,
    #[error("it has a space in it")]
    Space,
    #[error("it has the character {0} in it")]
    Character(char),
    #[error("it is longer than 254 characters")]
    TooLong,
    #[error("the part before the @ is missing or malformed")]
    LocalPart,
    #[error("the domain has no ending such as .com")]
    NoEnding,
    #[error("the domain is malformed")]
    Domain,
}

impl Address {
    /// Stands in a record for the address of someone whom Bitbucket names only by their account.
    pub fn unknown() -> Self {
        String::new().into()
    }

    pub fn is_known(&self) -> bool {
        !self.written.is_empty()
    }

    pub fn as_str(&self) -> &str {
        &self.written
    }

    /// The whole address in lower case.
    pub fn folded(&self) -> &str {
        &self.folded
    }

    /// The domain in lower case.
    pub fn domain(&self) -> &str {
        self.folded.rsplit('@').next().unwrap_or_default()
    }
}

impl FromStr for Address {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        if is_ordinary(text) {
            let written = Arc::<str>::from(text);
            return Ok(Self { folded: written.clone(), written });
        }
        checked(text)
    }
}

/// A fast path that passes most addresses: lower-case ASCII words joined by single dots, at a
/// domain that ends in letters. A long list spends much of its time here.
pub fn is_ordinary(text: &str) -> bool {
    let (mut previous, mut ats, mut ending) = (b'.', 0, None);
    for &byte in text.as_bytes() {
        match byte {
            b'a'..=b'z' => ending = ending.map(|letters: usize| letters + 1),
            b'0'..=b'9' => ending = None,
            b'.' | b'@' if previous == b'.' || previous == b'@' => return false,
            b'.' => ending = (ats == 1).then_some(0),
            b'@' => ats += 1,
            _ => return false,
        }
        previous = byte;
    }
    ats == 1 && ending >= Some(2) && text.len() < 64
}

fn checked(text: &str) -> Result<Address, AddressError> {
    let text = visible(text);
    let (local, domain) = text.split_once('@').ok_or(AddressError::NoAt)?;
    if domain.contains('@') {
        return Err(AddressError::SeveralAts);
    }
    if text.contains(char::is_whitespace) {
        return Err(AddressError::Space);
    }
    if text.len() > LONGEST {
        return Err(AddressError::TooLong);
    }
    check_local_part(local)?;
    check_domain(domain)?;
    Ok(text.into())
}

/// This is stricter than RFC 5322, whose quoted forms are in practice always pasting mistakes.
fn check_local_part(local: &str) -> Result<(), AddressError> {
    only_letters_and(".!#$%&'*+-/=?^_`{|}~", local)?;
    if local.is_empty() || local.starts_with('\'') || !EmailAddress::is_valid_local_part(local) {
        return Err(AddressError::LocalPart);
    }
    Ok(())
}

fn check_domain(domain: &str) -> Result<(), AddressError> {
    only_letters_and(".-", domain)?;
    let (_, ending) = domain.rsplit_once('.').ok_or(AddressError::NoEnding)?;
    let is_label = |label: &str| {
        (1..=63).contains(&label.chars().count())
            && !label.starts_with('-')
            && !label.ends_with('-')
    };
    let is_ending = ending.starts_with("xn--")
        || ending.chars().count() >= 2 && !ending.contains(|c: char| c.is_ascii_digit());
    if !is_ending || !domain.split('.').all(is_label) {
        return Err(AddressError::Domain);
    }
    Ok(())
}

fn only_letters_and(punctuation: &str, text: &str) -> Result<(), AddressError> {
    // Accents typed as a second character, and the joining marks of Indic and Thai scripts.
    let is_mark = |c| matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{e7f}');
    let is_allowed = |c: char| {
        c.is_ascii_alphanumeric()
            || c.is_alphanumeric() && !is_typeset(c)
            || is_mark(c)
            || punctuation.contains(c)
    };
    match text.chars().find(|&c| !is_allowed(c)) {
        Some(stray) => Err(AddressError::Character(stray)),
        None => Ok(()),
    }
}

/// Ligatures, and raised, circled, full-width and mathematical forms of letters and digits.
fn is_typeset(c: char) -> bool {
    matches!(c, '\u{aa}'..='\u{be}' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}'
        | '\u{2070}'..='\u{27ff}' | '\u{fb00}'..='\u{fb06}' | '\u{ff00}'..='\u{ffef}'
        | '\u{1d400}'..='\u{1d7ff}')
}

/// `text` without characters that take up no room, and without space at either end.
pub fn visible(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(is_invisible) {
        return text.trim().to_owned();
    }
    text.replace(is_invisible, "").trim().to_owned()
}

fn is_invisible(c: char) -> bool {
    c.is_control() && !c.is_whitespace()
        || matches!(c,
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180b}'..='\u{180f}'
            | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
            | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}'
            | '\u{e0000}'..='\u{e0fff}')
}

impl From<String> for Address {
    fn from(text: String) -> Self {
        let folded = text.to_lowercase();
        let written = Arc::<str>::from(text);
        let folded = if *folded == *written { written.clone() } else { folded.into() };
        Self { written, folded }
    }
}

impl From<Address> for String {
    fn from(address: Address) -> Self {
        address.as_str().to_owned()
    }
}

impl PartialEq for Address {
    fn eq(&self, other: &Self) -> bool {
        self.folded == other.folded
    }
}

impl Eq for Address {}

impl Hash for Address {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.folded.hash(state);
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::domain::samples::{address, seeded};

    #[test]
    fn unusual_addresses_are_kept_as_written() {
        for text in [
            "Ana+Git@Example.com",
            "erin.o'neil@example.com",
            "42@example.com",
            "info@müller.de",
            "ivan@пример.рф",
            "ivan@xn--e1afmkfd.xn--p1ai",
            "raj@डाटामेल.भारत",
        ] {
            assert_eq!(address(text).as_str(), text);
        }
    }

    #[test]
    fn each_fault_is_named() {
        use AddressError::*;
        let long = format!("a@{}.com", "b.".repeat(130));
        for (text, fault) in [
            ("dee.example.com", NoAt),
            ("cy@@example.com", SeveralAts),
            ("john smith@example.com", Space),
            ("o’neil@example.com", Character('’')),
            ("ana@example,com", Character(',')),
            ("\"a\"@example.com", Character('"')),
            ("soﬁa@example.com", Character('ﬁ')),
            ("ana@example.com¹", Character('¹')),
            ("@example.com", LocalPart),
            ("a..b@example.com", LocalPart),
            ("'ana@example.com", LocalPart),
            ("ben@example", NoEnding),
            ("ben@example..com", Domain),
            ("ben@example.com2", Domain),
            ("ben@127.0.0.1", Domain),
            (&long, TooLong),
        ] {
            assert_eq!(text.parse::<Address>(), Err(fault), "{text}");
        }
    }

    #[test]
    fn invisible_characters_and_case_make_no_new_person() {
        let pasted = address("\u{202a}A\u{200b}na@example.com\u{a0}");
        assert_eq!(pasted.as_str(), "Ana@example.com");
        assert_eq!(pasted, address("ana@EXAMPLE.com"));
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn the_quick_check_passes_only_what_the_full_one_does(text in "[ab1.@]{0,3}@[ab1.]{0,3}\\.[ab1.]{1,3}") {
            prop_assert_eq!(is_ordinary(&text), checked(&text).is_ok());
        }

        #[test]
        fn no_visible_character_changes(text in "[a-cA-C+'.é-]{0,5}\u{200b}?@[a-cü.-]{0,5}\\.[a-c]{1,3}") {
            if let Ok(address) = text.parse::<Address>() {
                prop_assert_eq!(address.as_str(), text.replace('\u{200b}', ""));
            }
        }
    }
}
