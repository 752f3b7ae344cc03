//! All lattice vectors up to a norm.

use super::ask::{norms, one_number};
use crate::bodies::Body;
use crate::error::{Error, ErrorKind, Step, tuple};
use crate::limits::MAX_DIM;
use crate::numbers::matrix;
use crate::numbers::memory;
use crate::numbers::number::Number;
use crate::numbers::rational::Rational;
use crate::numbers::real::{Real, Wide};
use crate::numbers::table::Numbers;
use crate::search::enumeration::{Next, Scope, enumerate};
use crate::search::model::{Bound, Model};
use crate::search::solver::{Goal, Prepared, Rule, Solver};
use std::ops::ControlFlow;

/// Short vectors in arrays.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShortVectors {
    /// The vectors, row by row.
    pub vectors: Vec<i64>,
    /// Their norms, rounded.
    pub norms: Vec<f64>,
}

/// Lists the vectors of a Euclidean lattice in machine arithmetic, unless its numbers do not fit.
///
/// Doubles decide for each vector that is not within their rounding of the bound.
fn list_euclidean(solver: &mut Solver, bound: &Bound, keep: &mut impl FnMut(&[i64], f64) -> Step<()>) -> Step<bool> {
    let (_, budget, basis, Prepared { model: model @ Model::Quadratic(form), ellipsoid }) = solver.parts()? else {
        return Ok(false);
    };
    let (dim, radius, most) = (basis.len(), model.radius(&model.tightened(bound).value), bound.value.wide().to_f64());
    let gram: Vec<f64> = form.gram.iter().flatten().map(|x| (Wide::of(x) / Wide::of(&form.scale)).to_f64()).collect();
    let is_tame = |i: usize| (1e-200..1e200).contains(&gram[i * (dim + 1)]) && ellipsoid.rate(i) * radius < 1e8.into();
    let Some(rows) =
        matrix::words(&basis.concat()).filter(|_| matrix::bits(basis.iter().flatten()) < 30 && (0..dim).all(is_tame))
    else {
        return Ok(false);
    };
    let (scope, margin) = (Scope { rule: Rule::Independent, fixed: 0, free: 0, radius }, 8.0 * (ellipsoid.slack - 1.0));
    enumerate(ellipsoid, scope, budget, &mut |x, budget| {
        let (mut square, mut h) = (0.0, [0; MAX_DIM]);
        for ((&times, entries), row) in x.iter().zip(gram.chunks_exact(dim)).zip(rows.chunks_exact(dim)) {
            square += times as f64 * entries.iter().zip(x).map(|(entry, &other)| entry * other as f64).sum::<f64>();
            h.iter_mut().zip(row).for_each(|(sum, entry)| *sum += times * entry);
        }
        if square < most * (1.0 - margin)
            || square <= most * (1.0 + margin) && bound.admits(&form.value(&matrix::of_words(x), budget)?)
        {
            let sign = h.iter().find(|&&x| x != 0).map_or(1, |x| x.signum());
            h[..dim].iter_mut().for_each(|x| *x *= sign);
            budget.renew();
            keep(&h[..dim], square.sqrt())?;
        }
        Ok(Next::Continue)
    })?;
    Ok(true)
}

/// Hands on each vector in its exact form.
fn list(solver: &mut Solver, bound: Bound, visit: &mut dyn FnMut(&[Number], &Number) -> Step<()>) -> Step<()> {
    let (style, mut entries) = (solver.oracle.style(), Vec::new());
    solver.each(bound, true, &mut |found, budget| {
        budget.renew();
        budget.products(16, found.value.num.bits(), found.value.den.bits())?;
        entries.clear();
        entries.extend(matrix::upward(found.vector).into_iter().map(Number::integer));
        visit(&entries, &style.number(&found.value))
    })
}

impl Body<'_> {
    /// Runs `work` on a solver and on the values up to the bound, unless the body is flat.
    fn up_to(&self, bound: Numbers, work: impl FnOnce(&mut Solver, Bound) -> Step<()>) -> Result<(), Error> {
        let bound = one_number(bound, "the bound")?;
        if bound < Rational::ZERO {
            return Ok(());
        }
        let flat = self.ask(|oracle, budget| {
            Solver::run(oracle, budget, Goal::Shortest, |solver| {
                let style = solver.oracle.style();
                if style.is_rounded && solver.rank() > 0 {
                    let least = solver.least(Rule::Independent, None)?;
                    norms(solver.oracle, &[least])?;
                }
                match solver.kernel.first() {
                    Some(flat) => Ok(Some(matrix::upward(flat.clone()))),
                    None => work(solver, style.ties(&style.value_of(&bound))).map(|()| None),
                }
            })
        })?;
        flat.map_or(Ok(()), |along| {
            let message = format!("the body is flat along {}, so it has infinitely many short vectors", tuple(&along));
            Err(Error::new(ErrorKind::ZeroNorm, message))
        })
    }

    /// Hands each non-zero lattice vector of norm at most `bound` to `visit`, with its norm.
    ///
    /// Of each ± pair it gives the one whose first non-zero entry is positive. The order is fixed, but
    /// it is not by norm. `Break` gives [`ErrorKind::Stopped`]. A flat body, which has infinitely many,
    /// gives [`ErrorKind::ZeroNorm`]. Ties are as in [`Body::width`]. The default limit of steps starts afresh
    /// at each vector.
    pub fn short_vectors(
        &self,
        bound: Numbers,
        mut visit: impl FnMut(&[Number], &Number) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut is_stopped = false;
        self.up_to(bound, |solver, bound| {
            let listed = list(solver, bound, &mut |h, norm| {
                is_stopped = visit(h, norm).is_break();
                if is_stopped { Err(ErrorKind::Stopped) } else { Ok(()) }
            });
            if is_stopped { Ok(()) } else { listed }
        })?;
        if is_stopped { Err(ErrorKind::Stopped.into()) } else { Ok(()) }
    }

    pub(crate) fn list_in_words(
        &self,
        bound: Numbers,
        mut keep: impl FnMut(&[i64], f64) -> Step<()>,
    ) -> Result<(), Error> {
        self.up_to(bound, |solver, bound| {
            if list_euclidean(solver, &bound, &mut keep)? {
                return Ok(());
            }
            list(solver, bound, &mut |h, norm| {
                let words: Option<Vec<i64>> = h.iter().map(Number::to_i64).collect();
                keep(&words.filter(|_| norm.to_f64().is_finite()).ok_or(ErrorKind::Overflow)?, norm.to_f64())
            })
        })
    }

    /// The same list in arrays, which is far quicker. Past `most` vectors the error is [`ErrorKind::BufferTooSmall`].
    pub fn short_vector_array(&self, bound: Numbers, most: usize) -> Result<ShortVectors, Error> {
        let mut found = ShortVectors { vectors: Vec::new(), norms: Vec::new() };
        self.list_in_words(bound, |h, norm| {
            (found.norms.len() < most).then_some(()).ok_or(ErrorKind::BufferTooSmall)?;
            h.iter().try_for_each(|&x| memory::push(&mut found.vectors, x))?;
            memory::push(&mut found.norms, norm)
        })?;
        Ok(found)
    }
}
