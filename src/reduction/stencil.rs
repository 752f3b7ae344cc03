//! A first attempt for norms that can answer many small vectors in one request.
//!
//! It walks downhill on a fixed stencil around the basis, and then checks the plane search's own
//! stopping rule on the values in hand. If that is not conclusive, the reduction goes on from there.

use crate::numbers::vector::{UNITS, Word};

pub const LANES: usize = 32;

/// The coefficients (m, n, k) of m·h1 + n·h2 + k·h3 in each lane.
#[rustfmt::skip]
const STENCIL: [[i16; 3]; LANES] = [
    [1, 0, 0], [0, 1, 0], [1, 1, 0], [-1, 1, 0], [2, 1, 0], [-2, 1, 0], [2, 1, 0],
    [1, 1, 2], [1, -1, 2], [-1, 1, 2], [-1, -1, 2],
    [0, 0, 1], [1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1], [1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1],
    [2, 0, 1], [-2, 0, 1], [0, 2, 1], [0, -2, 1],
    [2, 1, 1], [2, -1, 1], [-2, 1, 1], [-2, -1, 1], [1, 2, 1], [1, -2, 1], [-1, 2, 1], [-1, -2, 1],
];

/// The stencil by coefficient, as the lanes hold it.
pub const COLUMNS: [[i16; LANES]; 3] = {
    let (mut columns, mut i) = ([[0; LANES]; 3], 0);
    while i < 3 * LANES {
        columns[i % 3][i / 3] = STENCIL[i / 3][i % 3];
        i += 1;
    }
    columns
};

/// The lane of m·h1 + n·h2 + h3, at index [m + 2][n + 2].
const PLANE: [[usize; 5]; 5] = {
    let (mut lanes, mut i) = ([[0; 5]; 5], H3);
    while i < LANES {
        lanes[(STENCIL[i][0] + 2) as usize][(STENCIL[i][1] + 2) as usize] = i;
        i += 1;
    }
    lanes
};

const H2: usize = 1;
const EXCEPTIONAL: usize = 7;
const H3: usize = 11;

/// A walk that is longer than this is better left to the searches, which take long steps.
const ROUNDS: usize = 8;

/// Values up to this leave room for a lane number in their low bits.
const PACKED: i16 = i16::MAX / LANES as i16;

/// The first lane in `lanes` that holds the least value, if that is below `PACKED`.
#[inline(always)]
fn least(values: &[i16; LANES], lanes: std::ops::Range<usize>) -> usize {
    let mut least = u16::MAX;
    for (i, &value) in values.iter().enumerate() {
        let outside = if lanes.contains(&i) { 0 } else { u16::MAX };
        least = least.min((value.min(PACKED) as u16 * LANES as u16) | i as u16 | outside);
    }
    usize::from(least) % LANES
}

/// The stopping rule for rows along h1, or along h2 if they are `TURNED`.
#[inline(always)]
fn rows_beside_are_no_lower<const TURNED: bool>(values: &[i16; LANES]) -> bool {
    /// The value `t` steps along a row. Both are counted from −2.
    #[inline(always)]
    fn at<const TURNED: bool>(values: &[i16; LANES], t: usize, row: usize) -> i16 {
        values[if TURNED { PLANE[row][t] } else { PLANE[t][row] }]
    }
    let (at, mut is_closed) = (at::<TURNED>, true);
    let second = at(values, 3, 2).min(at(values, 1, 2));
    for row in [1, 3] {
        // A row that is not falling at either end has its least value in between.
        let [a, b, c, d, e] =
            [at(values, 0, row), at(values, 1, row), at(values, 2, row), at(values, 3, row), at(values, 4, row)];
        is_closed &= (b.min(c).min(d) >= second) & (e >= d) & (a >= b);
    }
    is_closed
}

/// How far the walk got.
pub enum Walk {
    /// The rows are a Minkowski basis, and attain the minima.
    Proved([Word; 3]),
    /// The rows are a start for the reduction.
    Start([Word; 3]),
}

/// Walks from the standard basis. `norms` fills the lanes for a basis, or declines.
#[inline(always)]
pub fn walk(mut norms: impl FnMut(&[Word; 3]) -> Option<[i16; LANES]>) -> Walk {
    let mut rows = UNITS;
    for _ in 0..ROUNDS {
        let Some(values) = norms(&rows) else { break };
        let lanes = [0, least(&values, H2..EXCEPTIONAL), least(&values, H3..LANES)];
        let [a, b, c] = [values[0], values[lanes[1]], values[lanes[2]]];
        if a == 0 || b == 0 || c == 0 || b.max(c) >= PACKED {
            break;
        }
        if lanes == [0, H2, H3] && a <= b && b <= c {
            let closed = rows_beside_are_no_lower::<false>(&values) | rows_beside_are_no_lower::<true>(&values);
            if closed && values[EXCEPTIONAL..H3].iter().all(|&u| u >= c) {
                return Walk::Proved(rows);
            }
            break;
        }
        // Each new row has coefficient 1 on the old one and 0 on later ones, so they are a basis.
        let mut moved = [rows[0], [0; 3], [0; 3]];
        for (row, lane) in moved.iter_mut().zip(lanes).skip(1) {
            let [m, n, k] = STENCIL[lane];
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = i64::from(m) * rows[0][j] + i64::from(n) * rows[1][j] + i64::from(k) * rows[2][j];
            }
        }
        let places = [
            usize::from(b < a) + usize::from(c < a),
            usize::from(a <= b) + usize::from(c < b),
            usize::from(a <= c) + usize::from(b <= c),
        ];
        for (place, row) in places.into_iter().zip(moved) {
            rows[place] = row;
        }
    }
    Walk::Start(rows)
}
