//! A spinner on the terminal, for a run that takes a while.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

/// A run that is over by then shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// It turns by itself, so it shows while one long body is at work too. There is none without a terminal.
pub fn start() -> Option<ProgressBar> {
    io::stderr().is_terminal().then_some(())?;
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
    bar.set_style(ProgressStyle::with_template("{spinner} {human_pos} bodies answered in {elapsed}{msg}").ok()?);
    let shown = bar.clone();
    let turn = move || {
        thread::sleep(PATIENCE);
        shown.set_draw_target(ProgressDrawTarget::stderr());
        while !shown.is_finished() {
            shown.set_message(crate::watch::latest());
            shown.tick();
            thread::sleep(PATIENCE / 4);
        }
    };
    thread::Builder::new().spawn(turn).ok().map(|_| bar)
}
