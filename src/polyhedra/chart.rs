//! A polyhedron in coordinates of its own: x = origin + y · steps, with rows in y.
//!
//! Each change of coordinates is unimodular, so integer points stay integer points. Equations go by the kernel lattice, after
//! Aardal, Hurkens and Lenstra.

use crate::euclid::{QuadraticForm, lll};
use crate::numbers::{Affine, Halfspace, Hyperplane, Int, Point, Real, Row, Rows, Wide};
use crate::numbers::{elimination, entries_of, matrix, memory, sort_by};
use crate::runtime::{Budget, Pass, product_cost};
use crate::status::{ErrorKind, Step};

/// The weights of the rows have this many bits or more. They only steer a reduction, and more bits would slow it.
const WEIGHT_BITS: u64 = 6;

#[derive(Clone)]
pub struct Chart {
    /// The rows in y.
    pub rows: Vec<Halfspace>,
    pub origin: Point,
    pub steps: Rows,
    /// With the steps, these two are a basis of the lattice. Equations fix the first, and no row depends on the second.
    pub fixed: Rows,
    pub free: Rows,
    /// Whether only the integer points matter. The origin is then one, and each row is moved up to its first.
    pub is_integral: bool,
}

/// The Gram matrix of the columns of some rows, with the constants last, if each row is divided by about its `size`.
fn moments(rows: &[Affine], dim: usize, sizes: &[Wide], budget: &mut Budget) -> Step<Rows> {
    let top = sizes.iter().map(|size| size.exponent()).max().unwrap_or(0) + WEIGHT_BITS as i64;
    let weights: Row = sizes.iter().map(|&size| (Wide::from(1.0).shifted(top) / size).round()).collect();
    let bits = matrix::bits(entries_of(rows));
    memory::ensure(rows.len() * (dim + 3) * (48 + (bits + matrix::bits(&weights)) as usize / 4))?;
    let mut columns = Rows::new();
    for j in (1..=dim).chain([0]) {
        budget.read(rows.len() as u64 * product_cost(bits, matrix::bits(&weights)))?;
        columns.push(rows.iter().zip(&weights).map(|(row, weight)| &row.entries()[j] * weight).collect());
    }
    matrix::metered_gram(&columns, &mut Pass(budget))
}

/// A short basis of the vectors on which all normals vanish, and other rows that are reduced under their [`moments`].
fn reduced_under(mut moments: Rows, block: usize, budget: &mut Budget) -> Step<[Rows; 2]> {
    // The constants play no part.
    moments.pop();
    moments.iter_mut().for_each(|row| drop(row.pop()));
    let lll::Reduced { rows, nullity, .. } = lll::reduce_in_blocks(moments, 0, block, budget)?;
    lll::split_kernel(rows, nullity, budget)
}

/// The combination of the reduced `steps` at which the weighted slacks are about least.
fn least_squares_point(moments: Rows, steps: &[Row], budget: &mut Budget) -> Step<Row> {
    let dim = moments.len() - 1;
    let mut generators: Rows = steps.iter().map(|step| [&step[..], &[Int::ZERO]].concat()).collect();
    generators.push(matrix::unit(dim + 1, dim));
    let gram = QuadraticForm::new(moments, Int::ONE).restricted(&generators, budget)?.gram;
    let mut point = matrix::combine(&lll::last_size_reduced(gram, budget)?, &generators);
    point.pop();
    Ok(point)
}

/// The size of the largest entry of each normal.
pub fn normal_sizes(rows: &[Affine]) -> Vec<Wide> {
    rows.iter().map(|row| Wide::from(1.0).shifted(matrix::bits(row.normal()) as i64)).collect()
}

/// A positive multiple of a form of x, as a form of y, where x = `origin` + y · `steps`.
fn pulled_back(form: &Affine, origin: &Point, steps: &[Row]) -> Affine {
    let normal = steps.iter().map(|step| matrix::dot(step, form.normal()) * origin.den());
    Affine::new(form.scaled_at(origin), normal)
}

impl Chart {
    /// The chart in which y is x.
    pub fn new(dim: usize, rows: Vec<Halfspace>, is_integral: bool) -> Self {
        Self { rows, is_integral, ..Self::of_lattice(Point::origin(dim), matrix::identity(dim)) }
    }

    /// The integer points of these coordinates, with no rows yet.
    pub fn of_lattice(origin: Point, steps: Rows) -> Self {
        Self { rows: Vec::new(), origin, steps, fixed: Rows::new(), free: Rows::new(), is_integral: true }
    }

    pub fn dim(&self) -> usize {
        self.steps.len()
    }

    /// The point x that has the coordinates `y`. Those that are missing at the end are 0.
    pub fn point(&self, y: &Point) -> Point {
        let mut x = matrix::scaled(self.origin.homogeneous(), y.den());
        for (times, step) in y.numerators().iter().zip(&self.steps) {
            matrix::add_multiple(&mut x[1..], &(times * self.origin.den()), step);
        }
        Point::from_homogeneous(x)
    }

    /// A form of x as a form of y, times the denominator of the origin.
    pub fn pulled_back(&self, form: &Affine) -> Affine {
        pulled_back(form, &self.origin, &self.steps)
    }

    /// Adds rows that are given in x. The chart is then no longer tidy.
    pub fn add_rows(&mut self, rows: &[Halfspace], budget: &mut Budget) -> Step<()> {
        let own_bits = matrix::bits(self.steps.iter().flatten().chain(self.origin.homogeneous()));
        let bits = matrix::bits(entries_of(rows));
        memory::ensure(rows.len() * (self.dim() + 3) * (48 + (own_bits + bits) as usize / 4))?;
        budget.products(rows.len() * self.origin.dim() * (self.dim() + 1) / 2, own_bits, bits)?;
        self.rows.extend(rows.iter().map(|row| pulled_back(row, &self.origin, &self.steps)));
        Ok(())
    }

    /// Takes new coordinates z, with y = `shift` + z · `steps`.
    fn change(&mut self, shift: &Point, steps: &[Row], budget: &mut Budget) -> Step<()> {
        let own_bits = matrix::bits(entries_of(&self.rows));
        let bits = matrix::bits(steps.iter().flatten().chain(shift.homogeneous()));
        memory::ensure(self.rows.len() * (steps.len() + 3) * (48 + (own_bits + bits) as usize / 4))?;
        let row_cost = ((shift.dim() + 1) * (steps.len() + 1)) as u64 * product_cost(own_bits, bits) / 2;
        for row in &mut self.rows {
            budget.read(row_cost)?;
            *row = pulled_back(row, shift, steps);
        }
        self.origin = self.point(shift).lowest();
        self.steps = matrix::product(steps, &self.steps);
        Ok(())
    }

    /// Drops the rows that say nothing or repeat another, and says whether the others can all hold.
    ///
    /// A tidy chart has primitive rows, in the order of their normals.
    pub fn tidy(&mut self, budget: &mut Budget) -> Step<bool> {
        let is_constant = |row: &Halfspace| row.normal().iter().all(Int::is_zero);
        let is_possible = !self.rows.iter().any(|row| is_constant(row) && row.constant().is_negative());
        self.rows.retain(|row| !is_constant(row));
        for row in &mut self.rows {
            // Integer points allow a constant to be rounded down.
            let divided = if self.is_integral { row.normal() } else { row.entries() };
            let mut factor = Int::ZERO;
            for x in divided {
                if factor.is_one() {
                    break;
                }
                budget.divisors(1, matrix::bits([x, &factor]))?;
                factor = x.gcd(&factor);
            }
            if !factor.is_one() {
                budget.products(4 * row.entries().len(), matrix::bits(row.entries()), factor.bits())?;
                row.entries_mut().iter_mut().for_each(|x| *x = x.floor_div(&factor));
            }
        }
        sort_by(&mut self.rows, &|a, b| (a.normal(), a.constant()).cmp(&(b.normal(), b.constant())))?;
        self.rows.dedup_by(|looser, tighter| looser.normal() == tighter.normal());
        Ok(is_possible)
    }

    /// For each row of a tidy chart, the row with the opposite normal.
    pub fn opposites(&self) -> Vec<Option<usize>> {
        let place = |normal: Row| self.rows.binary_search_by(|row| row.normal().cmp(&normal)).ok();
        self.rows.iter().map(|row| place(matrix::negated(row.normal()))).collect()
    }

    /// Keeps the solutions of some equations in y, and says whether there may be any. The chart is then tidy.
    pub fn solve(&mut self, equations: &[Hyperplane], budget: &mut Budget) -> Step<bool> {
        let moments = moments(equations, self.dim(), &normal_sizes(equations), budget)?;
        let [along, across] = reduced_under(moments, 2, budget)?;
        let mut shift = Point::origin(self.dim());
        if !across.is_empty() && equations.iter().any(|equation| !equation.constant().is_zero()) {
            // On the rows `across` the equations have full rank, so their solution there is one point.
            let normals: Rows = equations.iter().map(|equation| matrix::image(&across, equation.normal())).collect();
            let chosen = elimination::independent_rows(&normals, budget)?;
            let square: Rows = chosen.iter().map(|&i| normals[i].clone()).collect();
            let (inverse, den) = elimination::inverse(&square, budget)?.ok_or(ErrorKind::Internal)?;
            let sides: Row = chosen.iter().map(|&i| -equations[i].constant()).collect();
            shift = Point::new(den, matrix::combine(&matrix::image(&inverse, &sides), &across)).lowest();
        }
        let is_solution = equations.iter().all(|equation| equation.scaled_at(&shift).is_zero());
        if !is_solution || self.is_integral && !shift.den().is_one() {
            return Ok(false);
        }
        self.fixed.extend(matrix::product(&across, &self.steps));
        self.change(&shift, &along, budget)?;
        self.tidy(budget)
    }

    /// Reduces the steps as if each row's slack had the range of its size, and frees the steps on which no row depends.
    /// It gives the new steps in the old coordinates.
    ///
    /// The origin moves to the integer point `near`, or else to where the slacks are least. The rows keep their order.
    pub fn reduce(&mut self, sizes: &[Wide], near: Option<Row>, block: usize, budget: &mut Budget) -> Step<Rows> {
        let moments = moments(&self.rows, self.dim(), sizes, budget)?;
        let [free, steps] = reduced_under(moments.clone(), block, budget)?;
        let shift = near.map_or_else(|| least_squares_point(moments, &steps, budget), Ok)?;
        self.free.extend(matrix::product(&free, &self.steps));
        self.change(&Point::new(Int::ONE, shift), &steps, budget)?;
        Ok(steps)
    }

    /// Frees its lines and undoes its shear, so that doubles can solve its linear programs. The chart is then tidy.
    pub fn condition(&mut self, budget: &mut Budget) -> Step<()> {
        if self.dim() > 0 {
            self.reduce(&normal_sizes(&self.rows), None, 2, budget)?;
        }
        self.tidy(budget).map(drop)
    }
}
