//! Linear programs, hulls and vertices. This layer knows nothing of norms.

pub mod analysis;
pub mod centre;
pub mod chart;
pub mod chord_program;
pub mod chords;
pub mod corners;
pub mod double_description;
pub mod extremes;
pub mod float_simplex;
pub mod linear_program;
pub mod points;
pub mod program;
#[cfg(test)]
mod tests;
pub mod vertex_walk;
pub mod vertices;

pub use analysis::{SolidPart, unbounded};
pub use chart::Chart;
pub use chord_program::ChordProgram;
pub use chords::{Chord, Chords};
pub use corners::corners;
pub use double_description::vertices;
pub use extremes::extremes;
pub use float_simplex::FloatSimplex;
pub use linear_program::{Constraint, Corner, minimise};
pub use points::system::{Incumbent, System};
pub use program::Program;
pub use vertex_walk::VertexWalk;
pub use vertices::Solution;
