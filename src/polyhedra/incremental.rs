//! The vertices of `{x : b + a·x ≥ 0}` in up to three dimensions, in expected time n log n.
//!
//! The body is a cone over (1, x), and the inequalities cut it one by one in a shuffled order. Each
//! corner lists the inequalities that will cut it off, after Clarkson and Shor. A corner that lies
//! exactly on a new plane stays, as if the plane stood a little further out. So each corner always
//! has `dim` planes and `dim` neighbours, even in a flat body, and several corners may coincide.

use crate::numbers::{Allowance, Halfspace, Int, Point, Real, Rows, Wide, elimination, matrix, memory};
use crate::runtime::{Budget, Pass, product_cost};
use crate::status::{ErrorKind, Step};
use std::cmp::Reverse;
use std::mem::take;
use std::ops::{Add, Mul, Sub};

/// What a system of inequalities describes.
pub enum Solution {
    Empty,
    /// A direction along which the body has no end.
    Unbounded(Vec<Int>),
    Bounded {
        /// They are in lowest terms.
        vertices: Vec<Point>,
        /// Whether each inequality is a facet. This holds for a solid body without repeated inequalities.
        facets: Vec<bool>,
    },
}

/// A vector scaled to entries of at most 1, for signs that doubles can tell.
fn rough(exact: &[Int]) -> [f64; 4] {
    let top = exact.iter().max_by_key(|x| x.bits()).filter(|x| !x.is_zero()).map_or(1.0.into(), |x| Wide::of(x).abs());
    std::array::from_fn(|i| exact.get(i).map_or(0.0, |x| (Wide::of(x) / top).to_f64()))
}

/// A vector orthogonal to one, two or three rows that have one entry more.
fn orthogonal(rows: &[&[Int]]) -> Vec<Int> {
    // With entries below 2^41, a sum of six products of three fits 128 bits, and only the result is allocated.
    let mut words = [[0; 4]; 3];
    for (row, words) in rows.iter().zip(&mut words) {
        for (x, word) in row.iter().zip(words) {
            let Some(x) = x.to_i64().filter(|x| x.unsigned_abs() < 1 << 41) else { return cofactors::<Int>(rows) };
            *word = i128::from(x);
        }
    }
    cofactors::<i128>(&words.each_ref().map(|row| &row[..])[..rows.len()])
}

/// The same vector, as the signed minors that leave out one column each. They must fit `T`.
fn cofactors<T: Clone + Into<Int> + Add<Output = T> + Sub<Output = T>>(rows: &[&[T]]) -> Vec<Int>
where
    for<'a> &'a T: Mul<Output = T>,
{
    let minor = |i: usize, j: usize| &rows[0][i] * &rows[1][j] - &rows[0][j] * &rows[1][i];
    match rows {
        [a] => vec![a[1].clone().into(), -a[0].clone().into()],
        [_, _] => vec![minor(1, 2).into(), minor(2, 0).into(), minor(0, 1).into()],
        _ => {
            let m = [minor(0, 1), minor(0, 2), minor(0, 3), minor(1, 2), minor(1, 3), minor(2, 3)];
            let term = |i: usize, k: usize| &rows[2][i] * &m[k];
            vec![
                (term(1, 5) - term(2, 4) + term(3, 3)).into(),
                (term(2, 2) - term(0, 5) - term(3, 1)).into(),
                (term(0, 4) - term(1, 2) + term(3, 0)).into(),
                (term(1, 1) - term(0, 3) - term(2, 0)).into(),
            ]
        }
    }
}

#[derive(Default)]
struct Corner {
    /// Empty once the corner is cut off.
    ray: Vec<Int>,
    rough: [f64; 4],
    planes: [usize; 3],
    /// Neighbour `k` shares all planes but plane `k`.
    neighbours: [usize; 3],
    /// The planes still to come that cut this corner off, in their order.
    threats: Vec<u32>,
}

struct Cone<'a, 'b> {
    dim: usize,
    planes: Vec<(&'a [Int], [f64; 4])>,
    corners: Vec<Corner>,
    /// For each plane, the latest corner that it cuts off.
    victims: Vec<Option<usize>>,
    unused: Vec<usize>,
    allowance: Allowance,
    budget: &'a mut Budget<'b>,
}

impl Cone<'_, '_> {
    /// Whether the corner lies strictly outside the plane. Doubles decide unless it is within their rounding.
    fn cuts(&mut self, plane: usize, corner: &Corner) -> Step<bool> {
        let (exact, rough) = &self.planes[plane];
        let terms = [0, 1, 2, 3].map(|i| rough[i] * corner.rough[i]);
        let sum: f64 = terms.iter().sum();
        let size: f64 = terms.iter().map(|x| x.abs()).sum();
        if sum.abs() > 1e-14 * size + 1e-300 {
            return Ok(sum < 0.0);
        }
        self.budget.read(4 * product_cost(matrix::bits(*exact), matrix::bits(&corner.ray)))?;
        Ok(matrix::dot(exact, &corner.ray).is_negative())
    }

    /// Adds the corner on `planes` that lies strictly inside the plane `inside`.
    fn add(&mut self, planes: [usize; 3], inside: usize, neighbours: [usize; 3], suspects: &[u32]) -> Step<usize> {
        let rows = planes.map(|plane| self.planes[plane].0);
        self.allowance.spend(4 * memory::weight(rows.iter().copied().flatten()))?;
        let bits = matrix::bits(rows.iter().copied().flatten());
        self.budget.read(300 + 10 * suspects.len() as u64 + 24 * product_cost(bits, 2 * bits))?;
        let ray = orthogonal(&rows[..self.dim]);
        let mut corner = Corner { rough: rough(&ray), ray, planes, neighbours, threats: Vec::new() };
        if self.cuts(inside, &corner)? {
            corner.ray = matrix::negated(&corner.ray);
            corner.rough = corner.rough.map(|x| -x);
        }
        let index = self.unused.pop().unwrap_or(self.corners.len());
        for &plane in suspects {
            if self.cuts(plane as usize, &corner)? {
                self.allowance.spend(8)?;
                memory::push(&mut corner.threats, plane)?;
                self.victims[plane as usize] = Some(index);
            }
        }
        if index == self.corners.len() {
            self.allowance.spend(if self.corners.len() == self.corners.capacity() { index * 64 } else { 0 })?;
            memory::push(&mut self.corners, Corner::default())?;
        }
        self.corners[index] = corner;
        Ok(index)
    }

    /// Cuts with `plane`, the first that is still to come.
    fn cut(&mut self, plane: usize) -> Step<()> {
        let doomed = |corner: &Corner| corner.threats.first() == Some(&(plane as u32));
        let Some(first) = self.victims[plane].filter(|&victim| doomed(&self.corners[victim])) else { return Ok(()) };
        let mut gone = vec![first];
        let mut loose_ends = Vec::new();
        let mut next = 0;
        self.corners[first].ray.clear();
        while let Some(&old) = gone.get(next) {
            next += 1;
            for k in 0..self.dim {
                let kept = self.corners[old].neighbours[k];
                if doomed(&self.corners[kept]) {
                    if !take(&mut self.corners[kept].ray).is_empty() {
                        memory::push(&mut gone, kept)?;
                    }
                    continue;
                }
                // A plane that cuts a point of this edge cuts one of its ends.
                let suspects = merged(&self.corners[old].threats[1..], &self.corners[kept].threats)?;
                let mut planes = self.corners[old].planes;
                let left = std::mem::replace(&mut planes[k], plane);
                let new = self.add(planes, left, [kept; 3], &suspects)?;
                let back = self.corners[kept].neighbours[..self.dim].iter_mut().find(|corner| **corner == old);
                *back.ok_or(ErrorKind::Internal)? = new;
                for side in (0..self.dim).filter(|&side| side != k) {
                    let shared = (0..self.dim).find(|&i| i != k && i != side).map(|i| planes[i]);
                    memory::push(&mut loose_ends, (shared, new, side))?;
                }
            }
        }
        // Each edge of the new facet has two new ends, which name the same other plane.
        loose_ends.sort_unstable();
        for &[(_, a, side_of_a), (_, b, side_of_b)] in loose_ends.as_chunks().0 {
            self.corners[a].neighbours[side_of_a] = b;
            self.corners[b].neighbours[side_of_b] = a;
        }
        for old in gone {
            self.corners[old] = Corner::default();
            memory::push(&mut self.unused, old)?;
        }
        Ok(())
    }
}

/// The union of two sorted lists.
fn merged(mut a: &[u32], mut b: &[u32]) -> Step<Vec<u32>> {
    let mut union = memory::reserved(a.len() + b.len())?;
    while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
        union.push(x.min(y));
        a = &a[usize::from(x <= y)..];
        b = &b[usize::from(y <= x)..];
    }
    union.extend(a.iter().chain(b));
    Ok(union)
}

/// An order of insertion that is the same on every run, after Amenta, Choi and Rote.
///
/// Each inequality falls by chance into one of some rounds that double in size, which keeps the expected
/// time. Within a round their normals follow a Z-curve, so that each cut finds its corners in the cache.
fn shuffled(inequalities: &[Halfspace]) -> Step<Vec<usize>> {
    let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let key = |(i, row): (usize, &Halfspace)| {
        let chance = mix(mix(mix(i as u64 + 1)));
        let normal = rough(row.normal());
        let size = normal.iter().fold(f64::MIN_POSITIVE, |size, x| x.abs().max(size));
        let cells = normal.map(|x| ((x / size + 1.0) * 511.0) as u32);
        let curve = (0..30).fold(0, |curve, bit| curve | (cells[bit % 3] >> (bit / 3) & 1) << bit);
        (Reverse(chance.leading_zeros()), curve, chance, i)
    };
    let mut keys = memory::collected(inequalities.len(), inequalities.iter().enumerate().map(key))?;
    keys.sort_unstable();
    memory::collected(keys.len(), keys.iter().map(|key| key.3))
}

pub fn solve(dim: usize, inequalities: &[Halfspace], budget: &mut Budget) -> Step<Solution> {
    let count = inequalities.len();
    let units = matrix::identity(dim + 1);
    let opposite: Rows = units.iter().map(|unit| matrix::negated(unit)).collect();
    let row = |i: usize| match inequalities.get(i) {
        Some(given) => given.entries(),
        None => units.get(i - count).unwrap_or_else(|| &opposite[i - count - dim - 1]),
    };

    // The cone starts as a simplex. If the body holds a line, unit rows make up the rank and pin it.
    budget.read(500 * count as u64)?;
    let mut order = shuffled(inequalities)?;
    order.try_reserve_exact(2 * dim + 1).map_err(|_| ErrorKind::OutOfMemory)?;
    order.insert(0, count);
    order.extend(count + 1..=count + dim);
    memory::ensure(64 * inequalities.iter().map(|row| memory::weight(row.entries())).max().unwrap_or(0))?;
    for (place, found) in
        elimination::independent_rows(order.iter().map(|&i| row(i)), &mut Pass(budget))?.into_iter().enumerate()
    {
        order.swap(place, found);
    }
    let pins: Vec<usize> = order[..=dim].iter().copied().filter(|&i| i > count).collect();
    order.retain(|i| *i <= count || pins.contains(i));
    order.extend(pins.iter().map(|pin| pin + dim + 1));

    let planes = memory::collected(order.len(), order.iter().map(|&i| (row(i), rough(row(i)))))?;
    let victims = memory::filled(order.len(), None)?;
    let later = memory::collected(order.len(), dim as u32 + 1..order.len() as u32)?;
    let mut cone =
        Cone { dim, planes, corners: Vec::new(), victims, unused: Vec::new(), allowance: Allowance::default(), budget };
    for off in 0..=dim {
        let others = [0, 1, 2].map(|k| (k + usize::from(k >= off)).min(dim));
        cone.add(others, off, others, &later)?;
    }
    let line = (0..=dim).find(|&off| order[off] > count).map(|off| cone.corners[off].ray.clone());
    for plane in dim + 1..order.len() {
        cone.cut(plane)?;
    }

    let mut corners = take(&mut cone.corners);
    corners.retain(|corner| !corner.ray.is_empty());
    if corners.iter().all(|corner| corner.ray[0].is_zero()) {
        return Ok(Solution::Empty);
    }
    if let Some(ray) = line.as_ref().or(corners.iter().map(|corner| &corner.ray).find(|ray| ray[0].is_zero())) {
        return Ok(Solution::Unbounded(matrix::primitive(ray[1..].to_vec())));
    }
    distinct(dim, corners, &order, count, budget)
}

/// Merges coinciding corners, and finds the planes that hold `dim` different ones.
fn distinct(
    dim: usize,
    mut corners: Vec<Corner>,
    order: &[usize],
    count: usize,
    budget: &mut Budget,
) -> Step<Solution> {
    let mut sorted = memory::reserved(corners.len())?;
    let mut allowance = Allowance::default();
    for corner in &mut corners {
        allowance.spend(memory::weight(&corner.ray))?;
        budget.divisors(2, matrix::bits(&corner.ray))?;
        let ray = matrix::primitive(take(&mut corner.ray));
        // The leading bits of the denominator decide most comparisons, and spare a look at the heap.
        let below = ray[0].bits().saturating_sub(63);
        sorted.push(((below, (&ray[0] >> below).to_i64()), ray, corner.planes));
    }
    drop(corners);
    // There may be a million corners, which a sort by their places would fetch out of order.
    sorted.sort_unstable();
    // For each inequality, how many vertices it holds, and how many were known when it last gained one.
    let mut held = memory::filled(count + 1, (0, 0))?;
    let mut vertices: Vec<Point> = memory::reserved(sorted.len())?;
    for (_, ray, planes) in sorted {
        let vertex = Point::from_homogeneous(ray);
        if vertices.last() != Some(&vertex) {
            vertices.push(vertex);
        }
        for &plane in &planes[..dim] {
            let (number, known) = &mut held[order[plane]];
            *number += usize::from(*known < vertices.len());
            *known = vertices.len();
        }
    }
    let facets = memory::collected(count, held[..count].iter().map(|(number, _)| *number >= dim))?;
    Ok(Solution::Bounded { vertices, facets })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_orthogonal_vector_is_the_same_on_both_sides_of_the_limit_of_128_bits() {
        // These signs give the largest determinants that three rows can have.
        let signs = [[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1]];
        for size in [(1 << 41) - 1, 1 << 41, 1 << 42, i64::MAX] {
            let rows = signs.map(|row| row.map(|sign| Int::from(sign * size)));
            let ray = orthogonal(&rows.each_ref().map(|row| &row[..]));
            assert!(ray.iter().all(|x| x.abs() == Int::from(size).pow(3) * 4));
            assert!(rows.iter().all(|row| matrix::dot(row, &ray).is_zero()));
        }
    }
}
