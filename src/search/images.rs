//! Minimum images in doubles, in a reduced Euclidean cell. Nothing here allocates for a vector.

use crate::limits::MAX_DIM;
use crate::numbers::real;
use std::array::from_fn;

/// A displacement that is more cells away than this would leave its image too few digits.
const FAR: f64 = (1u64 << 30) as f64;

/// How many displacements the kernel takes at a time.
pub const BLOCK: usize = 64;

/// The nearest integer, in two additions that every processor can put in its vector lanes.
#[inline(always)]
fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;
    x + SHIFT - SHIFT
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// A Minkowski basis with its Gram–Schmidt data.
pub struct Frame {
    rank: usize,
    space: usize,
    rows: Vec<f64>,
    /// Row k gives a vector's height along what is left of basis row k, in units of that.
    duals: Vec<f64>,
    /// `slants[j][k]` is the height k of basis row j.
    slants: Vec<[f64; MAX_DIM]>,
    /// The lengths of those units.
    lengths: Vec<f64>,
}

/// The same in up to three dimensions, padded with rows of zeros.
pub struct SmallFrame {
    rows: [[f64; 3]; 3],
    duals: [[f64; 3]; 3],
    slants: [[f64; 3]; 3],
    /// The square of each unit over that of the next.
    weights: [f64; 2],
}

/// A block of vectors, with each coordinate in a run of its own.
pub type Lanes = [[f64; BLOCK]; 3];

/// The steps to the lattice vector nearest to `x` on the plane that is `third` steps along the last row, and the
/// square of the distance in units of that row.
#[inline(always)]
fn on_plane(frame: &SmallFrame, heights: [f64; 3], third: f64) -> ([f64; 3], f64) {
    let SmallFrame { slants, weights, .. } = frame;
    let across = heights[1] - third * slants[2][1];
    let on_line = |second: f64| {
        let along = heights[0] - third * slants[2][0] - second * slants[1][0];
        let (first, off) = (nearest(along), across - second);
        (first, second, (along - first) * (along - first) * weights[0] + off * off)
    };
    let near = nearest(across);
    let (a, b) = (on_line(near), on_line(near + 1f64.copysign(across - near)));
    let (first, second, square) = if b.2 < a.2 { b } else { a };
    ([first, second, third], square * weights[1] + (heights[2] - third) * (heights[2] - third))
}

/// Makes each vector its image, and gives its steps along the rows. A vector that is too far gets NaN for steps.
///
/// In a Minkowski basis the two nearest planes hold the answer, and in each the two nearest lines.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn in_lanes(frame: &SmallFrame, vectors: &mut Lanes, steps: &mut Lanes) {
    for i in 0..BLOCK {
        let x = [vectors[0][i], vectors[1][i], vectors[2][i]];
        let height = |k: usize| frame.duals[k][0] * x[0] + frame.duals[k][1] * x[1] + frame.duals[k][2] * x[2];
        let heights = [height(0), height(1), height(2)];
        let near = nearest(heights[2]);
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

/// Schnorr and Euchner's enumeration for one displacement.
struct Descent<'a> {
    frame: &'a Frame,
    heights: [f64; MAX_DIM],
    steps: [f64; MAX_DIM],
    /// The best steps so far, and how far each of their heights is off.
    best: [[f64; MAX_DIM]; 2],
    offs: [f64; MAX_DIM],
    is_found: bool,
}

impl Descent<'_> {
    /// Whether the rows from `k` on leave less than the best vector does in all.
    ///
    /// Terms that the two share are left out, so a long row does not hide a short one.
    fn may_gain(&self, k: usize) -> bool {
        let (lengths, best) = (&self.frame.lengths, &self.best[1]);
        let top = (k..self.frame.rank).rfind(|&j| self.offs[j].abs() != best[j].abs()).unwrap_or(k);
        let square = |offs: &[f64], j: usize| (offs[j] * (lengths[j] / lengths[top])).powi(2);
        (k..=top).map(|j| square(&self.offs, j)).sum::<f64>() < (0..=top).map(|j| square(best, j)).sum::<f64>()
    }

    fn descend(&mut self, free: usize) {
        let Some(k) = free.checked_sub(1) else {
            (self.best, self.is_found) = ([self.steps, self.offs], true);
            return;
        };
        let later = (free..self.frame.rank).map(|j| self.steps[j] * self.frame.slants[j][k]);
        let centre = self.heights[k] - later.sum::<f64>();
        let near = nearest(centre);
        let (mut at, mut stride) = (near, 1f64.copysign(centre - near));
        // No row of a reduced basis needs more steps. The cap only guards against a tie that rounding drags on.
        for _ in 0..if k == 0 { 1 } else { 16 } {
            (self.steps[k], self.offs[k]) = (at, centre - at);
            if self.is_found && !self.may_gain(k) {
                return;
            }
            self.descend(k);
            (at, stride) = (at + stride, -stride - stride.signum());
        }
    }
}

impl Frame {
    /// It is nothing if doubles cannot hold the data.
    pub fn new(rows: Vec<f64>, space: usize) -> Option<Self> {
        let rank = rows.len() / space;
        let (mut duals, mut slants, mut lengths) = (Vec::new(), vec![[0.0; MAX_DIM]; rank], Vec::new());
        let mut units = Vec::<f64>::new();
        for (row, slant) in rows.chunks(space).zip(&mut slants) {
            let exponent = row.iter().map(|&x| real::exponent(x)).max().filter(|exponent| exponent.abs() < 990)?;
            let mut left: Vec<f64> = row.iter().map(|&x| real::scale(x, -exponent)).collect();
            for (k, unit) in units.chunks(space).enumerate() {
                let along = dot(&left, unit);
                slant[k] = real::scale(along, exponent) / lengths[k];
                left.iter_mut().zip(unit).for_each(|(x, u)| *x -= along * u);
            }
            let length = dot(&left, &left).sqrt();
            lengths.push(real::scale(length, exponent));
            units.extend(left.iter().map(|x| x / length));
            duals.extend(left.iter().map(|x| real::scale(x / (length * length), -exponent)));
        }
        // The rounding of a row that is vastly longer than another blurs its slant.
        let is_sharp = lengths[rank - 1] / lengths[0] < FAR * 1024.0;
        is_sharp.then_some(Self { rank, space, rows, duals, slants, lengths })
    }

    pub fn small(&self) -> Option<SmallFrame> {
        let Self { rank, space, .. } = *self;
        let padded =
            |all: &[f64]| from_fn(|k| from_fn(|j| if k < rank && j < space { all[k * space + j] } else { 0.0 }));
        (space <= 3).then(|| SmallFrame {
            rows: padded(&self.rows),
            duals: padded(&self.duals),
            slants: from_fn(|j| from_fn(|k| if j < rank { self.slants[j][k] } else { 0.0 })),
            weights: from_fn(|k| if k + 1 < rank { (self.lengths[k] / self.lengths[k + 1]).powi(2) } else { 1.0 }),
        })
    }

    /// Makes `vector` its image, and gives its steps along the rows. One that is too far is left as it is.
    pub fn image(&self, vector: &mut [f64]) -> Option<[f64; MAX_DIM]> {
        let (zeros, mut duals) = ([0.0; MAX_DIM], self.duals.chunks(self.space));
        let heights = from_fn(|_| duals.next().map_or(0.0, |dual| dot(dual, vector)));
        (heights.iter().map(|x| x.abs()).sum::<f64>() < FAR).then_some(())?;
        let mut descent =
            Descent { frame: self, heights, steps: zeros, best: [zeros; 2], offs: zeros, is_found: false };
        descent.descend(self.rank);
        for (row, steps) in self.rows.chunks(self.space).zip(descent.best[0]).rev() {
            vector.iter_mut().zip(row).for_each(|(x, entry)| *x -= steps * entry);
        }
        Some(descent.best[0])
    }
}
