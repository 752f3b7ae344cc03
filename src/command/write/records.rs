//! JSON lines and CSV: one line for each record, failed or not.

use super::fields::{Notation, push_field, push_id, push_json_text};
use crate::answer::{Answer, Field, Question, Values, scalar};
use crate::record::{Id, Record};
use crate::status::escaped;

pub fn json(out: &mut String, question: Question, record: &Record, answer: &Answer) {
    out.push_str("{\"id\":");
    push_id(out, record, Notation::Json);
    for (key, field) in question.keys().iter().zip(answer.fields()) {
        out.extend([",\"", key, "\":"]);
        push_field(out, field, Notation::Json);
    }
    if let Answer::Unfinished(progress, dim) = answer {
        let upper = progress.upper.as_ref().map_or(Field::Absent, scalar);
        let best = Field::Matrix(Values::Numbers(&progress.matrix), *dim);
        for (key, field) in
            [("proved", Field::Flag(false)), ("lower", scalar(&progress.lower)), ("upper", upper), ("best", best)]
        {
            out.extend([",\"", key, "\":"]);
            push_field(out, field, Notation::Json);
        }
    }
    out.push_str("}\n");
}

pub fn json_error(out: &mut String, record: &Record, message: &str) {
    out.push_str("{\"id\":");
    push_id(out, record, Notation::Json);
    out.push_str(",\"error\":");
    push_json_text(out, message);
    out.push_str("}\n");
}

pub fn csv_heading(question: Question) -> String {
    format!("id,{},error\n", question.keys().join(","))
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe marks it as text.
fn push_csv_text(out: &mut String, text: &str) {
    let mark =
        if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) { "'" } else { "" };
    out.extend(["\"", mark, &escaped(text).replace('"', "\"\""), "\""]);
}

pub fn csv(out: &mut String, question: Question, record: &Record, answer: Result<&Answer, &str>) {
    match &record.id {
        Some(Id::Text(text)) => push_csv_text(out, text),
        _ => push_id(out, record, Notation::Plain),
    }
    for field in answer.map_or([Field::Absent; 6], Answer::fields).into_iter().take(question.keys().len()) {
        let quote = if matches!(field, Field::List(_) | Field::Matrix(..)) { "\"" } else { "" };
        out.extend([",", quote]);
        push_field(out, field, Notation::Plain);
        out.push_str(quote);
    }
    out.push(',');
    match answer {
        Err(message) => push_csv_text(out, message),
        Ok(Answer::Unfinished(progress, _)) => push_csv_text(out, &super::text::bounds(progress)),
        Ok(_) => {}
    }
    out.push('\n');
}
