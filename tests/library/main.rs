//! The Rust API, judged by brute force that is written from the definitions.

mod bodies;
mod brute;
mod cells;
mod hard_norms;
mod inputs;
mod numbers;
mod points;
mod reduction;
mod short_vectors;
mod simplex;
