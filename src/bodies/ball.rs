//! Unit balls. The norm of a ball is the width of half its polar.

use super::inequalities::Inequalities;
use super::lattice::Lattice;
use super::points::Polytope;
use super::shape::{Kind, Shape};
use crate::euclid::lll;
use crate::fast::CellNorm;
use crate::limits::PAPER_MAX_RANK;
use crate::lp::Program;
use crate::lp::Solved;
use crate::numbers::{Allowance, Halfspace, Int, Point, Rows, elimination, entries_of, matrix, memory, sorted_places};
use crate::oracles::{Opening, Oracle};
use crate::polyhedra::{Polyhedron, Solution, incremental, unbounded};
use crate::runtime::{Budget, Error, Pass, Table, tuple};
use crate::status::{ErrorKind, Step};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, DefaultHasher};

/// Up to this dimension and this many rows, the checks and the hull of a ball would take far longer than a question.
/// Benchmark: the pairs of `benches/matrix.py`.
const MOST_DIM_OF_SLABS: usize = 4;
const MOST_ROWS_OF_SLABS: usize = 256;

/// Half the polar, or a cell under the max-norm. It lends the ball its norm, and nothing else.
struct Ball(Box<dyn Shape>);

impl Shape for Ball {
    fn kind(&self) -> Kind {
        Kind { dim: self.0.dim(), ..Kind::default() }
    }

    fn open(&self, opening: Opening, budget: &mut Budget) -> Step<Box<dyn Oracle + '_>> {
        self.0.open(opening, budget)
    }
}

/// What the hull of some points and their negatives is like.
enum Symmetry {
    /// The points lie in the plane with this normal.
    Flat(Vec<Int>),
    /// The negative of this row is not in the hull.
    Lopsided(usize),
    Symmetric {
        /// Each point p / q is the row q + p·y ≥ 0 of the polar.
        vertices: Vec<Halfspace>,
        /// The vertices of the polar, in up to three dimensions.
        polar: Option<Vec<Point>>,
    },
}

/// Keeps the first of equal points, in their order, and gives the places that they had.
fn drop_repeats(points: &mut Rows) -> Step<Vec<usize>> {
    let mut seen = HashSet::with_hasher(BuildHasherDefault::<DefaultHasher>::new());
    let mut places = memory::reserved(points.len())?;
    seen.try_reserve(points.len()).map_err(|_| ErrorKind::OutOfMemory)?;
    places.extend((0..points.len()).filter(|&place| seen.insert(&points[place])));
    for (kept, &place) in places.iter().enumerate() {
        points.swap(kept, place);
    }
    points.truncate(places.len());
    Ok(places)
}

/// The hull of `count` points, each a positive denominator and then numerators.
///
/// It is symmetric if the points include each vertex of the hull of themselves and their negatives.
fn hull(
    dim: usize,
    count: usize,
    point: impl Fn(usize) -> Result<Vec<Int>, Error>,
    budget: &mut Budget,
) -> Result<Symmetry, Error> {
    let mut points: Rows = memory::reserved(2 * count)?;
    let mut allowance = Allowance::default();
    for i in 0..count {
        let given = point(i)?;
        allowance.spend(3 * memory::weight(&given))?;
        budget.read(1000)?;
        budget.divisors(1, matrix::bits(&given))?;
        points.push(matrix::primitive(given));
    }
    for i in 0..count {
        allowance.spend(3 * memory::weight(&points[i]))?;
        let mut mirrored = matrix::negated(&points[i]);
        mirrored[0] = points[i][0].clone();
        points.push(mirrored);
    }
    let places = drop_repeats(&mut points)?;
    // As an inequality, the point (q, p) says q + p·y ≥ 0. Together they bound the polar.
    let mut points: Vec<Halfspace> = points.into_iter().map(Halfspace::from_entries).collect();
    if dim > PAPER_MAX_RANK {
        return Ok(by_linear_programs(dim, points, &places, count, budget)?);
    }
    match incremental::solve(dim, &points, budget)? {
        Solution::Empty => Err(ErrorKind::Internal.into()),
        Solution::Unbounded(normal) => Ok(Symmetry::Flat(normal)),
        Solution::Bounded { vertices: polar, facets } => {
            if let Some(row) =
                places.iter().zip(&facets).find_map(|(place, &facet)| place.checked_sub(count).filter(|_| facet))
            {
                return Ok(Symmetry::Lopsided(row));
            }
            let mut facets = facets.into_iter();
            points.retain(|_| facets.next() == Some(true));
            Ok(Symmetry::Symmetric { vertices: points, polar: Some(polar) })
        }
    }
}

/// The same without a list of vertices. Points from place `count` on are negatives that were not given.
fn by_linear_programs(
    dim: usize,
    points: Vec<Halfspace>,
    places: &[usize],
    count: usize,
    budget: &mut Budget,
) -> Step<Symmetry> {
    let given = places.partition_point(|&place| place < count);
    memory::ensure(4 * memory::weight(entries_of(&points)))?;
    let columns: Rows = (0..dim).map(|j| points.iter().map(|row| row.normal()[j].clone()).collect()).collect();
    let moments = lll::reduce(matrix::metered_gram(&columns, &mut Pass(budget))?, 0, budget)?;
    if moments.nullity > 0 {
        return Ok(Symmetry::Flat(moments.rows[0].clone()));
    }
    let polar = Program::new(dim, points[..given].to_vec())?;
    let mut active = Vec::new();
    for (point, place) in points.iter().zip(places).skip(given) {
        let solved = polar.solve(point.normal(), &mut active, budget)?;
        if !matches!(solved, Solved::Optimal { point: lowest, .. } if !point.scaled_at(&lowest).is_negative()) {
            return Ok(Symmetry::Lopsided(place - count));
        }
        budget.renew();
    }
    Ok(Symmetry::Symmetric { vertices: points, polar: None })
}

fn halved(dim: usize, mut polar: Vec<Point>) -> Step<Box<dyn Shape>> {
    let mut allowance = Allowance::default();
    for point in &mut polar {
        allowance.spend(memory::weight([point.den()]))?;
        point.homogeneous_mut()[0] = point.den() * 2;
    }
    Ok(Box::new(Ball(Box::new(Polytope(Table::of_points(dim, polar)?)))))
}

fn lopsided(row: usize, what: &str) -> Error {
    Error::in_row(ErrorKind::NotSymmetric, row, format!("the unit ball is not symmetric: row {} is {what}", row + 1))
}

pub fn of_vertices(table: &Table, budget: &mut Budget) -> Result<Box<dyn Shape>, Error> {
    match hull(table.width, table.count, |i| Ok(table.row(i).into_owned()), budget)? {
        Symmetry::Flat(normal) => {
            let message = format!("the unit ball is not solid: every row is orthogonal to {}", tuple(&normal));
            Err(Error::new(ErrorKind::NotSolid, message))
        }
        Symmetry::Lopsided(row) => Err(lopsided(row, "inside, and its negative lies outside")),
        Symmetry::Symmetric { polar: Some(polar), .. } => Ok(halved(table.width, polar)?),
        Symmetry::Symmetric { mut vertices, .. } => {
            vertices.iter_mut().flat_map(Halfspace::normal_mut).for_each(|x| *x = &*x * 2);
            let polar = Polyhedron::new(table.width, Vec::new(), vertices);
            Ok(Box::new(Ball(Box::new(Inequalities::new(polar)))))
        }
    }
}

/// A ball whose rows in words come in pairs |a·x| ≤ b is that of the max-norm on the columns a / b. This gives them as a cell.
fn columns_of_slabs(table: &Table) -> Option<(Rows, Int)> {
    let (dim, words) = (table.width - 1, table.words()?);
    (dim <= MOST_DIM_OF_SLABS && table.count <= MOST_ROWS_OF_SLABS).then_some(())?;
    let row = |i: usize| &words[i * table.width..][..table.width];
    // In this order, the rows with one b have their mirror images in the reverse order.
    let places = sorted_places(table.count, &|i, j| row(i).cmp(row(j))).ok()?;
    let (mut slabs, mut scale) = (Vec::new(), Int::ONE);
    for group in places.chunk_by(|&i, &j| row(i)[0] == row(j)[0]) {
        let are_mirrored = |(&i, &j): (&usize, &usize)| (1..=dim).all(|k| row(i)[k].checked_neg() == Some(row(j)[k]));
        (row(group[0])[0] > 0 && group.iter().zip(group.iter().rev()).all(are_mirrored)).then_some(())?;
        scale = Some(scale.lcm(&row(group[0])[0].into())).filter(|scale| scale.bits() < 32)?;
        slabs.extend(group[..group.len() / 2].iter().map(|&i| row(i)));
    }
    let coordinate = |k: usize| slabs.iter().map(|slab| &scale / slab[0] * slab[k]).collect();
    (slabs.len() >= dim).then(|| ((1..=dim).map(coordinate).collect(), scale.clone()))
}

pub fn of_inequalities(table: &Table, budget: &mut Budget) -> Result<Box<dyn Shape>, Error> {
    if let Some(cell) = columns_of_slabs(table)
        && elimination::first_dependent(&cell.0, budget)?.is_none()
    {
        return Ok(Box::new(Ball(Lattice::of_independent(cell, CellNorm::Max, false, budget)?)));
    }
    let polar_point = |i: usize| {
        let mut row = table.row(i)[1..].to_vec();
        if row.iter().all(Int::is_zero) {
            row[0] = 1.into();
        }
        if !row[0].is_positive() {
            let message = format!("the unit ball is not solid: row {} keeps the origin out of its interior", i + 1);
            return Err(Error::in_row(ErrorKind::NotSolid, i, message));
        }
        Ok(row)
    };
    match hull(table.width - 1, table.count, polar_point, budget)? {
        Symmetry::Flat(ray) => Err(unbounded(&ray)),
        Symmetry::Lopsided(row) => Err(lopsided(row, "valid, and its mirror image is not")),
        Symmetry::Symmetric { vertices, .. } => {
            let polar = vertices.into_iter().map(|row| Point::from_homogeneous(row.into_entries()));
            Ok(halved(table.width - 1, polar.collect())?)
        }
    }
}
