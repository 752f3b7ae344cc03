//! The calls that take machine numbers and no body.

use crate::c::{self, Status};
use crate::calls::{Ended, interruptible, reserved, zeros};
use crate::table::Table;
use crate::values::{Answer, bytes};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

type Memory<'py> = Vec<Bound<'py, PyAny>>;

/// Runs `call` on a share of the items at a time, until Ctrl-C has left the work behind.
fn in_shares(
    count: usize,
    share: usize,
    is_abandoned: &AtomicBool,
    mut call: impl FnMut(Range<usize>) -> Status,
) -> Ended {
    let starts = (0..count.max(1)).step_by(share).take_while(|_| !is_abandoned.load(Ordering::Relaxed));
    Ended::plain(
        starts.map(|first| call(first..count.min(first + share))).find(|&status| status != c::OK).unwrap_or(c::OK),
    )
}

/// The points of the tables one after the other, and their offsets. With `each`, every table holds sets of that size.
fn gathered(tables: &[PyRef<Table>], dim: usize, each: Option<usize>) -> PyResult<(Vec<i64>, Vec<usize>)> {
    let (mut points, mut offsets) = (reserved(tables.iter().map(|table| table.rows * dim).sum())?, vec![0]);
    for table in tables {
        (table.width == dim && dim > 0)
            .then_some(())
            .ok_or_else(|| PyValueError::new_err("the sets differ in dimension"))?;
        let (first, step) = (points.len() / dim, each.unwrap_or(table.rows).max(1));
        offsets.extend((1..=table.rows / step).map(|set| first + set * step));
        points.extend_from_slice(table.words()?);
    }
    Ok((points, offsets))
}

/// Small dimensions take microseconds a set, and others may take seconds.
fn share(dim: usize, threads: usize) -> usize {
    threads.clamp(1, 1024) * if dim <= 4 { 1 << 14 } else { 64 }
}

/// The memory of the statuses, the matrices, the shifts, the widths and the minima.
#[pyfunction]
pub fn cube_sizes<'py>(
    py: Python<'py>,
    tables: Vec<PyRef<Table>>,
    dim: usize,
    each: Option<usize>,
    threads: usize,
) -> PyResult<Memory<'py>> {
    let (points, offsets) = gathered(&tables, dim, each)?;
    let (count, is_long) = (offsets.len() - 1, dim > 3 || points.len() > 3000);
    let (mut statuses, mut matrices) = (zeros::<Status>(count)?, zeros::<i64>(count * dim * dim)?);
    let mut lists = [zeros::<i64>(count * dim)?, zeros(count * dim)?, zeros(count * dim)?];
    let (ended, statuses, matrices, lists) = interruptible(py, is_long, move |is_abandoned| {
        // SAFETY: the offsets are within the points, and each output has room from the share's first set on.
        let ended = in_shares(count, share(dim, threads), is_abandoned, |sets| unsafe {
            let [shifts, widths, minima] = lists.each_mut().map(|list| list[sets.start * dim..].as_mut_ptr());
            let (offsets, matrices) = (offsets[sets.start..].as_ptr(), matrices[sets.start * dim * dim..].as_mut_ptr());
            let statuses = statuses[sets.start..].as_mut_ptr();
            c::latsize_cube_size_batch(
                dim,
                points.as_ptr(),
                offsets,
                sets.len(),
                threads,
                matrices,
                shifts,
                widths,
                minima,
                statuses,
            )
        });
        (ended, statuses, matrices, lists)
    })?;
    ended.check(py, || None)?;
    Ok([bytes(py, &statuses), bytes(py, &matrices)]
        .into_iter()
        .chain(lists.iter().map(|list| bytes(py, list)))
        .collect())
}

/// The memory of the statuses and the widths.
#[pyfunction]
pub fn widths<'py>(
    py: Python<'py>,
    tables: Vec<PyRef<Table>>,
    dim: usize,
    each: Option<usize>,
    threads: usize,
) -> PyResult<Memory<'py>> {
    let (points, offsets) = gathered(&tables, dim, each)?;
    let count = offsets.len() - 1;
    let (mut statuses, mut widths) = (zeros::<Status>(count)?, zeros::<i64>(count)?);
    let (ended, statuses, widths) = interruptible(py, dim > 3 || points.len() > 3000, move |is_abandoned| {
        // SAFETY: as in `cube_sizes`.
        let ended = in_shares(count, share(dim, threads), is_abandoned, |sets| unsafe {
            let (widths, statuses) = (widths[sets.start..].as_mut_ptr(), statuses[sets.start..].as_mut_ptr());
            c::latsize_width_batch(
                dim,
                points.as_ptr(),
                offsets[sets.start..].as_ptr(),
                sets.len(),
                threads,
                widths,
                statuses,
            )
        });
        (ended, statuses, widths)
    })?;
    ended.check(py, || None).map(|()| vec![bytes(py, &statuses), bytes(py, &widths)])
}

/// The memory of the statuses, the matrices, the norms and the reduced cells. Each `dim` rows of the table are a cell.
#[pyfunction]
pub fn reduce_cells<'py>(
    py: Python<'py>,
    table: &Table,
    dim: usize,
    norm: i32,
    threads: usize,
) -> PyResult<Memory<'py>> {
    let (count, ambient, mut cells) = (table.rows / dim.max(1), table.width, reserved(table.rows * table.width)?);
    cells.extend_from_slice(table.doubles()?);
    let (mut statuses, mut matrices, mut norms) =
        (zeros::<Status>(count)?, zeros::<i64>(count * dim * dim)?, zeros::<f64>(count * dim)?);
    let (ended, statuses, matrices, norms, cells) = interruptible(py, dim > 3 || count > 1000, move |is_abandoned| {
        // SAFETY: each array has room from the share's first cell on, and the cells may be reduced in place.
        let ended = in_shares(count, share(dim + 1, threads), is_abandoned, |some| unsafe {
            let (first, cells) = (some.start, cells[some.start * dim * ambient..].as_mut_ptr());
            let (matrices, norms) = (matrices[first * dim * dim..].as_mut_ptr(), norms[first * dim..].as_mut_ptr());
            c::latsize_reduce_cells(
                dim,
                ambient,
                cells,
                some.len(),
                norm,
                threads,
                matrices,
                cells,
                norms,
                statuses[first..].as_mut_ptr(),
            )
        });
        (ended, statuses, matrices, norms, cells)
    })?;
    ended
        .check(py, || None)
        .map(|()| vec![bytes(py, &statuses), bytes(py, &matrices), bytes(py, &norms), bytes(py, &cells)])
}

#[pyfunction]
pub fn least_degree(py: Python, table: &Table, degree: i32, limit: u64) -> PyResult<Answer> {
    let (rows, width, words) = (table.rows, table.width, table.words()?.to_vec());
    let work = move |_: &AtomicBool| {
        // SAFETY: there are `rows` exponent vectors.
        Answer::of(width, |result, error| unsafe {
            c::latsize_least_degree(width, words.as_ptr(), rows, degree, limit, result, error)
        })
    };
    Answer::checked(py, interruptible(py, width > 2, work)?)
}
