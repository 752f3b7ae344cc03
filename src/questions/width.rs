//! The lattice width with its directions, or one direction that is thin enough.

use super::ask::checked_norms;
use super::radius::Radius;
use crate::bodies::Body;
use crate::engine::{Goal, Shortest, Solver};
use crate::euclid::{Found, Rule};
use crate::fast::Routes;
use crate::numbers::{Number, Rational, Rows, flattened, matrix, sort_by};
use crate::runtime::{Error, Numbers};
use crate::status::{ErrorKind, Step};

/// The lattice width of a body, or the least norm of a ball or a lattice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Width {
    /// The least norm of a non-zero lattice vector.
    pub width: Number,
    /// The vectors that attain it, as rows in lexicographic order, each with a positive first non-zero
    /// entry. For a flat body they are a basis of the directions of width 0.
    pub directions: Vec<Number>,
    /// Whether that list was cut short: at [`MAX_DIRECTIONS`](crate::limits::MAX_DIRECTIONS), or where the limit was reached
    /// after the width had been proved.
    pub has_more: bool,
}

/// A direction that is thin enough to branch along, or else the thinnest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direction {
    /// A primitive vector whose first non-zero entry is positive.
    pub vector: Vec<Number>,
    /// The width along it. If that is more than was asked for, it is the lattice width.
    pub width: Number,
}

/// A shortest vector, or the first one found whose value is at most `enough`.
fn thinnest(solver: &mut Solver, enough: Option<&Rational>) -> Step<Found> {
    let Some(flat) = solver.kernel.first().cloned() else { return solver.least(Rule::Independent, enough) };
    // With rounded input, this fails unless the width 0 is clearly below the least width that is not 0.
    solver.vouch_for_scale()?;
    Ok(Found { vector: flat, value: Rational::ZERO })
}

impl Body<'_> {
    /// The lattice width and the directions that attain it.
    ///
    /// Where norms are doubles, those within a relative 1e-12 of the least one attain it, unless a tolerance is set.
    pub fn width(&self) -> Result<Width, Error> {
        if let Some((width, directions)) = self.routes().and_then(Routes::width) {
            return Ok(Width { width, directions, has_more: false });
        }
        self.ask(|oracle, budget| {
            Solver::run(oracle, budget, Goal::Shortest, |solver| {
                let Shortest { least, vectors, has_more } = match solver.kernel.is_empty() {
                    true => solver.all_least()?,
                    false => {
                        Shortest { least: thinnest(solver, None)?, vectors: solver.kernel.clone(), has_more: false }
                    }
                };
                let mut directions: Rows = vectors.into_iter().map(matrix::sign_normalised).collect();
                sort_by(&mut directions, &Ord::cmp)?;
                Ok(Width {
                    width: checked_norms(solver.oracle, &[least])?.remove(0),
                    directions: flattened(&directions),
                    has_more,
                })
            })
        })
    }

    /// The first direction found whose width is at most the one number `enough`. That is all that branching needs.
    ///
    /// If there is none, it is a direction that attains the lattice width.
    pub fn direction(&self, enough: Numbers) -> Result<Direction, Error> {
        self.direction_by(enough, thinnest)
    }

    /// The same among the directions that are not equations of the body. A single point has none, and gives
    /// [`ErrorKind::ZeroNorm`].
    pub fn branching_direction(&self, enough: Numbers) -> Result<Direction, Error> {
        self.direction_by(enough, |solver, enough| {
            solver.vouch_for_kernel()?;
            if solver.rank() == 0 { Err(ErrorKind::ZeroNorm) } else { solver.least(Rule::Independent, enough) }
        })
    }

    fn direction_by(
        &self,
        enough: Numbers,
        search: fn(&mut Solver, Option<&Rational>) -> Step<Found>,
    ) -> Result<Direction, Error> {
        let enough = Radius::read(enough, "the width that is enough")?;
        self.ask(|oracle, budget| {
            let enough = enough.value(oracle.style(), false);
            let mut found = Solver::run(oracle, budget, Goal::Shortest, |solver| search(solver, Some(&enough)))?;
            // The vector may be a multiple, so its value is scaled to that of the primitive vector.
            found.value = found.value.over(&oracle.style().value_of(&matrix::content(&found.vector).into()).num);
            let vector = flattened(&[matrix::sign_normalised(matrix::primitive(found.vector.clone()))]);
            Ok(Direction { vector, width: checked_norms(oracle, &[found])?.remove(0) })
        })
    }
}
