//! What the admin has typed and chosen. It outlives errors, other pages and reconnecting.

use std::sync::Arc;

use leptos::prelude::*;

use crate::bitbucket::lookup::GroupAccess;
use crate::domain::entry::Entry;
use crate::domain::permission::Permission;
use crate::domain::plan::{Amendments, Plan};
use crate::domain::record::{BatchId, RecordId};
use crate::domain::review::{Choices, Route};
use crate::domain::target::Target;
use crate::import::{Column, Document, List, Refusal};

/// Typed text or a file, with the column that the admin picked in it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub document: Arc<Document>,
    pub list: Result<Arc<List>, Refusal>,
    chosen: Option<Column>,
}

#[derive(Clone, Copy)]
pub struct Draft {
    pub text: RwSignal<String>,
    /// `text` as [`Self::read_text`] last read it.
    pub typed: RwSignal<Result<Option<Source>, Refusal>>,
    pub file: RwSignal<Option<Source>>,
    pub repositories: RwSignal<String>,
    pub groups: RwSignal<Vec<GroupAccess>>,
    pub permission: RwSignal<Permission>,
    pub choices: RwSignal<Choices>,
    pub amendments: RwSignal<Amendments>,
    pub organisation_id: RwSignal<String>,
    /// The single invitation that the form is sending, and the last one that it could not.
    pub sending: RwSignal<Option<BatchId>>,
    pub last_failure: RwSignal<Option<RecordId>>,
}

impl Source {
    pub fn new(name: String, document: Document) -> Self {
        Self {
            name,
            list: document.read(None).map(Arc::new),
            document: Arc::new(document),
            chosen: None,
        }
    }

    fn typed(text: &str) -> Result<Self, Refusal> {
        Ok(Self::new("the typed list".into(), Document::from_text(text)?))
    }

    pub fn choosing(&self, column: &Column) -> Self {
        Self {
            list: self.document.read(Some(column)).map(Arc::new),
            chosen: Some(column.clone()),
            ..self.clone()
        }
    }
}

impl Draft {
    pub fn new() -> Self {
        Self {
            text: RwSignal::default(),
            typed: RwSignal::new(Ok(None)),
            file: RwSignal::new(None),
            repositories: RwSignal::default(),
            groups: RwSignal::default(),
            permission: RwSignal::default(),
            choices: RwSignal::default(),
            amendments: RwSignal::default(),
            organisation_id: RwSignal::default(),
            sending: RwSignal::new(None),
            last_failure: RwSignal::new(None),
        }
    }

    /// Keeps to a column that the admin chose, for as long as the text has it.
    pub fn read_text(self) {
        let chosen = self.typed.get_untracked().ok().flatten().and_then(|source| source.chosen);
        let source =
            self.text.with_untracked(|text| Source::typed(text)).map(|source| {
                match chosen.filter(|column| source.document.columns().contains(column)) {
                    Some(column) => source.choosing(&column),
                    None => source,
                }
            });
        self.typed.set(source.map(Some));
    }

    /// The file's list, then the typed one; or why one of them is refused.
    pub fn lists(self) -> Result<Vec<Arc<List>>, String> {
        let refused = |name: &str, why: Refusal| format!("Cannot use {name}: {why}.");
        let typed = self.typed.get().map_err(|why| refused("the typed list", why))?;
        let sources = self.file.get().into_iter().chain(typed);
        sources.map(|source| source.list.map_err(|why| refused(&source.name, why))).collect()
    }

    /// The repositories as typed, then the groups, each once.
    pub fn targets(self) -> Result<Vec<Target>, String> {
        let text = self.repositories.get();
        // Bitbucket's Clone button gives the whole command.
        let names =
            text.split(Self::is_separator).filter(|name| !matches!(*name, "" | "git" | "clone"));
        let parse = |name: &str| {
            name.parse()
                .map(Target::Repository)
                .map_err(|why| format!("“{name}” is not a repository: {why}."))
        };
        let groups = self.groups.get().into_iter().map(|access| Ok(Target::Group(access.group)));
        let mut targets = Vec::new();
        for target in names.map(parse).chain(groups) {
            targets.extend(Some(target?).filter(|target| !targets.contains(target)));
        }
        Ok(targets)
    }

    pub fn plan(self) -> Result<Plan, String> {
        let lists = self.lists()?;
        let entries = lists.iter().flat_map(|list| &list.entries);
        Plan::build(entries, &self.targets()?, self.permission.get(), &self.amendments.read())
            .map_err(|it| it.to_string())
    }

    /// Whether the form says at most one invitation, by the plain route, with nothing to look over.
    pub fn is_single(self) -> bool {
        let lists = self.lists().unwrap_or_default();
        let entries: Vec<&Entry> = lists.iter().flat_map(|list| &list.entries).take(2).collect();
        entries.len() <= 1
            && self.targets().map_or(true, |targets| targets.len() <= 1)
            && self.groups.with(Vec::is_empty)
            && self.file.with(Option::is_none)
            && self.choices.get().route == Route::Bitbucket
    }

    /// Replaces the people. The repositories and the permission stay, for the next invitation.
    pub fn set_people(self, text: String) {
        self.text.set(text);
        self.typed.set(Ok(None));
        self.read_text();
        self.file.set(None);
        self.groups.set(Vec::new());
        self.amendments.set(Amendments::default());
        self.last_failure.set(None);
    }

    /// What stands between repositories.
    pub fn is_separator(c: char) -> bool {
        c.is_whitespace() || c == ',' || c == ';'
    }
}
