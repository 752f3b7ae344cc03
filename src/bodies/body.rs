//! The public body, with one constructor for each kind of input.

use super::checked::Checked;
use super::generators::{self, Span};
use super::inequalities::{self, Inequalities};
use super::lattice::Lattice;
use super::maximiser::{Maximiser, Maximum};
use super::model::{Model, ModelBody};
use super::norm_function::NormFunction;
use super::points::Polytope;
use super::real_cell::RealCell;
use super::shape::{Kind, Shape};
use super::support::Support;
use super::{angles, ball};
use crate::engine::Quick;
use crate::fast::{CellNorm, Memory};
use crate::limits::{
    DEFAULT_CALL_LIMIT, GRACE_STEPS, MAX_AMBIENT_DIM, MAX_BODY_DIM, MAX_COLUMNS, MAX_GENERATORS, MAX_INEQUALITIES,
    MAX_MODEL_DIM, MAX_POINTS,
};
use crate::numbers::{Ratio, Rows, elimination};
use crate::runtime::{Budget, Error, MAX_THREADS, Numbers, Poll, Progress, Table, Tolerance, check_dim, ensure};
use crate::status::ErrorKind;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::OnceLock;

/// What the caller has set for every question about a body.
#[derive(Default)]
pub struct Controls<'a> {
    pub tolerance: Tolerance,
    pub limit: Option<u64>,
    pub call_limit: Option<u64>,
    pub start: Option<Rows>,
    /// The threads of a long search. 0 counts as 1.
    pub threads: usize,
    /// Whether a callback is promised not to change.
    pub is_fixed: bool,
    /// The quick basis under these controls, unless the body may change.
    pub kept: OnceLock<Box<Quick>>,
    pub poll: Option<Box<Poll<'a>>>,
}

/// A convex body, a unit ball or a lattice: anything that gives integer vectors a norm.
///
/// A body is immutable, and threads may share it. It copies its input; the lifetime is that of its
/// callbacks. It has 1 to 64 dimensions, or as an integer program up to 512. Matrices go in and come out row by row.
///
/// A constructor checks its input for at most a few tenths of a second. Longer checks are left to the first question,
/// under its limit and its poll, and that question then gives the refusal.
///
/// ```
/// use latsize::{Body, Numbers};
///
/// let triangle = Body::from_points(2, Numbers::Text(&["0", "0", "1/2", "0", "1", "1.5"]))?;
/// assert_eq!(triangle.width()?.width.to_string(), "1");
/// # Ok::<(), latsize::Error>(())
/// ```
pub struct Body<'a> {
    pub(crate) shape: Checked<'a>,
    pub(crate) controls: Controls<'a>,
    pub(crate) memory: Memory,
}

fn read_points(dim: usize, points: Numbers, limit: usize) -> Result<Table<'static>, Error> {
    Some(Table::read(points, dim, limit)?).filter(|table| table.count > 0).ok_or(ErrorKind::NoPoints.into())
}

fn read_system(dim: usize, rows: Numbers, equations: usize) -> Result<Inequalities, Error> {
    check_dim(dim, MAX_BODY_DIM, "inequalities")?;
    let table = Table::read(rows, dim + 1, MAX_INEQUALITIES)?;
    ensure!(equations <= table.count, InvalidArgument, "{equations} equations are more than the {} rows", table.count);
    Ok(Inequalities::of_table(table, equations)?)
}

#[inline(always)]
fn read_cell(ambient: usize, rows: Numbers, norm: CellNorm) -> Result<Checked<'static>, Error> {
    check_dim(ambient, MAX_COLUMNS, "the space of a cell")?;
    let rank = rows.count(ambient, usize::MAX)?;
    check_dim(rank, MAX_BODY_DIM, "a cell")?;
    Lattice::of_cell(rows, rank, ambient, norm)
}

/// A basis of Z^`dim` that a caller has given.
pub fn read_start(dim: usize, rows: Numbers) -> Result<Rows, Error> {
    // A start only saves time, so one that takes long to check is of no use.
    let budget = &mut Budget::new(Some(10 * GRACE_STEPS), None);
    let too_long = |kind| match kind {
        ErrorKind::LimitReached => Error::new(ErrorKind::TooLarge, "the entries of the start basis are too long"),
        other => other.into(),
    };
    let (rows, scale) = Table::read(rows, dim, dim)?.scaled(budget).map_err(too_long)?;
    let is_basis =
        rows.len() == dim && scale.is_one() && elimination::is_unimodular(&rows, budget).map_err(too_long)?;
    ensure!(is_basis, InvalidArgument, "a start basis is {dim} rows of integers with determinant 1 or -1");
    Ok(rows)
}

impl<'a> Body<'a> {
    #[inline(always)]
    pub(crate) fn of(shape: Box<dyn Shape + 'a>) -> Self {
        Self::checked(Checked::Ready(shape))
    }

    #[inline(always)]
    fn checked(shape: Checked<'a>) -> Self {
        Self { shape, controls: Controls::default(), memory: Memory::default() }
    }

    /// A fresh budget for one question.
    pub(crate) fn budget(&self) -> Budget<'_> {
        let mut budget = Budget::new(self.controls.limit, self.controls.poll.as_deref());
        budget.threads = self.controls.threads.clamp(1, MAX_THREADS);
        budget.call_limit = self.controls.call_limit.unwrap_or(DEFAULT_CALL_LIMIT);
        budget
    }

    /// The convex hull of points. They may repeat, or span fewer dimensions.
    #[inline(always)]
    pub fn from_points(dim: usize, points: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "points")?;
        let table = match points {
            // A few words fit in `memory`'s headroom, and the general way would take a tenth of the time of their width.
            Numbers::Integers(few) if (1..=128).contains(&few.len()) && few.len() % dim == 0 => {
                Table::of_words(dim, few.to_vec())
            }
            _ => read_points(dim, points, MAX_POINTS)?,
        };
        Ok(Self::of(Box::new(Polytope(table))))
    }

    /// The solutions of rows (b, a) of `dim + 1` entries, which say b + a·x ≥ 0.
    ///
    /// The first `equations` rows say b + a·x = 0 instead. The body may be flat, but not empty or unbounded.
    pub fn from_inequalities(dim: usize, rows: Numbers, equations: usize) -> Result<Self, Error> {
        inequalities::bounded(read_system(dim, rows, equations)?).map(Self::checked)
    }

    /// The same, but the polyhedron may be empty or unbounded.
    ///
    /// It answers the questions about integer points, and has a quick basis unless it is empty. The other questions give
    /// [`ErrorKind::Empty`] or [`ErrorKind::Unbounded`] then. For its integer points alone it may have up to 512 dimensions.
    pub fn from_polyhedron(dim: usize, rows: Numbers, equations: usize) -> Result<Self, Error> {
        check_dim(dim, MAX_MODEL_DIM, "a polyhedron")?;
        if dim > MAX_BODY_DIM {
            return Self::from_model(&Model { equations, ..Model::new(dim, rows) });
        }
        Ok(Self::of(Box::new(read_system(dim, rows, equations)?)))
    }

    /// An integer program, which may have bounds, continuous variables and congruences.
    ///
    /// It answers [`Body::solve`] and the other questions about integer points. Its quick basis is that of its integer variables,
    /// followed by a unit row with no norm for each continuous one.
    ///
    /// Counts and lists refuse continuous variables, and the quick basis refuses more than 64 integer variables. A congruence may
    /// not have a continuous variable.
    ///
    /// ```
    /// use latsize::{Body, Model, Numbers};
    ///
    /// // The x from 0 to 100 that leave 3 modulo 7.
    /// let mut model = Model::new(1, Numbers::Integers(&[0, 1, 100, -1]));
    /// model.congruences = Some(Numbers::Integers(&[7, -3, 1]));
    /// assert_eq!(Body::from_model(&model)?.integer_count()?, 14.into());
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn from_model(model: &Model) -> Result<Self, Error> {
        Ok(Self::of(Box::new(ModelBody::of_model(model)?)))
    }

    /// The same from the text of a file in the MPS format, fixed or free, or in CPLEX's LP format. Decimals are read exactly.
    ///
    /// It keeps the file's objective and the names of its variables. An error's [`row`](Error::row) is the line at fault.
    /// The text is limited to 64 MiB.
    pub fn from_model_text(text: &str) -> Result<Self, Error> {
        Ok(Self::of(Box::new(ModelBody::of_named(crate::formats::read(text)?))))
    }

    /// The norm whose unit ball is the hull of these points. The hull must be symmetric and solid.
    pub fn from_ball_vertices(dim: usize, vertices: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a unit ball")?;
        let table = read_points(dim, vertices, MAX_INEQUALITIES)?;
        Checked::new(move |budget| ball::of_vertices(&table, budget), Kind { dim, ..Kind::default() })
            .map(Self::checked)
    }

    /// The norm whose unit ball solves rows (b, a), which say b + a·x ≥ 0. It must be symmetric and solid.
    pub fn from_ball_inequalities(dim: usize, rows: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a unit ball")?;
        let table = Table::read(rows, dim + 1, MAX_INEQUALITIES)?;
        Checked::new(move |budget| ball::of_inequalities(&table, budget), Kind { dim, ..Kind::default() })
            .map(Self::checked)
    }

    /// The lattice Z^`dim` under a norm in doubles. The norm returns `None` to stop.
    ///
    /// For the basis and the minima alone, [`reduce`](crate::reduce()) is quicker.
    pub fn from_norm(dim: usize, norm: impl Fn(&[i64]) -> Option<f64> + Send + Sync + 'a) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a norm")?;
        Ok(Self::of(Box::new(NormFunction { dim, function: Box::new(norm) })))
    }

    /// As [`Body::from_norm`], with exact values and exact answers.
    pub fn from_exact_norm(
        dim: usize,
        norm: impl Fn(&[i64]) -> Option<Ratio> + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a norm")?;
        Ok(Self::of(Box::new(NormFunction { dim, function: Box::new(norm) })))
    }

    /// The body over which `support(h)` is the greatest h·x. The function returns `None` to stop.
    ///
    /// Answers about it are doubles.
    pub fn from_support(dim: usize, support: impl Fn(&[i64]) -> Option<f64> + Send + Sync + 'a) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a support function")?;
        Ok(Self::of(Box::new(Support { dim, function: Box::new(support) })))
    }

    /// The body of which `maximiser(h, point)` writes a point where h·x is greatest. Answers about it are doubles.
    ///
    /// It takes far fewer calls than a support function. A coordinate that is always a whole number counts as exact.
    pub fn from_maximiser(
        dim: usize,
        maximiser: impl Fn(&[i64], &mut [f64]) -> Maximum + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a maximiser")?;
        Ok(Self::of(Box::new(Maximiser { dim, function: Box::new(maximiser) })))
    }

    /// As [`Body::from_maximiser`], with exact points and exact answers.
    pub fn from_exact_maximiser(
        dim: usize,
        maximiser: impl Fn(&[i64], &mut [Ratio]) -> Maximum + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a maximiser")?;
        Ok(Self::of(Box::new(Maximiser { dim, function: Box::new(maximiser) })))
    }

    /// The lattice that 1 to 64 rows of up to 100,000 coordinates span. Its vectors are their coefficients.
    ///
    /// A cell in [`Numbers::Doubles`] is answered in doubles, and lengths within a relative 1e-12
    /// of each other count as tied. Any other cell is answered exactly. Of a slab or a wire, give the periodic rows alone.
    ///
    /// Rows that are dependent within the rounding of their floating-point entries give [`ErrorKind::Dependent`].
    pub fn from_cell(ambient: usize, rows: Numbers, norm: CellNorm) -> Result<Self, Error> {
        read_cell(ambient, rows, norm).map(Self::checked)
    }

    /// The same under a norm of the rows' space. `norm(x, gradient)` gives the norm of `x`, or `None` to stop.
    ///
    /// If `gradient` is there, it is full of NaN. The norm may write a subgradient over that, which spares most of its calls.
    /// The library computes each lattice vector, less any target, exactly, and rounds it once. It also asks about other real
    /// points of their span. Answers are doubles.
    ///
    /// ```
    /// use latsize::{Body, Numbers};
    ///
    /// let norm = |x: &[f64], _: Option<&mut [f64]>| Some(x.iter().map(|x| x.powi(4)).sum::<f64>().powf(0.25));
    /// let plane = Body::from_real_norm(3, Numbers::Integers(&[1, 0, 1, 0, 1, 1]), norm)?;
    /// assert_eq!(plane.closest(Numbers::Doubles(&[2.0, 3.0, 5.5]))?.coefficients, [2.into(), 3.into()]);
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn from_real_norm(
        ambient: usize,
        rows: Numbers,
        norm: impl Fn(&[f64], Option<&mut [f64]>) -> Option<f64> + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        let euclidean = read_cell(ambient, rows, CellNorm::Euclidean)?;
        Ok(Self::of(Box::new(RealCell { euclidean, norm: Box::new(norm) })))
    }

    /// The lattice that up to 1,000 exact rows generate. They may depend on each other. Doubles must be whole numbers.
    ///
    /// It is the cell of a basis of that lattice, which [`Body::span`] gives with the relations among the rows. `ambient` is at most 64.
    ///
    /// ```
    /// use latsize::{Body, CellNorm, Numbers};
    ///
    /// let body = Body::from_generators(1, Numbers::Integers(&[6, 10]), CellNorm::Euclidean)?;
    /// assert_eq!((body.width()?.width, &body.span()?.relations), (2.into(), &vec![5.into(), (-3).into()]));
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn from_generators(ambient: usize, rows: Numbers, norm: CellNorm) -> Result<Self, Error> {
        check_dim(ambient, MAX_AMBIENT_DIM, "the space of a cell")?;
        let table = read_points(ambient, rows, MAX_GENERATORS)?;
        let kind = Lattice::kind_of_cell(generators::likely_rank(&table), ambient, norm);
        let build = move |budget: &mut Budget| Lattice::of_span(Span::of(&table, budget)?, ambient, norm, budget);
        Checked::new(build, kind).map(Self::checked)
    }

    /// The Euclidean cell in doubles with the lengths a, b, c and the angles α, β, γ in degrees.
    ///
    /// Its first row lies along the first axis, and its second in the plane of the first two.
    pub fn from_lengths_and_angles(lengths: [f64; 3], angles: [f64; 3]) -> Result<Self, Error> {
        Self::from_cell(3, Numbers::Doubles(&angles::rows(lengths, angles)?), CellNorm::Euclidean)
    }

    /// The Euclidean lattice with this symmetric, positive definite Gram matrix.
    ///
    /// One in [`Numbers::Doubles`] need only be symmetric up to rounding, and the mean with its transpose is taken.
    /// It must be definite by more than that rounding.
    pub fn from_gram(dim: usize, gram: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_BODY_DIM, "a Gram matrix")?;
        let (wanted, given) = (dim * dim, gram.len());
        ensure!(given == wanted, InvalidArgument, "a Gram matrix of dimension {dim} has {wanted} entries, not {given}");
        Lattice::of_gram(gram, dim).map(Self::checked)
    }

    /// The number of entries in its lattice vectors. For a cell that is the number of rows.
    pub fn dim(&self) -> usize {
        self.shape.kind().dim
    }

    /// The number of entries in a target. For a cell that is the length of its rows, and otherwise [`Body::dim`].
    pub fn space_dim(&self) -> usize {
        let Kind { dim, ambient, .. } = self.shape.kind();
        ambient.unwrap_or(dim)
    }

    /// States the relative error of its doubles, from 0 to 1e-3. Exact numbers are not affected.
    ///
    /// Norms within four times that share are tied. Points and Gram matrices in doubles are then answered in
    /// doubles, and points that are flat up to that error count as flat.
    pub fn with_tolerance(mut self, tolerance: f64) -> Result<Self, Error> {
        self.controls.tolerance = Tolerance::new(tolerance, self.controls.tolerance.absolute)?;
        self.controls.kept.take();
        Ok(self)
    }

    /// States an error that each coordinate of a point in doubles, or each value of a norm, may have beside its relative one.
    ///
    /// That is the feasibility tolerance of a linear program. It applies to callbacks and to points, not to lattices.
    pub fn with_absolute_tolerance(mut self, tolerance: f64) -> Result<Self, Error> {
        self.controls.tolerance = Tolerance::new(self.controls.tolerance.relative, tolerance)?;
        self.controls.kept.take();
        Ok(self)
    }

    /// Starts the quick basis from these rows, such as the quick basis of the parent node. Their determinant is ±1.
    pub fn with_start(mut self, rows: Numbers) -> Result<Self, Error> {
        (self.controls.start, self.controls.kept) = (Some(read_start(self.dim(), rows)?), OnceLock::new());
        Ok(self)
    }

    /// Promises that its callback always describes the same body. It then keeps its quick basis, as other bodies do, and
    /// past three dimensions its exact questions start from that.
    #[must_use]
    pub fn with_fixed_callback(mut self) -> Self {
        self.controls.is_fixed = true;
        self
    }

    /// Allows each question this many steps, in place of [`DEFAULT_STEP_LIMIT`](crate::limits::DEFAULT_STEP_LIMIT).
    ///
    /// Past them the error is [`ErrorKind::LimitReached`], and [`Error::progress`] has the bounds.
    #[must_use]
    pub fn with_limit(mut self, steps: u64) -> Self {
        self.controls.limit = Some(steps);
        self.controls.kept.take();
        self
    }

    /// Allows each question this many calls of the body's callback, in place of [`DEFAULT_CALL_LIMIT`]. The two calls for a
    /// width of a support function count as one.
    #[must_use]
    pub fn with_call_limit(mut self, calls: u64) -> Self {
        self.controls.call_limit = Some(calls);
        self.controls.kept.take();
        self
    }

    /// Lets a long search use this many threads, the calling one among them. The default is 1.
    ///
    /// The answers and their order do not depend on it. Callbacks and the poll still run on the calling thread alone.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.controls.threads = threads;
        self
    }

    /// Calls `poll` during each search: about every million steps, and before each call of the body's callback.
    ///
    /// `Break` gives [`ErrorKind::Stopped`], and [`Error::progress`] has the bounds.
    #[must_use]
    pub fn with_poll(mut self, poll: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'a) -> Self {
        self.controls.poll = Some(Box::new(poll));
        self
    }
}

impl fmt::Debug for Body<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Body").field("dim", &self.dim()).finish_non_exhaustive()
    }
}
