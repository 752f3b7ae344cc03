//! Makes a latsize_body from a table or a function, by the name of its kind.

use crate::c::{self, At, Ratio, Sent};
use crate::callbacks::{one, point, real};
use crate::calls::{Ended, interruptible};
use crate::table::{Entries, Table};
use pyo3::prelude::*;

pub struct Owned(pub Sent);

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: it owns the body, which may be null.
        unsafe { c::latsize_body_free(self.0.get()) };
    }
}

pub fn construct(constructor: impl FnOnce(c::Out, *mut c::Error) -> c::Status) -> (Owned, Ended) {
    let mut body = std::ptr::null();
    let ended = Ended::of(|error| constructor(&raw mut body, error));
    (Owned(Sent::new(body)), ended)
}

/// `extra` is the number of equations, or the norm of a cell.
pub fn of_table(py: Python, kind: &str, table: Table, extra: usize) -> PyResult<(Owned, Ended)> {
    let Table { rows, width, .. } = table;
    let kind =
        ["points", "inequalities", "ball_vertices", "ball_inequalities", "cell", "gram", "polyhedron", "generators"]
            .iter()
            .position(|known| *known == kind);
    if kind.is_none() {
        let given: &[f64; 6] = table.doubles()?.try_into()?;
        // SAFETY: there are three lengths and three angles.
        return Ok(construct(|body, error| unsafe {
            c::latsize_body_from_lengths_and_angles(given.as_ptr(), given[3..].as_ptr(), body, error)
        }));
    }
    let digits =
        if let Entries::Texts(texts) = &*table.entries { texts.iter().map(|text| text.count_bytes()).sum() } else { 0 };
    // A thread costs more than the checks of a small body, which the library cuts off after some tenths of a second.
    let is_long = digits > 1 << 15 || rows * width > if matches!(kind, Some(1..=3 | 7)) { 1 << 11 } else { 1 << 20 };
    let dim = width.saturating_sub(matches!(kind, Some(1 | 3 | 6)).into());
    // SAFETY: the table has `rows` rows of `width` entries of that type, which is what each constructor is told.
    interruptible(py, is_long, move |_| unsafe {
        table.entries.with(0, |of, [data, _]| {
            construct(|body, error| match kind {
                Some(0) => c::latsize_body_from_points(dim, of, data, rows, body, error),
                Some(1) => c::latsize_body_from_inequalities(dim, of, data, rows, extra, body, error),
                Some(2) => c::latsize_body_from_ball_vertices(dim, of, data, rows, body, error),
                Some(3) => c::latsize_body_from_ball_inequalities(dim, of, data, rows, body, error),
                Some(4) => c::latsize_body_from_cell(rows, of, data, width, extra as i32, body, error),
                Some(6) => c::latsize_body_from_polyhedron(dim, of, data, rows, extra, body, error),
                Some(7) => c::latsize_body_from_generators(rows, of, data, width, extra as i32, body, error),
                _ => c::latsize_body_from_gram(rows.min(width), of, data, body, error),
            })
        })
    })
}

/// A cell under the real norm at `context`, which must live for as long as the body.
pub unsafe fn of_real_norm(py: Python, table: &Table, context: At) -> (Owned, Ended) {
    let context = Sent::new(context);
    // SAFETY: the table has that many rows and columns of that type, and the caller vouches for the function.
    py.detach(|| unsafe {
        table.entries.with(0, |of, [data, _]| {
            construct(|body, error| {
                c::latsize_body_from_real_norm(table.rows, of, data, table.width, real, context.get(), body, error)
            })
        })
    })
}

/// The function at `context` must live for as long as the body.
pub unsafe fn of_function(kind: &str, dim: usize, context: At) -> (Owned, Ended) {
    // SAFETY: the caller vouches for the function, and each callback has the type that its constructor takes.
    construct(|body, error| unsafe {
        match kind {
            "support" => c::latsize_body_from_support(dim, one, context, body, error),
            "norm" => c::latsize_body_from_norm(dim, one, context, body, error),
            "exact_norm" => c::latsize_body_from_exact_norm(dim, one::<Ratio>, context, body, error),
            "maximiser" => c::latsize_body_from_maximiser(dim, point, context, body, error),
            _ => c::latsize_body_from_exact_maximiser(dim, point::<Ratio>, context, body, error),
        }
    })
}
