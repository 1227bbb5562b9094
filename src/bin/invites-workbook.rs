//! The workbook reader's wasm file, which `static/workbook-worker.js` loads.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn read_workbook(bytes: &[u8]) -> String {
    bitbucket_invites::workbook_as_json(bytes)
}

fn main() {}
