//! What a line's place in the text says about the addresses on it: comments, and the parts
//! of a pasted mail.

use crate::domain::list::error::RowError;
use crate::import::language::heading_words::{RECIPIENT, SENDER};
use crate::import::language::remarks::is_example;
use crate::import::language::value_words::WROTE;
use crate::import::language::vocabulary::{letters, words};

const COMMENT_MARKS: [&str; 9] = ["#", "//", "--", ";", "%", "!", "/*", "<!--", "REM "];
const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("<!--", "-->")];

/// A line of a mail's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MailHeader {
    Sender,
    Recipients,
    /// `Message-ID`, `Received` and the like, whose addresses are nobody's.
    Technical,
}

/// Follows the text from line to line.
#[derive(Default)]
pub struct Context {
    field: Option<MailHeader>,

    /// What ends the comment that is open.
    comment_end: Option<&'static str>,
    has_people: bool,
    is_in_quote: bool,
}

/// What holds for one line.
#[derive(Clone, Default)]
pub struct LineContext {
    pub field: Option<MailHeader>,
    /// Why the line's own addresses are not meant.
    pub error: Option<RowError>,
    /// The part of a mail that the line is in, if that is not the list.
    pub apart: Option<RowError>,
}

impl Context {
    /// `raw` is the line with its indentation, and `next` the line after it.
    pub fn advance(&mut self, raw: &str, next: &str) -> LineContext {
        let line = raw.trim();

        let is_continued = raw.starts_with([' ', '\t']) && !line.is_empty();
        self.field = field(line).or(self.field.filter(|_| is_continued));
        let is_comment = self.is_comment(line);
        let is_sender = self.field == Some(MailHeader::Sender) || is_attribution(line, next);
        self.is_in_quote |= self.has_people && is_sender;
        let apart = if is_sender {
            Some(RowError::MailSender)
        } else {
            (self.is_in_quote || self.has_people && line.starts_with('>'))
                .then_some(RowError::Quoted)
        };
        let error = if is_comment {
            Some(RowError::CommentedOut)
        } else if line.matches("~~").count() > 1 || line.contains(['\u{335}', '\u{336}']) {
            Some(RowError::StruckOut)
        } else {
            is_example(line).then_some(RowError::Example)
        };
        self.has_people |=
            line.contains('@') && error.is_none() && apart.is_none() && self.field.is_none();
        LineContext { field: self.field, error, apart }
    }

    /// For a line that is one address and nothing else.
    pub fn advance_over_address(&mut self) -> LineContext {
        (self.field, self.has_people) = (None, true);
        LineContext {
            field: None,
            error: self.comment_end.map(|_| RowError::CommentedOut),
            apart: self.is_in_quote.then_some(RowError::Quoted),
        }
    }

    fn is_comment(&mut self, line: &str) -> bool {
        let opened = BLOCK_COMMENTS.iter().find(|(start, _)| line.starts_with(start));
        let end = self.comment_end.or(opened.map(|(_, end)| *end));
        self.comment_end = end.filter(|end| !line.contains(end));
        end.is_some() || after_comment_mark(line).is_some()
    }
}

/// The rest of a line that begins with a comment mark. `#1` and `#N/A` begin with none.
pub fn after_comment_mark(line: &str) -> Option<&str> {
    let rest = COMMENT_MARKS.iter().find_map(|mark| line.strip_prefix(mark))?;
    let first_word = rest.split(' ').next().unwrap_or_default();
    let is_value =
        first_word.parse::<u64>().is_ok() || first_word == "N/A" || first_word.ends_with('!');
    (!is_value && (!rest.is_empty() || line == "#"))
        .then(|| rest.trim_start_matches(['#', '/', '-', ' ']))
}

pub fn field(line: &str) -> Option<MailHeader> {
    let (label, _) = line.trim_start_matches(['>', ' ', '*']).split_once(':')?;
    if label.len() > 40 || label.contains('@') {
        return None;
    }
    let (label, name) = (label.trim().to_lowercase(), letters(label));
    let is_technical = ["-id", "-to", "-by", "-path", "-signature", "-results", "-spf"]
        .iter()
        .any(|end| label.ends_with(end))
        || ["x-", "list-", "arc-", "content-", "resent-"]
            .iter()
            .any(|start| label.starts_with(start))
        || ["received", "references"].contains(&&*label);
    if SENDER.has(&name) {
        Some(MailHeader::Sender)
    } else if RECIPIENT.has(&name) {
        Some(MailHeader::Recipients)
    } else {
        (is_technical && !label.contains("mail-") && !label.contains(' '))
            .then_some(MailHeader::Technical)
    }
}

/// "On Monday at 10:00, Vic <vic@example.org> wrote:", in any language, and also when it wraps.
fn is_attribution(line: &str, next: &str) -> bool {
    if !line.contains('@') || line.matches('@').count() > 2 {
        return false;
    }
    let is_wrapped =
        next.trim_end().ends_with(':') && next.len() < 20 && WROTE.has_any(&words(next));
    line.ends_with(':') && line.contains(' ')
        || is_wrapped
        || line.contains(' ') && WROTE.has_any(&words(line))
}
