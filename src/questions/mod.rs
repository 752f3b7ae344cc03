//! Questions about a body, one file each. Each tries its quick route, and then asks the body's oracle.

pub mod ask;
pub mod basis;
pub mod batch;
pub mod closest;
pub mod cube;
pub mod degree;
pub mod integer_points;
pub mod minima;
pub mod minimum_images;
pub mod norm;
pub mod normal;
pub mod points;
pub mod quick_basis;
pub mod reduce;
pub mod short_vectors;
pub mod simplex;
pub mod smallest_box;
pub mod width;

pub use basis::Basis;
pub use batch::{Cells, Sets, Shares, cube_size_batch, reduce_cells, width, width_batch};
pub use closest::Closest;
pub use cube::cube_size;
pub use degree::{Degree, least_degree};
pub use integer_points::Optimal;
pub use minima::Minima;
pub use minimum_images::Images;
pub use normal::entry::NormalForm;
pub use quick_basis::QuickBasis;
pub use reduce::entry::{reduce, reduce_exact};
pub use reduce::options::{Method, Options};
pub use reduce::results::{Outcome, Reduction, Unfinished};
pub use short_vectors::ShortVectors;
pub use simplex::size::Size;
pub use smallest_box::SmallestBox;
pub use width::{Direction, Width};
