//! A lattice with exact entries, by its basis or by its Gram matrix.

use crate::error::{Error, ErrorKind, Step};
use crate::norm::value::Squared;
use crate::numbers::matrix::{self, Rows};
use crate::numbers::memory;
use crate::numbers::number::Number;
use crate::numbers::table::Table;
use crate::numbers::vector::Word;
use crate::reduction::frame::Frame;
use num_bigint::BigInt;
use num_traits::Signed;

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

/// Integer rows over a common denominator.
struct Scaled {
    rows: Rows,
    scale: BigInt,
}

pub struct Lattice {
    norm: CellNorm,
    /// The Gram matrix under the Euclidean norm, and otherwise the cell.
    form: Scaled,
    cell: Option<Scaled>,
}

fn scaled(table: &Table) -> Step<Scaled> {
    let (rows, scale) = table.scaled(0..table.count)?;
    memory::ensure(64 * memory::weight(rows.iter().flatten()))?;
    Ok(Scaled { rows, scale })
}

impl Lattice {
    pub fn of_cell(table: &Table, norm: CellNorm) -> Result<Self, Error> {
        let cell = scaled(table)?;
        let independent = matrix::independent_rows(&cell.rows);
        if let Some(row) = (0..table.count).find(|row| !independent.contains(row)) {
            let why = if row == 0 { "is zero" } else { "depends on the rows before it" };
            return Err(Error::in_row(ErrorKind::Dependent, row, format!("row {} of the cell {why}", row + 1)));
        }
        let form = match norm {
            CellNorm::Euclidean => Scaled { rows: matrix::dots(&cell.rows, &cell.rows), scale: cell.scale.pow(2) },
            _ => Scaled { rows: cell.rows.clone(), scale: cell.scale.clone() },
        };
        Ok(Self { norm, form, cell: Some(cell) })
    }

    pub fn of_gram(table: &Table) -> Result<Self, Error> {
        let form = scaled(table)?;
        for (i, row) in form.rows.iter().enumerate() {
            if let Some(j) = (0..i).find(|&j| row[j] != form.rows[j][i]) {
                let message = format!(
                    "the Gram matrix is not symmetric: row {0}, entry {1} differs from row {1}, entry {0}",
                    i + 1,
                    j + 1
                );
                return Err(Error::in_row(ErrorKind::NotSymmetric, i, message));
            }
        }
        for i in 0..table.count {
            if !matrix::determinant(form.rows[..=i].iter().map(|row| row[..=i].to_vec()).collect()).is_positive() {
                let message = format!(
                    "the Gram matrix is not positive definite: its leading minor to row {} is not positive",
                    i + 1
                );
                return Err(Error::in_row(ErrorKind::NotPositiveDefinite, i, message));
            }
        }
        Ok(Self { norm: CellNorm::Euclidean, form, cell: None })
    }

    pub fn rank(&self) -> usize {
        self.form.rows.len()
    }

    /// The scaled norm of `h`, or its square, from `image` = h · form.
    fn measure(&self, h: &[BigInt], image: &[BigInt]) -> BigInt {
        match self.norm {
            CellNorm::Euclidean => matrix::dot(h, image),
            CellNorm::Sum => image.iter().map(BigInt::abs).sum(),
            CellNorm::Max => image.iter().map(BigInt::abs).max().unwrap_or_default(),
        }
    }

    /// The same in machine words, with every step checked.
    fn measure_words(&self, form: &[Vec<i64>], h: &Word) -> Option<i64> {
        let value = (0..form[0].len()).try_fold(0i128, |total, j| {
            let image = form
                .iter()
                .zip(h)
                .try_fold(0i128, |sum, (row, &x)| sum.checked_add(i128::from(row[j]) * i128::from(x)))?;
            match self.norm {
                CellNorm::Euclidean => total.checked_add(image.checked_mul(h[j].into())?),
                CellNorm::Sum => total.checked_add(image.checked_abs()?),
                CellNorm::Max => Some(total.max(image.checked_abs()?)),
            }
        });
        value?.try_into().ok()
    }

    /// The norm of `h / divisor`.
    pub fn norm(&self, h: &[BigInt], divisor: &BigInt) -> Number {
        let value = self.measure(h, &matrix::product(&[h.to_vec()], &self.form.rows)[0]);
        match self.norm {
            CellNorm::Euclidean => Number::root(value, &self.form.scale * divisor * divisor),
            _ => Number::fraction(value, &self.form.scale * divisor),
        }
    }

    pub fn frame(&self) -> Step<Frame> {
        let (squared, rows) = (self.norm == CellNorm::Euclidean, &self.form.rows);
        let in_words = rows.iter().map(|row| matrix::words(row)).collect::<Option<Vec<_>>>().and_then(|form| {
            let norm = |h: &Word| self.measure_words(&form, h).ok_or(ErrorKind::Overflow);
            if squared {
                Frame::in_words(self.rank(), |h| norm(h).map(Squared))
            } else {
                Frame::in_words(self.rank(), norm)
            }
            .ok()
        });
        match in_words {
            Some(frame) => Ok(frame),
            None if squared => Frame::in_big_integers(rows, |h, image| Ok(Squared(self.measure(h, image)))),
            None => Frame::in_big_integers(rows, |h, image| Ok(self.measure(h, image))),
        }
    }

    /// The entries of `matrix` · cell. A Gram matrix has none.
    pub fn moved_cell(&self, matrix: &[Vec<BigInt>]) -> Vec<Number> {
        let Some(cell) = &self.cell else { return Vec::new() };
        matrix::product(matrix, &cell.rows)
            .into_iter()
            .flatten()
            .map(|x| Number::fraction(x, cell.scale.clone()))
            .collect()
    }
}
