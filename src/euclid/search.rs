//! Exact searches under a quadratic form. The enumeration lists candidates in floating point, with an allowance for
//! its rounding, and each one is then measured exactly.

use super::bound::{Bound, Found, Report, VisitFound};
use super::enumeration::{Next, Rule, Scope};
use super::gram_schmidt::{GramSchmidt, scale_for};
use super::precision::{Attempt, Precision, escalate};
use super::quadratic::QuadraticForm;
use super::team::{Leaves, Tree};
use crate::numbers::{Float, Int, Rational, Real, Row, Rows, Wide, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;

/// The allowance must stay below this share of the least Gram–Schmidt square. Otherwise a long row would hide the
/// short ones, and the candidates would be too many.
const SHARP: f64 = 1.0 / 64.0;

/// Takes the coefficients of a vector and its scaled square, and gives the greatest square that is still wanted.
type Visit<'a> = &'a mut dyn FnMut(&[Int], Int, &mut Budget) -> Step<Int>;

struct Search<'a> {
    form: &'a QuadraticForm,
    /// The coefficients of a point of the coset, whose last one is 1 and does not vary. It is empty for the lattice itself.
    origin: Row,
    /// In the lattice itself, the vectors must extend this many rows towards a basis.
    fixed: usize,
    /// The greatest scaled square that is still wanted.
    most: Int,
    /// Whether only the least vectors are wanted.
    is_least: bool,
    visit: Visit<'a>,
}

impl Search<'_> {
    /// Moves the origin by nearest planes while that shortens it. It gives its coordinates, and its exact square.
    fn centre<F: Float>(
        &mut self,
        gso: &GramSchmidt<F>,
        to_float: impl Fn(&Int) -> F,
        budget: &mut Budget,
    ) -> Step<(Vec<F>, Int)> {
        let mut square = self.form.value(&self.origin, budget)?.num;
        loop {
            let products = matrix::combine(&self.origin, &self.form.gram);
            let mut coordinates: Vec<F> = products[..gso.rank()].iter().map(&to_float).collect();
            gso.project(&mut coordinates, 0);
            let mut moved = self.origin.clone();
            moved.iter_mut().zip(gso.nearest_plane(coordinates.clone())).for_each(|(x, step)| *x += &step.to_int());
            match self.form.value(&moved, budget)?.num {
                lower if lower < square => (self.origin, square) = (moved, lower),
                _ => return Ok((coordinates, square)),
            }
        }
    }
}

impl Attempt for Search<'_> {
    type Output = ();

    fn attempt<F: Float>(&mut self, precision: Precision, budget: &mut Budget) -> Step<Option<()>> {
        let (form, is_coset) = (self.form, !self.origin.is_empty());
        let (gram, rank) = (&form.gram, form.gram.len() - usize::from(is_coset));
        budget.spend((20 + rank.pow(3) / 2) as u64 * precision.cost())?;
        let Some(power) = scale_for::<F>((0..rank).map(|i| gram[i][i].bits())) else { return Ok(None) };
        let to_float = |n: &Int| F::from_int(n, power, precision.0);
        let Some(gso) = GramSchmidt::new(rank, &0.0.into(), |i, j| to_float(&gram[i][j])) else { return Ok(None) };
        let (coordinates, square) =
            if is_coset { self.centre(&gso, to_float, budget)? } else { (Vec::new(), Int::ZERO) };
        if is_coset && self.is_least && square < self.most {
            self.most = square.clone();
        }
        // The lattice part of a wanted vector is at most twice as long as the longer of the radius and the origin.
        let (error, longest) = (gso.error(4, precision), Wide::of((&self.most).max(&square)).shifted(power));
        let allowance = (error * longest).times(if is_coset { 9.0 } else { 1.0 });
        if error > SHARP.into() || allowance > gso.floor().times(SHARP) {
            return Ok(None);
        }
        // The enumeration does not see the origin's distance from the span.
        let within = coordinates.iter().zip(&gso.r).fold(F::from(0.0), |sum, (c, r)| c.clone() * c * r + &sum);
        let spare = F::from_int(&Int::ONE, allowance.exponent().max(-4 * precision.0 as i64) + 1, 0) + &within;
        let bound = |most: &Int| to_float(&(most - &square)) + &spare;
        let origin = is_coset.then_some(&coordinates[..]);
        let rule = if is_coset { Rule::Independent } else { Rule::Primitive };
        let scope = Scope { levels: 0..rank, fixed: self.fixed, rule, origin };
        let mut z = vec![Int::ONE; gram.len()];
        Tree { gso: &gso, scope, precision }.run(bound(&self.most), Leaves::at(0), budget, &mut |find, budget| {
            for (i, x) in find[..rank].iter().enumerate() {
                z[i] = x.to_int() + self.origin.get(i).unwrap_or(&Int::ZERO);
            }
            let own = form.value(&z, budget)?.num;
            if own <= self.most {
                self.most = (self.visit)(&z, own, budget)?;
            }
            Ok(Next::Shrink(bound(&self.most)))
        })?;
        Ok(Some(()))
    }
}

impl QuadraticForm {
    /// Visits the vectors `rows[0] + Σ z_i · rows[i + 1]` within the bound. The later rows should be reduced.
    fn walk(&self, rows: &[Row], bound: &Bound, is_least: bool, budget: &mut Budget, visit: Visit) -> Step<()> {
        let (rows, rank) = ([&rows[1..], &rows[..1]].concat(), rows.len() - 1);
        let (form, most) = (&self.restricted(&rows, budget)?, bound.on_grid(&self.scale).value.num);
        if rank == 0 {
            return if form.gram[0][0] <= most {
                visit(&rows[0], form.gram[0][0].clone(), budget).map(drop)
            } else {
                Ok(())
            };
        }
        let visit = &mut |z: &[Int], square, budget: &mut Budget| visit(&matrix::combine(z, &rows), square, budget);
        escalate(
            &mut Search { form, origin: matrix::unit(rank + 1, rank), fixed: 0, most, is_least, visit },
            rank,
            budget,
        )
    }

    /// A least vector of a coset, if the bound admits it. With a `report`, which sees each better vector, it is the
    /// lexicographically first such.
    pub fn least_in(
        &self,
        rows: &[Row],
        bound: &Bound,
        report: Option<Report>,
        budget: &mut Budget,
    ) -> Step<Option<Found>> {
        let mut best: Option<Found> = None;
        self.walk(rows, bound, true, budget, &mut |vector, square, budget| {
            if best.as_ref().is_none_or(|best| (&square, vector) < (&best.value.num, &best.vector[..])) {
                let value = Rational { num: square.clone(), den: self.scale.clone() };
                let found = best.insert(Found { vector: vector.to_vec(), value });
                report.into_iter().for_each(|report| report(found, budget));
            }
            Ok(square - i64::from(report.is_none()))
        })?;
        Ok(best)
    }

    /// Hands on each vector of a coset that is within the bound.
    pub fn each_in(&self, rows: &[Row], bound: &Bound, budget: &mut Budget, visit: VisitFound) -> Step<()> {
        let most = bound.on_grid(&self.scale).value.num;
        self.walk(rows, bound, false, budget, &mut |vector, num, budget| {
            visit(Found { vector: vector.to_vec(), value: Rational { num, den: self.scale.clone() } }, budget)?;
            Ok(most.clone())
        })
    }

    /// The least scaled square of a vector that extends the first `fixed` rows towards a basis, and one of each ± pair
    /// of vectors that have it. The form should be reduced.
    pub fn shortest_extensions(&self, fixed: usize, budget: &mut Budget) -> Step<(Int, Rows)> {
        let (most, mut found) = (self.gram[fixed][fixed].clone(), Rows::new());
        let mut least = most.clone();
        let visit = &mut |z: &[Int], square: Int, _: &mut Budget| {
            if std::mem::replace(&mut least, square.clone()) > square {
                found.clear();
            }
            memory::push(&mut found, z.to_vec()).map(|()| square)
        };
        escalate(
            &mut Search { form: self, origin: Row::new(), fixed, most, is_least: true, visit },
            self.gram.len(),
            budget,
        )?;
        Ok((least, found))
    }
}
