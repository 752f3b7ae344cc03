//! Exact answers in any dimension for two explicit norms: a quadratic form, and the greatest of a few linear forms.
//!
//! [`solver`] runs them against any [`oracle`]. docs/algorithm.md has the proofs.

pub mod ellipsoid;
pub mod enumeration;
pub mod forms;
pub mod integer_program;
pub mod least_basis;
pub mod linear_program;
pub mod lll;
pub mod model;
pub mod oracle;
mod projection;
pub mod quadratic;
pub mod region;
pub mod solver;
