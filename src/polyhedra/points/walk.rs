//! The enumeration of a polytope's ellipsoid, pruned to the polytope.
//!
//! A linear program costs as much as many nodes, and it is not known beforehand where one pays. So a node gets its program once
//! the search below it has cost as much, as one rents skis until they would have been bought. Only speed depends on those choices.

use super::cuts::{Cuts, ScaledRows};
use super::enclosure::Enclosure;
use super::lines::Lines;
use crate::euclid::{Next, Node, Precision, Scope, Take, Tree, Visitor};
use crate::polyhedra::analysis::SolidPart;
use crate::runtime::Budget;
use crate::status::Step;

/// Takes the later coefficients and the interval of the first, and says whether to go on.
pub type VisitLine<'a> = &'a mut dyn FnMut(&[f64], [f64; 2], &mut Budget) -> Step<bool>;

/// A count is handed on after this many lines. Their lengths add up to a whole double.
const LINES: u32 = 1024;

/// The steps of a node beside its test.
const NODE: f64 = 40.0;

#[derive(Clone)]
struct Level {
    cuts: Cuts,
    /// The values that the cuts leave, under the present node of the level above.
    range: [f64; 2],
    /// The work so far when the present node was entered. It is nothing if that node was pruned at once.
    entered: Option<f64>,
    /// The work below nodes that were left without a point, since the last program.
    wasted: f64,
    /// How many times the cost of a program the work must be, to stop a node under way, and to learn from one that has ended.
    prices: [f64; 2],
}

#[derive(Clone)]
struct Walk<'a> {
    enclosure: Enclosure,
    rows: ScaledRows,
    lines: Lines<'a>,
    levels: Vec<Level>,
    y: Vec<f64>,
    /// The level of the latest node, and the lowest level whose present node is known to have a real point.
    latest: usize,
    feasible: usize,
    work: f64,
    /// If it only counts: the lines and the points that it has not yet handed on.
    counted: Option<(u32, f64)>,
    /// The coefficients of a line, the ends of its first one, and a bound that admits all.
    find: Vec<f64>,
}

impl Walk<'_> {
    fn program_cost(&self, k: usize) -> f64 {
        (self.levels[k].cuts.pivots + 2.0) * self.rows.pivot_cost(k) as f64
    }

    /// Says whether the present node of level `k` has no real point, as far as a program can prove.
    #[inline(never)]
    fn is_empty(&mut self, k: usize, budget: &mut Budget) -> Step<bool> {
        let (level, y) = (&mut self.levels[k], &self.y);
        let is_empty = level.cuts.separate(&self.rows, k, y, budget)?;
        (level.wasted, level.entered) = (0.0, None);
        if is_empty {
            level.cuts.narrow(&mut level.range, &y[k..], 0.0);
        } else {
            self.feasible = self.feasible.min(k);
        }
        Ok(is_empty)
    }

    /// Ends the present nodes up to level `top`. A cut from one that had no point may spare others like it.
    #[inline(always)]
    fn leave(&mut self, top: usize, budget: &mut Budget) -> Step<()> {
        for k in self.latest..=top {
            if let Some(entered) = self.levels[k].entered.take().filter(|_| k < self.feasible) {
                self.levels[k].wasted += self.work - entered;
                if self.levels[k].wasted > self.levels[k].prices[1] * self.program_cost(k) {
                    self.levels[k].prices[1] *= 1.25;
                    self.is_empty(k, budget)?;
                }
            }
        }
        Ok(())
    }

    fn hand_on(&mut self, [low, high]: [f64; 2], budget: &mut Budget, take: Take<f64>) -> Step<Next<f64>> {
        self.find.clear();
        self.find.extend(self.y.iter().chain(&[low, high, f64::MIN]));
        take(&self.find, budget)
    }
}

impl Visitor<f64> for Walk<'_> {
    fn restart(&mut self, _: &f64) {
        (self.latest, self.feasible) = (self.y.len(), self.y.len());
        self.levels.iter_mut().for_each(|level| level.entered = None);
    }

    /// The points that it has counted go as one line.
    fn finish(&mut self, budget: &mut Budget, take: Take<f64>) -> Step<()> {
        match self.counted.as_mut().map(std::mem::take) {
            Some((1.., points)) => self.hand_on([1.0, points], budget, take).map(drop),
            _ => Ok(()),
        }
    }

    fn bytes(&self) -> usize {
        48 * self.rows.pivot_cost(self.y.len())
    }

    #[inline(always)]
    fn visit(&mut self, node: Node<f64>, budget: &mut Budget, take: Take<f64>) -> Step<Next<f64>> {
        let (k, x, cost) = (node.level, node.x[node.level], NODE + self.enclosure.cost() as f64);
        let (centre, is_first) = (x - node.offset, k < self.latest);
        self.leave(k, budget)?;
        (self.y[k], self.latest, self.feasible) = (x, k, self.feasible.max(k + 1));
        self.lines.forget(k);
        if is_first {
            let half = (((self.enclosure.bound - node.square) / self.enclosure.gso.r[k]) + node.offset * node.offset)
                .sqrt()
                + 1e-3;
            let (reach, program) = (self.enclosure.reach[k], self.program_cost(k));
            let level = &mut self.levels[k];
            level.range = [(centre - half).max(-reach).ceil(), (centre + half).min(reach).floor()];
            let saved = level.cuts.narrow(&mut level.range, &self.y[k..], cost);
            level.prices[1] = (level.prices[1] - saved / program).max(1.0);
        }
        let [low, high] = self.levels[k].range;
        if x < low || x > high {
            // The values come in the order of their distance from the centre.
            let is_past = low > high || node.offset.abs() > (centre - low).max(high - centre) + 0.5;
            return Ok(if is_past { Next::Leave(k + 1) } else { Next::Prune });
        }
        budget.spend(cost as u64)?;
        self.work += cost;
        // On the last level, the line itself is about as quick a test.
        if k > 1 && !self.enclosure.admits(k, node.offset, *node.square) {
            return Ok(Next::Prune);
        }
        self.levels[k].entered = Some(self.work - cost);
        let top = self.feasible - 1;
        if self.levels[top]
            .entered
            .is_some_and(|entered| self.work - entered > self.levels[top].prices[0] * self.program_cost(top))
        {
            let (is_empty, price) = (self.is_empty(top, budget)?, &mut self.levels[top].prices[0]);
            *price = if is_empty { (*price * 0.8).max(0.1) } else { (*price * 1.25).min(64.0) };
            if is_empty {
                self.levels[k..top].iter_mut().for_each(|level| level.entered = None);
                return Ok(Next::Leave(top));
            }
        }
        if k == 1
            && let Some(interval) = self.lines.interval(&self.y, budget)?
        {
            self.feasible = 1;
            let Some((lines, points)) = &mut self.counted else { return self.hand_on(interval, budget, take) };
            (*lines, *points) = (*lines + 1, *points + (interval[1] - interval[0] + 1.0));
            if *lines == LINES {
                self.finish(budget, take)?;
            }
        }
        Ok(Next::Continue)
    }
}

/// Hands `visit` each line along the first step that has integer points of the polytope. It has two or more dimensions.
///
/// If it `is_count`, only the lengths of the lines mean anything.
pub fn run(solid: &SolidPart, enclosure: Enclosure, is_count: bool, budget: &mut Budget, visit: VisitLine) -> Step<()> {
    let (dim, gso, origin, bound) =
        (solid.chart.dim(), enclosure.gso.clone(), enclosure.origin.clone(), enclosure.bound);
    let level = |_| Level { cuts: Cuts::default(), range: [0.0; 2], entered: None, wasted: 0.0, prices: [1.0; 2] };
    let walk = Walk {
        rows: ScaledRows::new(solid, &enclosure.reach)?,
        lines: Lines::new(&solid.chart.rows, &enclosure.reach)?,
        enclosure,
        levels: (0..dim).map(level).collect(),
        y: vec![0.0; dim],
        latest: dim,
        feasible: dim,
        work: 0.0,
        counted: is_count.then_some((0, 0.0)),
        find: Vec::new(),
    };
    let scope = Scope { levels: 1..dim, ..Scope::all(dim, Some(&origin)) };
    Tree { gso: &gso, scope, precision: Precision::DOUBLE }.run(bound, walk, budget, &mut |find, budget| {
        Ok(if visit(&find[..dim], [find[dim], find[dim + 1]], budget)? { Next::Continue } else { Next::Halt })
    })
}
