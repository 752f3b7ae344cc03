//! Integer vectors, unimodular matrices, and the step from machine words to big integers.

pub mod gcd;
pub mod matrix;
pub mod memory;
pub mod number;
pub mod ratio;
pub mod real;
pub mod table;
mod text;
pub mod vector;
