//! Follows a text from line to line, and finds the words that introduce each run of people.

use super::line::{Run, add_words};
use crate::domain::list::problem::RowProblem;
use crate::domain::values::repository::Workspace;
use crate::import::grouping::Passage;
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{names, shortened};

pub struct Passages<'a> {
    workspaces: &'a [Workspace],
    all: Vec<Passage>,
    /// The lines without an address since the last people. An empty one parts two paragraphs.
    pending: Vec<String>,
    /// The passage that a bare address belongs to.
    current: Option<usize>,
    /// The only passage that goes on after a blank line, and only while no other has begun since.
    under_title: Option<usize>,
    /// The passage of the last people, and of a mail's recipients.
    last: Option<usize>,
    recipients: Option<usize>,
    /// What the last title gives, to the sentences under it as well.
    title: Meaning,
    has_names: bool,
    /// Whether the list has each name on a line of its own, above its address.
    has_name_lines: Option<bool>,
}

impl<'a> Passages<'a> {
    pub fn new(workspaces: &'a [Workspace]) -> Self {
        Self {
            workspaces,
            all: Vec::new(),
            pending: Vec::new(),
            current: None,
            under_title: None,
            last: None,
            recipients: None,
            title: Meaning::default(),
            has_names: false,
            has_name_lines: None,
        }
    }

    pub fn add_text(&mut self, line: &str) {
        if line.contains(char::is_alphanumeric) || line == "--" {
            self.pending.push(shortened(line));
        } else if self.pending.last().is_none_or(|last| !last.is_empty()) {
            self.pending.push(String::new());
        }
    }

    /// Adds people who are no part of the list, whatever introduces them. Returns their passage.
    pub fn add_apart(&mut self, run: &Run, line: u32, problem: RowProblem) -> usize {
        let known = self.all.iter().rposition(|passage| passage.apart.as_ref() == Some(&problem));
        let words =
            if problem == RowProblem::MailSender { "The mail's sender" } else { "The quoted mail" };
        let passage =
            Passage { words: words.into(), line, apart: Some(problem), ..Passage::default() };
        let at = known.unwrap_or_else(|| self.begin(passage));
        self.all[at].people += run.people.len();
        at
    }

    pub fn add_recipients(&mut self, run: &Run, line: u32) -> usize {
        let meaning = Meaning { invites: true, ..Meaning::default() };
        let passage =
            Passage { words: "The mail's recipients".into(), meaning, line, ..Passage::default() };
        let at = self.recipients.unwrap_or_else(|| self.begin(passage));
        self.all[at].people += run.people.len();
        (self.recipients, self.current) = (Some(at), Some(at));
        at
    }

    /// Returns the passage that the people of `run` belong to. `is_last` if no address follows them.
    pub fn add(&mut self, run: &mut Run, line: u32, is_last: bool) -> usize {
        self.take_name_line(run);
        let follows_blank = self.pending.iter().any(String::is_empty);
        let (title_words, title) = self.take_title();
        if title.is_some() || follows_blank {
            self.current = self.current.filter(|at| Some(*at) == self.under_title);
        }
        let sentence = format!("{} … {}", run.lead, run.tail);
        let sentence = sentence.trim_end_matches([' ', '…']).trim_start();
        let own = if sentence.is_empty() {
            Meaning::default()
        } else {
            Meaning::of_title(sentence, self.workspaces)
        };
        let says_something =
            own != Meaning { goes_on: own.goes_on, ..Meaning::default() } || run.is_labelled;
        let name = &run.people[0].name;
        // As in a signature with no closing words.
        let stands_out = is_last
            && follows_blank
            && !self.has_names
            && self.last.is_some()
            && !name.is_empty()
            && run.people.len() == 1;
        self.has_names |= !name.is_empty();

        let mut words = title_words;
        add_words(&mut words, sentence);
        let at = match (title, self.current) {
            (None, _) if stands_out && !says_something => {
                let meaning = Meaning { closes: true, ..Meaning::default() };
                self.begin(Passage { words: name.clone(), meaning, line, ..Passage::default() })
            }
            (None, Some(at)) if !says_something || self.all[at].words == words => at,
            (title, _) => {
                let is_title = title.is_some() && !says_something || words.is_empty();
                // People with no words of their own may belong to any of the passages above them.
                let is_stray = title.is_none() && !says_something && self.under_title.is_some();
                self.title = title.clone().unwrap_or(std::mem::take(&mut self.title));
                let mut meaning =
                    title.unwrap_or_else(|| self.title.clone().warnings_only()).then(own);
                meaning.has_unclear_access |= is_stray;
                let apart = (run.is_labelled && meaning.names_someone_else && !meaning.invites)
                    .then(|| RowProblem::Apart(shortened(&run.lead)));
                let is_apart = apart.is_some();
                let at = self.begin(Passage { words, meaning, line, people: 0, apart });
                self.current = if is_apart { self.current } else { Some(at) };
                // What a title says against its people also holds below a sentence and a blank line.
                if is_title || self.title.speaks_against || self.under_title.is_none() && !is_apart
                {
                    self.under_title = Some(at);
                }
                at
            }
        };
        self.all[at].people += run.people.len();
        self.last = Some(at);
        at
    }

    pub fn finish(mut self) -> Vec<Passage> {
        self.take_afterword();
        // Further down, words may be about anyone, or be a signature that mentions a repository.
        let rest = self.meaning_of(&self.pending);
        for passage in self.all.iter_mut().filter(|_| rest.speaks_against || rest.mentions_access())
        {
            passage.meaning.has_unclear_access = true;
        }
        if let Some(last) = self.last.filter(|_| rest.speaks_against || rest.mentions_access()) {
            add_words(&mut self.all[last].words, &format!("… {}", self.pending.join(" ").trim()));
        }
        let mut has_list = false;
        for (_, passage) in
            self.all.iter_mut().enumerate().filter(|(at, _)| Some(*at) != self.recipients)
        {
            let Meaning { closes, invites, goes_on, .. } = passage.meaning;
            if has_list && passage.people == 1 && closes && !invites && !goes_on {
                passage.apart = Some(RowProblem::Apart(shortened(&passage.words)));
            }
            has_list |= passage.apart.is_none();
        }
        if let Some(at) = self.recipients.filter(|_| has_list) {
            self.all[at].apart = Some(RowProblem::Quoted);
        }
        self.all
    }

    fn begin(&mut self, passage: Passage) -> usize {
        self.all.push(passage);
        self.all.len() - 1
    }

    /// The first person decides whether a line above an address is its name or a title.
    fn take_name_line(&mut self, run: &mut Run) {
        let person = &mut run.people[0];
        let is_name = |line: &mut String| {
            line.split(' ').count() <= 3 && !line.ends_with(':') && names(line, &person.text)
        };
        let name =
            if self.has_name_lines == Some(false) { None } else { self.pending.pop_if(is_name) };
        self.has_name_lines.get_or_insert(name.is_some());
        person.name = name.unwrap_or(std::mem::take(&mut person.name));
    }

    /// The pending lines as the title of the next people. Its meaning is `None` if there are none.
    fn take_title(&mut self) -> (String, Option<Meaning>) {
        if self.pending.is_empty() {
            return (String::new(), None);
        }
        if self.pending.iter().any(String::is_empty) {
            self.take_afterword();
        }
        let mut lines = std::mem::take(&mut self.pending);
        lines.pop_if(|last| last.is_empty());
        // The paragraphs above the first title, such as a greeting, are about everyone alike.
        let opening = lines.iter().rposition(String::is_empty).filter(|_| self.last.is_none());
        let (opening, title) = lines.split_at(opening.unwrap_or(0));
        let opening = self.meaning_of(opening).warnings_only();
        let shown = if opening == Meaning::default() { title } else { &lines };
        let words = shown.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
        let meaning = (!words.is_empty()).then(|| opening.then(self.meaning_of(title)));
        (words, meaning)
    }

    /// Lines that follow people at once, and introduce nobody, may be about them: "these two have left".
    fn take_afterword(&mut self) {
        let length =
            self.pending.iter().take_while(|line| !line.is_empty() && !line.ends_with(':')).count();
        let Some(last) =
            self.last.filter(|_| self.pending.get(length).is_none_or(String::is_empty))
        else {
            return;
        };
        let meaning = self.meaning_of(&self.pending[..length]);
        if meaning.speaks_against || meaning.mentions_access() {
            let is_clear = self.all.len() == 1 && !meaning.closes;
            let meaning =
                Meaning { has_unclear_access: meaning.has_unclear_access || !is_clear, ..meaning };
            let passage = &mut self.all[last];
            add_words(&mut passage.words, &format!("… {}", self.pending[..length].join(" ")));
            passage.meaning = std::mem::take(&mut passage.meaning).then(meaning.warnings_only());
            // With people below, the same lines may be their title.
            if self.pending.len() == length {
                self.pending.clear();
            }
        }
    }

    fn meaning_of(&self, lines: &[String]) -> Meaning {
        let meanings = lines.iter().map(|line| Meaning::of_title(line, self.workspaces));
        meanings.fold(Meaning::default(), Meaning::then)
    }
}
