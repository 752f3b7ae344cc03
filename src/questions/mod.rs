//! Questions about a body, one file each. Each is written once, against the body's oracle.

mod ask;
pub mod basis;
pub mod batch;
pub mod closest;
pub mod cube;
pub mod degree;
pub mod minima;
pub mod minimum_images;
mod norm;
pub mod normal;
mod points;
pub mod reduce;
pub mod short_vectors;
pub mod simplex;
pub mod smallest_box;
mod successive;
pub mod width;
