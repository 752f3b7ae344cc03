//! Bracket lists as Sage, Magma, Mathematica and Julia print them, which include JSON's arrays.
//!
//! Each body is handed on as soon as it is closed, so a list of any length takes constant memory.

use super::Sink;
use super::lexer::{Lexer, closer};
use super::source::{Source, decode};
use super::token::{is_decimal, looks_numeric, number};
use crate::record::{Data, Fault, Grid, Kind, Record};

/// Names that stand before a bracket and mean nothing for the body.
const DECORATIONS: [&str; 16] = [
    "a", "vertex", "at", "m", "n", "vector", "vertices", "matrix", "array", "qq", "zz", "rational", "int64", "bigint",
    "any", "float64",
];

/// Whether a line starts a record, perhaps after a name: `P = [[…`, `Polyhedron([…`, `M(1, 0)`.
pub fn starts_record(line: &str) -> bool {
    record_start(line).is_some()
}

fn record_start(line: &str) -> Option<usize> {
    let is_opener = |c: char| u8::try_from(c).ok().and_then(closer).is_some();
    let opens = |at: usize| {
        let rest = line[at..].trim_start_matches(|c: char| is_opener(c) || c.is_whitespace());
        let nested = line[at..line.len() - rest.len()].matches(is_opener).count() > 1;
        let name = line[..at].trim();
        let bare = name.is_empty() || name.ends_with('=') || ["M", "N"].contains(&name) || name.ends_with('}');
        let content = rest.is_empty()
            || rest.starts_with(['"', '\'', ']', '}', '#'])
            || rest.starts_with("A ")
            || rest.starts_with("//");
        (looks_numeric(rest) && (bare || nested))
            || (bare && (content || nested && !line.starts_with('<') || name.is_empty() && rest.contains('[')))
    };
    line.match_indices(is_opener).map(|(at, _)| at).take(16).find(|&at| opens(at)).filter(|_| !line.starts_with("(*"))
}

/// What a list turned out to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Empty,
    Row,
    Matrix,
    /// A list of bodies, which have been handed on.
    Bodies,
}

/// A matrix in the making. A bad entry is remembered, and reading goes on to the closing bracket.
pub struct Draft {
    pub grid: Grid,
    pub fault: Option<Fault>,
}

impl Draft {
    pub fn new() -> Self {
        Self { grid: Grid::new(), fault: None }
    }

    #[inline(always)]
    pub fn change(&mut self, line: u64, change: impl FnOnce(&mut Grid) -> Result<(), String>) {
        if self.fault.is_none()
            && let Err(why) = change(&mut self.grid)
        {
            self.fault = Some(Fault::new(line, why));
        }
    }

    fn entry(&mut self, line: u64, text: &str) {
        self.change(line, |grid| {
            grid.has_decimals |= is_decimal(text);
            grid.push(number(text)?)
        });
    }
}

pub struct Parser<'s, 'a, 'k> {
    pub lexer: Lexer<'s, 'a>,
    pub sink: &'s mut Sink<'k>,
}

impl Parser<'_, '_, '_> {
    pub fn give(&mut self, record: Record) {
        self.sink.give(record, self.lexer.depth == 0 && self.lexer.source.is_drained());
    }

    fn give_rows(&mut self, line: u64, draft: &mut Draft) {
        let Draft { grid, fault } = std::mem::replace(draft, Draft::new());
        self.give(Record::new(line, fault.map_or(Ok(Data { kind: Kind::Rows, grid }), Err)));
    }

    /// Reads a list into `draft`. If `bodies` is set, its items may be whole bodies.
    pub fn list(&mut self, opener: u8, draft: &mut Draft, bodies: bool) -> Result<Shape, Fault> {
        let (start, close, top) = (self.lexer.source.line, closer(opener), self.lexer.depth == 0);
        let (mut shape, mut marks, mut after_comma) = (Shape::Empty, [false; 2], true);
        // Semicolons part the rows of a matrix, unless they stand after each single number, as in (1; 2).
        let (mut items, mut first_row) = (0usize, 0);
        self.lexer.enter()?;
        loop {
            let byte = self.lexer.peek()?.ok_or_else(|| Fault::new(start, "this bracket is never closed"))?;
            let line = self.lexer.source.line;
            if Some(byte) == close {
                self.lexer.leave();
                if shape == Shape::Row {
                    draft.change(line, Grid::end_row);
                }
                return Ok(if first_row > 1 && shape == Shape::Row { Shape::Matrix } else { shape });
            }
            let item = match byte {
                b',' | b';' => {
                    self.lexer.advance();
                    marks[usize::from(byte == b';')] = true;
                    if std::mem::replace(&mut after_comma, true) {
                        draft.change(line, |_| Err("an entry is missing between two separators".into()));
                    } else if shape == Shape::Row && marks == [true; 2] && (!top || first_row == 1) {
                        // Inside a list of points, the commas might be decimal.
                        draft.change(line, |_| {
                            Err("a point has both commas and semicolons: write decimals with a point".into())
                        });
                    } else if byte == b';' && shape == Shape::Row {
                        if first_row == 0 {
                            first_row = items;
                        }
                        if first_row > 1 {
                            draft.change(line, Grid::end_row);
                        }
                    }
                    continue;
                }
                b'[' | b'(' | b'{' | b'<' => self.nested(byte, shape, draft, bodies)?,
                _ => self.scalar(byte, draft)?,
            };
            items += usize::from(item == Shape::Row);
            // Spaces alone may part all the entries of a row, but not some of them.
            if item == Shape::Row && !after_comma && (marks[0] || first_row == 1) {
                draft.change(line, |_| Err("a comma is missing between two entries".into()));
            }
            after_comma = after_comma && item == Shape::Empty && byte.is_ascii_alphabetic();
            if shape == Shape::Empty {
                shape = item;
            } else if item != shape && item != Shape::Empty {
                return Err(Fault::new(line, "numbers, points and bodies are mixed in one list"));
            }
        }
    }

    /// Reads a bracketed item of a list that is `shape` so far, and gives the shape that it implies.
    fn nested(&mut self, opener: u8, shape: Shape, draft: &mut Draft, bodies: bool) -> Result<Shape, Fault> {
        let (line, object) = (self.lexer.source.line, opener == b'{' && self.at_object());
        let doubled = self.lexer.at_margin && self.lexer.source.ahead(2).get(1).copied().and_then(closer).is_some();
        if self.lexer.at_margin && (shape == Shape::Row || shape == Shape::Matrix && doubled) {
            return Err(Fault::new(line - 1, "the line ends before its brackets are closed"));
        }
        if let Some(row) = self.lexer.short_row(&mut [0; 8]) {
            draft.change(line, |grid| {
                row.iter().try_for_each(|&word| grid.push_word(word)).and_then(|()| grid.end_row())
            });
            return Ok(Shape::Matrix);
        }
        if object && bodies {
            return self.object(true).map(|_| Shape::Bodies);
        }
        if object {
            return self.column_count(draft).map(|()| Shape::Empty);
        }
        match self.list(opener, draft, bodies)? {
            Shape::Row => Ok(Shape::Matrix),
            Shape::Empty if shape != Shape::Bodies => {
                draft.change(line, Grid::end_row);
                Ok(Shape::Matrix)
            }
            Shape::Bodies => Ok(Shape::Bodies),
            _ if !bodies || shape == Shape::Matrix => {
                Err(Fault::new(line, "the brackets nest too deep for a list of points"))
            }
            _ => {
                self.give_rows(line, draft);
                Ok(Shape::Bodies)
            }
        }
    }

    /// Reads a number, or a name that decorates the next bracket.
    #[inline(always)]
    fn scalar(&mut self, byte: u8, draft: &mut Draft) -> Result<Shape, Fault> {
        let line = self.lexer.source.line;
        match self.lexer.integer() {
            Some(word) => draft.change(line, |grid| grid.push_word(word)),
            None => return self.long_scalar(byte, draft),
        }
        Ok(Shape::Row)
    }

    fn long_scalar(&mut self, byte: u8, draft: &mut Draft) -> Result<Shape, Fault> {
        let line = self.lexer.source.line;
        if matches!(byte, b'"' | b'\'') { self.lexer.string(byte) } else { self.lexer.word() }?;
        let text = decode(&self.lexer.token).into_owned();
        if ["ray", "line"].contains(&text.as_str()) {
            return Err(Fault::new(line, format!("a {text} makes the body unbounded")));
        }
        if byte.is_ascii_alphabetic() && DECORATIONS.contains(&text.to_lowercase().as_str()) {
            // Julia's type parameters, as in `Rational{Int64}[…]`.
            if matches!(self.lexer.source.ahead(2), [b'{', b'A'..=b'Z', ..]) {
                while self.lexer.source.peek().is_some_and(|byte| !b"[(\n".contains(&byte)) {
                    self.lexer.advance();
                }
            }
            if self.lexer.peek()?.is_some_and(|next| closer(next).is_some() || next.is_ascii_alphabetic()) {
                return Ok(Shape::Empty);
            }
        }
        draft.entry(line, &text);
        Ok(Shape::Row)
    }

    /// After a fault, passes on to the next line that starts as the failed record did.
    fn recover(&mut self, start: [u8; 2], line: u64) {
        self.lexer.depth = 0;
        let mut fresh = self.lexer.at_margin && self.lexer.source.line > line;
        while !(fresh && self.lexer.source.peek_line(256).trim_ascii_start().starts_with(&start)) {
            self.lexer.source.skip_line();
            if self.lexer.source.next().is_none() {
                return;
            }
            fresh = true;
        }
    }

    /// Reads one top-level item. Lone rows gather in `rows`, with their first line, and make one body.
    fn record(&mut self, opener: u8, rows: &mut Option<(u64, Draft)>) -> Result<(), Fault> {
        let line = self.lexer.source.line;
        let lone = !self.lexer.source.peek_line(8).iter().skip(1).any(|&byte| closer(byte).is_some() || byte == b'"');
        if let Some((line, mut draft)) = rows.take_if(|_| !lone) {
            self.give_rows(line, &mut draft);
        }
        if opener == b'{' && self.at_object() {
            return self.object(true).map(drop);
        }
        let (first, mut draft) = rows.take().unwrap_or_else(|| (line, Draft::new()));
        match self.list(opener, &mut draft, true)? {
            Shape::Row => *rows = Some((first, draft)),
            Shape::Bodies if draft.fault.is_none() => {}
            _ if first < line => return Err(Fault::new(first, "a single point stands where a list of points should")),
            _ => self.give_rows(line, &mut draft),
        }
        Ok(())
    }
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<(), Fault> {
    let lexer = Lexer { source, token: Vec::new(), depth: 0, boundary: None, at_margin: true };
    let (mut parser, mut rows, mut last_end, mut named) = (Parser { lexer, sink }, None, 0, false);
    while let Some(byte) = parser.lexer.peek()? {
        let line = parser.lexer.source.line;
        if matches!(byte, b',' | b';') || (named && byte == b')') {
            parser.lexer.advance();
            continue;
        }
        // Text is a title above the first record, a name before a record, or else a fault.
        if closer(byte).is_none() || last_end == 0 {
            let bytes = parser.lexer.source.peek_line(256);
            let text: String =
                bytes.iter().take(256).map(|&byte| if byte.is_ascii() { char::from(byte) } else { '0' }).collect();
            let name = record_start(&text).map(|at| text[..at].to_lowercase());
            match name.filter(|name| {
                !["ray", "line", "ieqs", "eqns", "cone"]
                    .iter()
                    .any(|word| name.contains(word) && !name.contains("array"))
            }) {
                Some(name) if last_end < line || name.is_empty() || name.trim().len() == 1 => {
                    // `Polyhedron([…])` leaves its own closing bracket behind.
                    named = name.contains('(');
                    parser.lexer.source.skip(name.len());
                }
                _ => {
                    if (last_end > 0 || starts_record(&text)) && !text.starts_with("in ") {
                        let shown: String = text.chars().take(24).collect();
                        parser.give(Record::new(
                            line,
                            Err(Fault::new(line, format!("a list of points should be here, not {shown:?}"))),
                        ));
                    }
                    parser.lexer.source.skip_line();
                    continue;
                }
            }
        }
        let ahead = parser.lexer.source.ahead(2);
        let start = [0, 1].map(|i| ahead.get(i).copied().unwrap_or(0));
        let given = parser.sink.count;
        if let Err(fault) = parser.record(start[0], &mut rows) {
            parser.recover(start, line);
            parser.give(Record::new(line, Err(fault)));
        } else if parser.lexer.source.line == line && parser.sink.count == given + 1 && start[1] != b' ' {
            parser.lexer.boundary = Some(start);
        }
        last_end = line.max(parser.lexer.source.line - u64::from(parser.lexer.at_margin));
    }
    if let Some((line, mut draft)) = rows {
        parser.give_rows(line, &mut draft);
    }
    Ok(())
}
