//! Takes a callback through the engine that suits it: near the origin, in words, or the general search.

use super::options::{Method, Options};
use super::results::{Outcome, Reduction, Room};
use crate::bodies::values::{Reader, Values};
use crate::error::{ErrorKind, Step};
use crate::limits::{DEFAULT_CALL_LIMIT, MAX_AMBIENT_DIM, MAX_RANK};
use crate::norm::Norm;
use crate::norm::budget::Budget;
use crate::norm::callback::{Ambient, Callback, Lattice, REMEMBERED, Returned};
use crate::norm::near::{Near, Packed};
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::memory;
use crate::numbers::rational::Rational;
use crate::numbers::vector::{UNITS, is_right_handed};
use crate::questions::successive::{Successive, oriented};
use crate::reduction::minkowski::Minkowski;
use crate::reduction::{self, Basis, minima, noise, paper, rounds};
use crate::search::oracle::Oracle;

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
    #[inline(always)]
    pub fn new() -> Self {
        let (vectors, norms) = (Room::Fewest([0; _]), Room::Fewest([None; _]));
        Self {
            reduction: Reduction { dim: 0, rank: 0, vectors, norms, calls: 0, iterations: 0 },
            last: [0; MAX_AMBIENT_DIM],
        }
    }

    /// The default method on Z^d, if it ends near the origin and noise cannot matter.
    fn by_small_steps(&mut self, norm: &mut Near<T>) -> Option<()> {
        let (rank, out) = (self.reduction.rank, &mut self.reduction);
        let basis = reduction::reduce(norm, Packed::UNITS, rank).ok()?;
        (!T::IS_ROUNDED || basis.rows[rank - 1].real() / basis.rows[0].real() <= noise::ROUND).then_some(())?;
        let mut rows = basis.rows.each_ref().map(|row| row.at.word());
        let sign = if is_right_handed(rows) { 1 } else { -1 };
        rows[rank - 1] = rows[rank - 1].map(|x| sign * x);
        let third = basis.third_minimum.as_ref().map_or(rows[2], |u| u.at.word());
        let (vectors, norms) = (out.vectors.items_mut(), out.norms.items_mut());
        for (first, rows) in [(0, rows), (rank, [rows[0], rows[1], third])] {
            // Each row is written whole, and the next one covers what is too much.
            (0..rank).for_each(|k| vectors[(first + k) * rank..][..3].copy_from_slice(&rows[k]));
        }
        for k in 0..rank {
            (norms[k], norms[rank + k]) =
                (Some(T::from_small(basis.rows[k].value)), Some(T::from_small(basis.minimum(k).value)));
        }
        (out.calls, out.iterations) = (norm.calls as u64, basis.iterations);
        Some(())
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

    #[inline(never)]
    fn in_general(
        &mut self,
        lattice: Lattice,
        function: &mut dyn FnMut(&[i64]) -> Step<T>,
        options: &Options,
    ) -> Step<()> {
        let (dim, rank, out) = (lattice.dim, lattice.rank(), &mut self.reduction);
        if rank > MAX_RANK {
            memory::ensure(1 << 16)?;
            out.norms = Room::new(2 * rank, None)?;
        }
        if dim > MAX_RANK {
            out.vectors = Room::new(2 * rank * dim, 0)?;
        }
        (out.dim, out.rank) = (dim, rank);
        let doubt = if rank > MAX_RANK { None } else { self.by_paper(lattice, function, options)? };
        if rank > MAX_RANK || doubt.is_some() { self.by_search(lattice, function, options, doubt) } else { Ok(()) }
    }

    pub fn run(&mut self, dim: usize, function: &mut dyn FnMut(&[i64]) -> Step<T>, options: &Options) -> Step<()> {
        let lattice = options.lattice(dim)?;
        let is_plain = options.start.is_none() && options.method == Method::Default && options.tolerance == 0.0;
        if dim > MAX_RANK || !is_plain || options.limit.is_some_and(|limit| limit < REMEMBERED as u64) {
            return self.in_general(lattice, function, options);
        }
        let mut norm = Near::new(function, dim);
        (self.reduction.dim, self.reduction.rank) = (dim, dim);
        self.by_small_steps(&mut norm).map_or_else(|| self.in_general(lattice, &mut norm.replay(), options), Ok)
    }
}
