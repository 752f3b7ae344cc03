//! The lattice points of an ellipsoid, after Fincke and Pohst. Callers check each one exactly.

use crate::error::Step;
use crate::limits::MAX_POINTS_DIM as MAX;

/// How much larger the ellipsoid is made. In a reduced basis, rounding moves it a million times less.
const SLACK: f64 = 1.0 + 1e-6;

/// The form Σ_k `diagonal[k]` · (y_k + Σ_{j > k} `slant[k][j]` · y_j)².
pub struct Ellipsoid {
    dim: usize,
    diagonal: [f64; MAX],
    slant: [[f64; MAX]; MAX],
}

impl Ellipsoid {
    /// From a positive definite Gram matrix that is well conditioned.
    pub fn new(dim: usize, gram: impl Fn(usize, usize) -> f64) -> Self {
        let (mut diagonal, mut slant) = ([0.0; MAX], [[0.0; MAX]; MAX]);
        for k in 0..dim {
            let left = |slant: &[[f64; MAX]; MAX], j: usize| {
                gram(k, j) - (0..k).map(|i| diagonal[i] * slant[i][k] * slant[i][j]).sum::<f64>()
            };
            let pivot = left(&slant, k);
            for j in k + 1..dim {
                slant[k][j] = left(&slant, j) / pivot;
            }
            diagonal[k] = pivot;
        }
        Self { dim, diagonal, slant }
    }

    /// Visits one of each ± pair of non-zero integer vectors x for which y_k = `units[k]` · x_k has
    /// form at most 1. Each coordinate runs outwards from the middle of its range.
    pub fn visit(&self, units: &[f64], visit: &mut dyn FnMut(&[i64]) -> Step<()>) -> Step<()> {
        self.descend(self.dim - 1, SLACK, units, &mut [0; MAX], visit)
    }

    fn descend(
        &self,
        k: usize,
        room: f64,
        units: &[f64],
        x: &mut [i64; MAX],
        visit: &mut dyn FnMut(&[i64]) -> Step<()>,
    ) -> Step<()> {
        let centre: f64 = (k + 1..self.dim).map(|j| -self.slant[k][j] * units[j] * x[j] as f64).sum();
        let leading = x[k + 1..self.dim].iter().all(|&x| x == 0);
        let middle = (centre / units[k]).clamp(-1e18, 1e18);
        let below = middle as i64 - i64::from(middle < 0.0);
        let runs = [(if leading { i64::from(k == 0) } else { below + 1 }, 1), (below, -1)];
        for &(first, step) in &runs[..if leading { 1 } else { 2 }] {
            x[k] = first;
            loop {
                let offset = units[k] * x[k] as f64 - centre;
                let left = room - self.diagonal[k] * offset * offset;
                if left < 0.0 || left.is_nan() {
                    break;
                }
                if k == 0 { visit(&x[..self.dim]) } else { self.descend(k - 1, left, units, x, visit) }?;
                x[k] += step;
            }
        }
        Ok(())
    }
}
