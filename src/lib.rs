#![doc = include_str!("../docs/rust.md")]

// docs/development.md gives the order of these layers, and tests/layers.rs holds it.
// The Python package is built from a header of the whole crate, which must hold only the C interface.
/// cbindgen:ignore
mod bodies;
#[allow(unsafe_code, non_camel_case_types)]
mod capi;
/// cbindgen:ignore
mod engine;
/// cbindgen:ignore
mod euclid;
/// cbindgen:ignore
mod fast;
/// cbindgen:ignore
mod formats;
/// cbindgen:ignore
mod kernels;
pub mod limits;
/// cbindgen:ignore
mod lp;
/// cbindgen:ignore
mod norms;
/// cbindgen:ignore
mod numbers;
/// cbindgen:ignore
mod oracles;
/// cbindgen:ignore
mod paper;
/// cbindgen:ignore
mod polyhedra;
/// cbindgen:ignore
mod programs;
/// cbindgen:ignore
mod proofs;
/// cbindgen:ignore
mod questions;
/// cbindgen:ignore
mod rounded;
/// cbindgen:ignore
mod runtime;
/// cbindgen:ignore
mod search;
/// cbindgen:ignore
mod status;

pub use bodies::{Body, Maximum, Model, Span};
pub use fast::CellNorm;
pub use numbers::{Map, Number, Ratio};
pub use questions::{
    Basis, Claim, Closest, CubeSize, Degree, Direction, Goal, Hull, Method, Minima, NormalForm, Optimal, Options,
    QuickBasis, Ranked, Reduction, Sense, Shape, Shift, ShortVectors, Size, SmallestBox, Unfinished, Width, cube_size,
    cube_size_batch, least_degree, reduce, reduce_cells, reduce_exact, width_batch,
};
pub use runtime::{Error, Numbers, Progress};
pub use status::ErrorKind;

/// cbindgen:ignore
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/integer-points.md")]
mod readme {}
