//! Spots addresses that are valid but probably not what was meant. The review shows each as a warning.

use indexmap::IndexMap;

use super::address::Address;

/// Large providers whose names people mistype.
const PROVIDERS: [&str; 9] = [
    "gmail.com",
    "googlemail.com",
    "outlook.com",
    "hotmail.com",
    "yahoo.com",
    "icloud.com",
    "protonmail.com",
    "proton.me",
    "fastmail.com",
];
/// Real providers that are one letter away from one of `PROVIDERS`.
const NEIGHBOURS: [&str; 3] = ["mail.com", "email.com", "ymail.com"];
const MISTYPED_COM: [&str; 5] = [".con", ".cmo", ".ocm", ".comm", ".vom"];
/// Letters of other alphabets that pass for Latin ones.
const LOOK_ALIKES: &str = "аеорсухіјѕԁӏһԛԝАВЕКМНОРСТХІЈЅοανρικυΑΒΕΖΗΙΚΜΝΟΡΤΥΧıɡɑℓ\u{212a}";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AddressWarning {
    #[error("Possible typo: did you mean {0}?")]
    Typo(String),
    #[error("Look-alike character: “{0}” (U+{code:04X}) is not the Latin letter it resembles.", code = u32::from(*.0))]
    LookAlike(char),
    #[error("Unusual character in an address: {0}")]
    Unusual(char),
    #[error("Outside the allowed domains.")]
    OutsideDomains,
}

/// Judges addresses against the list that they came in.
pub struct AddressChecker<'a> {
    allowed_domains: &'a [String],
    meant: IndexMap<&'a str, String>,
}

impl<'a> AddressChecker<'a> {
    /// `people` names each person once. With no `allowed_domains`, every domain is allowed.
    pub fn new(people: impl Iterator<Item = &'a Address>, allowed_domains: &'a [String]) -> Self {
        let mut counts = IndexMap::<&str, usize>::new();
        for address in people {
            *counts.entry(address.domain()).or_default() += 1;
        }
        let dominant = counts.iter().max_by_key(|&(domain, count)| (count, domain));
        let suggest = |(&domain, count): (&&'a str, &usize)| {
            let dominant = dominant.filter(|&(_, most)| most > count).map(|(domain, _)| *domain);
            Some((domain, meant_domain(domain, dominant, allowed_domains)?))
        };
        Self { allowed_domains, meant: counts.iter().filter_map(suggest).collect() }
    }

    pub fn warnings(&self, address: &Address) -> Vec<AddressWarning> {
        let outside =
            !self.allowed_domains.is_empty() && !is_among(address.domain(), self.allowed_domains);
        let is_unusual = |c: &char| {
            matches!(
                c,
                '!' | '#' | '$' | '%' | '*' | '/' | '=' | '?' | '^' | '`' | '{' | '|' | '}' | '~'
            )
        };
        let unusual = address.as_str().chars().find(is_unusual);
        [
            self.meant.get(address.domain()).cloned().map(AddressWarning::Typo),
            look_alike(address.as_str()).map(AddressWarning::LookAlike),
            unusual.map(AddressWarning::Unusual),
            outside.then_some(AddressWarning::OutsideDomains),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

fn is_among(domain: &str, allowed: &[String]) -> bool {
    allowed.iter().any(|allowed| allowed == domain)
}

fn meant_domain(domain: &str, dominant: Option<&str>, allowed: &[String]) -> Option<String> {
    if PROVIDERS.contains(&domain) || NEIGHBOURS.contains(&domain) || is_among(domain, allowed) {
        return None;
    }
    let is_one_off = |known: &&str| {
        known.len().abs_diff(domain.len()) <= 2 && strsim::osa_distance(domain, known) == 1
    };
    let mut known = dominant.into_iter().chain(allowed.iter().map(String::as_str)).chain(PROVIDERS);
    known.find(is_one_off).map(str::to_owned).or_else(|| {
        let name = MISTYPED_COM.iter().find_map(|ending| domain.strip_suffix(ending))?;
        Some(format!("{name}.com"))
    })
}

/// Finds a letter that passes for a Latin one. A word plainly in another alphabet is fine.
pub fn look_alike(address: &str) -> Option<char> {
    if address.is_ascii() {
        return None;
    }
    let is_look_alike = |c: char| {
        !c.is_ascii()
            && (LOOK_ALIKES.contains(c)
                || matches!(c, '\u{ff10}'..='\u{ff5a}' | '\u{1d400}'..='\u{1d7ff}'))
    };
    address.split(['@', '.']).find_map(|word| {
        let reads_as_latin = word.contains(|c: char| c.is_ascii_alphabetic())
            || word.chars().all(|c| c.is_ascii() || is_look_alike(c));
        word.chars().find(|&c| reads_as_latin && is_look_alike(c))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::address;

    fn warnings(text: &str, allowed: &[String]) -> Vec<AddressWarning> {
        let list = ["a@school.edu", "b@school.edu", text].map(address);
        AddressChecker::new(list.iter(), allowed).warnings(&list[2])
    }

    #[test]
    fn likely_mistakes_are_named() {
        for (text, warning) in [
            ("ana@gmial.com", AddressWarning::Typo("gmail.com".into())),
            ("ana@hotmail.co", AddressWarning::Typo("hotmail.com".into())),
            ("ana@schol.edu", AddressWarning::Typo("school.edu".into())),
            ("ana@acme.con", AddressWarning::Typo("acme.com".into())),
            ("аna@example.com", AddressWarning::LookAlike('а')),
            ("ana@аррӏе.com", AddressWarning::LookAlike('а')),
            ("email=ana@example.com", AddressWarning::Unusual('=')),
        ] {
            assert_eq!(warnings(text, &[]), [warning], "{text}");
        }
    }

    #[test]
    fn sound_addresses_are_left_in_peace() {
        for text in [
            "c@school.edu",
            "ana@ymail.com",
            "info@müller.de",
            "ivan@пример.рф",
            "o'neil+x@example.com",
        ] {
            assert_eq!(warnings(text, &[]), [], "{text}");
        }
    }

    #[test]
    fn allowed_domains_match_whole() {
        let allowed = ["example.com".to_owned()];
        assert_eq!(warnings("ana@EXAMPLE.com", &allowed), []);
        assert_eq!(warnings("ana@not-example.com", &allowed), [AddressWarning::OutsideDomains]);
    }
}
