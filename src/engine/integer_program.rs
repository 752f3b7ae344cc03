//! The least lattice point of a region, by branch and bound along its thin directions, after Lenstra.

use super::region::{Region, Relaxation};
use crate::euclid::{Bound, Found};
use crate::numbers::{Int, Rational, Real, Row, Wide, matrix};
use crate::polyhedra::Corner;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// After this many slices a search asks whether another direction has fewer.
const PATIENCE: usize = 8;

struct Search<'a, 'b> {
    bound: Bound,
    best: Option<Found>,
    is_skipped: &'a dyn Fn(&[Int]) -> bool,
    budget: &'a mut Budget<'b>,
}

impl Search<'_, '_> {
    /// Lowers the bound, as far as the values of the region allow.
    fn lower(&mut self, bound: &Bound, region: &Region) {
        self.bound = if region.forms.is_uniform() { bound.on_grid(&region.forms.scale) } else { bound.clone() };
    }

    /// Searches the whole region. `shaped_at` is the gap between the bound and the real optimum when its coordinates
    /// were last chosen.
    fn search(&mut self, mut region: Region, mut shaped_at: Option<Wide>) -> Step<()> {
        loop {
            let (mut relaxation, mut corner) = Relaxation::new(&region);
            let Some(value) = relaxation.solve(&mut corner, &self.bound, self.budget)? else { return Ok(()) };
            match self.branch((&region, &mut relaxation), region.dim(), (&corner, &value), &mut shaped_at)? {
                Some(thinner) => region = thinner,
                None => return Ok(()),
            }
        }
    }

    /// Searches the slice in which only the first `free` variables are not fixed, and says whether it had a real
    /// point within the bound.
    fn slice(&mut self, (region, relaxation): (&Region, &mut Relaxation), free: usize, parent: &Corner) -> Step<bool> {
        if free == 0 {
            let at: Row = [Int::ONE]
                .into_iter()
                .chain(relaxation.sides[..region.dim()].iter().map(|[at, _]| at.clone()))
                .collect();
            region.forms.charge(&at, self.budget)?;
            let (value, vector) = (region.forms.value(&at), matrix::combine(&at, &region.coset.rows));
            let is_open = self.bound.admits(&value);
            if is_open && !(self.is_skipped)(&vector) {
                self.lower(&Bound::below(value.clone()), region);
                self.best = Some(Found { vector, value });
            }
            return Ok(is_open);
        }
        let (mut corner, mut shaped_at) = (parent.clone(), None);
        let Some(value) = relaxation.solve(&mut corner, &self.bound, self.budget)? else { return Ok(false) };
        if let Some(thinner) = self.branch((region, relaxation), free, (&corner, &value), &mut shaped_at)? {
            self.search(thinner, shaped_at)?;
        }
        Ok(true)
    }

    /// Searches the slices outwards from the real optimum, or breaks off with coordinates that have far fewer.
    ///
    /// The least value of a slice is convex in its number, so a side ends at its first slice that is out of bounds.
    fn branch(
        &mut self,
        (region, relaxation): (&Region, &mut Relaxation),
        free: usize,
        (corner, value): (&Corner, &Rational),
        shaped_at: &mut Option<Wide>,
    ) -> Step<Option<Region>> {
        let (den, last, range) = (&corner.point()[0], &corner.point()[free], relaxation.sides[free - 1].clone());
        let nearest = last.round_div(den);
        let away = if &nearest * den < *last { -1 } else { 1 };
        let (mut sides, mut slices, mut thinner) = (vec![(nearest.clone(), away), (nearest - away, -away)], 0, None);
        while !sides.is_empty() && self.bound.admits(value) {
            let gap = || self.bound.value.minus(value).wide();
            if slices >= PATIENCE && free > 1 && shaped_at.is_none_or(|before| gap().times(2.0) < before) {
                *shaped_at = Some(gap());
                let fixed = relaxation.sides[free..region.dim()].iter().rev();
                let shaped = fixed.fold(region.clone(), |part, [at, _]| part.slice(at)).reshape(
                    &self.bound.value,
                    false,
                    self.budget,
                )?;
                if shaped
                    .spans
                    .iter()
                    .all(|[low, high]| (high.minus(low).wide() + 2.0.into()).times(2.0) < shaped.old_width)
                {
                    thinner = Some(shaped.region);
                    break;
                }
            }
            let (at, step) = sides.remove(0);
            relaxation.sides[free - 1] = [at.clone(), at.clone()];
            if range[0] <= at && at <= range[1] && self.slice((region, relaxation), free - 1, corner)? {
                sides.push((at + step, step));
            }
            slices += 1;
        }
        relaxation.sides[free - 1] = range;
        Ok(thinner)
    }
}

/// A least lattice point of the region among those that are not skipped, if the bound admits it.
pub fn least(
    region: Region,
    bound: &Bound,
    is_skipped: &dyn Fn(&[Int]) -> bool,
    budget: &mut Budget,
) -> Step<Option<Found>> {
    let mut search = Search { bound: bound.clone(), best: None, is_skipped, budget };
    search.lower(bound, &region);
    if !search.bound.value.num.is_negative() {
        search.search(region, None)?;
    }
    Ok(search.best)
}

/// The least lattice point of the region, if the bound admits it. Of those that tie, its vector is lexicographically first.
pub fn first(region: Region, bound: &Bound, budget: &mut Budget) -> Step<Option<Found>> {
    let Some(found) = least(region.clone(), bound, &|_| false, budget)? else { return Ok(None) };
    let tied = Bound::up_to(found.value.clone());
    if least(region.clone(), &tied, &|vector| vector == found.vector, budget)?.is_none() {
        return Ok(Some(found));
    }
    // There may be too many ties to list. A tilt far below the steps of the norm puts them in order.
    let Region { coset, forms } = region;
    let (steps, radii) = (&coset.rows[1..], &coset.radii);
    let base: Int =
        steps.iter().zip(radii).flat_map(|(row, radius)| row.iter().map(move |x| x.abs() * radius * 2)).sum();
    let mut tilt: Row = steps.iter().map(|row| row.iter().fold(Int::ZERO, |sum, x| sum * (&base + 1) + x)).collect();
    let room: Int = tilt.iter().zip(radii).map(|(x, radius)| x.abs() * radius).sum();
    tilt.insert(0, room.clone());
    let forms = forms.uniform(budget)?;
    let most = found.value.times(&(&forms.scale * &room * 16).into()).plus(&(&room * 2).into());
    let tilted = Region { coset, forms: forms.tilted(&(room * 16), tilt) };
    let first = least(tilted, &Bound::up_to(most), &|_| false, budget)?.ok_or(ErrorKind::Internal)?;
    Ok(Some(Found { vector: first.vector, ..found }))
}
