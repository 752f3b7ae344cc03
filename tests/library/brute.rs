//! The definitions, with no cleverness and nothing from the library.

use num_bigint::BigInt;

pub type Rows = Vec<Vec<i64>>;

pub fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
}

pub fn height(points: &Rows, h: &[i64]) -> i128 {
    points.iter().map(|p| dot(p, h)).max().unwrap()
}

pub fn width(points: &Rows, h: &[i64]) -> i64 {
    (height(points, h) - points.iter().map(|p| dot(p, h)).min().unwrap()).try_into().unwrap()
}

/// By Bareiss' elimination, since expanding by minors is too slow at rank 9.
pub fn det<T: Clone + Into<BigInt>>(matrix: &[Vec<T>]) -> BigInt {
    let mut m: Vec<Vec<BigInt>> = matrix.iter().map(|row| row.iter().map(|x| x.clone().into()).collect()).collect();
    let (mut last, mut sign) = (BigInt::from(1), 1);
    for k in 0..m.len() {
        let Some(found) = (k..m.len()).find(|&i| m[i][k] != 0.into()) else { return 0.into() };
        m.swap(k, found);
        let pivot = m[k].clone();
        for row in &mut m[k + 1..] {
            *row = row.iter().zip(&pivot).map(|(x, y)| (x * &pivot[k] - y * &row[k]) / &last).collect();
        }
        (last, sign) = (pivot[k].clone(), if found == k { sign } else { -sign });
    }
    last * sign
}

/// The common factor of the largest minors: 0 if the rows are dependent, 1 if they extend to a basis.
pub fn index(rows: &[&Vec<i64>]) -> i64 {
    let minors = match rows {
        [a] => a.to_vec(),
        [a, b] => (0..a.len()).flat_map(|i| (0..i).map(move |j| a[i] * b[j] - a[j] * b[i])).collect(),
        [a, b, c] if a.len() == 3 => {
            vec![(0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum()]
        }
        _ => return index_by_columns(rows),
    };
    minors.into_iter().fold(0, num_integer::gcd)
}

/// The same for any number of rows. Euclid's steps on the columns make them triangular, and keep that factor.
fn index_by_columns(rows: &[&Vec<i64>]) -> i64 {
    let mut m: Vec<Vec<i128>> = rows.iter().map(|row| row.iter().map(|&x| x.into()).collect()).collect();
    for k in 0..m.len() {
        for j in k + 1..m[0].len() {
            while m[k][j] != 0 {
                let q = m[k][k] / m[k][j];
                m.iter_mut().for_each(|row| (row[k], row[j]) = (row[j], row[k] - q * row[j]));
            }
        }
    }
    (0..m.len()).fold(1i64, |index, k| index.saturating_mul(m[k][k].abs().min(1 << 40) as i64))
}

/// One of each ± pair of non-zero vectors with entries up to `reach`, in lexicographic order.
pub fn vectors(dim: usize, reach: i64) -> Rows {
    let longer =
        |all: Rows, _| all.iter().flat_map(|h| (-reach..=reach).map(move |x| [&h[..], &[x]].concat())).collect();
    (0..dim).fold(vec![vec![]], longer).into_iter().filter(|h| *h > vec![0; dim]).collect()
}

/// μ and λ, if vectors with entries up to `reach` attain them.
pub fn sizes(dim: usize, reach: i64, norm: impl Fn(&[i64]) -> i64) -> (Vec<i64>, Vec<i64>) {
    let mut all = vectors(dim, reach);
    all.sort_by_cached_key(|h| norm(h));
    let greedy = |accept: fn(i64) -> bool| {
        let mut chosen: Vec<&Vec<i64>> = Vec::new();
        for _ in 0..dim {
            chosen.push(all.iter().find(|h| accept(index(&[&chosen[..], &[*h]].concat()))).unwrap());
        }
        chosen.into_iter().map(|h| norm(h)).collect()
    };
    (greedy(|index| index == 1), greedy(|index| index != 0))
}

pub fn apply(matrix: &Rows, points: &Rows) -> Rows {
    points.iter().map(|p| matrix.iter().map(|row| dot(row, p).try_into().unwrap()).collect()).collect()
}

pub fn identity(dim: usize) -> Rows {
    (0..dim).map(|i| (0..dim).map(|j| i64::from(i == j)).collect()).collect()
}
