//! The enumeration of the narrow entries, a row at a time.
//!
//! A symmetry of the shape that fixes the earlier axes takes the next axis to any member of its orbit. So the row along that axis
//! may be taken to be the lowest of those along the orbit. If the orbit sums to 0, the heights along it have a bounded sum,
//! and then the rows are far lower than they are wide.
//!
//! The same symmetry shows that each later row of the orbit passes the tests of this one. So a node keeps the candidates that
//! pass, and its children look only at those. The rows are independent modulo 2, so the lowest such candidates bound their heights.

use super::problem::{Problem, Standing};
use super::projection::{Projection, most_of_sum};
use super::section::{Candidate, List, Section};
use super::shape::{Small, unit};
use crate::euclid::Bound;
use crate::euclid::prefix::{Prefix, combine};
use crate::limits::MAX_FIT_DIM;
use crate::norms::Ellipsoid;
use crate::numbers::{Int, Real, Sublattice, Wide, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;
use std::collections::BTreeSet;
use std::ops::Range;

/// An orbit that sums to 0.
struct OrbitSum {
    /// For each row, how many of the orbit's directions have its height as their best lower bound.
    counts: Vec<f64>,
    /// The sum of the shape's supports along it, and the most that the sum of the heights may be.
    support: Int,
    most: f64,
}

/// What the search knows about one row.
struct Level<'a> {
    /// Rows whose axes a symmetry takes to each other form a run. They share a section, and come in the order of its list.
    run: usize,
    projection: Projection<'a>,
    /// Directions that this row completes, each with an earlier row or this one, which must not come after it.
    rivals: Vec<(Small, usize)>,
    /// Room for the places of the candidates that pass its tests.
    passed: Vec<u32>,
}

struct Run {
    rows: Range<usize>,
    section: Section,
    sums: Vec<OrbitSum>,
}

/// The span of some rows modulo 2. Entry i is 0, or a member whose highest bit is i.
#[derive(Clone, Copy, Default)]
struct Parities([u8; MAX_FIT_DIM]);

impl Parities {
    /// Adds a row, and says whether the span has grown.
    #[inline]
    fn add(&mut self, mut bits: u8) -> bool {
        while let Some(place) = bits.checked_ilog2() {
            let member = &mut self.0[place as usize];
            if *member == 0 {
                *member = bits;
                return true;
            }
            bits ^= *member;
        }
        false
    }
}

/// The rows that have been chosen, if they have no wide entries.
#[derive(Clone)]
struct BasisPrefix {
    prefix: Prefix<MAX_FIT_DIM>,
    parities: Parities,
}

/// A height for each row.
type Tops = [f64; MAX_FIT_DIM];

/// Takes the narrow entries of a matrix that has passed all tests. It may find a better map.
pub type Arrive<'a> = &'a mut dyn FnMut(&[Small], &mut Standing, &mut Budget) -> Step<()>;

pub struct Enumeration<'a> {
    problem: Problem<'a>,
    /// The size that heights are measured by. None that is wanted is greater.
    unit: Wide,
    levels: Vec<Level<'a>>,
    runs: Vec<Run>,
    /// The greatest size that is wanted, in that unit.
    most: f64,
    chosen: [Candidate; MAX_FIT_DIM],
    /// Room for the heights along the chosen rows.
    scratch: Vec<f64>,
}

/// The sums of the orbits of the rows from `first` on, which form a run.
fn orbit_sums(problem: Problem, orbits: &[BTreeSet<Small>], first: usize) -> Vec<OrbitSum> {
    let sums_to_zero =
        |orbit: &&BTreeSet<Small>| (0..MAX_FIT_DIM).all(|k| orbit.iter().map(|u| u[k]).sum::<i64>() == 0);
    let sum = |orbit: &BTreeSet<Small>| {
        let mut counts = vec![0.0; orbits.len()];
        orbit
            .iter()
            .filter_map(|u| orbits.iter().rposition(|later| later.contains(u)))
            .for_each(|row| counts[row] += 1.0);
        OrbitSum { counts, support: orbit.iter().map(|u| problem.shape.support(u)).sum(), most: 0.0 }
    };
    orbits[first..].iter().filter(sums_to_zero).map(sum).collect()
}

impl<'a> Enumeration<'a> {
    /// Row i has `wide[i]` wide entries. `ellipsoid` is the body's, and no wanted size is above `unit_size`.
    pub fn new(
        problem: Problem<'a>,
        ellipsoid: Option<&Ellipsoid>,
        wide: &[usize],
        unit_size: Wide,
        bound: &Bound,
        budget: &mut Budget,
    ) -> Step<Self> {
        let Problem { body, shape, .. } = problem;
        let mut levels = Vec::new();
        let mut runs: Vec<Run> = Vec::new();
        let mut orbits: Vec<BTreeSet<Small>> = Vec::new();
        for row in (0..body.dim).take_while(|&row| wide[row] < body.dim) {
            let Some(ellipsoid) = ellipsoid else { break };
            if row == 0 || wide[row] != wide[row - 1] || !orbits[row - 1].contains(&unit(row)) {
                let section =
                    Section::new(body, ellipsoid, wide[row], unit_size * Wide::of(&shape.widths[row]), budget)?;
                runs.push(Run { rows: row..row, section, sums: Vec::new() });
            }
            orbits.push(shape.orbit(row));
            let run = runs.len() - 1;
            runs[run].rows.end += 1;
            let first = runs[run].rows.start;
            let is_completed = |u: &&Small| u[row] != 0 && u[row + 1..].iter().all(|&x| x == 0);
            let mut directions = BTreeSet::<Small>::new();
            directions.extend(orbits.iter().flatten().filter(is_completed));
            let rival = |u: Small| {
                let others = if u == unit(row) { &orbits[..first] } else { &orbits[..] };
                Some((
                    u,
                    others.iter().rposition(|orbit| orbit.contains(&u)).filter(|&other| wide[other] == wide[row])?,
                ))
            };
            levels.push(Level {
                run,
                projection: Projection::new(shape, row, unit_size, bound, budget)?,
                rivals: directions.into_iter().filter_map(rival).collect(),
                passed: Vec::new(),
            });
        }
        runs.iter_mut().for_each(|run| run.sums = orbit_sums(problem, &orbits[..run.rows.end], run.rows.start));
        let chosen = [Candidate { top: 0.0, row: Small::default() }; MAX_FIT_DIM];
        Ok(Self { problem, unit: unit_size, levels, runs, most: 1.0, chosen, scratch: Vec::new() })
    }

    fn set_bound(&mut self, bound: &Bound) {
        self.most = (bound.value.wide() / self.unit).to_f64();
        self.levels.iter_mut().for_each(|level| level.projection.set_bound(bound));
        for Run { section, sums, .. } in &mut self.runs {
            sums.iter_mut().for_each(|sum| sum.most = most_of_sum(bound, &sum.support, section.unit));
        }
    }

    /// The most that a row's height may be, if the earlier rows have at least these heights.
    fn highest(&self, row: usize, tops: &Tops) -> f64 {
        let Run { section, sums, .. } = &self.runs[self.levels[row].run];
        let by_sum = |sum: &OrbitSum| {
            let (earlier, later) = sum.counts.split_at(row);
            let taken: f64 = earlier.iter().zip(tops).map(|(count, top)| count * (top - 2.0 * section.error)).sum();
            (sum.most - taken) / later.iter().sum::<f64>()
        };
        sums.iter().map(by_sum).fold(self.most, f64::min) + 2.0 * section.error
    }

    fn list(&self, run: &Run, budget: &mut Budget) -> Step<List> {
        let Run { rows, section, sums } = run;
        let mut tops = Tops::default();
        if section.is_listed_by_height() && !sums.is_empty() {
            let firsts = section.list(self.highest(rows.start, &tops), self.most, budget)?;
            let Some(lowest) = firsts.candidates.first() else { return Ok(firsts) };
            // The later rows are no lower than the lowest independent ones, and those that are missing are higher than all.
            tops[rows.clone()].fill(if section.first == 0 {
                firsts.candidates[firsts.candidates.len() - 1].top
            } else {
                lowest.top
            });
            let mut span = Parities::default();
            let independent = firsts
                .candidates
                .iter()
                .zip(&firsts.parities)
                .filter(|(_, bits)| section.first == 0 && span.add(**bits));
            tops[rows.clone()].iter_mut().zip(independent).for_each(|(top, (candidate, _))| *top = candidate.top);
        }
        section.list(self.highest(rows.end - 1, &tops), self.most, budget)
    }

    /// Shows the projection of a row the rows before it.
    fn set_earlier(&mut self, row: usize, budget: &mut Budget) -> Step<()> {
        let level = &mut self.levels[row];
        let section = &self.runs[level.run].section;
        let widths = &self.problem.shape.widths;
        budget
            .spend((64 + section.count * row * (MAX_FIT_DIM + self.problem.shape.projections[row].len()) / 2) as u64)?;
        self.scratch.resize(section.count * row.max(1), 0.0);
        for (earlier, heights) in self.scratch.chunks_exact_mut(section.count).take(row).enumerate() {
            // A row along which the shape is so much thinner has no entry but 0 along the axes of this section.
            let factor = if widths[earlier] == widths[row] {
                1.0
            } else {
                (Wide::of(&widths[row]) / Wide::of(&widths[earlier])).to_f64()
            };
            section.write_heights(&self.chosen[earlier].row, factor.min(1e100), heights);
        }
        level.projection.set_earlier(&self.scratch[..section.count * row], section.count);
        Ok(())
    }

    fn rows(&self) -> [Small; MAX_FIT_DIM] {
        self.chosen.map(|candidate| candidate.row)
    }

    /// Whether no symmetry puts the rows up to this one in an earlier order.
    fn is_first_in_order(&mut self, row: usize) -> bool {
        let rows = self.rows();
        self.levels[row].rivals.iter().all(|(direction, own)| {
            let section = &self.runs[self.levels[*own].run].section;
            self.scratch.resize(section.count, 0.0);
            self.chosen[*own].order(&section.candidate(combine(direction, &rows), &mut self.scratch)).is_le()
        })
    }

    /// Whether the later rows can make up what the narrow entries so far lack of generating their lattice.
    fn can_be_completed(&self, row: usize, budget: &mut Budget) -> Step<bool> {
        let (dim, first) = (self.problem.body.dim, self.runs[self.levels[row].run].section.first);
        budget.spend(64 * (dim * dim) as u64)?;
        let mut lattice = Sublattice::zero(dim - first);
        self.chosen[..=row].iter().for_each(|candidate| _ = lattice.add(&matrix::of_words(&candidate.row[first..dim])));
        Ok(lattice.lacks() < dim - row)
    }

    /// Keeps the candidates `among` some that pass the tests of a row, and are low enough for the last row of its run.
    ///
    /// It gives lower bounds on the heights of the rows of the run, unless the candidates are too few for them.
    fn filter(
        &mut self,
        row: usize,
        list: &List,
        among: &[u32],
        whole: Option<&BasisPrefix>,
        passed: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Step<Option<Tops>> {
        let Run { rows, section: Section { count, error, .. }, .. } = &self.runs[self.levels[row].run];
        let (end, count, error) = (rows.end, *count, *error);
        let mut floors = self.chosen.map(|candidate| candidate.top);
        let mut span = whole.map(|whole| whole.parities);
        let (mut bounded, mut highest) = (row, self.highest(row, &floors));
        self.set_earlier(row, budget)?;
        passed.clear();
        for &place in among {
            let (candidate, bits) = (&list.candidates[place as usize], list.parities[place as usize]);
            if candidate.top > highest {
                break;
            }
            budget.spend(8)?;
            if whole.is_some_and(|whole| !whole.prefix.is_extended_by(&candidate.row))
                || !self.levels[row].projection.admits(
                    &list.heights[place as usize * count..][..count],
                    error,
                    budget,
                )?
            {
                continue;
            }
            memory::push(passed, place)?;
            if bounded < end && span.as_mut().is_none_or(|span| span.add(bits)) {
                // Rows without their wide entries may repeat.
                let next = if span.is_some() { bounded + 1 } else { end };
                floors[bounded..next].fill(candidate.top);
                bounded = next;
                highest = self.highest(bounded.min(end - 1), &floors);
            }
        }
        Ok((bounded == end).then_some(floors))
    }

    /// Tries the candidates `among` some for a row. They are places in the list of its run.
    fn descend(
        &mut self,
        row: usize,
        among: &[u32],
        whole: Option<&BasisPrefix>,
        pass: &mut Pass,
        budget: &mut Budget,
    ) -> Step<()> {
        if row == self.levels.len() {
            (pass.arrive)(&self.rows(), pass.standing, budget)?;
            self.set_bound(&pass.standing.bound);
            return Ok(());
        }
        let run = self.levels[row].run;
        let (list, last) = (&pass.lists[run], self.runs[run].rows.end - 1);
        let whole = whole.filter(|_| self.runs[run].section.first == 0);
        let mut passed = std::mem::take(&mut self.levels[row].passed);
        let floors = self.filter(row, list, among, whole, &mut passed, budget)?;
        for (rank, &place) in passed.iter().enumerate() {
            let (Some(mut floors), candidate) = (floors, list.candidates[place as usize]) else { break };
            floors[row..].iter_mut().for_each(|floor| *floor = floor.max(candidate.top));
            budget.spend(64)?;
            if floors[last] > self.highest(last, &floors) || !pass.standing.is_open() {
                break;
            }
            self.chosen[row] = candidate;
            if !self.is_first_in_order(row) || whole.is_none() && !self.can_be_completed(row, budget)? {
                continue;
            }
            let mut longer = whole.cloned();
            longer.take_if(|whole| {
                whole.prefix.push(&candidate.row).is_none() || !whole.parities.add(list.parities[place as usize])
            });
            let next = if row < last { &passed[rank..] } else { pass.all(run + 1) };
            self.descend(row + 1, next, longer.as_ref(), pass, budget)?;
        }
        self.levels[row].passed = passed;
        Ok(())
    }

    /// Hands on the narrow entries of a map from each class that the bound admits, among others.
    pub fn run(&mut self, standing: &mut Standing, arrive: Arrive, budget: &mut Budget) -> Step<()> {
        self.set_bound(&standing.bound);
        let lists = self.runs.iter().map(|run| self.list(run, budget)).collect::<Step<Vec<_>>>()?;
        let longest = lists.iter().map(|list| list.candidates.len()).max().unwrap_or(0);
        let places = memory::collected(longest, 0..longest as u32)?;
        let mut pass = Pass { lists: &lists, places: &places, standing, arrive };
        let none = BasisPrefix { prefix: Prefix::empty(self.problem.body.dim), parities: Parities::default() };
        self.descend(0, pass.all(0), Some(&none), &mut pass, budget)
    }
}

/// What stays the same during one enumeration.
struct Pass<'a, 'b> {
    lists: &'a [List],
    /// The numbers from 0 on.
    places: &'a [u32],
    standing: &'a mut Standing,
    arrive: Arrive<'b>,
}

impl<'a> Pass<'a, '_> {
    /// All places of the list of a run, if there is such a run.
    fn all(&self, run: usize) -> &'a [u32] {
        &self.places[..self.lists.get(run).map_or(0, |list| list.candidates.len())]
    }
}
