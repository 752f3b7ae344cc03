//! Euclid's algorithm on rows: the extension of a vector to a basis, and the Hermite form of a lattice.

use super::int::Int;
use super::matrix::{self, Row, Rows};

/// Euclid's algorithm. Each step yields q, and replaces (a, b) by (b, a − q·b). At the end a is ± their gcd, and b is 0.
pub fn quotients<'a>(a: &'a mut Int, b: &'a mut Int) -> impl Iterator<Item = Int> + 'a {
    std::iter::from_fn(move || {
        let q = (!b.is_zero()).then(|| &*a / &*b)?;
        a.add_product(&-&q, b);
        std::mem::swap(a, b);
        Some(q)
    })
}

/// Changes two rows, within their lattice, so that `first` has ± the gcd of their entries in `column`, and `second` has 0.
pub fn gather(first: &mut Row, second: &mut Row, column: usize) {
    for q in quotients(&mut first[column].clone(), &mut second[column].clone()) {
        matrix::add_multiple(first, &-q, second);
        std::mem::swap(first, second);
    }
}

/// Changes `basis` to one of the same lattice whose first row is the primitive vector along `coefficients · basis`.
pub fn lead_with(coefficients: &[Int], basis: &mut [Row]) {
    let (mut lead, (first, rest)) = (coefficients[0].clone(), basis.split_at_mut(1));
    for (own, row) in coefficients[1..].iter().zip(rest) {
        // Each step keeps the vector `lead` · first + `own` · row.
        for q in quotients(&mut lead, &mut own.clone()) {
            matrix::add_multiple(row, &q, &first[0]);
            std::mem::swap(&mut first[0], row);
        }
    }
    if lead.is_negative() {
        basis[0] = matrix::negated(&basis[0]);
    }
}

/// A basis in Hermite form. Row `k` is empty, or starts with `k` zeros and a positive entry.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sublattice(Rows);

impl Sublattice {
    pub fn zero(dim: usize) -> Self {
        Self(vec![Row::new(); dim])
    }

    /// Adds a generator, and says whether the lattice grew.
    pub fn add(&mut self, vector: &[Int]) -> bool {
        let (mut vector, mut grew) = (vector.to_vec(), false);
        for (k, row) in self.0.iter_mut().enumerate() {
            if vector[k].is_zero() {
                continue;
            }
            row.resize(vector.len(), Int::ZERO);
            grew |= row[k].is_zero() || !(&vector[k] % &row[k]).is_zero();
            gather(&mut vector, row, k);
            std::mem::swap(row, &mut vector);
            if row[k].is_negative() {
                *row = matrix::negated(row);
            }
        }
        self.tidy();
        grew
    }

    /// Keeps each entry below the leading entry of its column, so that none grows.
    fn tidy(&mut self) {
        for k in 1..self.0.len() {
            let (above, pivot) = self.0.split_at_mut(k);
            for row in above.iter_mut().filter(|row| !row.is_empty() && !pivot[0].is_empty()) {
                let q = -row[k].floor_div(&pivot[0][k]);
                matrix::add_multiple(row, &q, &pivot[0]);
            }
        }
    }

    /// The least number of further vectors with which it generates all of Z^d.
    ///
    /// That is d, less the number of ones in the Smith form.
    pub fn lacks(&self) -> usize {
        let mut rows: Rows = self.0.iter().filter(|row| !row.is_empty()).cloned().collect();
        let mut lacking = self.0.len();
        while rows.iter().fold(Int::ZERO, |factor, row| factor.gcd(&matrix::content(row))).is_one() {
            let (i, j) = make_unit(&mut rows);
            let pivot = rows.swap_remove(i);
            for row in &mut rows {
                let q = -(&row[j] * &pivot[j]);
                matrix::add_multiple(row, &q, &pivot);
            }
            lacking -= 1;
        }
        lacking
    }
}

/// Brings an entry ±1 into a matrix whose entries have no common factor, by steps on rows and columns.
fn make_unit(rows: &mut Rows) -> (usize, usize) {
    let width = rows[0].len();
    loop {
        let places = || (0..rows.len()).flat_map(|i| (0..width).map(move |j| (i, j)));
        let least = places().filter(|&(i, j)| !rows[i][j].is_zero()).min_by_key(|&(i, j)| rows[i][j].abs());
        let (i, j) = least.unwrap_or((0, 0));
        let pivot = rows[i].clone();
        if pivot[j].abs().is_one() {
            return (i, j);
        }
        for k in (0..rows.len()).filter(|&k| k != i) {
            let q = -(&rows[k][j] / &pivot[j]);
            matrix::add_multiple(&mut rows[k], &q, &pivot);
        }
        if rows.iter().filter(|row| !row[j].is_zero()).count() == 1 {
            // The column is clear, so steps on columns change this row alone. If they would clear it, another row is added first.
            let is_stray = |row: &&Row| row.iter().any(|x| !(x % &pivot[j]).is_zero());
            let stray = [&pivot].into_iter().chain(rows.iter()).find(is_stray).unwrap_or(&pivot);
            rows[i] = (0..width).map(|k| if k == j { pivot[j].clone() } else { &stray[k] % &pivot[j] }).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_lacks_one_vector_for_each_cyclic_factor_of_the_quotient() {
        for (rows, lacking) in [
            (&[[2, 0, 0], [0, 3, 0], [0, 0, 5]][..], 1),
            (&[[2, 0, 0], [0, 6, 0], [0, 0, 9]], 2),
            (&[[6, 10, 15]], 2),
            (&[[2, 2, 0], [0, 2, 2]], 3),
            (&[[2, 1, 0], [3, 1, 0], [7, 7, 2], [5, 0, -3]], 0),
        ] {
            let mut lattice = Sublattice::zero(3);
            assert!(rows.iter().all(|row| lattice.add(&matrix::of_words(row))));
            assert!(!lattice.add(&matrix::of_words(&rows[0].map(|x| -3 * x))));
            assert_eq!(lattice.lacks(), lacking);
        }
    }
}
