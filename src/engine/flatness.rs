//! A body in doubles can be flat although its doubles are not. This tells rounding from thickness.

use super::forms::LinearForms;
use crate::euclid::lll;
use crate::numbers::{Int, Rational, Real, Row, Rows, Wide, matrix};
use crate::paper::COARSEST;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A gain below this share of a width is not worth another round, as on a curved body.
const NEGLIGIBLE: f64 = 1e-13;

/// What the numbers of a body show of their precision.
pub struct Rounding {
    stated: Option<f64>,
    /// For each axis, the greatest size of a number, and whether any was not whole. Whole numbers are exact.
    axes: Vec<(f64, bool)>,
    /// The most bits that a number which is not whole has used.
    bits: u32,
    /// The share of a width by which a farthest point has fallen short of a known one.
    shortfall: f64,
}

impl Rounding {
    pub fn new(dim: usize, stated: Option<f64>) -> Self {
        Self { stated, axes: vec![(0.0, stated.is_some()); dim], bits: 0, shortfall: 0.0 }
    }

    pub fn observe_entry(&mut self, axis: usize, x: f64) {
        let (size, is_rounded) = &mut self.axes[axis];
        *size = size.max(x.abs());
        if x.fract() != 0.0 {
            (*is_rounded, self.bits) = (true, self.bits.max(53 - x.to_bits().trailing_zeros().min(52)));
        }
    }

    /// Takes in a number that was computed from all coordinates.
    pub fn observe_height(&mut self, x: f64) {
        if x.fract() != 0.0 {
            self.bits = self.bits.max(53 - x.to_bits().trailing_zeros().min(52));
            self.axes.iter_mut().for_each(|(_, is_rounded)| *is_rounded = true);
        }
    }

    pub fn observe(&mut self, point: &[Int]) {
        let den = Wide::of(&point[0]);
        point[1..].iter().enumerate().for_each(|(axis, x)| self.observe_entry(axis, (Wide::of(x) / den).to_f64()));
    }

    /// The point without the digits that are far below a stated error. They would only slow the arithmetic.
    pub fn shortened(&self, point: Row) -> Row {
        let least =
            (0..self.axes.len()).map(|axis| self.error(axis)).filter(|&error| error > 0.0).fold(f64::MAX, f64::min);
        let den = Int::ONE << (5 - Wide::from(least).exponent()).max(0) as u64;
        if self.stated.is_none() || den >= point[0] {
            return point;
        }
        point.iter().map(|x| (x * &den).round_div(&point[0])).collect()
    }

    /// The relative error of a number, and how many blurs thick a flat body may be. Doubles have been through some steps.
    fn precision(&self) -> (f64, f64) {
        match (self.stated, self.bits) {
            (Some(stated), _) if stated > 16.0 * f64::EPSILON => (stated, 2.0),
            (_, 20..=24) => (f64::from(f32::EPSILON) / 2.0, 4.0),
            _ => (f64::EPSILON / 2.0, 32.0),
        }
    }

    fn error(&self, axis: usize) -> f64 {
        let (size, is_rounded) = self.axes[axis];
        if is_rounded { 2.0 * self.precision().0 * size } else { 0.0 }
    }

    /// How far rounding can move the width along `h`.
    pub fn blur(&self, h: &[Int]) -> f64 {
        h.iter().enumerate().map(|(axis, x)| Wide::of(x).abs().times(self.error(axis)).to_f64()).sum()
    }

    pub fn is_flat(&self, h: &[Int], width: Wide) -> bool {
        width <= Wide::from(self.blur(h)).times(self.precision().1)
    }

    /// Whether a point that lies `gain` past a model of this width along `h` is worth keeping.
    ///
    /// One that falls clearly short of the model is not the farthest, and that is an error.
    pub fn is_gain(&mut self, h: &[Int], gain: Wide, width: Wide) -> Step<bool> {
        // Even among exact points, a maximiser that computes in doubles may pick one that is a rounding short.
        let size: f64 = h.iter().zip(&self.axes).map(|(x, (size, _))| Wide::of(x).abs().times(*size).to_f64()).sum();
        let short = Wide::from(0.0) - gain;
        if short > width.times(COARSEST).at_least((size * self.precision().0.max(1e-9) * 16.0).into()) {
            return Err(ErrorKind::InvalidNorm);
        }
        if self.bits == 0 && self.stated.is_none() {
            return Ok(gain > 0.0.into());
        }
        if width > (size * 1e-6).into() {
            self.shortfall = self.shortfall.max((short / width).to_f64()).min(1e-6);
        }
        Ok(gain > width.times(NEGLIGIBLE.max(self.shortfall)).at_least(self.blur(h).into()))
    }

    /// A reduced basis for the points thickened by their errors, and how many leading rows are flat.
    pub fn thinnest(&self, points: &LinearForms, budget: &mut Budget) -> Step<(Rows, usize)> {
        let (mut gram, den) = points.gram(budget)?;
        // The form is scaled up, so that small errors are not lost in its last place.
        let squares =
            (0..points.dim).map(|axis| Rational::of_double(self.error(axis))).map(|error| error.times(&error));
        let squares: Vec<Rational> = squares.map(|square| square.times(&den.clone().into())).collect();
        let least = squares.iter().filter(|square| !square.is_zero()).map(|square| square.wide().exponent()).min();
        let unit = Int::ONE << (8 - least.unwrap_or(8)).max(0) as u64;
        for (axis, (row, square)) in gram.iter_mut().zip(squares).enumerate() {
            *row = matrix::scaled(row, &unit);
            row[axis] += &square.times(&unit.clone().into()).floor();
        }
        // The reduction adds vast multiples of a flat row to the others, for gains that are only rounding.
        let (mut flat, mut solid) = (Rows::new(), Rows::new());
        for h in lll::reduce(gram, 0, budget)?.rows {
            let h = lll::modulo(&flat, h, budget)?;
            // Long rows can each look flat although a short combination of them is not.
            let is_flat = |h: &Row| self.is_flat(h, points.value(h).wide());
            let more = is_flat(&h)
                .then(|| lll::shortened(&[&flat[..], std::slice::from_ref(&h)].concat(), budget))
                .transpose()?;
            match more.filter(|more| more.iter().all(is_flat)) {
                Some(more) => flat = more,
                None => solid.push(h),
            }
        }
        let nullity = flat.len();
        let solid = solid.into_iter().map(|h| lll::modulo(&flat, h, budget)).collect::<Step<Rows>>()?;
        Ok(([flat, solid].concat(), nullity))
    }
}

/// The affine space through a point that is orthogonal to the leading rows of a basis.
pub struct Flat {
    basis: Rows,
    dual: Rows,
    nullity: usize,
    origin: Row,
}

impl Flat {
    pub fn new(basis: Rows, nullity: usize, origin: Row) -> Self {
        Self { dual: if nullity > 0 { matrix::dual(&basis) } else { Rows::new() }, basis, nullity, origin }
    }

    pub fn normals(&self) -> &[Row] {
        &self.basis[..self.nullity]
    }

    pub fn is_normal(&self, h: &[Int]) -> bool {
        self.nullity > 0 && self.dual[self.nullity..].iter().all(|row| matrix::dot(row, h).is_zero())
    }

    /// The point of the flat that has the heights of `point` along the other rows.
    pub fn project(&self, point: &[Int]) -> Row {
        if self.nullity == 0 {
            return point.to_vec();
        }
        let mut moved = matrix::scaled(point, &self.origin[0]);
        let offset = matrix::plus(&moved[1..], &-&point[0], &self.origin[1..]);
        for (h, back) in self.normals().iter().zip(&self.dual) {
            matrix::add_multiple(&mut moved[1..], &-matrix::dot(h, &offset), back);
        }
        matrix::primitive(moved)
    }
}
