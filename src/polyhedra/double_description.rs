//! All vertices of a bounded body in any dimension, by Motzkin's double description.

use crate::numbers::{Allowance, Halfspace, Point, Row, Rows, elimination, matrix, memory, sort_by};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A ray of the cone over the body, and as bits the rows so far that it lies on.
struct Ray {
    at: Row,
    rows: Vec<u64>,
}

/// The vertices of a bounded body that is not empty.
///
/// Any other body is refused as empty or as unbounded. An empty one may be called unbounded.
pub fn vertices(dim: usize, rows: &[Halfspace], budget: &mut Budget) -> Step<Vec<Point>> {
    // The rows of a bounded body have full rank together with the one that keeps the denominator positive.
    let positive = matrix::unit(dim + 1, 0);
    let row = |i: usize| rows.get(i).map_or(&positive[..], Halfspace::entries);
    let first = elimination::independent_rows((0..=rows.len()).map(row), budget)?;
    ErrorKind::Unbounded.unless(first.len() > dim)?;
    let (inverse, _) = elimination::inverse(&first.iter().map(|&i| row(i).to_vec()).collect::<Rows>(), budget)?
        .ok_or(ErrorKind::Internal)?;
    budget.divisors(2 * (dim + 1), matrix::bits(inverse.iter().flatten()))?;
    memory::ensure(4 * memory::weight(inverse.iter().flatten()))?;
    let start = |(off, at): (usize, Row)| {
        let bits = ((2u128 << dim) - 1) ^ 1 << off;
        Ray { at: matrix::primitive(at), rows: [bits as u64, (bits >> 64) as u64][..=dim / 64].into() }
    };
    let mut rays: Vec<Ray> = matrix::transpose(&inverse).into_iter().enumerate().map(start).collect();
    let mut used = dim + 1;
    let mut allowance = Allowance::default();
    for cut in (0..=rows.len()).filter(|i| !first.contains(i)).map(row) {
        let mut heights = memory::reserved(rays.len())?;
        let mut made = Vec::new();
        for ray in &rays {
            budget.products(dim + 4, matrix::bits(cut), matrix::bits(&ray.at))?;
            heights.push(matrix::dot(cut, &ray.at));
        }
        if !heights.iter().any(|height| height.is_negative()) {
            continue;
        }
        let side = |sign: i64| rays.iter().zip(&heights).filter(move |(_, height)| height.signum() == sign);
        for ((outside, depth), (inside, height)) in
            side(-1).flat_map(|outside| side(1).map(move |inside| (outside, inside)))
        {
            budget.spend(4 + outside.rows.len() as u64)?;
            let shared = || outside.rows.iter().zip(&inside.rows).map(|(a, b)| a & b);
            if shared().map(u64::count_ones).sum::<u32>() as usize + 1 < dim {
                continue;
            }
            // Two rays span an edge if no third lies on all the rows that they share.
            budget.spend(2 * rays.len() as u64)?;
            if rays.iter().filter(|ray| shared().zip(&ray.rows).all(|(bits, own)| bits & !own == 0)).nth(2).is_none() {
                let bits = matrix::bits([height, depth]) + matrix::bits(outside.at.iter().chain(&inside.at));
                budget.products(2 * (dim + 1), bits / 2, bits / 2)?;
                budget.divisors(dim + 1, bits / 2)?;
                let at = matrix::primitive(matrix::plus(&matrix::scaled(&outside.at, height), &-depth, &inside.at));
                allowance.spend(2 * memory::weight(&at) + 16 * outside.rows.len())?;
                memory::push(&mut made, (Ray { at, rows: shared().collect() }, true))?;
            }
        }
        for (ray, height) in rays.drain(..).zip(heights).filter(|(_, height)| !height.is_negative()) {
            memory::push(&mut made, (ray, height.is_zero()))?;
        }
        rays = memory::reserved(made.len())?;
        for (mut ray, is_on) in made {
            ray.rows.resize(used / 64 + 1, 0);
            ray.rows[used / 64] |= u64::from(is_on) << (used % 64);
            rays.push(ray);
        }
        used += 1;
    }
    ErrorKind::Unbounded.unless(!rays.iter().any(|ray| ray.at[0].is_zero()))?;
    ErrorKind::Empty.unless(!rays.is_empty())?;
    let mut vertices = memory::collected(rays.len(), rays.into_iter().map(|ray| Point::from_homogeneous(ray.at)))?;
    sort_by(&mut vertices, &Ord::cmp)?;
    Ok(vertices)
}
