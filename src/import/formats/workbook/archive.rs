//! The zip file around a workbook.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use super::xml::broken;
use crate::import::error::ListError;

pub const UNPACKED_LIMIT: usize = 50 * 1024 * 1024;

/// The archive's parts by their [`normal`] path. Those that are not XML are kept empty.
pub struct Archive(HashMap<String, String>);

impl Archive {
    /// Unpacks every part and counts its bytes, since an archive can declare false sizes.
    pub fn unpack(bytes: &[u8]) -> Result<Self, ListError> {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
        let (mut parts, mut left) = (HashMap::new(), UNPACKED_LIMIT);
        for index in 0..zip.len() {
            let part = zip.by_index(index).map_err(broken)?;
            let (path, mut content) = (normal(&part.name().map_err(broken)?), Vec::new());
            let size = part.take(left as u64 + 1).read_to_end(&mut content).map_err(broken)?;
            left = left.checked_sub(size).ok_or(ListError::UnpacksTooLarge)?;
            if !path.ends_with(".xml") && !path.ends_with(".rels") {
                content.clear();
            }
            parts.insert(path, String::from_utf8_lossy(&content).into_owned());
        }
        Ok(Self(parts))
    }

    /// The text is empty if there is no such part.
    pub fn part(&self, path: &str) -> &str {
        self.0.get(path).map_or("", String::as_str)
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

pub fn normal(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_lowercase()
}
