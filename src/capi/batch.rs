//! The widths of many point sets, and the bases of many cells.

use super::body::{cell_norm, latsize_cell_norm};
use super::cube::sets;
use super::guard::{Shared, array, extent, guard, status};
use super::status::latsize_status;
use crate::fast::{WriteRow, routes};
use crate::numbers::memory;
use crate::questions::{Cells, Shares, width};
use crate::status::Step;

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
/// `ambient` is at most 64.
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
    let outputs = Outputs { matrices, reduced, norms, statuses };
    // SAFETY: the caller vouches for `count` cells and answers.
    guard(|| unsafe {
        match cell_norm(norm).map(|norm| Cells { rank: dim, ambient, norm }).map_err(|error| error.kind())? {
            // With these constants most checks fall away.
            Cells::USUAL if count == 1 => each_cell(Cells::USUAL, cells, 1, 1, outputs),
            shape => each_cell(shape, cells, count, threads, outputs),
        }
    })
}

struct Outputs {
    matrices: *mut i64,
    reduced: *mut f64,
    norms: *mut f64,
    statuses: *mut latsize_status,
}

#[inline(always)]
unsafe fn each_cell(shape: Cells, cells: *const f64, count: usize, threads: usize, outputs: Outputs) -> Step<()> {
    shape.check().map_err(|error| error.kind())?;
    let (Cells { rank: dim, ambient, .. }, Outputs { matrices, reduced, norms, statuses }) = (shape, outputs);
    let wanted = |out: *mut f64| if out.is_null() { 0 } else { count };
    extent(cells, count, dim * ambient).and(extent(matrices, count, dim * dim)).and(extent(statuses, count, 1))?;
    extent(reduced, wanted(reduced), dim * ambient).and(extent(norms, wanted(norms), dim))?;
    let [cells, reduced, norms] = [cells.cast_mut(), reduced, norms].map(Shared);
    let (matrices, statuses) = (Shared(matrices), Shared(statuses));
    Shares::new(count, threads).each(
        #[inline(always)]
        // SAFETY: the caller vouches for `count` cells and answers. A cell is read before its answer is stored.
        |i| unsafe {
            let write = |rank: usize, ambient: usize| {
                move |k: usize, coefficients: &[i64], entries: &[f64], norm: f64| {
                    matrices.store((i * rank + k) * rank, coefficients);
                    reduced.store((i * rank + k) * ambient, entries);
                    norms.store(i * rank + k, &[norm]);
                }
            };
            let given = cells.at(i * dim * ambient);
            let ended = match shape == Cells::USUAL
                && routes::usual_cell(move || given.cast::<[f64; 9]>().read(), write(3, 3)).is_some()
            {
                true => Ok(()),
                false => reduce_copy(shape, given, write(dim, ambient)),
            };
            statuses.store(i, &[status(&ended)]);
        },
    );
    Ok(())
}

/// Reduces a copy of the cell at `given`, since `write` may write over that.
#[inline(never)]
unsafe fn reduce_copy(shape: Cells, given: *const f64, write: impl WriteRow) -> Step<()> {
    // SAFETY: the caller vouches for one cell.
    let (given, mut few) = (unsafe { array(given, shape.rank, shape.ambient) }?, [0.0; 9]);
    match few.get_mut(..given.len()) {
        Some(copy) => {
            copy.copy_from_slice(given);
            shape.reduce(copy, write)
        }
        None => memory::copied(given).and_then(|copy| shape.reduce(&copy, write)),
    }
}
