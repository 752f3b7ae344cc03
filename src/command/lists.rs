//! Lists of short or close vectors, least first.

use crate::exact::{rational, square};
use latsize::{Body, Error, Number, Numbers};
use std::ops::ControlFlow;

/// The most vectors that are listed for one body, and the most digits of their long numbers. They bound the memory of a run.
pub const MAX_VECTORS: usize = 1_000_000;
pub const MAX_LONG_DIGITS: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    /// All up to this norm or distance.
    UpTo(&'static str),
    First(usize),
}

pub struct ShortVectors {
    pub count: Number,
    pub dim: usize,
    /// The rows, least first. Those that tie are in lexicographic order.
    pub vectors: Vec<Number>,
    pub norms: Vec<Number>,
}

fn up_to(body: &Body, target: Option<Numbers>, bound: Numbers) -> Result<(Vec<Number>, Vec<Number>), Error> {
    let (mut found, mut digits) = (Vec::new(), 0);
    let visit = |vector: &[Number], norm: &Number| {
        found.push((norm.to_f64(), vector.to_vec(), norm.clone()));
        let long = vector.iter().chain([norm]).filter(|x| x.to_ratio().is_none());
        digits += long.map(|x| x.to_string().len().saturating_sub(48)).sum::<usize>();
        if found.len() > MAX_VECTORS || digits > MAX_LONG_DIGITS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    match target {
        Some(target) => body.close_vectors(target, bound, visit),
        None => body.short_vectors(bound, visit),
    }?;
    found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // Doubles order all norms but those that are very close.
    for close in found.chunk_by_mut(|a, b| b.0 <= a.0 * (1.0 + 1e-14)) {
        let is_tied = close.iter().all(|(.., norm)| *norm == close[0].2);
        close.sort_by_cached_key(|(_, vector, norm)| {
            ((!is_tied).then(|| square(norm)), vector.iter().map(|x| rational(x).to_integer()).collect::<Vec<_>>())
        });
    }
    let (vectors, norms): (Vec<_>, Vec<_>) = found.into_iter().map(|(_, vector, norm)| (vector, norm)).unzip();
    Ok((vectors.concat(), norms))
}

impl List {
    pub fn of(self, body: &Body, target: Option<Numbers>) -> Result<ShortVectors, Error> {
        let (vectors, norms) = match self {
            Self::UpTo(bound) => up_to(body, target, Numbers::Text(&[bound]))?,
            Self::First(count) => {
                let found = target
                    .map_or_else(|| body.shortest_vectors(count), |target| body.nearest_vectors(target, count))?;
                (found.vectors, found.norms)
            }
        };
        Ok(ShortVectors { count: (norms.len() as i64).into(), dim: body.dim(), vectors, norms })
    }
}
