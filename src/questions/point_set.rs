//! The points of a polytope over one denominator, as its hull, its normal forms and its lattice sizes take them.

use crate::euclid::lll;
use crate::numbers::{Allowance, Int, Number, Point, Row, Rows, matrix, memory, sorted_places};
use crate::polyhedra::{Polyhedron, corners};
use crate::runtime::Budget;
use crate::status::Step;

/// Integer points, one after the other.
pub struct PointSet {
    pub dim: usize,
    pub entries: Vec<Int>,
}

impl PointSet {
    /// The numbers over their common denominator, and that.
    pub fn of(dim: usize, numbers: &[Number], budget: &mut Budget) -> Step<(Self, Int)> {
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

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Int]> + Clone {
        self.entries.chunks_exact(self.dim)
    }

    pub fn picked(&self, places: impl ExactSizeIterator<Item = usize>) -> Step<Self> {
        let mut entries = memory::reserved(places.len() * self.dim)?;
        places.for_each(|i| entries.extend_from_slice(&self.entries[i * self.dim..][..self.dim]));
        Ok(Self { dim: self.dim, entries })
    }

    /// The place of each different point, in lexicographic order.
    fn order(&self) -> Step<Vec<usize>> {
        let point = |i: usize| &self.entries[i * self.dim..][..self.dim];
        let mut places = sorted_places(self.iter().len(), &|i, j| point(i).cmp(point(j)))?;
        places.dedup_by_key(|i| point(*i));
        Ok(places)
    }

    /// Each point once, in lexicographic order.
    pub fn sorted(&self) -> Step<Self> {
        self.picked(self.order()?.into_iter())
    }

    /// The vertices of their hull, in lexicographic order.
    pub fn vertices(&self, budget: &mut Budget) -> Step<Self> {
        let lll::Reduced { rows, nullity, .. } = self.reduce_spread(budget)?;
        let solid = &rows[nullity..];
        if solid.is_empty() {
            return self.picked(0..1);
        }
        let moved = self.moved(solid, &matrix::image(solid, &self.entries[..self.dim]), budget)?;
        let order = moved.order()?;
        let places = corners(moved.dim, &moved.picked(order.iter().copied())?.entries, budget)?;
        self.picked(places.into_iter().map(|place| order[place]))?.sorted()
    }

    /// The heights along `rows`, from those of `origin`.
    pub fn moved(&self, rows: &[Row], origin: &[Int], budget: &mut Budget) -> Step<Self> {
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

    /// The quadratic form whose value at h is the sum of (h·p)² over the points.
    pub fn moments(&self, budget: &mut Budget) -> Step<Rows> {
        let (dim, bits) = (self.dim, matrix::bits(&self.entries));
        let mut gram = vec![vec![Int::ZERO; dim]; dim];
        for point in self.iter() {
            budget.products(dim * dim, bits, bits)?;
            gram.iter_mut().enumerate().for_each(|(i, row)| matrix::add_multiple(&mut row[..=i], &point[i], point));
        }
        for (i, j) in (0..dim).flat_map(|i| (0..i).map(move |j| (i, j))) {
            gram[j][i] = gram[i][j].clone();
        }
        Ok(gram)
    }

    pub fn sum(&self) -> Row {
        let mut sum = vec![Int::ZERO; self.dim];
        self.iter().for_each(|point| matrix::add_multiple(&mut sum, &Int::ONE, point));
        sum
    }

    /// The spread of a direction h is the sum of (h·p − h·q)² over the pairs of points. This is its reduced basis.
    pub fn reduce_spread(&self, budget: &mut Budget) -> Step<lll::Reduced> {
        let (count, sums) = (Int::from(self.iter().len() as i64), self.sum());
        let mut gram = self.moments(budget)?;
        for (row, own_sum) in gram.iter_mut().zip(&sums) {
            row.iter_mut().zip(&sums).for_each(|(x, sum)| *x = &*x * &count - own_sum * sum);
        }
        lll::reduce(gram, 0, budget)
    }

    /// The equations and the facets of their hull, if they are over `scale`.
    pub fn hull(&self, scale: &Int, budget: &mut Budget) -> Step<Polyhedron> {
        memory::ensure(8 * memory::weight(&self.entries))?;
        let points: Vec<Point> = self.iter().map(|point| Point::new(scale.clone(), point.iter().cloned())).collect();
        Polyhedron::of_points(&points, budget)
    }
}
