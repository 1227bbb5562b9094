//! Puts people into groups by the titles and sentences that introduce them, in a text or a table.
//!
//! One group is ready unless its words speak against it. Among several, a group is ready only if its
//! title is understood in full and is no closing.

use std::sync::Arc;

use indexmap::IndexSet;

use super::error::{ListError, TITLE_LIMIT};
use super::grouping::{FoundGroup, Guess};
use super::language::meaning::Meaning;
use super::language::remarks::shortened;
use super::scan::Scan;
use crate::domain::list::error::RowError;
use crate::domain::list::question::Topic;
use crate::domain::values::repository::Workspace;

const RECIPIENTS: &str = "The mail's recipients";

/// The group of each section, with the repositories that its words name.
pub type Groups = Vec<(Arc<FoundGroup>, Vec<String>)>;

#[derive(Default)]
pub struct Sections<'a> {
    workspaces: &'a [Workspace],
    all: Vec<Section>,
    /// The lines without an address since the last people. An empty one parts two paragraphs.
    pending: Vec<String>,
    /// The section of the list's last people.
    last: Option<usize>,
    /// What the last title says. It holds for the sentences under it too.
    title: Meaning,
    /// What stands over a title, as "Leavers" does over "Team 1". It holds for the later titles too.
    heading: Meaning,
    /// Every line without an address, and whether it has become part of a title.
    lines: Vec<(u32, String, bool)>,
}

/// The people under one title, or of one sentence.
#[derive(Default)]
struct Section {
    words: String,
    meaning: Meaning,
    line: u32,
    people: usize,
    is_sentence: bool,
    /// Why they are no part of the list, as a mail's sender is not.
    apart: Option<RowError>,
}

impl<'a> Sections<'a> {
    pub fn new(workspaces: &'a [Workspace]) -> Self {
        Self { workspaces, ..Self::default() }
    }

    pub fn add_text(&mut self, line: u32, text: &str) {
        if text.contains(char::is_alphanumeric) || text == "--" {
            self.pending.push(shortened(text));
            self.lines.push((line, shortened(text), false));
        } else if self.pending.last().is_none_or(|last| !last.is_empty()) {
            self.pending.push(String::new());
        }
    }

    /// Adds people in a part of a mail other than its text. If `error` is `None`, they are its
    /// recipients.
    pub fn add_apart(&mut self, line: u32, error: Option<RowError>) -> usize {
        let words = match error {
            Some(RowError::MailSender) => "The mail's sender",
            Some(_) => "The quoted mail",
            None => RECIPIENTS,
        };
        self.all.iter().position(|section| section.words == words).unwrap_or_else(|| {
            self.all.push(Section {
                words: words.into(),
                line,
                apart: error,
                ..Section::default()
            });
            self.all.len() - 1
        })
    }

    /// Adds `people` who stand in `sentence`, which is empty for bare addresses. Returns their section.
    pub fn add(&mut self, line: u32, sentence: &str, people: usize) -> usize {
        // `finish` will refuse the list.
        if self.all.len() > TITLE_LIMIT {
            return 0;
        }
        let follows_blank = self.pending.iter().any(String::is_empty);
        let (title, meaning) = self.take_title();
        let own = self.meaning_of(&[sentence]);
        let is_sentence = own != Meaning::default() || sentence.contains(':');
        let goes_on = |&at: &usize| match &self.all[at] {
            _ if !title.is_empty() => false,
            last if is_sentence => last.words == sentence,
            // A sentence that is not understood, such as "Manager: …", may be about its own line only.
            last if last.is_sentence => {
                let is_plain = !last.meaning.has_unknown_word && !last.meaning.names_a_job;
                is_plain && (!follows_blank || self.all.len() == 1)
            }
            _ => true,
        };
        let at = self.last.filter(goes_on).unwrap_or_else(|| {
            let words = format!("{title} {sentence}").trim().to_owned();
            self.lines.push((line, shortened(sentence), true));
            self.all.push(Section {
                words,
                meaning: meaning.then(own),
                line,
                is_sentence,
                ..Section::default()
            });
            self.all.len() - 1
        });
        self.all[at].people += people;
        *self.last.insert(at)
    }

    pub fn finish(mut self, scan: &mut Scan) -> Result<Groups, ListError> {
        if self.all.len() > TITLE_LIMIT {
            return Err(ListError::TooManyTitles);
        }
        // Words at the end may be about anyone above them.
        let rest = std::mem::take(&mut self.pending);
        self.add_afterword(0, &rest);
        let mut has_list = false;
        for section in self.all.iter_mut().filter(|section| section.words != RECIPIENTS) {
            if has_list && section.people == 1 && section.meaning.closes && !section.meaning.invites
            {
                section.apart = Some(RowError::Apart(shortened(&section.words)));
            }
            has_list |= section.apart.is_none();
        }
        for section in self.all.iter_mut().filter(|own| has_list && own.words == RECIPIENTS) {
            section.apart = Some(RowError::Quoted);
        }
        let groups = self.groups();
        let is_asked = groups.len() > 1
            || groups
                .iter()
                .any(|(only, _)| only.guess != Guess::Include || only.permission.is_some());
        for (line, text, _) in self.lines.iter().filter(|(.., is_title)| !is_title || !is_asked) {
            scan.pass_over(*line, text);
        }
        Ok(groups)
    }

    fn groups(&self) -> Groups {
        let listed: Vec<_> = self.all.iter().filter(|section| section.apart.is_none()).collect();
        let has_request = listed.iter().any(|section| section.meaning.invites);
        let mut seen = IndexSet::new();
        let group = |section: &Section| {
            let Section { words, meaning, line, .. } = section;
            let is_list = match words.as_str() {
                // People above a request are as often those to whom it is written.
                "" => !has_request && listed.first().is_some_and(|first| first.line == *line),
                // One person under a word such as "Support" is also more likely a contact than an
                // invitee.
                _ => {
                    meaning.invites
                        || meaning.gives_access()
                        || section.people > 1
                        || !meaning.names_a_job
                }
            };
            let guess = match &section.apart {
                Some(error) => Guess::LeaveOut(error.clone()),
                None if meaning.speaks_against && !meaning.invites => {
                    Guess::LeaveOut(RowError::UnderTitle(shortened(words)))
                }
                None if meaning.speaks_against || meaning.has_unclear_access => Guess::Wait,
                None if listed.len() == 1 => Guess::Include,
                None if is_list && !meaning.has_unknown_word && !meaning.closes => Guess::Include,
                None => Guess::Wait,
            };
            // An answer goes by the words, so no two groups may share them.
            let words = match shortened(words) {
                words if seen.insert(words.clone()) => words,
                words => format!("Line {line}: {words}"),
            };
            let group = FoundGroup::new(Topic::Titles, &words, guess).giving(meaning.permission);
            (Arc::new(group), meaning.repositories.clone())
        };
        self.all.iter().map(group).collect()
    }

    /// The pending lines as the title of the next people. Without any, the last title still holds.
    fn take_title(&mut self) -> (String, Meaning) {
        let mut lines = std::mem::take(&mut self.pending);
        // Lines that follow people at once, and introduce nobody, may be about them: "these two have left".
        let length =
            lines.iter().take_while(|line| !line.is_empty() && !line.ends_with(':')).count();
        if let Some(last) = self.last.filter(|_| lines.get(length).is_some_and(String::is_empty)) {
            self.add_afterword(last, &lines[..length]);
        }
        lines.pop_if(|last| last.is_empty());
        let Some((own, above)) = lines.split_last() else {
            return (String::new(), self.title.clone().warnings_only());
        };
        // The paragraphs above the first title, such as a greeting, count only if they warn.
        let opening = above.iter().rposition(String::is_empty).filter(|_| self.last.is_none());
        let (opening, above) = above.split_at(opening.unwrap_or(0));
        let warnings = self.meaning_of(opening).warnings_only();
        let shown = if warnings == Meaning::default() { &lines[opening.len()..] } else { &lines };
        let shown: Vec<_> = shown.iter().filter(|line| !line.is_empty()).cloned().collect();
        self.lines.iter_mut().rev().take(shown.len()).for_each(|(.., is_title)| *is_title = true);
        if shown.len() > 1 {
            self.heading = warnings.then(self.meaning_of(above));
        }
        self.title = self.heading.clone().then(self.meaning_of(&[own]));
        // A closing or a request is about the people right under it.
        (self.heading.closes, self.heading.invites) = (false, false);
        (shown.join(" "), self.title.clone())
    }

    /// If `lines` speak against someone or mention access, the sections from `first` on wait. Only a
    /// single list simply takes the access that they give.
    fn add_afterword(&mut self, first: usize, lines: &[String]) {
        let mut meaning = self.meaning_of(lines);
        let Some(last) = self.last.filter(|_| meaning.speaks_against || meaning.mentions_access())
        else {
            return;
        };
        meaning.has_unclear_access |=
            meaning.speaks_against || meaning.closes || self.all.len() > 1;
        let words = &mut self.all[last].words;
        *words = format!("{words} … {}", lines.join(" ").trim()).trim().to_owned();
        for section in &mut self.all[first..] {
            section.meaning.add_access(&meaning);
        }
    }

    fn meaning_of(&self, lines: &[impl AsRef<str>]) -> Meaning {
        let lines = lines.iter().map(AsRef::as_ref).filter(|line| !line.is_empty());
        lines
            .map(|line| Meaning::of_title(line, self.workspaces))
            .fold(Meaning::default(), Meaning::then)
    }
}
