//! A paste or a file, with the admin's choices about it. Both change in the same way: the choices are
//! carried over to the new text by heading, and what they left out is carried over by address.

use std::sync::Arc;

use indexmap::IndexSet;

use super::answers::apply;
use super::document::Document;
use super::error::ListError;
use super::refit::refit;
use super::scan::Scan;
use super::settings::{ReadContext, Settings};
use crate::domain::list::entry::{Limit, List, RowError};
use crate::domain::list::question::ListQuestion;

#[derive(Clone, Debug, Default)]
pub struct ListSource {
    document: Option<Arc<Document>>,
    /// As they were made, so that a heading which is mistyped for a moment loses nothing.
    chosen: Settings,
    /// `chosen`, as far as it fits `document`.
    settings: Settings,
    scan: Arc<Scan>,
    list: Option<Result<Arc<List>, ListError>>,
}

impl ListSource {
    /// A source whose text is yet to come, with the choices of a stored draft.
    pub fn with_choices(chosen: Settings) -> Self {
        Self { chosen, ..Self::default() }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What a draft stores.
    pub fn choices(&self) -> &Settings {
        &self.chosen
    }

    pub fn scan(&self) -> &Arc<Scan> {
        &self.scan
    }

    /// `None` if there is no document.
    pub fn list(&self) -> Option<&Result<Arc<List>, ListError>> {
        self.list.as_ref()
    }

    /// The list's questions, and then the filters.
    pub fn questions(&self) -> Vec<ListQuestion> {
        let asked = self.list.iter().flatten().flat_map(|list| list.questions.clone());
        asked
            .chain(self.scan.preview.iter().flat_map(|table| table.filters(&self.settings)))
            .collect()
    }

    pub fn set_document(&mut self, document: Option<Document>, context: &ReadContext) {
        *self =
            Self { document: document.map(Arc::new), ..Self::with_choices(self.chosen.clone()) };
        let Some(document) = &self.document else { return };
        self.settings = refit(&self.chosen, document);
        self.scan_again(context);
        // Choices of version 1 do not say what they were made for. It is the text stored with them.
        if self.chosen.made_for.is_none() && self.chosen != Settings::default() {
            self.choose(self.settings.clone(), context);
        }
    }

    pub fn scan_again(&mut self, context: &ReadContext) {
        if let Some(document) = &self.document {
            self.scan = Arc::new(document.scan(&self.settings, context));
            self.set_list(apply(&self.scan, &self.settings));
        }
    }

    pub fn choose(&mut self, mut settings: Settings, context: &ReadContext) {
        let Some(document) = &self.document else { return };
        let before = self.list.iter().flatten().flat_map(|list| &list.limits);
        let before: IndexSet<_> = before.map(|(address, _)| address).collect();
        // What remains was chosen for an earlier text. The present choices make their limits anew.
        settings.limits.retain(|(address, _)| !before.contains(address));
        let is_alike = settings.scans_like(&self.settings);
        if !is_alike {
            self.scan = Arc::new(document.scan(&settings, context));
        }
        if !is_alike || settings.made_for.is_none() {
            settings.made_for = Some(document.shape(&settings));
        }
        let list = apply(&self.scan, &settings);
        let after = list.as_ref().map(whole_limits).unwrap_or_default();
        let settled: IndexSet<_> = after.iter().map(|(address, _)| address).collect();
        settings.limits.retain(|(address, _)| !settled.contains(address));
        settings.limits.extend_from_slice(&after);
        (self.chosen, self.settings) = (settings.clone(), settings);
        self.set_list(list);
    }

    fn set_list(&mut self, mut list: Result<List, ListError>) {
        // Nobody can be invited from a list that has been emptied, so nothing about it matters.
        if let Ok(list) = &mut list
            && list.entries.is_empty()
        {
            list.lost.clear();
        }
        self.list = Some(list.map(Arc::new));
    }
}

/// The limits that hold for every row of their address. Someone may be filtered out of one team and
/// kept in another.
fn whole_limits(List { limits, entries, .. }: &List) -> Vec<(String, Limit)> {
    let mut limits = limits.clone();
    let ready = entries.iter().filter_map(|entry| match &entry.reading {
        Err(RowError::LeftOutBefore) => entry.written.read().ok(),
        reading => reading.clone().ok(),
    });
    let mut highest = indexmap::IndexMap::new();
    for invitee in ready.take_while(|_| !limits.is_empty()) {
        let most = highest.entry(invitee.address.folded().to_owned()).or_insert(invitee.permission);
        *most = most.zip(invitee.permission).map(|(one, other)| one.max(other));
    }
    limits.retain(|(address, limit)| match (highest.get(&**address), limit) {
        (None, _) => address.contains('@'),
        (Some(highest), Limit::AtMost(most)) => *highest == Some(*most),
        (Some(_), Limit::LeftOut) => false,
    });
    limits
}
