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
    // In quotes, or right after a letter, the sign is part of a name.
    let starts_comment = |&(at, _): &(usize, &str)| {
        line[..at].matches('"').count().is_multiple_of(2) && !line[..at].ends_with(char::is_alphabetic)
    };
    match line.match_indices('#').take(16).find(starts_comment).map(|(at, _)| (&line[..at], &line[at + 1..])) {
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

/// Whether the line ends inside a quoted cell, which then goes on below.
pub fn has_open_cell(line: &str) -> bool {
    let (mut is_open, mut starts_cell) = (false, true);
    let mut bytes = line.bytes().peekable();
    while let Some(byte) = bytes.next() {
        if byte == b'"' && (is_open && bytes.next_if_eq(&b'"').is_none() || !is_open && starts_cell) {
            is_open = !is_open;
        } else if byte == b'#' && starts_cell && !is_open {
            break;
        }
        starts_cell = b",;\t".contains(&byte) || starts_cell && byte == b' ';
    }
    is_open
}

/// The number without the `marks` that group its thousands, if it has such.
pub fn ungrouped(field: &str, marks: &[char]) -> Option<String> {
    let digits = field.trim_start_matches(['-', '+', '\u{2212}']);
    let whole = &digits[..digits.find(|c: char| !c.is_ascii_digit() && !marks.contains(&c)).unwrap_or(digits.len())];
    let (first, rest) = whole.split_once(marks)?;
    let is_grouped =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.split(marks).all(|group| group.len() == 3);
    (is_grouped && !digits[whole.len()..].contains(marks)).then(|| field.replace(marks, ""))
}

/// Joins the groups of thousands that a no-break space parts. Where spaces part the fields, it could be one of them.
pub fn join_thousands(line: &mut String) {
    const SPACES: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2009}'];
    if !line.is_ascii()
        && line.contains(SPACES)
        && let Some(mark) = [';', '\t', '|', ','].into_iter().find(|&mark| line.contains(mark))
    {
        let joined = |field: &str| {
            ungrouped(field.trim().trim_matches('"'), &SPACES)
                .map_or_else(|| field.into(), |_| field.replace(SPACES, ""))
        };
        *line = line.split(mark).map(joined).collect::<Vec<String>>().join(mark.encode_utf8(&mut [0; 4]));
    }
}

/// Whether a line with semicolons has a number with a decimal comma.
pub fn has_decimal_comma(line: &str) -> bool {
    let is_decimal = |field: &str| {
        looks_numeric(field)
            && !field.contains(char::is_alphabetic)
            && field.split_once(',').is_some_and(|(_, rest)| looks_numeric(rest) && !rest.contains(['.', ',']))
    };
    line.contains(';') && fields(uncommented(line), Some(';')).any(is_decimal)
}
