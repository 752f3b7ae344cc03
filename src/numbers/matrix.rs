//! Exact linear algebra on small integer matrices, given by their rows.

use super::int::Int;
use super::long_sum::LongSum;
use super::{modular, unimodular};

pub type Row = Vec<Int>;
pub type Rows = Vec<Row>;

pub fn unit(dim: usize, axis: usize) -> Row {
    (0..dim).map(|j| i64::from(j == axis).into()).collect()
}

pub fn identity(dim: usize) -> Rows {
    (0..dim).map(|axis| unit(dim, axis)).collect()
}

pub fn of_words(row: &[i64]) -> Row {
    row.iter().map(|&x| x.into()).collect()
}

/// The row in machine words, if it fits.
pub fn words(row: &[Int]) -> Option<Vec<i64>> {
    row.iter().all(|x| x.to_i64().is_some()).then(|| row.iter().map(|x| x.to_i64().unwrap_or(0)).collect())
}

/// The length of the longest entry.
pub fn bits<'a>(entries: impl IntoIterator<Item = &'a Int>) -> u64 {
    entries.into_iter().map(Int::bits).max().unwrap_or(0)
}

/// Adds `times · other` to `row`.
pub fn add_multiple(row: &mut [Int], times: &Int, other: &[Int]) {
    if !times.is_zero() {
        row.iter_mut().zip(other).for_each(|(x, y)| x.add_product(times, y));
    }
}

/// `row + times · other`.
pub fn plus(row: &[Int], times: &Int, other: &[Int]) -> Row {
    let mut sum = row.to_vec();
    add_multiple(&mut sum, times, other);
    sum
}

/// The sum of `coefficients[i] · rows[i]`.
pub fn combine<T: Clone + Into<Int>>(coefficients: &[T], rows: &[Row]) -> Row {
    let mut sum = vec![Int::ZERO; rows[0].len()];
    for (times, row) in coefficients.iter().map(|times| times.clone().into()).zip(rows) {
        if !times.is_zero() && !sum.iter_mut().zip(row).all(|(x, y)| x.add_word_product(&times, y)) {
            return long_combination(&coefficients.iter().cloned().map(Into::into).collect::<Row>(), rows);
        }
    }
    sum
}

#[inline(never)]
fn long_combination(coefficients: &[Int], rows: &[Row]) -> Row {
    let mut entries = Row::with_capacity(rows[0].len());
    for j in 0..rows[0].len() {
        entries.push(sum_of_products(coefficients.len().min(rows.len()), |i| {
            (&coefficients[i], rows[i].get(j).unwrap_or(&Int::ZERO))
        }));
    }
    entries
}

#[inline(always)]
fn sum_of_products<'a>(count: usize, pair: impl Fn(usize) -> (&'a Int, &'a Int)) -> Int {
    #[inline(never)]
    fn long<'a>(start: i128, rest: std::ops::Range<usize>, pair: impl Fn(usize) -> (&'a Int, &'a Int)) -> Int {
        let mut sum = LongSum::new(start);
        for i in rest {
            let (x, y) = pair(i);
            sum.add_product(x, y);
        }
        sum.total()
    }
    let mut sum = 0i128;
    for i in 0..count {
        match pair(i) {
            (Int::Word(x), Int::Word(y)) if sum.unsigned_abs() < 1 << 126 => sum += i128::from(*x) * i128::from(*y),
            _ => return long(sum, i..count, pair),
        }
    }
    sum.into()
}

pub fn dot(a: &[Int], b: &[Int]) -> Int {
    sum_of_products(a.len().min(b.len()), |i| (&a[i], &b[i]))
}

pub fn negated(row: &[Int]) -> Row {
    row.iter().map(|x| -x).collect()
}

/// Each row, and after it its negative.
pub fn with_negatives(rows: &[Row]) -> impl Iterator<Item = Row> + Clone {
    rows.iter().flat_map(|row| [row.clone(), negated(row)])
}

/// The lattice point next to a point. Both are a positive denominator and then the numerators.
pub fn rounded(point: &[Int]) -> Row {
    point.iter().map(|x| x.round_div(&point[0])).collect()
}

pub fn scaled(row: &[Int], by: &Int) -> Row {
    row.iter().map(|x| x * by).collect()
}

pub fn transpose(rows: &[Row]) -> Rows {
    (0..rows.first().map_or(0, Vec::len)).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

pub fn transpose_square(rows: &mut [Row]) {
    for i in 1..rows.len() {
        let (above, own) = rows.split_at_mut(i);
        above.iter_mut().zip(&mut own[0]).for_each(|(row, entry)| std::mem::swap(&mut row[i], entry));
    }
}

/// The dot product of each row with a vector.
pub fn image(rows: &[Row], vector: &[Int]) -> Row {
    rows.iter().map(|row| dot(row, vector)).collect()
}

/// The matrix of the dot products of each row of `a` with each row of `b`.
pub fn dots(a: &[Row], b: &[Row]) -> Rows {
    a.iter().map(|x| image(b, x)).collect()
}

/// The dot products of the rows with each other.
pub fn gram(rows: &[Row]) -> Rows {
    let mut gram: Rows = Vec::with_capacity(rows.len());
    for (i, row) in rows.iter().enumerate() {
        gram.push((0..rows.len()).map(|j| if j < i { gram[j][i].clone() } else { dot(row, &rows[j]) }).collect());
    }
    gram
}

pub fn product(a: &[Row], b: &[Row]) -> Rows {
    // Where words would overflow, each entry is better summed by itself.
    if b.first().is_some_and(|row| bits(row) + a.first().map_or(0, bits) > 62) {
        return a.iter().map(|row| long_combination(row, b)).collect();
    }
    a.iter().map(|row| combine(row, b)).collect()
}

/// The common factor of the entries.
pub fn content(row: &[Int]) -> Int {
    row.iter().fold(Int::ZERO, |factor, x| if factor.is_one() { factor } else { x.gcd(&factor) })
}

/// The row divided by the common factor of its entries.
pub fn primitive(row: Row) -> Row {
    let factor = content(&row);
    if factor > Int::ONE { row.into_iter().map(|x| x / &factor).collect() } else { row }
}

/// The inverse of a basis of Z^d.
pub fn unimodular_inverse(basis: &[Row]) -> Rows {
    let Some(digits) = unimodular::inverse_in_words(basis) else {
        return inverse(basis).map_or_else(Rows::new, |(rows, _)| rows);
    };
    if let [words] = &digits[..] {
        return words.chunks(basis.len()).map(of_words).collect();
    }
    let (dim, weights): (_, Row) = (basis.len(), (0..digits.len() as u64).map(|k| Int::ONE << (64 * k)).collect());
    let mut own = vec![Int::ZERO; digits.len()];
    let mut entry = |at: usize| {
        own.iter_mut().zip(&digits).for_each(|(word, digit)| *word = digit[at].into());
        dot(&own, &weights)
    };
    (0..dim).map(|i| (0..dim).map(|j| entry(i * dim + j)).collect()).collect()
}

/// The rows that read off the coefficients of a vector in a basis of Z^d.
pub fn dual(basis: &[Row]) -> Rows {
    let mut rows = unimodular_inverse(basis);
    transpose_square(&mut rows);
    rows
}

/// The one of ±`row` whose first non-zero entry is positive.
pub fn sign_normalised(row: Row) -> Row {
    if row.iter().find(|x| !x.is_zero()).is_some_and(Int::is_negative) { negated(&row) } else { row }
}

/// Gives a unimodular matrix determinant +1, by negating its last row if need be.
pub fn orient(rows: &mut [Row]) {
    if !is_right_handed(rows)
        && let Some(last) = rows.last_mut()
    {
        *last = negated(last);
    }
}

/// The row over the power of two that leaves it the bits of a double, rounded, and that power.
pub fn leading(row: &[Int]) -> (Row, Int) {
    let unit = Int::ONE << bits(row).saturating_sub(53);
    (row.iter().map(|x| x.round_div(&unit)).collect(), unit)
}

/// Bareiss' elimination without fractions, one row at a time. Each pivot is a minor of the rows so far.
#[derive(Default)]
pub struct Echelon(Vec<(usize, Row)>);

impl Echelon {
    /// Clears the pivot columns in `row`, and keeps it if one of its first `columns` entries is left. It gives that one.
    pub fn push(&mut self, mut row: Row, columns: usize) -> Option<(usize, &Int)> {
        let mut divisor = &Int::ONE;
        for (column, pivot) in &self.0 {
            let factor = row[*column].clone();
            row.iter_mut().zip(pivot).for_each(|(x, p)| *x = Int::eliminate([x, &pivot[*column], &factor, p], divisor));
            divisor = &pivot[*column];
        }
        self.0.push((row.iter().take(columns).position(|x| !x.is_zero())?, row));
        self.0.last().map(|(column, row)| (*column, &row[*column]))
    }
}

/// The inverse of a square matrix, as integer rows over its absolute determinant. It is nothing if that is 0.
pub fn inverse(m: &[Row]) -> Option<(Rows, Int)> {
    let (dim, mut echelon, mut den) = (m.len(), Echelon::default(), Int::ONE);
    for (i, row) in m.iter().enumerate() {
        den = echelon.push([&row[..], &unit(dim, i)].concat(), dim)?.1.abs();
    }
    // By Cramer's rule, each division of the back substitution is exact.
    let mut rows = vec![Row::new(); dim];
    for (column, row) in echelon.0.iter().rev() {
        let mut sum = scaled(&row[dim..], &den);
        row.iter().zip(&rows).for_each(|(times, known)| add_multiple(&mut sum, &-times, known));
        rows[*column] = sum.into_iter().map(|x| x / &row[*column]).collect();
    }
    Some((rows, den))
}

/// The indices of the first rows that are independent of those before them.
pub fn independent_rows<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<usize> {
    let (mut echelon, mut chosen) = (Echelon::default(), Vec::new());
    for (index, row) in rows.into_iter().enumerate() {
        chosen.extend(echelon.push(row.clone(), row.len()).map(|_| index));
        if chosen.len() == row.len() {
            break;
        }
    }
    chosen
}

/// The first row that depends on those before it. Rows that are independent modulo a prime need no exact work.
pub fn first_dependent(rows: &[Row]) -> Option<usize> {
    let independent = modular::determinant_of(rows).is_none().then(|| independent_rows(rows))?;
    (0..rows.len()).find(|row| !independent.contains(row))
}

/// Whether a square matrix has determinant ±1.
pub fn is_unimodular(rows: &[Row]) -> bool {
    inverse(rows).is_some_and(|(_, determinant)| determinant.is_one())
}

/// Whether a unimodular matrix has determinant +1.
pub fn is_right_handed(rows: &[Row]) -> bool {
    debug_assert!(looks_unimodular(rows));
    modular::determinant_of(rows).is_some_and(|[num, den]| num == den)
}

/// Whether the determinant is ±1 modulo a prime. It is for assertions.
pub fn looks_unimodular(rows: &[Row]) -> bool {
    modular::determinant_of(rows).is_some_and(|[num, den]| num == den || num + den == modular::PRIME)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverse_in_words_is_that_of_elimination() {
        for (dim, times) in [(1, 0), (2, 3), (5, -1), (7, 1 << 20), (12, -(1 << 50)), (4, i64::MAX)] {
            let mut rows = identity(dim);
            (1..dim).for_each(|i| rows[i][i - 1] = times.into());
            rows.rotate_left(dim / 2);
            assert_eq!(unimodular::inverse_in_words(&rows).is_some(), times != i64::MAX);
            assert_eq!(Some((unimodular_inverse(&rows), Int::ONE)), inverse(&rows));
            assert_eq!(product(&rows, &unimodular_inverse(&rows)), identity(dim));
            rows[0] = scaled(&rows[0], &3.into());
            assert!(unimodular::inverse_in_words(&rows).is_none());
        }
    }
}
