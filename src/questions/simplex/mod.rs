//! The lattice size with respect to the standard simplex. docs/algorithm.md has the argument.
//!
//! A simplex in space has four outer normals that sum to 0, any three of which are a basis: a superbase.
//! The least dilate around the body has size Σ s(h) over the normals, where s(h) is the greatest h·x.

mod exhaustive;
mod families;
mod farey;
#[cfg(test)]
mod tests;

use super::ask::{norms, shift};
use super::successive::{Successive, oriented};
use crate::bodies::corners::corners;
use crate::bodies::explicit::Explicit;
use crate::bodies::{Body, check_dim, tiny};
use crate::error::{Error, ErrorKind, Step};
use crate::limits::{DEFAULT_SEARCH_LIMIT, MAX_RANK};
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::map::Map;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::number::Number;
use crate::numbers::rational::Rational;
use crate::numbers::vector::{UNITS, Word, is_right_handed};
use crate::search::forms::{Forms, Gauge};
use crate::search::oracle::{Access, Oracle, Style};
use std::borrow::Cow;

/// A least size, or bounds on it if a search spent its limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// The best map found. It attains `upper`.
    pub map: Map,
    /// No map attains less.
    pub lower: Number,
    /// What `map` attains.
    pub upper: Number,
}

impl Size {
    /// The least size, if it is proved.
    pub fn proved(&self) -> Option<&Number> {
        (self.lower == self.upper).then_some(&self.upper)
    }
}

/// Up to this product of the ratios μ3 / μ1 and μ3 / μ2, a body has so few low normals that trying them is quickest.
const ROUND: i64 = 24;

/// The integer vertices of a solid body in a Minkowski basis, and the widths along that.
struct Solid {
    points: Forms,
    widths: Row,
}

/// Three normals of the best simplex found for a solid, its size, and a lower bound on the least one.
struct Outcome {
    normals: Rows,
    upper: Int,
    lower: Int,
}

impl Solid {
    /// It comes with the denominator of its points.
    fn new(points: &Forms, basis: &[Row], budget: &mut Budget) -> Step<(Self, Int)> {
        let moved = points.restricted(basis, budget)?.uniform(budget)?;
        let from_first = |point: &[Int]| matrix::plus(point, &(-1).into(), moved.numerators(0));
        let mut points: Rows = moved.entries().chunks(3).map(from_first).collect();
        points.sort_unstable();
        points.dedup();
        if points.len() > 32 {
            points =
                corners(3, &points.concat(), budget)?.into_iter().map(|i| std::mem::take(&mut points[i])).collect();
        }
        let points = Forms::new(Gauge::Range, 3, points.concat(), Int::ONE);
        let widths = matrix::identity(3).iter().map(|axis| points.value(axis).num).collect();
        Ok((Self { points, widths }, moved.scale))
    }

    fn search(&self, work: &mut u64, budget: &mut Budget) -> Step<Outcome> {
        let is_round = self.widths[2].pow(2) <= &self.widths[0] * &self.widths[1] * ROUND;
        let first =
            if is_round { exhaustive::search(self, work, budget) } else { exhaustive::search(self, &mut 0, budget) }?;
        if first.lower == first.upper { Ok(first) } else { families::search(self, &first, work, budget) }
    }
}

/// The answer for a small polytope in space, in machine words.
fn of_few_points(points: &[Word]) -> Option<Size> {
    let (normals, size) = tiny::simplex::find(points)?;
    let height = |h: Word| points.iter().map(|p| (0..3).map(|i| h[i] * p[i]).sum::<i64>()).max().unwrap_or(0);
    let shifts = |rows: &[Word; 3]| rows.map(|row| height(row.map(|x| -x)));
    let is_least = shifts(&UNITS).iter().sum::<i64>() + height([1; 3]) == size;
    let mut rows = if is_least { UNITS } else { normals.map(|h| h.map(|x| -x)) };
    if !is_right_handed(rows) {
        rows.swap(0, 2);
    }
    let numbers = |words: &[i64]| words.iter().map(|&word| word.into()).collect();
    let map = Map::of_numbers(numbers(rows.as_flattened()), numbers(&shifts(&rows)));
    Some(Size { map, lower: size.into(), upper: size.into() })
}

/// The size of the least simplex around the image under `rows`.
fn size(oracle: &mut dyn Oracle, rows: &[Row], budget: &mut Budget) -> Step<Rational> {
    let top = oracle.height(&matrix::combine(&[1; MAX_RANK], rows), budget)?;
    rows.iter().try_fold(top, |size, h| Ok(size.plus(&oracle.height(&matrix::negated(h), budget)?)))
}

/// The best of `choices` and the identity, which wins ties, with its size and with determinant +1.
fn best(
    oracle: &mut dyn Oracle,
    choices: impl IntoIterator<Item = Rows>,
    budget: &mut Budget,
) -> Step<(Rows, Rational)> {
    let mut rows = matrix::identity(oracle.dim());
    let mut least = size(oracle, &rows, budget)?;
    for choice in choices {
        let size = size(oracle, &choice, budget)?;
        if size < least {
            (rows, least) = (choice, size);
        }
    }
    if !matrix::is_right_handed(&rows) {
        // The simplex is symmetric in its coordinates.
        rows.swap(0, oracle.dim() - 1);
    }
    Ok((rows, least))
}

/// In the plane, and for a flat body in space, one choice of signs for the last two rows is best.
fn sign_choices(basis: &[Vec<Int>]) -> impl Iterator<Item = Rows> {
    let flip = |signs: usize| {
        let flipped = |i: usize| signs >> (basis.len() - 1 - i) & 1 == 1;
        basis.iter().enumerate().map(|(i, h)| if flipped(i) { matrix::negated(h) } else { h.clone() }).collect()
    };
    (0..if basis.len() > 1 { 4 } else { 0 }).map(flip)
}

/// The best rows, their size, and a lower bound on the least size.
fn solve(oracle: &mut dyn Oracle, work: &mut u64, budget: &mut Budget) -> Step<(Rows, Rational, Rational)> {
    let reduced = Successive::of(oracle, budget, true)?.basis;
    norms(oracle, &reduced)?;
    if oracle.dim() < 3 || reduced[0].value.is_zero() {
        let (rows, size) = best(oracle, sign_choices(&oriented(&reduced)), budget)?;
        return Ok((rows, size.clone(), size));
    }
    // The size of the model is a lower bound, so its map is least once the body fits as well.
    loop {
        let model = oracle.model(budget)?.clone();
        let mut inner = Explicit { model: Cow::Borrowed(&model), style: Style::default() };
        let is_whole = oracle.access() == Access::Explicit;
        let own = if is_whole { None } else { Some(Successive::of(&mut inner, budget, true)?.basis) };
        let basis = own.as_ref().unwrap_or(&reduced);
        let basis = oriented(basis);
        let (solid, den) = Solid::new(model.points()?, &basis, budget)?;
        let Outcome { normals, upper, lower } = solid.search(work, budget)?;
        let found = normals.iter().map(|h| matrix::combine(&matrix::negated(h), &basis)).collect();
        let (rows, least) = best(&mut inner, [found], budget)?;
        let size = size(oracle, &rows, budget)?;
        if lower < upper {
            return Ok((rows, size, Rational { num: lower, den }.max(reduced[2].value.clone())));
        } else if size <= least {
            return Ok((rows, size.clone(), size));
        }
    }
}

impl Body<'_> {
    /// The least l such that a unimodular image of the body lies in {x ≥ 0, Σx ≤ l}.
    ///
    /// It takes points, inequalities and maximisers in 1 to 3 dimensions, and support functions in 1 and 2. In space
    /// it is a search of at most `limit` steps, by default [`DEFAULT_SEARCH_LIMIT`]; see [`Size::proved`].
    pub fn simplex_size(&self, limit: Option<u64>) -> Result<Size, Error> {
        check_dim(self.dim(), MAX_RANK, "the simplex size")?;
        self.require_extent("the simplex size")?;
        let words = self.shape.words().filter(|_| self.dim() == 3 && limit.is_none_or(|limit| limit > 100_000));
        if let Some(size) = words.and_then(|words| of_few_points(words.as_chunks().0)) {
            return Ok(size);
        }
        if self.shape.open(None)?.access() == Access::Values {
            check_dim(self.dim(), 2, "the simplex size of a support function")?;
        }
        self.ask(|oracle, budget| {
            // A limit also holds for the reduction, past what small numbers could need.
            let kept = budget.lend(limit.map_or(u64::MAX, |limit| limit.saturating_mul(64).saturating_add(10_000_000)));
            let solved = solve(oracle, &mut limit.unwrap_or(DEFAULT_SEARCH_LIMIT), budget);
            budget.restore(kept);
            let (rows, upper, lower) = match solved {
                Err(ErrorKind::LimitReached) if kept > 0 => {
                    let (rows, upper) = best(oracle, [], budget)?;
                    (rows, upper, budget.progress.lower.exact().unwrap_or(Rational::ZERO))
                }
                solved => solved?,
            };
            let (shift, style) = (shift(oracle, &rows, budget)?, oracle.style());
            Ok(Size { map: Map::new(rows, shift), lower: style.number(&lower), upper: style.number(&upper) })
        })
    }
}
