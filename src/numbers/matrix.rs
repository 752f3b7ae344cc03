//! Exact linear algebra on small integer matrices, given by their rows.

use super::int::Int;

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
#[inline]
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
    coefficients.iter().zip(rows).for_each(|(times, row)| add_multiple(&mut sum, &times.clone().into(), row));
    sum
}

#[inline]
pub fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = 0i128;
    for (i, pair) in a.iter().zip(b).enumerate() {
        match pair {
            (Int::Word(x), Int::Word(y)) if sum.unsigned_abs() < 1 << 126 => sum += i128::from(*x) * i128::from(*y),
            _ => return long_dot(sum.into(), &a[i..], &b[i..]),
        }
    }
    sum.into()
}

#[inline(never)]
fn long_dot(mut sum: Int, a: &[Int], b: &[Int]) -> Int {
    a.iter().zip(b).for_each(|(x, y)| sum.add_product(x, y));
    sum
}

pub fn negated(row: &[Int]) -> Row {
    row.iter().map(|x| -x).collect()
}

pub fn scaled(row: &[Int], by: &Int) -> Row {
    row.iter().map(|x| x * by).collect()
}

pub fn transpose(rows: &[Row]) -> Rows {
    (0..rows.first().map_or(0, Vec::len)).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

/// The matrix of the dot products of each row of `a` with each row of `b`.
pub fn dots(a: &[Row], b: &[Row]) -> Rows {
    a.iter().map(|x| b.iter().map(|y| dot(x, y)).collect()).collect()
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

/// The inverse of a matrix of full rank, as integer rows over a positive denominator.
pub fn inverse(m: &[Row]) -> Option<(Rows, Int)> {
    let dim = m.len();
    let mut rows: Rows = m.iter().enumerate().map(|(i, row)| [&row[..], &unit(dim, i)].concat()).collect();
    let mut divisor = Int::ONE;
    for k in 0..dim {
        let found = (k..dim).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, found);
        let pivot = std::mem::take(&mut rows[k]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            (k + 1..2 * dim).for_each(|j| row[j] = Int::eliminate([&row[j], &pivot[k], &row[k], &pivot[j]], &divisor));
        }
        (divisor, rows[k]) = (pivot[k].clone(), pivot);
    }
    let sign = divisor.signum().into();
    Some((rows.iter().map(|row| scaled(&row[dim..], &sign)).collect(), divisor.abs()))
}

/// The rows that read off the coefficients of a vector in a basis of Z^d.
pub fn dual(basis: &[Row]) -> Rows {
    inverse(basis).map_or_else(Rows::new, |(rows, _)| transpose(&rows))
}

/// The indices of the first rows that are independent of those before them.
pub fn independent_rows<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<usize> {
    let (mut echelon, mut chosen): (Vec<(usize, Row)>, _) = (Vec::new(), Vec::new());
    for (index, row) in rows.into_iter().enumerate() {
        let (mut row, mut divisor) = (row.clone(), &Int::ONE);
        for (column, pivot) in &echelon {
            let factor = row[*column].clone();
            row.iter_mut().zip(pivot).for_each(|(x, p)| *x = Int::eliminate([x, &pivot[*column], &factor, p], divisor));
            divisor = &pivot[*column];
        }
        if let Some(column) = row.iter().position(|x| !x.is_zero()) {
            chosen.push(index);
            if chosen.len() == row.len() {
                break;
            }
            echelon.push((column, row));
        }
    }
    chosen
}

/// Whether rows of `dim` words are independent. Up to three with small entries need no allocation.
pub fn independent(rows: &[i64], dim: usize) -> bool {
    // Entries below 2^17 keep the Gram entries below 2^40, and so its determinant below 2^123.
    if rows.len() <= 3 * dim && rows.iter().all(|x| x.unsigned_abs() < 1 << 17) {
        let row = |i: usize| rows.get(i * dim..(i + 1) * dim);
        let g = |i, j| match (row(i), row(j)) {
            (Some(a), Some(b)) => a.iter().zip(b).map(|(x, y)| i128::from(x * y)).sum(),
            _ => i128::from(i == j),
        };
        let term = |j: usize| g(0, j) * (g(1, (j + 1) % 3) * g(2, (j + 2) % 3) - g(1, (j + 2) % 3) * g(2, (j + 1) % 3));
        return (0..3).map(term).sum::<i128>() != 0;
    }
    let rows: Rows = rows.chunks(dim).map(of_words).collect();
    independent_rows(&rows).len() == rows.len()
}

/// Changes `basis` to one of the same lattice whose first row is the primitive vector along `coefficients · basis`.
pub fn lead_with(coefficients: &[Int], basis: &mut [Row]) {
    let mut c = coefficients.to_vec();
    // Euclid's algorithm on the coefficients, keeping the vector Σ c[i]·basis[i].
    for i in 1..c.len() {
        while !c[i].is_zero() {
            let q = &c[0] / &c[i];
            c[0] = &c[0] - &q * &c[i];
            basis[i] = plus(&basis[i], &q, &basis[0]);
            c.swap(0, i);
            basis.swap(0, i);
        }
    }
    if c[0].is_negative() {
        basis[0] = negated(&basis[0]);
    }
}

/// The one of ±`row` whose first non-zero entry is positive.
pub fn upward(row: Row) -> Row {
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

/// Whether a unimodular matrix has determinant +1. The residue modulo 3 tells.
pub fn is_right_handed(rows: &[Row]) -> bool {
    const MAX: usize = crate::limits::MAX_DIM;
    let (mut m, mut sign) = ([[0u8; MAX]; MAX], 1);
    for (residues, row) in m.iter_mut().zip(rows) {
        residues.iter_mut().zip(row).for_each(|(to, x)| *to = (x % 3).to_i64().unwrap_or(0).rem_euclid(3) as u8);
    }
    for k in 0..rows.len() {
        let Some(found) = (k..rows.len()).find(|&i| m[i][k] != 0) else { return false };
        m.swap(k, found);
        let pivot = m[k];
        sign = sign * pivot[k] * (1 + u8::from(found != k)) % 3;
        for row in &mut m[k + 1..rows.len()] {
            // Each unit is its own inverse, and 2 is −1.
            let times = 2 * row[k] * pivot[k];
            row.iter_mut().zip(pivot).for_each(|(x, p)| *x = (*x + times * p) % 3);
        }
    }
    sign == 1
}

/// The row over the power of two that leaves it the bits of a double, rounded, and that power.
pub fn leading(row: &[Int]) -> (Row, Int) {
    let unit = Int::ONE << bits(row).saturating_sub(53);
    (row.iter().map(|x| x.round_div(&unit)).collect(), unit)
}
