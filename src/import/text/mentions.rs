//! The people in one line, each with what stands beside their address.

use super::split_address::{is_connector, is_domain, piece_after, piece_before};
use super::tokens::{
    BULLETS, Kind, Token, is_bullet, is_label, is_plain_sign, is_sign, is_symbol, join, tokens,
};
use crate::domain::list::error::RowError;
use crate::domain::values::csv::undefuse;
use crate::import::language::heading_words::SOMEONE_ELSE;
use crate::import::language::remarks::{mark_in_name, names, speaks_against};
use crate::import::language::value_words::CLOSING;
use crate::import::language::vocabulary::is_unspaced;
use crate::import::letters::{is_one_plain_word, unwrap};
use crate::import::suspicion::joined_text;

const PARTICLES: [&str; 8] = ["van", "von", "der", "den", "de", "da", "di", "la"];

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
    pub warning: Option<RowError>,
}

impl Mention {
    pub fn of(text: &str) -> Self {
        let warning = joined_text(text).map(|joined| RowError::Joined(joined.into()));
        Self { text: text.to_owned(), warning, ..Self::default() }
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
        let own = own_length(after, next.map(|next| tokens[next].kind));
        let mut mention = address(tokens, at, is_cell);
        describe(&mut mention, &tokens[start..at], tokens[at].kind == Kind::Angled);
        if let Some(surname) = surname.take() {
            let (label, surname) = surname.rsplit_once(':').unwrap_or(("", &surname));
            mention.label = label.to_owned();
            mention.name = format!("{}, {}", surname.trim(), mention.name);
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

/// How many of the tokens `after` an address are about it, rather than about the `next` person.
fn own_length(after: &[Token], next: Option<Kind>) -> usize {
    let follows_dash = after.first().is_some_and(is_symbol) && !after.iter().any(is_label);
    if next.is_none() || next == Some(Kind::Address) && follows_dash {
        return after.len();
    }
    after.iter().take_while(|token| matches!(token.kind, Kind::Aside | Kind::Edge)).count()
}

fn address(tokens: &[Token], at: usize, is_cell: bool) -> Mention {
    let token = &tokens[at];
    if undefuse(token.text) != token.text {
        // Our own export marks an address that really begins with + or =.
        return Mention { warning: None, ..Mention::of(undefuse(token.text)) };
    }
    let word = without_list_mark(token.text);
    let word =
        word.strip_suffix([']', '}']).filter(|rest| rest.ends_with(['"', '\''])).unwrap_or(word);
    let mut mention =
        if is_one_plain_word(word) { Mention::of(word) } else { Mention::of(&unwrap(word)) };
    if token.kind == Kind::Address && mention.warning.is_none() {
        let piece = piece_before(&tokens[..at], token, is_cell)
            .or_else(|| piece_after(token.text, &tokens[at + 1..]));
        mention.warning = piece.map(|piece| RowError::Split(piece.into()));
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
    if before.is_empty() {
        return;
    }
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
    let (lead, name) = words.split_at(words.len() - name_length(&words, &mention.text, is_angled));
    (mention.lead, mention.name) = (join(lead), join(name));
    let is_piece =
        matches!(&mention.warning, Some(RowError::Split(piece)) if **piece == mention.lead);
    if is_piece || unwrap(&mention.lead) == mention.text {
        mention.lead.clear();
    }
    mention.remark.extend(mark_in_name(&mention.name).map(|mark| format!("({mark})")));
}

/// How many of the last `words` before `address` are its person's name.
fn name_length(words: &[Token], address: &str, is_angled: bool) -> usize {
    let is_known = |token: &Token| {
        let word = token.text.to_lowercase();
        token.kind == Kind::Word
            && (is_connector(&word)
                || speaks_against(&word)
                || SOMEONE_ELSE.has(&word)
                || CLOSING.has(&word))
    };
    let is_own = |token: &Token| names(token.text, address) && !token.text.contains('@');
    let may_be_name = |token: &&Token| match token.kind {
        Kind::Word => {
            token.text.starts_with(char::is_uppercase) && !token.text.ends_with(['!', '?'])
                || is_own(token)
                || PARTICLES.contains(&token.text)
        }
        _ => is_angled || !token.text.contains('@'),
    };
    let run = words.iter().rev().take(6).take_while(may_be_name).count();
    let run = &words[words.len() - run..];
    // A sentence begins with a capital too. Left is a surname if the address says so.
    let length = run.iter().skip_while(|token| is_known(token) && !is_own(token)).count();
    let is_user_name = is_angled && length == 0 && words.len() <= 2 && !words.iter().any(is_known);
    if is_user_name { words.len() } else { length }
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
    let is_letters = !is_connector(&text)
        && !text.is_empty()
        && text.chars().all(|c| c.is_alphabetic() || " -'’".contains(c));
    let is_one_name = capitals(&following[..given_length]) < 2
        && piece.len() <= 3
        && piece.last().is_some_and(|last| !last.text.starts_with(char::is_lowercase));
    is_letters && (is_one_name && text != "TBD" || piece.len() <= 3 && names(&text, address.text))
}
