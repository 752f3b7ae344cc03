//! The least lattice point of a region, by branch and bound along its thin directions, after Lenstra.

use super::model::{Bound, Found};
use super::region::{Region, Relaxed};
use crate::error::Step;
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::real::{Real, Wide};

/// After this many slices a search asks whether another direction has fewer.
const PATIENCE: usize = 5;

struct Search<'a, 'b> {
    bound: Bound,
    best: Option<Found>,
    is_skipped: &'a dyn Fn(&[Int]) -> bool,
    budget: &'a mut Budget<'b>,
}

impl Search<'_, '_> {
    fn lower(&mut self, bound: &Bound, region: &Region) {
        self.bound = if region.forms.is_uniform() { bound.on_grid(&region.forms.scale) } else { bound.clone() };
    }

    /// Searches a region, and says whether it had a real point within the bound.
    fn search(&mut self, mut region: Region) -> Step<bool> {
        if region.dim() == 0 {
            let value = region.forms.value(&[Int::ONE]);
            let is_open = self.bound.admits(&value);
            if is_open && !(self.is_skipped)(&region.coset.rows[0]) {
                self.lower(&Bound::below(value.clone()), &region);
                self.best = region.coset.rows.pop().map(|vector| Found { vector, value });
            }
            return Ok(is_open);
        }
        let mut shaped_at = None;
        while let Some(relaxed) = region.relax(&self.bound, self.budget)? {
            match self.branch(&region, &relaxed, &mut shaped_at)? {
                Some(thinner) => region = thinner,
                None => return Ok(true),
            }
        }
        Ok(shaped_at.is_some())
    }

    /// Searches the slices outwards from the real optimum, or breaks off with coordinates that have far fewer.
    ///
    /// The least value of a slice is convex in its number, so a side ends at its first slice that is out of bounds.
    fn branch(&mut self, region: &Region, relaxed: &Relaxed, shaped_at: &mut Option<Wide>) -> Step<Option<Region>> {
        let (den, last) = (&relaxed.point[0], &relaxed.point[region.dim()]);
        let nearest = last.round_div(den);
        let away = if &nearest * den < *last { -1 } else { 1 };
        let (mut sides, mut slices) = (vec![(nearest.clone(), away), (nearest - away, -away)], 0);
        while !sides.is_empty() && self.bound.admits(&relaxed.value) {
            if slices >= PATIENCE && region.dim() > 1 {
                let gap = self.bound.value.minus(&relaxed.value).wide();
                if shaped_at.is_none_or(|before| gap.times(2.0) < before) {
                    *shaped_at = Some(gap);
                    let shaped = region.reshape(&self.bound.value, false, self.budget)?;
                    if shaped.spans.iter().all(|[low, high]| (high.minus(low).wide() + 2.0.into()).times(2.0) < shaped.old_width) {
                        return Ok(Some(shaped.region));
                    }
                }
            }
            let (at, step) = sides.remove(0);
            region.forms.charge(std::slice::from_ref(&at), self.budget)?;
            if self.search(region.slice(&at))? {
                sides.push((at + step, step));
            }
            slices += 1;
        }
        Ok(None)
    }
}

/// A least lattice point of the region among those that are not skipped, if the bound admits it.
pub fn least(region: Region, bound: &Bound, is_skipped: &dyn Fn(&[Int]) -> bool, budget: &mut Budget) -> Step<Option<Found>> {
    let mut search = Search { bound: bound.clone(), best: None, is_skipped, budget };
    search.lower(bound, &region);
    if !search.bound.value.num.is_negative() {
        search.search(region)?;
    }
    Ok(search.best)
}
