//! Reads the admin's files and offers downloads. No file is ever uploaded.

use js_sys::{Array, JSON, Promise, Uint8Array};
use leptos::prelude::{document, window};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, File, HtmlAnchorElement, TextDecoder, Url, Worker, WorkerOptions, WorkerType};

use super::{member, time};
use crate::import::{self, Document, ListError, Sheet, workbook};

/// The types that the file picker offers. An .xls is among them so that we can say why it fails.
pub const LIST_TYPES: &str = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json,.vcf,text/*";

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Refused(#[from] ListError),
    #[error("the browser could not read it")]
    Unreadable,
    #[error(
        "the workbook reader could not be loaded or could not read it; try again, or save it as CSV"
    )]
    Worker,
}

pub async fn read_list(file: &File) -> Result<Document, FileError> {
    import::check_size(file.size() as usize)?;
    let bytes = read_bytes(file).await?;
    if workbook::is_workbook(&bytes) {
        return Ok(Document::from_sheets(read_workbook(&bytes).await.ok_or(FileError::Worker)??));
    }
    Ok(Document::from_bytes(&bytes, decode)?)
}

/// Reads a file as UTF-8, or as the UTF-16 that PowerShell writes when output is redirected.
pub async fn read_text(file: &File) -> Result<String, FileError> {
    let bytes = read_bytes(file).await?;
    Ok(decode(if bytes.starts_with(&[0xff, 0xfe]) { "utf-16le" } else { "utf-8" }, &bytes))
}

async fn read_bytes(file: &File) -> Result<Vec<u8>, FileError> {
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| FileError::Unreadable)?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

fn decode(label: &str, bytes: &[u8]) -> String {
    TextDecoder::new_with_label(label)
        .and_then(|decoder| decoder.decode_with_u8_array(bytes))
        .unwrap_or_default()
}

/// Reads a workbook in a worker. Its wasm is as large as the panel's, so it is fetched on demand.
async fn read_workbook(bytes: &[u8]) -> Option<Result<Vec<Sheet>, ListError>> {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let worker = Worker::new_with_options("workbook-worker.js", &options).ok()?;
    let answered = Promise::new(&mut |resolve, reject| {
        worker.set_onmessage(Some(&resolve));
        worker.set_onerror(Some(&reject));
    });
    worker.post_message(&Uint8Array::from(bytes)).ok()?;
    let message = JsFuture::from(answered).await;
    worker.terminate();
    serde_json::from_str(&member(&message.ok()?, "data").as_string()?).ok()
}

pub fn download(name: &str, text: &str) {
    let start = || {
        let url = Url::create_object_url_with_blob(&Blob::new_with_str_sequence(&Array::of1(
            &text.into(),
        ))?)?;
        let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
        Ok::<_, JsValue>(url)
    };
    if let Ok(url) = start() {
        spawn_local(async move {
            time::sleep(60_000).await;
            let _ = Url::revoke_object_url(&url);
        });
    }
}

/// Copies `text` to the clipboard, and returns whether the browser allowed it.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Indents JSON and keeps the order of its keys. Text that is not JSON comes back unchanged.
pub fn indent_json(text: &str) -> String {
    let indent = |json| JSON::stringify_with_replacer_and_space(&json, &JsValue::NULL, &2.into());
    JSON::parse(text).and_then(indent).map_or_else(|_| text.to_owned(), String::from)
}
