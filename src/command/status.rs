//! How a run tells the user that something went wrong.

use std::io::{self, Write};

/// How a run went. The worst outcome of any record is the exit status.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    #[default]
    Answered,
    Unproved,
    Failed,
}

/// The text with each control character written out, so that a file cannot steer a terminal.
pub fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

/// Tells the user on standard error. If that is closed too, there is nobody to tell.
pub fn complain(message: &str) {
    let lines: Vec<String> = message.split("\n  ").map(escaped).collect();
    writeln!(io::stderr(), "latsize: {}", lines.join("\n  ")).unwrap_or(());
}

/// A closed pipe is no failure: its reader has all that it wants.
pub fn exit_status(ended: io::Result<Outcome>) -> u8 {
    match ended {
        Ok(Outcome::Answered) => 0,
        Ok(Outcome::Failed) => 1,
        Ok(Outcome::Unproved) => 3,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(error) => {
            complain(&format!("cannot write the output: {error}"));
            1
        }
    }
}
