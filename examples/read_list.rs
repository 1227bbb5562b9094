//! Shows what the panel would make of a list: `cargo run --example read_list -- FILE`.
//!
//! Ready rows go to stdout as `address<TAB>repository<TAB>permission`. Rows left out go to
//! stderr after `held:`, and remarks after `note:`. Exits 1 only if the whole file is refused.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// This cap stops an endless input. It is above the reader's limit, so the reader gives the error.
const READ_AT_MOST: u64 = 11 * 1024 * 1024;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: read_list FILE");
        return ExitCode::from(2);
    };
    match show(path.as_ref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            eprintln!("{} is refused: {cause}", path.display());
            ExitCode::FAILURE
        }
    }
}

fn show(path: &Path) -> Result<(), Box<dyn Error + Send + Sync>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(READ_AT_MOST).read_to_end(&mut bytes)?;
    let summary = bitbucket_invites::read_list(&bytes)?;
    print(io::stdout(), "", &summary.ready);
    print(io::stderr(), "held: ", &summary.held);
    print(io::stderr(), "note: ", &summary.notes);
    Ok(())
}

/// Stops quietly if the other end has gone, as it does under `| head`.
fn print(to: impl Write, prefix: &str, lines: &[String]) {
    let mut to = io::BufWriter::new(to);
    let _ = lines.iter().try_for_each(|line| writeln!(to, "{prefix}{line}"));
}
