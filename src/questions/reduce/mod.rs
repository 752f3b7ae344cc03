//! Reduction under a norm that the caller computes.

pub mod driver;
pub mod entry;
pub mod options;
pub mod results;
