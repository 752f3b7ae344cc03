//! Exact answers in any dimension for two explicit norms: a quadratic form, and the greatest of a few linear forms.
//!
//! [`solver`] runs them against any [`oracle`]. docs/algorithm.md has the proofs.

pub mod canonical;
pub mod ellipsoid;
pub mod enumeration;
pub mod forms;
pub mod images;
pub mod integer_program;
pub mod least_basis;
pub mod linear_program;
pub mod lll;
pub mod model;
pub mod nearest;
pub mod niggli;
pub mod oracle;
mod projection;
pub mod quadratic;
pub mod region;
pub mod small_lattice;
pub mod solver;
