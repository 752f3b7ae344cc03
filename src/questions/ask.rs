//! What all questions share: a budget, the body's oracle, and the way from a failed step to an error.

use crate::bodies::{Body, Controls};
use crate::engine::{Oracle, Solver};
use crate::euclid::Found;
use crate::fast::Routes;
use crate::limits::{MAX_DIM, PAPER_MAX_RANK};
use crate::numbers::{Int, Number, Rational, flattened, matrix};
use crate::runtime::{Budget, Error, MAX_THREADS, Numbers, Progress, Table, ensure, tuple};
use crate::status::{ErrorKind, Step};
use std::ops::ControlFlow;

impl Body<'_> {
    pub(super) fn budget(&self) -> Budget<'_> {
        let mut budget = Budget::new(self.controls.limit, self.controls.poll.as_deref());
        budget.threads = self.controls.threads.clamp(1, MAX_THREADS);
        budget
    }

    /// The quick routes that are open to a question about it.
    #[inline]
    pub(super) fn routes(&self) -> Option<Routes<'_>> {
        Routes::new(
            self.shape.route_input().filter(|_| self.dim() <= MAX_DIM)?,
            self.controls.limit,
            self.controls.tolerance,
        )
    }

    /// Runs a question on a fresh oracle and budget. If it is cut short, the error has its progress.
    pub(super) fn ask<T>(&self, question: impl FnOnce(&mut dyn Oracle, &mut Budget) -> Step<T>) -> Result<T, Error> {
        let (mut oracle, mut budget) = (self.shape.open(self.controls.tolerance)?, self.budget());
        let Controls { tolerance, limit, poll, start, .. } = &self.controls;
        // In fewer dimensions, a search finds as good a start by itself in no time, unless that costs calls.
        let keeps = if self.shape.kind().is_callback {
            self.controls.is_fixed && self.dim() > PAPER_MAX_RANK
        } else {
            self.dim() > MAX_DIM
        };
        if keeps {
            oracle.start_from(self.quick()?.rows.clone());
        } else if let Some(start) = start.as_ref().filter(|_| self.dim() > PAPER_MAX_RANK) {
            oracle.start_from(start.clone());
        }
        let has_options = self.dim() > PAPER_MAX_RANK || limit.is_some() || poll.is_some();
        // Programs from before there were options take any result in up to three dimensions for an answer. Their only
        // callback was the support function.
        let could_be_old =
            !has_options && !tolerance.is_stated() && oracle.has_only_values() && self.shape.kind().has_extent;
        question(&mut *oracle, &mut budget).map_err(|kind| match kind {
            _ if has_options && (kind == ErrorKind::LimitReached || budget.is_stopped)
                || kind == ErrorKind::TooCoarse && !could_be_old =>
            {
                if budget.progress.matrix.is_empty() {
                    let mut rows = oracle.best_rows();
                    matrix::orient(&mut rows);
                    let values: Option<Vec<_>> = rows.iter().map(|h| oracle.recall(h)).collect();
                    budget.progress.upper =
                        values.and_then(|values| values.iter().max().map(|value| oracle.style().number(value)));
                    budget.progress.matrix = flattened(&rows);
                }
                // A lower bound would rest on the values that are in doubt.
                let lower = if kind == ErrorKind::TooCoarse {
                    oracle.style().number(&Rational::ZERO)
                } else {
                    budget.progress.lower
                };
                Error::unfinished(kind, Progress { lower, ..budget.progress })
            }
            _ => oracle.explain(kind),
        })
    }

    pub(super) fn require_extent(&self, question: &str) -> Result<(), Error> {
        let kinds = "points, inequalities, a support function or a maximiser";
        ensure!(self.shape.kind().has_extent, WrongBody, "{question} needs a body from {kinds}");
        Ok(())
    }
}

/// The norms of some vectors of an answer. They come in order, so rounding that says otherwise is levelled.
pub fn norms(oracle: &dyn Oracle, found: &[Found]) -> Step<Vec<Number>> {
    let (mut norms, mut highest) = (Vec::with_capacity(found.len()), &Rational::ZERO);
    for found in found {
        oracle.vouch(found)?;
        highest = highest.max(&found.value);
        norms.push(oracle.style().finite(highest)?);
    }
    Ok(norms)
}

/// The shift that makes the least value of each coordinate 0 after the map with these rows.
pub fn shift(oracle: &mut dyn Oracle, rows: &[Vec<Int>], budget: &mut Budget) -> Step<Vec<Number>> {
    rows.iter()
        .map(|h| oracle.height(&matrix::negated(h), budget).map(|height| oracle.style().number(&height)))
        .collect()
}

/// An argument that is one number.
pub fn one_number(number: Numbers, what: &str) -> Result<Rational, Error> {
    ensure!(number.len() == 1, InvalidArgument, "{what} is one number, not {}", number.len());
    let table = Table::read(number, 1, 1)?;
    Ok(Rational::new(table.row(0)[1].clone(), table.row(0)[0].clone()))
}

/// The refusal of a question that needs a norm, if the body is flat. `so` says what follows from that.
pub fn flat(solver: &Solver, so: &str) -> Option<Error> {
    let along = tuple(&matrix::sign_normalised(solver.kernel.first()?.clone()));
    Some(Error::new(ErrorKind::ZeroNorm, format!("the body is flat along {along}, so {so}")))
}

/// Takes each vector of a list with its norm or distance.
pub type Visit<'a> = &'a mut dyn FnMut(&[Number], &Number) -> Step<()>;

/// Runs a list for the caller's `visit`. If that breaks it off, the error has no progress, as it would after a poll.
pub fn relayed(
    mut visit: impl FnMut(&[Number], &Number) -> ControlFlow<()>,
    list: impl FnOnce(Visit) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut ended = Ok(());
    let listed = list(&mut |h, norm| {
        ended = ErrorKind::Stopped.unless(visit(h, norm).is_continue());
        ended
    });
    ended.map_err(Error::from).and(listed)
}
