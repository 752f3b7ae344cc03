//! The integer points on a line along the first step. They are an interval, which is found without a visit to each.

use crate::numbers::{Float, Int, Real, Row, Wide, float, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;

/// The first coefficients that satisfy all rows, given the later ones. It is nothing if there is none.
///
/// The rows bound the line.
pub fn exact_interval(rows: &[Row], later: &[Int]) -> Option<[Int; 2]> {
    let (mut low, mut high) = (None, None::<Int>);
    for row in rows {
        let slack = matrix::dot(&row[2..], later) + &row[0];
        match row[1].signum() {
            1 => low = low.max(Some(-slack.floor_div(&row[1]))),
            -1 => high = high.into_iter().chain([slack.floor_div(&-&row[1])]).min(),
            _ => (!slack.is_negative()).then_some(())?,
        }
    }
    Some([low?, high?]).filter(|[low, high]| low <= high)
}

/// The same in doubles, for the lines of one walk.
///
/// Slacks are integers, so a row may take 1/2 more. That keeps each end clear of the integers, and doubles can nearly always tell it.
#[derive(Clone)]
pub struct Lines<'a> {
    rows: &'a [Row],
    /// The constants, and then each column. Each row is over its first coefficient, so that its negated slack is its bound.
    columns: Vec<Vec<f64>>,
    /// The rows that bound the line from below come first, then those that bound it from above, then the others.
    ends: [usize; 2],
    /// For each level, the negated slacks at the coefficients from there on. Those from `known` on are up to date.
    sums: Vec<f64>,
    known: usize,
    /// No sum is above its true value, nor more than this below it.
    error: f64,
}

impl<'a> Lines<'a> {
    pub fn new(rows: &'a [Row], reach: &[f64]) -> Step<Self> {
        memory::ensure(20 * rows.len() * (reach.len() + 2))?;
        let with_sign = |sign: i64| rows.iter().filter(move |row| row[1].signum() == sign);
        let (lower, upper, dim) = (with_sign(1).count(), with_sign(-1).count(), reach.len());
        let (mut columns, mut error) = (vec![Vec::new(); dim + 1], 0f64);
        for row in [1, -1, 0].into_iter().flat_map(with_sign) {
            let size = if row[1].is_zero() {
                Wide::from(1.0).shifted(matrix::bits(&row[1..]) as i64)
            } else {
                Wide::of(&row[1]).abs()
            };
            let entries = [Wide::of(&(&row[0] * 2 + 1)).times(0.5)].into_iter().chain(row[1..].iter().map(Wide::of));
            // A row that is far beyond the reach is brought nearer, where it still says nothing and its rounding is small.
            let mut entries: Vec<f64> = entries.map(|x| -(x / size).to_f64()).collect();
            let terms: f64 = entries[1..].iter().zip(reach).map(|(x, reach)| x.abs() * (reach + 1.0)).sum();
            entries[0] = entries[0].max(-2.0 * terms);
            let own =
                if terms.is_finite() { (dim + 9) as f64 * f64::EPSILON * (terms + entries[0].abs()) } else { f64::MAX };
            // Each row gives way by its own error. One that is nearly parallel to the line then spoils no other.
            (entries[0], error) = (entries[0] - own, error.max(2.0 * own));
            columns.iter_mut().zip(entries).for_each(|(column, x)| column.push(x));
        }
        let sums = [vec![0.0; dim * rows.len()], columns[0].clone()].concat();
        Ok(Self { rows, columns, ends: [lower, lower + upper], sums, known: dim, error })
    }

    /// Tells it that the coefficient of this level has changed.
    #[inline(always)]
    pub fn forget(&mut self, level: usize) {
        self.known = self.known.max(level + 1);
    }

    /// The interval of `y[0]` at the later coefficients, which are within the reach.
    #[inline(always)]
    pub fn interval(&mut self, y: &[f64], budget: &mut Budget) -> Step<Option<[f64; 2]>> {
        let count = self.rows.len();
        for level in (1..std::mem::replace(&mut self.known, 1)).rev() {
            let (own, above) = self.sums[level * count..].split_at_mut(count);
            own.iter_mut()
                .zip(&*above)
                .zip(&self.columns[level + 1])
                .for_each(|((sum, above), x)| *sum = above + y[level] * x);
        }
        let (sums, error) = (&self.sums[count..2 * count], self.error);
        let greatest = |part: &[f64]| float::greatest(part, f64::MIN);
        let (low, high, level) = (
            greatest(&sums[..self.ends[0]]),
            -greatest(&sums[self.ends[0]..self.ends[1]]),
            greatest(&sums[self.ends[1]..]),
        );
        let (first, last) = (low.ceil(), high.floor());
        if error < 1e100 && (first > last || level > 0.0) {
            return Ok(None);
        } else if error < 1.0 && first >= low + error && last <= high - error && level <= -error {
            return Ok(Some([first, last]));
        }
        budget.products(count * (y.len() + 8), matrix::bits(self.rows.iter().flatten()), 64)?;
        let ends = exact_interval(self.rows, &y[1..].iter().map(Float::to_int).collect::<Row>());
        Ok(ends.map(|ends| ends.each_ref().map(f64::of)))
    }
}
