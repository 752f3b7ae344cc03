//! A lattice, whether it came as a cell or as a Gram matrix, exact or in doubles.

use super::generators::Span;
use super::shape::{Kind, Shape, Target};
use crate::engine::{Euclidean, Explicit, Gauge, KeptBases, LinearForms, Model, Oracle, Style};
use crate::euclid::QuadraticForm;
use crate::fast::{CellNorm, FormBasis, Input, ReducedLattice, routes};
use crate::numbers::{Echelon, Int, Number, Rational, Real, Row, Rows, Wide, matrix, memory, number};
use crate::runtime::{Error, Numbers, Table, Tolerance};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;
use std::sync::OnceLock;

/// Two entries of a Gram matrix in doubles may differ by this share of the lengths of their rows, and be one.
const ASYMMETRY: f64 = 1e-6;

/// Up to this rank, a Gram matrix gets its Minkowski basis when it is made.
const EAGER_RANK: usize = 8;

/// A lattice in exact numbers.
struct Exact {
    model: Model,
    /// The rows of a cell, as integers over a common denominator.
    cell: Option<(Rows, Int)>,
    kept: KeptBases,
    /// What the quick route says of a Minkowski basis, once it has been asked.
    basis: OnceLock<Option<FormBasis>>,
}

pub struct Lattice {
    rank: usize,
    ambient: usize,
    norm: CellNorm,
    is_gram: bool,
    came_in_doubles: bool,
    /// A cell in doubles that a quick route has reduced. It is made exact only for a question that needs it.
    reduced: Option<ReducedLattice>,
    exact: OnceLock<Box<Exact>>,
    pub span: Option<Box<Span>>,
}

fn scaled(table: &Table) -> Step<(Rows, Int)> {
    let (rows, scale) = table.scaled()?;
    // A small matrix of machine words fits in `memory`'s headroom, and the request would slow its basis noticeably.
    if table.words().is_none_or(|words| words.len() > EAGER_RANK * EAGER_RANK) {
        memory::ensure(8 * table.count * memory::weight(rows.iter().flatten()))?;
    }
    Ok((rows, scale))
}

impl Exact {
    fn new(model: Model, cell: Option<(Rows, Int)>) -> Box<Self> {
        Box::new(Self { model, cell, kept: KeptBases::default(), basis: OnceLock::new() })
    }

    fn of_cell((rows, scale): (Rows, Int), norm: CellNorm) -> Box<Self> {
        let columns = || matrix::transpose(&rows).concat();
        let linear = |gauge, entries| Model::Linear(LinearForms::new(gauge, rows.len(), entries, scale.clone()));
        let model = match norm {
            CellNorm::Euclidean => Model::Quadratic(QuadraticForm::new(matrix::gram(&rows), scale.pow(2))),
            CellNorm::Sum => linear(Gauge::Sum, columns()),
            CellNorm::Max => linear(Gauge::Top, [columns(), matrix::negated(&columns())].concat()),
        };
        Self::new(model, Some((rows, scale)))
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

/// Sylvester's criterion: each leading minor is positive.
fn check_definite(rows: &[Row]) -> Result<(), Error> {
    let (mut echelon, bits) = (Echelon::default(), matrix::bits(rows.iter().flatten()));
    memory::ensure(rows.len().pow(3) * (64 + bits as usize / 4))?;
    let mut is_positive = |i: usize| echelon.push(rows[i].clone(), i + 1).is_some_and(|(_, minor)| minor.is_positive());
    if let Some(row) = (0..rows.len()).find(|&i| !is_positive(i)) {
        let message =
            format!("the Gram matrix is not positive definite: its leading minor to row {} is not positive", row + 1);
        return Err(Error::in_row(ErrorKind::NotPositiveDefinite, row, message));
    }
    Ok(())
}

impl Lattice {
    #[inline(always)]
    fn new(rank: usize, ambient: usize, norm: CellNorm, came_in_doubles: bool) -> Box<Self> {
        let exact = OnceLock::new();
        Box::new(Self { rank, ambient, norm, is_gram: false, came_in_doubles, reduced: None, exact, span: None })
    }

    #[inline]
    pub fn of_cell(rows: Numbers, rank: usize, ambient: usize, norm: CellNorm) -> Result<Box<Self>, Error> {
        let mut lattice = Self::new(rank, ambient, norm, matches!(rows, Numbers::Doubles(_)));
        if let Numbers::Doubles(given) = rows {
            ReducedLattice::of_cell(&mut lattice.reduced, given, ambient, norm);
        }
        if lattice.reduced.is_some() { Ok(lattice) } else { lattice.read_exactly(rows).map(|()| lattice) }
    }

    #[inline(never)]
    fn read_exactly(&mut self, rows: Numbers) -> Result<(), Error> {
        let exact = Exact::of_cell(scaled(&Table::read(rows, self.ambient, self.rank)?)?, self.norm);
        if let Some(row) = exact.cell.as_ref().and_then(|(cell, _)| matrix::first_dependent(cell)) {
            let why = if row == 0 { "is zero" } else { "depends on the rows before it" };
            return Err(Error::in_row(ErrorKind::Dependent, row, format!("row {} of the cell {why}", row + 1)));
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
        let (form, mut lattice) =
            (QuadraticForm::new(rows, scale), Self::new(rank, rank, CellNorm::Euclidean, came_in_doubles));
        // An answer of the route proves the matrix definite too, and at a low rank it costs little more.
        let basis = (rank <= EAGER_RANK).then(|| routes::basis_of_form(&form));
        if !matches!(basis, Some(Some(_))) && !form.is_clearly_definite() {
            check_definite(&form.gram)?;
        }
        let mut exact = Exact::new(Model::Quadratic(form), None);
        exact.basis = basis.map_or_else(OnceLock::new, OnceLock::from);
        (lattice.is_gram, lattice.exact) = (true, exact.into());
        Ok(lattice)
    }

    fn exact(&self) -> Step<&Exact> {
        if let Some(exact) = self.exact.get() {
            return Ok(exact);
        }
        let given = self.reduced.as_ref().ok_or(ErrorKind::Internal)?.given();
        let table =
            Table::read(Numbers::Doubles(given), given.len() / self.rank, self.rank).map_err(|error| error.kind())?;
        let exact = Exact::of_cell(scaled(&table)?, self.norm);
        Ok(self.exact.get_or_init(|| exact))
    }
}

impl Shape for Lattice {
    fn kind(&self) -> Kind {
        Kind {
            dim: self.rank,
            cell: (!self.is_gram).then_some((self.ambient, self.norm)),
            is_lattice: true,
            ..Kind::default()
        }
    }

    fn locate(&self, target: Row) -> Step<Target> {
        let Some((cell, scale)) = &self.exact()?.cell else { return Ok(Target::Inside(target)) };
        memory::ensure(16 * self.rank * memory::weight(cell.iter().flatten().chain(&target)))?;
        if self.rank == self.ambient && self.norm != CellNorm::Euclidean {
            let (inverse, den) = matrix::inverse(cell).ok_or(ErrorKind::Internal)?;
            let coefficients = matrix::scaled(&matrix::combine(&target[1..], &inverse), scale);
            return Ok(Target::Inside(matrix::primitive([vec![den * &target[0]], coefficients].concat())));
        }
        let common = scale.lcm(&target[0]);
        let mut rows: Rows = cell.iter().map(|row| matrix::scaled(row, &(&common / scale))).collect();
        rows.push(matrix::scaled(&target[1..], &(&common / &target[0])));
        Ok(Target::Outside(Exact::of_cell((rows, common), self.norm).model))
    }

    fn span(&self) -> Option<&Span> {
        self.span.as_deref()
    }

    fn subtract(&self, vector: &mut [f64], coefficients: &[Number]) -> Step<()> {
        let (cell, scale) = self.exact()?.cell.as_ref().ok_or(ErrorKind::WrongBody)?;
        let coefficients = number::unflattened(coefficients, self.rank).concat();
        for (x, num) in vector.iter_mut().zip(matrix::combine(&coefficients, cell)) {
            *x = Number::fraction(Rational::of_double(*x).minus(&Rational { num, den: scale.clone() })).to_f64();
        }
        Ok(())
    }

    fn open(&self, tolerance: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        let is_rounded = self.came_in_doubles && (!self.is_gram || tolerance.relative > 0.0);
        let style = Style {
            is_squared: self.norm == CellNorm::Euclidean,
            is_rounded,
            tie: if is_rounded { tolerance.tie() } else { 0.0 },
        };
        let Exact { model, cell, kept, .. } = self.exact()?;
        let mut oracle = Explicit::new(Cow::Borrowed(model), style);
        if let Model::Quadratic(form) = model {
            oracle.euclidean = Some(Euclidean { form, vectors: cell.as_ref().map(|(rows, _)| &rows[..]), kept });
        }
        Ok(Box::new(oracle))
    }

    fn route_input(&self) -> Option<Input<'_>> {
        self.reduced.as_ref().map(Input::Lattice).or_else(|| match &**self.exact.get()? {
            Exact { model: Model::Quadratic(form), basis, .. } if self.is_gram || !self.came_in_doubles => {
                Some(Input::Form(form, basis))
            }
            _ => None,
        })
    }

    fn moved_cell(&self, rows: &[Number]) -> Step<Vec<Number>> {
        let Some((cell, scale)) = &self.exact()?.cell else { return Ok(Vec::new()) };
        let rows = &number::unflattened(rows, self.rank);
        memory::ensure(8 * memory::weight(cell.iter().chain(rows).flatten()))?;
        let style = Style { is_rounded: self.came_in_doubles, ..Style::default() };
        Ok(matrix::product(rows, cell)
            .into_iter()
            .flatten()
            .map(|x| style.number(&Rational::new(x, scale.clone())))
            .collect())
    }
}
