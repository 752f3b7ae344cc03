//! Tables with a point on each row: plain, CSV, Markdown, or a matrix as a program prints it.

mod columns;
mod fields;
mod headings;
mod rows;

use super::lexer::MAX_TOKEN;
use super::sink::Sink;
use super::source::{Source, decode};
use super::token::{MAX_WIDTH, looks_numeric};
use crate::record::Fault;
use fields::{content, fields, has_decimal_comma, has_open_cell, join_thousands, separator};
use headings::{Plan, is_heading};
use rows::{Table, is_marked_row};

/// The most lines of a quoted cell.
const CELL_LINES: u64 = 100;

/// Reads the next line, and those below it that a quoted cell spans.
fn read_row(source: &mut Source, text: &mut String) -> Result<Option<u64>, Fault> {
    let (line, mut more) = (source.read_line(text)?, String::new());
    while let Some(line) = line.filter(|_| text.contains('"') && has_open_cell(text)) {
        if source.line > line + CELL_LINES || text.len() > MAX_TOKEN || source.read_line(&mut more)?.is_none() {
            return Err(Fault::new(line, "a quote on this line is never closed"));
        }
        text.extend([" ", &more]);
    }
    join_thousands(text);
    Ok(line)
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<(), Fault> {
    let (mut text, mut next, mut headings) = (String::new(), String::new(), Vec::<(u64, String)>::new());
    let (mut table, mut outside, mut ahead, mut comment) = (None::<Table>, None, None, None);
    let has_commas = decode(source.buffered()).lines().any(has_decimal_comma);
    while let Some(line) = if ahead.is_some() {
        ahead.take().inspect(|_| std::mem::swap(&mut text, &mut next))
    } else {
        read_row(source, &mut text)?
    } {
        let is_under = |(_, heading): &(u64, String)| is_marked_row(&text, fields(heading, separator(heading)).count());
        if table.as_ref().map_or_else(|| headings.last().is_some_and(is_under), |table| table.has_marked_row(&text)) {
            text = text.replacen('#', "№", 1);
        }
        let (row, is_framed) = content(&text);
        if row.is_empty() {
            // Without a space, the sign may start an id.
            let marked = text.trim_start().strip_prefix('#');
            marked.iter().filter(|rest| looks_numeric(rest)).for_each(|rest| sink.pass_over(line, rest));
            comment = marked.filter(|_| table.is_none()).map(|rest| (line, rest.trim().to_owned())).or(comment);
            continue;
        }
        if table.is_none() {
            let mut below_comment = None;
            while let Some(below) = read_row(source, &mut next)? {
                if !content(&next).0.is_empty() || next.trim_start().strip_prefix('#').is_some_and(looks_numeric) {
                    ahead = Some(below);
                    break;
                }
                below_comment =
                    next.trim_start().strip_prefix('#').map(|rest| (below, rest.trim().to_owned())).or(below_comment);
            }
            if is_heading(
                row,
                if ahead.is_some() { content(&next).0 } else { "" },
                !headings.is_empty()
                    && separator(row).is_some()
                    && separator(&headings[headings.len() - 1].1) == separator(row),
            ) {
                sink.title(line, row);
                headings
                    .drain(..headings.len().saturating_sub(1))
                    .for_each(|(above, heading)| sink.pass_over(above, &heading));
                comment = below_comment;
                headings.push((line, row.chars().take(64 * MAX_WIDTH).collect()));
                continue;
            }
            let count = fields(row, separator(row)).count();
            let has_header = headings.last().is_some_and(|(_, heading)| columns::is_header(heading, count));
            headings.extend(comment.take().filter(|(_, comment)| !has_header && columns::is_header(comment, count)));
            table = Some(Table::new(Plan::new(line, row, &headings, sink)?, is_framed, has_commas));
        }
        let Some(table) = &mut table else { continue };
        match (table.is_framed, is_framed, outside) {
            // Macaulay2 gives the type of a matrix below it, under a line of exponents.
            (true, false, _) if row.starts_with('o') && row.contains(" : ") => outside = None,
            (true, _, Some(line)) => return Err(Fault::new(line, "this line stands outside the frame of the matrix")),
            (true, false, None) => outside = Some(line),
            _ => table.add(line, row, sink)?,
        }
    }
    if let Some(line) = outside {
        return Err(Fault::new(line, "this line stands outside the frame of the matrix"));
    }
    table.iter_mut().for_each(|table| table.end_body(sink));
    Ok(())
}
