//! A first attempt for norms that can answer many small vectors in one request.
//!
//! It walks downhill on a fixed stencil around the basis, and then checks the plane search's own
//! stopping rule on the values in hand. If that is not conclusive, the reduction goes on from there.

use crate::numbers::{Word, words};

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

/// The stopping rule of the plane search, on the values in the lanes. Its rows run along h1, or along h2 if they are
/// `TURNED`.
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

/// A body seen along each vector of the stencil.
pub struct Lanes {
    /// The vectors, by coordinate.
    pub directions: [[i16; LANES]; 3],
    /// The body's least heights.
    pub lows: [i16; LANES],
    pub widths: [i16; LANES],
}

/// How far the walk got.
pub enum Walk {
    /// The rows are a Minkowski basis of determinant +1, and attain the minima.
    Proved { rows: [[i16; 3]; 3], lows: [i16; 3], widths: [i16; 3] },
    /// The rows are a start for the reduction.
    Start([[i16; 3]; 3]),
}

pub const STANDARD: [[i16; 3]; 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

#[inline(always)]
pub fn widened(rows: &[[i16; 3]; 3]) -> [Word; 3] {
    let row = |[x, y, z]: [i16; 3]| [x.into(), y.into(), z.into()];
    [row(rows[0]), row(rows[1]), row(rows[2])]
}

/// Walks from the standard basis. `look` fills the lanes for a basis with a given sum of absolute entries, or declines.
#[inline(always)]
pub fn walk(mut look: impl FnMut(&[[i16; 3]; 3], u32) -> Option<Lanes>) -> Walk {
    let (mut rows, mut length) = (STANDARD, 3);
    for _ in 0..ROUNDS {
        let Some(mut seen) = look(&rows, length) else { break };
        // Otherwise the compiler may split the vectors to suit the single lanes that are read below, at a third of the speed.
        let Lanes { directions, lows, widths: values } = &*std::hint::black_box(&mut seen);
        let lanes = [0, least(values, H2..EXCEPTIONAL), least(values, H3..LANES)];
        let [a, b, c] = [values[0], values[lanes[1]], values[lanes[2]]];
        if (a == 0) | (b == 0) | (c == 0) | (b.max(c) >= PACKED) {
            break;
        }
        if (lanes[1] == H2) & (lanes[2] == H3) & (a <= b) & (b <= c) {
            let closed = rows_beside_are_no_lower::<false>(values) | rows_beside_are_no_lower::<true>(values);
            if !(closed & values[EXCEPTIONAL..H3].iter().fold(true, |all, &u| all & (u >= c))) {
                break;
            }
            let turned = i16::from(!words::is_right_handed(widened(&rows)));
            let (sign, [x, y, z]) = (1 - 2 * turned, rows[2]);
            return Walk::Proved {
                rows: [rows[0], rows[1], [sign * x, sign * y, sign * z]],
                lows: [lows[0], lows[H2], sign * lows[H3] - turned * c],
                widths: [a, b, c],
            };
        }
        // Each new row has coefficient 1 on the old one and 0 on later ones, so they are a basis.
        let places = [
            usize::from(b < a) + usize::from(c < a),
            usize::from(a <= b) + usize::from(c < b),
            usize::from(a <= c) + usize::from(b <= c),
        ];
        length = 0;
        for k in 0..3 {
            for (entry, direction) in rows[places[k]].iter_mut().zip(directions) {
                *entry = direction[lanes[k]];
                length += u32::from(entry.unsigned_abs());
            }
        }
    }
    Walk::Start(rows)
}
