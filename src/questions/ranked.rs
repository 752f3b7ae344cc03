//! A given number of the shortest or the nearest vectors, in order.

use crate::bodies::{Body, Target};
use crate::engine::{Solver, list_coset};
use crate::euclid::{Bound, Found, Next, Rule, VisitFound};
use crate::fast::Wanted;
use crate::norms::{Model, Style};
use crate::numbers::{Allowance, Coset, Int, Number, Rational, Row, Rows, flattened, matrix, memory};
use crate::oracles::{Explicit, Oracle};
use crate::rounded::real::Part;
use crate::runtime::{Error, Numbers};
use crate::search::{Ties, tilted};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;
use std::collections::{BTreeSet, BinaryHeap};

/// Lattice vectors in the order of their norms, or of their distances from a target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranked {
    /// The vectors, as rows. Those that tie are in lexicographic order.
    pub vectors: Vec<Number>,
    /// Their norms or distances.
    pub norms: Vec<Number>,
}

/// Hands on each vector within a bound.
type Each<'a> = &'a mut dyn FnMut(Bound, VisitFound) -> Step<()>;

/// A list is broken off once it has this many times the vectors that are wanted, if a lower bound would do.
const CROWDED: usize = 4;

/// If the last vectors that are wanted tie with the bound, it goes on to this many times as many. A search among the
/// ties costs about as much.
const PLATEAU: usize = 64;

/// The first vectors of a list, in order.
struct Kept {
    found: Vec<Found>,
    /// Whether the list was broken off.
    is_crowded: bool,
}

/// The first `count` vectors within a bound, or among those that came before the list grew too long.
fn keep(each: Each, bound: Bound, count: usize, stops_on_plateau: bool) -> Step<Kept> {
    let (mut kept, mut allowance) = (BinaryHeap::<(Rational, Row)>::new(), Allowance::default());
    let (mut seen, mut is_crowded, top) = (0usize, false, bound.value.clone());
    let listed = each(bound, &mut |Found { vector, value }, budget| {
        budget.products(64, value.num.bits(), value.den.bits())?;
        if kept.len() < count {
            allowance.spend(8 * (64 + memory::weight(vector.iter().chain([&value.num, &value.den]))))?;
        }
        kept.push((value, vector));
        seen += 1;
        if seen > count {
            kept.pop();
        }
        is_crowded = match kept.peek() {
            Some((last, _)) if *last < top => seen / CROWDED > count.max(16),
            _ => stops_on_plateau && seen / PLATEAU > count.max(16),
        };
        ErrorKind::Stopped.unless(!is_crowded)
    });
    listed.or_else(|kind| if is_crowded { Ok(()) } else { Err(kind) })?;
    let found = kept.into_sorted_vec().into_iter().map(|(value, vector)| Found { vector, value }).collect();
    Ok(Kept { found, is_crowded })
}

/// The first `count` vectors. No value is below `least`, and `spacing` is about the least gap between two vectors.
///
/// The bound grows until a list is long enough. A list that is far too long starts again, up to the last vector that is
/// kept, or halfway there. If it `stops_on_plateau` and vast numbers tie with the last one, the answer is crowded: it has
/// the right values, but not the first of those ties.
fn first(each: Each, count: usize, [least, spacing]: [&Rational; 2], stops_on_plateau: bool) -> Step<Kept> {
    if count == 0 {
        return Ok(Kept { found: Vec::new(), is_crowded: false });
    }
    let mut bound = least.plus(&spacing.over(&64.into())).lowest();
    // The greatest bound that is known to have too few vectors, and the least that is known to have enough.
    let (mut too_low, mut enough) = (least.clone(), None::<Rational>);
    loop {
        let mut kept = keep(each, Bound::up_to(bound.clone()), count, stops_on_plateau)?;
        if kept.is_crowded && kept.found.last().is_none_or(|last| last.value == bound) {
            let below = keep(each, Bound::below(bound.clone()), count, false)?;
            if below.found.len() < count {
                let ties = kept.found.into_iter().filter(|found| found.value == bound);
                return Ok(Kept { found: below.found.into_iter().chain(ties).take(count).collect(), is_crowded: true });
            }
            kept = below;
        }
        bound = match kept.found.last() {
            Some(last) if kept.is_crowded => {
                let is_repeated = enough.replace(last.value.clone()).is_some_and(|before| before == bound);
                if is_repeated { too_low.plus(&last.value).over(&2.into()).lowest() } else { last.value.clone() }
            }
            _ if kept.found.len() == count => return Ok(kept),
            _ => {
                too_low = bound;
                enough.clone().unwrap_or_else(|| too_low.plus(&too_low.minus(least)).lowest())
            }
        };
    }
}

/// The first `count` vectors near a target, if vast numbers of them have the value `plateau` and fewer have less.
///
/// A tilt of the model puts the ties in order, and the body is asked until it agrees.
fn first_on_plateau(solver: &mut Solver, target: &Target, count: usize, plateau: &Rational) -> Step<Vec<Found>> {
    loop {
        let region = target.region(solver, &Bound::up_to(plateau.clone()))?;
        let (forms, bound) = tilted(&region, plateau, solver.budget)?;
        // The tilted model takes the coefficients (1, z) of the region.
        let own = Coset::of_coefficients(region.coset.radii.clone());
        let mut model = Explicit::new(Cow::Owned(Model::Linear(forms)), Style::default());
        let least = model.least_in(&own, &bound, Ties::Any, solver.budget)?.ok_or(ErrorKind::Internal)?.value;
        let each = &mut |most: Bound, visit: VisitFound| {
            let most = if most.value > bound.value { bound.clone() } else { most };
            list_coset(&mut model, &own, &most, solver.budget, visit)
        };
        let (mut found, mut agrees) = (Vec::new(), true);
        for at in first(each, count, [&least, &Int::from(64).into()], false)?.found {
            let (vector, value) =
                (matrix::combine(&at.vector, region.coset.generators()), region.forms.value(&at.vector));
            agrees &= target.with_oracle(solver, |oracle, budget| oracle.true_value(&vector, value.clone(), budget))?
                <= value;
            found.push(Found { vector, value });
        }
        if agrees {
            return Ok(found);
        }
    }
}

/// The first `count` vectors near a target under a real norm, by one search whose bound falls as they come.
///
/// It looks only for clear gains on the last of them, so vectors that tie up to rounding cost nothing.
fn first_by_calls(solver: &mut Solver, target: &Target, nearest: Found, count: usize) -> Step<Vec<Found>> {
    let coset = target.coset(solver, &Bound::up_to(nearest.value.clone()))?;
    target.with_oracle(solver, |oracle, budget| {
        // The multiples of the shortest step make up the number. Any step may run along a plateau.
        let farthest = i64::try_from(count).map_err(|_| ErrorKind::LimitReached)?;
        let mut kept = BTreeSet::new();
        kept.insert((nearest.value.clone(), nearest.vector.clone()));
        let last = |kept: &BTreeSet<(Rational, Row)>| {
            kept.last().filter(|_| kept.len() >= count).map(|(value, _)| value.clone())
        };
        let keep = |kept: &mut BTreeSet<_>, Found { vector, value }| {
            kept.insert((value, vector));
            (kept.len() > count).then(|| kept.pop_last());
        };
        for (step, sign) in coset.steps().iter().flat_map(|step| [(step, 1), (step, -1)]) {
            for times in 1..farthest {
                let vector = matrix::plus(&nearest.vector, &(sign * times).into(), step);
                let value =
                    if vector.iter().all(Int::is_zero) { Rational::ZERO } else { oracle.measure(&vector, budget)? };
                if last(&kept).is_some_and(|last| last <= value) {
                    break;
                }
                keep(&mut kept, Found { vector, value });
            }
        }
        let slack = oracle.slack();
        let gains =
            |kept: &BTreeSet<_>| last(kept).map(|last| Bound::below(last.grown(-slack))).ok_or(ErrorKind::Internal);
        let bound = gains(&kept)?;
        if bound.admits(&nearest.value) {
            oracle.search(&Part::of_coset(&coset, false), &bound, budget, &mut |found, _| {
                keep(&mut kept, found);
                let bound = gains(&kept)?;
                Ok(if bound.admits(&nearest.value) { Next::Shrink(bound) } else { Next::Halt })
            })?;
        }
        Ok(kept.into_iter().map(|(value, vector)| Found { vector, value }).collect())
    })
}

/// The same by lists, for any other body.
fn first_by_lists(solver: &mut Solver, target: &Target, least: &Rational, count: usize) -> Step<Vec<Found>> {
    let row = solver.basis()[0].clone();
    let spacing = solver.oracle.measure(&row, solver.budget)?.times(&target.factor(solver.oracle.style()).into());
    let has_plateaus = matches!(solver.prepared()?.model, Model::Linear(_));
    let each = &mut |bound: Bound, visit: VisitFound| target.each(solver, bound, visit);
    let Kept { found, is_crowded } = first(each, count, [least, &spacing], has_plateaus)?;
    match found.last().filter(|_| is_crowded && solver.oracle.profile().sees_ties()) {
        Some(last) => first_on_plateau(solver, target, count, &last.value),
        None => Ok(found),
    }
}

/// The answer, from vectors whose values are `factor` times too large.
fn ranked(oracle: &dyn Oracle, found: &[Found], factor: &Int, row: impl Fn(&Found) -> Row) -> Step<Ranked> {
    found.iter().try_for_each(|found| oracle.vouch(found))?;
    let norms = found.iter().map(|found| oracle.style().finite(&found.value.over(factor)));
    Ok(Ranked { norms: norms.collect::<Step<_>>()?, vectors: flattened(&found.iter().map(row).collect::<Rows>()) })
}

impl Body<'_> {
    /// The `count` shortest non-zero vectors, shortest first. Of each ± pair it gives the one that [`Body::short_vectors`] does.
    ///
    /// ```
    /// use latsize::{Body, Numbers};
    ///
    /// let shortest = Body::from_gram(2, Numbers::Integers(&[1, 0, 0, 1]))?.shortest_vectors(3)?;
    /// assert_eq!(format!("{:?} {:?}", shortest.vectors, shortest.norms), "[0, 1, 1, 0, 1, -1] [1, 1, sqrt(2)]");
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn shortest_vectors(&self, count: usize) -> Result<Ranked, Error> {
        self.solid(|solver| {
            let least = solver.least(Rule::Independent, None)?.value;
            let each = &mut |bound: Bound, visit: VisitFound| {
                solver.each(bound, true, &mut |found, budget| {
                    visit(Found { vector: matrix::sign_normalised(found.vector), ..found }, budget)
                })
            };
            // A long plateau would come with many shorter vectors.
            let found = first(each, count, [&least; 2], false)?.found;
            ranked(solver.oracle, &found, &Int::ONE, |found| found.vector.clone())
        })
    }

    /// The coefficients of the `count` lattice vectors nearest to a target, nearest first. The target is as in [`Body::closest`].
    pub fn nearest_vectors(&self, target: Numbers, count: usize) -> Result<Ranked, Error> {
        if let Some(answer) = self.near_by_route(target, Wanted::Nearest(count)) {
            return Ok(Ranked { vectors: answer.matrix, norms: answer.values });
        }
        self.near_target(target, |solver, located| {
            let factor = located.factor(solver.oracle.style());
            let nearest = located.nearest(solver)?;
            let found = match solver.oracle.profile().has_real_points && count > 0 {
                true => first_by_calls(solver, located, nearest, count)?,
                false => first_by_lists(solver, located, &nearest.value, count)?,
            };
            located
                .with_oracle(solver, |oracle, _| ranked(oracle, &found, &factor, |found| located.coefficients(found)))
        })
    }
}
