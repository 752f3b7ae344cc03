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
mod reduction;
/// cbindgen:ignore
mod sizes;

pub use bodies::Body;
pub use bodies::lattice::CellNorm;
pub use error::{Error, ErrorKind};
pub use numbers::number::Number;
pub use numbers::ratio::Ratio;
pub use numbers::table::Numbers;
pub use reduction::oracle::{Method, Options, Reduction, Unfinished, reduce, reduce_exact};
pub use sizes::basis::{Basis, Minima, SmallestBox};
pub use sizes::batch::cube_size_batch;
pub use sizes::cube::{CubeSize, cube_size};
pub use sizes::degree::{Degree, least_degree};
pub use sizes::map::Map;
pub use sizes::short::Width;
pub use sizes::simplex::Size;

/// cbindgen:ignore
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
