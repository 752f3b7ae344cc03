//! Where readers leave their records. It numbers them, applies the layout, and keeps account of what is guessed or passed over.

use super::notes::{Note, Told, has_numbers};
use super::vocabulary::{is_not_points, shown};
use crate::exact::negated;
use crate::record::{Data, Fault, Grid, Id, Kind, Record};

/// How to read what a format leaves open.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    pub columns: bool,
    pub rows: bool,
    pub homogeneous: bool,
    pub gram: bool,
    /// The keys that the question reads beside the body.
    pub keys: &'static [&'static str],
    /// The columns of a table that are coordinates, and the one that tells its bodies apart, by name or number.
    pub picked: Vec<String>,
    pub group: Option<String>,
    /// Keys and keywords that the user knows to be harmless.
    pub ignored: Vec<String>,
}

impl Layout {
    /// Whether inequalities may be empty or unbounded.
    pub fn is_open(&self) -> bool {
        self.keys.contains(&"objective")
    }

    pub fn ignores(&self, name: &str) -> bool {
        self.ignored.iter().any(|ignored| ignored.eq_ignore_ascii_case(name))
    }
}

pub enum Event {
    /// A record, and whether the next one may be long in coming.
    Record(Record, bool),
    /// A note on the record that comes next, or on the end of the file.
    Note(Fault),
}

/// Watches for rows that stand in blocks, which could each be a body.
#[derive(Default)]
pub struct Blocks {
    last_line: u64,
    length: usize,
    long_ones: usize,
}

impl Blocks {
    pub fn add(&mut self, line: u64) {
        self.length = if line > self.last_line + 1 { 1 } else { self.length + 1 };
        (self.last_line, self.long_ones) = (line, self.long_ones + usize::from(self.length == 3));
    }

    pub fn note(&self, line: u64, sink: &mut Sink) {
        if self.long_ones > 1 {
            sink.note(line, Note::Blocks);
        }
    }
}

/// Whether a row could be three lengths and three angles in degrees.
fn has_angles(grid: &Grid, row: usize) -> bool {
    grid.width == 6
        && grid
            .row(row)
            .enumerate()
            .all(|(i, x)| x.to_f64() > if i < 3 { 0.0 } else { 10.0 } && (i < 3 || x.to_f64() < 180.0))
}

/// Takes the records of one file. The latest is held back, since what follows may show that it is damaged.
pub struct Sink<'a> {
    pub layout: &'a Layout,
    /// Whether bare rows are points, and not a cell.
    pub points: bool,
    deliver: &'a mut dyn FnMut(Event),
    pub count: u64,
    held: Option<Record>,
    /// The id of an object that broke off, for the record of its fault.
    pub pending_id: Option<Id>,
    pub format: &'static str,
    pub told: Told,
    /// The notes on the record that is held, and then from `fresh` on those on the next.
    notes: Vec<Fault>,
    fresh: usize,
    /// A title which says that the rows below are not points.
    warning: Option<Fault>,
}

impl<'a> Sink<'a> {
    pub fn new(layout: &'a Layout, points: bool, deliver: &'a mut dyn FnMut(Event)) -> Self {
        Self {
            layout,
            points,
            deliver,
            count: 0,
            held: None,
            pending_id: None,
            format: "",
            told: Told::default(),
            notes: Vec::new(),
            fresh: 0,
            warning: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0 && self.held.is_none()
    }

    pub fn note(&mut self, line: u64, note: Note) {
        if !(self.layout.rows && note.is_other_reading()) {
            self.notes.extend(self.told.first(note).map(|note| Fault::new(line, note.text())));
        }
    }

    /// Accounts for text that is not read, and that the format does not make a comment.
    pub fn pass_over(&mut self, line: u64, text: &str) {
        if has_numbers(text.split('#').next().unwrap_or("")) {
            self.note(line, Note::Line(text.into()));
        }
    }

    /// Accounts for a key or a section that has numbers or flags, and is not read.
    pub fn pass_name(&mut self, line: u64, name: &str) {
        if !self.layout.ignores(name) {
            self.note(line, Note::Name(name.chars().take(64).collect()));
        }
    }

    /// Takes in a title. A few words that name the rows as something else stop them from being read as points.
    pub fn title(&mut self, line: u64, text: &str) {
        if self.is_empty() && !self.layout.rows && text.split_whitespace().take(4).count() < 4 && is_not_points(text) {
            let why = format!(
                "the title {} says that these are not points: give the body as JSON, or say --rows",
                shown(text)
            );
            self.warning = Some(Fault::new(line, why));
        }
    }

    /// Gives bare rows their meaning. They are read as written, and other readings get a note.
    fn interpret(&mut self, line: u64, mut data: Data) -> Result<Data, Fault> {
        self.warning.clone().map_or(Ok(()), Err)?;
        if self.layout.columns {
            data.grid = data.grid.transposed();
        }
        let grid = &data.grid;
        if self.layout.gram {
            data.kind = Kind::Gram;
        } else if self.points && grid.rows > 0 && grid.rows < grid.width && !self.layout.columns {
            self.note(line, Note::Columns);
        } else if self.points && grid.starts_with_ones() && !self.layout.homogeneous {
            self.note(line, Note::Homogeneous);
        } else if !self.points && !self.layout.rows && grid.rows > 0 && (0..grid.rows).all(|row| has_angles(grid, row))
        {
            match grid.rows {
                1 => data.kind = Kind::Angles,
                _ => self.note(line, Note::Angles),
            }
        }
        if self.layout.homogeneous {
            data.grid.dehomogenised().map(Data::points).map_err(|why| Fault::new(line, why))
        } else {
            Ok(Data { kind: if self.points && data.kind == Kind::Rows { Kind::Points } else { data.kind }, ..data })
        }
    }

    /// Geometers write some lattices with a negative definite form.
    fn positive(&mut self, line: u64, mut data: Data) -> Result<Data, Fault> {
        let grid = &data.grid;
        if data.kind != Kind::Gram {
            return Err(Fault::new(line, "--gram is for bare rows, and this format says what its rows are"));
        } else if grid.rows > 0
            && grid.rows == grid.width
            && (0..grid.rows).all(|i| grid.get(i, i).to_f64().is_sign_negative())
        {
            let mut positive = Grid::new();
            positive.has_decimals = grid.has_decimals;
            (0..grid.rows)
                .try_for_each(|row| positive.push_row(grid.row(row).map(|x| negated(&x))))
                .map_err(|why| Fault::new(line, why))?;
            data.grid = positive;
            self.note(line, Note::Negated);
        }
        Ok(data)
    }

    pub fn hold(&mut self, mut record: Record) {
        self.release(false);
        if self.pending_id.is_some() {
            record.id = record.id.or(self.pending_id.take());
        }
        record.format = self.format;
        (self.held, self.fresh) = (Some(record), self.notes.len());
    }

    pub fn holds_rows(&self) -> bool {
        self.held.as_ref().is_some_and(Record::is_rows)
    }

    /// Drops the latest record if it is still held and `is_damaged`, and gives its line. Its id goes to the next.
    pub fn withdraw_if(&mut self, is_damaged: impl FnOnce(&Record) -> bool) -> Option<u64> {
        let record = self.held.take_if(|record| is_damaged(record))?;
        self.pending_id = record.id.or(self.pending_id.take());
        Some(record.line)
    }

    /// Hands on the record that is held. With `pause`, the next one may be long in coming.
    pub fn release(&mut self, pause: bool) {
        let Some(mut record) = self.held.take() else { return };
        let (line, later) = (record.line, self.notes.split_off(std::mem::take(&mut self.fresh)));
        if record.data.as_ref().is_ok_and(|data| data.kind == Kind::Rows) {
            record.data = record.data.and_then(|data| self.interpret(line, data));
        }
        if record.data.as_ref().is_ok_and(|data| data.kind == Kind::Gram || self.layout.gram) {
            record.data = record.data.and_then(|data| self.positive(line, data));
        }
        std::mem::replace(&mut self.notes, later).into_iter().for_each(|note| (self.deliver)(Event::Note(note)));
        self.count += 1;
        record.id = record.id.or(Some(Id::Place(self.count)));
        (self.deliver)(Event::Record(record, pause));
    }

    /// Hands on all that is left at the end of a file.
    pub fn finish(&mut self) {
        self.fresh = self.notes.len();
        self.release(false);
        self.notes.drain(..).for_each(|note| (self.deliver)(Event::Note(note)));
    }

    /// Reports a fault that ends the file.
    pub fn fail(&mut self, fault: Fault) {
        self.hold(Record::new(fault.line, Err(fault)));
        self.release(false);
    }
}
