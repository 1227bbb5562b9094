//! The people in one line, each with what stands beside their address.

use super::severed::{is_domain, piece_after, piece_before};
use super::tokens::{Kind, Token, tokens};
use crate::domain::hold::Hold;
use crate::domain::report::undefuse;
use crate::import::language::remarks::{mark_against, names, speaks_against};
use crate::import::language::value_words::CONNECTOR;
use crate::import::language::vocabulary::is_unspaced;
use crate::import::letters::{is_footnote_mark, unwrap};
use crate::import::suspicion::joined_text;

const BULLETS: &str = "-–—*•·‣◦▪●○■□➢➤►・+>|:✓✔✅☑&/=[]{}";

/// Something that is meant as an address, valid or not.
#[derive(Debug, Default)]
pub struct Mention {
    pub text: String,
    pub name: String,
    /// The words before a colon that introduce it.
    pub label: String,
    /// The other words before it, if they are not its name.
    pub lead: String,
    /// What is set beside it in brackets or after a dash, or follows it on a line of its own.
    pub remark: String,
    /// The rest of a sentence that it is part of.
    pub tail: String,
    pub doubt: Option<Hold>,
}

impl Mention {
    pub fn of(text: &str) -> Self {
        let doubt = joined_text(text).map(|joined| Hold::Joined(joined.into()));
        Self { text: text.to_owned(), doubt, ..Self::default() }
    }

    pub fn has_at(&self) -> bool {
        self.text.contains('@')
    }
}

/// Text between separators that has no address is a mention too, so that nobody is lost.
pub fn mentions(line: &str, is_cell: bool) -> Vec<Mention> {
    let tokens = tokens(line);
    let mut mentions = Vec::new();
    let mut surname = None;
    let mut start = 0;
    for piece in tokens.split(|token| token.kind == Kind::Separator) {
        let end = start + piece.len();
        if piece.iter().any(Token::is_person) {
            read_piece(&tokens, start..end, surname.take(), is_cell, &mut mentions);
        } else if is_surname(piece, tokens.get(end + 1..).unwrap_or_default()) {
            surname = Some(join(piece));
        } else if piece.iter().any(|token| token.text.contains(char::is_alphanumeric)) {
            mentions.push(Mention { text: join(piece), ..Mention::default() });
        }
        start = end + 1;
    }
    mentions
}

/// Reads the people between two separators.
fn read_piece(
    tokens: &[Token],
    piece: std::ops::Range<usize>,
    mut surname: Option<String>,
    is_cell: bool,
    mentions: &mut Vec<Mention>,
) {
    let mut start = piece.start;
    while let Some(mut at) = (start..piece.end).find(|&at| tokens[at].is_person()) {
        // In `ana@example.com <ana@example.org>`, the first is only the name.
        if tokens[at].kind == Kind::Address
            && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Angled)
        {
            at += 1;
        }
        let next = (at + 1..piece.end).find(|&next| tokens[next].is_person());
        let after = &tokens[at + 1..next.unwrap_or(piece.end)];
        let own = if next.is_none()
            || after.first().is_some_and(is_symbol)
                && !after.iter().any(is_label)
                && next.is_some_and(|next| tokens[next].kind == Kind::Address)
        {
            after.len()
        } else {
            after.iter().take_while(|token| matches!(token.kind, Kind::Aside | Kind::Edge)).count()
        };
        let mut mention = address(tokens, at, is_cell);
        describe(&mut mention, &tokens[start..at], tokens[at].kind == Kind::Angled);
        if let Some(surname) = surname.take() {
            mention.name = format!("{surname}, {}", mention.name);
        }
        add_following(&mut mention, &after[..own]);
        let lost_their_at = tokens[start..at + 1 + own]
            .iter()
            .filter(|token| token.kind == Kind::Word && is_domain(token.text));
        mentions.push(mention);
        mentions.extend(lost_their_at.map(|token| Mention::of(token.text)));
        start = at + 1 + own;
    }
}

fn address(tokens: &[Token], at: usize, is_cell: bool) -> Mention {
    let token = &tokens[at];
    if undefuse(token.text) != token.text {
        // Our own export marks an address that really begins with + or =.
        return Mention { doubt: None, ..Mention::of(undefuse(token.text)) };
    }
    let word = without_list_mark(token.text);
    let word =
        word.strip_suffix([']', '}']).filter(|rest| rest.ends_with(['"', '\''])).unwrap_or(word);
    let mut mention = Mention::of(&unwrap(word));
    if token.kind == Kind::Address && mention.doubt.is_none() {
        let piece = piece_before(&tokens[..at], token, is_cell)
            .or_else(|| piece_after(token.text, &tokens[at + 1..]));
        mention.doubt = piece.map(|piece| Hold::Split(piece.into()));
    }
    mention
}

/// Without a mark that cannot be part of an address: `•ana@…`, `1)ana@…`.
fn without_list_mark(word: &str) -> &str {
    let word = word
        .trim_start_matches(|c: char| c == '>' || c == '[' || !c.is_ascii() && BULLETS.contains(c));
    match word.split_once(')') {
        Some((number, rest)) if number.parse::<u16>().is_ok() => rest,
        _ => word,
    }
}

/// Sorts the tokens before an address into its label, its name and other words.
fn describe(mention: &mut Mention, before: &[Token], is_angled: bool) {
    let before = match before.iter().rposition(is_label) {
        Some(colon) => {
            mention.label =
                join(&before[..=colon]).trim_matches([':', '=', '\'', ' ', '{', '[']).to_owned();
            &before[colon + 1..]
        }
        None => before,
    };
    let (signs, words): (Vec<Token>, Vec<Token>) =
        before.iter().filter(|token| !is_bullet(token)).partition(|token| is_sign(token));
    mention.remark = join(&signs);
    let words = join(&words);
    let is_name_word = |word: &str| {
        !word.starts_with(char::is_lowercase)
            && !word.starts_with(is_unspaced)
            && !CONNECTOR.has(&word.to_lowercase())
    };
    let is_name = is_angled || words.split(' ').count() <= 4 && words.split(' ').all(is_name_word);
    let is_against = if is_name {
        mark_against(&words).is_some()
            || speaks_against(&words) && !names(&words, &mention.text)
            || words.contains(" not ")
    } else {
        false
    };
    if is_name && !is_against && !words.contains('@') {
        mention.name = words;
    } else if unwrap(&words) != mention.text {
        mention.lead = words;
    }
}

fn add_following(mention: &mut Mention, after: &[Token]) {
    let is_repeat = |token: &Token| token.kind == Kind::Aside && unwrap(token.text) == mention.text;
    let is_said =
        |token: &&Token| !is_repeat(token) && !is_domain(token.text) && !is_plain_sign(token);
    let said: Vec<Token> = after.iter().filter(is_said).copied().collect();
    let is_clause =
        |token: &Token| token.text.starts_with(is_unspaced) && token.text.chars().count() > 4;
    let is_in_sentence = (!mention.lead.is_empty() || said.first().is_some_and(is_clause))
        && !after.first().is_some_and(is_symbol)
        && said.first().is_some_and(|token| token.kind == Kind::Word);
    if is_in_sentence {
        mention.tail = join(&said);
    } else if !said.is_empty() {
        mention.remark = format!("{} {}", mention.remark, join(&said)).trim().to_owned();
    }
}

/// "Doe" in `Doe, Jane <jane@example.com>`, but not a whole name or a broken address there.
fn is_surname(piece: &[Token], following: &[Token]) -> bool {
    let given_length = following
        .iter()
        .take(8)
        .take_while(|token| !token.is_person() && token.kind != Kind::Separator)
        .count();
    let Some(address) =
        following.get(given_length).filter(|token| token.kind == Kind::Angled && given_length > 0)
    else {
        return false;
    };
    let piece = &piece[piece.iter().rposition(is_label).map_or(0, |colon| colon + 1)..];
    let capitals = |tokens: &[Token]| {
        let is_capital = |token: &&Token| {
            token.kind == Kind::Word
                && token.text.len() > 2
                && !token.text.starts_with(char::is_lowercase)
        };
        tokens.iter().filter(is_capital).count()
    };
    let text = join(piece);
    let is_letters =
        !text.is_empty() && text.chars().all(|c| c.is_alphabetic() || " -'’".contains(c));
    let is_one_name = capitals(&following[..given_length]) < 2
        && piece.len() <= 3
        && piece.last().is_some_and(|last| !last.text.starts_with(char::is_lowercase));
    is_letters && (is_one_name && text != "TBD" || piece.len() <= 3 && names(&text, address.text))
}

fn join(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens.iter().filter(|token| token.kind != Kind::Edge) {
        if !text.is_empty() && !token.is_joined {
            text.push(' ');
        }
        match token.kind {
            Kind::Aside => text.extend(["(", token.text, ")"]),
            _ => text.push_str(token.text),
        }
    }
    text
}

fn is_label(token: &Token) -> bool {
    token.kind == Kind::Word
        && (token.text == "=" || token.text.ends_with(':') && !token.text.ends_with("::"))
}

fn is_symbol(token: &Token) -> bool {
    token.kind == Kind::Word && !token.text.contains(char::is_alphanumeric)
}

/// A dash, a footnote mark, the end of a sentence or a divider such as Google's `:::`.
fn is_plain_sign(token: &Token) -> bool {
    let is_plain = |c| BULLETS.contains(c) || is_footnote_mark(c) || ".!".contains(c);
    token.kind == Kind::Edge
        || token.kind == Kind::Word
            && token.text.chars().all(is_plain)
            && !token.text.ends_with("->")
            && token.text != "=>"
}

/// Also `12.`, `a)` and a ticked box.
fn is_bullet(token: &Token) -> bool {
    let mark = token.text.trim_end_matches(['.', ')']);
    let is_letter = mark.len() == 1 && (token.text.ends_with(')') || token.kind == Kind::Aside);
    is_plain_sign(token) || is_letter || mark.parse::<u32>().is_ok()
}

/// A symbol or an empty box that is no list mark, and so may single someone out.
fn is_sign(token: &Token) -> bool {
    is_symbol(token) || token.kind == Kind::Aside && token.text.is_empty()
}
