//! From a reduced basis of Z³ to the Minkowski basis and the successive minima.

use super::basis::PaperBasis;
use super::norm::{Norm, Point};
use super::value::Value;
use super::vector::Vector;
use crate::status::Step;

const SIGNS: [(i64, i64); 4] = [(1, 1), (1, -1), (-1, 1), (-1, -1)];

/// The vector ±h1 ±h2 + 2·h3 that is shorter than h3. A reduced basis has at most one.
fn exceptional<N: Norm>(norm: &mut N, [h1, h2, h3]: &[Point<N>; 3]) -> Step<Option<Point<N>>> {
    let sum = norm.norm(&h1.at.plus(1, &h2.at)?)?;
    if sum <= h3.value {
        return Ok(None);
    }
    let difference = norm.norm(&h1.at.plus(-1, &h2.at)?)?;
    if difference <= h3.value {
        return Ok(None);
    }
    for (a, b) in SIGNS {
        let (along, across) = if a == b { (&sum, &difference) } else { (&difference, &sum) };
        let (first, second) = (h3.at.plus(a, &h1.at)?, h3.at.plus(b, &h2.at)?);
        // The candidate is a diagonal away from twice each of these, so its norm is at least the difference.
        let ruled_out = [(&first, across), (&second, across), (&first.plus(b, &h2.at)?, along)].into_iter().any(
            |(near, diagonal)| norm.recall(near).is_some_and(|near| near.covers(2, [(1, diagonal), (1, &h3.value)])),
        );
        if !ruled_out {
            let candidate = norm.point(first.plus(1, &second)?)?;
            if candidate.value < h3.value {
                return Ok(Some(candidate));
            }
        }
    }
    Ok(None)
}

/// Makes a reduced basis a Minkowski basis, and finds the vector for λ3 if that is not h3.
pub fn finish<N: Norm>(norm: &mut N, basis: &mut PaperBasis<N>) -> Step<()> {
    if basis.rank == 3
        && let Some(mut u) = exceptional(norm, &basis.rows)?
    {
        // The three least of h1, h2 and u attain the minima, and the least two extend by h3.
        if u.value < basis.rows[1].value {
            std::mem::swap(&mut u, &mut basis.rows[1]);
            basis.sort(2);
        }
        basis.third_minimum = Some(u);
    }
    Ok(())
}

/// The shortest of ±h1 ±h2 + 2·h3.
pub fn least_exceptional<N: Norm>(norm: &mut N, [h1, h2, h3]: &[Point<N>; 3]) -> Step<Point<N>> {
    let mut candidate = |(a, b)| norm.point(h3.at.plus(1, &h3.at)?.plus(a, &h1.at)?.plus(b, &h2.at)?);
    let mut least = candidate(SIGNS[0])?;
    for signs in &SIGNS[1..] {
        least.improve(candidate(*signs)?);
    }
    Ok(least)
}
