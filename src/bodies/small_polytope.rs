//! The width norm of a few points in machine words. Nothing here allocates.

use super::kernel;
use crate::error::{ErrorKind, Step};
use crate::norm::{Function, Norm};
use crate::numbers::vector::{UNITS, Word};
use crate::reduction::stencil::{self, Lanes, Walk};
use crate::reduction::{self, Basis};

/// Up to this many entries, a plain loop is done before the vector kernel has started.
const PLAIN_ENTRIES: usize = 64;

/// Whether every `h·p` is below 2^62, so that their differences fit too: |h·p| ≤ Σ|h_i| · `magnitude`.
#[inline(always)]
pub fn fits(h: &[i64], magnitude: u64) -> bool {
    let length: u128 = h.iter().map(|x| u128::from(x.unsigned_abs())).sum();
    u64::try_from(length).ok().and_then(|length| length.checked_mul(magnitude)).is_some_and(|bound| bound < 1 << 62)
}

#[derive(Clone, Copy)]
pub struct Points<'a> {
    dim: usize,
    entries: &'a [i64],
    magnitude: u64,
}

/// The rows of a Minkowski basis of determinant +1, and the vector for λ3 where the third row misses it.
pub type Reduced = ([Word; 3], Option<Word>);

fn oriented<N: Norm<Vector = Word>>(mut basis: Basis<N>) -> Step<Reduced> {
    basis.orient()?;
    Ok((basis.rows.map(|row| row.at), basis.third_minimum.map(|u| u.at)))
}

/// The weight that lets width decide, and length break ties, for a flat body inside a cube of this side.
///
/// Some Minkowski basis of such a body has rows of 1-norm below it; see docs/algorithm.md.
pub fn flat_weight<T: Clone + From<i32> + std::ops::Mul<Output = T> + std::ops::Add<Output = T>>(side: T) -> T {
    T::from(16) * side.clone() * side + T::from(4)
}

/// The whole walk is compiled for each kind of vector unit, so that its values stay in registers.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn walk_in_lanes(points: &[[i64; 3]], magnitude: u64) -> Walk {
    stencil::walk(
        #[inline(always)]
        |rows, length| {
            // A lane takes at most twice each row, so heights stay below 2^14 and widths below 2^15.
            if u64::from(length) * magnitude >= 1 << 13 {
                return None;
            }
            let (directions, lows, widths) = kernel::portable::widths(points, rows, &stencil::COLUMNS);
            Some(Lanes { directions, lows, widths })
        },
    )
}

impl<'a> Points<'a> {
    #[inline(always)]
    pub fn new(dim: usize, entries: &'a [i64]) -> Self {
        Self {
            dim,
            entries,
            magnitude: if entries.len() <= PLAIN_ENTRIES {
                kernel::portable::magnitude(entries)
            } else {
                kernel::magnitude(entries)
            },
        }
    }

    /// The least and the greatest `h·p`.
    #[inline(always)]
    pub fn range(&self, h: &[i64]) -> Step<(i128, i128)> {
        let h = &h[..self.dim];
        if !fits(h, self.magnitude) {
            return self.long_range(h);
        }
        let plain = self.entries.len() <= PLAIN_ENTRIES;
        let (low, high) = if plain { kernel::portable::range(self.entries, h) } else { kernel::range(self.entries, h) };
        Ok((low.into(), high.into()))
    }

    #[cold]
    fn long_range(&self, h: &[i64]) -> Step<(i128, i128)> {
        self.entries.chunks_exact(self.dim).try_fold((i128::MAX, i128::MIN), |(low, high), p| {
            let height =
                p.iter().zip(h).try_fold(0i128, |sum, (&x, &y)| sum.checked_add(i128::from(x) * i128::from(y)));
            height.map(|x| (low.min(x), high.max(x))).ok_or(ErrorKind::Overflow)
        })
    }

    /// The least `h·p`, and the width.
    #[inline(always)]
    pub fn span(&self, h: &Word) -> Step<(i128, i64)> {
        let (low, high) = self.range(h)?;
        Ok((low, high.checked_sub(low).and_then(|width| width.try_into().ok()).ok_or(ErrorKind::Overflow)?))
    }

    #[inline(always)]
    pub fn walk(&self) -> Walk {
        if self.dim != 3 || self.magnitude >= 1 << 10 {
            return Walk::Start(stencil::STANDARD);
        }
        walk_in_lanes(self.entries.as_chunks().0, self.magnitude)
    }

    /// Reduces in one to three dimensions. `Overflow` asks for big integers.
    #[inline(always)]
    pub fn reduce(&self) -> Step<Reduced> {
        match self.walk() {
            Walk::Proved { rows, .. } => Ok((stencil::widened(&rows), None)),
            Walk::Start(rows) => self.search(stencil::widened(&rows)),
        }
    }

    #[inline(never)]
    pub fn search(&self, start: [Word; 3]) -> Step<Reduced> {
        let mut width = Function::new(|h: &Word| match self.span(h)? {
            (_, 0) => Err(ErrorKind::ZeroNorm),
            (_, width) => Ok(width),
        });
        match reduction::reduce(&mut width, start, self.dim) {
            Err(ErrorKind::ZeroNorm) => self.search_flat(),
            basis => oriented(basis?),
        }
    }

    #[cold]
    fn search_flat(&self) -> Step<Reduced> {
        let side = UNITS[..self.dim].iter().try_fold(0, |side, h| self.span(h).map(|(_, width)| width.max(side)))?;
        let weight = flat_weight(i128::from(i32::try_from(side).map_err(|_| ErrorKind::Overflow)?));
        let mut norm = Function::new(|h: &Word| {
            let length: i128 = h.iter().map(|x| i128::from(x.unsigned_abs())).sum();
            let value = weight.checked_mul(self.span(h)?.1.into()).and_then(|x| x.checked_add(length));
            value.and_then(|value| i64::try_from(value).ok()).ok_or(ErrorKind::Overflow)
        });
        Ok((oriented(reduction::reduce(&mut norm, UNITS, self.dim)?)?.0, None))
    }
}
