//! Questions about a body: its basis, cube size, simplex size, width and short vectors.

pub mod basis;
pub mod batch;
pub mod cube;
pub mod degree;
mod ellipsoid;
mod lll;
pub mod map;
mod moved;
pub mod short;
pub mod simplex;
mod superbase;
