//! The zip file around a workbook, and the way to each sheet's XML.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use quick_xml::events::{BytesStart, Event};

use crate::import::formats::signature;
use crate::import::refusal::Refusal;

pub const UNPACKED_LIMIT: usize = 50 * 1024 * 1024;

pub struct Archive {
    /// The XML parts, by their path in lower case.
    parts: HashMap<String, String>,
    /// By the sheet's name.
    sheet_paths: HashMap<String, String>,
}

impl Archive {
    /// Unpacks everything once, counting: the sizes that an archive declares can be false.
    pub fn unpack(bytes: &[u8]) -> Result<Self, Refusal> {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
        let names: Vec<_> = zip.file_names().flatten().map(|name| normal(&name)).collect();
        let is_in_workbook =
            |name: &&String| name.starts_with("xl/") || name.ends_with("workbook.xml");
        if !names.iter().any(|name| is_in_workbook(&name) && name.ends_with(".xml"))
            || names.iter().any(|name| name == "xl/workbook.bin")
        {
            return Err(signature::of_archive(&names).into());
        }
        let (mut parts, mut left) = (HashMap::new(), UNPACKED_LIMIT);
        for index in 0..zip.len() {
            let part = zip.by_index(index).map_err(broken)?;
            let (name, mut content) = (normal(&part.name().map_err(broken)?), Vec::new());
            let size = part.take(left as u64 + 1).read_to_end(&mut content).map_err(broken)?;
            left = left.checked_sub(size).ok_or(Refusal::UnpacksTooLarge)?;
            if name.ends_with(".xml") || name.ends_with(".rels") {
                parts.insert(name, String::from_utf8_lossy(&content).into_owned());
            }
        }
        Ok(Self { sheet_paths: sheet_paths(&parts)?, parts })
    }

    pub fn sheet(&self, name: &str) -> Result<&str, Refusal> {
        let xml = self.sheet_paths.get(name).and_then(|path| self.parts.get(path));
        xml.map(String::as_str).ok_or_else(|| broken(format!("sheet “{name}” is missing")))
    }

    pub fn shared_strings(&self) -> &str {
        let found = self.parts.iter().find(|(path, _)| path.ends_with("sharedstrings.xml"));
        found.map_or("", |(_, xml)| xml)
    }
}

fn sheet_paths(parts: &HashMap<String, String>) -> Result<HashMap<String, String>, Refusal> {
    let part = |path: &str| parts.get(path).map_or("", String::as_str);
    let kinds = pairs(part("_rels/.rels"), "Relationship", "Type", "Target")?;
    let main = kinds.iter().find(|(kind, _)| kind.ends_with("/officeDocument"));
    let main = main.map_or("xl/workbook.xml".into(), |(_, path)| normal(path));
    let (folder, file) = main.split_at(main.rfind('/').map_or(0, |slash| slash + 1));
    let targets =
        pairs(part(&format!("{folder}_rels/{file}.rels")), "Relationship", "Id", "Target")?;
    let mut paths = HashMap::new();
    for (name, id) in pairs(part(&main), "sheet", "name", "id")? {
        let Some(target) = targets.get(&id) else { continue };
        let folder = if target.starts_with('/') { "" } else { folder };
        paths.insert(name, normal(&format!("{folder}{target}")));
    }
    Ok(paths)
}

/// Two attributes of each `element`.
fn pairs(
    xml: &str,
    element: &str,
    key: &str,
    value: &str,
) -> Result<HashMap<String, String>, Refusal> {
    let (mut reader, mut pairs) = (reader(xml), HashMap::new());
    loop {
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) if tag.local_name().as_ref() == element => {
                pairs.extend(attribute(&tag, key).zip(attribute(&tag, value)));
            }
            Event::Eof => return Ok(pairs),
            _ => {}
        }
    }
}

pub fn reader(xml: &str) -> quick_xml::Reader<&[u8]> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    reader
}

pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn normal(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

pub fn broken(error: impl std::fmt::Display) -> Refusal {
    Refusal::BrokenWorkbook(error.to_string())
}
