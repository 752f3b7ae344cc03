//! The `latsize` command: readers, writers and calls to the library.

mod answer;
mod args;
mod degree;
mod exact;
mod pipeline;
mod read;
mod record;
mod write;

use clap::Parser;
use std::io::{self, Write};
use std::process::ExitCode;

/// How a run went. The worst outcome of any record is the exit status.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    #[default]
    Answered,
    Unproved,
    Failed,
}

/// Tells the user on standard error. If that is closed too, there is nobody to tell.
fn complain(message: &str) {
    writeln!(io::stderr(), "latsize: {message}").unwrap_or(());
}

/// A closed pipe is no failure: its reader has all that it wants.
fn exit_status(ended: io::Result<Outcome>) -> u8 {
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

fn main() -> ExitCode {
    ExitCode::from(exit_status(match args::Cli::parse().command.job() {
        args::Job::Bodies(job) => pipeline::run(&job),
        args::Job::Degree(job) => degree::run(&job),
    }))
}
