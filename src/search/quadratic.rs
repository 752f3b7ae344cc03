//! A Euclidean norm, by its Gram matrix, and its least vector in a coset.

use super::model::{Bound, Found};
use crate::error::Step;
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::memory;
use crate::numbers::rational::Rational;

/// The square of the norm is `x · gram · x / scale`.
#[derive(Clone)]
pub struct Quadratic {
    pub gram: Rows,
    pub scale: Int,
    /// The length of the longest entry.
    pub bits: u64,
}

/// Gram–Schmidt data in integers: `minors[i]` is the leading minor of order i, and `slants[i][j]` is μ_ij · `minors[j + 1]`.
pub struct Orthogonal {
    pub minors: Row,
    slants: Rows,
}

impl Orthogonal {
    /// It ends at the first minor that is not positive.
    pub fn new(mut slants: Rows, budget: &mut Budget) -> Step<Self> {
        let (mut minors, bits) = (vec![Int::ONE], matrix::bits(slants.iter().flatten()));
        memory::ensure(slants.len().pow(3) * (64 + bits as usize / 4))?;
        for i in 0..slants.len() {
            for (j, k) in (0..=i).flat_map(|j| (0..j).map(move |k| (j, k))) {
                budget.products(4, minors[k + 1].bits(), slants[i][j].bits())?;
                slants[i][j] =
                    Int::eliminate([&minors[k + 1], &slants[i][j], &slants[i][k], &slants[j][k]], &minors[k]);
            }
            minors.push(slants[i][i].clone());
            if !slants[i][i].is_positive() {
                break;
            }
        }
        Ok(Self { minors, slants })
    }
}

/// Takes the coefficients of a vector and its scaled square, and gives the greatest square that is still wanted.
type Visit<'a> = &'a mut dyn FnMut(&[Int], Int, &mut Budget) -> Step<Int>;

/// Schnorr and Euchner's enumeration in exact arithmetic, so that no scale hides another.
struct Descent<'a, 'b> {
    data: Orthogonal,
    coefficients: Row,
    /// The greatest scaled square that is still wanted.
    most: Int,
    /// If it is given, the coefficients from this one on must have no common factor.
    primitive_from: Option<usize>,
    visit: Visit<'a>,
    budget: &'a mut Budget<'b>,
}

impl Descent<'_, '_> {
    /// `square / minors[free]` is the square of the part of the vector that the first `free` rows cannot change.
    fn descend(&mut self, free: usize, square: Int) -> Step<()> {
        if self.primitive_from == Some(free) && !matrix::content(&self.coefficients[free..]).is_one() {
            return Ok(());
        }
        let Some(k) = free.checked_sub(1) else {
            self.most = (self.visit)(&self.coefficients, square, self.budget)?;
            return Ok(());
        };
        let (inner, outer) = (self.data.minors[k].clone(), self.data.minors[free].clone());
        let later = self.coefficients.iter().zip(&self.data.slants).skip(free);
        let offset: Int = later.map(|(times, row)| times * &row[k]).sum();
        let mut times = (-&offset).round_div(&outer);
        let mut step = if (&times * &outer + &offset).is_positive() { -1 } else { 1 };
        loop {
            self.budget.products(12, outer.bits(), square.bits())?;
            let along = &times * &outer + &offset;
            let next = Int::eliminate([&inner, &square, &along, &-&along], &outer);
            if Int::compare_products([&next, &Int::ONE, &self.most, &inner]).is_gt() {
                return Ok(());
            }
            self.coefficients[k] = times.clone();
            self.descend(k, next)?;
            (times, step) = (times + step, -step - i64::signum(step));
        }
    }
}

impl Quadratic {
    pub fn new(gram: Rows, scale: Int) -> Self {
        Self { bits: matrix::bits(gram.iter().flatten()), gram, scale }
    }

    pub fn value(&self, x: &[Int], budget: &mut Budget) -> Step<Rational> {
        budget.products(x.len() * (x.len() + 1), self.bits, matrix::bits(x))?;
        let terms = self.gram.iter().zip(x).filter(|(_, x)| !x.is_zero());
        Ok(Rational { num: terms.map(|(row, times)| matrix::dot(row, x) * times).sum(), den: self.scale.clone() })
    }

    pub fn restricted(&self, rows: &[Row], budget: &mut Budget) -> Step<Self> {
        let (dim, bits) = (self.gram.len(), matrix::bits(rows.iter().flatten()));
        let bytes = 16 * dim * dim * (32 + (self.bits + 2 * bits) as usize / 4);
        if bytes > 1 << 14 {
            memory::ensure(bytes)?;
        }
        let mut gram = Rows::with_capacity(rows.len());
        for row in rows {
            budget.products(2 * dim * dim, self.bits + bits, bits)?;
            let image = matrix::combine(row, &self.gram);
            gram.push(rows.iter().map(|other| matrix::dot(&image, other)).collect());
        }
        Ok(Self::new(gram, self.scale.clone()))
    }

    /// Walks over the vectors `rows[0] + Σ z_i · rows[i + 1]` within the bound. The later rows should be reduced.
    fn walk(&self, rows: &[Row], bound: &Bound, budget: &mut Budget, visit: Visit) -> Step<()> {
        let (rows, free) = ([&rows[1..], &rows[..1]].concat(), rows.len() - 1);
        let data = Orthogonal::new(self.restricted(&rows, budget)?.gram, budget)?;
        let (square, most) = (data.minors[free + 1].clone(), bound.on_grid(&self.scale).value.num);
        let visit = &mut |z: &[Int], square, budget: &mut Budget| visit(&matrix::combine(z, &rows), square, budget);
        Descent { data, coefficients: matrix::unit(free + 1, free), most, primitive_from: None, visit, budget }
            .descend(free, square)
    }

    /// A least vector of a coset, if the bound admits it. With `in_order` it is the lexicographically first such.
    pub fn least_in(&self, rows: &[Row], bound: &Bound, in_order: bool, budget: &mut Budget) -> Step<Option<Found>> {
        let mut best: Option<(Int, Row)> = None;
        self.walk(rows, bound, budget, &mut |vector, square, _| {
            let own = (square.clone(), vector.to_vec());
            best = best.take().filter(|best| *best < own).or(Some(own));
            Ok(square - i64::from(!in_order))
        })?;
        Ok(best.map(|(num, vector)| Found { vector, value: Rational { num, den: self.scale.clone() } }))
    }

    /// Hands on each vector of a coset that is within the bound.
    pub fn each_in(
        &self,
        rows: &[Row],
        bound: &Bound,
        budget: &mut Budget,
        visit: &mut dyn FnMut(Found, &mut Budget) -> Step<()>,
    ) -> Step<()> {
        let most = bound.on_grid(&self.scale).value.num;
        self.walk(rows, bound, budget, &mut |vector, num, budget| {
            visit(Found { vector: vector.to_vec(), value: Rational { num, den: self.scale.clone() } }, budget)?;
            Ok(most.clone())
        })
    }

    /// The least scaled square of a vector that extends the first `fixed` rows towards a basis, and all that have it.
    pub fn shortest_extensions(&self, fixed: usize, budget: &mut Budget) -> Step<(Int, Rows)> {
        let (rank, data) = (self.gram.len(), Orthogonal::new(self.gram.clone(), budget)?);
        let (most, mut found) = (self.gram[fixed][fixed].clone(), Rows::new());
        let mut least = most.clone();
        let visit = &mut |z: &[Int], square: Int, _: &mut Budget| {
            if square < least {
                found.clear();
            }
            least = square.clone();
            memory::push(&mut found, z.to_vec()).map(|()| square)
        };
        Descent { data, coefficients: vec![Int::ZERO; rank], most, primitive_from: Some(fixed), visit, budget }
            .descend(rank, Int::ZERO)?;
        Ok((least, found))
    }
}
