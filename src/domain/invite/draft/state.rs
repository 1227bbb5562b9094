//! The draft, and what each edit does to it.

use std::sync::Arc;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::edit::{ChosenGroup, Edit, Sent};
use super::lists::{FileRef, Inputs};
use crate::domain::Millis;
use crate::domain::invite::decisions::{Decision, Decisions, Lists};
use crate::domain::invite::plan::{Form, FormTarget};
use crate::domain::invite::review::{Choices, Consent, Line, Routes};
use crate::domain::list::pattern::{Pattern, PatternError};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::Workspace;

/// A draft is part of the stored format, and holds no credential.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Draft {
    pub(super) inputs: Inputs,
    repositories: String,
    groups: Vec<ChosenGroup>,
    permission: Permission,
    mail_members: bool,
    pub(super) decisions: Decisions,
    /// Why the earlier attempt failed, if the draft was made from failed changes.
    failure_reasons: Vec<String>,
    sent: Option<Sent>,
    /// Routes are stored separately, since they outlive every draft.
    #[serde(skip)]
    routes: Routes,
    #[serde(skip)]
    repeat_until: Option<Millis>,
    /// Consent to a loss is never stored. Earlier releases stored it as `ticks`, which is not read.
    #[serde(skip)]
    consents: IndexSet<Consent>,
    #[serde(skip)]
    is_matching: bool,
    #[serde(skip)]
    is_editing: bool,
    #[serde(skip)]
    revision: u64,
}

impl Draft {
    pub fn apply(&mut self, edit: Edit) {
        if edit.changes_recipients() {
            self.repeat_until = None;
        }
        match edit {
            Edit::SetEditing(is_editing) => return self.is_editing = is_editing,
            Edit::SetRoutes(routes) => return self.routes = routes,
            Edit::Match(is_on) => {
                return (self.is_matching, self.consents) = (is_on, IndexSet::new());
            }
            Edit::KeepConsents(kept) => return self.consents.retain(|given| kept.contains(given)),
            Edit::Tick(lines, is_on) => {
                let decisions = self.tick(&lines, is_on);
                return decisions
                    .into_iter()
                    .for_each(|decision| self.apply(Edit::Decide(decision)));
            }
            Edit::MailMembers(is_on) => return self.mail_members = is_on,
            Edit::RepeatUntil(time) => return self.repeat_until = time,
            Edit::SetText(text) => self.set_text(text),
            Edit::TextRead { text, list } => self.inputs.set_typed(text, list),
            Edit::PickFile(file) => {
                (self.inputs.incoming, self.inputs.file_error) = (Some(file), None)
            }
            Edit::FileRead { key, list } => {
                if self.inputs.set_file_list(&key, list) {
                    self.forget_file();
                }
            }
            Edit::FileRefused { key, why } => self.inputs.refuse_file(&key, why),
            Edit::ClearFile => {
                self.inputs.clear_file();
                self.forget_file();
            }
            Edit::SetRepositories(text) => self.repositories = text,
            Edit::AddGroup(added) => {
                self.groups.retain(|chosen| chosen.group != added.group);
                self.groups.push(added);
            }
            Edit::DropGroup(group) => self.groups.retain(|chosen| chosen.group != group),
            Edit::SetPermission(permission) => self.set_permission(permission),
            Edit::Decide(decision) => self.decide(decision),
            Edit::LoadFailedRows { rows, reasons } => {
                *self = Self { failure_reasons: reasons, ..self.blank() };
                self.inputs.failed = rows;
            }
            Edit::ClearFailedRows => {
                (self.inputs.failed, self.failure_reasons) = Default::default()
            }
            Edit::MarkSent(sent) => {
                let names = self.form().unwrap_or_default().names();
                let decisions = self.decisions.for_next_list(&self.lists(), &names);
                let repositories = std::mem::take(&mut self.repositories);
                *self = Self {
                    repositories,
                    permission: self.permission,
                    decisions,
                    sent,
                    ..self.blank()
                };
            }
            Edit::Discard => *self = self.blank(),
        }
        self.revision += 1;
    }

    /// Call this on a draft that was stored.
    pub fn migrate(&mut self) {
        self.decisions.migrate();
    }

    /// A counter that grows whenever the plan may have changed.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn text(&self) -> &Arc<str> {
        &self.inputs.text
    }

    pub fn file(&self) -> Option<&FileRef> {
        self.inputs.file.as_ref()
    }

    /// The file in use and the one that may take its place.
    pub fn files(&self) -> Vec<FileRef> {
        self.inputs.file.iter().chain(&self.inputs.incoming).cloned().collect()
    }

    pub fn file_being_read(&self) -> Option<&FileRef> {
        self.inputs.file_being_read()
    }

    /// Why the file that was picked last is not in use.
    pub fn file_error(&self) -> Option<String> {
        let kept = self.file().map(|file| format!(" {} is still in use.", isolated(&file.name)));
        Some(self.inputs.file_error.clone()? + &kept.unwrap_or_default())
    }

    pub fn is_text_read(&self) -> bool {
        self.inputs.is_text_read()
    }

    /// The lists as last read. Both are empty while either is refused.
    pub fn lists(&self) -> Lists {
        self.inputs.lists().unwrap_or_default()
    }

    pub fn repositories(&self) -> &str {
        &self.repositories
    }

    pub fn groups(&self) -> &[ChosenGroup] {
        &self.groups
    }

    pub fn permission(&self) -> Permission {
        self.permission
    }

    pub fn choices(&self) -> Choices {
        let Self { mail_members, repeat_until, is_matching, .. } = *self;
        let (routes, consents) = (self.routes.clone(), self.consents.clone());
        Choices { routes, mail_members, repeat_until, is_matching, consents }
    }

    pub fn is_editing(&self) -> bool {
        self.is_editing
    }

    pub fn failed_rows(&self) -> usize {
        self.inputs.failed.0.entries.len()
    }

    pub fn failure_reasons(&self) -> &[String] {
        &self.failure_reasons
    }

    /// What became of the previous draft. `None` once this draft has people in it.
    pub fn sent(&self) -> Option<&Sent> {
        self.sent.as_ref().filter(|_| !self.has_people())
    }

    pub fn has_people(&self) -> bool {
        !self.text().trim().is_empty() || self.failed_rows() > 0 || !self.files().is_empty()
    }

    pub fn has_decisions(&self) -> bool {
        !self.decisions.is_empty()
    }

    pub fn has_decisions_about_people(&self) -> bool {
        self.decisions.concern_people()
    }

    /// Whether there is nothing to discard.
    pub fn is_blank(&self) -> bool {
        !self.has_people()
            && !self.has_decisions()
            && self.repositories.is_empty()
            && self.groups.is_empty()
    }

    /// The workspaces that the form names, then those that the lists name, each once.
    pub fn workspaces(&self) -> Vec<Workspace> {
        let patterns = Pattern::parse_all(&self.repositories).unwrap_or_default();
        let lists = self.lists();
        let listed =
            lists.entries().filter_map(|(_, entry)| entry.reading.as_ref().ok()?.target.as_ref());
        let mut workspaces: IndexSet<_> = patterns.iter().filter_map(Pattern::workspace).collect();
        workspaces.extend(listed.map(|target| target.workspace().clone()));
        workspaces.extend(self.groups.iter().map(|chosen| chosen.group.workspace.clone()));
        workspaces.into_iter().collect()
    }

    pub(super) fn form(&self) -> Result<Form, PatternError> {
        let patterns = Pattern::parse_all(&self.repositories)?.into_iter().map(FormTarget::from);
        let groups = self.groups.iter().map(|chosen| FormTarget::from(chosen.group.clone()));
        Ok(Form { targets: patterns.chain(groups).collect(), permission: self.permission })
    }

    fn blank(&self) -> Self {
        Self { routes: self.routes.clone(), revision: self.revision, ..Self::default() }
    }

    fn set_text(&mut self, text: Arc<str>) {
        self.decisions.note_remarks(&self.lists());
        self.inputs.text = text;
        self.inputs.file_error = None;
        self.is_editing = false;
    }

    fn forget_file(&mut self) {
        self.decisions.forget_file(&self.form().unwrap_or_default().names());
        self.is_editing = false;
    }

    fn set_permission(&mut self, permission: Permission) {
        if permission < self.permission {
            self.decisions.stop_raising_form_permission();
        }
        self.permission = permission;
    }

    /// Returns the decisions that the tick makes. A listed person who is unticked is left out, so that
    /// they stay unticked whatever becomes of their line.
    fn tick(&mut self, lines: &[Line], is_on: bool) -> Vec<Decision> {
        for consent in lines.iter().filter_map(Line::consent) {
            if is_on {
                self.consents.insert(consent);
            } else {
                self.consents.swap_remove(&consent);
            }
        }
        let listed = lines.iter().flat_map(|line| &line.listed);
        let listed = listed.filter(|person| person.is_left_out == is_on);
        let people: Vec<_> = listed.flat_map(|person| person.entries.clone()).collect();
        let given_back: Vec<_> = lines.iter().flat_map(Line::to_give_back).collect();
        let mut decisions = Vec::new();
        if is_on && !given_back.is_empty() {
            decisions.push(Decision::GiveBack(given_back));
        }
        match is_on {
            _ if people.is_empty() => {}
            true => decisions.push(Decision::IncludePerson(people)),
            false => decisions.push(Decision::LeaveOut { people, changes: Vec::new() }),
        }
        decisions
    }

    /// A decision is ignored while a list is unread or refused, or the form is invalid.
    fn decide(&mut self, decision: Decision) {
        let is_read = self.is_text_read() && self.file_being_read().is_none();
        let (true, Ok(lists), Ok(form)) = (is_read, self.inputs.lists(), self.form()) else {
            return;
        };
        self.decisions = self.decisions.following(&lists, &form.names());
        match decision.clone() {
            Decision::Rename { from, to } => self.replace_in_form(from.into(), to.into()),
            Decision::ReplacePattern { from, to } => self.replace_in_form(from, to),
            _ => {}
        }
        self.decisions.apply(decision, &lists);
    }

    fn replace_in_form(&mut self, from: Pattern, to: Pattern) {
        let mut patterns = Pattern::parse_all(&self.repositories).unwrap_or_default();
        let Some(renamed) = patterns.iter_mut().find(|pattern| **pattern == from) else {
            return;
        };
        *renamed = to.clone();
        self.repositories = patterns.iter().map(Pattern::to_string).collect::<Vec<_>>().join(", ");
        self.decisions.follow_rename(&from.to_string(), to.to_string().into());
    }
}
