//! Many point sets at once, on as many threads as the caller asks for.

use super::cube::{self, CubeSize};
use crate::error::{Error, ErrorKind, Step};
use crate::numbers::memory;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// More threads than this only cost memory.
const MAX_THREADS: usize = 1024;

pub struct Batch<'a> {
    dim: usize,
    points: &'a [i64],
    offsets: &'a [usize],
    threads: usize,
}

impl<'a> Batch<'a> {
    pub fn new(dim: usize, points: &'a [i64], offsets: &'a [usize], threads: usize) -> Step<Self> {
        if offsets.is_empty() {
            return Err(ErrorKind::InvalidArgument);
        }
        Ok(Self { dim, points, offsets, threads: threads.clamp(1, MAX_THREADS) })
    }

    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// How many sets a thread takes at a time: enough to hide the lock, few enough to end together.
    pub fn share(&self) -> usize {
        (self.count() / (16 * self.threads)).clamp(1, 1024)
    }

    #[inline(always)]
    pub fn points(&self, set: usize) -> Step<&'a [i64]> {
        let span = self.offsets[set].saturating_mul(self.dim)..self.offsets[set + 1].saturating_mul(self.dim);
        self.points.get(span).ok_or(ErrorKind::InvalidArgument)
    }

    /// Hands each share of the output to `work`, with the number of its first set.
    ///
    /// The calling thread works too, so a thread that cannot start costs time alone.
    pub fn run<T>(&self, shares: impl Iterator<Item = T> + Send, work: impl Fn(usize, T) + Sync) {
        let shares = Mutex::new(shares.enumerate());
        let next = || shares.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || std::iter::from_fn(next).for_each(|(index, share)| work(index * self.share(), share));
        let helpers = self.threads.min(self.count()).saturating_sub(1);
        if helpers == 0 || memory::ensure(helpers << 10).is_err() {
            return drain();
        }
        thread::scope(|scope| {
            let started: Vec<_> =
                (0..helpers).map_while(|_| thread::Builder::new().spawn_scoped(scope, drain).ok()).collect();
            drain();
            // The scope alone would let them outlive the call by a moment, and a host may unload the library.
            started
                .into_iter()
                .for_each(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        });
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
    cube::check_dim(dim).map_err(|kind| cube::explained(kind, dim))?;
    let batch = Batch::new(dim, points, offsets, threads)?;
    let mut sizes = memory::reserved(batch.count())?;
    sizes.resize(batch.count(), Err(ErrorKind::Internal));
    batch.run(sizes.chunks_mut(batch.share()), |first, share| {
        share
            .iter_mut()
            .zip(first..)
            .for_each(|(size, set)| *size = batch.points(set).and_then(|points| cube::solve(dim, points)));
    });
    Ok(sizes)
}
