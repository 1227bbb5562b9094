//! CSV that Excel opens safely and that the list reader takes back in.

use std::borrow::Cow;

/// A spreadsheet runs a cell as a formula if it starts with one of these.
const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'];

/// Begins with a byte-order mark, without which Excel misreads UTF-8. Every cell is quoted, so an
/// Excel that splits on semicolons cannot find a formula in the middle of one.
pub fn file<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    // The csv crate's writer is avoided because it adds a 15 kB float parser to the panel.
    let quoted = |cell: String| format!("\"{}\"", defuse(&cell).replace('"', "\"\""));
    let mut text = String::from('\u{feff}');
    for row in std::iter::once(header.map(str::to_owned)).chain(rows) {
        text += &row.map(quoted).join(",");
        text += "\r\n";
    }
    text
}

fn defuse(cell: &str) -> Cow<'_, str> {
    if cell.trim_start_matches(' ').starts_with(FORMULA_STARTS) {
        return format!("'{cell}").into();
    }
    cell.into()
}

/// The cell as it was before an export made it safe.
pub fn undefuse(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_runs_as_a_formula() {
        let rows = [["=1+1", " @SUM(A1)"], ["say \"hi\"", "Zoë"]].map(|row| row.map(str::to_owned));
        assert_eq!(
            file(["a", "b"], rows.into_iter()),
            "\u{feff}\"a\",\"b\"\r\n\"'=1+1\",\"' @SUM(A1)\"\r\n\"say \"\"hi\"\"\",\"Zoë\"\r\n"
        );
    }
}
