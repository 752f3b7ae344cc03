//! An ellipsoid around the unit ball of an explicit norm, in doubles, with a proved allowance for their rounding.

use super::forms::{Gauge, LinearForms};
use super::model::Model;
use crate::euclid::{GramSchmidt, Precision, QuadraticForm};
use crate::numbers::{Real, Wide};
use crate::runtime::Budget;
use crate::status::Step;

/// Linear forms in doubles, with each axis scaled so that its largest entry is 1.
pub struct FloatForms {
    pub gauge: Gauge,
    pub count: usize,
    axes: Vec<f64>,
}

impl FloatForms {
    fn new(forms: &LinearForms) -> (Self, Vec<Wide>) {
        let (count, mut sizes) = (forms.count(), vec![Wide::from(1.0); forms.dim]);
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

    /// Any weights on the forms give an ellipsoid. Titterington's steps move them towards those of the least one.
    fn fit(&self, budget: &mut Budget) -> Step<Option<GramSchmidt<f64>>> {
        let (count, dim) = (self.count, self.axes.len() / self.count);
        // A better ellipsoid saves more nodes in higher dimensions. A simplex and a sum are best with equal weights.
        let is_even = self.gauge == Gauge::Sum || count <= dim + 1;
        let mut rounds = if is_even { 0 } else { (2 * dim.min(16)).saturating_sub(8) + count.min(64) / 24 };
        let (mut weights, mut form) = (vec![1.0 / count as f64; count], vec![0.0; dim]);
        loop {
            budget.spend((count * dim * dim) as u64)?;
            let (axes, factor) = self.centred(&weights);
            let axis = |i: usize| &axes[i * count..][..count];
            let moment =
                |i, j| factor * axis(i).iter().zip(axis(j)).zip(&weights).map(|((x, y), w)| x * y * w).sum::<f64>();
            let gso = match GramSchmidt::new(dim, &0.0, moment) {
                Some(gso) if rounds > 0 => gso,
                last => return Ok(last),
            };
            for (j, weight) in weights.iter_mut().enumerate() {
                form.iter_mut().enumerate().for_each(|(i, x)| *x = axis(i)[j]);
                // The added term keeps each weight positive. For points it stands for their free centre.
                *weight *= factor * gso.project(&mut form, 0) + if self.gauge == Gauge::Range { 1.0 } else { 0.01 };
            }
            let total: f64 = weights.iter().sum();
            weights.iter_mut().for_each(|weight| *weight /= total);
            rounds -= 1;
        }
    }
}

/// For y_i = `sizes[i]` · x_i, the norm of x is at least the length of y under `gso`, over `slack`.
pub struct Ellipsoid {
    pub sizes: Vec<Wide>,
    pub gso: GramSchmidt<f64>,
    /// No |y_i| is more than this many times the norm.
    pub reach: Vec<f64>,
    pub slack: f64,
    /// The model in the same coordinates, if it is linear.
    pub forms: Option<FloatForms>,
}

impl Ellipsoid {
    /// It is nothing if the model is not solid, or if its basis is too far from reduced for doubles.
    pub fn new(model: &Model, budget: &mut Budget) -> Step<Option<Self>> {
        let (sizes, gso, forms): (Vec<Wide>, _, _) = match model {
            Model::Quadratic(QuadraticForm { gram, scale, .. }) => {
                let lengths: Vec<Wide> = (0..gram.len()).map(|i| Wide::of(&gram[i][i]).sqrt()).collect();
                let cosine = |i: usize, j: usize| (Wide::of(&gram[i][j]) / (lengths[i] * lengths[j])).to_f64();
                let (gso, unit) = (GramSchmidt::new(gram.len(), &0.0, cosine), Wide::of(scale).sqrt());
                (lengths.iter().map(|&length| length / unit).collect(), gso, None)
            }
            Model::Linear(exact) => {
                let den_bits = if exact.is_uniform() { 1 } else { exact.bits() };
                budget.products(exact.entries().len() * 16, exact.bits(), den_bits)?;
                let (forms, sizes) = FloatForms::new(exact);
                (sizes, forms.fit(budget)?, Some(forms))
            }
        };
        let Some(gso) = gso else { return Ok(None) };
        let reach: Vec<f64> = gso.dual_squares().map(f64::sqrt).collect();
        // No entry of a form is above 1, so a moment errs by a few units of this weight for each of its terms.
        let weight = match model {
            Model::Linear(forms) if forms.gauge == Gauge::Sum => forms.count(),
            Model::Linear(_) => 16,
            Model::Quadratic(_) => 0,
        };
        let moments = f64::EPSILON * (weight * (model.count() + 16)) as f64 * reach.iter().sum::<f64>().powi(2);
        // The fixed part covers the conversions of radii and bounds, which are a few roundings each.
        let slack = 1.0 + 1e-10 + moments + gso.error(16, Precision::DOUBLE).to_f64();
        let reach = reach.iter().map(|reach| reach * slack * slack).collect();
        Ok((slack < 1.01).then_some(Self { sizes, gso, reach, slack, forms }))
    }

    /// No vector whose last non-zero coefficient is number `k` has a norm below this.
    pub fn floor(&self, k: usize) -> Wide {
        self.sizes[k].times(self.gso.r[k].sqrt() / self.slack)
    }

    /// No vector but 0 has a norm below this.
    pub fn least_floor(&self) -> Wide {
        (1..self.sizes.len()).map(|k| self.floor(k)).fold(self.floor(0), Real::at_most)
    }

    /// No coefficient number `i` is more than this many times the norm.
    pub fn rate(&self, i: usize) -> Wide {
        Wide::from(self.reach[i]) / self.sizes[i]
    }
}
