//! The integer points of a polyhedron: one, all, their number, or the best.
//!
//! [`search`] changes to a reduced basis and branches on its thinnest rows first, after Lenstra. Doubles prune its [`walk`],
//! each time with a bound on their error. docs/algorithm.md has the proofs.

pub mod cuts;
pub mod enclosure;
pub mod lines;
pub mod search;
pub mod system;
pub mod walk;
