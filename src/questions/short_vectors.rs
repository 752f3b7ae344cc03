//! All lattice vectors up to a norm.

use super::ask::one_number;
use crate::bodies::Body;
use crate::engine::{Goal, Solver};
use crate::euclid::Bound;
use crate::fast::routes;
use crate::numbers::{Number, Rational, matrix, memory};
use crate::runtime::{Error, Numbers, tuple};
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
fn list(solver: &mut Solver, bound: Bound, visit: &mut dyn FnMut(&[Number], &Number) -> Step<()>) -> Step<()> {
    let (style, mut entries) = (solver.oracle.style(), Vec::new());
    solver.each(bound, true, &mut |found, budget| {
        budget.renew();
        budget.products(16, found.value.num.bits(), found.value.den.bits())?;
        entries.clear();
        entries.extend(matrix::sign_normalised(found.vector).into_iter().map(Number::integer));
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
                solver.vouch_for_scale()?;
                match solver.kernel.first() {
                    Some(flat) => Ok(Some(matrix::sign_normalised(flat.clone()))),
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
            if let Some(ended) = routes::list(solver, &bound, &mut keep) {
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
            (found.norms.len() < most).then_some(()).ok_or(ErrorKind::BufferTooSmall)?;
            h.iter().try_for_each(|&x| memory::push(&mut found.vectors, x))?;
            memory::push(&mut found.norms, norm)
        })?;
        Ok(found)
    }
}
