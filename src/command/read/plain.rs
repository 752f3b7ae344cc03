//! The plainest spelling of each format for many bodies, which any thread can read from the middle of a file.
//!
//! It declines all else, and the full reader goes on from there. So it must agree with that reader wherever it answers.

use super::token::short_integer;
use super::{Format, palp};
use crate::record::{Data, Grid, Id, Kind, Record};

/// Whole records of a file.
pub struct Block {
    pub format: Format,
    pub text: Vec<u8>,
    /// The line of the first one, and how many come before it.
    pub line: u64,
    pub before: u64,
}

fn line_length(text: &[u8]) -> Option<usize> {
    text.iter().position(|&byte| byte == b'\n').map(|at| at + 1)
}

/// The rows and columns of a PALP header, whether text follows them, and its length.
fn header(text: &[u8]) -> Option<((usize, usize, bool), usize)> {
    let length = line_length(text)?;
    let line = str::from_utf8(&text[..length]).ok().filter(|line| !line.trim_end().contains('\r'))?;
    Some((palp::header(line)?, length))
}

/// The length of the leading records of `text`, their lines and their number. The start of another follows them,
/// so nothing later can belong to them.
pub fn cut(format: Format, text: &[u8]) -> (usize, u64, u64) {
    if format != Format::Palp {
        let starts = |window: &[u8]| matches!(window, b"\n[[" | b"\n{\"");
        let length = text.windows(3).rposition(starts).map_or(0, |at| at + 1);
        let lines = text[..length].iter().filter(|&&byte| byte == b'\n').count() as u64;
        return (length, lines, lines);
    }
    let (mut whole, mut next) = ((0, 0, 0), (0, 0, 0));
    while let Some(((rows, ..), length)) = header(&text[next.0..]) {
        whole = next;
        let Some(end) = (0..rows).try_fold(next.0 + length, |at, _| Some(at + line_length(&text[at..])?)) else {
            break;
        };
        next = (end, next.1 + 1 + rows as u64, next.2 + 1);
    }
    whole
}

struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn pass_spaces(&mut self) {
        while self.text.get(self.at) == Some(&b' ') {
            self.at += 1;
        }
    }

    /// Passes these bytes and any spaces after them, if they are next.
    #[inline(always)]
    fn take(&mut self, wanted: &[u8]) -> Option<()> {
        self.text[self.at..].starts_with(wanted).then(|| {
            self.at += wanted.len();
            self.pass_spaces();
        })
    }

    #[inline(always)]
    fn end_line(&mut self) -> Option<()> {
        self.at += usize::from(self.text.get(self.at) == Some(&b'\r'));
        (self.text.get(self.at) == Some(&b'\n')).then(|| self.at += 1)
    }

    /// A leading zero could be the decimals after a comma, so it is left to the full reader.
    #[inline(always)]
    fn number(&mut self) -> Option<i64> {
        let (word, end) = short_integer(self.text, self.at)?;
        let first = self.at + usize::from(self.text[self.at] == b'-');
        (end - first == 1 || self.text[first] != b'0').then_some(())?;
        self.at = end;
        Some(word)
    }

    fn rows(&mut self) -> Option<Grid> {
        let mut grid = Grid::new();
        self.take(b"[[")?;
        loop {
            grid.push_word(self.number()?).ok()?;
            if self.take(b",").is_none() {
                self.take(b"]").and(grid.end_row().ok())?;
                if self.take(b"]").is_some() {
                    return Some(grid);
                }
                self.take(b",").and_then(|()| self.take(b"["))?;
            }
        }
    }

    fn id(&mut self) -> Option<Id> {
        let (start, text) = (self.at, |bytes: &[u8]| String::from_utf8(bytes.into()).ok());
        if self.number().is_some() {
            return text(&self.text[start..self.at]).map(Id::Bare);
        }
        let inner = self.text[start..].strip_prefix(b"\"")?;
        let length =
            inner.iter().take(256).position(|&byte| !matches!(byte, b' '..=b'~') || byte == b'"' || byte == b'\\')?;
        self.at += 1 + length;
        self.take(b"\"").and(text(&inner[..length]).map(Id::Text))
    }

    fn line(&mut self) -> Option<(Option<Id>, Data)> {
        if self.take(b"{").is_none() {
            // The full reader has a note for these.
            let grid = self.rows().filter(|grid| grid.rows >= grid.width && !grid.starts_with_ones())?;
            return self.end_line().map(|()| (None, Data::new(Kind::Rows, grid)));
        }
        let id = match self.take(b"\"id\":") {
            Some(()) => Some(self.id().filter(|_| self.take(b",").is_some())?),
            None => None,
        };
        let grid = self.take(b"\"points\":").and_then(|()| self.rows())?;
        self.take(b"}").and_then(|()| self.end_line()).map(|()| (id, Data::points(grid)))
    }

    /// A PALP matrix, and its lines.
    fn matrix(&mut self, is_first: bool) -> Option<(Data, u64)> {
        let ((rows, columns, has_text), length) = header(&self.text[self.at..])?;
        (rows != columns && (has_text || rows < columns || !is_first)).then_some(())?;
        let mut grid = Grid::new();
        self.at += length;
        for _ in 0..rows {
            self.pass_spaces();
            for column in 1..=columns {
                grid.push_word(self.number()?).ok()?;
                self.take(b" ").or((column == columns).then_some(()))?;
            }
            self.end_line().and(grid.end_row().ok())?;
        }
        Some((Data::points(if rows < columns { grid.transposed() } else { grid }), 1 + rows as u64))
    }
}

impl Block {
    pub fn records(&self) -> Option<Vec<Record>> {
        let (mut cursor, mut records, mut line) = (Cursor { text: &self.text, at: 0 }, Vec::new(), self.line);
        while cursor.at < self.text.len() {
            let place = self.before + 1 + records.len() as u64;
            let ((id, data), lines) = match self.format {
                Format::Palp => cursor.matrix(place == 1).map(|(data, lines)| ((None, data), lines)),
                _ => cursor.line().map(|found| (found, 1)),
            }?;
            records.push(Record { id: id.or(Some(Id::Place(place))), line, data: Ok(data) });
            line += lines;
        }
        Some(records)
    }
}
