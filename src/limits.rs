//! Limits on input and work. Input past a limit is refused at once.

/// The highest dimension of a [`Body`](crate::Body). A quick basis takes polynomial time in it, and exact searches exponential time.
pub const MAX_BODY_DIM: usize = 64;

/// The most variables of an integer program, and the most congruences.
pub const MAX_MODEL_DIM: usize = 512;

/// The most bytes of a model file.
pub const MAX_MODEL_BYTES: usize = 64 << 20;

/// The highest dimension of the functions that take no body. It is equal to [`MAX_BODY_DIM`].
pub const MAX_DIM: usize = MAX_BODY_DIM;

/// The highest rank that [`Method::Paper`](crate::Method::Paper) takes, and that of a rounded lattice that has a normal form.
pub const MAX_RANK: usize = 3;

/// The same under the name that the library uses, since most of it goes past that rank.
pub(crate) const PAPER_MAX_RANK: usize = MAX_RANK;

/// The highest rank of a lattice that has a normal form, and the most dimensions that such a polytope may span.
pub const MAX_NORMAL_DIM: usize = 16;

/// The highest dimension of a shape that a body is fitted into, and the most that a body may span for its simplex size.
pub const MAX_FIT_DIM: usize = 8;

/// The most coordinates of a start basis, of generators, or of the cells of a batch. It keeps one vector on the stack.
pub const MAX_AMBIENT_DIM: usize = 64;

/// The most columns of a cell.
pub const MAX_COLUMNS: usize = 100_000;

/// The most directions that come with a width. The 98,280 of the Leech lattice are within it.
pub const MAX_DIRECTIONS: usize = 100_000;

/// The most digits of a number in text, with its exponent written out as zeros.
pub const MAX_DIGITS: usize = 20_000;

/// The most inequalities of a body, or vertices of a unit ball.
pub const MAX_INEQUALITIES: usize = 1_000_000;

/// The most rows that generate a lattice. Their relations take memory with the square of that.
pub const MAX_GENERATORS: usize = 1000;

/// The most points of a body.
pub const MAX_POINTS: usize = 1_000_000_000;

/// The calls that a callback gets unless the caller sets a limit. It ends a callback that is no norm.
pub const DEFAULT_CALL_LIMIT: u64 = 100_000;

/// The steps of a question unless the caller sets a limit. A step is about one product of machine words,
/// so these take some ten seconds.
pub const DEFAULT_STEP_LIMIT: u64 = 10_000_000_000;

/// The steps of a simplex search in three dimensions unless the caller sets a limit. They take about a second.
pub const DEFAULT_SEARCH_LIMIT: u64 = 20_000_000;

/// The steps that work may take although no limit of the caller's allows for them: the checks of a constructor, and the
/// true norms that a quick basis owes. They take a few tenths of a second.
pub(crate) const GRACE_STEPS: u64 = 200_000_000;

/// Two entries of a Gram matrix in doubles may differ by this share of the lengths of their rows, and be one.
pub(crate) const ASYMMETRY: f64 = 1e-6;
