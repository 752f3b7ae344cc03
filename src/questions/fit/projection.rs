//! Whether the first rows of a matrix take a section of the body into a projection of the shape.
//!
//! They do just when, for each circuit of outer normals Σ y_j n_j = 0 with y ≥ 0, the greatest heights f_j of the image
//! have Σ y_j f_j ≤ l · Σ y_j b_j. The heights are doubles. A circuit is exact, so its bound is rounded down to the integer
//! that the left side is, which rules out ties.

use super::shape::ReducedShape;
use crate::euclid::Bound;
use crate::lp::{Doubles, Program, Simplex, Solved, Violation};
use crate::numbers::{Halfspace, Int, Real, Row, Wide, float, matrix, sorted_places};
use crate::runtime::Budget;
use crate::status::Step;
use std::collections::BTreeMap;

/// A program whose size is within this share of the bound has its circuit made exact.
const NEAR_TIE: f64 = 1e-9;

/// A facet, with each axis in units of the shape's width along it, and divided by its largest entry.
struct Facet {
    outer_normal: Vec<f64>,
    /// Its height over the mean of the vertices.
    support: f64,
    divisor: Wide,
}

/// The weights of a circuit's facets sum to 1.
struct Circuit {
    weights: Vec<(usize, f64)>,
    /// The sum of its constants in exact numbers, and what has been divided by.
    constant: Int,
    divisor: Wide,
    /// The most that the weighted heights may be.
    most: f64,
}

/// The most that a sum of integer heights may be, if it is at most a wanted size times `constant`. It is given in a `unit`.
pub fn most_of_sum(bound: &Bound, constant: &Int, unit: Wide) -> f64 {
    (Wide::of(&bound.on_grid(constant).value.num) / unit).to_f64()
}

pub struct Projection<'a> {
    exact: &'a [Halfspace],
    facets: Vec<Facet>,
    /// Sizes are in this unit.
    unit: Wide,
    bound: Bound,
    /// The circuits that are tried first. No facet is in two of them.
    circuits: Vec<Circuit>,
    /// Whether there are no others.
    is_complete: bool,
    /// The circuits that programs have ended with, by their facets.
    met: BTreeMap<Vec<usize>, Option<Circuit>>,
    /// For each facet, the heights of the points along it that the earlier rows give.
    partial: Vec<f64>,
    /// The greatest height along each facet.
    tops: Vec<f64>,
}

impl<'a> Projection<'a> {
    /// The projection on the axes up to `last`.
    pub fn new(shape: &'a ReducedShape, last: usize, unit: Wide, bound: &Bound, budget: &mut Budget) -> Step<Self> {
        let exact = &shape.projections[last][..];
        budget.spend(64 * (exact.len() * (last + 1)) as u64)?;
        let count = shape.vertices.len() as i64;
        let sum = matrix::combine(&vec![1; shape.vertices.len()], &shape.vertices);
        let facet = |row: &Halfspace| {
            let entries = || row.normal().iter().zip(&shape.widths).map(|(x, width)| Wide::of(&(x * width)));
            let divisor = entries().map(Wide::abs).fold(0.0.into(), Real::at_least);
            let support = Wide::of(&(row.constant() * count + matrix::dot(row.normal(), &sum[..=last]))) / divisor;
            Facet {
                outer_normal: entries().map(|x| -(x / divisor).to_f64()).collect(),
                support: support.to_f64() / count as f64,
                divisor,
            }
        };
        let mut projection = Self {
            exact,
            facets: exact.iter().map(facet).collect(),
            unit,
            bound: bound.clone(),
            circuits: Vec::new(),
            is_complete: true,
            met: BTreeMap::new(),
            partial: Vec::new(),
            tops: vec![0.0; exact.len()],
        };
        let supports: Vec<Vec<usize>> = if exact.len() == last + 2 {
            vec![(0..exact.len()).collect()]
        } else {
            let places = sorted_places(exact.len(), &|i, j| exact[i].normal().cmp(exact[j].normal()))?;
            let pair = |j: usize| {
                let opposite = matrix::negated(exact[j].normal());
                let other = places[places.binary_search_by(|&i| exact[i].normal().cmp(&opposite)).ok()?];
                (other > j).then(|| vec![j, other])
            };
            let pairs: Vec<_> = (0..exact.len()).filter_map(pair).collect();
            projection.is_complete = pairs.len() == last + 1 && exact.len() == 2 * pairs.len();
            pairs
        };
        for support in supports {
            let circuit = projection.circuit(&support, budget)?;
            projection.circuits.extend(circuit);
        }
        Ok(projection)
    }

    /// A circuit among some facets, if they have one.
    fn circuit(&self, support: &[usize], budget: &mut Budget) -> Step<Option<Circuit>> {
        let dim = self.facets[0].outer_normal.len();
        let sums_to_zero =
            |axis: usize| support.iter().map(|&j| self.exact[j].normal()[axis].clone()).sum::<Int>().is_zero();
        let weights: Row = if (0..dim).all(sums_to_zero) {
            vec![Int::ONE; support.len()]
        } else {
            // The least z with z + normal · x ≥ 0 for each of them exists just when they have a circuit.
            let rows = support.iter().map(|&j| Halfspace::linear(self.exact[j].normal()).extended(Int::ONE)).collect();
            let solved = Program::new(dim + 1, rows)?.solve(&matrix::unit(dim + 1, dim), &mut Vec::new(), budget)?;
            let Solved::Optimal { multipliers, .. } = solved else { return Ok(None) };
            let mut weights = vec![Int::ZERO; support.len()];
            multipliers.into_iter().for_each(|(place, weight)| weights[place] = weight);
            matrix::primitive(weights)
        };
        let terms = || support.iter().zip(&weights).map(|(&j, weight)| (j, Wide::of(weight) * self.facets[j].divisor));
        let divisor = terms().fold(Wide::from(0.0), |sum, (_, term)| sum + term);
        let constant: Int = support.iter().zip(&weights).map(|(&j, weight)| weight * self.exact[j].constant()).sum();
        Ok(constant.is_positive().then(|| Circuit {
            weights: terms().map(|(j, term)| (j, (term / divisor).to_f64())).collect(),
            most: most_of_sum(&self.bound, &constant, divisor * self.unit),
            constant,
            divisor,
        }))
    }

    pub fn set_bound(&mut self, bound: &Bound) {
        self.bound = bound.clone();
        for circuit in self.circuits.iter_mut().chain(self.met.values_mut().flatten()) {
            circuit.most = most_of_sum(bound, &circuit.constant, circuit.divisor * self.unit);
        }
    }

    /// Takes the heights of `count` points along each of the earlier rows.
    pub fn set_earlier(&mut self, earlier: &[f64], count: usize) {
        self.partial.clear();
        self.partial.resize(self.facets.len() * count, 0.0);
        for ((facet, partial), top) in self.facets.iter().zip(self.partial.chunks_exact_mut(count)).zip(&mut self.tops)
        {
            for (times, heights) in
                facet.outer_normal.iter().zip(earlier.chunks_exact(count)).filter(|(times, _)| **times != 0.0)
            {
                float::add_multiple(partial, times, heights);
            }
            *top = float::greatest(partial, f64::MIN);
        }
    }

    /// The greatest height along a facet, with these heights along the last row.
    #[inline(always)]
    fn top(&self, facet: usize, heights: &[f64]) -> f64 {
        match self.facets[facet].outer_normal.last() {
            Some(&times) if times != 0.0 => {
                let sums = self.partial[facet * heights.len()..]
                    .iter()
                    .zip(heights)
                    .map(|(partial, own)| partial + times * own);
                sums.fold(f64::MIN, |top, sum| if sum > top { sum } else { top })
            }
            _ => self.tops[facet],
        }
    }

    #[inline(always)]
    fn sum(&self, circuit: &Circuit, heights: &[f64]) -> f64 {
        circuit.weights.iter().map(|&(facet, weight)| weight * self.top(facet, heights)).sum()
    }

    /// The program for the least size. Its columns are the image of the section's centre, and the size.
    fn solved(&self, tops: &[f64], budget: &mut Budget) -> Step<Simplex<Doubles>> {
        let dim = self.facets[0].outer_normal.len();
        let objective: Vec<f64> = (0..=dim).map(|column| f64::from(column == dim)).collect();
        let bounds = (0..=dim).map(|column| if column < dim { [-4.0, 4.0] } else { [0.0, f64::INFINITY] }).collect();
        let mut program = Simplex::<Doubles>::new(&objective, bounds);
        budget.spend(1000)?;
        program.solve(budget, &mut |point, normal, budget| {
            budget.spend((self.facets.len() * dim) as u64)?;
            let slack = |facet: &Facet, top: f64| {
                facet.support * point[dim] - float::dot(&facet.outer_normal, &point[..dim]) - top
            };
            let slacks = self.facets.iter().zip(tops).map(|(facet, &top)| slack(facet, top)).enumerate();
            let worst = slacks.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, slack)| slack < -1e-12);
            Ok(worst.map(|(row, slack)| {
                normal.iter_mut().zip(&self.facets[row].outer_normal).for_each(|(to, x)| *to = -x);
                normal[dim] = self.facets[row].support;
                Violation { row, slack }
            }))
        })?;
        Ok(program)
    }

    fn all_tops(&self, heights: &[f64], budget: &mut Budget) -> Step<Vec<f64>> {
        budget.spend(self.partial.len() as u64)?;
        Ok((0..self.facets.len()).map(|facet| self.top(facet, heights)).collect())
    }

    /// About the least size, with these heights along the last row.
    pub fn size(&self, heights: &[f64], budget: &mut Budget) -> Step<f64> {
        if !self.is_complete {
            return Ok(self
                .solved(&self.all_tops(heights, budget)?, budget)?
                .point()
                .last()
                .copied()
                .unwrap_or(f64::MAX));
        }
        let size =
            |circuit: &Circuit| self.sum(circuit, heights) / (Wide::of(&circuit.constant) / circuit.divisor).to_f64();
        Ok(self.circuits.iter().map(size).fold(0.0, f64::max))
    }

    /// Whether the bound may admit a map with these heights along the last row. No height of a wanted row is off by more than `error`.
    #[inline]
    pub fn admits(&mut self, heights: &[f64], error: f64, budget: &mut Budget) -> Step<bool> {
        // No entry of a normal is above 1. The error of a height is many units of rounding, and so covers that of the sums.
        let margin = 2.0 * error * self.facets[0].outer_normal.len() as f64;
        for circuit in &self.circuits {
            budget.spend(8 + 2 * heights.len() as u64)?;
            if self.sum(circuit, heights) > circuit.most + margin {
                return Ok(false);
            }
        }
        if self.is_complete { Ok(true) } else { self.program_admits(heights, margin, budget) }
    }

    #[inline(never)]
    fn program_admits(&mut self, heights: &[f64], margin: f64, budget: &mut Budget) -> Step<bool> {
        let tops = self.all_tops(heights, budget)?;
        let multipliers: Vec<(usize, f64)> = self.solved(&tops, budget)?.row_multipliers().collect();
        let sum =
            |term: &dyn Fn(usize) -> f64| multipliers.iter().map(|&(facet, weight)| weight * term(facet)).sum::<f64>();
        // The centre of the section lands in the dilate, so no coordinate of its image is above 1. That pays for what is
        // left of the normals.
        let left_over: f64 =
            (0..self.facets[0].outer_normal.len()).map(|axis| sum(&|j| self.facets[j].outer_normal[axis]).abs()).sum();
        let least = sum(&|j| tops[j] - 2.0 * margin) - left_over;
        let most = (self.bound.value.wide() / self.unit).to_f64() * sum(&|j| self.facets[j].support);
        if least > most {
            return Ok(false);
        } else if least < most * (1.0 - NEAR_TIE) || multipliers.is_empty() {
            return Ok(true);
        }
        let mut support: Vec<usize> = multipliers.iter().map(|&(facet, _)| facet).collect();
        support.sort_unstable();
        if !self.met.contains_key(&support) {
            let circuit = self.circuit(&support, budget)?;
            self.met.insert(support.clone(), circuit);
        }
        Ok(self.met[&support].as_ref().is_none_or(|circuit| self.sum(circuit, heights) <= circuit.most + margin))
    }
}
