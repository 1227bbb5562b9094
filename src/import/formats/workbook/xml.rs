//! The little that we need of an XML reader.

use quick_xml::events::BytesStart;

use crate::import::error::ListError;

pub type Reader<'a> = quick_xml::Reader<&'a [u8]>;

pub fn reader(xml: &str) -> Reader<'_> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    reader
}

/// Finds an attribute by its name, ignoring any namespace prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

pub fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}

pub fn broken(error: impl std::fmt::Display) -> ListError {
    ListError::BrokenWorkbook(error.to_string())
}
