//! The lattice width with all its directions, and all vectors up to a norm.

use super::lll;
use super::moved::{Moved, centred};
use crate::bodies::cell::TIE;
use crate::bodies::polytope::{FEW_POINTS, Polytope};
use crate::bodies::sample::Sample;
use crate::bodies::{Body, Shape};
use crate::error::{Error, ErrorKind, Step, tuple};
use crate::limits::MAX_RANK;
use crate::numbers::matrix::{self, Rows};
use crate::numbers::memory;
use crate::numbers::number::{Number, flattened};
use crate::numbers::real::{Real, Wide};
use crate::numbers::table::{Numbers, Table};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::ops::ControlFlow;

/// The lattice width of a body, or the least norm of a ball or a lattice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Width {
    /// The least norm of a non-zero lattice vector.
    pub width: Number,
    /// The vectors that attain it, as rows in lexicographic order, each with a positive first non-zero
    /// entry. For a flat body they are a basis of the directions of width 0.
    pub directions: Vec<Number>,
}

type Visit<'a> = &'a mut dyn FnMut(Vec<BigInt>, Number) -> Step<()>;

/// A reduced basis to enumerate in.
struct Search<'a> {
    basis: Rows,
    /// The norms of the basis.
    norms: Vec<Number>,
    /// For a polytope, a sample with the same widths along the basis.
    sample: Option<(&'a Polytope<'a>, Sample<'a>)>,
}

fn lll_basis(sample: &Sample) -> Step<Rows> {
    let axes = centred(sample.differences()?);
    memory::ensure(256 * memory::weight(axes.iter().flatten()))?;
    Ok(lll::reduce(matrix::dots(&axes, &axes)).0)
}

/// The integers of size at most `reach`, outwards from 0. `visit` says how many more to skip.
fn outwards(reach: i64, both: bool, mut visit: impl FnMut(i64) -> Result<i64, Error>) -> Result<(), Error> {
    for (mut size, sign) in [(0, 1), (1, -1)].into_iter().take(1 + usize::from(both)) {
        while size <= reach {
            size += 1 + visit(sign * size)?;
        }
    }
    Ok(())
}

impl<'a> Search<'a> {
    fn new(body: &'a Body<'a>) -> Result<Self, Error> {
        let (Shape::Polytope(polytope) | Shape::Ball(polytope)) = &body.0 else {
            let (frame, mut norms) = body.frame()?;
            norms.truncate(body.dim());
            return Ok(Self { basis: frame.rows, norms, sample: None });
        };
        // In few dimensions the Minkowski basis is quicker to find, and as good.
        let solve = |sample: &Sample| if sample.dim <= MAX_RANK { Ok(sample.frame()?.rows) } else { lll_basis(sample) };
        let (basis, sample) = polytope.refine(FEW_POINTS, solve, |_, basis| basis.clone())?;
        let norms = basis.iter().map(|h| sample.number(sample.width(h))).collect();
        Ok(Self { basis, norms, sample: Some((polytope, sample)) })
    }

    fn nullity(&self) -> usize {
        self.norms.iter().take_while(|norm| norm.at_most(&0.into())).count()
    }

    /// Visits one of each ± pair of non-zero vectors of norm at most `bound`. The body is solid.
    fn visit(&self, body: &Body, bound: &Number, visit: Visit) -> Result<(), Error> {
        let rounded = |norm: f64| Ok(Number::double(norm));
        match (&self.sample, &body.0) {
            (Some((polytope, sample)), _) => Ok(self.in_ellipsoid(polytope, sample, bound, visit)?),
            (_, Shape::Lattice(lattice)) => self.in_box(bound, |h| Ok(lattice.norm(h, &BigInt::one())), visit),
            (_, Shape::Support(support)) => self.in_box(&with_ties(bound), |h| rounded(support.width(h)?), visit),
            (_, Shape::Cell(cell)) => {
                let lattice = cell.exact()?;
                self.in_box(&with_ties(bound), |h| rounded(lattice.norm(h, &BigInt::one()).to_f64()), visit)
            }
            _ => Err(ErrorKind::Internal.into()),
        }
    }

    fn in_ellipsoid(&self, polytope: &Polytope, sample: &Sample, bound: &Number, visit: Visit) -> Step<()> {
        let moved = Moved::new(sample, &self.basis)?;
        let ((num, den), range) = (bound.parts().ok_or(ErrorKind::Inexact)?, moved.ranges());
        let most = num * &sample.scale / den * moved.count;
        moved.candidates(&most, &mut |c| {
            let (low, high) = range(c);
            let width = high - low;
            if width > most {
                return Ok(());
            }
            let h = matrix::upward(matrix::combine(c, &self.basis));
            if moved.count == polytope.0.count {
                return visit(h, sample.number(width / moved.count));
            }
            let width = polytope.width(&h)?;
            if width.at_most(bound) { visit(h, width) } else { Ok(()) }
        })
    }

    /// By Minkowski's second theorem, coefficient k of a vector of norm t is at most 9t / μ_k.
    fn in_box(
        &self,
        bound: &Number,
        norm: impl Fn(&[BigInt]) -> Result<Number, Error>,
        visit: Visit,
    ) -> Result<(), Error> {
        let factor = [1.0, 2.0, 9.0][self.basis.len() - 1] * (1.0 + 1e-6);
        let steps = |length: Wide, k: usize| {
            self.norms.get(k).map_or(0, |norm| (length / norm.wide()).to_f64().min(1e18) as i64)
        };
        let reach = [0, 1, 2].map(|k| steps(bound.wide().times(factor), k));
        outwards(reach[2], false, |c| {
            outwards(reach[1], c != 0, |b| {
                outwards(reach[0], (b, c) != (0, 0), |a| {
                    if (a, b, c) == (0, 0, 0) {
                        return Ok(0);
                    }
                    let h = matrix::upward(matrix::combine(&[a, b, c], &self.basis));
                    let value = norm(&h)?;
                    // A step changes the norm by at most μ_1.
                    let skip = steps(value.wide().times(1.0 - 1e-6) - bound.wide(), 0).max(0);
                    if value.at_most(bound) {
                        visit(h, value)?;
                    }
                    Ok(skip)
                })
                .map(|()| 0)
            })
            .map(|()| 0)
        })
    }
}

/// A bound on norms in doubles, with room for those that tie with it.
fn with_ties(bound: &Number) -> Number {
    Number::double((bound.to_f64() * (1.0 + TIE)).min(f64::MAX))
}

impl Body<'_> {
    /// The lattice width and all directions that attain it. Points may have 1 to 8 dimensions.
    ///
    /// Where norms are doubles, those within a relative 1e-12 of the least one attain it.
    pub fn width(&self) -> Result<Width, Error> {
        let search = Search::new(self)?;
        let shortest = search.norms.iter().reduce(|a, b| if a.at_most(b) { a } else { b });
        let mut width = shortest.cloned().ok_or(ErrorKind::Internal)?;
        let mut directions: Rows = search.basis[..search.nullity()].iter().cloned().map(matrix::upward).collect();
        if directions.is_empty() {
            // Past three dimensions the basis need not hold a shortest vector.
            let (bound, lower) = (width.clone(), self.dim() > MAX_RANK);
            search.visit(self, &bound, &mut |h, norm| {
                if lower && norm != width {
                    if width.at_most(&norm) {
                        return Ok(());
                    }
                    (width, directions) = (norm, Rows::new());
                }
                memory::push(&mut directions, h)
            })?;
        }
        directions.sort_unstable();
        Ok(Width { width, directions: flattened(&directions) })
    }

    /// Hands each non-zero lattice vector of norm at most `bound` to `visit`, with its norm.
    ///
    /// Of each ± pair it gives the one whose first non-zero entry is positive. The order is fixed, but
    /// it is not by norm. `Break` gives [`ErrorKind::Stopped`]. A flat body, which has infinitely many,
    /// gives [`ErrorKind::ZeroNorm`]. Dimensions and ties are as in [`Body::width`].
    pub fn short_vectors(
        &self,
        bound: Numbers,
        mut visit: impl FnMut(&[Number], &Number) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        if bound.len() != 1 {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                format!("the bound is one number, not {}", bound.len()),
            ));
        }
        let table = Table::read(bound, 1, 1)?;
        let row = table.row(0);
        if row[1].is_negative() {
            return Ok(());
        }
        let search = Search::new(self)?;
        if search.nullity() > 0 {
            let along = tuple(&matrix::upward(search.basis[0].clone()));
            let message = format!("the body is flat along {along}, so it has infinitely many short vectors");
            return Err(Error::new(ErrorKind::ZeroNorm, message));
        }
        let bound = Number::fraction(row[1].clone(), row[0].clone());
        search.visit(self, &bound, &mut |h, norm| match visit(&flattened(&[h]), &norm) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(ErrorKind::Stopped),
        })
    }
}
