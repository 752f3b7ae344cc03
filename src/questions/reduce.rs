//! Reduction under a norm that the caller computes.

use super::successive::{Successive, oriented};
use crate::bodies::checked_tolerance;
use crate::bodies::values::{Reader, Values};
use crate::error::{Error, ErrorKind, Step};
use crate::limits::{DEFAULT_CALL_LIMIT, MAX_AMBIENT_DIM, MAX_DIM, MAX_RANK};
use crate::norm::Norm;
use crate::norm::budget::Budget;
use crate::norm::callback::{Ambient, Callback, Lattice, Returned};
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::memory;
use crate::numbers::ratio::Ratio;
use crate::numbers::rational::Rational;
use crate::numbers::vector::UNITS;
use crate::reduction::minkowski::Minkowski;
use crate::reduction::{Basis, minima, noise, paper, rounds};
use crate::search::oracle::Oracle;
use std::fmt;

/// Which algorithm reduces the basis. Both give the same norms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exact searches whose calls grow like a power of the logarithm of the norms.
    #[default]
    Default,
    /// The paper's algorithms, for up to three dimensions. In three the last step takes about μ3² / (μ1 μ2) calls.
    Paper,
}

/// Choices for [`reduce`] and [`reduce_exact`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    method: Method,
    limit: Option<u64>,
    start: Option<&'a [i64]>,
    tolerance: f64,
    steps: Option<u64>,
}

impl<'a> Options<'a> {
    /// Selects the algorithm.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Allows this many calls of the norm, in place of [`DEFAULT_CALL_LIMIT`].
    #[must_use]
    pub fn limit(self, calls: u64) -> Self {
        Self { limit: Some(calls), ..self }
    }

    /// Reduces the lattice that these 1 to 16 rows span, and keeps their orientation.
    #[must_use]
    pub fn start(self, rows: &'a [i64]) -> Self {
        Self { start: Some(rows), ..self }
    }

    /// States the relative error of a norm in doubles, from 0 to 1e-3. Otherwise it is judged from the values.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Allows the search between the calls this many steps, in place of
    /// [`DEFAULT_STEP_LIMIT`](crate::limits::DEFAULT_STEP_LIMIT).
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    fn lattice(&self, dim: usize) -> Step<Lattice<'a>> {
        let lattice = Lattice { dim, start: self.start };
        if !(1..=MAX_AMBIENT_DIM).contains(&dim) {
            Err(ErrorKind::UnsupportedDimension)
        } else if self.start.is_some_and(|rows| rows.len() % dim != 0) || checked_tolerance(self.tolerance).is_err() {
            Err(ErrorKind::InvalidArgument)
        } else if !(1..=if self.method == Method::Paper { MAX_RANK } else { MAX_DIM }).contains(&lattice.rank()) {
            Err(ErrorKind::UnsupportedDimension)
        } else if self.start.is_some_and(|rows| !matrix::independent(rows, dim)) {
            Err(ErrorKind::Dependent)
        } else if self.start.is_some_and(|rows| rows.contains(&i64::MIN)) {
            Err(ErrorKind::Overflow)
        } else {
            Ok(lattice)
        }
    }
}

/// Items that need no allocation while they are few.
#[derive(Clone)]
enum Room<T, const FEW: usize> {
    Few([T; FEW]),
    Many(Vec<T>),
}

impl<T: Copy, const FEW: usize> Room<T, FEW> {
    fn new(count: usize, fill: T) -> Step<Self> {
        if count <= FEW {
            return Ok(Self::Few([fill; FEW]));
        }
        let mut items = memory::reserved(count)?;
        items.resize(count, fill);
        Ok(Self::Many(items))
    }
}

impl<T, const FEW: usize> Room<T, FEW> {
    fn items(&self) -> &[T] {
        match self {
            Self::Few(items) => items,
            Self::Many(items) => items,
        }
    }

    fn items_mut(&mut self) -> &mut [T] {
        match self {
            Self::Few(items) => items,
            Self::Many(items) => items,
        }
    }
}

/// A Minkowski basis and the successive minima, with norms of type `T`.
#[derive(Clone)]
pub struct Reduction<T> {
    dim: usize,
    rank: usize,
    /// The basis, then the vectors for the minima.
    vectors: Room<i64, { 6 * MAX_AMBIENT_DIM }>,
    /// Their norms.
    norms: Room<T, 6>,
    calls: u64,
    iterations: u64,
}

impl<T> Reduction<T> {
    /// The basis vectors, shortest first.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.vectors.items().chunks(self.dim.max(1)).take(self.rank)
    }

    /// Their norms, μ_1 … μ_d.
    pub fn norms(&self) -> &[T] {
        &self.norms.items()[..self.rank]
    }

    /// The successive minima λ_1 … λ_d.
    pub fn minima(&self) -> &[T] {
        &self.norms.items()[self.rank..2 * self.rank]
    }

    /// Independent vectors that attain the minima.
    pub fn minima_vectors(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.vectors.items().chunks(self.dim.max(1)).skip(self.rank).take(self.rank)
    }

    /// How often the norm was called.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// How often a step changed the basis and had to be repeated.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }
}

impl<T: fmt::Debug> fmt::Debug for Reduction<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let basis: Vec<_> = self.basis().collect();
        out.debug_struct("Reduction").field("basis", &basis).field("norms", &self.norms()).finish_non_exhaustive()
    }
}

/// A reduction that did not reach its proof, with the best basis so far.
#[derive(Clone, Debug)]
pub struct Unfinished<T> {
    kind: ErrorKind,
    best: Box<Outcome<T>>,
}

impl<T> Unfinished<T> {
    /// Why it ended.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The best basis so far, fit for [`Options::start`]. It has no rows if the arguments were refused.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.best.reduction.basis()
    }

    /// The norms of that basis, where the callback has given them.
    pub fn norms(&self) -> &[Option<T>] {
        self.best.reduction.norms()
    }

    /// The vector on which the callback stopped or failed, such as one of norm 0.
    pub fn vector(&self) -> Option<&[i64]> {
        self.best.failed_on(self.kind)
    }

    /// How often the norm was called.
    pub fn calls(&self) -> u64 {
        self.best.reduction.calls
    }

    /// How often a step changed the basis and had to be repeated.
    pub fn iterations(&self) -> u64 {
        self.best.reduction.iterations
    }
}

impl<T> fmt::Display for Unfinished<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.vector() {
            Some(vector) => write!(out, "{}, at {}", self.kind, crate::error::tuple(vector)),
            None => self.kind.fmt(out),
        }
    }
}

impl<T: fmt::Debug> std::error::Error for Unfinished<T> {}

impl<T> From<Unfinished<T>> for Error {
    fn from(unfinished: Unfinished<T>) -> Self {
        Self::new(unfinished.kind, unfinished.to_string())
    }
}

/// All that a run leaves behind, however it ended. It lives on the stack.
#[derive(Clone, Debug)]
pub struct Outcome<T> {
    pub reduction: Reduction<Option<T>>,
    last: Ambient,
}

impl<T> Outcome<T> {
    pub fn failed_on(&self, kind: ErrorKind) -> Option<&[i64]> {
        use ErrorKind::{InvalidNorm, Stopped, ZeroDenominator, ZeroNorm};
        matches!(kind, Stopped | InvalidNorm | ZeroDenominator | ZeroNorm).then(|| &self.last[..self.reduction.dim])
    }
}

/// The callback, as the general search reads it.
struct Calls<'a, T> {
    function: &'a mut dyn FnMut(&[i64]) -> Step<T>,
    lattice: Lattice<'a>,
    limit: u64,
    calls: &'a mut u64,
    last: &'a mut Ambient,
}

impl<T: Returned> Reader for Calls<'_, T> {
    fn is_rounded(&self) -> bool {
        T::IS_ROUNDED
    }

    fn read(&mut self, h: &[i64], _: &mut Budget) -> Step<Rational> {
        self.lattice.embed(h, self.last)?;
        (*self.calls < self.limit).then_some(()).ok_or(ErrorKind::LimitReached)?;
        *self.calls += 1;
        Ok(T::from_value((self.function)(&self.last[..self.lattice.dim])?.check()?).exact())
    }
}

impl<T: Returned> Reduction<Option<T>> {
    /// Writes vector `k`, which has these coefficients.
    fn set(&mut self, k: usize, lattice: Lattice, coefficients: &[i64], norm: Option<T>) -> Step<()> {
        self.norms.items_mut()[k] = norm;
        lattice.embed(coefficients, &mut self.vectors.items_mut()[k * self.dim..])
    }
}

impl<T: Returned> Outcome<T> {
    pub fn new() -> Self {
        let (vectors, norms) = (Room::Few([0; 6 * MAX_AMBIENT_DIM]), Room::Few([None; 6]));
        Self {
            reduction: Reduction { dim: 0, rank: 0, vectors, norms, calls: 0, iterations: 0 },
            last: [0; MAX_AMBIENT_DIM],
        }
    }

    /// The paper's reduction. If noise puts its basis in doubt, it gives that basis and the noise.
    fn by_paper(
        &mut self,
        lattice: Lattice,
        function: &mut dyn FnMut(&[i64]) -> Step<T>,
        options: &Options,
    ) -> Step<Option<(Rows, f64)>> {
        let (rank, out, limit) = (lattice.rank(), &mut self.reduction, options.limit.unwrap_or(DEFAULT_CALL_LIMIT));
        let can_be_lost = T::IS_ROUNDED && options.method == Method::Default && limit > noise::LOST;
        let mut norm = Callback::new(function, lattice, if can_be_lost { noise::LOST } else { limit });
        let ended = match Basis::start(&mut norm, UNITS, rank) {
            Ok(mut basis) => {
                let ended = match options.method {
                    Method::Default => rounds::reduce(&mut norm, &mut basis),
                    Method::Paper => paper::reduce(&mut norm, &mut basis),
                };
                let ended = ended.and_then(|()| minima::finish(&mut norm, &mut basis));
                basis.sort(rank);
                basis.orient()?;
                for k in 0..2 * rank {
                    let point = if k < rank { &basis.rows[k] } else { basis.minimum(k - rank) };
                    out.set(k, lattice, &point.at, Some(T::from_value(point.value)))?;
                }
                (out.iterations, norm.limit) = (basis.iterations, limit);
                let doubt = match ended {
                    Err(ErrorKind::LimitReached) if can_be_lost => Ok(Some(f64::EPSILON)),
                    ended => ended.and_then(|()| noise::doubt(&mut norm, &basis, options.tolerance)),
                };
                doubt.and_then(|doubt| {
                    doubt.map(|noise| memory::ensure(0).map(|()| (Minkowski::of(&basis).rows, noise))).transpose()
                })
            }
            Err(halt) => {
                for (k, unit) in UNITS[..rank].iter().enumerate() {
                    out.set(k, lattice, unit, norm.recall(unit).map(T::from_value))?;
                }
                Err(halt)
            }
        };
        (out.calls, self.last) = (norm.calls, norm.last);
        ended
    }

    fn by_search(
        &mut self,
        lattice: Lattice,
        function: &mut dyn FnMut(&[i64]) -> Step<T>,
        options: &Options,
        start: Option<(Rows, f64)>,
    ) -> Step<()> {
        let (rank, limit, mut calls) =
            (lattice.rank(), options.limit.unwrap_or(DEFAULT_CALL_LIMIT), self.reduction.calls);
        let tolerance = (T::IS_ROUNDED && options.tolerance > 0.0).then_some(options.tolerance);
        let reader = Calls { function, lattice, limit, calls: &mut calls, last: &mut self.last };
        let (mut values, mut budget) =
            (Values::new(rank, Box::new(reader), tolerance), Budget::new(options.steps, None));
        start.into_iter().for_each(|(rows, noise)| values.resume(rows, noise));
        let found = Successive::of(&mut values, &mut budget, true);
        let vectors: Rows = match &found {
            Ok(found) => oriented(&found.basis)
                .into_iter()
                .chain(found.minima.iter().map(|found| found.vector.clone()))
                .collect(),
            Err(_) => {
                let entries: Row = budget.progress.matrix.iter().filter_map(|x| Some(x.exact()?.num)).collect();
                entries.chunks(rank).map(<[_]>::to_vec).collect()
            }
        };
        let written = vectors.iter().enumerate().try_for_each(|(k, h)| {
            let norm = values.recall(h).map(|value| T::from_exact(&value));
            self.reduction.set(k, lattice, &matrix::words(h).ok_or(ErrorKind::Overflow)?, norm)
        });
        drop(values);
        self.reduction.calls = calls;
        found.and(written)
    }

    pub fn run(&mut self, dim: usize, function: &mut dyn FnMut(&[i64]) -> Step<T>, options: &Options) -> Step<()> {
        let lattice = options.lattice(dim)?;
        let (rank, out) = (lattice.rank(), &mut self.reduction);
        if rank <= MAX_RANK {
            (out.dim, out.rank) = (dim, rank);
            let doubt = self.by_paper(lattice, function, options)?;
            return if doubt.is_some() { self.by_search(lattice, function, options, doubt) } else { Ok(()) };
        }
        memory::ensure(1 << 16)?;
        (out.vectors, out.norms) = (Room::new(2 * rank * dim, 0)?, Room::new(2 * rank, None)?);
        (out.dim, out.rank) = (dim, rank);
        self.by_search(lattice, function, options, None)
    }
}

fn run<T: Returned>(
    dim: usize,
    function: &mut dyn FnMut(&[i64]) -> Step<T>,
    options: &Options,
) -> Result<Reduction<T>, Unfinished<T>> {
    let mut outcome = Outcome::new();
    if let Err(kind) = outcome.run(dim, function, options) {
        return Err(Unfinished { kind, best: Box::new(outcome) });
    }
    let Reduction { dim, rank, vectors, norms, calls, iterations } = outcome.reduction;
    let known = |value: Option<T>| value.unwrap_or(T::ZERO);
    let norms = match norms {
        Room::Few(values) => Room::Few(values.map(known)),
        Room::Many(values) => Room::Many(values.into_iter().map(known).collect()),
    };
    Ok(Reduction { dim, rank, vectors, norms, calls, iterations })
}

/// Finds a Minkowski basis of Z^`dim` under a norm in doubles. The norm returns `None` to stop.
///
/// `dim` is 1 to 16. Values that are exact give an exact answer. If they have relative error ε, the true norms of
/// the answer are within max(1e-9, 1000 ε) of the least ones, or the error is [`ErrorKind::TooCoarse`].
///
/// ```
/// let norm = |h: &[i64]| Some((h[0] as f64 + 0.9 * h[1] as f64).hypot(0.1 * h[1] as f64));
/// let reduced = latsize::reduce(2, norm, &latsize::Options::default())?;
/// assert!((reduced.norms()[0] - 0.02f64.sqrt()).abs() < 1e-12);
/// # Ok::<(), latsize::Error>(())
/// ```
pub fn reduce(
    dim: usize,
    mut norm: impl FnMut(&[i64]) -> Option<f64>,
    options: &Options,
) -> Result<Reduction<f64>, Unfinished<f64>> {
    run(dim, &mut |h| norm(h).ok_or(ErrorKind::Stopped), options)
}

/// Finds a Minkowski basis of Z^`dim` under a norm in fractions. The norm returns `None` to stop.
pub fn reduce_exact(
    dim: usize,
    mut norm: impl FnMut(&[i64]) -> Option<Ratio>,
    options: &Options,
) -> Result<Reduction<Ratio>, Unfinished<Ratio>> {
    run(dim, &mut |h| norm(h).ok_or(ErrorKind::Stopped), options)
}
