//! Cheap steps that undo a shear at one or two calls each. They prove nothing.

use super::basis::PaperBasis;
use super::norm::{CountOf, Norm, Point};
use super::vector::{Count, Vector};
use crate::numbers::Real;
use crate::status::{ErrorKind, Step};

/// A step must cut a norm to this share, so there are logarithmically many.
const GAIN: f64 = 0.875;

/// Runs Euclid's algorithm on the norms of the first `rank` vectors for as long as it gains.
///
/// In a sheared basis the norm is close to the absolute value of one linear form. `signs` guesses
/// the sign of that form on each vector, so the first try of a step is usually the right one.
pub fn shorten<N: Norm>(norm: &mut N, basis: &mut PaperBasis<N>, rank: usize) -> Step<()> {
    let mut signs = [false; 3];
    'steps: loop {
        basis.sort_with(rank, |i, j| signs.swap(i, j));
        for (long, short) in [(2, 1), (2, 0), (1, 0)].into_iter().filter(|&(long, _)| long < rank) {
            let same = signs[long] == signs[short];
            if let Some((point, flipped)) = step(norm, &basis.rows[long], &basis.rows[short], same)? {
                basis.rows[long] = point;
                basis.iterations += 1;
                signs[long] ^= flipped;
                continue 'steps;
            }
        }
        return Ok(());
    }
}

/// A much shorter `long ± q·short`, and whether its sign is the opposite of the guess for `long`.
#[inline(always)]
fn step<N: Norm>(norm: &mut N, long: &Point<N>, short: &Point<N>, same: bool) -> Step<Option<(Point<N>, bool)>> {
    let (q, is_past) = if long.real() < short.real().times(1.6) && long.real() >= short.real() {
        // The usual step need not wait for a division.
        (1.into(), false)
    } else {
        let ratio = long.real() / short.real();
        let q = CountOf::<N>::nearest(ratio - 0.125.into());
        (q.clone(), q.real() > ratio)
    };
    let goal = long.real().times(GAIN);
    for subtract in [same, !same] {
        let times = if subtract { -q.clone() } else { q.clone() };
        let point = match long.at.add_mul(&times, &short.at).and_then(|at| norm.point(at)) {
            Err(ErrorKind::Overflow) => return Ok(None),
            point => point?,
        };
        if point.real() < goal {
            return Ok(Some((point, (subtract != same) != is_past)));
        }
        // The two tries sum to twice `long`, so the other one cannot reach the goal.
        if long.real().times(2.0) - point.real() >= goal {
            break;
        }
    }
    Ok(None)
}
