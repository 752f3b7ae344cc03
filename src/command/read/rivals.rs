//! Formats that have no keyword can look alike. Where a second one accepts a file and gives a body, neither is guessed.

use super::format::Format;
use super::sink::{Layout, Sink};
use super::source::Source;
use super::token::words;
use super::{latte, off, palp, polylib};
use crate::record::{Data, Fault, Kind, Record};
use latsize::{Body, ErrorKind};

/// Whether a reading is a body. Points read as inequalities are mostly empty or unbounded.
fn is_body(read: Result<Record, Fault>, layout: &Layout) -> bool {
    match read.and_then(|record| record.data) {
        Ok(Data { kind: Kind::Inequalities(equations), grid, .. }) if grid.len() > 0 => {
            let made = Body::from_inequalities(grid.width - 1, grid.numbers(), equations);
            made.map_or_else(
                |error| layout.is_open() && matches!(error.kind(), ErrorKind::Empty | ErrorKind::Unbounded),
                |_| true,
            )
        }
        read => read.is_ok_and(|data| data.grid.len() > 0),
    }
}

/// Refuses a `text` that was taken for PALP or a table, if another format accepts all of it. `first` is its first line of data.
pub fn check(format: Format, text: &str, (line, first): (u64, &str), layout: &Layout) -> Result<Format, Fault> {
    let accepts = |read: &mut dyn FnMut(&mut Source) -> Result<Record, Fault>| {
        Source::new(text.as_bytes()).is_ok_and(|mut source| is_body(read(&mut source), layout))
    };
    let is_bare = format == Format::Palp && palp::header(first).is_some_and(|(.., has_text)| !has_text);
    let counts: Vec<u64> = words(first).take(4).map_while(|word| word.parse().ok()).collect();
    // OFF without its keyword starts with three counts, and a solid has four vertices or more.
    let is_counts = format == Format::Table && counts.len() == 3 && counts[0] > 3;
    let rival = match () {
        () if layout.rows || layout.columns || layout.homogeneous => return Ok(format),
        () if is_bare && accepts(&mut |source| polylib::read(source)) => "polylib",
        () if is_bare && accepts(&mut |source| latte::read(source, false)) => "latte",
        () if is_counts && accepts(&mut |source| off::read(source, &mut Sink::new(layout, true, &mut |_| ()))) => "off",
        () => return Ok(format),
    };
    let own = if is_bare { "palp" } else { "table" };
    Err(Fault::new(line, format!("two formats read this as different bodies: say --format {own} or --format {rival}")))
}
