//! Reduction under a norm that the caller computes.

use super::{Basis, fast, minima, paper};
use crate::error::{Error, ErrorKind, Step};
use crate::limits::{DEFAULT_CALL_LIMIT, MAX_AMBIENT_DIM, MAX_RANK};
use crate::norm::Norm;
use crate::norm::callback::{Ambient, Callback, Lattice, Returned};
use crate::numbers::matrix;
use crate::numbers::ratio::Ratio;
use crate::numbers::vector::UNITS;
use std::fmt;

/// Which algorithm reduces the basis. Both give the same norms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exact searches whose calls grow like a power of the logarithm of the norms.
    #[default]
    Default,
    /// The paper's algorithms. In three dimensions the last step takes about μ3² / (μ1 μ2) calls.
    Paper,
}

/// Choices for [`reduce`] and [`reduce_exact`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    method: Method,
    limit: Option<u64>,
    start: Option<&'a [i64]>,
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

    /// Reduces the lattice that these one to three rows span, and keeps their orientation.
    #[must_use]
    pub fn start(self, rows: &'a [i64]) -> Self {
        Self { start: Some(rows), ..self }
    }

    fn lattice(&self, dim: usize) -> Step<Lattice<'a>> {
        let lattice = Lattice { dim, start: self.start };
        if !(1..=MAX_AMBIENT_DIM).contains(&dim) {
            Err(ErrorKind::UnsupportedDimension)
        } else if self.start.is_some_and(|rows| rows.len() % dim != 0) {
            Err(ErrorKind::InvalidArgument)
        } else if !(1..=MAX_RANK).contains(&lattice.rank()) {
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

/// A Minkowski basis and the successive minima, with norms of type `T`.
#[derive(Clone)]
pub struct Reduction<T> {
    dim: usize,
    rank: usize,
    /// The basis, then the vector for the last minimum.
    vectors: [Ambient; 4],
    norms: [T; 3],
    minima: [T; 3],
    calls: u64,
    iterations: u64,
}

impl<T> Reduction<T> {
    /// The basis vectors, shortest first.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.vectors[..self.rank].iter().map(|row| &row[..self.dim])
    }

    /// Their norms, μ_1 … μ_d.
    pub fn norms(&self) -> &[T] {
        &self.norms[..self.rank]
    }

    /// The successive minima λ_1 … λ_d.
    pub fn minima(&self) -> &[T] {
        &self.minima[..self.rank]
    }

    /// Independent vectors that attain the minima.
    pub fn minima_vectors(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        (0..self.rank).map(|k| &self.vectors[if k == 2 { 3 } else { k }][..self.dim])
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

impl<T: Returned> Outcome<T> {
    pub fn new() -> Self {
        let (vectors, norms) = ([[0; MAX_AMBIENT_DIM]; 4], [None; 3]);
        let reduction = Reduction { dim: 0, rank: 0, vectors, norms, minima: norms, calls: 0, iterations: 0 };
        Self { reduction, last: [0; MAX_AMBIENT_DIM] }
    }

    pub fn run(&mut self, dim: usize, function: &mut dyn FnMut(&[i64]) -> Step<T>, options: &Options) -> Step<()> {
        let lattice = options.lattice(dim)?;
        let (rank, out) = (lattice.rank(), &mut self.reduction);
        let mut norm = Callback::new(function, lattice, options.limit.unwrap_or(DEFAULT_CALL_LIMIT));
        (out.dim, out.rank) = (dim, rank);
        let ended = match Basis::start(&mut norm, UNITS, rank) {
            Ok(mut basis) => {
                let ended = match options.method {
                    Method::Default => fast::reduce(&mut norm, &mut basis),
                    Method::Paper => paper::reduce(&mut norm, &mut basis),
                };
                let ended = ended.and_then(|()| minima::finish(&mut norm, &mut basis));
                basis.sort(rank);
                basis.orient()?;
                for k in 0..rank {
                    lattice.embed(&basis.rows[k].at, &mut out.vectors[k])?;
                    out.norms[k] = Some(T::from_value(basis.rows[k].value));
                    out.minima[k] = Some(T::from_value(basis.minimum(k).value));
                }
                lattice.embed(&basis.minimum(rank - 1).at, &mut out.vectors[3])?;
                out.iterations = basis.iterations;
                ended
            }
            Err(halt) => {
                for (k, unit) in UNITS[..rank].iter().enumerate() {
                    lattice.embed(unit, &mut out.vectors[k])?;
                    out.norms[k] = norm.recall(unit).map(T::from_value);
                }
                Err(halt)
            }
        };
        (out.calls, self.last) = (norm.calls, norm.last);
        ended
    }
}

pub fn run<T: Returned>(
    dim: usize,
    function: &mut dyn FnMut(&[i64]) -> Step<T>,
    options: &Options,
) -> Result<Reduction<T>, Unfinished<T>> {
    let mut outcome = Outcome::new();
    if let Err(kind) = outcome.run(dim, function, options) {
        return Err(Unfinished { kind, best: Box::new(outcome) });
    }
    let Reduction { dim, rank, vectors, norms, minima, calls, iterations } = outcome.reduction;
    let [norms, minima] = [norms, minima].map(|values| values.map(|value| value.unwrap_or(T::ZERO)));
    Ok(Reduction { dim, rank, vectors, norms, minima, calls, iterations })
}

/// Finds a Minkowski basis of Z^`dim` under a norm in doubles. The norm returns `None` to stop.
///
/// Values that are exact give an exact answer. With rounding noise the norms are right to 1e-9.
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
