//! The reduction of a cell of rank at most three that was measured or computed in doubles.

use super::answer::{Answer, numbers};
use super::greedy::{self, WarmStart};
use crate::limits::MAX_AMBIENT_DIM;
use crate::numbers::{Number, UNITS, Word, power_of_two, real, sort_few, words};
use crate::paper::{Function, Vector, rounds};
use std::array::from_fn;

/// The norm of the space that a cell lies in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellNorm {
    /// The ordinary length.
    #[default]
    Euclidean,
    /// The 1-norm: the sum of the absolute coordinates.
    Sum,
    /// The max-norm: the largest absolute coordinate.
    Max,
}

/// Takes a row of a reduced cell: its number, its coefficients, its entries and its norm.
pub trait WriteRow: FnMut(usize, &[i64], &[f64], f64) {}
impl<W: FnMut(usize, &[i64], &[f64], f64)> WriteRow for W {}

/// A cell with its Minkowski basis.
pub struct SmallCell {
    rank: usize,
    pub ambient: usize,
    pub norm: CellNorm,
    /// A Minkowski basis of determinant +1, and the vector for λ3 where the third row misses it.
    rows: [Word; 3],
    third_minimum: Option<Word>,
    /// The norms of the rows, and λ3.
    norms: [f64; 4],
    /// The given rows, then the reduced ones. The usual cell needs no allocation for them.
    few: [f64; 18],
    many: Vec<f64>,
}

#[inline(always)]
fn length(norm: CellNorm, entries: impl Iterator<Item = f64>) -> f64 {
    match norm {
        CellNorm::Euclidean => entries.map(|x| x * x).sum::<f64>().sqrt(),
        CellNorm::Sum => entries.map(f64::abs).sum(),
        CellNorm::Max => entries.map(f64::abs).fold(0.0, f64::max),
    }
}

/// The usual cell, with its loops unrolled and its fused products in hardware. The bits are the same everywhere.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn in_space(cell: &mut SmallCell, given: &[f64]) -> Option<()> {
    cell.reduce_in_doubles::<4>(given, 3, 3)
}

/// Hands `write` each row of the Euclidean basis that a [`SmallCell`] gives, if its scale is modest and no ties need settling.
///
/// The rows never leave the registers, which saves a third of the time.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn plain_basis<R: Fn() -> [f64; 9], W: WriteRow>(read: R, mut write: W) -> Option<()> {
    let given = read();
    let row = |i: usize| [given[3 * i], given[3 * i + 1], given[3 * i + 2], 0.0];
    let WarmStart { coefficients, vectors, squares, given, is_minkowski } =
        greedy::reduce(&[row(0), row(1), row(2)], 3)?;
    let gains = |i: usize| given[i] > squares[i] * (1.0 + 1e-9);
    let is_modest = (given[0] + given[1] + given[2] < 1e20) & (squares[0] > 1e-30);
    (is_minkowski & is_modest && (gains(0) | gains(1) | gains(2) || coefficients == UNITS)).then_some(())?;
    let sign = if words::is_right_handed(coefficients) { 1 } else { -1 };
    write(0, &coefficients[0], &vectors[0][..3], squares[0].sqrt());
    write(1, &coefficients[1], &vectors[1][..3], squares[1].sqrt());
    write(
        2,
        &from_fn::<_, 3, _>(|j| sign * coefficients[2][j]),
        &from_fn::<_, 3, _>(|j| sign as f64 * vectors[2][j]),
        squares[2].sqrt(),
    );
    Some(())
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn elsewhere<const N: usize>(cell: &mut SmallCell, given: &[f64]) -> Option<()> {
    cell.reduce_in_doubles::<N>(given, cell.rank, cell.ambient)
}

impl SmallCell {
    #[inline(always)]
    pub fn empty(rank: usize, ambient: usize, norm: CellNorm) -> Self {
        let many = if rank * ambient > 9 { vec![0.0; 2 * rank * ambient] } else { Vec::new() };
        Self { rank, ambient, norm, rows: UNITS, third_minimum: None, norms: [0.0; 4], few: [0.0; 18], many }
    }

    /// Takes in the rows and reduces them. It declines if they are too skewed for doubles.
    #[inline]
    pub fn reduce(&mut self, given: &[f64]) -> Option<()> {
        match (self.rank, self.ambient) {
            (3, 3) => in_space(self, given),
            (_, ..=4) => elsewhere::<4>(self, given),
            _ => elsewhere::<MAX_AMBIENT_DIM>(self, given),
        }
    }

    /// Keeps the given rows, and reduces them unless they are too skewed for doubles. `ambient` is at most `N`.
    #[inline(always)]
    fn reduce_in_doubles<const N: usize>(&mut self, given: &[f64], rank: usize, ambient: usize) -> Option<()> {
        let given = &given[..rank * ambient];
        let entries = if given.len() > 9 { &mut self.many[..] } else { &mut self.few };
        entries[..given.len()].copy_from_slice(given);
        // Scaling by a power of two is exact. NaN and infinity have the exponent 1024.
        let exponent = given.iter().map(|&x| real::exponent(x)).max().filter(|exponent| exponent.abs() < 1000)?;
        let (down, up, mut cell) = (power_of_two(-exponent), power_of_two(exponent), [[0.0; N]; 3]);
        for (i, row) in cell.iter_mut().enumerate().take(rank) {
            (0..ambient).for_each(|j| row[j] = given[i * ambient + j] * down);
        }
        let mut start = greedy::reduce(&cell, rank)?;
        let mut norms: [f64; 4] = from_fn(|i| start.squares[i.min(2)].sqrt());
        if self.norm != CellNorm::Euclidean || !start.is_minkowski {
            (start, norms) = self.search(start)?;
        }
        let entries = if given.len() > 9 { &mut self.many[..] } else { &mut self.few };
        let (last_sign, reduced) =
            (if words::is_right_handed(start.coefficients) { 1 } else { -1 }, &mut entries[given.len()..]);
        for i in 0..rank {
            let sign = if i == rank - 1 { last_sign } else { 1 };
            self.rows[i] = from_fn(|j| sign * start.coefficients[i][j]);
            (0..ambient).for_each(|j| reduced[i * ambient + j] = start.vectors[i][j] * (sign as f64 * up));
        }
        self.norms = from_fn(|i| norms[i] * up);
        Some(())
    }

    /// Takes a warm start to the Minkowski basis, and gives its norms.
    #[inline(never)]
    fn search<const N: usize>(&mut self, mut start: WarmStart<N>) -> Option<(WarmStart<N>, [f64; 4])> {
        let (coefficients, [a, b, c]) = (start.coefficients, start.vectors);
        let vector = |h: &Word| from_fn(|j| h[0] as f64 * a[j] + h[1] as f64 * b[j] + h[2] as f64 * c[j]);
        let mut norm = |h: &Word| Ok(length(self.norm, vector(h).into_iter()));
        let basis = rounds::minkowski(&mut Function(&mut norm), UNITS, self.rank).ok()?;
        let original = |h: &Word| {
            let sum = (0..3).try_fold([0; 3], |sum, i| sum.plus(h[i], &coefficients[i]));
            sum.ok().filter(|h| h.negated().is_ok())
        };
        for (i, row) in basis.rows.iter().enumerate() {
            (start.coefficients[i], start.vectors[i]) = (original(&row.at)?, vector(&row.at));
        }
        if let Some(u) = &basis.third_minimum {
            self.third_minimum = Some(original(&u.at)?);
        }
        let [a, b, c] = &basis.rows;
        Some((start, [a, b, c, basis.minimum(2)].map(|point| point.value)))
    }

    fn entries(&self) -> &[f64] {
        &(if self.many.is_empty() { &self.few[..] } else { &self.many })[..2 * self.rank * self.ambient]
    }

    pub fn given(&self) -> &[f64] {
        &self.entries()[..self.rank * self.ambient]
    }

    /// The rows of matrix · cell.
    fn reduced(&self) -> &[f64] {
        &self.entries()[self.rank * self.ambient..]
    }

    /// The lengths of the given rows, if they tie with those of the Minkowski basis.
    #[inline]
    fn reduced_as_given(&self, tie: f64) -> Option<[f64; 4]> {
        // Most cells fail at their first entry, which no norm is below.
        (self.given()[0].abs() <= self.norms[0] * (1.0 + 2.0 * tie)).then_some(())?;
        if self.rows == UNITS {
            return Some(self.norms);
        }
        let mut lengths = [0.0; 4];
        for (i, row) in self.given().chunks(self.ambient).enumerate() {
            let ratio = length(self.norm, row.iter().map(|x| x / self.norms[i]));
            lengths[i] = (ratio <= 1.0 + tie).then_some(ratio * self.norms[i])?.max(lengths[i.saturating_sub(1)]);
        }
        Some(lengths)
    }

    /// The norms, the coefficients and the entries of a Minkowski basis. The given one wins ties.
    #[inline(always)]
    fn basis(&self, tie: f64) -> ([f64; 4], [Word; 3], &[f64]) {
        self.reduced_as_given(tie)
            .map_or_else(|| (self.norms, self.rows, self.reduced()), |norms| (norms, UNITS, self.given()))
    }

    /// The shortest vectors, in order. In a Euclidean Minkowski basis their coefficients are 0 and ±1.
    fn shortest(&self, tie: f64) -> Option<Vec<Word>> {
        let (reduced, inverse, mut found) = (self.reduced(), 1.0 / self.norms[0], Vec::new());
        let tied = self.norms[..self.rank].iter().filter(|&&norm| norm * inverse <= 1.0 + 4.0 * tie).count();
        for code in 1..=3i64.pow(tied as u32) / 2 {
            let c = [1, 3, 9].map(|unit| (code + 13) / unit % 3 - 1);
            let entry = |j: usize| (0..tied).map(|i| c[i] as f64 * (reduced[i * self.ambient + j] * inverse)).sum();
            if code == 1 || length(self.norm, (0..self.ambient).map(entry)) <= 1.0 + tie {
                let h = (0..3).try_fold([0; 3], |sum, i| sum.plus(c[i], &self.rows[i])).ok()?;
                found.push(h.max(h.negated().ok()?));
            }
        }
        sort_few(&mut found, Word::lt);
        Some(found)
    }

    #[inline(always)]
    fn answer(&self, norms: &[f64], rows: &[Word], cell: &[f64]) -> Answer {
        let doubles = |entries: &[f64]| entries.iter().copied().map(Number::double).collect();
        Answer { values: doubles(norms), matrix: numbers(rows, self.rank), image: doubles(cell), ..Answer::default() }
    }

    #[inline(always)]
    pub fn write_basis(&self, tie: f64, mut write: impl WriteRow) {
        let (rank, ambient, (norms, rows, entries)) = (self.rank, self.ambient, self.basis(tie));
        (0..rank).for_each(|k| write(k, &rows[k][..rank], &entries[k * ambient..][..ambient], norms[k]));
    }

    #[inline]
    pub fn basis_answer(&self, tie: f64) -> Answer {
        let (norms, rows, cell) = self.basis(tie);
        self.answer(&norms[..self.rank], &rows[..self.rank], cell)
    }

    pub fn minima_answer(&self) -> Answer {
        let ([a, b, c], [first, second, _, third]) = (self.rows, self.norms);
        self.answer(&[first, second, third][..self.rank], &[a, b, self.third_minimum.unwrap_or(c)][..self.rank], &[])
    }

    /// It declines under other norms, and under ties so wide that longer coefficients could be among them.
    pub fn width(&self, tie: f64) -> Option<(Number, Vec<Number>)> {
        (self.norm == CellNorm::Euclidean && tie < 0.01).then_some(())?;
        Some((Number::double(self.norms[0]), numbers(&self.shortest(tie)?, self.rank)))
    }
}
