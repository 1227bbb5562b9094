//! Finds addresses in running text: a mail client's To line, a chat message, a typed list, a cell.
//!
//! Only wrapping is ever removed from an address. Where a stray space or comma could have cut one
//! in two, the entry is held back, because the remainder might be someone else's address.

use percent_encoding::percent_decode_str;

use super::{Refusal, headings};
use crate::domain::address::{Address, visible};
use crate::domain::entry::{Entry, Hold, Place, Written};

/// Words that may stand before an address without being a piece of it.
const CONNECTORS: [&str; 16] = [
    "and", "or", "also", "plus", "add", "invite", "please", "to", "cc", "email", "mail", "und",
    "et", "y", "e", "en",
];
const WRAPPERS: [(char, char); 11] = [
    ('"', '"'),
    ('\'', '\''),
    ('(', ')'),
    ('[', ']'),
    ('<', '>'),
    ('“', '”'),
    ('„', '“'),
    ('‘', '’'),
    ('«', '»'),
    ('`', '`'),
    ('*', '*'),
];

/// Something that is meant as an address, valid or not.
pub struct Mention {
    pub text: String,
    pub doubt: Option<Hold>,
    /// Other text in the same place, which was not taken.
    beside: Option<String>,
}

impl Mention {
    fn of(text: &str) -> Self {
        Self { text: text.to_owned(), doubt: None, beside: None }
    }
}

pub fn read(text: &str, take: &mut dyn FnMut(Entry) -> Result<(), Refusal>) -> Result<(), Refusal> {
    let mut is_at_top = true;
    for (number, line) in (1..).zip(text.lines()) {
        let line = visible(line);
        if !line.contains('@') {
            if line.contains(char::is_alphanumeric) && !(is_at_top && headings::is_title(&line)) {
                take(entry(number, Mention::of(&line)))?;
            }
            continue;
        }
        is_at_top = false;
        let label = line.split_once(':').map(|(label, _)| label.to_lowercase());
        let is_sender = matches!(label.as_deref(), Some("from" | "reply-to" | "von" | "de"));
        for mention in mentions(&line, false) {
            take(entry(number, mention).held(is_sender.then_some(Hold::MailSender)))?;
        }
    }
    Ok(())
}

fn entry(line: u32, Mention { text, doubt, beside }: Mention) -> Entry {
    let note = beside.map(|text| format!("Ignored beside the address: {text}"));
    Entry { note, ..Entry::new(Place::on_line(line), Written::address(&text)) }.held(doubt)
}

/// The first address in a cell, and any after it.
pub fn read_cell(cell: &str) -> (Mention, Vec<String>) {
    if !cell.contains(|c: char| !c.is_alphanumeric() && !"@.+-_".contains(c)) {
        return (Mention::of(cell), Vec::new());
    }
    let cell = cell.replace('\n', ";");
    let mut mentions = mentions(&cell, true);
    match mentions.next().filter(|first| first.text.contains('@') && first.doubt.is_none()) {
        Some(first) => (first, mentions.map(|it| it.text).filter(|it| it.contains('@')).collect()),
        None => (Mention::of(&cell), Vec::new()),
    }
}

pub fn is_bare_address(text: &str) -> bool {
    let is_named = text.contains('<') && !text.starts_with('<');
    text.contains('@') && !is_named && unwrap(text).parse::<Address>().is_ok()
}

/// Whether a cell gives an address, as against mentioning one in passing.
pub fn is_about_one_address(cell: &str) -> bool {
    read_cell(cell).0.text.parse::<Address>().is_ok()
}

/// `strict` doubts any word before an address, as befits a cell that should hold nothing else.
fn mentions(line: &str, strict: bool) -> impl Iterator<Item = Mention> {
    let mut pieces = pieces(line).into_iter().peekable();
    let next_piece = move || {
        let piece = pieces.next()?;
        let is_surname = pieces
            .peek()
            .is_some_and(|next| bracketed(next).is_some_and(|(name, _)| !name.trim().is_empty()));
        Some(match bracketed(piece) {
            Some((name, address)) => named(name, address),
            None if piece.contains('@') => among_words(piece, strict),
            // "Doe" in `Doe, Jane <jane@example.com>`.
            None if is_surname && !looks_like_address(piece) => Vec::new(),
            None => vec![Mention::of(piece)],
        })
    };
    std::iter::from_fn(next_piece).flatten()
}

/// Splits at commas and semicolons outside quotes and brackets, and after each `<address>`.
fn pieces(line: &str) -> Vec<&str> {
    let last = ['"', '>', ')'].map(|closer| line.rfind(closer).unwrap_or(0));
    let (mut pieces, mut start, mut closer) = (Vec::new(), 0, None);
    for (at, c) in line.char_indices() {
        let after = at + c.len_utf8();
        let end = match (closer, c) {
            (Some('>'), '>') if !line[after..].trim_start().starts_with('(') => after,
            (Some(awaited), _) => {
                closer = Some(awaited).filter(|&awaited| awaited != c);
                continue;
            }
            (None, '"' | '<' | '(') => {
                let kind = "\"<(".find(c).unwrap_or(0);
                closer = (at < last[kind]).then_some(['"', '>', ')'][kind]);
                continue;
            }
            (None, ',' | ';' | '，' | '；' | '、') => at,
            (None, _) => continue,
        };
        pieces.push(line[start..end].trim());
        (start, closer) = (after, None);
    }
    pieces.push(line[start..].trim());
    pieces.retain(|piece| piece.contains(|c: char| c.is_alphanumeric() || c == '@'));
    pieces
}

/// The two halves of `Name <address>`.
fn bracketed(piece: &str) -> Option<(&str, &str)> {
    let (before, _) = piece.rsplit_once('>')?;
    // Outlook writes `Name <address<mailto:address>>`.
    let before = before
        .split_once("<mailto:")
        .filter(|(it, _)| it.contains('<'))
        .map_or(before, |(it, _)| it);
    before.rsplit_once('<').filter(|(name, address)| address.contains('@') || !name.contains('@'))
}

fn named(name: &str, address: &str) -> Vec<Mention> {
    // Slack writes `<mailto:address|label>`.
    let address = if address.starts_with("mailto:") {
        address.split('|').next().unwrap_or(address)
    } else {
        address
    };
    let address = unwrap(address);
    // An address that is the whole name is a label; one before a name is another person.
    let is_label = name.contains(['"', '(']) || name.split_whitespace().count() < 2;
    let others = name.split_whitespace().filter(|word| !is_label && word.contains('@'));
    let mut mentions: Vec<_> = others.map(|word| Mention::of(&unwrap(word))).collect();
    let beside =
        (is_label && name.contains('@') && unwrap(name) != address).then(|| name.trim().to_owned());
    mentions.push(Mention { beside, ..Mention::of(&address) });
    mentions
}

fn among_words(piece: &str, strict: bool) -> Vec<Mention> {
    let (main, remark) = match piece.split_once('(') {
        Some((main, remark)) if main.contains('@') && remark.ends_with(')') => (main, Some(remark)),
        // `Ana Lee (address)` and Markdown's `[Ana](mailto:address)`.
        Some((_, address)) if address.strip_suffix(')').is_some_and(is_bare_address) => {
            return vec![Mention::of(&unwrap(&address[..address.len() - 1]))];
        }
        _ => (piece, None),
    };
    let main = strip_wrapper(main.trim()).filter(|it| !it.contains(['"', '\''])).unwrap_or(main);
    let words = main.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    let words: Vec<_> = words.filter(|word| !word.is_empty() && !is_bullet(word)).collect();
    let ignored = words.iter().filter(|word| !word.contains('@') && !looks_like_address(word));
    let ignored: Vec<_> =
        ignored.copied().chain(remark.map(|it| it.trim_end_matches(')'))).collect();
    let mut beside = (!ignored.is_empty()).then(|| ignored.join(" "));
    let mention = |(at, word): (usize, &&str)| {
        if !word.contains('@') {
            return looks_like_address(word).then(|| Mention::of(word));
        }
        let text = unwrap(word);
        let doubt =
            severed_piece(&words, at, &text, strict).map(|word| Hold::Split(word.to_owned()));
        Some(Mention { text, doubt, beside: beside.take() })
    };
    words.iter().enumerate().filter_map(mention).collect()
}

/// A neighbouring word that may have belonged to the address at `at`: `john smith@example.com`.
fn severed_piece<'a>(words: &[&'a str], at: usize, address: &str, strict: bool) -> Option<&'a str> {
    let is_loose = |word: &&str| !word.contains('@');
    let after = words.get(at + 1).copied().filter(is_loose).filter(|word| {
        word.starts_with('.')
            || words[at].ends_with('.') && word.len() <= 3 && word.starts_with(char::is_lowercase)
    });
    let is_only_word = at == 1 || at > 1 && words[at - 2].contains('@');
    let before = at.checked_sub(1).map(|at| words[at]).filter(is_loose).filter(|word| {
        let word = word.to_lowercase();
        let is_name = address.to_lowercase().split('@').next().is_some_and(|it| it.contains(&word));
        let is_apart = word.ends_with(':') || is_name || !strict && CONNECTORS.contains(&&*word);
        word.ends_with(['.', '_', '-', '+', '\'']) || (strict || is_only_word) && !is_apart
    });
    before.or(after)
}

/// List marks such as `-`, `•` and `12.`, and dividers such as Google's `:::`.
fn is_bullet(word: &str) -> bool {
    let is_number = word.strip_suffix(['.', ')']).is_some_and(|it| it.parse::<u16>().is_ok());
    is_number || !word.contains(|c: char| c.is_alphanumeric() || "@._+".contains(c))
}

/// `dee.example.com`: probably an address that lost its @.
fn looks_like_address(text: &str) -> bool {
    !text.contains(' ')
        && text.rsplit_once('.').is_some_and(|(name, end)| name.len() > 1 && end.len() > 1)
}

/// Removes quotes, brackets, `mailto:`, a label and the punctuation that ends a sentence.
fn unwrap(word: &str) -> String {
    let mut word = word.trim();
    loop {
        word = word.trim_end_matches(['.', '!', '?', ':']).trim_start_matches('•');
        match strip_wrapper(word) {
            Some(inner) => word = inner.trim(),
            None => break,
        }
    }
    match word.split_once(':').map(|(label, rest)| (label.to_lowercase(), rest)) {
        Some((label, link)) if label == "mailto" => {
            let address = link.split('?').next().unwrap_or(link);
            percent_decode_str(address).decode_utf8_lossy().into_owned()
        }
        Some((label, rest))
            if matches!(&*label, "to" | "cc" | "bcc" | "smtp" | "email" | "e-mail") =>
        {
            rest.to_owned()
        }
        _ => word.to_owned(),
    }
}

fn strip_wrapper(text: &str) -> Option<&str> {
    WRAPPERS.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}
