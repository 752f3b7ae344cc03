//! The least vector of a coset under the width of a polytope, by branch and bound in doubles.
//!
//! A polytope from inequalities can have far too many vertices for a model. Here each bound is a chord of the polytope
//! itself, so only vectors that may win are measured exactly. It declines where doubles cannot tell values apart.

use super::region::Coset;
use super::spread::Spread;
use crate::euclid::{Bound, Found, lll};
use crate::numbers::{Float, Int, Rational, Real, Row, Rows, Wide, float, matrix};
use crate::polyhedra::{Chord, Chords, SolidPart};
use crate::runtime::Budget;
use crate::status::Step;

/// The nodes of the first try. Each later try has a better basis, and this factor more.
const FIRST_NODES: u64 = 64;
const GROWTH: u64 = 6;

/// After this many tries, a try goes on while the gap to the real optimum is most of what its basis was chosen for.
const BLIND_TRIES: u32 = 3;

/// A try also ends after this many slices of one node, which is then a sliver. After this many tries the search declines.
const SLICES: u32 = 2000;
const TRIES: u32 = 12;

/// An exact value costs about as much as this many nodes. The search declines once those that were no gain have cost
/// more than all its nodes, and than an allowance of some dozens.
const EXACT_COST: i64 = 64;
const ALLOWANCE: i64 = 48 * EXACT_COST;

/// Doubles cannot guide a search whose gap to the real optimum is below this share of the value.
const RESOLUTION: f64 = 2e-11;

/// The most rounds of one change of basis. In each, the blur of the coefficients falls by this factor, which bounds its gain.
const ROUNDS: i32 = 12;
const SHARPENING: f64 = 8.0;

/// The steps towards one extreme point. Half of them may be needed to get beyond it.
const NEWTON_STEPS: usize = 14;

/// How many forms are kept for each level. Trying them all costs about as much as one pivot.
const KEPT: usize = 96;

type Measure<'a> = &'a mut dyn FnMut(&[Int], &mut Budget) -> Step<Rational>;

struct Search<'a, 'b> {
    polytope: &'a SolidPart,
    /// The steps, and last the origin.
    rows: Rows,
    /// Doubles measure values in this unit.
    unit: Wide,
    bound: Bound,
    keeps_ties: bool,
    best: &'a mut Option<Found>,
    measure: Measure<'a>,
    /// The nodes so far and the allowance, less the cost of the exact values that were no gain.
    credit: i64,
    /// How far chords have fallen short of exact values. A node that is this close to the bound may tie with it.
    shortfall: f64,
    budget: &'a mut Budget<'b>,
}

/// One try, in one basis.
struct Tree<'a> {
    chords: &'a Chords,
    /// For each level, forms in the coefficients from there on that have ruled out a node.
    kept: Vec<Vec<Vec<f64>>>,
    /// The coefficients, and last 1.
    y: Vec<f64>,
    nodes_left: u64,
    /// With no nodes left, it still goes on while the bound is above this.
    stale_at: f64,
}

impl Tree<'_> {
    fn whole(&self) -> Row {
        self.y.iter().map(Float::to_int).collect()
    }
}

/// How the search of a node has ended.
enum Outcome {
    Searched,
    /// A form rules it out, and has this slope in its first fixed coefficient.
    Pruned(f64),
    GivenUp,
}

/// A lower bound on the value of a form at `y`.
fn height(form: &[f64], y: &[f64]) -> f64 {
    form.iter().zip(y).map(|(a, y)| a * y - Chords::ERROR * (a * y).abs()).sum()
}

impl Search<'_, '_> {
    fn rank(&self) -> usize {
        self.rows.len() - 1
    }

    /// No wanted value is above this. The floor keeps underflow from deciding.
    fn most(&self) -> f64 {
        (self.bound.value.wide() / self.unit).to_f64() * (1.0 + 8.0 * f64::EPSILON) + 1e-200
    }

    fn chords(&mut self) -> Step<Chords> {
        Chords::new(self.polytope, &self.rows, &vec![self.unit; self.rows.len()], self.budget)
    }

    /// Measures a vector exactly, and keeps it if it is the best. A chord has bounded it by `floor`.
    fn visit(&mut self, vector: Row, floor: f64) -> Step<()> {
        if self.best.as_ref().is_some_and(|best| best.vector == vector) {
            return Ok(());
        }
        let value = (self.measure)(&vector, self.budget)?;
        self.shortfall = self.shortfall.max((value.wide() / self.unit).to_f64() - floor);
        self.credit -= if value < self.bound.value { 0 } else { EXACT_COST };
        if self.bound.admits(&value)
            && self.best.as_ref().is_none_or(|best| (&value, &vector) < (&best.value, &best.vector))
        {
            self.bound = Bound { value: value.clone(), is_strict: !self.keeps_ties };
            *self.best = Some(Found { vector, value });
        }
        Ok(())
    }

    /// Searches the node whose coefficients from `level` on are fixed.
    fn branch(&mut self, tree: &mut Tree, level: usize, parent: &Chord) -> Step<Outcome> {
        let (most, chords, kept, y) = (self.most(), tree.chords, &mut tree.kept[level], &tree.y);
        self.budget.spend((kept.len() * (y.len() - level) + 50) as u64)?;
        if let Some(place) = kept.iter().position(|form| height(form, &y[level..]) > most) {
            kept.swap(place, place / 2);
            return Ok(Outcome::Pruned(kept[place / 2][0]));
        } else if tree.nodes_left == 0 && most <= tree.stale_at || self.credit < 0 {
            return Ok(Outcome::GivenUp);
        }
        (tree.nodes_left, self.credit) = (tree.nodes_left.saturating_sub(1), self.credit + 1);
        let mut chord = parent.clone();
        let form = chords.longest(&mut chord, y, &|j| j < level, self.budget)?.split_off(level);
        let floor = height(&form, &y[level..]);
        if floor > most {
            let slope = form[0];
            kept.truncate(KEPT - 1);
            kept.insert(kept.len() / 2, form);
            return Ok(Outcome::Pruned(slope));
        } else if level == 0 {
            return self.visit(matrix::combine(&tree.whole(), &self.rows), floor).map(|()| Outcome::Searched);
        }
        let centre = chords.minimiser(&chord, level - 1).clamp(-1e12, 1e12);
        let (nearest, away) = (centre.nearest_whole(), 1f64.copysign(centre.nearest_whole() - centre));
        let (mut sides, mut exact) = (vec![(nearest, away), (nearest - away, -away)], None);
        for _ in 0..SLICES {
            // The ties of a flat optimum can be too many to visit, and only exact numbers show that none is a gain.
            let is_close = floor <= self.most() && floor + 4.0 * self.shortfall > self.most() * (1.0 - Chords::ERROR);
            if is_close && self.bound.is_strict && exact.is_none() && !sides.is_empty() {
                exact = Some(chords.exact_width(&tree.whole(), level, self.budget)?);
                self.credit -= EXACT_COST;
            }
            if sides.is_empty() || floor > self.most() || exact.as_ref().is_some_and(|least| !self.bound.admits(least))
            {
                return Ok(Outcome::Searched);
            }
            let (at, step) = sides.remove(0);
            tree.y[level - 1] = at;
            match self.branch(tree, level - 1, &chord)? {
                Outcome::GivenUp => break,
                // The form only grows further out, so it rules out the rest of this side.
                Outcome::Pruned(slope) if slope * step >= 0.0 => {}
                _ => sides.push((at + step, step)),
            }
        }
        Ok(Outcome::GivenUp)
    }

    /// The real coefficients of least value with a last 1, a lower bound on that value, and its chord.
    fn real_optimum(&mut self, chords: &Chords) -> Step<(Vec<f64>, f64, Chord)> {
        let mut chord = chords.start();
        let least = chords.longest(&mut chord, &[], &|_| true, self.budget)?[self.rank()];
        Ok(((0..self.rank()).map(|j| chords.minimiser(&chord, j)).chain([1.0]).collect(), least, chord))
    }

    /// For each coefficient, two real points within the bound where it is about least and greatest, less the real optimum.
    fn extremes(&mut self, chords: &Chords) -> Step<Vec<Vec<f64>>> {
        let (rank, (centre, least, root)) = (self.rank(), self.real_optimum(chords)?);
        let (gap, mut points) = (self.most() - least, Vec::new());
        for (i, sign) in (0..rank).flat_map(|i| [(i, 1.0), (i, -1.0)]) {
            let (mut y, mut chord, mut distance) = (centre.clone(), root.clone(), 1.0);
            // The least value is convex in the distance, so Newton's method closes in on the bound from outside.
            for _ in 0..NEWTON_STEPS {
                y[i] = centre[i] + sign * distance;
                let form = chords.longest(&mut chord, &y, &|j| j != i, self.budget)?;
                let (excess, slope) = (float::dot(&form, &y) - self.most(), sign * form[i]);
                if excess.abs() < gap / 4.0 {
                    break;
                }
                distance = (distance - excess / slope.max(0.0)).min(distance * 64.0).max(distance * 1e-6).min(1e12);
            }
            let at = |j: usize| if j == i { y[i] } else { chords.minimiser(&chord, j) };
            points.push((0..rank).map(|j| at(j) - centre[j]).collect());
        }
        Ok(points)
    }

    /// Takes steps that are reduced for the real points within the bound, so that the last coefficient has the least range.
    ///
    /// It follows the quick basis, with those points for the body. Only speed depends on it.
    fn reshape(&mut self, mut chords: Chords) -> Step<Chords> {
        let (rank, given) = (self.rank(), self.rows.clone());
        let (mut spread, mut change) = (Spread::new(&matrix::identity(rank)), matrix::identity(rank));
        let widths = |spread: &Spread| (0..rank).map(|i| spread.widths(i)).collect::<Vec<_>>();
        let mut blurs = Vec::new();
        spread.drop_share();
        for round in 0..ROUNDS {
            let before = widths(&spread);
            for point in self.extremes(&chords)? {
                let terms = |j: usize| point.iter().zip(&change).map(move |(y, row)| y * f64::of(&row[j]));
                spread.add_offsets((0..rank).map(|j| terms(j).sum::<f64>().into()).collect());
            }
            let is_known =
                |([width, blur], [guess, _]): (&[Wide; 2], &[Wide; 2])| *width < guess.times(2.0) && width > blur;
            if round == 0 {
                blurs = spread.ranges().iter().map(|range| range.at_least(1e-3.into())).collect();
            } else if widths(&spread).iter().zip(&before).all(is_known) {
                break;
            }
            blurs.iter_mut().for_each(|blur| *blur = blur.times(1.0 / SHARPENING));
            spread.set_floors(blurs.iter().copied());
            spread.reduce(lll::block_for(rank).max(10), self.budget)?;
            change = matrix::dual(&spread.rows().into_iter().rev().collect::<Rows>());
            self.rows.splice(..rank, matrix::product(&change, &given[..rank]));
            chords = self.chords()?;
        }
        Ok(chords)
    }

    fn run(&mut self) -> Step<bool> {
        let (rank, mut chords, mut moves) = (self.rank(), self.chords()?, 0);
        for tries in 0..TRIES {
            let (mut centre, mut least, mut root) = self.real_optimum(&chords)?;
            // The origin moves next to the real optimum. A long way takes several moves, since doubles have few digits.
            while least <= self.most() && centre.iter().any(|y| y.abs() > 64.0) && moves < TRIES {
                self.rows[rank] = matrix::combine(&centre.iter().map(Float::to_int).collect::<Row>(), &self.rows);
                (chords, moves) = (self.chords()?, moves + 1);
                (centre, least, root) = self.real_optimum(&chords)?;
            }
            let mut tree = Tree {
                chords: &chords,
                kept: vec![Vec::new(); rank + 1],
                y: vec![1.0; rank + 1],
                nodes_left: FIRST_NODES * GROWTH.pow(tries),
                stale_at: if tries < BLIND_TRIES { f64::INFINITY } else { least + (self.most() - least) * 0.6 },
            };
            if !matches!(self.branch(&mut tree, rank, &root)?, Outcome::GivenUp) {
                return Ok(true);
            } else if self.credit < 0 || self.most() - least < RESOLUTION * least {
                break;
            }
            chords = self.reshape(chords)?;
        }
        Ok(false)
    }
}

/// Puts a least vector of the coset in `best`, if the bound admits it. If it `keeps_ties`, that is the lexicographically first.
///
/// It says whether it came to its end. Otherwise `best` is the best that it has seen.
pub fn least(
    polytope: &SolidPart,
    coset: &Coset,
    (bound, keeps_ties): (&Bound, bool),
    measure: Measure,
    best: &mut Option<Found>,
    budget: &mut Budget,
) -> Step<bool> {
    if !bound.value.num.is_positive() {
        return Ok(false);
    }
    let rows = [&coset.rows[1..], &coset.rows[..1]].concat();
    Search {
        polytope,
        rows,
        unit: bound.value.wide(),
        bound: bound.clone(),
        keeps_ties,
        best,
        measure,
        credit: ALLOWANCE,
        shortfall: 0.0,
        budget,
    }
    .run()
}
