//! Splits a line into words, addresses, brackets and separators.

use crate::import::letters::is_footnote_mark;

pub const BULLETS: &str = "-–—*•·‣◦▪●○■□➢➤►・+>|:✓✔✅☑&/=[]{}";
/// Brackets and quotes within each other are opened up to this depth.
const DEEPEST: usize = 4;
const PAIRS: [(char, char); 7] =
    [('<', '>'), ('(', ')'), ('[', ']'), ('{', '}'), ('"', '"'), ('“', '”'), ('«', '»')];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// A word with an @ in it, other than a handle such as `@ana`.
    Address,
    /// What stands between `<` and `>`.
    Angled,
    /// Bracketed text that holds no person of the list.
    Aside,
    /// Quoted text that holds no person of the list.
    Quoted,
    /// Where a bracket or quote around people opens or closes.
    Edge,
    Separator,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Whether it follows the token before it without a space.
    pub is_joined: bool,
}

impl Token<'_> {
    pub fn is_person(&self) -> bool {
        matches!(self.kind, Kind::Address | Kind::Angled)
    }
}

pub fn tokens(line: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    split(line, 0, &mut tokens);
    tokens
}

fn split<'a>(text: &'a str, depth: usize, tokens: &mut Vec<Token<'a>>) {
    let last_closers = PAIRS.map(|(_, closer)| text.rfind(closer).unwrap_or(0));
    // The bracket that closes the one at `at`, if that is one and is ever closed.
    let closer_of = |at: usize, c: char| {
        let pair = PAIRS.iter().position(|(opener, _)| *opener == c)?;
        (at < last_closers[pair] && depth < DEEPEST).then_some(PAIRS[pair].1)
    };
    let mut end = 0;
    loop {
        let rest = text[end..].trim_start();
        let (start, Some(first)) = (text.len() - rest.len(), rest.chars().next()) else { return };
        let is_joined = start == end && start > 0;
        let after_first = &rest[first.len_utf8()..];
        if let Some(closer) = closer_of(start, first) {
            let (inner, after) = after_first.split_once(closer).unwrap_or((after_first, ""));
            end = text.len() - after.len();
            push_group(
                first,
                Token { kind: Kind::Aside, text: inner.trim(), is_joined },
                after,
                depth,
                tokens,
            );
            continue;
        }
        let length = if is_separator(first) {
            1
        } else {
            let ends_word = |&(at, c): &(usize, char)| {
                c.is_whitespace()
                    || is_separator(c)
                    || "<([".contains(c) && closer_of(start + at, c).is_some()
            };
            rest.char_indices().skip(1).find(ends_word).map_or(rest.len(), |(at, _)| at)
        };
        end = start + length;
        let word = &rest[..length];
        let kind = if is_separator(first) {
            Kind::Separator
        } else if word.contains('@')
            && (!word.starts_with('@') || word.contains('.'))
            && !word.starts_with("git@bitbucket.org:")
            && !word.contains("@bitbucket.org/")
        {
            Kind::Address
        } else {
            Kind::Word
        };
        tokens.push(Token { kind, text: word, is_joined });
    }
}

fn push_group<'a>(
    opener: char,
    group: Token<'a>,
    after: &str,
    depth: usize,
    tokens: &mut Vec<Token<'a>>,
) {
    let previous = tokens.last().map(|token| token.kind);
    let follows_person = matches!(previous, Some(Kind::Address | Kind::Angled));
    let is_bracket = matches!(opener, '(' | '[');
    let is_display_name =
        after.trim_start().starts_with('<') || opener == '[' && after.starts_with("(mailto:");
    if let Some((_, text)) = group.text.split_once("|mailto:").filter(|_| opener == '[') {
        // Jira writes `[text|mailto:address]`.
        tokens.push(Token { kind: Kind::Angled, text, ..group });
    } else if opener == '<' && (group.text.contains('@') || !follows_person) {
        // Outlook writes `Name <address<mailto:address>>`.
        let text = group.text.split("<mailto:").next().unwrap_or_default().trim_start_matches('<');
        tokens.push(Token { kind: Kind::Angled, text, ..group });
    } else if is_display_name || is_bracket && follows_person || !group.text.contains('@') {
        let kind = if is_bracket || opener == '<' { Kind::Aside } else { Kind::Quoted };
        tokens.push(Token { kind, ..group });
    } else {
        let edge = Token { kind: Kind::Edge, text: "", ..group };
        tokens.push(edge);
        split(group.text, depth + 1, tokens);
        tokens.push(edge);
    }
}

fn is_separator(c: char) -> bool {
    c == ',' || c == ';'
}

pub fn join(tokens: &[Token]) -> String {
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

pub fn is_label(token: &Token) -> bool {
    token.kind == Kind::Word
        && (token.text == "=" || token.text.ends_with(':') && !token.text.ends_with("::"))
}

pub fn is_symbol(token: &Token) -> bool {
    token.kind == Kind::Word && !token.text.contains(char::is_alphanumeric)
}

/// A dash, a footnote mark, the end of a sentence or a divider such as Google's `:::`.
pub fn is_plain_sign(token: &Token) -> bool {
    let is_plain = |c| BULLETS.contains(c) || is_footnote_mark(c) || ".!".contains(c);
    token.kind == Kind::Edge
        || token.kind == Kind::Word
            && token.text.chars().all(is_plain)
            && !token.text.ends_with("->")
            && token.text != "=>"
}

/// Also `12.`, `a)` and a ticked box.
pub fn is_bullet(token: &Token) -> bool {
    let mark = token.text.trim_end_matches(['.', ')']);
    let is_letter = mark.len() == 1 && (token.text.ends_with(')') || token.kind == Kind::Aside);
    is_plain_sign(token) || is_letter || mark.parse::<u32>().is_ok()
}

/// A symbol or an empty box that is no list mark, and so may single someone out.
pub fn is_sign(token: &Token) -> bool {
    is_symbol(token) || token.kind == Kind::Aside && token.text.is_empty()
}
