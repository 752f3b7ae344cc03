//! What the search for integer points has found so far, for the spinner on a terminal.

use latsize::{Body, Progress};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::Mutex;

/// The bounds that some thread has seen last.
static LATEST: Mutex<Option<Progress>> = Mutex::new(None);

fn keep(progress: Option<&Progress>) {
    if let Ok(mut latest) = LATEST.lock() {
        *latest = progress.cloned();
    }
}

/// Runs `ask` on the body, with a poll if anyone is there to see its bounds.
pub fn watched<'a, T>(body: Body<'a>, ask: impl FnOnce(&Body<'a>) -> T) -> T {
    if !io::stderr().is_terminal() {
        return ask(&body);
    }
    let answer = ask(&body.with_poll(|progress| {
        keep(Some(progress));
        ControlFlow::Continue(())
    }));
    keep(None);
    answer
}

/// The bounds, as the end of the spinner's line.
pub fn latest() -> String {
    match LATEST.lock().ok().and_then(|latest| latest.clone()) {
        Some(Progress { upper: Some(upper), matrix, .. }) if matrix.is_empty() => {
            format!("; the next is at most {upper}")
        }
        Some(Progress { upper: Some(upper), lower, .. }) => format!("; the next is from {lower} to {upper}"),
        Some(Progress { lower, .. }) if lower.to_f64() > 0.0 => format!("; the next has {lower} points so far"),
        _ => String::new(),
    }
}
