//! The normal form of a polytope.

use crate::euclid::{Coefficients, Keys, QuadraticForm, least_basis, lll};
use crate::limits::MAX_NORMAL_DIM;
use crate::numbers::{Allowance, Int, Number, Row, Rows, hermite, matrix, memory, sort_by};
use crate::polyhedra::corners;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// The map, and the images of the vertices in order. The shift is integral, and the images are over `scale`.
pub struct PolytopeForm {
    pub rows: Rows,
    pub shift: Row,
    pub vertices: Vec<Int>,
    pub scale: Int,
    pub automorphisms: u64,
}

/// Integer points, one after the other.
struct Points {
    dim: usize,
    entries: Vec<Int>,
}

impl Points {
    /// The numbers over their common denominator, and that.
    fn of(dim: usize, numbers: &[Number], budget: &mut Budget) -> Step<(Self, Int)> {
        let (mut scale, mut entries, mut allowance) =
            (Int::ONE, memory::reserved(numbers.len())?, Allowance::default());
        entries.extend(numbers.iter().map_while(Number::to_i64).map(Int::from));
        if entries.len() < numbers.len() {
            entries.clear();
            for x in numbers.iter().filter_map(Number::exact) {
                budget.products(16, scale.bits(), x.den.bits())?;
                scale = scale.lcm(&x.den);
            }
            for x in numbers.iter().filter_map(Number::exact) {
                budget.products(2, scale.bits(), x.num.bits().max(x.den.bits()))?;
                allowance.spend(memory::weight([&x.num, &scale]))?;
                entries.push(x.num * (&scale / x.den));
            }
        }
        Ok((Self { dim, entries }, scale))
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = &[Int]> + Clone {
        self.entries.chunks_exact(self.dim)
    }

    fn picked(&self, places: impl ExactSizeIterator<Item = usize>) -> Step<Self> {
        let mut entries = memory::reserved(places.len() * self.dim)?;
        places.for_each(|i| entries.extend_from_slice(&self.entries[i * self.dim..][..self.dim]));
        Ok(Self { dim: self.dim, entries })
    }

    /// Each point once, in lexicographic order.
    fn sorted(&self) -> Step<Self> {
        let point = |i: usize| &self.entries[i * self.dim..][..self.dim];
        let mut places = memory::collected(self.iter().len(), 0..self.iter().len())?;
        sort_by(&mut places, &|&i, &j| point(i).cmp(point(j)));
        places.dedup_by_key(|i| point(*i));
        self.picked(places.into_iter())
    }

    /// The heights along `rows`, from those of `origin`.
    fn moved(&self, rows: &[Row], origin: &[Int], budget: &mut Budget) -> Step<Self> {
        let (bits, own) = (matrix::bits(rows.iter().flatten()), matrix::bits(self.entries.iter().chain(origin)));
        let mut entries = memory::reserved(self.iter().len() * rows.len())?;
        if bits + own > 56 {
            memory::ensure(4 * entries.capacity() * (64 + (bits + own) as usize / 8))?;
        }
        for point in self.iter() {
            budget.products(self.dim * rows.len(), bits, own)?;
            entries.extend(rows.iter().zip(origin).map(|(row, origin)| matrix::dot(row, point) - origin));
        }
        Ok(Self { dim: rows.len(), entries })
    }

    /// The spread of a direction h is the sum of (h·p − h·q)² over the pairs of points. This is its reduced basis.
    fn reduce_spread(&self, budget: &mut Budget) -> Step<lll::Reduced> {
        let (dim, count, bits) = (self.dim, Int::from(self.iter().len() as i64), matrix::bits(&self.entries));
        let (mut gram, mut sums) = (vec![vec![Int::ZERO; dim]; dim], vec![Int::ZERO; dim]);
        for point in self.iter() {
            budget.products(dim * dim, bits, bits)?;
            matrix::add_multiple(&mut sums, &Int::ONE, point);
            gram.iter_mut().enumerate().for_each(|(i, row)| matrix::add_multiple(&mut row[..=i], &point[i], point));
        }
        for (i, j) in (0..dim).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            gram[i][j] = &gram[i][j] * &count - &sums[i] * &sums[j];
            gram[j][i] = gram[i][j].clone();
        }
        lll::reduce(gram, 0, budget)
    }
}

/// The vertices in a reduced basis, from an origin whose own heights count only modulo `period`.
struct Vertices {
    points: Points,
    origin: Row,
    period: Int,
    bits: u64,
}

impl Vertices {
    /// Each vertex's coordinate along `h`, where the least is from 0 to below the period.
    fn coordinates(&self, h: &Coefficients) -> Row {
        let h = matrix::of_words(&h[..self.points.dim]);
        let height = |point: &[Int]| matrix::dot(point, &h);
        let mut heights: Row = self.points.iter().map(height).collect();
        let mut shift = heights.iter().min().cloned().unwrap_or_default();
        if !self.period.is_one() {
            shift -= &residue(&(height(&self.origin) + &shift), &self.period);
        }
        heights.iter_mut().for_each(|height| *height -= &shift);
        heights
    }
}

/// The state is each vertex's place among the different lists of coordinates so far.
impl Keys for Vertices {
    type State = Vec<usize>;
    type Key = Vec<(usize, Int)>;

    fn key(&self, places: &Vec<usize>, h: &Coefficients, budget: &mut Budget) -> Step<Self::Key> {
        budget.products(places.len() * (self.points.dim + 8), self.bits, 8)?;
        let mut key: Self::Key = places.iter().copied().zip(self.coordinates(h)).collect();
        sort_by(&mut key, &Ord::cmp);
        Ok(key)
    }

    fn after(&self, places: &Vec<usize>, h: &Coefficients) -> Vec<usize> {
        let (coordinates, mut order, mut next): (_, Vec<usize>, _) =
            (self.coordinates(h), (0..places.len()).collect(), vec![0; places.len()]);
        let key = |i: usize| (places[i], &coordinates[i]);
        sort_by(&mut order, &|&i, &j| key(i).cmp(&key(j)));
        order.windows(2).for_each(|pair| next[pair[1]] = next[pair[0]] + usize::from(key(pair[0]) != key(pair[1])));
        next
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

/// The vertices along the rows of a solid body's least basis, from `first`, with that basis and its automorphisms.
fn solid(
    given: &Points,
    mut rows: Rows,
    mut gram: Rows,
    period: &Int,
    budget: &mut Budget,
) -> Step<(Points, Rows, u64)> {
    let (first, rank) = (&given.entries[..given.dim], rows.len());
    let origin = |rows: &[Row]| matrix::image(rows, first);
    let mut points = given.moved(&rows, &origin(&rows), budget)?.sorted()?;
    let (places, zero) = (corners(rank, &points.entries, budget)?, vec![Int::ZERO; rank]);
    if places.len() < given.iter().len() {
        points = points.picked(places.into_iter())?;
        let reduced = points.reduce_spread(budget)?;
        (points, rows, gram) =
            (points.moved(&reduced.rows, &zero, budget)?, matrix::product(&reduced.rows, &rows), reduced.gram);
    }
    let (start, bits) = (vec![0; points.iter().len()], matrix::bits(points.entries.iter().chain([period])));
    let vertices = Vertices { points, origin: origin(&rows), period: period.clone(), bits };
    let (least, automorphisms) = least_basis(&QuadraticForm::new(gram, Int::ONE), &vertices, &start, budget)?;
    Ok((vertices.points.moved(&least, &zero, budget)?, matrix::product(&least, &rows), automorphisms))
}

/// The error is `UnsupportedDimension` if the points span too many dimensions.
pub fn normal_form(dim: usize, numbers: &[Number], budget: &mut Budget) -> Step<PolytopeForm> {
    let (given, scale) = Points::of(dim, numbers, budget)?;
    let lll::Reduced { rows, nullity, gram } = given.reduce_spread(budget)?;
    let (first, rank) = (&given.entries[..dim], dim - nullity);
    ErrorKind::UnsupportedDimension.unless(rank <= MAX_NORMAL_DIM)?;
    let [mut normals, rows] = lll::split_kernel(rows, nullity, budget)?;
    let gram = gram[nullity..].iter().map(|row| row[nullity..].to_vec()).collect();
    let (period, step) = level(&mut normals, first, &scale, budget)?;
    let (points, mut rows, automorphisms) = match rank {
        0 => (Points { dim: 1, entries: vec![Int::ZERO] }, rows, 1),
        _ => solid(&given, rows, gram, &period, budget)?,
    };
    rows.extend(normals);
    let (mut shift, mut starts) = (Row::with_capacity(dim), Row::with_capacity(dim));
    for (k, row) in rows.iter_mut().enumerate() {
        let low = points.iter().filter(|_| k < rank).map(|point| &point[k]).min().unwrap_or(&Int::ZERO);
        if k < rank && period != scale {
            let times = residue(&(matrix::dot(row, first) + low), &scale).floor_div(&period);
            matrix::add_multiple(row, &-times, &step);
        }
        let height = matrix::dot(row, first);
        shift.push(-(&height + low).floor_div(&scale));
        starts.push(height + &shift[k] * &scale);
    }
    let image = |point: &[Int]| matrix::plus(&starts, &Int::ONE, &point[..rank]);
    let entries = memory::collected(points.iter().len() * dim, points.iter().flat_map(image))?;
    let vertices = Points { dim, entries }.sorted()?.entries;
    if vertices.len() == given.entries.len() && vertices == given.sorted()?.entries {
        (rows, shift) = (matrix::identity(dim), vec![Int::ZERO; dim]);
    }
    Ok(PolytopeForm { rows, shift, vertices, scale, automorphisms })
}
