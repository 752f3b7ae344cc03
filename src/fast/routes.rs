//! The table of quick routes: which input goes where. No other layer names a route.
//!
//! | Input | Questions | Route |
//! |---|---|---|
//! | A few small integer points | width, box, simplex size, normal forms, integer points | [`lanes`](super::lanes) |
//! | A few rows in words, to 15 dimensions | one integer point | [`tiny`] |
//! | Up to 1,024 points in words, to three dimensions | box, basis, minima | [`cube`] |
//! | A cell in doubles, to rank 3 | basis, minima, width | [`cell`] |
//! | A Euclidean lattice of modest numbers, of rank 4 to 16 | basis | [`lattices`] |
//! | A Gram matrix or a Euclidean cell, in doubles or words | the nearest few, also with bounds | [`closest`](super::closest) |
//! | A Euclidean cell | minimum images | [`images`](super::images) |
//! | A Euclidean lattice | short vectors in arrays | [`lists`] |
//! | A callback, to three dimensions | basis and minima | [`near_origin`] |

use super::answer::Answer;
use super::cell::{CellNorm, SmallCell, WriteRow, plain_basis};
use super::closest::{self, Gram, Near, Wanted};
use super::cube::{self, WordBox};
use super::images::Frame;
use super::lanes::points::{self, VisitLine};
use super::lanes::{normal_form, simplex, smallest_box, width};
use super::lattices::{self, FormBasis};
use super::lists::{self, KeepVector};
use super::near_origin::{self, NearBasis, NearOrigin};
use super::tiny;
use crate::engine::Solver;
use crate::euclid::{Bound, QuadraticForm};
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Map, Number, Row};
use crate::paper::Returned;
use crate::polyhedra::Polyhedron;
use crate::runtime::{Budget, Numbers, Tolerance};
use crate::status::Step;
use std::sync::OnceLock;

/// A route does not count its steps, so it is taken only under a limit that the engine would not reach on its input.
/// Below that the engine alone decides, and whether an answer is proved does not depend on the route.
const LEAST_LIMIT: u64 = 10_000_000;

#[cfg(test)]
thread_local! {
    /// The switch by which a test turns every route off.
    pub static ARE_OFF: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Every route starts here, and declines if this does.
#[inline(always)]
fn open() -> Option<()> {
    #[cfg(test)]
    (!ARE_OFF.get()).then_some(())?;
    Some(())
}

/// A body as the routes see it.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// The dimension, and the entries of the points.
    Points(usize, &'a [i64]),
    Lattice(&'a RoutedCell),
    Gram(&'a Gram),
    /// Inequalities that are exact as they were given.
    Rows(&'a Polyhedron),
    /// An exact Euclidean lattice, and the place where it keeps its basis.
    Form(&'a QuadraticForm, &'a OnceLock<Option<FormBasis>>),
}

/// A cell that a route took when it was made. That also proves that its input is a lattice.
#[allow(clippy::large_enum_variant, reason = "the usual cell must not cost another allocation")]
pub enum RoutedCell {
    /// It is in doubles, and has been reduced.
    Small(SmallCell),
    /// It is Euclidean. One in doubles keeps the answer for its basis here, once that has been asked.
    Larger(Box<Near>, OnceLock<Option<Answer>>),
}

impl RoutedCell {
    /// Reduces a small cell in doubles where it lies, since a copy would cost a tenth of the time.
    #[inline(always)]
    pub fn fill(slot: &mut Option<Self>, entries: Numbers, [rank, ambient]: [usize; 2], norm: CellNorm) {
        match entries {
            _ if open().is_none() => {}
            Numbers::Doubles(given) if rank <= PAPER_MAX_RANK => {
                if let Self::Small(cell) = slot.insert(Self::Small(SmallCell::empty(rank, ambient, norm)))
                    && cell.reduce(given).is_none()
                {
                    *slot = None;
                }
            }
            _ if norm == CellNorm::Euclidean => *slot = Self::larger(entries, ambient),
            _ => {}
        }
    }

    fn larger(entries: Numbers, ambient: usize) -> Option<Self> {
        let near = Near::new(entries, ambient)?;
        if near.is_lattice() {
            return Some(Self::Larger(near, OnceLock::new()));
        }
        // Of a very skewed cell, only a reduced basis shows that the rows are independent.
        let basis = matches!(entries, Numbers::Doubles(_)).then(|| basis_of_cell(&near))??;
        Some(Self::Larger(near.with_basis(&basis.matrix), Some(basis).into()))
    }

    pub fn given(&self) -> &[f64] {
        match self {
            Self::Small(cell) => cell.given(),
            Self::Larger(near, _) => &near.given,
        }
    }
}

fn basis_of_cell(near: &Near) -> Option<Answer> {
    lattices::of_cell(&near.given, near.space(), Tolerance::default().tie())
}

/// The Minkowski basis of a symmetric matrix, which need not be definite.
pub fn basis_of_form(form: &QuadraticForm) -> Option<FormBasis> {
    open().filter(|()| form.gram.len() > PAPER_MAX_RANK).and_then(|()| lattices::of_gram(form))
}

/// A Gram matrix that doubles hold, if they prove it positive definite.
pub fn gram(entries: Numbers, rank: usize) -> Option<Box<Gram>> {
    open().and_then(|()| closest::gram(entries, rank))
}

/// What the routes keep of a body between its questions.
#[derive(Default)]
pub struct Memory {
    pub frame: OnceLock<Option<Box<Frame>>>,
    near: OnceLock<Option<Box<Near>>>,
}

/// The routes that are open to one question.
pub struct Routes<'a> {
    input: Input<'a>,
    tolerance: Tolerance,
}

impl<'a> Routes<'a> {
    #[inline]
    pub fn new(input: Input<'a>, limit: Option<u64>, tolerance: Tolerance) -> Option<Self> {
        open().filter(|()| limit.is_none_or(|limit| limit >= LEAST_LIMIT)).map(|()| Self { input, tolerance })
    }

    #[inline]
    pub fn basis(self) -> Option<Answer> {
        match self.input {
            Input::Points(dim, entries) => cube(dim, entries).map(|size| size.answer()),
            Input::Lattice(RoutedCell::Small(cell)) => Some(cell.basis_answer(self.tolerance.tie())),
            Input::Gram(_) | Input::Rows(_) => None,
            _ if self.tolerance.is_stated() => None,
            Input::Lattice(RoutedCell::Larger(near, kept)) => kept.get_or_init(|| basis_of_cell(near)).clone(),
            Input::Form(form, kept) => {
                kept.get_or_init(|| basis_of_form(form)).as_ref().map(|basis| basis.answer(form))
            }
        }
    }

    pub fn near(self, memory: &Memory, target: Numbers, wanted: Wanted) -> Option<Answer> {
        match self.input {
            Input::Gram(gram) if !self.tolerance.is_stated() => gram.near(target, wanted),
            Input::Lattice(RoutedCell::Larger(near, _)) => near.near(target, wanted),
            Input::Lattice(RoutedCell::Small(cell)) if cell.norm == CellNorm::Euclidean => {
                let new = || Near::new(Numbers::Doubles(cell.given()), cell.ambient);
                let near = memory.near.get_or_init(|| Some(new()?.with_basis(&cell.basis_answer(0.0).matrix)));
                near.as_ref()?.near(target, wanted)
            }
            _ => None,
        }
    }

    pub fn minima(self) -> Option<Answer> {
        match self.input {
            Input::Points(dim, entries) => {
                cube(dim, entries).filter(|size| size.widths() == size.minima()).map(|size| size.answer())
            }
            Input::Lattice(RoutedCell::Small(cell)) => Some(cell.minima_answer()),
            _ => None,
        }
    }

    /// The width, and its directions.
    #[inline]
    pub fn width(self) -> Option<(Number, Vec<Number>)> {
        match self.input {
            Input::Points(dim, entries) => {
                let mut directions = Vec::new();
                Some((width::least(dim, entries, Some(&mut directions))?.into(), directions))
            }
            Input::Lattice(RoutedCell::Small(cell)) => cell.width(self.tolerance.tie()),
            _ => None,
        }
    }

    pub fn smallest_box(self) -> Option<Answer> {
        let Input::Points(dim, entries) = self.input else { return None };
        if dim > PAPER_MAX_RANK {
            smallest_box::find(dim, entries)
        } else {
            cube(dim, entries).map(|size| size.answer())
        }
    }

    pub fn simplex_size(self) -> Option<(i64, Map)> {
        let Input::Points(3, entries) = self.input else { return None };
        simplex::find(entries.as_chunks().0)
    }

    pub fn normal_form(self, is_linear: bool) -> Option<Answer> {
        let Input::Points(dim, entries) = self.input else { return None };
        normal_form::find(dim, entries, is_linear)
    }

    pub fn each_line(self, is_interior: bool, visit: VisitLine) -> Option<()> {
        let Input::Points(dim, entries) = self.input else { return None };
        points::each_line(dim, entries, is_interior, visit)
    }

    /// An integer point, which has been checked against the rows, or `Some(None)` if there is none.
    pub fn integer_point(self) -> Option<Option<Row>> {
        let Input::Rows(polyhedron) = self.input else { return None };
        let holds = |point: &Row| polyhedron.contains(point, &mut Budget::new(None, None)) == Ok(true);
        tiny::point(polyhedron).filter(|found| found.iter().all(holds))
    }
}

// The calls that take no body have no limit of steps, and their routes allocate nothing.

/// The smallest box of points in up to three dimensions.
#[inline(always)]
pub fn cube(dim: usize, points: &[i64]) -> Option<WordBox> {
    open().and_then(
        #[inline(always)]
        |()| cube::find(dim, points),
    )
}

/// The lattice width of points, without its directions.
pub fn least_width(dim: usize, points: &[i64]) -> Option<i64> {
    open().and_then(|()| width::least(dim, points, None).or_else(|| Some(cube(dim, points)?.widths()[0])))
}

/// Hands `write` each row of the basis of a cell of up to nine doubles: its number, coefficients, entries and norm.
#[inline(always)]
pub fn small_cell(given: &[f64], ambient: usize, norm: CellNorm, write: impl WriteRow) -> Option<()> {
    let rank = open().map(|()| given.len() / ambient).filter(|&rank| rank <= PAPER_MAX_RANK && given.len() <= 9)?;
    let mut cell = SmallCell::empty(rank, ambient, norm);
    cell.reduce(given).map(|()| cell.write_basis(Tolerance::default().tie(), write))
}

/// The same for a Euclidean cell in space that has no ties to settle, with its rows kept in registers.
#[inline(always)]
pub fn usual_cell(read: impl Fn() -> [f64; 9], write: impl WriteRow) -> Option<()> {
    open().and_then(|()| plain_basis(read, write))
}

/// What finds minimum images in doubles, from a Minkowski basis of a Euclidean cell.
pub fn images(matrix: &[Number], cell: &[Number], space: usize) -> Option<Box<Frame>> {
    open().and_then(|()| Frame::new(matrix, cell, space)).map(Box::new)
}

/// Lists the short vectors of a Euclidean lattice in machine arithmetic.
pub fn list(solver: &mut Solver, bound: &Bound, keep: KeepVector) -> Option<Step<()>> {
    open().and_then(|()| lists::euclidean(solver, bound, keep))
}

/// The default method on Z^d under a callback that may be called `limit` times.
#[inline(always)]
pub fn near_origin<T: Returned>(norm: &mut NearOrigin<T>, limit: Option<u64>) -> Option<NearBasis<T>> {
    open()
        .filter(|()| limit.is_none_or(|limit| limit >= near_origin::MOST_CALLS))
        .and_then(|()| near_origin::reduce(norm))
}
