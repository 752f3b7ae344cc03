//! Minimum images in doubles, in a reduced Euclidean cell. Nothing here allocates for a vector.

use crate::euclid::{Enumeration, GramSchmidt, Next, Precision, Scope};
use crate::numbers::{Number, float, real, round_small};
use crate::runtime::{Budget, Error};
use std::array::from_fn;

/// A displacement that is more cells away than this would leave its image too few digits.
const FAR: f64 = (1u64 << 30) as f64;

/// The greatest ratios of two Gram–Schmidt squares. Past the first, the rounding of a long row would blur its mu. Past the
/// second, its square would hide a gain along a short row from the enumeration, which the kernel does not need.
const SHARP: [f64; 2] = [1e24, 1e6];

/// How many displacements the kernel takes at a time.
const BLOCK: usize = 64;

/// A Minkowski basis with its Gram–Schmidt data.
pub struct Frame {
    space: usize,
    rows: Vec<f64>,
    /// The rows in terms of the given cell, unless an entry is so long that a sum of steps could overflow.
    matrix: Option<Vec<i64>>,
    /// Row k gives a vector's coordinate along b*_k.
    duals: Vec<f64>,
    gso: GramSchmidt<f64>,
    small: Option<SmallFrame>,
}

/// The same in up to three dimensions, padded with rows of zeros.
struct SmallFrame {
    rows: [[f64; 3]; 3],
    duals: [[f64; 3]; 3],
    mu: [[f64; 3]; 3],
    /// Each Gram–Schmidt square over the next.
    weights: [f64; 2],
}

/// A block of vectors, with each coordinate in a run of its own.
type Lanes = [[f64; BLOCK]; 3];

/// The steps to the lattice vector nearest to `x` on the plane that is `third` steps along the last row, and the
/// square of the distance in units of that row.
#[inline(always)]
fn on_plane(frame: &SmallFrame, heights: [f64; 3], third: f64) -> ([f64; 3], f64) {
    let SmallFrame { mu, weights, .. } = frame;
    let across = heights[1] - third * mu[2][1];
    let on_line = |second: f64| {
        let along = heights[0] - third * mu[2][0] - second * mu[1][0];
        let (first, off) = (round_small(along), across - second);
        (first, second, (along - first) * (along - first) * weights[0] + off * off)
    };
    let near = round_small(across);
    let (a, b) = (on_line(near), on_line(near + 1f64.copysign(across - near)));
    let (first, second, square) = if b.2 < a.2 { b } else { a };
    ([first, second, third], square * weights[1] + (heights[2] - third) * (heights[2] - third))
}

/// Makes each vector its image, and gives its steps along the rows. A vector that is too far gets NaN for steps.
///
/// In a Minkowski basis the two nearest planes hold the answer, and in each the two nearest lines.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn in_lanes(frame: &SmallFrame, vectors: &mut Lanes, steps: &mut Lanes, count: usize) {
    for i in 0..count.min(BLOCK) {
        let x = [vectors[0][i], vectors[1][i], vectors[2][i]];
        let height = |k: usize| frame.duals[k][0] * x[0] + frame.duals[k][1] * x[1] + frame.duals[k][2] * x[2];
        let heights = [height(0), height(1), height(2)];
        let near = round_small(heights[2]);
        let (a, b) =
            (on_plane(frame, heights, near), on_plane(frame, heights, near + 1f64.copysign(heights[2] - near)));
        let pick = |k: usize| if b.1 < a.1 { b.0[k] } else { a.0[k] };
        let z = [pick(0), pick(1), pick(2)];
        let is_near = heights[0].abs() + heights[1].abs() + heights[2].abs() < FAR;
        for j in 0..3 {
            let image = x[j] - z[2] * frame.rows[2][j] - z[1] * frame.rows[1][j] - z[0] * frame.rows[0][j];
            (vectors[j][i], steps[j][i]) = if is_near { (image, z[j]) } else { (x[j], f64::NAN) };
        }
    }
}

/// Finds the image of row number `row` exactly, where doubles cannot.
pub type Fallback<'a> = &'a dyn Fn(usize, &mut [f64], &mut [i64]) -> Result<(), Error>;

impl Frame {
    /// It declines if doubles cannot hold the data.
    pub fn new(matrix: &[Number], cell: &[Number], space: usize) -> Option<Self> {
        let (rows, rank): (Vec<f64>, _) = (cell.iter().map(Number::to_f64).collect(), cell.len() / space);
        let exponent = rows.iter().map(|&x| real::exponent(x)).max().filter(|exponent| exponent.abs() < 950)?;
        let mut duals: Vec<f64> = rows.iter().map(|&x| real::scale(x, -exponent)).collect();
        let gso = GramSchmidt::new(rank, &0.0, |i, j| float::dot(&duals[i * space..][..space], &duals[j * space..]))?;
        (gso.r[rank - 1] < SHARP[usize::from(space > 3)] * gso.r[0]).then_some(())?;
        for j in 0..space {
            let mut products: Vec<f64> = duals.iter().skip(j).step_by(space).copied().collect();
            gso.project(&mut products, 0);
            products.iter().enumerate().for_each(|(k, &x)| duals[k * space + j] = real::scale(x, -exponent));
        }
        let padded =
            |all: &[f64]| from_fn(|k| from_fn(|j| if k < rank && j < space { all[k * space + j] } else { 0.0 }));
        let small = (space <= 3).then(|| SmallFrame {
            rows: padded(&rows),
            duals: padded(&duals),
            mu: from_fn(|j| from_fn(|k| if k < j && j < rank { gso.mu(j)[k] } else { 0.0 })),
            weights: from_fn(|k| if k + 1 < rank { gso.r[k] / gso.r[k + 1] } else { 1.0 }),
        });
        let matrix = matrix.iter().map(|x| x.to_i64().filter(|x| x.unsigned_abs() < 1 << 26)).collect();
        Some(Self { space, rows, matrix, duals, gso, small })
    }

    /// Writes the coefficients of the lattice vector that has these steps along the reduced rows.
    #[inline(always)]
    fn count_steps(&self, steps: impl Iterator<Item = f64>, coefficients: &mut [i64]) {
        coefficients.fill(0);
        for (steps, row) in steps.zip(self.matrix.as_deref().unwrap_or(&[]).chunks_exact(coefficients.len().max(1))) {
            coefficients.iter_mut().zip(row).for_each(|(sum, entry)| *sum += steps as i64 * entry);
        }
    }

    fn in_blocks<const SPACE: usize>(
        &self,
        small: &SmallFrame,
        vectors: &mut [f64],
        coefficients: &mut [i64],
        exactly: Fallback,
    ) -> Result<(), Error> {
        let (mut lanes, mut steps) = ([[0.0; BLOCK]; 3], [[0.0; BLOCK]; 3]);
        let rank = if coefficients.is_empty() { 0 } else { self.gso.rank() };
        for (number, block) in vectors.as_chunks_mut::<SPACE>().0.chunks_mut(BLOCK).enumerate() {
            block.iter().enumerate().for_each(|(i, vector)| (0..SPACE).for_each(|j| lanes[j][i] = vector[j]));
            in_lanes(small, &mut lanes, &mut steps, block.len());
            block.iter_mut().enumerate().for_each(|(i, vector)| (0..SPACE).for_each(|j| vector[j] = lanes[j][i]));
            if rank == 0 && !steps[0][..block.len()].iter().fold(false, |any, x| any | x.is_nan()) {
                continue;
            }
            for (i, vector) in block.iter_mut().enumerate() {
                let row = number * BLOCK + i;
                let coefficients = &mut coefficients[row * rank..][..rank];
                match steps[0][i].is_nan() {
                    true => exactly(row, vector, coefficients)?,
                    false => self.count_steps(steps.iter().map(|lane| lane[i]), coefficients),
                }
            }
        }
        Ok(())
    }

    fn one_by_one(&self, vectors: &mut [f64], coefficients: &mut [i64], exactly: Fallback) -> Result<(), Error> {
        let (rank, budget) = (self.gso.rank(), &mut Budget::new(None, None));
        let (mut enumeration, mut origin, mut best) =
            (Enumeration::new(rank, Precision::DOUBLE), vec![0.0; rank], vec![0.0; rank]);
        let wanted = if coefficients.is_empty() { 0 } else { rank };
        for (row, vector) in vectors.chunks_exact_mut(self.space).enumerate() {
            let coefficients = &mut coefficients[row * wanted..][..wanted];
            origin.iter_mut().zip(self.duals.chunks(self.space)).for_each(|(x, dual)| *x = -float::dot(dual, vector));
            if !(0.0..FAR).contains(&origin.iter().map(|x| x.abs()).sum()) {
                exactly(row, vector, coefficients)?;
                continue;
            }
            budget.renew();
            enumeration.run(&self.gso, Scope::all(rank, Some(&origin)), f64::MAX, budget, |node, _| {
                if node.level > 0 {
                    return Ok(Next::Continue);
                }
                best.copy_from_slice(node.x);
                Ok(Next::Shrink(node.square.next_down()))
            })?;
            self.rows
                .chunks(self.space)
                .zip(&best)
                .rev()
                .for_each(|(row, steps)| float::add_multiple(vector, &-steps, row));
            self.count_steps(best.iter().copied(), coefficients);
        }
        Ok(())
    }

    /// Makes each vector its image. `coefficients` is empty if they are not wanted, and it declines if they may be long.
    pub fn wrap(&self, vectors: &mut [f64], coefficients: &mut [i64], exactly: Fallback) -> Option<Result<(), Error>> {
        (coefficients.is_empty() || self.matrix.is_some()).then(|| match (&self.small, self.space) {
            (Some(small), 3) => self.in_blocks::<3>(small, vectors, coefficients, exactly),
            (Some(small), 2) => self.in_blocks::<2>(small, vectors, coefficients, exactly),
            (Some(small), _) => self.in_blocks::<1>(small, vectors, coefficients, exactly),
            (None, _) => self.one_by_one(vectors, coefficients, exactly),
        })
    }
}
