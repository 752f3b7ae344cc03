//! All lattice vectors up to a norm.

use super::ask::{Visit, flat, relayed};
use super::radius::Radius;
use crate::bodies::Body;
use crate::engine::{Goal, Solver};
use crate::fast::routes;
use crate::numbers::{Int, Number, matrix, memory};
use crate::runtime::{Error, Numbers};
use crate::status::{ErrorKind, Step};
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

/// Hands on each vector in its exact form.
fn list(solver: &mut Solver, radius: &Radius, visit: Visit) -> Step<()> {
    let (style, mut entries) = (solver.oracle.style(), Vec::new());
    let mut relay = radius.sieve(style, &Int::ONE, |found| {
        entries.clear();
        entries.extend(matrix::sign_normalised(found.vector).into_iter().map(Number::integer));
        visit(&entries, &style.number(&found.value))
    });
    solver.each(radius.bound(style, &Int::ONE), true, &mut relay)
}

impl Body<'_> {
    /// Runs `work` on a solver, unless the body is flat.
    pub(super) fn solid<T>(&self, work: impl FnOnce(&mut Solver) -> Step<T>) -> Result<T, Error> {
        self.ask(|oracle, budget| {
            Solver::run(oracle, budget, Goal::Shortest, |solver| {
                solver.vouch_for_scale()?;
                let refusal = flat(solver, "it has infinitely many short vectors");
                refusal.map_or_else(|| work(solver).map(Ok), |refusal| Ok(Err(refusal)))
            })
        })?
    }

    fn up_to(&self, bound: Numbers, work: impl FnOnce(&mut Solver, &Radius) -> Step<()>) -> Result<(), Error> {
        let radius = Radius::read(bound, "the bound")?;
        if radius.is_negative() { Ok(()) } else { self.solid(|solver| work(solver, &radius)) }
    }

    /// Hands each non-zero lattice vector of norm at most `bound` to `visit`, with its norm.
    ///
    /// Of each ± pair it gives the one whose first non-zero entry is positive. The order is fixed, but
    /// it is not by norm. `Break` gives [`ErrorKind::Stopped`]. A flat body, which has infinitely many,
    /// gives [`ErrorKind::ZeroNorm`]. Ties are as in [`Body::width`]. The default limit of steps starts afresh
    /// at each vector. The bound may be a square root from an answer, or text such as `sqrt(3)`.
    pub fn short_vectors(
        &self,
        bound: Numbers,
        visit: impl FnMut(&[Number], &Number) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        relayed(visit, |visit| self.up_to(bound, |solver, bound| list(solver, bound, visit)))
    }

    pub(crate) fn list_in_words(
        &self,
        bound: Numbers,
        mut keep: impl FnMut(&[i64], f64) -> Step<()>,
    ) -> Result<(), Error> {
        self.up_to(bound, |solver, bound| {
            let style = solver.oracle.style();
            if bound.is_exact_in(style)
                && let Some(ended) = routes::list(solver, &bound.bound(style, &Int::ONE), &mut keep)
            {
                return ended;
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
            ErrorKind::BufferTooSmall.unless(found.norms.len() < most)?;
            h.iter().try_for_each(|&x| memory::push(&mut found.vectors, x))?;
            memory::push(&mut found.norms, norm)
        })?;
        Ok(found)
    }
}
