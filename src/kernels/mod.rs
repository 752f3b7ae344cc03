//! The loops over integer points, compiled for each kind of vector unit.

pub mod heights;
pub mod ranges;
#[cfg(test)]
mod tests;

pub use heights::ranges;
