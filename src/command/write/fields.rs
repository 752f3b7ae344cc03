//! Numbers, lists and matrices as text.

use crate::answer::{Field, Values};
use crate::record::{Id, Record};
use crate::status::escaped;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// Fractions and roots are in quotes.
    Json,
    Plain,
}

#[inline(always)]
fn push_word(out: &mut String, word: i64) {
    if (0..10).contains(&word) {
        out.push(char::from(b'0' + word as u8))
    } else {
        out.push_str(itoa::Buffer::new().format(word))
    }
}

#[inline]
fn push_value(out: &mut String, values: Values, index: usize, notation: Notation) {
    let text = match values {
        Values::Words(all) => return push_word(out, all[index]),
        Values::Numbers(all) => match all[index].to_i64() {
            Some(word) => return push_word(out, word),
            None => all[index].to_string(),
        },
        Values::Doubles(all) if all[index].is_finite() => format!("{:?}", all[index]),
        Values::Doubles(_) => "null".into(),
    };
    if notation == Notation::Json && text.contains(['/', '(']) {
        push_json_text(out, &text)
    } else {
        out.push_str(&text)
    }
}

fn push_list(out: &mut String, count: usize, mut push_item: impl FnMut(&mut String, usize)) {
    out.push('[');
    for index in 0..count {
        if index > 0 {
            out.push(',');
        }
        push_item(out, index);
    }
    out.push(']');
}

pub fn push_field(out: &mut String, field: Field, notation: Notation) {
    match field {
        Field::Absent => out.push_str(if notation == Notation::Json { "null" } else { "" }),
        Field::Flag(flag) => out.push_str(if flag { "true" } else { "false" }),
        Field::Scalar(values) => push_value(out, values, values.len() - 1, notation),
        Field::List(values) => push_list(out, values.len(), |out, i| push_value(out, values, i, notation)),
        Field::Matrix(values, width) => push_list(out, values.len() / width, |out, row| {
            push_list(out, width, |out, i| push_value(out, values, row * width + i, notation));
        }),
    }
}

pub fn plain(field: Field) -> String {
    let mut text = String::new();
    push_field(&mut text, field, Notation::Plain);
    text
}

/// Each value on its own.
pub fn texts(values: Values) -> Vec<String> {
    let text = |index| {
        let mut text = String::new();
        push_value(&mut text, values, index, Notation::Plain);
        text
    };
    (0..values.len()).map(text).collect()
}

pub fn push_json_text(out: &mut String, text: &str) {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        out.extend(["\"", text, "\""]);
    } else {
        // JSON itself escapes only the control characters below the space.
        for c in serde_json::Value::from(text).to_string().chars() {
            if c.is_control() { out.push_str(&format!("\\u{:04x}", u32::from(c))) } else { out.push(c) }
        }
    }
}

/// In plain notation an id stays on one line, and cannot steer a terminal.
pub fn push_id(out: &mut String, record: &Record, notation: Notation) {
    match &record.id {
        Some(Id::Place(place)) => out.push_str(itoa::Buffer::new().format(*place)),
        Some(Id::Text(text)) if notation == Notation::Json => push_json_text(out, text),
        Some(Id::Text(text) | Id::Bare(text)) => out.push_str(&escaped(text)),
        None => {}
    }
}
