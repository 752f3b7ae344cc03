//! A warm start for a cell in doubles: a basis that is nearly orthogonal, with accurate rows.

use crate::numbers::vector::Word;

/// Each round gains some bits of the 53 that the matrix can hold.
const ROUNDS: usize = 200;

/// A row may be this much shorter than the terms that cancelled in it, and keep its last bits.
const CANCELLATION: f64 = 1e14;

/// Coefficients below this are exact in doubles, with room for one step's products.
const EXACT: f64 = (1u64 << 51) as f64;

#[inline(always)]
fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    (1..N).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

/// The nearest integer for |x| < 2^51, without a call to the C library. Larger `x` stay large.
#[inline(always)]
fn round(x: f64) -> f64 {
    x + 3.0 * EXACT - 3.0 * EXACT
}

#[derive(Clone, Copy)]
struct Row<const N: usize> {
    vector: [f64; N],
    coefficients: [f64; 3],
    square: f64,
}

impl<const N: usize> Row<N> {
    /// `self - p·a - q·b`, and the size of the products in its coefficients.
    #[inline(always)]
    fn less(&self, p: f64, a: &Self, q: f64, b: &Self) -> (Self, f64) {
        let vector = std::array::from_fn(|i| self.vector[i] - p * a.vector[i] - q * b.vector[i]);
        let terms = [0, 1, 2].map(|i| (p * a.coefficients[i], q * b.coefficients[i]));
        let coefficients = [0, 1, 2].map(|i| self.coefficients[i] - terms[i].0 - terms[i].1);
        let size = (0..3).map(|i| self.coefficients[i].abs() + terms[i].0.abs() + terms[i].1.abs()).sum();
        (Self { vector, coefficients, square: dot(&vector, &vector) }, size)
    }
}

/// `coefficients · rows`, with the rounding errors of the products and sums added back.
#[inline(always)]
fn accurate<const N: usize>(coefficients: &[f64; 3], rows: &[[f64; N]; 3]) -> [f64; N] {
    std::array::from_fn(|j| {
        let (mut sum, mut error) = (0.0, 0.0);
        for (c, row) in coefficients.iter().zip(rows) {
            let product = c * row[j];
            let next = sum + product;
            let taken = next - sum;
            error += c.mul_add(row[j], -product) + ((sum - (next - taken)) + (product - taken));
            sum = next;
        }
        sum + error
    })
}

/// Rounds off projections for as long as that changes the order of the rows.
#[inline(always)]
fn greedy<const N: usize>(rows: &mut [Row<N>; 3], rank: usize) -> Option<()> {
    for _ in 0..ROUNDS {
        for i in [1, 2, 1] {
            if i < rank && rows[i].square < rows[i - 1].square {
                rows.swap(i - 1, i);
            }
        }
        let [a, b, c] = rows;
        let mut size = 0.0;
        if rank > 1 {
            (*b, size) = b.less(round(dot(&a.vector, &b.vector) / a.square), a, 0.0, a);
        }
        let mut settled = rank < 2 || b.square >= 0.9 * a.square;
        if settled && rank > 2 {
            let (ab, ac, bc) = (dot(&a.vector, &b.vector), dot(&a.vector, &c.vector), dot(&b.vector, &c.vector));
            let slant = ab / a.square;
            let q = round((bc - slant * ac) / (b.square - slant * ab));
            let (shorter, grown) = c.less(round(ac / a.square - q * slant), a, q, b);
            (*c, size) = (shorter, size + grown);
            settled = c.square >= 0.9 * a.square.max(b.square);
        }
        // A NaN, from a row that has vanished, ends here too.
        (size < EXACT).then_some(())?;
        if settled {
            return Some(());
        }
    }
    None
}

/// A unimodular matrix and its product with `cell`, or nothing if doubles cannot vouch for them.
///
/// Entries of `cell` are at most 2 in size. Rows past `rank` are zero.
#[inline(always)]
pub fn unshear<const N: usize>(cell: &[[f64; N]; 3], rank: usize) -> Option<([Word; 3], [[f64; N]; 3])> {
    let mut rows = [0, 1, 2].map(|i| Row {
        vector: cell[i],
        coefficients: [0, 1, 2].map(|j| f64::from(u8::from(i == j))),
        square: dot(&cell[i], &cell[i]),
    });
    let squares = rows.map(|row| row.square);
    greedy(&mut rows, rank)?;
    let vectors = rows.map(|row| accurate(&row.coefficients, cell));
    let gram =
        |i: usize, j: usize| if i.max(j) < rank { dot(&vectors[i], &vectors[j]) } else { f64::from(u8::from(i == j)) };
    let [a, b, c, ab, ac, bc] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)].map(|(i, j)| gram(i, j));
    let precise = |(row, square): (&Row<N>, f64)| {
        let terms: f64 = (0..3).map(|i| row.coefficients[i] * row.coefficients[i] * squares[i]).sum();
        square > 1e-60 && terms < CANCELLATION * CANCELLATION * square
    };
    // Nearly orthogonal rows are independent, and their small combinations lose no more bits.
    let volume = a * (b * c - bc * bc) - ab * (ab * c - bc * ac) + ac * (ab * bc - b * ac);
    (rows.iter().zip([a, b, c]).all(precise) && 16.0 * volume > a * b * c)
        .then(|| (rows.map(|row| row.coefficients.map(|x| x as i64)), vectors))
}
