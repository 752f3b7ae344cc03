//! Answers about a cell are coefficients of the rows that were given, also where those are dependent or not all periodic.

use crate::exact::{dot, number};
use crate::record::Data;
use latsize::{Body, Closest, Error, Number, Numbers, Span};

pub struct Coefficients<'a> {
    /// The number of given rows.
    pub count: usize,
    periodic: &'a [bool],
    /// For generators, the combinations that make each row of the body's cell.
    combinations: Option<(&'a [Number], usize)>,
    /// The least and the greatest coefficient of each row of that cell, if any is bounded.
    ranges: Option<[Vec<i64>; 2]>,
}

impl<'a> Coefficients<'a> {
    pub fn new(data: &'a Data, dim: usize, span: Option<&'a Span>, takes_ranges: bool) -> Result<Self, String> {
        let periodic = data.extras.as_ref().map_or(&[][..], |extras| &extras.periodic);
        let combinations = span.map(|span| (&span.matrix[..], span.matrix.len() / dim));
        let count = if periodic.is_empty() { combinations.map_or(dim, |(_, count)| count) } else { periodic.len() };
        let mut own = Self { count, periodic, combinations, ranges: None };
        let given = data
            .extras
            .as_ref()
            .map(|extras| &extras.ranges)
            .filter(|ranges| ranges.iter().flatten().any(Option::is_some));
        if let Some([lower, upper]) = given {
            if !takes_ranges || combinations.is_some() {
                return Err(
                    "bounds on the coefficients are for one closest vector, in a cell of independent rows".into()
                );
            }
            own.ranges = Some([own.side(lower, i64::MIN)?, own.side(upper, i64::MAX)?]);
            let is_off = |i: usize| periodic.get(i) == Some(&false);
            let end = |side: &[Option<i64>], i: usize| side.get(i % side.len().max(1)).copied().flatten().unwrap_or(0);
            if let Some(i) = (0..count).find(|&i| is_off(i) && (end(lower, i) > 0 || end(upper, i) < 0)) {
                return Err(format!(
                    "row {} is not periodic, so its coefficient is 0, which its bounds rule out",
                    i + 1
                ));
            }
        }
        if own.is_origin() {
            own.ranges = Some([vec![0], vec![0]]);
        }
        Ok(own)
    }

    /// Whether no row is periodic. The body is then a line, whose coefficient is held at 0.
    pub fn is_origin(&self) -> bool {
        !self.periodic.is_empty() && !self.periodic.contains(&true)
    }

    fn side(&self, ends: &[Option<i64>], open: i64) -> Result<Vec<i64>, String> {
        if ends.len() > 1 && ends.len() != self.count {
            return Err(format!("there are {} bounds for {} coefficients", ends.len(), self.count));
        }
        let rows = (0..self.count).filter(|&i| self.periodic.get(i) != Some(&false));
        Ok(rows.map(|i| ends.get(i).or(ends.first()).copied().flatten().unwrap_or(open)).collect())
    }

    pub fn closest(&self, body: &Body, target: Numbers) -> Result<Closest, Error> {
        self.ranges
            .as_ref()
            .map_or_else(|| body.closest(target), |[lower, upper]| body.bounded_closest(target, lower, upper))
    }

    /// Puts a 0 into each vector for each row that is not periodic.
    pub fn spread(&self, entries: &mut Vec<Number>) {
        if !self.periodic.is_empty() {
            let rank = self.periodic.iter().filter(|&&is| is).count().max(1);
            let spread = |vector: &[Number]| {
                let mut own = vector.iter().cloned();
                self.periodic.iter().map(|&is| is.then(|| own.next()).flatten().unwrap_or(0.into())).collect::<Vec<_>>()
            };
            *entries = entries.chunks(rank).flat_map(spread).collect();
        }
    }

    /// Turns vectors of the body into coefficients of the given rows.
    pub fn convert(&self, entries: &mut Vec<Number>) {
        if let Some((matrix, width)) = self.combinations {
            let entry = |vector: &[Number], column: usize| {
                let sum = dot(vector.iter().cloned(), matrix[column..].iter().step_by(width).cloned());
                number(&sum)
            };
            let vectors = entries.chunks(matrix.len() / width);
            *entries = vectors
                .flat_map(|vector| (0..width).map(move |column| entry(vector, column)))
                .collect::<Result<_, _>>()
                .unwrap_or_default();
        }
        self.spread(entries);
    }
}
