//! Integer vectors, unimodular matrices, and the step from machine words to big integers.

mod gcd;
pub mod int;
pub mod map;
pub mod matrix;
pub mod memory;
pub mod number;
pub mod random;
pub mod ratio;
pub mod rational;
pub mod real;
pub mod sublattice;
pub mod table;
mod text;
pub mod vector;
