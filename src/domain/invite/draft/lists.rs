//! A draft's typed text and its file, and how far each has been read.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::failed_rows::FailedRows;
use crate::domain::invite::decisions::Lists;
use crate::domain::list::entry::List;
use crate::domain::values::phrase::isolated;

pub const TYPED_LIST: &str = "the typed list";

/// A list, or why it is refused.
pub type Reading = Result<Arc<List>, String>;

/// One pick of a file. The same file picked again has another key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileRef {
    pub key: String,
    pub name: String,
}

/// The draft's text and file. Their lists are not stored, but read again after a reload.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inputs {
    pub text: Arc<str>,
    pub file: Option<FileRef>,
    #[serde(default)]
    pub failed: FailedRows,
    /// A file that takes the place of `file` if it turns out to be usable.
    pub incoming: Option<FileRef>,
    /// Why the file that was picked last was refused.
    #[serde(rename = "refusal")]
    pub file_error: Option<String>,
    /// The latest reading of the typed text, with the text that was read.
    #[serde(skip)]
    typed: Option<(Arc<str>, Reading)>,
    #[serde(skip)]
    file_list: Option<Reading>,
}

impl Inputs {
    pub fn set_typed(&mut self, text: Arc<str>, list: Reading) {
        if text == self.text {
            self.typed = Some((text, list));
        }
    }

    pub fn is_text_read(&self) -> bool {
        self.typed.as_ref().map_or(self.text.is_empty(), |(text, _)| *text == self.text)
    }

    pub fn file_being_read(&self) -> Option<&FileRef> {
        self.incoming.as_ref().or(self.file.as_ref().filter(|_| self.file_list.is_none()))
    }

    /// Returns whether a newly picked file has replaced the one in use.
    pub fn set_file_list(&mut self, key: &str, list: Reading) -> bool {
        let incoming = self.incoming.take_if(|incoming| incoming.key == key);
        let is_new = incoming.is_some();
        self.file = incoming.or(self.file.take());
        if self.file.as_ref().is_some_and(|file| file.key == key) {
            self.file_list = Some(list);
        }
        is_new
    }

    pub fn refuse_file(&mut self, key: &str, why: String) {
        match self.incoming.take_if(|incoming| incoming.key == key) {
            Some(incoming) => self.file_error = Some(cannot_use(&incoming.name, &why)),
            None => drop(self.set_file_list(key, Err(why))),
        }
    }

    pub fn clear_file(&mut self) {
        (self.file, self.file_list, self.incoming, self.file_error) = (None, None, None, None);
    }

    /// The lists as last read, which may lag behind the typed text or the picked file.
    pub fn lists(&self) -> Result<Lists, String> {
        let list = |name: &str, reading: Option<&Reading>| match reading {
            Some(reading) => reading.clone().map_err(|why| cannot_use(name, &why)),
            None => Ok(Arc::default()),
        };
        let file_name = self.file.as_ref().map_or("", |file| &file.name);
        Ok(Lists {
            failed: self.failed.0.clone(),
            file: list(file_name, self.file_list.as_ref())?,
            typed: list(TYPED_LIST, self.typed.as_ref().map(|(_, reading)| reading))?,
        })
    }
}

fn cannot_use(name: &str, why: &str) -> String {
    format!("Cannot use {}: {why}.", isolated(name))
}
