//! Quick routes for common input. [`routes`] says which input goes where.
//!
//! A route gives the engine's answer, or declines with `None`. Where a question allows any point, map or order, it may choose another.

pub mod answer;
pub mod cell;
pub mod closest;
pub mod cube;
pub mod greedy;
pub mod images;
pub mod lanes;
pub mod lattices;
pub mod lists;
pub mod minkowski;
pub mod near_origin;
pub mod routes;
pub mod stencil;
#[cfg(test)]
mod tests;
pub mod tiny;

pub use answer::Answer;
pub use cell::{CellNorm, WriteRow};
pub use closest::{Gram, Wanted};
pub use cube::WordBox;
pub use images::Frame;
pub use lattices::FormBasis;
pub use near_origin::NearOrigin;
pub use routes::{Input, Memory, RoutedCell, Routes};
