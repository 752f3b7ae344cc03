//! A lattice, whether it came as a cell or as a Gram matrix, exact or in doubles.

use super::cell::{Cell, CellNorm};
use super::euclidean::{self, Quick};
use super::explicit::Explicit;
use super::shape::{Aim, Listed, Ready, Shape, tie};
use crate::error::{Error, ErrorKind, Step};
use crate::limits::MAX_RANK;
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::memory;
use crate::numbers::number::Number;
use crate::numbers::rational::Rational;
use crate::numbers::real::{Real, Wide};
use crate::numbers::table::{Numbers, Table};
use crate::search::forms::{Forms, Gauge};
use crate::search::model::Model;
use crate::search::oracle::{Oracle, Style};
use crate::search::quadratic::{Orthogonal, Quadratic};
use std::borrow::Cow;
use std::sync::OnceLock;

/// Two entries of a Gram matrix in doubles may differ by this share of the lengths of their rows, and be one.
const ASYMMETRY: f64 = 1e-6;

struct Exact {
    model: Model,
    /// The rows of a cell, as integers over a common denominator.
    cell: Option<(Rows, Int)>,
}

/// What a quick reduction found. One is tried at once, since it also proves that the input is a lattice.
#[allow(clippy::large_enum_variant, reason = "the usual cell must not cost another allocation")]
enum Known {
    Nothing,
    /// A cell in doubles is made exact only for a question that needs it.
    Small(Cell),
    Doubles {
        given: Vec<f64>,
        basis: Quick<f64>,
    },
    /// With its squares on the scale of the model.
    Exact(Quick<i128>),
}

pub struct Lattice {
    rank: usize,
    ambient: usize,
    norm: CellNorm,
    is_gram: bool,
    came_in_doubles: bool,
    known: Known,
    exact: OnceLock<Box<Exact>>,
}

fn scaled(table: &Table) -> Step<(Rows, Int)> {
    let (rows, scale) = table.scaled()?;
    memory::ensure(8 * table.count * memory::weight(rows.iter().flatten()))?;
    Ok((rows, scale))
}

impl Exact {
    fn of_cell((rows, scale): (Rows, Int), norm: CellNorm) -> Box<Self> {
        let columns = || matrix::transpose(&rows).concat();
        let linear = |gauge, entries| Model::Linear(Forms::new(gauge, rows.len(), entries, scale.clone()));
        let model = match norm {
            CellNorm::Euclidean => Model::Quadratic(Quadratic::new(matrix::gram(&rows), scale.pow(2))),
            CellNorm::Sum => linear(Gauge::Sum, columns()),
            CellNorm::Max => linear(Gauge::Top, [columns(), matrix::negated(&columns())].concat()),
        };
        Box::new(Self { model, cell: Some((rows, scale)) })
    }
}

/// The matrix plus its transpose, if the two agree up to rounding. Whole numbers that doubles hold are not rounded.
fn symmetrised(rows: &[Row], is_rounded: bool) -> Result<Rows, Error> {
    let length = |i: usize| Wide::of(&rows[i][i]).abs().sqrt();
    for (i, row) in rows.iter().enumerate() {
        let room = |j: usize| (length(i) * length(j)).times(if is_rounded { ASYMMETRY } else { 0.0 });
        if let Some(j) = (0..i).find(|&j| Wide::of(&(&row[j] - &rows[j][i])).abs() > room(j)) {
            let (row, column) = (i + 1, j + 1);
            let message = format!(
                "the Gram matrix is not symmetric: row {row}, entry {column} differs from row {column}, entry {row}"
            );
            return Err(Error::in_row(ErrorKind::NotSymmetric, i, message));
        }
    }
    Ok(rows.iter().zip(matrix::transpose(rows)).map(|(row, column)| matrix::plus(row, &Int::ONE, &column)).collect())
}

fn check_definite(rows: &[Row]) -> Result<(), Error> {
    let minors = Orthogonal::new(rows.into(), &mut Budget::new(None, None))?.minors;
    if let Some(row) = minors[1..].iter().position(|minor| !minor.is_positive()) {
        let message =
            format!("the Gram matrix is not positive definite: its leading minor to row {} is not positive", row + 1);
        return Err(Error::in_row(ErrorKind::NotPositiveDefinite, row, message));
    }
    Ok(())
}

impl Lattice {
    #[inline]
    pub fn of_cell(rows: Numbers, rank: usize, ambient: usize, norm: CellNorm) -> Result<Box<Self>, Error> {
        let came_in_doubles = matches!(rows, Numbers::Doubles(_));
        let mut lattice = Box::new(Self {
            rank,
            ambient,
            norm,
            is_gram: false,
            came_in_doubles,
            known: Known::Nothing,
            exact: OnceLock::new(),
        });
        if let (Numbers::Doubles(entries), ..=MAX_RANK) = (rows, rank) {
            lattice.known = Known::Small(Cell::empty(rank, ambient, norm));
            if let Known::Small(cell) = &mut lattice.known
                && cell.reduce(entries)
            {
                return Ok(lattice);
            }
        }
        lattice.take_in(rows).map(|()| lattice)
    }

    #[inline(never)]
    fn take_in(&mut self, rows: Numbers) -> Result<(), Error> {
        let Self { rank, ambient, norm, .. } = *self;
        if let (Numbers::Doubles(given), CellNorm::Euclidean, true) = (rows, norm, rank > MAX_RANK)
            && let Some(basis) = euclidean::of_cell(given, ambient, tie(None))
        {
            self.known = Known::Doubles { given: given.into(), basis };
            return Ok(());
        }
        let exact = Exact::of_cell(scaled(&Table::read(rows, ambient, rank)?)?, norm);
        self.known = match &exact.model {
            Model::Quadratic(form) if !self.came_in_doubles => euclidean::of_gram(&form.gram),
            _ => None,
        }
        .map_or(Known::Nothing, Known::Exact);
        if let (Known::Nothing, Some((cell, _))) = (&self.known, &exact.cell) {
            let independent = matrix::independent_rows(cell);
            if let Some(row) = (0..rank).find(|row| !independent.contains(row)) {
                let why = if row == 0 { "is zero" } else { "depends on the rows before it" };
                return Err(Error::in_row(ErrorKind::Dependent, row, format!("row {} of the cell {why}", row + 1)));
            }
        }
        self.exact = exact.into();
        Ok(())
    }

    pub fn of_gram(table: &Table) -> Result<Box<Self>, Error> {
        let ((mut rows, mut scale), rank, came_in_doubles) = (scaled(table)?, table.count, table.is_rounded());
        if (0..rank).any(|i| (0..i).any(|j| rows[i][j] != rows[j][i])) {
            let is_whole = scale.is_one() && matrix::bits(rows.iter().flatten()) <= 53;
            (rows, scale) = (symmetrised(&rows, came_in_doubles && !is_whole)?, scale * 2);
        }
        let known = match euclidean::of_gram(&rows) {
            Some(basis) => Known::Exact(basis),
            None => check_definite(&rows).map(|()| Known::Nothing)?,
        };
        let exact = Box::new(Exact { model: Model::Quadratic(Quadratic::new(rows, scale)), cell: None }).into();
        Ok(Box::new(Self {
            rank,
            ambient: rank,
            norm: CellNorm::Euclidean,
            is_gram: true,
            came_in_doubles,
            known,
            exact,
        }))
    }

    fn exact(&self) -> Step<&Exact> {
        if let Some(exact) = self.exact.get() {
            return Ok(exact);
        }
        let given = match &self.known {
            Known::Small(cell) => cell.given(),
            Known::Doubles { given, .. } => given,
            _ => return Err(ErrorKind::Internal),
        };
        let table =
            Table::read(Numbers::Doubles(given), given.len() / self.rank, self.rank).map_err(|error| error.kind())?;
        let exact = Exact::of_cell(scaled(&table)?, self.norm);
        Ok(self.exact.get_or_init(|| exact))
    }
}

impl Shape for Lattice {
    fn dim(&self) -> usize {
        self.rank
    }

    fn space_dim(&self) -> usize {
        self.ambient
    }

    fn aim(&self, target: Row) -> Step<Aim> {
        let Some((cell, scale)) = &self.exact()?.cell else { return Ok(Aim::Inside(target)) };
        memory::ensure(16 * self.rank * memory::weight(cell.iter().flatten().chain(&target)))?;
        if self.rank == self.ambient && self.norm != CellNorm::Euclidean {
            let (inverse, den) = matrix::inverse(cell).ok_or(ErrorKind::Internal)?;
            let coefficients = matrix::scaled(&matrix::combine(&target[1..], &inverse), scale);
            return Ok(Aim::Inside(matrix::primitive([vec![den * &target[0]], coefficients].concat())));
        }
        let common = scale.lcm(&target[0]);
        let mut rows: Rows = cell.iter().map(|row| matrix::scaled(row, &(&common / scale))).collect();
        rows.push(matrix::scaled(&target[1..], &(&common / &target[0])));
        Ok(Aim::Outside(Exact::of_cell((rows, common), self.norm).model))
    }

    fn is_euclidean_cell(&self) -> bool {
        !self.is_gram && self.norm == CellNorm::Euclidean
    }

    fn subtract(&self, vector: &mut [f64], coefficients: &[Number]) -> Step<()> {
        let (cell, scale) = self.exact()?.cell.as_ref().ok_or(ErrorKind::WrongBody)?;
        let coefficients: Row = coefficients.iter().filter_map(|x| Some(x.exact()?.num)).collect();
        for (x, num) in vector.iter_mut().zip(matrix::combine(&coefficients, cell)) {
            *x = Number::fraction(Rational::of_double(*x).minus(&Rational { num, den: scale.clone() })).to_f64();
        }
        Ok(())
    }

    fn open(&self, tolerance: Option<f64>) -> Step<Box<dyn Oracle + '_>> {
        let is_rounded = self.came_in_doubles && (!self.is_gram || tolerance.is_some());
        let style = Style {
            is_squared: self.norm == CellNorm::Euclidean,
            is_rounded,
            tie: if is_rounded { tie(tolerance) } else { 0.0 },
        };
        Ok(Box::new(Explicit { model: Cow::Borrowed(&self.exact()?.model), style }))
    }

    fn ready(&self, what: Ready, tolerance: Option<f64>) -> Option<Listed> {
        let numbers = |words: &[i64]| words.iter().map(|&word| word.into()).collect();
        match (&self.known, what, tolerance) {
            (Known::Small(cell), ..) => cell.ready(what, tie(tolerance)),
            (Known::Doubles { basis, .. }, Ready::Basis, None) => {
                let rising = basis.squares.iter().scan(0.0, |most, square| {
                    *most = square.max(*most);
                    Some(Number::double(most.sqrt()))
                });
                let cell = basis.cell.iter().copied().map(Number::double).collect();
                Some(Listed { norms: rising.collect(), rows: numbers(&basis.rows), cell })
            }
            (Known::Exact(basis), Ready::Basis, None) => {
                let Exact { model: Model::Quadratic(form), cell } = self.exact().ok()? else { return None };
                let norm = |&square: &i128| Number::root(Rational { num: square.into(), den: form.scale.clone() });
                let rows = || basis.rows.chunks(self.rank).map(matrix::of_words).collect::<Rows>();
                let cell = if cell.is_some() { self.moved_cell(&rows()).ok()? } else { Vec::new() };
                Some(Listed { norms: basis.squares.iter().map(norm).collect(), rows: numbers(&basis.rows), cell })
            }
            _ => None,
        }
    }

    fn moved_cell(&self, rows: &[Row]) -> Step<Vec<Number>> {
        let Some((cell, scale)) = &self.exact()?.cell else { return Ok(Vec::new()) };
        memory::ensure(8 * memory::weight(cell.iter().chain(rows).flatten()))?;
        let style = Style { is_rounded: self.came_in_doubles, ..Style::default() };
        Ok(matrix::product(rows, cell)
            .into_iter()
            .flatten()
            .map(|x| style.number(&Rational::new(x, scale.clone())))
            .collect())
    }
}
