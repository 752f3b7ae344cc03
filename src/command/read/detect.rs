//! Tells the format from the start of a file.

use super::source::{Source, decode};
use super::token::{looks_numeric, words};
use super::{Format, brackets, off, palp};
use crate::record::Fault;

/// How much of the file is looked at.
const HEAD: usize = 1 << 16;

pub const XML: &str =
    "polymake's XML format is not read: load the file in polymake 4 and save it again, which writes JSON";

/// The format that one line gives away by a keyword.
fn by_keyword(line: &str) -> Option<Format> {
    let mut words = words(line);
    let (first, alone) = (words.next()?, words.next().is_none());
    match first.to_lowercase().as_str() {
        "begin" | "h-representation" | "v-representation" if alone => Some(Format::Cdd),
        "amb_space" => Some(Format::Normaliz),
        "_application" | "_type" | "_version" => Some(Format::Polymake),
        _ if alone && ["POINTS", "VERTICES", "FACETS", "INEQUALITIES"].contains(&first) => Some(Format::Polymake),
        word if off::is_keyword(word) && (alone || line.split_whitespace().nth(1).is_some_and(looks_numeric)) => {
            Some(Format::Off)
        }
        _ => None,
    }
}

pub fn detect(source: &mut Source) -> Result<Format, Fault> {
    // A list is known by its first line, so that a program can ask through a pipe and wait for the answer.
    let first = decode(source.peek_line(HEAD)).into_owned();
    if first.starts_with("{\"") || first.starts_with("[[") || first.starts_with("{{") {
        return Ok(Format::Brackets);
    }
    let head = source.ahead(HEAD);
    let whole = head.len() < HEAD;
    if head.contains(&0) {
        return Err(Fault::new(1, "this is not a text file; if it is compressed, unpack it first"));
    }
    let head = decode(head);
    let mut lines: Vec<(u64, &str)> =
        (1..).zip(head.lines().map(str::trim)).filter(|(_, line)| words(line).next().is_some()).collect();
    if !whole && lines.len() > 1 {
        lines.pop();
    }
    if let Some((line, _)) = lines.first().filter(|(_, line)| line.starts_with("<?xml") || line.starts_with("<object"))
    {
        return Err(Fault::new(*line, XML));
    }
    if let Some(format) = lines.iter().find_map(|(_, line)| by_keyword(line.rsplit("*/").next()?)) {
        return Ok(format);
    }
    let is_row = |line: &str| {
        let mut fields = line.split(|c: char| c.is_whitespace() || ",;\"".contains(c)).filter(|word| !word.is_empty());
        fields.next().is_some_and(looks_numeric) && fields.next().is_none_or(looks_numeric)
    };
    match lines.iter().position(|(_, line)| brackets::starts_record(line) || is_row(line)) {
        Some(start) if brackets::starts_record(lines[start].1) => Ok(Format::Brackets),
        Some(start) => palp::or_table(&lines[start..], whole),
        None => Ok(Format::Table),
    }
}
