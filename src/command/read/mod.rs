//! Readers: from the bytes of a file to records, one at a time.

mod brackets;
mod calls;
mod cdd;
mod crystal;
mod detect;
mod json;
mod latte;
mod lexer;
mod normaliz;
mod off;
mod palp;
pub mod plain;
mod polymake;
mod properties;
mod qhull;
pub mod sink;
pub mod source;
mod statements;
mod table;
#[cfg(test)]
mod tests;
pub mod token;
mod vocabulary;

use crate::record::Fault;
use clap::ValueEnum;
use sink::Sink;
use source::Source;
use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::path::Path;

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
    /// LattE's inequalities
    Latte,
    /// LattE's vertices
    LatteVertices,
    /// Points as qhull and rbox write them
    Qhull,
    /// The cell of a VASP file
    Poscar,
    /// The cells of a CIF file
    Cif,
    /// The cells of an extended XYZ file
    Xyz,
    /// The cells of a PDB file
    Pdb,
}

fn read_as(format: Option<Format>, name: &str, source: &mut Source, sink: &mut Sink) -> Result<(), Fault> {
    let record = match format.map_or_else(|| detect::detect(name, source, sink.layout), Ok)? {
        Format::Json | Format::Brackets => return statements::read(source, sink),
        Format::Polymake if source.ahead(256).trim_ascii_start().starts_with(b"{") => {
            return statements::read(source, sink);
        }
        Format::Palp => return palp::read(source, sink, format.is_some()),
        Format::Table => return table::read(source, sink),
        Format::Cif => return crystal::cif(source, sink),
        Format::Xyz => return crystal::xyz(source, sink),
        Format::Pdb => return crystal::pdb(source, sink),
        Format::Poscar => crystal::poscar(source),
        Format::Cdd => cdd::read(source, sink),
        Format::Normaliz => normaliz::read(source, sink),
        Format::Polymake => polymake::read(source, sink, format.is_some()),
        Format::Off => off::read(source, sink),
        Format::Latte => latte::read(source, false),
        Format::LatteVertices => latte::read(source, true),
        Format::Qhull => qhull::read(source),
    }?;
    sink.hold(record);
    Ok(())
}

/// Reads a whole file. Each failure becomes a record, and there is always at least one record.
///
/// The file's `name` decides the format where its content cannot.
fn read(format: Option<Format>, name: &str, source: &mut Source, sink: &mut Sink) {
    let ended = read_as(format, name, source, sink);
    match (source.failure.take(), ended) {
        (Some(error), _) => {
            // A file that broke off may have lost points of its last body.
            sink.withdraw_if(|_| true);
            sink.fail(Fault::new(source.line, format!("cannot read on: {error}")));
        }
        (_, Err(fault)) => sink.fail(fault),
        _ if sink.is_empty() => sink.fail(Fault::new(0, "there are no points in it")),
        _ => sink.release(false),
    }
}

/// A file as messages name it.
pub fn name(path: &Path) -> String {
    if path.as_os_str() == "-" { "<stdin>".into() } else { path.display().to_string() }
}

/// Reads the file at `path`, or standard input for `-`.
pub fn read_file(format: Option<Format>, path: &Path, sink: &mut Sink) {
    let is_input = path.as_os_str() == "-";
    match if is_input { Source::new(io::stdin().lock()) } else { File::open(path).and_then(Source::new) } {
        Ok(mut source) => {
            source.is_live = !(if is_input { "/dev/stdin".as_ref() } else { path }).is_file();
            read(format, &name(path), &mut source, sink);
        }
        Err(error) => sink.fail(Fault::new(0, format!("cannot open it: {error}"))),
    }
}

/// A place in a file at which a record starts: its offset, its line, and how many records come before it.
#[derive(Clone, Copy)]
pub struct Start {
    pub offset: u64,
    pub line: u64,
    pub before: u64,
}

/// The format of a file, if it is one that has a plain spelling.
pub fn plain_format(path: &Path) -> Option<Format> {
    let mut source = File::open(path).and_then(Source::new).ok()?;
    let format = detect::detect(&name(path), &mut source, &sink::Layout::default()).ok()?;
    matches!(format, Format::Brackets | Format::Palp).then_some(format)
}

/// Reads the rest of a file.
pub fn read_from(format: Format, path: &Path, start: Start, sink: &mut Sink) {
    sink.count = start.before;
    match File::open(path).and_then(|mut file| file.seek(SeekFrom::Start(start.offset)).and_then(|_| Source::new(file)))
    {
        Ok(mut source) => {
            source.line = start.line;
            read(Some(format), &name(path), &mut source, sink);
        }
        Err(error) => sink.fail(Fault::new(start.line, format!("cannot read on: {error}"))),
    }
}
