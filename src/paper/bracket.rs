//! What is known of a convex function on the integers, and where to sample it next.
//!
//! Only comparisons close a side. Secants merely choose the next sample.

use super::norm::{CountOf, Norm, Point, RealOf};
use super::value::Value;
use super::vector::Count;
use crate::numbers::Real;
use std::mem::replace;

/// Sides index `walls`.
pub const AHEAD: usize = 0;
pub const BEHIND: usize = 1;

/// A secant in doubles is trusted to one part in this many, so no step changes a gap by a larger factor.
const PRECISION: f64 = (1u64 << 46) as f64;

/// The nearest sample on one side of the best one. It is no lower, so nothing past it is lower.
pub struct Wall<N: Norm> {
    pub gap: CountOf<N>,
    pub value: N::Value,
    /// The slope from here to the next sample outwards, and whether the two are equal.
    beyond: Option<(RealOf<N>, bool)>,
}

impl<N: Norm> Wall<N> {
    /// The first sample on its side, one step away.
    pub fn beside(value: N::Value) -> Self {
        Self { gap: 1.into(), value, beyond: None }
    }
}

/// The best sample of a convex function on a line, and the nearest sample on each side of it.
pub struct Bracket<N: Norm> {
    pub best: Point<N>,
    /// How far `best` has come, in steps.
    pub moved: RealOf<N>,
    pub walls: [Option<Wall<N>>; 2],
}

/// A place to sample, and how far below the best value the function could fall on that side.
pub struct Dip<N: Norm> {
    pub side: usize,
    pub step: CountOf<N>,
    pub depth: RealOf<N>,
}

impl<N: Norm> Bracket<N> {
    pub fn new(best: Point<N>) -> Self {
        Self { best, moved: 0.0.into(), walls: [None, None] }
    }

    /// Takes in the sample `step` places to one side, which lies before that side's wall.
    #[inline(always)]
    pub fn record(&mut self, side: usize, step: CountOf<N>, sample: Point<N>) {
        let secant = |outer: &Wall<N>, inner: &N::Value, gap: CountOf<N>| {
            (outer.value.minus(inner) / gap.real(), outer.value == *inner)
        };
        if sample.value < self.best.value {
            let value = replace(&mut self.best, sample).value;
            self.moved = self.moved + step.real().times(if side == AHEAD { 1.0 } else { -1.0 });
            if let Some(wall) = &mut self.walls[side] {
                wall.gap = wall.gap.clone() - step.clone();
            }
            let beyond = self.walls[1 - side].as_ref().map(|wall| secant(wall, &value, wall.gap.clone()));
            self.walls[1 - side] = Some(Wall { gap: step, value, beyond });
        } else {
            let outer = self.walls[side].as_ref();
            let beyond = outer.map(|wall| secant(wall, &sample.value, wall.gap.clone() - step.clone()));
            self.walls[side] = Some(Wall { gap: step, value: sample.value, beyond });
        }
    }

    /// Whether the wall on this side has the best value.
    pub fn ties(&self, side: usize) -> bool {
        self.walls[side].as_ref().is_some_and(|wall| wall.value == self.best.value)
    }

    /// Whether some integer on this side is still unsampled and before the wall.
    pub fn has_room(&self, side: usize) -> bool {
        self.walls[side].as_ref().is_none_or(|wall| wall.gap > 1.into())
    }

    /// Whether this side may hold a lower value.
    ///
    /// A convex function does not fall outside two equal values, nor anywhere if it has three.
    #[inline(always)]
    pub fn is_open(&self, side: usize) -> bool {
        let level = |wall: &Wall<N>| self.ties(side) && wall.beyond.is_some_and(|(_, equal)| equal);
        self.has_room(side) && !self.ties(1 - side) && !self.walls[side].as_ref().is_some_and(level)
    }

    fn slope_to(&self, wall: &Wall<N>, noise: RealOf<N>) -> RealOf<N> {
        (wall.value.minus(&self.best.value) + noise) / wall.gap.real()
    }

    /// The next step down a side that has no wall. `reach` bounds the distance to the least value.
    pub fn stride(&self, side: usize, reach: RealOf<N>) -> CountOf<N> {
        let Some(last) = &self.walls[1 - side] else { return 1.into() };
        let (slope, gap) = (self.slope_to(last, 0.0.into()), last.gap.real());
        // The least value comes before the secant meets zero.
        let mut stride = (self.best.real() / slope).at_most(reach).at_most(gap.times(PRECISION));
        if let Some((steeper, _)) = last.beyond.filter(|(steeper, _)| *steeper > slope) {
            // The descent is flattening, and at this rate it ends here.
            stride = stride.at_most((gap * slope / (steeper - slope)).times(1.5));
        }
        CountOf::<N>::nearest(stride.at_least(gap.times(2.0)))
    }

    /// Where the secants from the two ends of a walled side cross, which is where the function could be lowest. No
    /// slope exceeds `speed`, the norm of one step.
    pub fn dip(&self, side: usize, speed: RealOf<N>, noise: RealOf<N>) -> Option<Dip<N>> {
        let wall = self.walls[side].as_ref().filter(|wall| wall.gap > 1.into())?;
        let falling = self.walls[1 - side].as_ref().map_or(speed, |other| self.slope_to(other, noise));
        let rising = wall.beyond.map_or(speed, |(slope, _)| slope);
        let crossing = wall.gap.real() * ((rising - self.slope_to(wall, 0.0.into())) / (falling + rising));
        let crossing = crossing.at_least(0.0.into());
        let margin = CountOf::<N>::nearest(wall.gap.real().times(1.0 / PRECISION)).max(1.into());
        let step = CountOf::<N>::nearest(crossing).clamp(margin.clone(), wall.gap.clone() - margin);
        Some(Dip { side, step, depth: falling * crossing })
    }

    /// The deeper dip of the two sides that `wanted` accepts.
    pub fn deepest(&self, speed: RealOf<N>, noise: RealOf<N>, wanted: impl Fn(usize) -> bool) -> Option<Dip<N>> {
        let dips = [AHEAD, BEHIND].into_iter().filter(|&side| wanted(side));
        dips.filter_map(|side| self.dip(side, speed, noise)).reduce(|a, b| if b.depth > a.depth { b } else { a })
    }

    /// The side with the farther wall, and the gap to it, among the sides that `wanted` accepts.
    pub fn widest(&self, wanted: impl Fn(usize) -> bool) -> Option<(usize, CountOf<N>)> {
        let sides = [AHEAD, BEHIND].into_iter().filter(|&side| wanted(side));
        sides.filter_map(|side| Some((side, self.walls[side].as_ref()?.gap.clone()))).max_by(|a, b| a.1.cmp(&b.1))
    }
}

/// Falls back on bisection when secants stop shrinking a bracket, which keeps a search logarithmic.
pub struct Pace<I> {
    goal: Option<I>,
    slow: u8,
}

impl<I: Count> Pace<I> {
    const PATIENCE: u8 = 4;

    pub fn new() -> Self {
        Self { goal: None, slow: 0 }
    }

    /// Whether the next sample should halve `gap`, the widest one left.
    pub fn must_bisect(&mut self, gap: &I) -> bool {
        if self.goal.as_ref().is_none_or(|goal| gap <= goal) {
            (self.goal, self.slow) = (Some(gap.clone() - gap.half()), 0);
        }
        self.slow = self.slow.saturating_add(1);
        self.slow > Self::PATIENCE
    }
}
