//! Searches Bitbucket for what is being typed: after a pause, a page at a time, and never twice.

use indexmap::IndexMap;
use leptos::prelude::*;

use crate::bitbucket::wire::lookup;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::Millis;
use crate::domain::access::snapshot::Visibility;
use crate::domain::values::repository::{Repository, Workspace};
use crate::web::app::Session;
use crate::web::browser::time;
use crate::web::ui::loaded;

const PAUSE: Millis = 250;
/// A word that names no workspace is searched for in this many of the admin's workspaces.
const WORKSPACES_SEARCHED: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suggestion {
    Workspace(Workspace),
    Repository(Repository, Visibility),
    /// The word so far, with its open brace completed by a heading.
    Column(String),
    More,
}

type Search = (Workspace, String);

#[derive(Default)]
struct Found {
    repositories: Vec<(Repository, Visibility)>,
    next: Option<Request>,
    wants_next: bool,
}

#[derive(Clone, Copy)]
pub struct Suggestions {
    session: Session,
    /// The word being completed, or `None` while the suggestions are closed.
    word: Memo<Option<String>>,
    headings: Signal<Vec<String>>,
    found: RwSignal<IndexMap<Search, Found>>,
    more: Trigger,
    failure: RwSignal<Option<String>>,
}

impl Suggestions {
    pub fn new(
        session: Session,
        word: Memo<Option<String>>,
        headings: Signal<Vec<String>>,
    ) -> Self {
        let this = Self {
            session,
            word,
            headings,
            found: RwSignal::default(),
            more: Trigger::new(),
            failure: RwSignal::new(None),
        };
        loaded(move || {
            this.more.track();
            this.fetch(this.searches())
        });
        this
    }

    fn searches(self) -> Vec<Search> {
        let word = self.word.get().unwrap_or_default().to_lowercase();
        let (workspaces, text) = match word.split_once('/') {
            // A pasted URL needs no completing, and Bitbucket cannot search for a `{pattern}`.
            _ if word.is_empty() || word.contains([':', '{']) || word.matches('/').count() > 1 => {
                return Vec::new();
            }
            Some((workspace, text)) => (workspace.parse().into_iter().collect(), text),
            None => {
                let known = self
                    .session
                    .own_workspaces()
                    .into_iter()
                    .map(|own_workspace| own_workspace.workspace);
                (known.take(WORKSPACES_SEARCHED).collect::<Vec<_>>(), &*word)
            }
        };
        workspaces.into_iter().map(|workspace| (workspace, text.to_owned())).collect()
    }

    async fn fetch(self, searches: Vec<Search>) -> Option<()> {
        time::sleep(PAUSE).await;
        let client = self.session.client()?;
        for search in searches {
            let wanted = self.found.with_untracked(|found| match found.get(&search) {
                Some(found) => found.next.clone().filter(|_| found.wants_next),
                None => Some(request::repositories(&search.0, &search.1)),
            });
            let Some(request) = wanted else { continue };
            let page = client.page(&request).await;
            self.failure.set(page.as_ref().err().map(ToString::to_string));
            let (page, mut all) = (page.ok()?, self.found.write());
            let found = all.entry(search).or_default();
            found.repositories.extend(page.values.iter().filter_map(lookup::repository));
            (found.next, found.wants_next) = (page.next, false);
        }
        Some(())
    }

    pub fn options(self) -> Vec<Suggestion> {
        let Some(word) = self.word.get() else { return Vec::new() };
        if let Some((before, begun)) = word.rsplit_once('{') {
            return self.columns(before, &begun.to_lowercase());
        }
        let word = word.to_lowercase();
        let workspaces =
            self.session.own_workspaces().into_iter().map(|own_workspace| own_workspace.workspace);
        let mut options: Vec<_> = workspaces
            .filter(|workspace| workspace.as_str().contains(&word))
            .map(Suggestion::Workspace)
            .collect();
        let all = self.found.read();
        let found: Vec<_> = self.searches().iter().filter_map(|search| all.get(search)).collect();
        let repositories = found.iter().flat_map(|found| found.repositories.clone());
        options.extend(
            repositories
                .map(|(repository, visibility)| Suggestion::Repository(repository, visibility)),
        );
        options.extend(found.iter().any(|found| found.next.is_some()).then_some(Suggestion::More));
        // A name that is typed in full needs no suggestion, which would only cover the form.
        if matches!(&*options, [only] if only.completion() == word) {
            options.clear();
        }
        options
    }

    fn columns(self, before: &str, begun: &str) -> Vec<Suggestion> {
        let headings = self.headings.read();
        let fitting = headings.iter().filter(|heading| heading.to_lowercase().contains(begun));
        fitting.map(|heading| Suggestion::Column(format!("{before}{{{heading}}}"))).collect()
    }

    pub fn show_more(self) {
        for search in self.searches() {
            self.found.write().entry(search).and_modify(|found| found.wants_next = true);
        }
        self.more.notify();
    }

    pub fn error(self) -> Option<String> {
        let no_workspaces = || Some(self.session.workspaces.get()?.err()?.to_string());
        let why = self.failure.get().or_else(no_workspaces)?;
        Some(format!("Suggestions are not available, but typing the name works. {why}"))
    }
}

impl Suggestion {
    pub fn completion(&self) -> String {
        match self {
            Self::Workspace(workspace) => format!("{workspace}/"),
            Self::Repository(repository, _) => repository.to_string(),
            Self::Column(pattern) => pattern.clone(),
            Self::More => String::new(),
        }
    }

    pub fn label(&self) -> String {
        if *self == Self::More { "Show more".into() } else { self.completion() }
    }

    pub fn remark(&self) -> &'static str {
        match self {
            Self::Workspace(_) => "workspace",
            Self::Column(_) => "column",
            Self::Repository(_, Visibility::Public) => "public",
            _ => "",
        }
    }
}
