//! Linear programs, hulls and vertices. This layer knows nothing of norms.

pub mod corners;
pub mod double_description;
pub mod extremes;
pub mod linear_program;
pub mod polyhedron;
pub mod vertices;

pub use corners::corners;
pub use double_description::vertices;
pub use extremes::extremes;
pub use linear_program::{Constraint, Corner, minimise};
pub use polyhedron::{Polyhedron, unbounded};
pub use vertices::Solution;
