//! Readers: from the bytes of a file to records, one at a time.

mod brackets;
mod cdd;
mod detect;
mod json;
mod lexer;
mod normaliz;
mod off;
mod palp;
mod polymake;
mod properties;
pub mod source;
mod table;
#[cfg(test)]
mod tests;
pub mod token;

use crate::record::{Data, Fault, Id, Kind, Record};
use clap::ValueEnum;
use source::Source;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    /// JSON or JSON lines
    Json,
    /// Lists as Sage, Magma, Mathematica and Julia print them
    Brackets,
    /// One point a row, plain or CSV
    #[value(alias = "csv")]
    Table,
    /// PALP matrices
    Palp,
    /// The .ext and .ine files of cdd and lrs
    #[value(alias = "lrs")]
    Cdd,
    /// Normaliz input
    Normaliz,
    /// polymake JSON or plain text
    Polymake,
    /// Geomview OFF
    Off,
}

/// How to read a matrix whose format does not say.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub columns: bool,
    pub rows: bool,
    pub homogeneous: bool,
}

pub enum Event {
    /// A record, and whether the next one may be long in coming.
    Record(Record, bool),
    /// A second reading that is possible, and the flag for it.
    Note(Fault),
}

/// Takes the records of one file, numbers them and applies the layout.
pub struct Sink<'a> {
    layout: Layout,
    /// Whether bare rows are points, and not a cell.
    points: bool,
    deliver: &'a mut dyn FnMut(Event),
    count: u64,
    /// The id of an object that broke off, for the record of its fault.
    pending_id: Option<Id>,
    noted: [bool; 2],
}

impl<'a> Sink<'a> {
    pub fn new(layout: Layout, points: bool, deliver: &'a mut dyn FnMut(Event)) -> Self {
        Self { layout, points, deliver, count: 0, pending_id: None, noted: [false; 2] }
    }

    /// Says once for each file that bare rows, which are read as written, could mean something else.
    fn note_other_readings(&mut self, line: u64, Data { grid, .. }: &Data) {
        let notes = [
            (
                grid.rows > 1 && grid.rows < grid.width && !self.layout.columns,
                "the rows are read as points, but there are more columns: if those are the points, say --columns",
            ),
            (
                grid.width > 1
                    && grid.rows >= grid.width
                    && (0..grid.rows).all(|row| grid.get(row, 0) == 1.into())
                    && !self.layout.homogeneous,
                "every point starts with 1, which is read as a coordinate: if it homogenises, say --homogeneous",
            ),
        ];
        for (kind, (applies, note)) in notes.into_iter().enumerate() {
            if applies && !std::mem::replace(&mut self.noted[kind], true) {
                self.note(line, note);
            }
        }
    }

    fn note(&mut self, line: u64, note: &str) {
        (self.deliver)(Event::Note(Fault::new(line, format!("note: {note}; if not, say --rows"))));
    }

    fn give(&mut self, mut record: Record, pause: bool) {
        self.count += 1;
        record.id = record.id.or(self.pending_id.take()).or(Some(Id::Place(self.count)));
        if let Ok(data @ Data { kind: Kind::Rows, .. }) = &mut record.data {
            if self.layout.columns {
                data.grid = std::mem::take(&mut data.grid).transposed();
            }
            if self.points && !self.layout.rows {
                self.note_other_readings(record.line, data);
            }
            if self.layout.homogeneous {
                record.data = data.grid.dehomogenised().map(Data::points).map_err(|why| Fault::new(record.line, why));
            }
        }
        (self.deliver)(Event::Record(record, pause));
    }

    /// Reports a fault that ends the file.
    pub fn fail(&mut self, fault: Fault) {
        self.give(Record::new(fault.line, Err(fault)), false);
    }
}

fn read_as(format: Option<Format>, source: &mut Source, sink: &mut Sink) -> Result<(), Fault> {
    let record = match format.map_or_else(|| detect::detect(source), Ok)? {
        Format::Json | Format::Brackets => return brackets::read(source, sink),
        Format::Polymake if source.ahead(256).trim_ascii_start().starts_with(b"{") => {
            return brackets::read(source, sink);
        }
        Format::Palp => return palp::read(source, sink),
        Format::Table => table::read(source),
        Format::Cdd => cdd::read(source),
        Format::Normaliz => normaliz::read(source),
        Format::Polymake => polymake::read(source),
        Format::Off => off::read(source, sink),
    }?;
    // A file that broke off may have lost points.
    record.filter(|_| source.failure.is_none()).into_iter().for_each(|record| sink.give(record, false));
    Ok(())
}

/// Reads a whole file. Each failure becomes a record, and there is always at least one record.
pub fn read(format: Option<Format>, source: &mut Source, sink: &mut Sink) {
    let ended = read_as(format, source, sink);
    match (source.failure.take(), ended) {
        (Some(error), _) => sink.fail(Fault::new(source.line, format!("cannot read on: {error}"))),
        (_, Err(fault)) => sink.fail(fault),
        _ if sink.count == 0 => sink.fail(Fault::new(0, "there are no points in it")),
        _ => {}
    }
}
