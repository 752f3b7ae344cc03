//! The lattice vector nearest to a target among those whose coefficients lie in given ranges.

use crate::bodies::Target;
use crate::engine::Solver;
use crate::euclid::gram_schmidt::scale_for;
use crate::euclid::{Bound, Found, Offset, QuadraticForm, Ranges, Report, RoughBasis, Rule, Shortlist};
use crate::norms::Model;
use crate::numbers::{Float, Halfspace, Int, Rational, Real, Row, Rows, Wide, matrix};
use crate::oracles::Oracle;
use crate::rounded::real::Part;
use crate::runtime::Budget;
use crate::search::Sublevel;
use crate::status::{ErrorKind, Step};
use std::cell::RefCell;

/// The least and the greatest value of each coefficient.
type Ends = [[Option<Int>; 2]];

/// The search by linear programs and cuts, on some half-spaces.
type ByModels<'a> = &'a mut dyn FnMut(&mut Bounded, &mut Budget) -> Step<Found>;

/// The first turn has this many steps for each product of a reduction, and each is this many times as long as the last.
/// Benchmark: bounds on the coefficients, in `benches/matrix.py`.
const FIRST_TURN: u64 = 1000;
const GROWTH: u64 = 4;

/// Each new start gains some ten digits on a far target, so these many span the range of doubles.
const MOST_RESTARTS: usize = 32;

/// The z at which (1, z) is least under a Euclidean norm of the same shape as `norm`.
fn nearest_under_squares(solver: &mut Solver, norm: &Model) -> Step<Row> {
    let form = QuadraticForm::new(norm.clone().into_gram(solver.budget)?, Int::ONE);
    let origin = matrix::unit(norm.dim(), 0);
    let bound = Bound::up_to(form.value(&origin, solver.budget)?);
    let steps = solver.basis().iter().map(|row| [&[Int::ZERO], &row[..]].concat());
    let generators: Rows = [origin].into_iter().chain(steps).collect();
    let found = form.least_in(&generators, &bound, Some(&|_, _| ()), solver.budget)?.ok_or(ErrorKind::Internal)?;
    Ok(found.vector[1..].to_vec())
}

/// The nearest z of all. Its search leaves the model with the witnesses that matter near the target.
fn nearest_without_bounds(target: &Target, solver: &mut Solver) -> Step<Row> {
    // The poll and an error must not show a vector that is out of bounds.
    Ok(target.coefficients(&target.nearest_with(solver, &|_, _| ())?))
}

fn clamped(z: &[Int], ranges: &Ends) -> Row {
    let clamp = |(x, [low, high]): (&Int, &[Option<Int>; 2])| {
        let x = low.as_ref().map_or(x, |low| low.max(x));
        high.as_ref().map_or(x, |high| high.min(x)).clone()
    };
    z.iter().zip(ranges).map(clamp).collect()
}

/// A search with bounds, and the best vector so far.
struct Bounded<'a> {
    /// They take (1, z) to the vector that stands for z.
    generators: &'a Rows,
    /// The coefficients of the best vector.
    z: Row,
    best: Found,
    report: Report<'a>,
}

impl Bounded<'_> {
    /// Makes z the best vector if it is better, or ties and comes first.
    fn offer(&mut self, z: Row, value: Rational, budget: &mut Budget) {
        if (&value, &z) < (&self.best.value, &self.z) {
            self.best = Found { vector: matrix::combine(&matrix::with_leading_one(&z), self.generators), value };
            self.z = z;
            (self.report)(&self.best, budget);
        }
    }

    /// By an enumeration in the given basis, where the bounds are those of its levels. `form` takes (1, z).
    ///
    /// The error is `Overflow` if doubles are too coarse for that.
    fn in_given_basis(&mut self, form: &QuadraticForm, ranges: &Ends, steps: u64, budget: &mut Budget) -> Step<()> {
        let (rank, origin) = (ranges.len(), matrix::with_leading_one(&self.z));
        budget.products(2 * rank * rank, form.bits, matrix::bits(&origin))?;
        budget.spend(rank.pow(3) as u64)?;
        let power = scale_for::<f64>((1..=rank).map(|i| form.gram[i][i].bits())).ok_or(ErrorKind::Overflow)?;
        let rough = |x: &Int| f64::from_int(x, power, 0);
        let basis = RoughBasis::sorted(rank, 4, |i, j| rough(&form.gram[i + 1][j + 1])).ok_or(ErrorKind::Overflow)?;
        let image = matrix::combine(&origin, &form.gram);
        let products = basis.own_products(&image[1..].iter().map(rough).collect::<Vec<_>>());
        // Each product is rounded once from its exact value, so the distance to the target adds nothing to the error.
        let offset = Offset { products, square: 0.0, doubt: f64::MIN_POSITIVE };
        // A step that doubles round is beyond all that the search can reach.
        let end = |end: &Option<Int>, x: &Int, none: f64| {
            end.as_ref().map_or(none, |end| Wide::of(&(end - x)).to_f64().clamp(f64::MIN, f64::MAX))
        };
        let of_steps = |([low, high], x): (&[Option<Int>; 2], &Int)| [end(low, x, f64::MIN), end(high, x, f64::MAX)];
        let ends: Vec<[f64; 2]> = ranges.iter().zip(&self.z).map(of_steps).collect();
        let mut list = Shortlist::new(rank, 1);
        let ended = budget.within(steps, |budget| {
            basis.search(offset, Some(Ranges { ends: &ends, is_centred: true }), &mut list, budget)
        });
        for steps in list.steps().take(if ended.is_ok() { usize::MAX } else { 1 }) {
            // The step to a new start may be so long that its end was rounded.
            let z = clamped(&origin[1..].iter().zip(steps).map(|(x, step)| x + step.to_int()).collect::<Row>(), ranges);
            let value = form.value(&matrix::with_leading_one(&z), &mut Budget::new(None, None))?;
            self.offer(z, value, budget);
        }
        ended
    }

    /// Under a quadratic form the two ways take turns that grow. Each goes on from the best vector of the other.
    ///
    /// The enumeration wins where the bounds are narrow, and the models where they are wide and the basis is skewed.
    fn by_turns(
        &mut self,
        form: &QuadraticForm,
        ranges: &Ends,
        by_models: ByModels,
        budget: &mut Budget,
    ) -> Step<Found> {
        let (mut steps, mut restarts) = (FIRST_TURN * (ranges.len() as u64 + 4).pow(3), 0);
        loop {
            let (is_last, before) = (steps >= budget.left() / 2, self.best.value.clone());
            match self.in_given_basis(form, ranges, steps.min(budget.left() / 2), budget) {
                Ok(()) => return Ok(self.best.clone()),
                // From a nearer start, the rounding is finer.
                Err(ErrorKind::Overflow) if self.best.value < before && restarts < MOST_RESTARTS => {
                    restarts += 1;
                    continue;
                }
                Err(ErrorKind::Overflow) => return by_models(self, budget),
                Err(ErrorKind::LimitReached) => {}
                Err(kind) => return Err(kind),
            }
            match budget.within(if is_last { u64::MAX } else { steps }, |budget| by_models(self, budget)) {
                Err(ErrorKind::LimitReached) if !is_last => steps *= GROWTH,
                ended => return ended,
            }
        }
    }

    /// By the calls of a real norm. `steps` are those of a reduced basis.
    fn by_calls(self, oracle: &mut dyn Oracle, steps: &[Row], ranges: &Ends, budget: &mut Budget) -> Step<Found> {
        let entry = |j: usize, z: &Int| z * &self.generators[j + 1][j] + &self.generators[0][j];
        let of_entries =
            |(j, range): (usize, &[Option<Int>; 2])| range.each_ref().map(|end| Some(entry(j, end.as_ref()?)));
        let ranges: Vec<_> = ranges.iter().enumerate().map(of_entries).collect();
        let steps = matrix::product(steps, &self.generators[1..]);
        let origin = Some(&self.best.vector);
        let part = Part {
            origin,
            steps: &steps,
            fixed: steps.len(),
            rule: Rule::Independent,
            ranges: &ranges,
            wants_least: true,
        };
        let bound = Bound::below(self.best.value.grown(-oracle.slack()));
        Ok(oracle.least_of(&part, &bound, self.report, budget)?.unwrap_or(self.best))
    }

    /// Within some half-spaces of the z. It searches the model and asks the body, until the two agree.
    fn by_models(&mut self, oracle: &mut dyn Oracle, rows: &[Halfspace], budget: &mut Budget) -> Step<Found> {
        let (generators, is_true) = (self.generators, !oracle.profile().learns);
        loop {
            let norm = oracle.model(budget)?.restricted(generators, budget)?;
            let best = Found { vector: matrix::with_leading_one(&self.z), value: self.best.value.clone() };
            let mut sublevel = Sublevel::new(&norm, rows.to_vec(), &self.z, budget)?;
            let search = RefCell::new(&mut *self);
            let report = |found: &Found, budget: &mut Budget| {
                if is_true {
                    search.borrow_mut().offer(found.vector[1..].into(), found.value.clone(), budget);
                }
            };
            let better = sublevel.least(None, Bound::below(best.value.clone()), &|_| false, &report, budget)?;
            let first = sublevel.first_of_ties(better.unwrap_or(best), &matrix::identity(self.z.len()), budget)?;
            let vector = matrix::combine(&first.vector, generators);
            let value = oracle.true_value(&vector, first.value.clone(), budget)?;
            if value <= first.value {
                return Ok(Found { vector, ..first });
            }
            self.offer(first.vector[1..].into(), value, budget);
        }
    }
}

pub fn nearest(target: &Target, solver: &mut Solver, ranges: &Ends) -> Step<Found> {
    let dim = ranges.len();
    let (origin, den) = match target {
        Target::Outside(_) => (matrix::negated(&matrix::unit(dim + 1, dim)), &Int::ONE),
        Target::Inside(target) => (matrix::negated(target.numerators()), target.den()),
    };
    let steps = (0..dim).map(|axis| matrix::scaled(&matrix::unit(origin.len(), axis), den));
    let generators: Rows = [origin.clone()].into_iter().chain(steps).collect();
    let norm = target.with_oracle(solver, |oracle, budget| oracle.model(budget)?.restricted(&generators, budget))?;
    let free = match solver.oracle.profile().has_cheap_witnesses {
        true => nearest_without_bounds(target, solver)?,
        false => nearest_under_squares(solver, &norm)?,
    };
    let start = clamped(&free, ranges);
    let vector = matrix::combine(&matrix::with_leading_one(&start), &generators);
    let first = Found { value: target.with_oracle(solver, |oracle, budget| oracle.measure(&vector, budget))?, vector };
    if norm.quadratic().is_ok() && start == free || first.value.is_zero() {
        return Ok(first);
    }
    let report = target.report(solver.oracle.style());
    report(&first, solver.budget);
    // A better vector is at most twice that distance from the start.
    let reach = norm.radius(&first.value).times(2.0) / Wide::of(den);
    let mut search = Bounded { generators: &generators, z: start, best: first, report: &report };
    if solver.oracle.profile().has_real_points {
        let basis = solver.basis().to_vec();
        return target.with_oracle(solver, |oracle, budget| search.by_calls(oracle, &basis, ranges, budget));
    }
    let mut rows = Halfspace::of_ranges(ranges, dim);
    for (form, radius) in solver.dual()?.iter().zip(solver.prepared()?.ellipsoid.radii(dim, reach)) {
        let middle = matrix::dot(form, &search.z);
        rows.extend([Halfspace::at_least(form, &(&middle - &radius)), Halfspace::at_most(form, &(middle + radius))]);
    }
    target.with_oracle(solver, |oracle, budget| match norm.quadratic() {
        Ok(form) => search.by_turns(form, ranges, &mut |own, budget| own.by_models(oracle, &rows, budget), budget),
        Err(_) => search.by_models(oracle, &rows, budget),
    })
}
