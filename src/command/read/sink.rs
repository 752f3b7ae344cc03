//! Where readers leave their records. It numbers them, applies the layout, and names other readings.

use super::vocabulary::{is_not_points, shown};
use crate::record::{Data, Fault, Grid, Id, Kind, Record};

/// How to read what a format leaves open.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    pub columns: bool,
    pub rows: bool,
    pub homogeneous: bool,
    /// The columns of a table that are coordinates, and the one that tells its bodies apart, by name or number.
    pub picked: Vec<String>,
    pub group: Option<String>,
    /// Keys and keywords that the user knows to be harmless.
    pub ignored: Vec<String>,
}

impl Layout {
    pub fn ignores(&self, name: &str) -> bool {
        self.ignored.iter().any(|ignored| ignored.eq_ignore_ascii_case(name))
    }
}

pub enum Event {
    /// A record, and whether the next one may be long in coming.
    Record(Record, bool),
    /// A second reading that is possible, and the flag for it.
    Note(Fault),
}

/// A second reading. Each is named once for a file.
#[derive(Clone, Copy)]
pub enum Note {
    Columns,
    Homogeneous,
    LastEntry,
    Index,
    Header,
    Blocks,
    Latte,
    Angles,
    Centred,
    Slab,
}

impl Note {
    fn text(self) -> &'static str {
        match self {
            Self::Columns => {
                "the rows are read as points, but there are more columns: if those are the points, say --columns"
            }
            Self::Homogeneous => {
                "every point starts with 1, which is read as a coordinate: if it homogenises, say --homogeneous"
            }
            Self::LastEntry => {
                "the last entry of each vertex is read as a coordinate: if it homogenises, say --homogeneous"
            }
            Self::Index => {
                "a column counts the rows, and is read as a coordinate: if it is an index, name the others with --use"
            }
            Self::Header => "the first row is read as a point: if it is a header or a count, put a # before it",
            Self::Blocks => {
                "blank lines part the rows, which are read as one body: if they are several, put brackets around each"
            }
            Self::Latte => {
                "the rows are read as the points of a PALP matrix: if they are inequalities, say --format latte"
            }
            Self::Angles => {
                "the rows are read as one lattice: if each is lengths and angles, head them a b c alpha beta gamma"
            }
            Self::Centred => {
                "the space group is centred, so the crystal's lattice may be finer than this cell's: if that is wanted, give a primitive cell"
            }
            Self::Slab => {
                "some direction is not periodic, and its row is read too: if it should not be, give the other rows"
            }
        }
    }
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
    noted: u32,
    /// A title which says that the rows below are not points.
    warning: Option<Fault>,
}

impl<'a> Sink<'a> {
    pub fn new(layout: &'a Layout, points: bool, deliver: &'a mut dyn FnMut(Event)) -> Self {
        Self { layout, points, deliver, count: 0, held: None, pending_id: None, noted: 0, warning: None }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0 && self.held.is_none()
    }

    pub fn note(&mut self, line: u64, note: Note) {
        if !self.layout.rows && self.noted >> note as u32 & 1 == 0 {
            self.noted |= 1 << note as u32;
            (self.deliver)(Event::Note(Fault::new(line, format!("note: {}; if not, say --rows", note.text()))));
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
        if self.points && grid.rows > 0 && grid.rows < grid.width && !self.layout.columns {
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
            Ok(data)
        }
    }

    pub fn hold(&mut self, mut record: Record) {
        self.release(false);
        if self.pending_id.is_some() {
            record.id = record.id.or(self.pending_id.take());
        }
        self.held = Some(record);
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
        let Some(Record { id, line, mut data }) = self.held.take() else { return };
        if data.as_ref().is_ok_and(|data| data.kind == Kind::Rows) {
            data = data.and_then(|data| self.interpret(line, data));
        }
        self.count += 1;
        (self.deliver)(Event::Record(Record { id: id.or(Some(Id::Place(self.count))), line, data }, pause));
    }

    /// Reports a fault that ends the file.
    pub fn fail(&mut self, fault: Fault) {
        self.hold(Record::new(fault.line, Err(fault)));
        self.release(false);
    }
}
