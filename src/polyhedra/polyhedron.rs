//! A polytope that is given by inequalities, and its exact linear programs.

use super::linear_program::minimise;
use crate::numbers::{Int, Real, Row, Rows, Wide, matrix, memory};
use crate::runtime::{Budget, Error, tuple};
use crate::status::{ErrorKind, Step};

pub fn unbounded(ray: &[Int]) -> Error {
    Error::new(ErrorKind::Unbounded, format!("the inequalities do not bound the body along {}", tuple(ray)))
}

/// The solutions of the rows (b, a), which say b + a·x ≥ 0.
pub struct Polyhedron {
    pub dim: usize,
    pub rows: Rows,
    /// The rows in doubles, each scaled so that the largest entry of its normal is 1.
    rough: Vec<f64>,
    /// A box around the body, where its linear programs start.
    sides: Vec<[Int; 2]>,
    /// The vertices that the box was found by.
    pub corners: Rows,
    bits: u64,
}

/// A row in doubles, over its largest entry among `by`.
fn roughly<'a>(row: &'a [Int], by: &[Int]) -> impl Iterator<Item = f64> + use<'a> {
    let size = by.iter().fold(Wide::from(1.0), |size, x| Wide::of(x).abs().at_least(size));
    row.iter().map(move |x| (Wide::of(x) / size).to_f64())
}

impl Polyhedron {
    pub fn new(dim: usize, rows: Rows) -> Result<Self, Error> {
        let body = Self::boxed(dim, rows)?.bounded(&mut Budget::new(None, None))?;
        body.map_err(|ray| ray.map_or(ErrorKind::Empty.into(), |ray| unbounded(&ray)))
    }

    /// The part within a box so large that, by Hadamard's bound, it meets each face in its interior.
    pub fn boxed(dim: usize, rows: Rows) -> Step<Self> {
        let (mut rough, mut lengths) = (memory::reserved(rows.len() * (dim + 1))?, memory::reserved(rows.len())?);
        rough.extend(rows.iter().flat_map(|row| roughly(row, &row[1..])));
        lengths.extend(rows.iter().map(matrix::bits));
        lengths.sort_unstable();
        let bits = lengths.iter().rev().take(dim).map(|bits| bits + 2).sum::<u64>() + 1;
        let side = Int::ONE << bits;
        Ok(Self { dim, rows, rough, sides: vec![[-&side, side]; dim], corners: Rows::new(), bits })
    }

    /// Shrinks the box onto the body. The failure is a ray of the body, or nothing if it is empty.
    pub fn bounded(mut self, budget: &mut Budget) -> Step<Result<Self, Option<Row>>> {
        let (wall, mut active) = (self.sides[0][1].clone(), Vec::new());
        for (axis, end) in (0..self.dim).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let sign = Int::from(1 - 2 * end as i64);
            let objective = matrix::scaled(&matrix::unit(self.dim, axis), &sign);
            let Some(point) = self.lowest(&objective, &mut active, budget)? else { return Ok(Err(None)) };
            if let Some(far) = point[1..].iter().position(|x| x.abs() >= &wall * &point[0]) {
                let objective = matrix::scaled(&matrix::unit(self.dim, far), &(-point[far + 1].signum()).into());
                self.rows.iter_mut().for_each(|row| row[0] = Int::ZERO);
                let cone = Self { sides: vec![[(-1).into(), Int::ONE]; self.dim], ..Self::boxed(self.dim, self.rows)? };
                let ray = cone.lowest(&objective, &mut active, budget)?.ok_or(ErrorKind::Internal)?;
                return Ok(Err(Some(matrix::primitive(ray[1..].to_vec()))));
            }
            self.sides[axis][end] = (&point[axis + 1] * &sign).floor_div(&point[0]) * sign;
            self.corners.push(point);
        }
        self.corners.sort_unstable();
        self.corners.dedup();
        Ok(Ok(self))
    }

    /// The row that the point breaks most, as far as doubles can tell. They leave close calls to exact arithmetic.
    fn broken(
        &self,
        among: impl Iterator<Item = usize>,
        point: &[Int],
        rough: &[f64],
        budget: &mut Budget,
    ) -> Step<Option<usize>> {
        let (mut worst, mut close) = ((0.0, None), None);
        for i in among {
            budget.read(2 * point.len() as u64)?;
            let terms = self.rough[i * point.len()..].iter().zip(rough).map(|(a, x)| a * x);
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            let error = 1e-13 * size + 1e-290 * (1.0 + self.rough[i * point.len()].abs());
            if sum < -error && sum < worst.0 {
                worst = (sum, Some(i));
            } else if worst.1.or(close).is_none() && sum.partial_cmp(&error).is_none_or(|order| order.is_le()) {
                budget.products(point.len(), matrix::bits(point), matrix::bits(&self.rows[i]))?;
                close = matrix::dot(&self.rows[i], point).is_negative().then_some(i);
            }
        }
        Ok(worst.1.or(close))
    }

    /// A vertex of least `objective · x`, or nothing if there is no point. Rows that have been `active` are tried first.
    pub fn lowest(&self, objective: &[Int], active: &mut Vec<usize>, budget: &mut Budget) -> Step<Option<Row>> {
        memory::ensure(4 * (self.dim + 2).pow(2) * (64 + (self.bits + matrix::bits(objective)) as usize / 2))?;
        let corner = minimise(objective, &self.sides, budget, |point, budget| {
            let rough: Vec<f64> = roughly(point, point).collect();
            let mut found = self.broken(active.iter().copied(), point, &rough, budget)?;
            if found.is_none() {
                found = self.broken(0..self.rows.len(), point, &rough, budget)?;
                found.filter(|_| self.rows.len() > 16 * self.dim).map(|i| memory::push(active, i)).transpose()?;
            }
            Ok(found.map(|i| (self.rows[i].clone(), i)))
        })?;
        Ok(corner.map(|corner| matrix::primitive(corner.point().to_vec())))
    }
}
