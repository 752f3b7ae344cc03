//! The norm along a direction, the Minkowski basis, the minima and the smallest box.

use super::map::Map;
use crate::bodies::{Body, Shape, check_dim};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_RANK;
use crate::numbers::memory::{self, Allowance};
use crate::numbers::number::{Number, flattened};
use crate::numbers::table::{Numbers, Table};
use crate::reduction::frame::Frame;
use num_bigint::BigInt;
use num_traits::One;

/// A Minkowski basis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Basis {
    /// The basis vectors as rows, shortest first. The determinant is +1.
    pub matrix: Vec<Number>,
    /// Their norms μ_1 … μ_d, which for a convex body are ls_1 … ls_d.
    pub norms: Vec<Number>,
    /// For a cell, the rows of matrix · cell. Otherwise it is empty.
    pub cell: Vec<Number>,
}

/// The successive minima.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minima {
    /// λ_1 … λ_d.
    pub norms: Vec<Number>,
    /// Independent vectors that attain them, as rows. They need not be a basis.
    pub vectors: Vec<Number>,
}

/// The smallest box that holds a unimodular image of a body.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SmallestBox {
    /// It takes the body into [0, ls_1] × … × [0, ls_d], touching every side.
    pub map: Map,
    /// ls_1 … ls_d: first the lattice width, last the cube size.
    pub widths: Vec<Number>,
    /// The successive minima λ_1 … λ_d.
    pub minima: Vec<Number>,
}

pub fn wrong_body(question: &str, kinds: &str) -> Error {
    Error::new(ErrorKind::WrongBody, format!("{question} needs a body from {kinds}"))
}

/// Splits the norms of `frame.vectors()` into those of the basis and the minima.
fn split(mut norms: Vec<Number>) -> (Vec<Number>, Vec<Number>) {
    let mut minima = norms.clone();
    if norms.len() > MAX_RANK {
        norms.pop();
        minima.swap_remove(2);
    }
    (norms, minima)
}

impl Body<'_> {
    /// The Minkowski basis, and the norms of its `vectors()`.
    pub(crate) fn frame(&self) -> Result<(Frame, Vec<Number>), Error> {
        check_dim(self.dim(), MAX_RANK, "a reduced basis or a size")?;
        let (norms, frame) = match &self.0 {
            Shape::Polytope(polytope) | Shape::Ball(polytope) => {
                let (frame, sample) = polytope.frame()?;
                (frame.vectors().map(|h| sample.number(sample.width(h))).collect(), frame)
            }
            Shape::Support(support) => {
                let frame = support.frame()?;
                (frame.vectors().map(|h| support.width(h).map(Number::double)).collect::<Result<_, _>>()?, frame)
            }
            Shape::Lattice(lattice) => {
                let frame = lattice.frame()?;
                (frame.vectors().map(|h| lattice.norm(h, &BigInt::one())).collect(), frame)
            }
            Shape::Cell(cell) => {
                let frame = cell.frame();
                (frame.vectors().zip(cell.norms).map(|(_, norm)| Number::double(norm)).collect(), frame)
            }
        };
        Ok((frame, norms))
    }

    /// The norm of one vector, which need not be integral. For a convex body that is its width along it.
    pub fn norm(&self, vector: Numbers) -> Result<Number, Error> {
        if vector.len() != self.dim() {
            let message = format!("the vector has {} entries, and the body has dimension {}", vector.len(), self.dim());
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let table = Table::read(vector, self.dim(), 1)?;
        let row = table.row(0);
        let (divisor, h) = (&row[0], &row[1..]);
        Ok(match &self.0 {
            Shape::Polytope(polytope) | Shape::Ball(polytope) => {
                let ends = polytope.along(h)?;
                Number::fraction(ends.width(h), &ends.scale * divisor)
            }
            Shape::Support(support) => Number::double(support.width(h)? / Number::integer(divisor.clone()).to_f64()),
            Shape::Lattice(lattice) => lattice.norm(h, divisor),
            Shape::Cell(cell) => Number::double(cell.exact()?.norm(h, divisor).to_f64()),
        })
    }

    /// A Minkowski basis, in 1 to 3 dimensions. If the standard basis is one, it comes back unchanged.
    pub fn basis(&self) -> Result<Basis, Error> {
        if let Shape::Cell(cell) = &self.0 {
            let doubles = |entries: &[f64]| entries.iter().copied().map(Number::double).collect();
            return Ok(match cell.reduced_as_given() {
                Some(norms) => Basis {
                    matrix: (0..cell.rank * cell.rank).map(|i| i64::from(i % (cell.rank + 1) == 0).into()).collect(),
                    norms: doubles(&norms[..cell.rank]),
                    cell: doubles(cell.given()),
                },
                None => Basis {
                    matrix: cell.matrix(),
                    norms: doubles(&cell.norms[..cell.rank]),
                    cell: doubles(cell.reduced()),
                },
            });
        }
        let (frame, norms) = self.frame()?;
        let cell = if let Shape::Lattice(lattice) = &self.0 { lattice.moved_cell(&frame.rows) } else { Vec::new() };
        Ok(Basis { matrix: flattened(&frame.rows), norms: split(norms).0, cell })
    }

    /// The successive minima with their vectors, in 1 to 3 dimensions.
    pub fn minima(&self) -> Result<Minima, Error> {
        let (Frame { mut rows, third_minimum }, norms) = self.frame()?;
        if let Some(u) = third_minimum {
            rows[2] = u;
        }
        Ok(Minima { norms: split(norms).1, vectors: flattened(&rows) })
    }

    /// The smallest box of a convex body in 1 to 3 dimensions, and the map into it.
    pub fn smallest_box(&self) -> Result<SmallestBox, Error> {
        check_dim(self.dim(), MAX_RANK, "the cube size")?;
        let (shift, norms, frame) = match &self.0 {
            Shape::Polytope(polytope) => {
                let (frame, sample) = polytope.frame()?;
                let shift = frame.rows.iter().map(|h| sample.number(-sample.range(h).0)).collect();
                (shift, frame.vectors().map(|h| sample.number(sample.width(h))).collect(), frame)
            }
            Shape::Support(support) => {
                let (frame, norms) = self.frame()?;
                (support.shift(&frame.rows)?, norms, frame)
            }
            _ => return Err(wrong_body("the smallest box", "points, inequalities or a support function")),
        };
        let (widths, minima) = split(norms);
        Ok(SmallestBox { map: Map::new(frame.rows, shift), widths, minima })
    }

    /// The points that the body was given, or the vertices of its inequalities, row by row.
    pub fn points(&self) -> Result<Vec<Number>, Error> {
        let Shape::Polytope(polytope) = &self.0 else {
            return Err(wrong_body("the list of points", "points or inequalities"));
        };
        let (mut points, mut allowance) = (memory::reserved(polytope.0.count * self.dim())?, Allowance::default());
        for i in 0..polytope.0.count {
            let row = polytope.0.row(i);
            allowance.spend(memory::weight(row.iter()) + self.dim() * memory::weight(&row[..1]))?;
            points.extend(row[1..].iter().map(|x| Number::fraction(x.clone(), row[0].clone())));
        }
        Ok(points)
    }
}
