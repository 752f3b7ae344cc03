//! An ellipsoid around the unit ball of an explicit norm, in doubles, with a proved allowance for their rounding.

use super::forms::{Forms, Gauge};
use super::model::Model;
use crate::error::Step;
use crate::limits::MAX_DIM;
use crate::norm::budget::Budget;
use crate::numbers::real::{Real, Wide};

pub type Vector = [f64; MAX_DIM];

/// Linear forms in doubles, with each axis scaled so that its largest entry is 1.
pub struct Rough {
    pub gauge: Gauge,
    pub count: usize,
    axes: Vec<f64>,
}

impl Rough {
    fn new(forms: &Forms) -> (Self, [Wide; MAX_DIM]) {
        let (count, mut sizes) = (forms.count(), [Wide::from(1.0); MAX_DIM]);
        let mut axes = vec![0.0; count * forms.dim];
        let mut exact = Vec::with_capacity(axes.len());
        for j in 0..count {
            let (form, den) = forms.centred(j);
            let unit = Wide::from(1.0) / (Wide::of(&den) * Wide::of(&forms.scale));
            exact.extend(form.iter().map(|x| Wide::of(x) * unit));
        }
        for (i, (axis, size)) in axes.chunks_exact_mut(count).zip(&mut sizes).enumerate() {
            let entries = || exact.iter().skip(i).step_by(forms.dim);
            *size = entries().fold(0.0.into(), |size, x| x.abs().at_least(size));
            axis.iter_mut().zip(entries()).for_each(|(rough, x)| *rough = (*x / *size).to_f64());
        }
        (Self { gauge: forms.gauge, count, axes }, sizes)
    }

    pub fn axis(&self, i: usize) -> &[f64] {
        &self.axes[i * self.count..][..self.count]
    }

    /// The norm of a vector at which the forms have these values.
    #[inline]
    pub fn gauge(&self, values: impl Iterator<Item = f64>) -> f64 {
        if self.gauge == Gauge::Sum {
            return values.map(f64::abs).sum();
        }
        // The first point is the origin, and a norm has each form with its negative.
        let (low, high) = values.fold((0.0, 0.0), |(low, high), x| (x.at_most(low), x.at_least(high)));
        if self.gauge == Gauge::Range { high - low } else { high }
    }

    /// The axes less their weighted means, if the forms are points, and the factor on their moments.
    ///
    /// Heights in an interval of length w have variance at most w² / 4. No mean square is above the greatest square.
    fn centred(&self, weights: &[f64]) -> (Vec<f64>, f64) {
        let mut axes = self.axes.clone();
        for axis in axes.chunks_exact_mut(self.count).filter(|_| self.gauge == Gauge::Range) {
            let mean: f64 = axis.iter().zip(weights).map(|(x, weight)| x * weight).sum();
            axis.iter_mut().for_each(|x| *x -= mean);
        }
        let factor = match self.gauge {
            Gauge::Top => 1.0,
            Gauge::Range => 4.0,
            Gauge::Sum => self.count as f64,
        };
        (axes, factor)
    }
}

/// For y_i = `sizes[i]` · x_i, the square of the norm of x is at least
/// Σ_k `diagonal[k]` · (y_k + Σ_{j > k} `slant[k][j]` · y_j)² / `slack`².
pub struct Ellipsoid {
    pub dim: usize,
    pub sizes: [Wide; MAX_DIM],
    pub diagonal: Vector,
    pub slant: Vec<Vector>,
    /// No |y_i| is more than this many times the norm.
    pub reach: Vector,
    pub slack: f64,
    pub rough: Option<Rough>,
}

impl Ellipsoid {
    /// It is nothing if the basis is too far from reduced for doubles.
    pub fn new(model: &Model, budget: &mut Budget) -> Step<Option<Self>> {
        let blank = |dim, sizes| {
            let (diagonal, slant) = ([0.0; MAX_DIM], vec![[0.0; MAX_DIM]; dim]);
            Self { dim, sizes, diagonal, slant, reach: diagonal, slack: 1.0, rough: None }
        };
        let (mut ellipsoid, count, weight) = match model {
            Model::Quadratic(form) => {
                let (dim, mut lengths) = (form.gram.len(), [Wide::from(1.0); MAX_DIM]);
                (0..dim).for_each(|i| lengths[i] = Wide::of(&form.gram[i][i]).sqrt());
                let unit = Wide::of(&form.scale).sqrt();
                let mut ellipsoid = blank(dim, lengths.map(|length| length / unit));
                ellipsoid.factor(|i, j| (Wide::of(&form.gram[i][j]) / (lengths[i] * lengths[j])).to_f64());
                (ellipsoid, 0, 16)
            }
            Model::Linear(forms) => {
                budget.products(
                    forms.entries().len() * 16,
                    forms.bits(),
                    if forms.is_uniform() { 1 } else { forms.bits() },
                )?;
                let (rough, sizes) = Rough::new(forms);
                let mut ellipsoid = blank(forms.dim, sizes);
                ellipsoid.fit(&rough, budget)?;
                (
                    Self { rough: Some(rough), ..ellipsoid },
                    forms.count(),
                    if forms.gauge == Gauge::Sum { forms.count() } else { 16 },
                )
            }
        };
        Ok(ellipsoid.bound_rounding(count, weight).then_some(ellipsoid))
    }

    fn factor(&mut self, gram: impl Fn(usize, usize) -> f64) {
        for k in 0..self.dim {
            for j in k..self.dim {
                let left =
                    gram(k, j) - (0..k).map(|i| self.diagonal[i] * self.slant[i][k] * self.slant[i][j]).sum::<f64>();
                if j == k { self.diagonal[k] = left } else { self.slant[k][j] = left / self.diagonal[k] }
            }
        }
    }

    /// Any weights on the forms give an ellipsoid. Titterington's steps move them towards those of the least one.
    fn fit(&mut self, rough: &Rough, budget: &mut Budget) -> Step<()> {
        let (count, dim) = (rough.count, self.dim);
        let rounds = if rough.gauge == Gauge::Sum || count <= dim + 1 {
            0
        } else {
            (2 * dim).saturating_sub(8) + count.min(64) / 24
        };
        let mut weights = vec![1.0 / count as f64; count];
        for round in 0..=rounds {
            budget.spend((count * dim * dim) as u64)?;
            let (axes, factor) = rough.centred(&weights);
            let axis = |i: usize| &axes[i * count..][..count];
            self.factor(|i, j| {
                factor * axis(i).iter().zip(axis(j)).zip(&weights).map(|((x, y), w)| x * y * w).sum::<f64>()
            });
            if round < rounds {
                for (j, weight) in weights.iter_mut().enumerate() {
                    let leverage =
                        factor * self.dual_square(std::array::from_fn(|i| if i < dim { axis(i)[j] } else { 0.0 }));
                    *weight *= leverage + if rough.gauge == Gauge::Range { 1.0 } else { 0.01 };
                }
                let total: f64 = weights.iter().sum();
                weights.iter_mut().for_each(|weight| *weight /= total);
            }
        }
        Ok(())
    }

    /// The square of the greatest value of a linear form on the ellipsoid.
    fn dual_square(&self, mut form: Vector) -> f64 {
        let mut square = 0.0;
        for k in 0..self.dim {
            square += form[k] * form[k] / self.diagonal[k];
            (k + 1..self.dim).for_each(|j| form[j] -= self.slant[k][j] * form[k]);
        }
        square
    }

    /// Rounding moves the form by a few units in the last place of (Σ|y_i|)² for each term of a sum.
    fn bound_rounding(&mut self, count: usize, weight: usize) -> bool {
        for i in 0..self.dim {
            self.reach[i] = self.dual_square(std::array::from_fn(|j| f64::from(u8::from(i == j)))).sqrt();
        }
        let terms = (count + 4 * self.dim + 16) as f64;
        self.slack = 1.0 + 1e-10 + f64::EPSILON * terms * weight as f64 * self.reach.iter().sum::<f64>().powi(2);
        self.reach = self.reach.map(|reach| reach * self.slack * self.slack);
        self.slack < 1.01 && self.diagonal[..self.dim].iter().all(|&x| x > 0.0)
    }

    /// No vector whose last non-zero coefficient is number `k` has a norm below this.
    pub fn floor(&self, k: usize) -> Wide {
        self.sizes[k].times(self.diagonal[k].sqrt() / self.slack)
    }

    /// No coefficient number `i` is more than this many times the norm.
    pub fn rate(&self, i: usize) -> Wide {
        Wide::from(self.reach[i]) / self.sizes[i]
    }
}
