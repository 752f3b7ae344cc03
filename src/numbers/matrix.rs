//! Exact linear algebra on small integer matrices, given by their rows.

use super::gcd::gcd;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

pub type Rows = Vec<Vec<BigInt>>;

pub fn identity(dim: usize) -> Rows {
    (0..dim).map(|i| (0..dim).map(|j| u8::from(i == j).into()).collect()).collect()
}

pub fn big(row: &[i64]) -> Vec<BigInt> {
    row.iter().map(|&x| x.into()).collect()
}

/// The row in machine words, if it fits.
pub fn words(row: &[BigInt]) -> Option<Vec<i64>> {
    row.iter().map(|x| x.try_into().ok()).collect()
}

/// The sum of `coefficients[i] · rows[i]`.
pub fn combine(coefficients: &[i64], rows: &[Vec<BigInt>]) -> Vec<BigInt> {
    let terms = || coefficients.iter().zip(rows).filter(|(c, _)| **c != 0);
    (0..rows[0].len()).map(|j| terms().map(|(c, row)| &row[j] * c).sum()).collect()
}

pub fn dot(a: &[BigInt], b: &[BigInt]) -> BigInt {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub fn negated(row: &[BigInt]) -> Vec<BigInt> {
    row.iter().map(|x| -x).collect()
}

pub fn transpose(rows: &[Vec<BigInt>]) -> Rows {
    (0..rows.first().map_or(0, Vec::len)).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

/// The matrix of the dot products of each row of `a` with each row of `b`.
pub fn dots(a: &[Vec<BigInt>], b: &[Vec<BigInt>]) -> Rows {
    a.iter().map(|x| b.iter().map(|y| dot(x, y)).collect()).collect()
}

pub fn product(a: &[Vec<BigInt>], b: &[Vec<BigInt>]) -> Rows {
    dots(a, &transpose(b))
}

/// The row divided by the common factor of its entries.
pub fn primitive(mut row: Vec<BigInt>) -> Vec<BigInt> {
    let factor = row.iter().fold(BigInt::ZERO, |factor, x| if factor.is_one() { factor } else { gcd(x, &factor) });
    if factor > BigInt::one() {
        row.iter_mut().for_each(|x| *x /= &factor);
    }
    row
}

/// The determinant, by Bareiss' elimination.
pub fn determinant(mut m: Rows) -> BigInt {
    let (mut pivot, mut flipped) = (BigInt::one(), false);
    for k in 0..m.len() {
        let Some(row) = (k..m.len()).find(|&i| !m[i][k].is_zero()) else { return BigInt::ZERO };
        m.swap(k, row);
        flipped ^= row != k;
        let (done, rest) = m.split_at_mut(k + 1);
        for row in rest {
            for j in k + 1..row.len() {
                row[j] = (&row[j] * &done[k][k] - &row[k] * &done[k][j]) / &pivot;
            }
        }
        pivot = done[k][k].clone();
    }
    if flipped { -pivot } else { pivot }
}

/// The matrix of cofactors. Its row `i` is orthogonal to every row of `m` but row `i`.
pub fn cofactors(m: &[Vec<BigInt>]) -> Rows {
    let cofactor = |i: usize, j: usize| {
        let mut minor = m.to_vec();
        minor.remove(i);
        minor.iter_mut().for_each(|row| drop(row.remove(j)));
        determinant(minor) * if (i + j).is_multiple_of(2) { 1 } else { -1 }
    };
    (0..m.len()).map(|i| (0..m.len()).map(|j| cofactor(i, j)).collect()).collect()
}

/// The indices of the first rows that are independent of those before them.
pub fn independent_rows<'a>(rows: impl IntoIterator<Item = &'a Vec<BigInt>>) -> Vec<usize> {
    let (mut echelon, mut chosen): (Vec<(usize, Vec<BigInt>)>, _) = (Vec::new(), Vec::new());
    for (index, row) in rows.into_iter().enumerate() {
        let (mut row, mut divisor) = (row.clone(), &BigInt::one());
        for (column, pivot) in &echelon {
            let factor = row[*column].clone();
            row.iter_mut().zip(pivot).for_each(|(x, p)| *x = (&*x * &pivot[*column] - &factor * p) / divisor);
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

/// Whether at most three rows of `dim` words are independent. Small entries need no allocation.
pub fn independent(rows: &[i64], dim: usize) -> bool {
    // Entries below 2^17 keep the Gram entries below 2^40, and so its determinant below 2^123.
    if rows.iter().all(|x| x.unsigned_abs() < 1 << 17) {
        let row = |i: usize| rows.get(i * dim..(i + 1) * dim);
        let g = |i, j| match (row(i), row(j)) {
            (Some(a), Some(b)) => a.iter().zip(b).map(|(x, y)| i128::from(x * y)).sum(),
            _ => i128::from(i == j),
        };
        let term = |j: usize| g(0, j) * (g(1, (j + 1) % 3) * g(2, (j + 2) % 3) - g(1, (j + 2) % 3) * g(2, (j + 1) % 3));
        return (0..3).map(term).sum::<i128>() != 0;
    }
    let rows: Rows = rows.chunks(dim).map(big).collect();
    independent_rows(&rows).len() == rows.len()
}

/// A unimodular matrix whose first row is ± the primitive vector along `row`, which is not zero.
pub fn complete(row: &[BigInt]) -> Rows {
    let (mut c, mut basis) = (row.to_vec(), identity(row.len()));
    // Euclid's algorithm on the coefficients `c`, keeping row = Σ c[i]·basis[i].
    for i in 1..c.len() {
        while !c[i].is_zero() {
            let (q, r) = c[0].div_rem(&c[i]);
            c[0] = r;
            basis[i] = basis[i].iter().zip(&basis[0]).map(|(x, y)| x + &q * y).collect();
            c.swap(0, i);
            basis.swap(0, i);
        }
    }
    basis
}

/// The one of ±`row` whose first non-zero entry is positive.
pub fn upward(row: Vec<BigInt>) -> Vec<BigInt> {
    if row.iter().find(|x| !x.is_zero()).is_some_and(|x| *x < BigInt::ZERO) { negated(&row) } else { row }
}

/// Gives a unimodular matrix determinant +1, by negating its last row if need be.
pub fn orient(rows: &mut [Vec<BigInt>]) {
    if !is_right_handed(rows)
        && let Some(last) = rows.last_mut()
    {
        *last = negated(last);
    }
}

/// Whether a unimodular matrix of at most three rows has determinant +1.
pub fn is_right_handed(rows: &[Vec<BigInt>]) -> bool {
    let mut residues = super::vector::UNITS;
    for (residues, row) in residues.iter_mut().zip(rows) {
        residues.iter_mut().zip(row).for_each(|(residue, x)| *residue = i64::try_from(x % 4).unwrap_or(0));
    }
    super::vector::is_right_handed(residues)
}
