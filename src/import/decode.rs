//! Turns a file's bytes into text, whatever it was saved as.

use super::error::{Format, ListError};
use super::language::headings;

/// Decodes bytes from the encoding with the given WHATWG label. The panel passes the browser's own
/// decoder, which spares it the code-page tables.
pub type Decoder = fn(&str, &[u8]) -> String;

/// The code pages to try, preferred first. The first three are Latin, and easily confused.
const CODE_PAGES: [&str; 12] = [
    "windows-1252",
    "windows-1250",
    "windows-1254",
    "windows-1251",
    "koi8-r",
    "shift_jis",
    "gbk",
    "big5",
    "euc-kr",
    "windows-1253",
    "windows-1255",
    "windows-1256",
];
/// Letters that have the same byte in the Latin code pages.
const SHARED_LETTERS: &str = "äöüßáéíóúâîôëçÄÖÜÁÉÍÓÚÂÎÔËÇ";
const SAMPLE: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GuessedCodePage {
    pub code_page: &'static str,
}

impl GuessedCodePage {
    /// Whether another code page would have made this a different, equally plausible address.
    pub fn may_have_misread(self, address: &str) -> bool {
        let is_latin = CODE_PAGES[..3].contains(&self.code_page);
        let is_doubtful = |word: &str| {
            let is_foreign = !word.is_ascii() && !word.contains(|c: char| c.is_ascii());
            is_foreign
                || word.contains(|c: char| {
                    c.is_alphabetic() && !c.is_ascii() && !SHARED_LETTERS.contains(c)
                })
        };
        is_latin && address.split(['@', '.']).any(is_doubtful)
    }
}

pub fn text(
    bytes: &[u8],
    decoder: Decoder,
) -> Result<(String, Option<GuessedCodePage>), ListError> {
    let (text, guess) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes), None),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, u32::from_be_bytes), None),
        [0xff, 0xfe, rest @ ..] => (decoder("utf-16le", rest), None),
        [0xfe, 0xff, rest @ ..] => (decoder("utf-16be", rest), None),
        [0xef, 0xbb, 0xbf, rest @ ..] => (String::from_utf8_lossy(rest).into_owned(), None),
        _ => unmarked(bytes, decoder),
    };
    // Some exporters leave a stray control character, or pad with zeros. Many of them mean binary.
    let content = text.trim_end_matches('\0');
    let controls = content.bytes().filter(|byte| matches!(byte, 0..=8 | 14..=31)).count();
    if controls > 2 + content.len() / 25 {
        return Err(Format::Unknown.into());
    }
    Ok((text, guess))
}

fn unmarked(bytes: &[u8], decoder: Decoder) -> (String, Option<GuessedCodePage>) {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |offset| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    for (label, high_bytes, low_bytes) in
        [("utf-16le", zeros(1), zeros(0)), ("utf-16be", zeros(0), zeros(1))]
    {
        if high_bytes > sample.len() / 8 && high_bytes > 4 * low_bytes {
            return (decoder(label, bytes), None);
        }
    }
    if let Ok(text) = std::str::from_utf8(bytes) {
        return (text.to_owned(), None);
    }
    // The right code page is the one in which the headings turn out to be words.
    let sense = |code_page: &&str| headings::non_ascii_words_in(&decoder(code_page, sample));
    let code_page = CODE_PAGES.into_iter().rev().max_by_key(sense).unwrap_or(CODE_PAGES[0]);
    (decoder(code_page, bytes), Some(GuessedCodePage { code_page }))
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> String {
    let character = |&unit| char::from_u32(number(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}
