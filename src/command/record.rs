//! What a reader finds: one body, or the reason why there is none.

use crate::exact::{number, rational};
use latsize::{CellNorm, Number, Numbers};
use num_traits::{Signed, Zero};
use std::sync::Arc;

/// The most numbers in one record. They take at most a gigabyte, unless they are long.
pub const MAX_ENTRIES: usize = 60_000_000;

/// A body with longer rows may take long.
pub const LIGHT_WIDTH: usize = 6;

/// What is wrong, and on which line.
#[derive(Clone, Debug)]
pub struct Fault {
    pub line: u64,
    pub message: String,
}

impl Fault {
    pub fn new(line: u64, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }

    /// The message after its file and line. Line 0 stands for the whole file.
    pub fn located(&self, file: &str) -> String {
        if self.line == 0 {
            format!("{file}: {}", self.message)
        } else {
            format!("{file}:{}: {}", self.line, self.message)
        }
    }
}

pub fn too_many_entries() -> String {
    format!("a record may have at most {MAX_ENTRIES} numbers")
}

/// Rows of exact numbers, in machine words for as long as all fit.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    words: Vec<i64>,
    long: Vec<Number>,
    pub width: usize,
    pub rows: usize,
    /// Whether some entry was written with a point or an exponent.
    pub has_decimals: bool,
}

impl Grid {
    /// An empty grid with room for a small polytope.
    pub fn new() -> Self {
        Self { words: Vec::with_capacity(48), ..Self::default() }
    }

    /// Takes these rows in place of its own words, and leaves those for their memory.
    #[inline]
    pub fn exchange(&mut self, words: &mut Vec<i64>, width: usize) {
        (self.width, self.rows) = (width, words.len() / width);
        std::mem::swap(&mut self.words, words);
    }

    pub fn len(&self) -> usize {
        self.words.len() + self.long.len()
    }

    #[inline]
    pub fn push_word(&mut self, word: i64) -> Result<(), String> {
        if self.len() == MAX_ENTRIES {
            return Err(too_many_entries());
        }
        if self.long.is_empty() {
            self.words.push(word)
        } else {
            self.long.push(word.into())
        }
        Ok(())
    }

    pub fn push(&mut self, entry: Number) -> Result<(), String> {
        self.push_word(entry.to_i64().unwrap_or(0))?;
        if entry.to_i64().is_none() {
            self.long.extend(std::mem::take(&mut self.words).into_iter().map(Number::from));
            self.long.pop();
            self.long.push(entry);
        }
        Ok(())
    }

    /// Closes the row that the latest entries form.
    #[inline]
    pub fn end_row(&mut self) -> Result<(), String> {
        let length = self.len() - self.rows * self.width;
        if self.rows > 0 && length != self.width {
            return Err(format!(
                "the rows are ragged: row {} has {length} entries, and row 1 has {}",
                self.rows + 1,
                self.width
            ));
        }
        (self.width, self.rows) = (length, self.rows + 1);
        Ok(())
    }

    pub fn push_row(&mut self, row: impl IntoIterator<Item = Number>) -> Result<(), String> {
        row.into_iter().try_for_each(|entry| self.push(entry))?;
        self.end_row()
    }

    pub fn get(&self, row: usize, column: usize) -> Number {
        let index = row * self.width + column;
        self.words.get(index).map_or_else(|| self.long[index].clone(), |&word| word.into())
    }

    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = Number> {
        (0..self.width).map(move |column| self.get(row, column))
    }

    /// Whether its rows could be points with a homogenising 1.
    pub fn starts_with_ones(&self) -> bool {
        self.width > 1 && self.rows >= self.width && (0..self.rows).all(|row| self.get(row, 0) == 1.into())
    }

    pub fn doubles(&self) -> Vec<f64> {
        (0..self.rows).flat_map(|row| self.row(row)).map(|x| x.to_f64()).collect()
    }

    pub fn words(&self) -> Option<&[i64]> {
        self.long.is_empty().then_some(&self.words)
    }

    pub fn numbers(&self) -> Numbers<'_> {
        self.words().map_or(Numbers::Parsed(&self.long), Numbers::Integers)
    }

    pub fn transposed(self) -> Self {
        fn turn<T: Clone>(entries: &[T], width: usize) -> Vec<T> {
            let mut turned = Vec::with_capacity(entries.len());
            (0..width).for_each(|column| turned.extend(entries.iter().skip(column).step_by(width).cloned()));
            turned
        }
        Self {
            words: turn(&self.words, self.width),
            long: turn(&self.long, self.width),
            width: self.rows,
            rows: self.width,
            ..self
        }
    }

    /// Adds the point that a row (q, x) stands for, which is x / q.
    pub fn push_homogeneous(&mut self, mut row: impl Iterator<Item = Number>) -> Result<(), String> {
        let lead = rational(&row.next().ok_or("a point has no coordinates")?);
        if lead.is_zero() {
            let ray: Vec<_> = row.map(|x| x.to_string()).collect();
            return Err(format!("a ray along ({}) makes the body unbounded", ray.join(", ")));
        }
        if lead.is_negative() {
            return Err(format!("a point has the negative homogenising coordinate {lead}"));
        }
        if num_traits::One::is_one(&lead) {
            return self.push_row(row);
        }
        row.try_for_each(|x| self.push(number(&(rational(&x) / &lead))?))?;
        self.end_row()
    }

    pub fn dehomogenised(&self) -> Result<Self, String> {
        let mut points = Self { has_decimals: self.has_decimals, ..Self::new() };
        (0..self.rows).try_for_each(|row| points.push_homogeneous(self.row(row)))?;
        Ok(points)
    }
}

/// What the rows of a grid mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The format does not say: they are points, or the rows of a cell.
    Rows,
    Points,
    /// Rows (b, a) for b + a·x ≥ 0, after this many equations.
    Inequalities(usize),
    Cell,
    /// One row of the three lengths of a cell, and its three angles in degrees.
    Angles,
    Gram,
}

impl Kind {
    pub fn is_lattice(self) -> bool {
        matches!(self, Self::Cell | Self::Angles | Self::Gram)
    }
}

/// What a question may need beside the body.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    pub norm: Option<CellNorm>,
    pub targets: Option<Grid>,
    pub objective: Option<Grid>,
    /// The one target or objective, or the other body, that the record has been paired with.
    pub target: Vec<Number>,
    pub first: Option<Arc<Data>>,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub kind: Kind,
    pub grid: Grid,
    pub extras: Option<Box<Extras>>,
}

impl Data {
    pub fn new(kind: Kind, grid: Grid) -> Self {
        Self { kind, grid, extras: None }
    }

    pub fn extras(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub fn points(grid: Grid) -> Self {
        Self::new(Kind::Points, grid)
    }

    pub fn inequalities(mut equations: Grid, inequalities: &Grid) -> Result<Self, String> {
        let kind = Kind::Inequalities(equations.rows);
        (0..inequalities.rows).try_for_each(|row| equations.push_row(inequalities.row(row)))?;
        Ok(Self::new(kind, equations))
    }
}

/// The name of a record.
#[derive(Clone, Debug)]
pub enum Id {
    /// Its place in the file, from 1, if it has no name.
    Place(u64),
    Text(String),
    /// A JSON number or constant, as it was written.
    Bare(String),
}

#[derive(Debug)]
pub struct Record {
    pub id: Option<Id>,
    pub line: u64,
    pub data: Result<Data, Fault>,
}

impl Record {
    pub fn new(line: u64, data: Result<Data, Fault>) -> Self {
        Self { id: None, line, data }
    }

    /// Whether it is a bare list of rows, which the next bracket could still belong to.
    pub fn is_rows(&self) -> bool {
        self.id.is_none() && self.data.as_ref().is_ok_and(|data| data.kind == Kind::Rows)
    }
}

/// Some consecutive records of one file.
#[derive(Default)]
pub struct Chunk {
    pub file: String,
    pub records: Vec<Record>,
    pub notes: Vec<String>,
    /// Whether it holds the only record of the whole run.
    pub alone: bool,
    /// Whether its records get a report each, and not a row of a table.
    pub has_reports: bool,
}
