//! A paste or a file, with the admin's choices about it. Both change in the same way: the choices are
//! carried over to the new text by heading, and what they left out is carried over by address.

use std::collections::HashSet;
use std::sync::Arc;

use super::document::Document;
use super::refit::refit;
use super::refusal::Refusal;
use super::settings::{Settings, Surroundings};
use crate::domain::list::entry::{Limit, List};

#[derive(Clone, Debug, Default)]
pub struct ListSource {
    document: Option<Arc<Document>>,
    /// As they were made, so that a heading which is mistyped for a moment loses nothing.
    chosen: Settings,
    /// `chosen`, as far as it fits `document`.
    settings: Settings,
}

impl ListSource {
    /// A source whose text is yet to come, with the choices of a stored draft.
    pub fn with_choices(chosen: Settings) -> Self {
        Self { chosen, ..Self::default() }
    }

    pub fn document(&self) -> Option<&Arc<Document>> {
        self.document.as_ref()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What a draft stores.
    pub fn choices(&self) -> &Settings {
        &self.chosen
    }

    pub fn set_document(&mut self, document: Option<Document>, around: &Surroundings) {
        self.document = document.map(Arc::new);
        let Some(document) = &self.document else { return };
        self.settings = refit(&self.chosen, document);
        // Choices of version 1 do not say what they were made for. It is the text stored with them.
        if self.chosen.made_for.is_none() && self.chosen != Settings::default() {
            self.choose(self.settings.clone(), around);
        }
    }

    pub fn choose(&mut self, mut settings: Settings, around: &Surroundings) {
        let Some(document) = &self.document else { return };
        let limits = |settings: &Settings| {
            let list = document.read(&Settings { limits: Vec::new(), ..settings.clone() }, around);
            list.map(whole_limits).unwrap_or_default()
        };
        let (before, after) = (limits(&self.settings), limits(&settings));
        let settled: HashSet<_> = before.iter().chain(&after).map(|(address, _)| address).collect();
        settings.limits.retain(|(address, _)| !settled.contains(address));
        settings.limits.extend_from_slice(&after);
        settings.made_for = Some(document.shape(&settings));
        (self.chosen, self.settings) = (settings.clone(), settings);
    }

    /// `None` if there is no document.
    pub fn read(&self, around: &Surroundings) -> Option<Result<List, Refusal>> {
        let mut list = self.document.as_ref()?.read(&self.settings, around);
        // Nobody can be invited from a list that has been emptied, so nothing about it matters.
        if let Ok(list) = &mut list
            && list.entries.is_empty()
        {
            list.lost.clear();
        }
        Some(list)
    }
}

/// The limits that hold for every row of their address. Someone may be filtered out of one team and
/// kept in another.
fn whole_limits(List { mut limits, entries, .. }: List) -> Vec<(String, Limit)> {
    let ready = entries.iter().filter_map(|entry| entry.reading.as_ref().ok());
    let mut highest = std::collections::HashMap::new();
    for invitee in ready.filter(|_| !limits.is_empty()) {
        let most = highest.entry(invitee.address.folded()).or_insert(invitee.permission);
        *most = most.zip(invitee.permission).map(|(one, other)| one.max(other));
    }
    limits.retain(|(address, limit)| match (highest.get(&**address), limit) {
        (None, _) => address.contains('@'),
        (Some(highest), Limit::AtMost(most)) => *highest == Some(*most),
        (Some(_), Limit::LeftOut) => false,
    });
    limits
}
