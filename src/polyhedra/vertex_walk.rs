//! The farthest points of one polytope in many directions: roughly, or as exact vertices.
//!
//! The primal simplex method in doubles walks from each vertex to the next. Doubles also prove most of its bases optimal,
//! which leaves one exact linear system for each new vertex.

use super::analysis::SolidPart;
use super::centre::columns;
use super::float_simplex::{Columns, FloatSimplex};
use super::program::{Program, Vertex};
use crate::numbers::{Float, Int, Real, Row, Wide, memory};
use crate::runtime::Budget;
use crate::status::Step;
use std::collections::{BTreeMap, BTreeSet};

/// A rough point has this many bits after the point, in units of about the polytope's range.
const GRID_BITS: u64 = 20;

pub struct VertexWalk<'a> {
    /// The same rows exactly.
    program: &'a Program,
    /// Coordinate j of u is that of the chart, from the point inside, times 2^`powers[j]`.
    columns: Columns,
    powers: Vec<i64>,
    simplex: FloatSimplex,
    slacks: Vec<f64>,
    /// The bases that have given rough points, and some exact vertices by theirs.
    met: BTreeSet<Vec<usize>>,
    vertices: BTreeMap<Vec<usize>, Vertex>,
}

impl<'a> VertexWalk<'a> {
    pub fn new(solid: &SolidPart, program: &'a Program) -> Step<Self> {
        let (dim, rows) = (solid.chart.dim(), &solid.chart.rows);
        memory::ensure(32 * (rows.len() + dim) * (dim + 4))?;
        let (columns, powers) = columns(rows, &solid.slacks());
        let (simplex, slacks) = (FloatSimplex::at_origin(dim), vec![1.0; rows.len()]);
        Ok(Self {
            program,
            columns: Columns(columns),
            powers,
            simplex,
            slacks,
            met: BTreeSet::new(),
            vertices: BTreeMap::new(),
        })
    }

    /// By how many bits the polytope's ranges along the axes differ, roughly.
    pub fn spread(&self) -> i64 {
        self.powers.iter().max().unwrap_or(&0) - self.powers.iter().min().unwrap_or(&0)
    }

    /// Walks to the least value of the objective.
    fn walk(&mut self, objective: &[Int], budget: &mut Budget) -> Step<()> {
        let scaled = || objective.iter().zip(&self.powers).map(|(x, power)| Wide::of(x).shifted(-power));
        let top = scaled().map(Wide::exponent).max().unwrap_or(0);
        let rough: Vec<f64> = scaled().map(|x| x.shifted(-top).to_f64()).collect();
        self.simplex.walk(&rough, 0, (&self.columns, &mut self.slacks), budget)
    }

    /// A point of the polytope where `objective · y` is about least, less the point inside. It is in the form of
    /// [`VertexWalk::lowest`], and is nothing if the walk has ended at a basis that has given one already.
    pub fn rough_lowest(&mut self, objective: &[Int], budget: &mut Budget) -> Step<Option<Row>> {
        self.walk(objective, budget)?;
        // Shrinking by 1e-3 gains more slack than is missing here, with all rounding, and than 64 coordinates lose on the grid.
        let is_near =
            self.slacks.iter().all(|&slack| slack > -1e-4) && self.simplex.point.iter().all(|u| u.abs() < 1e6);
        let top = self.powers.iter().fold(0, |top, &power| power.max(top));
        let entry = |(u, power): (&f64, &i64)| (u * 0.999 * f64::from(1 << GRID_BITS)).to_int() << (top - power) as u64;
        let point = [Int::ONE << (GRID_BITS + top as u64)]
            .into_iter()
            .chain(self.simplex.point.iter().zip(&self.powers).map(entry));
        Ok((is_near && self.met.insert(self.basis())).then(|| point.collect()))
    }

    fn basis(&self) -> Vec<usize> {
        let mut basis: Vec<usize> = self.simplex.multipliers().map(|(i, _)| i).collect();
        basis.sort_unstable();
        basis
    }

    /// A point where it is least: a positive denominator, then the numerators.
    pub fn lowest(&mut self, objective: &[Int], budget: &mut Budget) -> Step<Row> {
        let dim = self.powers.len();
        budget.spend(dim.pow(3) as u64 / 2)?;
        self.walk(objective, budget)?;
        let (is_optimal, basis) = (self.simplex.is_surely_optimal(&self.columns), self.basis());
        if !self.vertices.contains_key(&basis) {
            // That is room for all vertices of a simplex. Other bodies seldom give one twice.
            if self.vertices.len() > dim + 1 {
                self.vertices.clear();
            }
            self.vertices.extend(self.program.vertex(&basis, budget)?.map(|vertex| (basis.clone(), vertex)));
        }
        if let Some(vertex) = self.vertices.get(&basis)
            && (is_optimal || !vertex.multipliers(objective, budget)?.iter().any(Int::is_negative))
        {
            return Ok(vertex.point.clone());
        }
        // Rounding may have spoilt the basis, so the next walk starts afresh.
        (self.simplex, self.slacks) = (FloatSimplex::at_origin(dim), vec![1.0; self.slacks.len()]);
        Ok(self.program.optimum(objective, &mut Vec::new(), budget)?.point)
    }
}
