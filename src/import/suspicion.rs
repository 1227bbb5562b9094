//! What an address says against itself, wherever it stands.

use super::language::vocabulary::Vocabulary;
use crate::domain::hold::Hold;

/// Of the part before the @, or of its first or last word.
static MACHINE: Vocabulary = Vocabulary::new(
    "noreply* donotreply* nepasrepondre mailerdaemon daemon bounce bounces postmaster notification \
    notifications unsubscribe bot dependabot",
);
/// Only of the whole part before the @, since these are also surnames.
static MACHINE_ACCOUNT: Vocabulary = Vocabulary::new("root git nobody jenkins wwwdata");
static MACHINE_DOMAIN: [&str; 9] = [
    "noreply.",
    "no-reply.",
    "localhost.",
    ".localhost",
    ".localdomain",
    ".gserviceaccount.com",
    ".calendar.google.com",
    "bots.bitbucket.org",
    "@mail.gmail.com",
];
static PLACEHOLDER: Vocabulary = Vocabulary::new(
    "example sample name email yourname youremail firstlast firstnamelastname vornamenachname \
    maxmustermann prenomnom nombreapellido",
);
/// Legal before the @, but far more often what is left of a link, a table or a list mark.
const ODD: &[u8] = b"!#$%&*/=?^`{|}~";

/// `address` must be valid.
pub fn machine_or_example(address: &str) -> Option<Hold> {
    let address = address.to_ascii_lowercase();
    let (local, domain) = address.split_at(address.find('@')?);
    let mut words = local.split(['.', '-', '_', '+']);
    let whole: String = words.clone().collect();
    let is_machine = MACHINE.has(&whole)
        || MACHINE_ACCOUNT.has(&whole)
        || whole.len() < local.len()
            && words.next().into_iter().chain(words.next_back()).any(|word| MACHINE.has(word))
        || whole.ends_with("noreply")
        || whole.len() >= 20 && whole.bytes().all(|byte| byte.is_ascii_hexdigit())
        || domain.ends_with(".local")
        || MACHINE_DOMAIN.iter().any(|part| domain.contains(part));
    let is_example = PLACEHOLDER.has(&whole)
        || domain.starts_with("@yourdomain.")
        || domain.starts_with("@yourcompany.");
    if is_machine { Some(Hold::Machine) } else { is_example.then_some(Hold::Example) }
}

/// Text that seems to have run into the address for want of a space.
pub fn joined_text(address: &str) -> Option<&str> {
    let (local, domain) = address.split_once('@')?;
    joined_before(local).or_else(|| joined_after(domain))
}

fn joined_before(local: &str) -> Option<&str> {
    if let Some(at) =
        local.bytes().rposition(|byte| !byte.is_ascii_alphanumeric() && ODD.contains(&byte))
    {
        return Some(&local[..=at]);
    }
    let name = local.trim_start_matches(['-', '+', '_']);
    let name = list_number(local).map_or(name, |(_, rest)| rest);
    let foreign = local.trim_start_matches(is_not_latin);
    let name = if local.len() - foreign.len() > 3
        && foreign.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        foreign
    } else {
        name
    };
    (name.len() < local.len()).then(|| &local[..local.len() - name.len()])
}

fn joined_after(domain: &str) -> Option<&str> {
    let (name, ending) = domain.rsplit_once('.')?;
    let rest = ending.trim_start_matches(|c: char| c.is_ascii_lowercase());
    // `example.comThanks`, `example.com-Ana`, and the next sentence in `example.com.Please`.
    let follows_ending = rest.len() + 2 <= ending.len() && !ending.starts_with("xn--");
    let is_sentence = name.contains('.')
        && !name.contains(char::is_uppercase)
        && rest.contains(char::is_lowercase);
    let is_joined = follows_ending && (rest.is_ascii() || rest.len() > 3)
        || is_sentence && rest.starts_with(char::is_uppercase);
    (is_joined && !rest.is_empty()).then_some(rest)
}

/// The two halves of `12.ana`.
pub fn list_number(text: &str) -> Option<(u32, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &text[..text.len() - rest.len()];
    let rest =
        rest.strip_prefix(['.', '-']).filter(|rest| rest.starts_with(char::is_alphabetic))?;
    Some((digits.parse().ok().filter(|_| digits.len() <= 3)?, rest))
}

fn is_not_latin(c: char) -> bool {
    c.is_alphabetic() && c >= '\u{370}' && !matches!(c, '\u{1e00}'..='\u{1eff}')
}
