//! Signs in an address itself that it is a machine's, an example, or joined to other text.

use crate::domain::list::error::RowError;
use crate::domain::values::address::is_ordinary;

/// These characters are legal before the @, but usually remain from a link, a table or a list mark.
const ODD: &[u8] = b"!#$%&*/=?^`{|}~";

pub fn machine_or_example(address: &str) -> Option<RowError> {
    let address = address.to_ascii_lowercase();
    let (local, domain) = address.split_once('@')?;
    let is_joiner = |byte: u8| matches!(byte, b'.' | b'-' | b'_' | b'+');
    let first = &local[..local.bytes().position(is_joiner).unwrap_or(0)];
    let last = &local[local.bytes().rposition(is_joiner).map_or(local.len(), |at| at + 1)..];
    let mut whole = local.to_owned();
    if !last.is_empty() {
        whole.retain(|c| !c.is_ascii() || !is_joiner(c as u8));
    }
    let is_message_id = whole.len() >= 20 && whole.bytes().all(|byte| byte.is_ascii_hexdigit());
    // Root is a surname too, so it counts only by itself.
    let is_account = matches!(&*whole, "root" | "git" | "nobody" | "jenkins" | "wwwdata");
    if is_message_id
        || is_account
        || is_machine_domain(domain)
        || [&whole, first, last].into_iter().any(is_machine_word)
    {
        return Some(RowError::Machine);
    }
    let is_example = is_placeholder(&whole)
        || domain.starts_with("yourdomain.")
        || domain.starts_with("yourcompany.");
    is_example.then_some(RowError::Example)
}

fn is_machine_word(word: &str) -> bool {
    // Ordinary words are ruled out by their length first.
    if word.len() < 6 {
        return word == "bot";
    }
    word.starts_with("noreply")
        || word.ends_with("noreply")
        || word.starts_with("donotreply")
        || matches!(word, "nepasrepondre" | "daemon" | "postmaster" | "unsubscribe" | "dependabot")
        || matches!(word, "bounce" | "bounces" | "notification" | "notifications")
}

fn is_machine_domain(domain: &str) -> bool {
    let is_machine_label = |label| {
        matches!(label, "noreply" | "no-reply" | "localhost" | "localdomain" | "gserviceaccount")
    };
    domain.split('.').any(is_machine_label)
        || domain.ends_with(".local")
        || domain.ends_with(".calendar.google.com")
        || matches!(domain, "bots.bitbucket.org" | "connect.atlassian.com" | "mail.gmail.com")
}

fn is_placeholder(name: &str) -> bool {
    matches!(
        name,
        "example"
            | "sample"
            | "name"
            | "email"
            | "yourname"
            | "youremail"
            | "firstlast"
            | "firstnamelastname"
    ) || matches!(name, "vornamenachname" | "maxmustermann" | "prenomnom" | "nombreapellido")
}

/// Text that seems to have run into the address for want of a space.
pub fn joined_text(address: &str) -> Option<&str> {
    if is_ordinary(address) && !address.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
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
    // Text has run into the domain in `example.comThanks`, `example.com-Ana`, `example.com.Please`.
    let follows_ending = rest.len() + 2 <= ending.len() && !ending.starts_with("xn--");
    let is_sentence = name.contains('.')
        && !name.contains(char::is_uppercase)
        && rest.contains(char::is_lowercase);
    let is_joined = follows_ending && (rest.is_ascii() || rest.len() > 3)
        || is_sentence && rest.starts_with(char::is_uppercase);
    (is_joined && !rest.is_empty()).then_some(rest)
}

/// Splits text such as `12.ana` into its list number and the rest.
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
