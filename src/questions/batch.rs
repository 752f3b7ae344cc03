//! Many point sets or cells at once, on as many threads as the caller asks for.

use super::basis::Basis;
use super::cube::{self, CubeSize};
use crate::bodies::{Body, Polytope};
use crate::fast::{CellNorm, WriteRow, routes};
use crate::limits::{MAX_AMBIENT_DIM, MAX_DIM};
use crate::numbers::memory;
use crate::runtime::{Error, MAX_THREADS, Numbers, Table, check_dim, with_helpers};
use crate::status::{ErrorKind, Step};
use std::sync::{Mutex, PoisonError};

/// How `count` items are shared among threads.
#[derive(Clone, Copy)]
pub struct Shares {
    count: usize,
    threads: usize,
}

impl Shares {
    pub fn new(count: usize, threads: usize) -> Self {
        Self { count, threads: threads.clamp(1, MAX_THREADS) }
    }

    /// How many items a thread takes at a time: enough to hide the lock, few enough to end together.
    fn size(self) -> usize {
        (self.count / (16 * self.threads)).clamp(1, 1024)
    }

    /// Hands each share of the output to `work`, with the number of its first item.
    fn run<T>(self, shares: impl Iterator<Item = T> + Send, work: impl Fn(usize, T) + Sync) {
        let shares = Mutex::new(shares.enumerate());
        let next = || shares.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || std::iter::from_fn(next).for_each(|(index, share)| work(index * self.size(), share));
        with_helpers(self.threads.min(self.count).saturating_sub(1), &drain, drain);
    }

    /// Calls `work` with the number of each item.
    #[inline(always)]
    pub fn each(self, work: impl Fn(usize) + Sync) {
        if self.threads == 1 {
            return (0..self.count).for_each(work);
        }
        self.run((0..self.count).step_by(self.size()), |first, _| {
            (first..self.count.min(first + self.size())).for_each(&work)
        });
    }

    fn collect<T: Clone + Send>(self, work: impl Fn(usize) -> Step<T> + Sync) -> Result<Vec<Step<T>>, Error> {
        let mut answers = memory::filled(self.count, Err(ErrorKind::Internal))?;
        self.run(answers.chunks_mut(self.size()), |first, share| {
            share.iter_mut().zip(first..).for_each(|(answer, i)| *answer = work(i))
        });
        Ok(answers)
    }
}

/// Set `i` is the points `offsets[i]` to `offsets[i + 1]`.
pub struct Sets<'a> {
    pub dim: usize,
    pub points: &'a [i64],
    pub offsets: &'a [usize],
}

impl<'a> Sets<'a> {
    #[inline(always)]
    pub fn points(&self, set: usize) -> Step<&'a [i64]> {
        let span = self.offsets[set].saturating_mul(self.dim)..self.offsets[set + 1].saturating_mul(self.dim);
        self.points.get(span).ok_or(ErrorKind::InvalidArgument)
    }

    fn collect<T: Clone + Send>(
        &self,
        threads: usize,
        work: fn(usize, &[i64]) -> Step<T>,
    ) -> Result<Vec<Step<T>>, Error> {
        let count = self.offsets.len().checked_sub(1).ok_or(ErrorKind::InvalidArgument)?;
        Shares::new(count, threads).collect(|set| work(self.dim, self.points(set)?))
    }
}

/// The lattice width of integer points.
pub fn width(dim: usize, points: &[i64]) -> Step<i64> {
    ErrorKind::NoPoints.unless(!points.is_empty())?;
    if let Some(width) = routes::least_width(dim, points) {
        return Ok(width);
    }
    memory::ensure(0)?;
    let thinnest = Body::of(Box::new(Polytope(Table::of_words(dim, points)))).direction(Numbers::Integers(&[0]));
    thinnest.map_err(|error| error.kind())?.width.to_i64().ok_or(ErrorKind::Overflow)
}

/// Cells in doubles of one shape.
#[derive(Clone, Copy, PartialEq)]
pub struct Cells {
    pub rank: usize,
    pub ambient: usize,
    pub norm: CellNorm,
}

impl Cells {
    pub const USUAL: Self = Self { rank: 3, ambient: 3, norm: CellNorm::Euclidean };

    #[inline(always)]
    pub fn check(self) -> Result<(), Error> {
        check_dim(self.rank, MAX_DIM, "a cell")
            .and_then(|()| check_dim(self.ambient, MAX_AMBIENT_DIM, "the space of a cell"))
    }

    fn basis(self, cell: &[f64]) -> Step<Basis> {
        memory::ensure(0)?;
        Body::from_cell(self.ambient, Numbers::Doubles(cell), self.norm)
            .and_then(|body| body.basis())
            .map_err(|error| error.kind())
    }

    /// Hands `write` each row of a cell's Minkowski basis: its number, its coefficients, its entries and its norm.
    #[inline(always)]
    pub fn reduce(self, given: &[f64], mut write: impl WriteRow) -> Step<()> {
        let Self { rank, ambient, norm } = self;
        if routes::small_cell(given, ambient, norm, &mut write).is_some() {
            return Ok(());
        }
        let Basis { matrix, norms, cell } = self.basis(given)?;
        let matrix: Vec<i64> = matrix.iter().map(|x| x.to_i64()).collect::<Option<_>>().ok_or(ErrorKind::Overflow)?;
        let cell: Vec<f64> = cell.iter().map(|x| x.to_f64()).collect();
        (0..rank)
            .for_each(|k| write(k, &matrix[k * rank..][..rank], &cell[k * ambient..][..ambient], norms[k].to_f64()));
        Ok(())
    }
}

/// [`cube_size`](crate::cube_size) of each set. Set `i` is the points `offsets[i]` to `offsets[i + 1]`.
///
/// It uses at most `threads` threads, the caller's among them, and their number changes no answer.
pub fn cube_size_batch(
    dim: usize,
    points: &[i64],
    offsets: &[usize],
    threads: usize,
) -> Result<Vec<Result<CubeSize, ErrorKind>>, Error> {
    check_dim(dim, MAX_DIM, "points")?;
    Sets { dim, points, offsets }.collect(threads, cube::solve)
}

/// The lattice width of each set, in 1 to 64 dimensions. The sets and the threads are as in [`cube_size_batch`].
pub fn width_batch(
    dim: usize,
    points: &[i64],
    offsets: &[usize],
    threads: usize,
) -> Result<Vec<Result<i64, ErrorKind>>, Error> {
    check_dim(dim, MAX_DIM, "points")?;
    Sets { dim, points, offsets }.collect(threads, width)
}

/// [`Body::basis`] of each cell of `dim` rows of `ambient` doubles. The threads are as in [`cube_size_batch`].
///
/// `ambient` is at most 64.
pub fn reduce_cells(
    dim: usize,
    ambient: usize,
    cells: &[f64],
    norm: CellNorm,
    threads: usize,
) -> Result<Vec<Result<Basis, ErrorKind>>, Error> {
    let shape = Cells { rank: dim, ambient, norm };
    let count = shape.check().and_then(|()| Numbers::Doubles(cells).count(dim * ambient, usize::MAX))?;
    Shares::new(count, threads).collect(|i| shape.basis(&cells[i * dim * ambient..][..dim * ambient]))
}
