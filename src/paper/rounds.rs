//! The rounds of the default method: the paper's reduction, with searches whose calls grow like logarithms.

use super::basis::PaperBasis;
use super::line::{self, Direction};
use super::norm::{Norm, Point, RealOf};
use super::{exceptional, greedy, plane};
use crate::numbers::Real;
use crate::status::Step;

/// A search may stop early once its vector changes the order of the basis and has shrunk by an eighth.
///
/// The margin covers rounding, so a search that ends at or above `previous` has run to its proof.
fn enough<N: Norm>(previous: &Point<N>, searched: &Point<N>) -> RealOf<N> {
    previous.real().times(1.0 - 1e-9).at_most(searched.real().times(0.875))
}

/// Reduces the first two vectors.
fn reduce_pair<N: Norm>(norm: &mut N, basis: &mut PaperBasis<N>) -> Step<()> {
    loop {
        let [h1, h2, _] = &mut basis.rows;
        *h2 = line::least(norm, h2.clone(), &mut Direction::of(h1), enough(h1, h2))?.best;
        if h2.value >= h1.value {
            return Ok(());
        }
        basis.iterations += 1;
        greedy::shorten(norm, basis, 2)?;
    }
}

/// Makes the basis reduced in the sense of the paper: each row is least on the line or plane of those before it.
pub fn reduce<N: Norm>(norm: &mut N, basis: &mut PaperBasis<N>) -> Step<()> {
    while basis.rank > 1 {
        greedy::shorten(norm, basis, basis.rank)?;
        reduce_pair(norm, basis)?;
        if basis.rank == 2 {
            break;
        }
        let [h1, h2, h3] = &mut basis.rows;
        plane::search(norm, h3, h1, h2, enough(h2, h3))?;
        if h3.value >= h2.value {
            break;
        }
        basis.iterations += 1;
    }
    Ok(())
}

/// The Minkowski basis of the lattice that the first `rank` vectors span, by the default method.
///
/// Only a strictly shorter vector ever replaces a row, so a Minkowski basis comes back unchanged.
pub fn minkowski<N: Norm>(norm: &mut N, start: [N::Vector; 3], rank: usize) -> Step<PaperBasis<N>> {
    let mut basis = PaperBasis::start(norm, start, rank)?;
    reduce(norm, &mut basis)?;
    exceptional::finish(norm, &mut basis)?;
    Ok(basis)
}
