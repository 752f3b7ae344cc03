//! The fields of a line in a table, without the frame that a program has drawn around them.

use crate::read::token::looks_numeric;
use crate::read::vocabulary::preamble;

/// The sides of a matrix as SymPy, Macaulay2 and others print it.
const FRAME: [char; 9] = ['|', '│', '⎡', '⎢', '⎣', '⎤', '⎥', '⎦', '┃'];

/// The line up to a comment. Inside a row `//` is Julia's fraction bar, and a spreadsheet's `#N/A` is a bad entry.
fn uncommented(line: &str) -> &str {
    let is_error = |rest: &str| {
        let word = rest.trim_start_matches(|c: char| c.is_ascii_uppercase() || "/0".contains(c));
        rest.starts_with("N/A") || (word.len() + 3 <= rest.len() && word.starts_with(['!', '?']))
    };
    match line.split_once('#') {
        _ if ["//", "%", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
            && preamble(line).1.is_empty() =>
        {
            ""
        }
        // A column may be headed by the sign for a number.
        Some((before, rest))
            if before.trim_matches([' ', '|']).is_empty()
                && rest.trim_start_matches(' ').starts_with([',', ';', '|', '\t']) =>
        {
            line
        }
        Some((before, rest)) if !is_error(rest) => before,
        _ => line,
    }
}

/// What a line holds, and whether it is in a frame. Rules and empty rows hold nothing.
pub fn content(line: &str) -> (&str, bool) {
    let line = uncommented(line);
    let value = &line[preamble(line).0..];
    // Macaulay2 puts the degree of a row before it.
    let bare = value.strip_prefix('{').and_then(|rest| rest.split_once("} ")).map_or(value, |(_, rest)| rest).trim();
    let inner = bare.strip_prefix(FRAME).and_then(|rest| rest.strip_suffix(FRAME));
    let text = inner.unwrap_or(line);
    let is_rule = text.contains("--") || text.contains("==") || text.contains('─');
    let is_blank = text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c) || (is_rule && "-=:+─┼".contains(c)));
    (if is_blank { "" } else { text }, inner.is_some())
}

/// What parts the fields of this line, or `None` for spaces.
pub fn separator(line: &str) -> Option<char> {
    let unquoted = || line.split('"').step_by(2);
    let has = |mark: char| unquoted().any(|part| part.contains(mark));
    let is_spaced = |field: &str| {
        field.trim().contains(char::is_whitespace) && (looks_numeric(field.trim()) || field.starts_with(']'))
    };
    let has_commas =
        has(',') && !line.trim_start().starts_with('[') && !unquoted().flat_map(|part| part.split(',')).any(is_spaced);
    // Tabs part the fields only if that shows: some field is empty, or is words.
    let needs_tabs = || {
        has('\t')
            && line
                .trim_end()
                .split('\t')
                .any(|field| field.is_empty() || field.trim().contains(' ') && !looks_numeric(field.trim()))
    };
    [';', '|']
        .into_iter()
        .find(|&mark| has(mark))
        .or(has_commas.then_some(','))
        .or_else(|| needs_tabs().then_some('\t'))
}

/// The fields without quotes and padding. Empty ones at the end are dropped.
pub fn fields(line: &str, separator: Option<char>) -> impl Iterator<Item = &str> {
    let (line, mut is_quoted) = (line.trim_end_matches(|c: char| c.is_whitespace() || Some(c) == separator), false);
    let parts = line.split(move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && separator.map_or(c.is_whitespace(), |mark| c == mark)
    });
    parts
        .filter(move |field| separator.is_some() || !field.is_empty())
        .map(|field| field.trim().trim_matches('"').trim())
}
