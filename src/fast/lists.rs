//! Short vectors of a Euclidean lattice, for callers who want them in arrays.

use crate::engine::{Listing, Model, Prepared, Solver};
use crate::euclid::{Bound, Next};
use crate::numbers::{Real, Wide, matrix};
use crate::status::Step;

/// Takes a vector and its norm.
pub type KeepVector<'a> = &'a mut dyn FnMut(&[i64], f64) -> Step<()>;

/// Lists the vectors of a Euclidean lattice in machine arithmetic, unless its numbers do not fit.
///
/// Doubles decide for each vector that is not within their rounding of the bound.
pub fn euclidean(solver: &mut Solver, bound: &Bound, keep: KeepVector) -> Option<Step<()>> {
    let (_, budget, basis, Prepared { model: model @ Model::Quadratic(form), ellipsoid }) = solver.parts().ok()? else {
        return None;
    };
    let (dim, radius, most) = (basis.len(), model.radius(&model.tightened(bound).value), bound.value.wide().to_f64());
    let gram: Vec<f64> = form.gram.iter().flatten().map(|x| (Wide::of(x) / Wide::of(&form.scale)).to_f64()).collect();
    let is_tame = |i: usize| (1e-200..1e200).contains(&gram[i * (dim + 1)]) && ellipsoid.rate(i) * radius < 1e8.into();
    let rows = matrix::words(&basis.concat())
        .filter(|_| matrix::bits(basis.iter().flatten()) < 30 && (0..dim).all(is_tame))?;
    let (margin, mut h) = (8.0 * (ellipsoid.slack - 1.0), vec![0; dim]);
    Some(Listing::within(radius).run(ellipsoid, budget, &mut |x, budget| {
        let mut square = 0.0;
        h.fill(0);
        for ((&times, entries), row) in x.iter().zip(gram.chunks_exact(dim)).zip(rows.chunks_exact(dim)) {
            square += times as f64 * entries.iter().zip(x).map(|(entry, &other)| entry * other as f64).sum::<f64>();
            h.iter_mut().zip(row).for_each(|(sum, entry)| *sum += times * entry);
        }
        if square < most * (1.0 - margin)
            || square <= most * (1.0 + margin) && bound.admits(&form.value(&matrix::of_words(x), budget)?)
        {
            let sign = h.iter().find(|&&x| x != 0).map_or(1, |x| x.signum());
            h.iter_mut().for_each(|x| *x *= sign);
            budget.renew();
            keep(&h, square.sqrt())?;
        }
        Ok(Next::Continue)
    }))
}
