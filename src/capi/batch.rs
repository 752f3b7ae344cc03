//! The widths of many point sets, and the bases of many cells.

use super::body::{cell_norm, latsize_cell_norm};
use super::cube::sets;
use super::guard::{Shared, array, extent, guard, status};
use super::status::latsize_status;
use crate::questions::batch::{Cells, Shares, width};

/// The lattice width of each of `count` point sets, in `widths`. The other arguments are as in latsize_cube_size_batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_width_batch(
    dim: usize,
    points: *const i64,
    offsets: *const usize,
    count: usize,
    threads: usize,
    widths: *mut i64,
    statuses: *mut latsize_status,
) -> latsize_status {
    guard(|| {
        extent(widths, count, 1).and(extent(statuses, count, 1))?;
        // SAFETY: the caller vouches for the input, and for room for `count` answers.
        unsafe {
            let (sets, widths, statuses) = (sets(dim, points, offsets, count)?, Shared(widths), Shared(statuses));
            Shares::new(count, threads).each(|set| {
                let found = sets.points(set).and_then(|points| width(dim, points));
                statuses.store(set, &[status(&found.map(|width| widths.store(set, &[width])))]);
            });
        }
        Ok(())
    })
}

/// The Minkowski basis of each of `count` cells of `dim` rows of `ambient` doubles, as latsize_body_basis gives it.
///
/// For each cell, `matrices` gets `dim` rows of coefficients, `reduced` the rows of matrix * cell, and `norms` their
/// norms. The last two may be NULL, and `reduced` may be `cells`. `threads` and `statuses` are as in
/// latsize_cube_size_batch. A cell of up to nine entries allocates nothing, unless it is too skewed for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_reduce_cells(
    dim: usize,
    ambient: usize,
    cells: *const f64,
    count: usize,
    norm: latsize_cell_norm,
    threads: usize,
    matrices: *mut i64,
    reduced: *mut f64,
    norms: *mut f64,
    statuses: *mut latsize_status,
) -> latsize_status {
    guard(|| {
        let shape = cell_norm(norm)
            .map(|norm| Cells { rank: dim, ambient, norm })
            .and_then(|shape| shape.check().map(|()| shape));
        let (shape, wanted) =
            (shape.map_err(|error| error.kind())?, |out: *mut f64| if out.is_null() { 0 } else { count });
        extent(cells, count, dim * ambient).and(extent(matrices, count, dim * dim)).and(extent(statuses, count, 1))?;
        extent(reduced, wanted(reduced), dim * ambient).and(extent(norms, wanted(norms), dim))?;
        let [cells, reduced, norms] = [cells.cast_mut(), reduced, norms].map(Shared);
        let (matrices, statuses) = (Shared(matrices), Shared(statuses));
        // SAFETY: the caller vouches for `count` cells and answers. A cell is read before its answer is stored.
        let answer = |i: usize, shape: Cells| unsafe {
            let Cells { rank, ambient, .. } = shape;
            let ended = array(cells.at(i * rank * ambient), rank, ambient).and_then(|given| {
                let (mut few, mut many) = ([0.0; 9], Vec::new());
                let copy = if given.len() <= 9 {
                    &mut few[..given.len()]
                } else {
                    many.extend(given);
                    &mut many[..]
                };
                copy.copy_from_slice(given);
                shape.reduce(copy, |k, coefficients, entries, norm| {
                    matrices.store((i * rank + k) * rank, coefficients);
                    reduced.store((i * rank + k) * ambient, entries);
                    norms.store(i * rank + k, &[norm]);
                })
            });
            statuses.store(i, &[status(&ended)]);
        };
        // Constant lengths turn the copies into a few moves.
        let in_space = Cells { rank: 3, ambient: 3, ..shape };
        Shares::new(count, threads)
            .each(|i| if (dim, ambient) == (3, 3) { answer(i, in_space) } else { answer(i, shape) });
        Ok(())
    })
}
