//! The general searches in little, for small lattice polytopes, with the points in 16-bit lanes.
//!
//! Each declines whatever does not fit.

mod basis;
pub mod form;
pub mod simplex;
pub mod smallest_box;
pub mod width;
