//! All lattice vectors up to a norm.

use super::ask::{norms, one_number};
use crate::bodies::Body;
use crate::error::{Error, ErrorKind, tuple};
use crate::numbers::matrix;
use crate::numbers::number::Number;
use crate::numbers::rational::Rational;
use crate::numbers::table::Numbers;
use crate::search::solver::{Goal, Rule, Solver};
use std::ops::ControlFlow;

impl Body<'_> {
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
        let (bound, mut is_stopped) = (one_number(bound, "the bound")?, false);
        if bound < Rational::ZERO {
            return Ok(());
        }
        let flat = self.ask(|oracle, budget| {
            Solver::run(oracle, budget, Goal::Shortest, |solver| {
                let (style, mut entries) = (solver.oracle.style(), Vec::new());
                if style.is_rounded && solver.rank() > 0 {
                    let least = solver.least(Rule::Independent, None)?;
                    norms(solver.oracle, &[least])?;
                }
                if let Some(flat) = solver.kernel.first() {
                    return Ok(Some(matrix::upward(flat.clone())));
                }
                let listed = solver.each(style.ties(&style.value_of(&bound)), true, &mut |found, budget| {
                    budget.renew();
                    budget.products(16, found.value.num.bits(), found.value.den.bits())?;
                    entries.clear();
                    entries.extend(matrix::upward(found.vector).into_iter().map(Number::integer));
                    is_stopped = visit(&entries, &style.number(&found.value)).is_break();
                    if is_stopped { Err(ErrorKind::Stopped) } else { Ok(()) }
                });
                if is_stopped { Ok(None) } else { listed.map(|()| None) }
            })
        })?;
        match flat {
            Some(along) => {
                let message =
                    format!("the body is flat along {}, so it has infinitely many short vectors", tuple(&along));
                Err(Error::new(ErrorKind::ZeroNorm, message))
            }
            None if is_stopped => Err(ErrorKind::Stopped.into()),
            None => Ok(()),
        }
    }
}
