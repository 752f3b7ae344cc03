//! The exact optimum over a list of rows.
//!
//! Doubles guess the optimal basis, and two exact linear systems prove it. If they do not, the exact tableau takes over,
//! and tries the rows of the guess first.

use super::doubles::Doubles;
use super::exact::Exact;
use super::simplex::{Outcome, Simplex, Violation};
use crate::numbers::{Affine, Halfspace, Int, Lifting, Point, Rational, Real, Row, Rows, Wide};
use crate::numbers::{entries_of, float, matrix, memory};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// Up to this many columns, exact pivots are as quick as a guess and its proof.
/// Benchmark: inequalities in 4 and 8 dimensions, in `benches/matrix.py`.
const FEW_COLUMNS: usize = 7;

/// The guess starts from a box that is this many times as large as the farthest row is from the origin. A larger one
/// would cost digits, and a smaller one may cut off the optimum.
const GUESSED_BOX: f64 = 1e4;

/// A program without a vertex is guessed in a box whose side has this many bits more than its constants.
const BITS_OF_ROOM: u64 = 8;

/// The most guesses for one objective.
const GUESSES: usize = 3;

/// In a later guess, no multiplier is more than this many times the most negative one.
const MULTIPLIER_CAP: i64 = 1 << 16;

/// How a program has ended, with the proof. A multiplier is positive, and comes with the number of its row.
pub enum Solved {
    /// The multipliers combine the normals to a positive multiple of the objective. Their rows are tight at every optimum.
    Optimal { point: Point, multipliers: Vec<(usize, Int)> },
    /// No row loses slack along this ray, and the objective falls.
    Unbounded(Row),
    /// Farkas's multipliers combine the rows to a negative constant.
    Infeasible(Vec<(usize, Int)>),
}

/// A point that satisfies all rows, and at which those of a basis meet.
pub struct Vertex {
    pub point: Point,
    solver: Lifting,
}

impl Vertex {
    /// The weights that combine the normals to a positive multiple of the objective. It is least here if none is negative.
    pub fn multipliers(&self, objective: &[Int], budget: &mut Budget) -> Step<Row> {
        memory::ensure(8 * objective.len() * memory::weight(objective.iter().chain(self.point.homogeneous())))?;
        Ok(self.solver.transposed().solve(objective, budget)?.split_off(1))
    }
}

/// A row in doubles, over its largest entry among `by`.
fn roughly<'a>(row: &'a [Int], by: &[Int]) -> impl Iterator<Item = f64> + use<'a> {
    let size = by.iter().max_by_key(|x| x.bits()).map_or(1.0.into(), |x| Wide::of(x).abs().at_least(1.0.into()));
    let inverse = 1.0 / size.to_f64();
    let is_short = size.exponent() < 900;
    row.iter().map(move |x| match x.to_i64() {
        Some(word) if is_short => word as f64 * inverse,
        _ => (Wide::of(x) / size).to_f64(),
    })
}

/// Rows that are ready for many objectives. The columns have no bounds.
pub struct Program {
    dim: usize,
    rows: Vec<Halfspace>,
    /// The rows in doubles, each scaled so that the largest entry of its normal is 1.
    rough: Vec<f64>,
    /// The guess measures each column in this unit, which makes its largest entry 1. A long body then fits its box.
    units: Vec<f64>,
    /// By Hadamard's bound, a box of 2^this meets each face in its interior.
    box_bits: u64,
}

impl Program {
    pub fn new(dim: usize, rows: Vec<Halfspace>) -> Step<Self> {
        let rough_rows = rows.iter().flat_map(|row| roughly(row.entries(), row.normal()));
        let rough = memory::collected(rows.len() * (dim + 1), rough_rows)?;
        let mut lengths = memory::collected(rows.len(), rows.iter().map(|row| matrix::bits(row.entries())))?;
        lengths.sort_unstable();
        let longest_rows = lengths.iter().rev().take(dim);
        let box_bits = longest_rows.map(|bits| bits + u64::from(dim.ilog2()) / 2 + 1).sum::<u64>() + 2;
        let largest = |j: usize| rough.chunks_exact(dim + 1).fold(0.0, |most, row: &[f64]| row[j].abs().max(most));
        let units = (1..=dim).map(largest).map(|most| if most > 1e-150 { 1.0 / most } else { 1.0 }).collect();
        Ok(Self { dim, rows, rough, units, box_bits })
    }

    pub fn box_bits(&self) -> u64 {
        self.box_bits
    }

    /// The greatest value of an affine form on some rows. It must have one.
    pub fn greatest(form: &Affine, rows: Vec<Halfspace>, budget: &mut Budget) -> Step<Rational> {
        let program = Self::new(form.normal().len(), rows)?;
        Ok(form.value(&program.lowest(&matrix::negated(form.normal()), &mut Vec::new(), budget)?))
    }

    fn rough_row(&self, row: usize) -> &[f64] {
        &self.rough[row * (self.dim + 1)..][..=self.dim]
    }

    /// The row that the point violates most, as far as doubles can tell. They leave close calls to exact arithmetic.
    fn violated(&self, among: impl Iterator<Item = usize>, point: &Point, budget: &mut Budget) -> Step<Option<usize>> {
        let entries = point.homogeneous();
        let rough_point: Vec<f64> = roughly(entries, entries).collect();
        let bits = matrix::bits(entries);
        let mut worst = None;
        let mut least_slack = 0.0;
        for row in among {
            budget.read(2 * entries.len() as u64)?;
            let terms = self.rough_row(row).iter().zip(&rough_point).map(|(a, x)| a * x);
            let (slack, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            // The conversions and the sum lose less than the first part, and underflow less than the second.
            let error = 1e-13f64.max(entries.len() as f64 * f64::EPSILON) * size
                + 1e-290 * (1.0 + self.rough_row(row)[0].abs());
            if slack < -error && slack < least_slack {
                worst = Some(row);
                least_slack = slack;
            } else if worst.is_none() && slack.partial_cmp(&error).is_none_or(|order| order.is_le()) {
                budget.products(entries.len(), bits, matrix::bits(self.rows[row].entries()))?;
                worst = self.rows[row].scaled_at(point).is_negative().then_some(row);
            }
        }
        Ok(worst)
    }

    /// The rows that doubles take for the optimal basis. Among many rows, a pivot looks only at those that have been worst.
    fn guess(&self, objective: &[Int], budget: &mut Budget) -> Step<Vec<usize>> {
        let count = self.rows.len();
        let in_units = |to: &mut [f64], from: &[f64]| {
            to.iter_mut().zip(from).zip(&self.units).for_each(|((to, x), unit)| *to = x * unit);
        };
        let mut scaled = vec![0.0; self.dim];
        in_units(&mut scaled, &roughly(objective, objective).collect::<Vec<_>>());
        let reach = GUESSED_BOX * (0..count).fold(1.0, |reach, row| self.rough_row(row)[0].abs().max(reach));
        let start_side = |&cost: &f64| if cost < 0.0 { [f64::NEG_INFINITY, reach] } else { [-reach, f64::INFINITY] };
        let mut simplex = Simplex::<Doubles>::new(&scaled, scaled.iter().map(start_side).collect());

        memory::ensure(64 * count)?;
        let mut watched: Vec<usize> = (0..count).filter(|_| count <= 8 * self.dim).collect();
        let mut separate = |point: &[f64], normal: &mut [f64], budget: &mut Budget| {
            budget.spend((count.min(8 * self.dim) * self.dim) as u64)?;
            let size = float::largest(point);
            in_units(&mut scaled, point);
            let violation = |row: usize| {
                let rough = self.rough_row(row);
                let slack = rough[0] + float::dot_in_lanes(&rough[1..], &scaled);
                (slack < -1e-12 * (size + rough[0].abs())).then_some(Violation { row, slack })
            };
            let mut worst = watched.iter().filter_map(|&row| violation(row)).min_by(|a, b| a.slack.total_cmp(&b.slack));
            if worst.is_none() {
                let mut deepest: Vec<Violation<f64>> = Vec::new();
                for own in (0..count).filter_map(violation) {
                    deepest.insert(deepest.partition_point(|other| other.slack <= own.slack), own);
                    deepest.truncate(self.dim.max(1));
                }
                watched.extend(deepest.iter().take(self.dim).map(|violation| violation.row));
                worst = deepest.into_iter().next();
            }
            Ok(worst.inspect(|worst| in_units(normal, &self.rough_row(worst.row)[1..])))
        };
        // The second round computes the point afresh from the basis, since the box was large and has cost digits.
        simplex.solve(budget, &mut separate)?;
        simplex.set_constants(|row| self.rough_row(row)[0]);
        simplex.solve(budget, &mut separate)?;
        Ok(simplex.tight_rows().collect())
    }

    /// The point where the rows of a basis meet, if there is one and it violates no row.
    pub fn vertex(&self, basis: &[usize], budget: &mut Budget) -> Step<Option<Vertex>> {
        if basis.len() != self.dim {
            return Ok(None);
        }
        memory::ensure(4 * (self.dim + 2).pow(2) * (64 + self.box_bits as usize / 2))?;
        budget.spend(self.dim.pow(3) as u64)?;
        let Some(solver) = Lifting::new(self.normals(basis)) else { return Ok(None) };
        let sides: Row = basis.iter().map(|&row| -self.rows[row].constant()).collect();
        let point = Point::from_homogeneous(solver.solve(&sides, budget)?);
        debug_assert!(basis.iter().all(|&row| self.rows[row].scaled_at(&point).is_zero()));
        Ok(self.violated(0..self.rows.len(), &point, budget)?.is_none().then_some(Vertex { point, solver }))
    }

    fn normals(&self, rows: &[usize]) -> Rows {
        rows.iter().map(|&row| self.rows[row].normal().to_vec()).collect()
    }

    /// The optimum, if doubles can guess its `basis`.
    ///
    /// They miss a negative multiplier that is tiny beside the others. The next guess is then for an objective in which the
    /// large ones are capped, so that it stands out.
    fn by_guesses(&self, objective: &[Int], basis: &mut Vec<usize>, budget: &mut Budget) -> Step<Option<Solved>> {
        let mut magnified = objective.to_vec();
        for _ in 0..GUESSES {
            *basis = self.guess(&magnified, budget)?;
            let Some(vertex) = self.vertex(basis, budget)? else { break };
            let weights = vertex.multipliers(objective, budget)?;
            let Some(worst) = weights.iter().min().filter(|least| least.is_negative()) else {
                let multipliers = basis.iter().copied().zip(weights).filter(|(_, weight)| weight.is_positive());
                return Ok(Some(Solved::Optimal { point: vertex.point, multipliers: multipliers.collect() }));
            };
            let cap = worst * -MULTIPLIER_CAP;
            let capped: Row = weights.iter().map(|weight| weight.min(&cap).clone()).collect();
            magnified = matrix::combine(&capped, &self.normals(basis));
        }
        Ok(None)
    }

    /// The same for the rows and a box whose sides are 2^`bits` from the origin. The sides are the last rows.
    fn by_guesses_in_box(&self, objective: &[Int], bits: u64, budget: &mut Budget) -> Step<Option<Solved>> {
        let side = Int::ONE << bits;
        memory::ensure(2 * memory::weight(entries_of(&self.rows)) + 64 * (self.dim + 2).pow(2))?;
        let sides = Halfspace::of_ranges(&vec![[Some(-&side), Some(side)]; self.dim], self.dim);
        Self::new(self.dim, [&self.rows[..], &sides].concat())?.by_guesses(objective, &mut Vec::new(), budget)
    }

    /// The end of a program whose guess has found no vertex, if that is because it has lines or no least value.
    fn by_guesses_without_vertex(&self, objective: &[Int], budget: &mut Budget) -> Step<Option<Solved>> {
        let bits = matrix::bits(self.rows.iter().map(Halfspace::constant)) + BITS_OF_ROOM;
        let Some(Solved::Optimal { point, multipliers }) = self.by_guesses_in_box(objective, bits, budget)? else {
            return Ok(None);
        };
        if multipliers.iter().all(|(row, _)| *row < self.rows.len()) {
            return Ok(Some(Solved::Optimal { point, multipliers }));
        }
        Ok(match self.cone()?.by_guesses_in_box(objective, 0, budget)? {
            Some(Solved::Optimal { point, .. }) if point.height(objective).num.is_negative() => {
                Some(Solved::Unbounded(matrix::primitive(point.into_numerators())))
            }
            _ => None,
        })
    }

    fn cone(&self) -> Step<Self> {
        Self::new(self.dim, self.rows.iter().map(|row| Affine::linear(row.normal())).collect())
    }

    /// Runs the exact tableau in the box whose sides are 2^`bits` from the origin. It tries the `guessed` rows first.
    fn in_box(
        &self,
        objective: &[Int],
        bits: u64,
        guessed: &[usize],
        active: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Step<(Outcome, Simplex<Exact>)> {
        let side = Int::ONE << bits;
        let mut simplex = Simplex::<Exact>::new(objective, vec![[-&side, side]; self.dim]);
        let outcome = simplex.solve(budget, &mut |point, normal, budget| {
            let mut found = None;
            for likely in [guessed, active] {
                if found.is_none() && !likely.is_empty() {
                    found = self.violated(likely.iter().copied(), point, budget)?;
                }
            }
            if found.is_none() {
                found = self.violated(0..self.rows.len(), point, budget)?;
                if let Some(row) = found.filter(|_| self.rows.len() > 16 * self.dim) {
                    memory::push(active, row)?;
                }
            }
            Ok(found.and_then(|row| Violation::of(&self.rows[row], row, point, normal)))
        })?;
        Ok((outcome, simplex))
    }

    /// A ray along which the objective falls. There must be one.
    fn ray(&self, objective: &[Int], budget: &mut Budget) -> Step<Row> {
        let (_, simplex) = self.cone()?.in_box(objective, 0, &[], &mut Vec::new(), budget)?;
        Ok(matrix::primitive(simplex.point().numerators().to_vec()))
    }

    /// Makes `objective · x` least. Among very many rows, `active` remembers those that have mattered, for the next call.
    pub fn solve(&self, objective: &[Int], active: &mut Vec<usize>, budget: &mut Budget) -> Step<Solved> {
        memory::ensure(4 * (self.dim + 2).pow(2) * (64 + (self.box_bits + matrix::bits(objective)) as usize / 2))?;
        let mut guessed = Vec::new();
        if self.dim > FEW_COLUMNS
            && let Some(solved) = self.by_guesses(objective, &mut guessed, budget)?
        {
            return Ok(solved);
        }
        if self.dim > FEW_COLUMNS
            && guessed.len() < self.dim
            && let Some(solved) = self.by_guesses_without_vertex(objective, budget)?
        {
            return Ok(solved);
        }
        let mut bits = self.box_bits;
        loop {
            let (outcome, simplex) = self.in_box(objective, bits, &guessed, active, budget)?;
            let needs_the_box = simplex.multipliers().any(|(constraint, _)| constraint.row().is_none());
            let multipliers = simplex.row_multipliers().collect();
            match (outcome, needs_the_box) {
                (Outcome::Optimal, false) => {
                    return Ok(Solved::Optimal { point: simplex.point().clone().lowest(), multipliers });
                }
                // The box meets each face in its interior, so it holds back only an objective that has no least value.
                (Outcome::Optimal, true) => return self.ray(objective, budget).map(Solved::Unbounded),
                (_, false) => return Ok(Solved::Infeasible(multipliers)),
                // The rows contradict each other by themselves, and in a large enough box no other proof is left.
                (_, true) => bits *= 2,
            }
        }
    }

    /// A point of least `objective · x`. There must be one.
    pub fn lowest(&self, objective: &[Int], active: &mut Vec<usize>, budget: &mut Budget) -> Step<Point> {
        match self.solve(objective, active, budget)? {
            Solved::Optimal { point, .. } => Ok(point),
            Solved::Unbounded(ray) => {
                debug_assert!(false, "the objective falls along {ray:?}");
                Err(ErrorKind::Internal)
            }
            Solved::Infeasible(multipliers) => {
                debug_assert!(false, "the rows contradict each other by {multipliers:?}");
                Err(ErrorKind::Internal)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contradiction_that_needs_the_box_is_proved_again_in_a_larger_one() {
        // The first row alone leaves nothing of a box with sides of 2, and only the two together contradict each other.
        let rows = [[-100, 1], [99, -1]].map(|row| Halfspace::from_entries(matrix::of_words(&row)));
        let program = Program { box_bits: 1, ..Program::new(1, rows.into()).unwrap() };
        let solved = program.solve(&[Int::ONE], &mut Vec::new(), &mut Budget::new(None, None)).unwrap();
        assert!(matches!(solved, Solved::Infeasible(multipliers) if multipliers.len() == 2));
    }
}
