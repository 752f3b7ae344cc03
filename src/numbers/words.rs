//! Vectors of three machine words, in which small bodies are reduced without allocation.

/// Coefficients in a basis of rank at most three. Unused ones are 0.
pub type Word = [i64; 3];

pub const UNITS: [Word; 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/// Whether a matrix of determinant ±1 has determinant +1. The residue modulo 4 tells.
#[inline(always)]
pub fn is_right_handed(m: [Word; 3]) -> bool {
    let minor = |i: usize, j: usize| m[1][i].wrapping_mul(m[2][j]).wrapping_sub(m[1][j].wrapping_mul(m[2][i]));
    (0..3).fold(0i64, |sum, i| sum.wrapping_add(m[0][i].wrapping_mul(minor((i + 1) % 3, (i + 2) % 3)))) & 3 == 1
}

/// The cross product. The caller knows that it does not overflow.
pub fn cross(a: &Word, b: &Word) -> Word {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
