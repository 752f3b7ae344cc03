//! A body that is given by inequalities.
//!
//! In few dimensions or with few rows its vertices are listed. Otherwise linear programs find the few that are needed.

use super::points::Polytope;
use super::shape::{Kind, Shape};
use crate::engine::{Analysis, Oracle, Quick, Request};
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Allowance, Number, Row, matrix, memory};
use crate::polyhedra::{Solution, System, double_description, unbounded, vertices};
use crate::runtime::{Budget, Error, Table, Tolerance};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;
use std::sync::OnceLock;

/// A body with up to this many rows has at most 112 vertices. The exact questions scan those quicker than they solve programs.
const FEW_ROWS: usize = 12;

/// The real solutions of a system.
pub struct Polyhedron {
    system: System,
    /// Its vertices, if it is known to be bounded and has few rows.
    listed: Option<Polytope<'static>>,
    /// It is found by the first question that needs it, and is nothing if there are no solutions.
    analysis: OnceLock<Option<Analysis>>,
}

/// The rows (b, a), with b + a·x = 0 for the first `equations` and b + a·x ≥ 0 for the rest.
pub fn system(table: &Table, equations: usize) -> Step<System> {
    let (mut rows, mut allowance) = (memory::reserved(table.count)?, Allowance::default());
    for row in (0..table.count).map(|i| table.row(i)) {
        allowance.spend(2 * memory::weight(row.iter()))?;
        rows.push(row[1..].to_vec());
    }
    Ok(System { dim: table.width - 1, equations: rows.drain(..equations).collect(), inequalities: rows })
}

/// The same with each equation as two inequalities.
fn all_rows(system: &System) -> Step<Cow<'_, [Row]>> {
    if system.equations.is_empty() {
        return Ok(system.inequalities[..].into());
    }
    memory::ensure(4 * memory::weight(system.equations.iter().chain(&system.inequalities).flatten()))?;
    let pairs = matrix::with_negatives(&system.equations);
    Ok(pairs.chain(system.inequalities.iter().cloned()).collect())
}

/// The vertices of a system with few rows, unless it is empty or unbounded.
fn few_vertices(system: &System) -> Step<Option<Polytope<'static>>> {
    if 2 * system.equations.len() + system.inequalities.len() > FEW_ROWS {
        return Ok(None);
    }
    match double_description::vertices(system.dim, &all_rows(system)?, &mut Budget::new(None, None)) {
        Ok(vertices) => Ok(Some(Polytope(Table::of_homogeneous(system.dim, vertices)?))),
        Err(ErrorKind::Empty | ErrorKind::Unbounded) => Ok(None),
        Err(other) => Err(other),
    }
}

/// The body of a system that is bounded and not empty.
pub fn body(system: System) -> Result<Box<dyn Shape>, Error> {
    let dim = system.dim;
    if dim > PAPER_MAX_RANK {
        let body = Polyhedron { listed: few_vertices(&system)?, ..Polyhedron::new(system) };
        if body.listed.is_some() {
            return Ok(Box::new(body));
        }
        return match &body.analysis(&mut Budget::new(None, None))?.solid.ray {
            Some(ray) => Err(unbounded(ray)),
            None => Ok(Box::new(body)),
        };
    }
    match vertices::solve(dim, &all_rows(&system)?)? {
        Solution::Empty => Err(ErrorKind::Empty.into()),
        Solution::Unbounded(ray) => Err(unbounded(&ray)),
        Solution::Bounded { vertices, .. } => Ok(Box::new(Polytope(Table::of_homogeneous(dim, vertices)?))),
    }
}

impl Polyhedron {
    pub fn new(system: System) -> Self {
        Self { system, listed: None, analysis: OnceLock::new() }
    }

    fn analysis(&self, budget: &mut Budget) -> Step<&Analysis> {
        if self.analysis.get().is_none() {
            let found = self.system.solid(false, budget)?.map(|solid| Analysis::new(solid, budget)).transpose()?;
            self.analysis.get_or_init(|| found);
        }
        self.analysis.get().and_then(Option::as_ref).ok_or(ErrorKind::Empty)
    }

    fn bounded(&self) -> Step<&Analysis> {
        Some(self.analysis(&mut Budget::new(None, None))?)
            .filter(|analysis| analysis.infinite.is_empty())
            .ok_or(ErrorKind::Unbounded)
    }
}

impl Shape for Polyhedron {
    fn kind(&self) -> Kind {
        Kind { dim: self.system.dim, has_extent: true, ..Kind::default() }
    }

    fn open(&self, _: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        match &self.listed {
            Some(vertices) => vertices.open(Tolerance::default()),
            None => self.bounded()?.open(),
        }
    }

    fn quick_basis(&self, request: &Request) -> Result<Quick, Error> {
        self.analysis(&mut Budget::new(None, request.poll))?.quick_basis(request)
    }

    fn system(&self, _: &mut Budget) -> Step<Cow<'_, System>> {
        Ok(Cow::Borrowed(&self.system))
    }

    fn points(&self, budget: &mut Budget) -> Step<Vec<Number>> {
        if let Some(vertices) = &self.listed {
            return vertices.points(budget);
        }
        self.bounded()?;
        let vertices = double_description::vertices(self.dim(), &all_rows(&self.system)?, budget)?;
        Polytope(Table::of_homogeneous(self.dim(), vertices)?).points(budget)
    }
}
