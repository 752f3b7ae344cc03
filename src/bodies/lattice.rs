//! A lattice, whether it came as a cell or as a Gram matrix, exact or in doubles.

use super::checked::Checked;
use super::generators::Span;
use super::shape::{Kind, Shape, Target};
use super::{singular, tall};
use crate::euclid::QuadraticForm;
use crate::fast::{CellNorm, FormBasis, Gram, Input, RoutedCell, routes};
use crate::limits::{ASYMMETRY, MAX_AMBIENT_DIM};
use crate::norms::{Gauge, KeptBases, LinearForms, Model, Style};
use crate::numbers::{
    Echelon, Int, Number, Point, Rational, Real, Row, Rows, Wide, elimination, matrix, memory, number,
};
use crate::oracles::{Explicit, Opening, Oracle};
use crate::runtime::{Budget, Error, Numbers, Table, Tolerance};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// Up to this rank, a Gram matrix gets its Minkowski basis when it is made.
const EAGER_RANK: usize = 8;

/// A lattice in exact numbers.
struct Exact {
    /// For a [tall] cell it is the Euclidean norm, whose reduced basis is a good start.
    model: Model,
    /// For a cell, its `vectors` are the rows, as integers over this denominator.
    kept: Arc<KeptBases>,
    den: Option<Int>,
    /// What the quick route says of a Minkowski basis, once it has been asked.
    basis: OnceLock<Option<FormBasis>>,
}

pub struct Lattice {
    rank: usize,
    ambient: usize,
    norm: CellNorm,
    is_gram: bool,
    came_in_doubles: bool,
    /// A cell that a quick route has checked. It is made exact only for a question that needs it.
    routed: Option<RoutedCell>,
    /// Likewise a Gram matrix that a quick route has checked.
    gram: Option<Box<Gram>>,
    exact: OnceLock<Box<Exact>>,
    span: Option<Box<Span>>,
}

fn scaled(table: &Table, budget: &mut Budget) -> Step<(Rows, Int)> {
    let (rows, scale) = table.scaled(budget)?;
    // A small matrix of machine words fits in `memory`'s headroom, and the request would slow its basis noticeably.
    if table.words().is_none_or(|words| words.len() > EAGER_RANK * EAGER_RANK) {
        // The products of the rows are twice as long as their longest entries.
        let longest: usize = rows.iter().map(|row| 64 + matrix::bits(row) as usize / 4).sum();
        memory::ensure(8 * (memory::weight(rows.iter().flatten()) + table.count * longest))?;
    }
    Ok((rows, scale))
}

impl Exact {
    fn new(model: Model, cell: Option<(Rows, Int)>) -> Box<Self> {
        let (rows, den) = cell.unzip();
        Box::new(Self {
            model,
            kept: KeptBases::of_vectors(rows.unwrap_or_default()).into(),
            den,
            basis: OnceLock::new(),
        })
    }

    /// The rows of a cell, as integers over a common denominator.
    fn cell(&self) -> Option<(&Rows, &Int)> {
        Some((&self.kept.vectors, self.den.as_ref()?))
    }

    fn of_cell((rows, scale): (Rows, Int), norm: CellNorm, budget: &mut Budget) -> Step<Box<Self>> {
        let norm = if tall::is_tall(rows.len(), rows[0].len()) { CellNorm::Euclidean } else { norm };
        Ok(Self::new(model_of(&rows, &scale, norm, budget)?, Some((rows, scale))))
    }
}

fn model_of(rows: &Rows, scale: &Int, norm: CellNorm, budget: &mut Budget) -> Step<Model> {
    let columns = || matrix::transpose(rows).concat();
    let linear = |gauge, entries| Model::Linear(LinearForms::new(gauge, rows.len(), entries, scale.clone()));
    Ok(match norm {
        CellNorm::Euclidean => Model::Quadratic(QuadraticForm::new(matrix::metered_gram(rows, budget)?, scale.pow(2))),
        CellNorm::Sum => linear(Gauge::Sum, columns()),
        CellNorm::Max => linear(Gauge::Top, [columns(), matrix::negated(&columns())].concat()),
    })
}

fn make_room_for_target(cell: &Rows, target: &Point) -> Step<()> {
    let copies = if tall::is_tall(cell.len(), cell[0].len()) { 2 } else { 16 };
    memory::ensure(copies * (memory::weight(cell.iter().flatten()) + cell.len() * memory::weight(target.homogeneous())))
}

/// The coefficients of a target that lies in the span of a cell.
pub fn coefficients_of((cell, scale): (&Rows, &Int), target: &Point, budget: &mut Budget) -> Step<Point> {
    make_room_for_target(cell, target)?;
    let (square, image) = match cell.len() == cell[0].len() {
        true => (Cow::Borrowed(cell), target.numerators().to_vec()),
        false => (Cow::Owned(matrix::metered_gram(cell, budget)?), matrix::image(cell, target.numerators())),
    };
    let (inverse, den) = elimination::inverse(&square, budget)?.ok_or(ErrorKind::Internal)?;
    Ok(Point::new(den * target.den(), matrix::scaled(&matrix::combine(&image, &inverse), scale)).lowest())
}

/// The rows of a cell with a target as one more, over a common denominator.
pub fn with_target((cell, scale): (&Rows, &Int), target: &Point) -> Step<(Rows, Int)> {
    make_room_for_target(cell, target)?;
    let common = scale.lcm(target.den());
    let mut rows: Rows = cell.iter().map(|row| matrix::scaled(row, &(&common / scale))).collect();
    rows.push(matrix::scaled(target.numerators(), &(&common / target.den())));
    Ok((rows, common))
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

fn form_of(table: &Table, budget: &mut Budget) -> Result<QuadraticForm, Error> {
    let (rows, scale) = scaled(table, budget)?;
    if (0..table.count).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i])) {
        return Ok(QuadraticForm::new(rows, scale));
    }
    let is_whole = scale.is_one() && matrix::bits(rows.iter().flatten()) <= table.precision(0, 0).unwrap_or(0).into();
    Ok(QuadraticForm::new(symmetrised(&rows, table.is_rounded() && !is_whole)?, scale * 2))
}

/// Sylvester's criterion: each leading minor is positive.
fn check_definite(rows: &[Row], budget: &mut Budget) -> Result<(), Error> {
    let mut echelon = Echelon::default();
    for (i, row) in rows.iter().enumerate() {
        if !echelon.push(row.clone(), i + 1, budget)?.is_some_and(Int::is_positive) {
            let why = format!("its leading minor to row {} is not positive", i + 1);
            return Err(not_definite(i, &why));
        }
    }
    Ok(())
}

fn not_definite(row: usize, why: &str) -> Error {
    Error::in_row(ErrorKind::NotPositiveDefinite, row, format!("the Gram matrix is not positive definite: {why}"))
}

fn dependent(row: usize, why: &str) -> Error {
    Error::in_row(ErrorKind::Dependent, row, format!("row {} of the cell {why}", row + 1))
}

impl Lattice {
    #[inline(always)]
    fn new(rank: usize, ambient: usize, norm: CellNorm, came_in_doubles: bool) -> Box<Self> {
        let exact = OnceLock::new();
        Box::new(Self {
            rank,
            ambient,
            norm,
            is_gram: false,
            came_in_doubles,
            routed: None,
            gram: None,
            exact,
            span: None,
        })
    }

    pub fn kind_of_cell(rank: usize, ambient: usize, norm: CellNorm) -> Kind {
        let is_euclidean_cell = norm == CellNorm::Euclidean;
        Kind { dim: rank, ambient: Some(ambient), is_euclidean_cell, is_lattice: true, ..Kind::default() }
    }

    #[inline]
    pub fn of_cell(rows: Numbers, rank: usize, ambient: usize, norm: CellNorm) -> Result<Checked<'static>, Error> {
        if ambient <= MAX_AMBIENT_DIM {
            // A route declines long before so much cancels that rounding could have made the rows dependent.
            let mut lattice = Self::new(rank, ambient, norm, matches!(rows, Numbers::Doubles(_)));
            RoutedCell::fill(&mut lattice.routed, rows, [rank, ambient], norm);
            if lattice.routed.is_some() {
                return Ok(Checked::Ready(lattice));
            }
        }
        Self::read_exactly(rows, Self::kind_of_cell(rank, ambient, norm), ambient, norm)
    }

    #[inline(never)]
    fn read_exactly(rows: Numbers, kind: Kind, ambient: usize, norm: CellNorm) -> Result<Checked<'static>, Error> {
        let table = Table::read(rows, ambient, kind.dim)?;
        Checked::new(move |budget| Ok(Self::of_table(&table, norm, budget)?), kind)
    }

    fn of_table(table: &Table, norm: CellNorm, budget: &mut Budget) -> Result<Box<Self>, Error> {
        let (rows, scale) = scaled(table, budget)?;
        if let Some(row) = elimination::first_dependent(&rows, budget)? {
            return Err(dependent(row, if row == 0 { "is zero" } else { "depends on the rows before it" }));
        } else if let Some(row) = singular::row_of_cell(table, &rows, &scale, budget)? {
            let why = "depends on the others within the rounding of their entries: give exact numbers if it does not";
            return Err(dependent(row, why));
        }
        Ok(Self::of_independent((rows, scale), norm, table.is_rounded(), budget)?)
    }

    /// The cell of independent rows over a common denominator.
    pub fn of_independent(cell: (Rows, Int), norm: CellNorm, is_rounded: bool, budget: &mut Budget) -> Step<Box<Self>> {
        let mut lattice = Self::new(cell.0.len(), cell.0[0].len(), norm, is_rounded);
        lattice.exact = Exact::of_cell(cell, norm, budget)?.into();
        Ok(lattice)
    }

    /// The cell of a basis of some generators.
    pub fn of_span(span: Span, ambient: usize, norm: CellNorm, budget: &mut Budget) -> Result<Box<dyn Shape>, Error> {
        let mut lattice =
            Self::of_table(&Table::read(Numbers::Parsed(&span.cell), ambient, usize::MAX)?, norm, budget)?;
        lattice.span = Some(span.into());
        Ok(lattice)
    }

    pub fn of_gram(entries: Numbers, rank: usize) -> Result<Checked<'static>, Error> {
        if let Some(gram) = routes::gram(entries, rank) {
            let mut lattice = Self::new(rank, rank, CellNorm::Euclidean, matches!(entries, Numbers::Doubles(_)));
            (lattice.is_gram, lattice.gram) = (true, Some(gram));
            return Ok(Checked::Ready(lattice));
        }
        let table = Table::read(entries, rank, rank)?;
        let kind = Kind { dim: rank, is_lattice: true, ..Kind::default() };
        Checked::new(move |budget| Self::of_exact_gram(&table, budget), kind)
    }

    fn of_exact_gram(table: &Table, budget: &mut Budget) -> Result<Box<dyn Shape>, Error> {
        let (form, rank) = (form_of(table, budget)?, table.count);
        let mut lattice = Self::new(rank, rank, CellNorm::Euclidean, table.is_rounded());
        // An answer of the route proves the matrix definite too, and at a low rank it costs little more.
        let basis = (rank <= EAGER_RANK).then(|| routes::basis_of_form(&form));
        if !matches!(basis, Some(Some(_))) && !form.is_clearly_definite() {
            check_definite(&form.gram, budget)?;
        }
        if let Some(row) = singular::row_of_gram(table, &form.gram, &form.scale, budget)? {
            return Err(not_definite(
                row,
                "it is singular within the rounding of its entries; give exact numbers if it is not",
            ));
        }
        let mut exact = Exact::new(Model::Quadratic(form), None);
        exact.basis = basis.map_or_else(OnceLock::new, OnceLock::from);
        (lattice.is_gram, lattice.exact) = (true, exact.into());
        Ok(lattice)
    }

    fn style(&self, tolerance: Tolerance) -> Style {
        let is_rounded = self.came_in_doubles && (!self.is_gram || tolerance.relative > 0.0);
        let tie = if is_rounded { tolerance.tie() } else { 0.0 };
        Style { is_squared: self.norm == CellNorm::Euclidean, is_rounded, tie }
    }

    /// The gauge of its norm, if it takes its columns as it needs them.
    fn tall_gauge(&self) -> Option<Gauge> {
        let gauge = if self.norm == CellNorm::Sum { Gauge::Sum } else { Gauge::Top };
        (self.norm != CellNorm::Euclidean && tall::is_tall(self.rank, self.ambient)).then_some(gauge)
    }

    fn exact(&self) -> Step<&Exact> {
        if let Some(exact) = self.exact.get() {
            return Ok(exact);
        }
        // The routes take at most 64 rows of 64 doubles, so this ends within some hundredths of a second.
        let budget = &mut Budget::new(None, None);
        let read = |given: &[f64]| match self.came_in_doubles {
            true => Table::read(Numbers::Doubles(given), self.ambient, self.rank).map_err(|error| error.kind()),
            false => Ok(Table::of_words(self.ambient, given.iter().map(|&x| x as i64).collect::<Vec<_>>())),
        };
        let exact = match (&self.routed, &self.gram) {
            (Some(cell), _) => Exact::of_cell(scaled(&read(cell.given())?, budget)?, self.norm, budget)?,
            (_, Some(gram)) => {
                let form = form_of(&read(&gram.given)?, budget).map_err(|error| error.kind())?;
                Exact::new(Model::Quadratic(form), None)
            }
            _ => return Err(ErrorKind::Internal),
        };
        Ok(self.exact.get_or_init(|| exact))
    }
}

impl Shape for Lattice {
    fn kind(&self) -> Kind {
        let of_gram = Kind { dim: self.rank, is_lattice: true, ..Kind::default() };
        if self.is_gram { of_gram } else { Self::kind_of_cell(self.rank, self.ambient, self.norm) }
    }

    fn cell(&self) -> Step<(&Rows, &Int)> {
        self.exact()?.cell().ok_or(ErrorKind::WrongBody)
    }

    fn locate(&self, target: Point, opening: Opening, budget: &mut Budget) -> Step<Target<'_>> {
        let Some((cell, scale)) = self.exact()?.cell() else { return Ok(Target::Inside(target)) };
        if self.norm != CellNorm::Euclidean && self.tall_gauge().is_none() {
            // A target in the span of the rows is searched for in the lattice's own reduced basis.
            let own = coefficients_of((cell, scale), &target, budget)?;
            let is_reached = |(x, wanted): (Int, &Int)| x * target.den() == wanted * own.den() * scale;
            if matrix::combine(own.numerators(), cell).into_iter().zip(target.numerators()).all(is_reached) {
                return Ok(Target::Inside(own));
            }
        }
        let (rows, den) = with_target((cell, scale), &target)?;
        let style = self.style(opening.tolerance);
        Ok(Target::outside(match self.tall_gauge() {
            Some(gauge) => tall::open(gauge, Cow::Owned(rows), &den, style, Opening { start: None, ..opening })?,
            None => Box::new(Explicit::new(Cow::Owned(model_of(&rows, &den, self.norm, budget)?), style)),
        }))
    }

    fn span(&self) -> Option<&Span> {
        self.span.as_deref()
    }

    fn subtract(&self, vector: &mut [f64], coefficients: &[Number]) -> Step<()> {
        let (cell, scale) = self.exact()?.cell().ok_or(ErrorKind::WrongBody)?;
        let coefficients = number::unflattened(coefficients, self.rank).concat();
        for (x, num) in vector.iter_mut().zip(matrix::combine(&coefficients, cell)) {
            *x = Number::fraction(Rational::of_double(*x).minus(&Rational { num, den: scale.clone() })).to_f64();
        }
        Ok(())
    }

    fn open(&self, opening: Opening, budget: &mut Budget) -> Step<Box<dyn Oracle + '_>> {
        let style = self.style(opening.tolerance);
        let Exact { model, kept, .. } = self.exact()?;
        if let Some(gauge) = self.tall_gauge() {
            let (rows, den) = self.cell()?;
            let start =
                opening.start.map_or_else(|| kept.after_lll(model.quadratic()?, budget).map(|kept| &kept.rows), Ok)?;
            return tall::open(gauge, Cow::Borrowed(rows), den, style, Opening { start: Some(start), ..opening });
        }
        let oracle = Explicit::new(Cow::Borrowed(model), style).starting_from(opening.start);
        Ok(Box::new(if style.is_squared { oracle.keeping(kept.clone()) } else { oracle }))
    }

    fn route_input(&self) -> Option<Input<'_>> {
        self.routed.as_ref().filter(|_| self.came_in_doubles).map(Input::Lattice).or_else(|| {
            match self.exact().ok()? {
                _ if self.norm != CellNorm::Euclidean => None,
                Exact { model: Model::Quadratic(form), basis, .. } if self.is_gram || !self.came_in_doubles => {
                    Some(Input::Form(form, basis))
                }
                _ => None,
            }
        })
    }

    fn near_input(&self) -> Option<Input<'_>> {
        self.routed.as_ref().map(Input::Lattice).or(self.gram.as_deref().map(Input::Gram))
    }

    fn moved_cell(&self, rows: &[Number], budget: &mut Budget) -> Step<Vec<Number>> {
        let Some((cell, scale)) = self.exact()?.cell() else { return Ok(Vec::new()) };
        let rows = &number::unflattened(rows, self.rank);
        memory::ensure(8 * memory::weight(cell.iter().chain(rows).flatten()))?;
        let style = Style { is_rounded: self.came_in_doubles, ..Style::default() };
        budget.products(
            rows.len() * self.rank * self.ambient,
            matrix::bits(rows.iter().flatten()),
            matrix::bits(cell.iter().flatten()),
        )?;
        style.numbers(matrix::product(rows, cell).concat(), scale, budget)
    }
}
