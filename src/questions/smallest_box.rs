//! The smallest box. Past three dimensions it is a search of its own. See "The smallest box" in docs/algorithm/engine.md.

use super::ask::{checked_norms, shift};
use crate::bodies::Body;
use crate::engine::{Candidates, Goal, Solver, Successive, oriented, vectors_of};
use crate::euclid::{Bound, Found, lll};
use crate::fast::{Answer, Routes};
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Allowance, Map, Number, Rows, matrix, memory, sort_by};
use crate::oracles::Oracle;
use crate::runtime::{Budget, Error};
use crate::status::{ErrorKind, Step};

/// A list of vectors longer than this counts as past the limit of steps, so that it cannot fill the memory.
const MOST_LISTED: usize = 500_000;

/// The smallest box that holds a unimodular image of a body.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SmallestBox {
    /// It takes the body into [0, `widths[0]`] × … × [0, `widths[d - 1]`], touching every side.
    pub map: Map,
    /// The sides, shortest first. The last is the cube size. In up to three dimensions the first is the lattice width.
    pub widths: Vec<Number>,
    /// The successive minima λ_1 … λ_d.
    pub minima: Vec<Number>,
}

/// The least rows that extend the first `split` of `basis[..rank]`, if no smallest box can do without those.
fn long_sides(solver: &mut Solver, basis: &[Found], rank: usize, split: usize) -> Step<Option<Vec<Found>>> {
    solver.restart(vectors_of(basis), rank, split)?;
    let bound = Bound::up_to(basis[rank - 1].value.grown(4.0 * solver.oracle.slack()));
    loop {
        // The model's values are lower bounds, so its answer stands once the body agrees with it.
        let (mut listed, mut allowance) = (Vec::new(), Allowance::default());
        solver.each(bound.clone(), !solver.spares_calls(), &mut |found, _| {
            ErrorKind::LimitReached.unless(listed.len() < MOST_LISTED)?;
            allowance.spend(3 * memory::weight(&found.vector) + 256)?;
            memory::push(&mut listed, found)
        })?;
        sort_by(&mut listed, &|a, b| (&a.value, &a.vector).cmp(&(&b.value, &b.vector)))?;
        let (dual, mut classes) = (solver.dual()?.split_off(split), memory::reserved(listed.len())?);
        for Found { vector, value } in &listed {
            solver.budget.products(rank * vector.len(), matrix::bits(vector), 32)?;
            classes.push(Found { vector: matrix::image(&dual, vector), value: value.clone() });
        }
        let list = Candidates::new(&classes, rank - split, solver.budget)?;
        let least = list.least_basis(solver.budget)?;
        if least.is_empty() {
            return Err(if solver.oracle.style().is_rounded { ErrorKind::TooCoarse } else { ErrorKind::InvalidNorm });
        }
        if split > 0 && list.is_beaten(&least, solver.budget)? {
            return Ok(None);
        }
        let mut sides = Vec::new();
        for Found { vector, value } in least.iter().map(|&place| &listed[place]) {
            let Some(Found { value, .. }) = solver.within(vector, &Bound::up_to(value.clone()))? else { break };
            sides.insert(0, Found { vector: lll::modulo(&solver.kernel, vector.clone(), solver.budget)?, value });
        }
        if sides.len() == least.len() {
            return Ok(Some(sides));
        }
    }
}

/// Turns a Minkowski basis, less the kernel, into the rows of a smallest box, from the long end down.
fn search(solver: &mut Solver, basis: &[Found], minima: &[Found]) -> Step<Vec<Found>> {
    let (mut sides, mut rank) = (basis.to_vec(), basis.len());
    while basis.iter().zip(minima).take(rank).any(|(row, least)| row.value > least.value) {
        for split in (0..rank).rev().filter(|&split| split == 0 || basis[split - 1].value < minima[split].value) {
            if let Some(long) = long_sides(solver, basis, rank, split)? {
                sides.splice(split..rank, long);
                rank = split;
                break;
            }
        }
    }
    // The standard basis wins if it ties with each side.
    let (dim, flat) = (solver.oracle.dim(), solver.kernel.len());
    let mut standard = Vec::new();
    for (axis, side) in (flat..).zip(&sides).filter(|_| basis.iter().zip(&sides).any(|(a, b)| a.vector != b.vector)) {
        let (vector, ties) = (matrix::unit(dim, axis), solver.oracle.style().ties(&side.value));
        let Some(axis) = solver.within(&vector, &ties)? else { break };
        standard.push(axis);
    }
    let is_leading = solver.kernel.iter().all(|h| h[flat..].iter().all(|x| x.is_zero()));
    Ok(if is_leading && standard.len() == sides.len() { standard } else { sides })
}

/// The rows of a smallest box in place of the basis, and the minima.
pub(super) fn solve(oracle: &mut dyn Oracle, budget: &mut Budget) -> Step<Successive> {
    if let Some(found) = Successive::of_paper(oracle, budget)? {
        return Ok(found);
    }
    Solver::run(oracle, budget, Goal::Longest, |solver| {
        let (mut found, flat) = (Successive::of_solver(solver, true)?, solver.kernel.len());
        if solver.rank() > PAPER_MAX_RANK {
            let sides = search(solver, &found.basis[flat..], &found.minima[flat..])?;
            found.basis.splice(flat.., sides);
        }
        Ok(found)
    })
}

impl Body<'_> {
    /// The smallest box of a convex body, and the map into it.
    ///
    /// It has the least longest side; among such boxes, the least next side; and so on.
    pub fn smallest_box(&self) -> Result<SmallestBox, Error> {
        self.require_extent("the smallest box")?;
        if let Some(Answer { values, matrix, shift, minima, .. }) = self.routes().and_then(Routes::smallest_box) {
            return Ok(SmallestBox { map: Map::of_numbers(matrix, shift), widths: values, minima });
        }
        self.ask(|oracle, budget| {
            let Successive { basis, minima } = solve(oracle, budget)?;
            let rows: Rows = oriented(&basis);
            let shift = shift(oracle, &rows, budget)?;
            let (widths, minima) = (checked_norms(oracle, &basis)?, checked_norms(oracle, &minima)?);
            Ok(SmallestBox { map: Map::new(rows, shift), widths, minima })
        })
    }
}
