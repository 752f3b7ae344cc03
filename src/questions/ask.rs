//! What all questions share: a budget, the body's oracle, and the way from a failed step to an error.

use crate::bodies::Body;
use crate::engine::{FEW_DIMENSIONS, Solver};
use crate::euclid::Found;
use crate::fast::{Answer, Routes, Wanted};
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Int, Number, Rational, Rows, flattened, matrix};
use crate::oracles::{Opening, Oracle};
use crate::runtime::{Budget, Error, Numbers, Progress, Table, ensure, tuple};
use crate::status::{ErrorKind, Step};
use std::ops::ControlFlow;

impl Body<'_> {
    /// The quick routes that are open to a question about it.
    #[inline]
    pub(super) fn routes(&self) -> Option<Routes<'_>> {
        let input = self.shape.ready().ok().filter(|_| self.dim() <= FEW_DIMENSIONS)?.route_input()?;
        Routes::new(input, self.controls.limit, self.controls.tolerance)
    }

    /// The answer of a quick route about a target.
    pub(crate) fn near_by_route(&self, target: Numbers, wanted: Wanted) -> Option<Answer> {
        let input = self.shape.ready().ok()?.near_input()?;
        Routes::new(input, self.controls.limit, self.controls.tolerance)?.near(&self.memory, target, wanted)
    }

    /// The error of a question that failed before it had any rows. If it was cut short, its progress has the standard basis.
    pub(super) fn before_rows(&self, error: Error) -> Error {
        if !matches!(error.kind(), ErrorKind::LimitReached | ErrorKind::Stopped) || error.progress().is_some() {
            return error;
        }
        error.unfinished(Progress { matrix: flattened(&matrix::identity(self.dim())), ..Progress::none() })
    }

    /// The oracle for one question. Each kind of body chooses its own, in its `Shape::open`. The module `oracles` lists them.
    pub(super) fn open(&self, start: Option<&Rows>, budget: &mut Budget) -> Result<Box<dyn Oracle + '_>, Error> {
        let opening = Opening { tolerance: self.controls.tolerance, start };
        let opened = self.shape.get(budget).and_then(|shape| Ok(shape.open(opening, budget)?));
        opened.map_err(|error| self.before_rows(error))
    }

    /// Whether its exact questions start from its quick basis.
    fn starts_from_quick_basis(&self) -> bool {
        // In fewer dimensions, a search finds as good a start by itself in no time, unless that costs calls.
        if self.shape.kind().is_callback {
            self.controls.is_fixed && self.dim() > PAPER_MAX_RANK
        } else {
            self.dim() > FEW_DIMENSIONS
        }
    }

    fn open_for_search(&self, budget: &mut Budget) -> Result<Box<dyn Oracle + '_>, Error> {
        if self.starts_from_quick_basis() {
            self.shape.get(budget).map_err(|error| self.before_rows(error))?;
            self.open(Some(&self.quick().map_err(|error| self.before_rows(error))?.rows), budget)
        } else {
            self.open(self.controls.start.as_ref().filter(|_| self.dim() > PAPER_MAX_RANK), budget)
        }
    }

    /// The same as [`Body::ask`], for a question that owes bounds however small the limit is.
    pub(super) fn ask_for_bounds<T>(
        &self,
        question: impl FnOnce(&mut dyn Oracle, &mut Budget) -> Step<T>,
    ) -> Result<T, Error> {
        let mut budget = self.budget();
        let mut oracle = budget.with_grace(|budget| self.open_for_search(budget))?;
        question(&mut *oracle, &mut budget).map_err(|kind| failure(kind, &*oracle, budget))
    }

    /// Runs a question on a fresh oracle and budget. If it is cut short, the error has its progress.
    pub(super) fn ask<T>(&self, question: impl FnOnce(&mut dyn Oracle, &mut Budget) -> Step<T>) -> Result<T, Error> {
        let mut budget = self.budget();
        let mut oracle = self.open_for_search(&mut budget)?;
        question(&mut *oracle, &mut budget).map_err(|kind| failure(kind, &*oracle, budget))
    }

    pub(super) fn require_extent(&self, question: &str) -> Result<(), Error> {
        let kinds = "points, inequalities, a support function or a maximiser";
        ensure!(self.shape.kind().has_extent, WrongBody, "{question} needs a body from {kinds}");
        Ok(())
    }
}

/// The error of a question. If the question was cut short or found too coarse, it has the bounds and the best rows.
pub fn failure(kind: ErrorKind, oracle: &dyn Oracle, budget: Budget) -> Error {
    let error = match kind {
        ErrorKind::LimitReached if budget.is_out_of_calls() => Error::new(
            kind,
            format!("the limit of {} calls was reached, so the result is not proved", budget.call_limit),
        ),
        ErrorKind::TooCoarse => oracle.explain(kind),
        _ if kind == ErrorKind::LimitReached || budget.is_stopped => kind.into(),
        _ => return oracle.explain(kind),
    };
    let mut progress = budget.progress;
    if progress.matrix.is_empty() {
        let mut rows = oracle.best_rows();
        matrix::orient(&mut rows);
        let values: Option<Vec<_>> = rows.iter().map(|h| oracle.recall(h)).collect();
        progress.upper = values.and_then(|values| values.iter().max().map(|value| oracle.style().number(value)));
        progress.matrix = flattened(&rows);
    }
    if kind == ErrorKind::TooCoarse {
        // Either bound would rest on the values that are in doubt.
        (progress.lower, progress.upper) = (oracle.style().number(&Rational::ZERO), None);
    }
    error.unfinished(progress)
}

/// The norms of some vectors of an answer, unless rounding is too coarse for them. They come in order, so rounding that says otherwise is levelled.
pub fn checked_norms(oracle: &dyn Oracle, found: &[Found]) -> Step<Vec<Number>> {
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
