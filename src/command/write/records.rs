//! JSON lines and CSV: one line for each record, failed or not.

use super::buffer::{Buffer, digits};
use super::fields::{Notation, push_field, push_id, push_json_text};
use crate::answer::{Answer, Field, Question, Values, rows, scalar};
use crate::record::{Id, Record};
use crate::solve::Solve;
use crate::status::escaped;
use latsize::CubeSize;

/// The rest of the line for a small polytope, where the general writer would take as long as the answer does.
#[inline(always)]
fn json_cube(out: &mut Buffer, cube: &CubeSize) -> Option<()> {
    let (widths, minima, shift) =
        (digits::<3>(cube.widths())?, digits::<3>(cube.minima())?, digits::<3>(cube.shift())?);
    let matrix = digits::<9>(cube.matrix())?;
    out.push_line(|line| {
        line.push(b",\"size\":");
        line.push_digits(&widths[2..]);
        for (key, list) in [(b",\"widths\":[", widths), (b",\"minima\":[", minima)] {
            line.push(key);
            line.push_digits(list);
            line.push(b"]");
        }
        line.push(b",\"matrix\":[[");
        line.push_digits(&matrix[..3]);
        line.push(b"],[");
        line.push_digits(&matrix[3..6]);
        line.push(b"],[");
        line.push_digits(&matrix[6..]);
        line.push(b"]],\"shift\":[");
        line.push_digits(shift);
        line.push(b"]}\n");
    });
    Some(())
}

pub fn json(out: &mut Buffer, question: Question, record: &Record, answer: &Answer) {
    out.push("{\"id\":");
    push_id(out, record, Notation::Json);
    if let Answer::Cube(cube) = answer
        && record.notes.is_empty()
        && json_cube(out, cube).is_some()
    {
        return;
    }
    let comes_later = |key: &str| matches!((answer, key), (Answer::Unfinished(..), "proved" | "lower" | "upper"));
    for (key, field) in question.keys().iter().zip(answer.fields()).filter(|(key, _)| !comes_later(key)) {
        out.push_all([",\"", key, "\":"]);
        push_field(out, field, Notation::Json);
    }
    if let Answer::Unfinished(progress, dim) = answer {
        let upper = progress.upper.as_ref().map_or(Field::Absent, scalar);
        let best = Field::Matrix(Values::Numbers(&progress.matrix), *dim);
        for (key, field) in
            [("proved", Field::Flag(false)), ("lower", scalar(&progress.lower)), ("upper", upper), ("best", best)]
        {
            out.push_all([",\"", key, "\":"]);
            push_field(out, field, Notation::Json);
        }
    }
    if let Answer::Solved(solved) = answer {
        if let Some(lower) = solved.lower.as_ref().filter(|_| !solved.asked.is_count()) {
            out.push(",\"lower\":");
            push_field(out, scalar(lower), Notation::Json);
        }
        if !solved.names.is_empty() {
            out.push(if solved.conflict.is_some() { ",\"rows\":" } else { ",\"variables\":" });
            out.push_list(solved.names.len(), |out, i| push_json_text(out, &solved.names[i]));
        }
    }
    if matches!(answer, Answer::Width(width, _) if width.has_more) {
        out.push(",\"has_more\":true");
    }
    if let Answer::Reduced(basis, norms, relations) = answer
        && !relations.is_empty()
    {
        out.push(",\"relations\":");
        push_field(out, rows(relations, basis.matrix.len() / norms.len()), Notation::Json);
    }
    if let Answer::Normal(form, _, generators) = answer {
        let dim = form.map.shift().len();
        out.push(",\"generators\":");
        out.push_list(generators.len(), |out, i| push_field(out, rows(generators[i].matrix(), dim), Notation::Json));
        if !form.vertices.is_empty() {
            let shift = |i: usize| Field::List(Values::Numbers(generators[i].shift()));
            out.push(",\"generator_shifts\":");
            out.push_list(generators.len(), |out, i| push_field(out, shift(i), Notation::Json));
        }
    }
    end_json(out, record);
}

fn end_json(out: &mut Buffer, record: &Record) {
    for (i, note) in record.notes.iter().enumerate() {
        out.push(if i == 0 { ",\"notes\":[" } else { "," });
        push_json_text(out, note);
    }
    out.push(if record.notes.is_empty() { "}\n" } else { "]}\n" });
}

pub fn json_error(out: &mut Buffer, record: &Record, message: &str) {
    out.push("{\"id\":");
    push_id(out, record, Notation::Json);
    out.push(",\"error\":");
    push_json_text(out, message);
    end_json(out, record);
}

/// Whether the last column is `lower`. It stands after `error`, since programs count on the places of the other columns.
fn ends_with_lower(question: Question) -> bool {
    matches!(question, Question::Solve(Solve::Point | Solve::First(_), _))
}

pub fn csv_heading(question: Question) -> String {
    let last = if ends_with_lower(question) { ",lower" } else { "" };
    format!("id,{},error{last}\n", question.keys().join(","))
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe marks it as text.
fn push_csv_text(out: &mut Buffer, text: &str) {
    let mark =
        if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) { "'" } else { "" };
    out.push_all(["\"", mark, &escaped(text).replace('"', "\"\""), "\""]);
}

pub fn csv(out: &mut Buffer, question: Question, record: &Record, answer: Result<&Answer, &str>) {
    match &record.id {
        Some(Id::Text(text)) => push_csv_text(out, text),
        _ => push_id(out, record, Notation::Plain),
    }
    for field in answer.map_or([Field::Absent; 6], Answer::fields).into_iter().take(question.keys().len()) {
        let quote = if matches!(field, Field::List(_) | Field::Matrix(..)) { "\"" } else { "" };
        out.push_all([",", quote]);
        push_field(out, field, Notation::Plain);
        out.push(quote);
    }
    out.push(",");
    match answer {
        Err(message) => push_csv_text(out, message),
        Ok(Answer::Unfinished(progress, _)) => push_csv_text(out, &super::text::bounds(progress)),
        Ok(Answer::Width(width, _)) if width.has_more => push_csv_text(out, super::text::MORE_DIRECTIONS),
        Ok(_) => {}
    }
    if ends_with_lower(question) {
        out.push(",");
        if let Ok(Answer::Solved(solved)) = answer
            && let Some(lower) = &solved.lower
        {
            push_field(out, scalar(lower), Notation::Plain);
        }
    }
    out.push("\n");
}
