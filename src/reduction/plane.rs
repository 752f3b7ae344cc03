//! The least norm on a lattice plane, `x + Z·u + Z·v`. docs/algorithm.md has the argument.

use super::bracket::Bracket;
use super::line::{self, Direction};
use crate::error::{ErrorKind, Step};
use crate::norm::value::Value;
use crate::norm::{IntOf, Norm, Point, RealOf};
use crate::numbers::real::Real;
use crate::numbers::vector::{Int, Vector};

/// A search that may have to cross more rows than this starts with a leap.
const FAR: f64 = 64.0;

/// Past this many rows, which no word can count, a leap's nested searches cost more than a walk at each scale.
const VAST: f64 = 1e20;

/// Each scale is this much finer than the one before.
const ZOOM: i64 = 16;

/// After this many moves of the best point, walking gives way to a leap.
const MOVES_PER_LEAP: u32 = 3;

/// Moves `x` to a least point of its plane, or to any point whose norm is below `enough`.
pub fn search<N: Norm>(norm: &mut N, x: &mut Point<N>, u: &Point<N>, v: &Point<N>, enough: RealOf<N>) -> Step<()> {
    let mut axes = [Direction::of(u), Direction::of(v)];
    if !IntOf::<N>::UNBOUNDED || x.real() < v.real().times(VAST) {
        return walk(norm, x, &mut axes, true, enough);
    }
    // From coarse to fine. Each walk starts near its end, and along the axes that the one before found.
    let (mut levels, mut stride) = (0, v.real());
    while stride.times(ZOOM as f64) < x.real() {
        for axis in &mut axes {
            *axis = Direction::new(axis.vector.plus(ZOOM - 1, &axis.vector)?);
        }
        (levels, stride) = (levels + 1, stride.times(ZOOM as f64));
    }
    for _ in 0..levels {
        walk(norm, x, &mut axes, false, enough)?;
        if x.real() < enough {
            return Ok(());
        }
        axes = axes.map(|axis| Direction::new(axis.vector.divided(ZOOM)));
    }
    walk(norm, x, &mut axes, false, enough)
}

/// Searches the plane through `x` row by row. `u` and `v` turn, and keep spanning the same lattice.
fn walk<N: Norm>(
    norm: &mut N,
    x: &mut Point<N>,
    [u, v]: &mut [Direction<N>; 2],
    leaps: bool,
    enough: RealOf<N>,
) -> Step<()> {
    let mut row = line::least(norm, x.clone(), u, enough)?;
    let mut moves = if leaps && v.reach(norm, &row.best)? > FAR.into() { MOVES_PER_LEAP } else { 0 };
    loop {
        moves += u32::from(row.best.value < x.value);
        *x = row.best.clone();
        if x.real() < enough {
            return Ok(());
        }
        if leaps && moves >= MOVES_PER_LEAP {
            moves = 0;
            if leap(norm, x, u, v, enough)? {
                row = line::least(norm, x.clone(), u, enough)?;
                continue;
            }
        }
        let second = line::runner_up(norm, &row, u)?;
        let Some(found) = beside(norm, x, &second, u, v, enough)? else { return Ok(()) };
        // The turn. Sliding along the edge from `second` takes a whole run of small turns at once.
        *v = Direction::new(found.at.plus(-1, &second.at)?);
        let found = line::least_through(norm, second, found, v, enough)?.best;
        *u = Direction::new(found.at.plus(-1, &x.at)?);
        row = line::least_through(norm, x.clone(), found, u, enough)?;
    }
}

/// A point below `second` on one of the two rows beside that of `x`. If there is none, `x` is least.
///
/// A lattice point below `x` would span a triangle with `x` and `second`. That triangle holds a
/// lattice point of the next row, which is below `second` by convexity.
fn beside<N: Norm>(
    norm: &mut N,
    x: &Point<N>,
    second: &Point<N>,
    u: &mut Direction<N>,
    v: &mut Direction<N>,
    enough: RealOf<N>,
) -> Step<Option<Point<N>>> {
    for sign in [1, -1] {
        let start = norm.point(x.at.plus(sign, &v.vector)?)?;
        let found = line::least(norm, start, u, enough)?.best;
        if found.value < second.value {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Moves `x` across many rows at once, and says whether it moved. Only speed depends on this.
///
/// The least value of a row is convex in the row's number, up to half the norm of `u`.
fn leap<N: Norm>(
    norm: &mut N,
    x: &mut Point<N>,
    u: &mut Direction<N>,
    v: &mut Direction<N>,
    enough: RealOf<N>,
) -> Step<bool> {
    let noise = u.speed(norm)?.times(0.5) + x.real().times(N::Value::NOISE);
    let speed = v.speed(norm)?;
    let mut rows = Bracket::new(x.clone());
    // How far the least point slides along `u` from one row to the next, on each side.
    let mut drift: [RealOf<N>; 2] = [0.0.into(); 2];
    let surveyed = line::survey(&mut rows, speed, noise, enough, |from, step| {
        let side = usize::from(*step < 0.into());
        let slide = IntOf::<N>::nearest(drift[side] * step.real());
        let start = norm.point(from.best.at.add_mul(step, &v.vector)?.add_mul(&slide, &u.vector)?)?;
        let row = line::least(norm, start, u, enough)?;
        drift[side] = (slide.real() + row.moved) / step.real();
        if row.best.value < from.best.value {
            drift[1 - side] = drift[side];
        }
        Ok(row.best)
    });
    let moved = rows.best.value < x.value;
    *x = rows.best;
    match surveyed {
        Ok(()) | Err(ErrorKind::Overflow) => Ok(moved),
        Err(halt) => Err(halt),
    }
}
