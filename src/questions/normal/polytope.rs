//! The normal forms of a polytope, under affine maps and under linear ones.

use crate::euclid::{Keys, LeastBasis, QuadraticForm, least_basis, lll};
use crate::limits::MAX_NORMAL_DIM;
use crate::numbers::{Int, Row, Rows, Unmetered, hermite, matrix, memory, sort_by, sorted_places, unimodular};
use crate::polyhedra::corners;
use crate::questions::point_set::PointSet;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// The map x ↦ rows · x + shift.
pub struct IntegerMap {
    pub rows: Rows,
    pub shift: Row,
}

impl IntegerMap {
    /// This map, followed by the inverse of another.
    pub fn then_back(&self, other: &Self) -> Step<Self> {
        let back = unimodular::inverse(&other.rows, &mut Unmetered)?;
        let shift = matrix::plus(&self.shift, &(-1).into(), &other.shift);
        Ok(Self { rows: matrix::product(&back, &self.rows), shift: matrix::image(&back, &shift) })
    }
}

pub struct PolytopeForm {
    pub map: IntegerMap,
    /// The images of the vertices in order, over `scale`.
    pub vertices: Vec<Int>,
    pub scale: Int,
    pub automorphisms: u64,
    /// Maps of the given body to itself that generate those, if they were wanted.
    pub generators: Vec<IntegerMap>,
}

/// The vertices in a reduced basis.
struct Vertices {
    points: PointSet,
    /// If a map may shift them: where they are taken from, and the period modulo which the heights of that point count.
    shifts: Option<(Row, Int)>,
    bits: u64,
}

impl Vertices {
    fn new(points: PointSet, shifts: Option<(Row, Int)>) -> Self {
        let bits = matrix::bits(points.entries.iter().chain(shifts.iter().map(|(_, period)| period)));
        Self { points, shifts, bits }
    }

    fn least_basis(&self, gram: Rows, budget: &mut Budget) -> Step<LeastBasis> {
        least_basis(&QuadraticForm::new(gram, Int::ONE), self, &vec![0; self.points.iter().len()], budget)
    }

    /// Each vertex's coordinate along `h`. With shifts, the least is from 0 to below the period.
    fn coordinates(&self, h: &[i64]) -> Row {
        let h = matrix::of_words(h);
        let height = |point: &[Int]| matrix::dot(point, &h);
        let mut heights: Row = self.points.iter().map(height).collect();
        let Some((origin, period)) = &self.shifts else { return heights };
        let mut shift = heights.iter().min().cloned().unwrap_or_default();
        if !period.is_one() {
            shift -= &residue(&(height(origin) + &shift), period);
        }
        heights.iter_mut().for_each(|height| *height -= &shift);
        heights
    }
}

fn without_kernel(gram: &[Row], nullity: usize) -> Rows {
    gram[nullity..].iter().map(|row| row[nullity..].to_vec()).collect()
}

/// The state is each vertex's place among the different lists of coordinates so far.
impl Keys for Vertices {
    type State = Vec<usize>;
    type Key = Vec<(usize, Int)>;

    fn key(&self, places: &Vec<usize>, h: &[i64], budget: &mut Budget) -> Step<Self::Key> {
        budget.products(places.len() * (self.points.dim + 8), self.bits, 8)?;
        let mut key: Self::Key = places.iter().copied().zip(self.coordinates(h)).collect();
        sort_by(&mut key, &Ord::cmp)?;
        Ok(key)
    }

    fn after(&self, places: &Vec<usize>, h: &[i64]) -> Step<Vec<usize>> {
        let (coordinates, mut next) = (self.coordinates(h), vec![0; places.len()]);
        let key = |i: usize| (places[i], &coordinates[i]);
        let order = sorted_places(places.len(), &|i, j| key(i).cmp(&key(j)))?;
        order.windows(2).for_each(|pair| next[pair[1]] = next[pair[0]] + usize::from(key(pair[0]) != key(pair[1])));
        Ok(next)
    }
}

fn residue(x: &Int, modulus: &Int) -> Int {
    x - x.floor_div(modulus) * modulus
}

/// Changes the normals of a flat body so that its height along each is an integer, but for the last, where it is least.
/// It gives the finest step of those heights over `scale`, and a normal that has that height modulo `scale`.
fn level(normals: &mut Rows, point: &[Int], scale: &Int, budget: &mut Budget) -> Step<(Int, Row)> {
    let (dim, height) = (point.len(), |h: &[Int]| residue(&matrix::dot(h, point), scale));
    let Some(mut last) = normals.pop() else { return Ok((scale.clone(), vec![Int::ZERO; dim])) };
    // Euclid's algorithm takes fewer steps than the numbers have bits.
    budget.products((normals.len() + 2) * (dim + 2) * scale.bits() as usize, scale.bits(), 8)?;
    last.push(height(&last));
    for (i, normal) in normals.iter_mut().enumerate().rev() {
        normal.push(height(normal));
        hermite::gather(&mut last, normal, dim);
        // A height of 0 is also one of `scale`.
        if i == 0 && !last[dim].is_zero() && !(scale % &last[dim]).is_zero() {
            normal[dim] = scale.clone();
            hermite::gather(&mut last, normal, dim);
        }
        normal.pop();
    }
    if &last[dim] * 2 > *scale {
        last = matrix::negated(&last);
        last[dim] += scale;
    }
    let mut step = [vec![Int::ZERO; dim], vec![scale.clone()]].concat();
    hermite::gather(&mut step, &mut last.clone(), dim);
    normals.push(last[..dim].to_vec());
    Ok((step.pop().ok_or(ErrorKind::Internal)?, step))
}

/// The vertices of a solid body in a reduced basis, with the least basis in those coordinates.
struct Solid {
    points: PointSet,
    reduced: Rows,
    least: LeastBasis,
}

impl Solid {
    /// `rows` are reduced under the spread of all points, which is `gram` there. The vertices are taken from the first point.
    fn new(given: &PointSet, mut rows: Rows, mut gram: Rows, period: &Int, budget: &mut Budget) -> Step<Self> {
        let (first, rank) = (&given.entries[..given.dim], rows.len());
        if rank == 0 {
            let least = LeastBasis { rows: Rows::new(), count: 1, images: Vec::new() };
            return Ok(Self { points: PointSet { dim: 1, entries: vec![Int::ZERO] }, reduced: rows, least });
        }
        let origin = |rows: &[Row]| matrix::image(rows, first);
        let mut points = given.moved(&rows, &origin(&rows), budget)?.sorted()?;
        let places = corners(rank, &points.entries, budget)?;
        if places.len() < given.iter().len() {
            points = points.picked(places.into_iter())?;
            let reduced = points.reduce_spread(budget)?;
            points = points.moved(&reduced.rows, &vec![Int::ZERO; rank], budget)?;
            (rows, gram) = (matrix::product(&reduced.rows, &rows), reduced.gram);
        }
        let vertices = Vertices::new(points, Some((origin(&rows), period.clone())));
        let least = vertices.least_basis(gram, budget)?;
        Ok(Self { points: vertices.points, reduced: rows, least })
    }
}

/// A polytope whose least basis is known.
struct Placing<'a> {
    solid: Solid,
    first: &'a [Int],
    scale: &'a Int,
    /// The normals of a flat body, and what [`level`] has given for them.
    normals: Rows,
    period: Int,
    step: Row,
}

impl Placing<'_> {
    /// The map to the normal form whose first rows are the least basis or one that ties with it, and the vertices.
    fn map(&self, basis: &[Row], budget: &mut Budget) -> Step<(IntegerMap, PointSet)> {
        let Self { solid, first, scale, period, .. } = self;
        let (dim, rank) = (first.len(), basis.len());
        let points = solid.points.moved(basis, &vec![Int::ZERO; rank], budget)?.entries;
        let mut rows = matrix::product(basis, &solid.reduced);
        rows.extend_from_slice(&self.normals);
        let (mut shift, mut starts) = (Row::with_capacity(dim), Row::with_capacity(dim));
        for (k, row) in rows.iter_mut().enumerate() {
            let heights = points.iter().skip(k).step_by(rank.max(1)).filter(|_| k < rank);
            let low = heights.min().unwrap_or(&Int::ZERO);
            if k < rank && period != *scale {
                let times = residue(&(matrix::dot(row, first) + low), scale).floor_div(period);
                matrix::add_multiple(row, &-times, &self.step);
            }
            let height = matrix::dot(row, first);
            shift.push(-(&height + low).floor_div(scale));
            starts.push(height + &shift[k] * *scale);
        }
        let count = solid.points.iter().len();
        let image = |i: usize| matrix::plus(&starts, &Int::ONE, &points[i * rank..][..rank]);
        let entries = memory::collected(count * dim, (0..count).flat_map(image))?;
        Ok((IntegerMap { rows, shift }, PointSet { dim, entries }))
    }
}

impl PolytopeForm {
    /// A body that is its own normal form is given the identity.
    fn unmoved_if_same(mut self, given: &PointSet) -> Step<Self> {
        if self.vertices.len() == given.entries.len() && self.vertices == given.sorted()?.entries {
            self.map = IntegerMap { rows: matrix::identity(given.dim), shift: vec![Int::ZERO; given.dim] };
        }
        Ok(self)
    }
}

/// The form under affine maps. The error is `UnsupportedDimension` if the points span too many dimensions.
pub fn affine_form(given: &PointSet, scale: Int, wants_generators: bool, budget: &mut Budget) -> Step<PolytopeForm> {
    let lll::Reduced { rows, nullity, gram } = given.reduce_spread(budget)?;
    let first = &given.entries[..given.dim];
    ErrorKind::UnsupportedDimension.unless(given.dim - nullity <= MAX_NORMAL_DIM)?;
    let [mut normals, rows] = lll::split_kernel(rows, nullity, budget)?;
    let (period, step) = level(&mut normals, first, &scale, budget)?;
    let solid = Solid::new(given, rows, without_kernel(&gram, nullity), &period, budget)?;
    let placing = Placing { solid, first, scale: &scale, normals, period, step };
    let LeastBasis { rows: least, count: automorphisms, images } = &placing.solid.least;
    let (map, vertices) = placing.map(least, budget)?;
    let generator = |image: &Rows| placing.map(image, budget)?.0.then_back(&map);
    let generators = images.iter().filter(|_| wants_generators).map(generator).collect::<Step<_>>()?;
    let (vertices, automorphisms) = (vertices.sorted()?.entries, *automorphisms);
    PolytopeForm { map, vertices, scale, automorphisms, generators }.unmoved_if_same(given)
}

/// The form under linear maps. Its quadratic form is that of the moments of the vertices about the origin.
pub fn linear_form(given: &PointSet, scale: Int, wants_generators: bool, budget: &mut Budget) -> Step<PolytopeForm> {
    let corners = given.vertices(budget)?;
    let lll::Reduced { rows, nullity, gram } = lll::reduce(corners.moments(budget)?, 0, budget)?;
    ErrorKind::UnsupportedDimension.unless(given.dim - nullity <= MAX_NORMAL_DIM)?;
    let [normals, reduced] = lll::split_kernel(rows, nullity, budget)?;
    let zero = vec![Int::ZERO; given.dim];
    let least = if reduced.is_empty() {
        LeastBasis { rows: Rows::new(), count: 1, images: Vec::new() }
    } else {
        Vertices::new(corners.moved(&reduced, &zero, budget)?, None)
            .least_basis(without_kernel(&gram, nullity), budget)?
    };
    let map_of = |basis: &Rows| IntegerMap {
        rows: [matrix::product(basis, &reduced), normals.clone()].concat(),
        shift: zero.clone(),
    };
    let map = map_of(&least.rows);
    let wanted = least.images.iter().filter(|_| wants_generators);
    let generators = wanted.map(|image| map_of(image).then_back(&map)).collect::<Step<_>>()?;
    let vertices = corners.moved(&map.rows, &zero, budget)?.sorted()?.entries;
    PolytopeForm { map, vertices, scale, automorphisms: least.count, generators }.unmoved_if_same(given)
}
