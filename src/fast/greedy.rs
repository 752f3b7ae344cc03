//! The greedy reduction of a cell in doubles of rank up to three, after Nguyen and Stehlé, with all numbers in registers.
//!
//! Steps are chosen on a Gram matrix, which is quick and loses bits. The rows are then computed afresh from the input.

use crate::numbers::Word;
use std::array::from_fn;

/// Each pass gains some bits of the 53 that the coefficients can hold.
const PASSES: usize = 8;
const STEPS_PER_PASS: usize = 100;

/// A row may be this much shorter than the terms that cancelled in it, and keep its last bits.
const CANCELLATION: f64 = 1e14;

/// Up to this, the quicker sums keep them too.
const MILD: f64 = (1 << 23) as f64;

/// A gain below this share of a square is rounding, as in a cell with tied vectors.
const ROUNDING: f64 = 1e-13;

/// This factor on the diagonal keeps a rounded Gram matrix definite.
const PADDING: f64 = 1.0 + 16.0 * f64::EPSILON;

/// A step between coefficients below this is exact in doubles.
const EXACT: f64 = (1u64 << 51) as f64;

#[inline(always)]
fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    (1..N).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

/// Three rows, by their coefficients and their Gram matrix.
struct GramRows {
    /// A fourth lane lets a row fill a vector register.
    coefficients: [[f64; 4]; 3],
    squares: [f64; 3],
    /// At `k`, the product of the two other rows.
    products: [f64; 3],
    /// The sum of the sizes of all coefficients so far.
    spent: [f64; 4],
}

impl GramRows {
    /// Takes `q` times row `j` from row `i`.
    #[inline(always)]
    fn subtract(&mut self, i: usize, q: f64, j: usize) {
        let k = 3 - i - j;
        let product = (-q).mul_add(self.squares[j], self.products[k]);
        self.squares[i] = (-q).mul_add(product, (-q).mul_add(self.products[k], self.squares[i]));
        (self.products[j], self.products[k]) = ((-q).mul_add(self.products[i], self.products[j]), product);
        for lane in 0..4 {
            self.coefficients[i][lane] = (-q).mul_add(self.coefficients[j][lane], self.coefficients[i][lane]);
            self.spent[lane] += self.coefficients[i][lane].abs();
        }
    }

    /// Puts row `i` before the one above it if it is shorter, and says whether that is more than a tie.
    ///
    /// A branch here would often be mispredicted.
    #[inline(always)]
    fn rises(&mut self, i: usize) -> bool {
        let Self { coefficients: rows, squares, products, .. } = self;
        let (own, above, p, q) = (squares[i], squares[i - 1], products[i], products[i - 1]);
        let swap = if own < above { 1.0f64 } else { 0.0 };
        let (upper, lower) = rows.split_at_mut(i);
        for (x, y) in lower[0].iter_mut().zip(&mut upper[i - 1]) {
            (*x, *y) = (swap.mul_add(*y - *x, *x), (-swap).mul_add(*y - *x, *y));
        }
        (squares[i], squares[i - 1]) = (if above > own { above } else { own }, if own < above { own } else { above });
        (products[i], products[i - 1]) = (swap.mul_add(q - p, p), swap.mul_add(p - q, q));
        own < above * (1.0 - ROUNDING)
    }

    /// Whether the rows were out of order.
    #[inline(always)]
    fn sort(&mut self, rank: usize) -> bool {
        let is_moved = self.rises(1);
        if rank == 3 { is_moved | self.rises(2) | self.rises(1) } else { is_moved }
    }

    /// Takes the nearest point of the shorter rows from each row, for as long as that changes their order.
    #[inline(always)]
    fn shorten(&mut self, rank: usize) {
        if rank == 1 {
            return;
        }
        let round = f64::round_ties_even;
        self.sort(rank);
        for _ in 0..STEPS_PER_PASS {
            // The first step does not change `q`, so the processor can work on both at once.
            let ([a, b, _], [bc, ac, ab]) = (self.squares, self.products);
            let (mu, inverse, q) = (ab / a, 1.0 / a, round(a.mul_add(bc, -ab * ac) / a.mul_add(b, -ab * ab)));
            self.subtract(1, round(mu), 0);
            if rank == 3 {
                self.subtract(2, q, 1);
                self.subtract(2, round(q.mul_add(round(mu) - mu, ac * inverse)), 0);
            }
            if self.sort(rank) {
                continue;
            }
            if rank == 2 {
                return;
            }
            // The nearest point may lie on the next line instead.
            let (b, [bc, ac, ab]) = (self.squares[1], self.products);
            let q = 1f64.copysign(a * bc - ab * ac);
            let p = round((ac - q * ab) * inverse);
            let taken = if b - 2.0 * q * bc + p * (p * a - 2.0 * (ac - q * ab)) < 0.0 { 1.0 } else { 0.0 };
            self.subtract(2, taken * q, 1);
            self.subtract(2, taken * p, 0);
            if !self.rises(2) {
                return;
            }
        }
    }

    /// Minkowski's conditions: the rows are in order, and adding ±1 times earlier rows shortens none.
    #[inline(always)]
    fn is_minkowski(&self, rank: usize) -> bool {
        let ([a, b, c], [bc, ac, ab]) = (self.squares, self.products);
        let keeps = |gain: f64, cost: f64| 2.0 * gain <= cost * (1.0 + ROUNDING);
        let pairs = keeps(ab.abs(), a) & keeps(ac.abs(), a) & keeps(bc.abs(), b);
        let triples = keeps((ac + bc).abs() - ab, a + b) & keeps((ac - bc).abs() + ab, a + b);
        (a <= b || rank < 2) & (b <= c || rank < 3) & pairs & triples
    }
}

/// Adds `a · b` to a sum, and the rounding of both steps to its error, after Ogita, Rump and Oishi.
#[inline(always)]
pub fn add_product(sum: &mut f64, error: &mut f64, a: f64, b: f64) {
    let product = a * b;
    let next = *sum + product;
    let taken = next - *sum;
    *error += a.mul_add(b, -product) + ((*sum - (next - taken)) + (product - taken));
    *sum = next;
}

/// `coefficients · rows`, as if it were computed with twice the bits.
#[inline(always)]
fn accurate<const N: usize>(coefficients: [f64; 4], rows: &[[f64; N]; 3]) -> [f64; N] {
    let (mut sums, mut errors) = ([0.0; N], [0.0; N]);
    for (&times, row) in coefficients.iter().zip(rows) {
        for j in 0..N {
            add_product(&mut sums[j], &mut errors[j], times, row[j]);
        }
    }
    from_fn(|j| sums[j] + errors[j])
}

/// The same in a fifth of the steps, if the coefficients times `length`, which bounds the rows, are below `MILD` times
/// the result. Each entry is split at one place, so that the sums of the upper parts are exact.
#[inline(always)]
fn by_halves<const N: usize>(coefficients: [[f64; 4]; 3], rows: &[[f64; N]; 3], length: f64) -> [[f64; N]; 3] {
    let large = length * f64::from(1 << 26);
    let upper: [[f64; N]; 3] = from_fn(|i| from_fn(|j| rows[i][j] + large - large));
    let lower: [[f64; N]; 3] = from_fn(|i| from_fn(|j| rows[i][j] - upper[i][j]));
    let mut sums = [[0.0; N]; 3];
    for (sum, [x, y, z, _]) in sums.iter_mut().zip(coefficients) {
        for j in 0..N {
            sum[j] = x.mul_add(upper[0][j], y.mul_add(upper[1][j], z * upper[2][j]))
                + x.mul_add(lower[0][j], y.mul_add(lower[1][j], z * lower[2][j]));
        }
    }
    sums
}

/// The squares and the products of the rows. A row past `rank` counts as a unit vector of its own.
#[inline(always)]
fn gram<const N: usize>([a, b, c]: &[[f64; N]; 3], rank: usize) -> ([f64; 3], [f64; 3]) {
    let squares = [dot(a, a), if rank > 1 { dot(b, b) } else { 1.0 }, if rank > 2 { dot(c, c) } else { 1.0 }];
    (squares, [dot(b, c), dot(a, c), dot(a, b)])
}

/// A basis of a cell that is at least nearly orthogonal.
pub struct WarmStart<const N: usize> {
    pub coefficients: [Word; 3],
    /// `coefficients · cell`, right to the last bits.
    pub vectors: [[f64; N]; 3],
    pub squares: [f64; 3],
    /// The squares of the rows of the cell.
    pub given: [f64; 3],
    /// Whether it is a Minkowski basis under the Euclidean norm.
    pub is_minkowski: bool,
}

/// The warm start, or nothing if doubles cannot vouch for one.
///
/// Entries of `cell` are of a modest size. Rows past `rank` are zero.
#[inline(always)]
pub fn reduce<const N: usize>(cell: &[[f64; N]; 3], rank: usize) -> Option<WarmStart<N>> {
    let (given, products) = gram(cell, rank);
    let coefficients = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
    let (mut form, mut vectors) = (GramRows { coefficients, squares: given, products, spent: [0.0; 4] }, *cell);
    let (mut passes, mut is_minkowski) = (0, form.is_minkowski(rank));
    let length = (given[0] + given[1] + given[2]).sqrt();
    while !is_minkowski && passes < PASSES {
        form.squares = from_fn(|i| form.squares[i] * PADDING);
        form.shorten(rank);
        vectors = by_halves(form.coefficients, cell, length);
        (form.squares, form.products) = gram(&vectors, rank);
        let terms = (1.0 + form.spent[0] + form.spent[1] + form.spent[2]) * length;
        if !form.squares.iter().fold(terms < MILD * length, |all, square| all & (terms * terms < MILD * MILD * square))
        {
            let [a, b, c] = form.coefficients;
            vectors = [accurate(a, cell), accurate(b, cell), accurate(c, cell)];
            (form.squares, form.products) = gram(&vectors, rank);
        }
        (passes, is_minkowski) = (passes + 1, form.is_minkowski(rank));
    }
    // A NaN, from a row that has vanished, fails each of these tests.
    let GramRows { coefficients, squares, products: [bc, ac, ab], spent } = form;
    let mut sound = spent[0] + spent[1] + spent[2] < EXACT;
    for (row, square) in coefficients.iter().zip(squares) {
        let terms = row[0] * row[0] * given[0] + row[1] * row[1] * given[1] + row[2] * row[2] * given[2];
        sound &= (square > 1e-60) & (terms < CANCELLATION * CANCELLATION * square);
    }
    // Nearly orthogonal rows are independent, and their small combinations lose no more bits.
    let [a, b, c] = squares;
    let volume = a * (b * c - bc * bc) - ab * (ab * c - bc * ac) + ac * (ab * bc - b * ac);
    (sound & (16.0 * volume > a * b * c)).then_some(())?;
    // The low bits of this sum are the integer.
    let integer = |x: f64| (x + 3.0 * EXACT).to_bits() as i64 - (3.0 * EXACT).to_bits() as i64;
    Some(WarmStart {
        coefficients: from_fn(|i| from_fn(|j| integer(coefficients[i][j]))),
        vectors,
        squares,
        given,
        is_minkowski,
    })
}
