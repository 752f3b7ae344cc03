#![doc = include_str!("../docs/rust.md")]

// The Python package is built from a header of the whole crate, which must hold only the C interface.
/// cbindgen:ignore
mod bodies;
#[allow(unsafe_code, non_camel_case_types)]
mod capi;
/// cbindgen:ignore
mod error;
pub mod limits;
/// cbindgen:ignore
mod norm;
/// cbindgen:ignore
mod numbers;
/// cbindgen:ignore
mod progress;
/// cbindgen:ignore
mod questions;
/// cbindgen:ignore
mod reduction;
/// cbindgen:ignore
mod search;

pub use bodies::Body;
pub use bodies::cell::CellNorm;
pub use bodies::maximiser::Maximum;
pub use error::{Error, ErrorKind};
pub use numbers::map::Map;
pub use numbers::number::Number;
pub use numbers::ratio::Ratio;
pub use numbers::table::Numbers;
pub use progress::Progress;
pub use questions::basis::Basis;
pub use questions::batch::{cube_size_batch, reduce_cells, width_batch};
pub use questions::closest::Closest;
pub use questions::cube::{CubeSize, cube_size};
pub use questions::degree::{Degree, least_degree};
pub use questions::minima::Minima;
pub use questions::normal::NormalForm;
pub use questions::reduce::{Method, Options, Reduction, Unfinished, reduce, reduce_exact};
pub use questions::short_vectors::ShortVectors;
pub use questions::simplex::Size;
pub use questions::smallest_box::SmallestBox;
pub use questions::width::{Direction, Width};

/// cbindgen:ignore
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
