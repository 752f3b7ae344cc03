//! Integers, fractions, floating-point numbers, matrices and maps.

pub mod float;
pub mod hermite;
pub mod int;
pub mod lehmer;
pub mod lifting;
pub mod long_sum;
pub mod map;
pub mod matrix;
pub mod memory;
pub mod modular;
pub mod number;
pub mod order;
pub mod random;
pub mod ratio;
pub mod rational;
pub mod real;
pub mod text;
pub mod unimodular;
pub mod words;

pub use float::{BigFloat, Float, WHOLE, round_small};
pub use hermite::Sublattice;
pub use int::Int;
pub use lifting::Lifting;
pub use map::Map;
pub use matrix::{Echelon, Row, Rows};
pub use memory::Allowance;
pub use number::{Number, flattened, integers};
pub use order::{sort_by, sort_few};
pub use random::Random;
pub use ratio::Ratio;
pub use rational::{Rational, homogeneous};
pub use real::{Real, Wide, power_of_two};
pub use words::{UNITS, Word, cross};
