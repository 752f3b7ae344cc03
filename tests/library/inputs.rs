//! Seeded random inputs, and conversions that the tests share.

use crate::brute::{self, Rows};
use latsize::{Body, Maximum, Number, Numbers, Ratio};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2021), failure_persistence: None, ..Config::default() }
}

pub fn points(dim: usize, reach: i64, count: std::ops::Range<usize>) -> impl Strategy<Value = Rows> {
    vec(vec(-reach..=reach, dim), count)
}

/// Points that include 0 and `side` times each unit vector. So a vector of width w has entries up to w / `side`.
pub fn solid(dim: usize, side: i64, reach: i64) -> impl Strategy<Value = Rows> {
    points(dim, reach, 1..6).prop_map(move |mut points| {
        points.push(vec![0; dim]);
        points.extend(brute::identity(dim).into_iter().map(|e| e.iter().map(|x| x * side).collect()));
        points
    })
}

/// A product of shears, with entries up to `limit`.
pub fn unimodular(dim: usize, limit: i64) -> impl Strategy<Value = Rows> {
    vec((0..dim, 0..dim, -9i64..=9), 0..40).prop_map(move |shears| {
        let mut matrix = brute::identity(dim);
        for (i, j, times) in shears.into_iter().filter(|(i, j, _)| i != j) {
            let row: Vec<i64> = (0..dim).map(|k| matrix[i][k] + times * matrix[j][k]).collect();
            if row.iter().all(|x| x.abs() <= limit) {
                matrix[i] = row;
            }
        }
        matrix
    })
}

/// Tall bodies over a small polygon, whose plane searches meet long, narrow, slanted troughs.
pub fn valley(reach: i64, height: i64) -> impl Strategy<Value = Rows> {
    (1..=reach, 1..=reach, 0..=height, 0..=height, vec(-3i64..=3, 3)).prop_map(move |(a, b, p, q, noise)| {
        // The middle point lies just off the segment between its neighbours, which leaves a thin trough.
        let off = [a + noise[0].signum(), b, height + p / 2 + noise[1]];
        vec![
            vec![0, 0, 0],
            off.to_vec(),
            vec![2 * a, 2 * b, p],
            vec![a + b, b - a, height / 2 + q / 64],
            vec![-b, a + b, height / 2 + noise[2]],
        ]
    })
}

pub fn body(points: &Rows) -> Body<'static> {
    Body::from_points(points[0].len(), Numbers::Integers(&points.concat())).unwrap()
}

/// The body of these points, known through the one that lies farthest.
pub fn exact_maximiser(points: &Rows) -> Body<'_> {
    let farthest = |h: &[i64], out: &mut [Ratio]| {
        out.iter_mut().zip(points.iter().max_by_key(|p| brute::dot(p, h)).unwrap()).for_each(|(to, &x)| *to = x.into());
        Maximum::Found
    };
    Body::from_exact_maximiser(points[0].len(), farthest).unwrap()
}

pub fn words(numbers: &[Number]) -> Vec<i64> {
    numbers.iter().map(|x| x.to_i64().unwrap()).collect()
}

pub fn rows(entries: &[i64], dim: usize) -> Rows {
    entries.chunks(dim).map(<[i64]>::to_vec).collect()
}

pub fn texts(numbers: &[Number]) -> Vec<String> {
    numbers.iter().map(Number::to_string).collect()
}

pub fn with_text<T>(entries: impl IntoIterator<Item = impl ToString>, make: impl FnOnce(Numbers) -> T) -> T {
    let entries: Vec<String> = entries.into_iter().map(|x| x.to_string()).collect();
    make(Numbers::Text(&entries.iter().map(String::as_str).collect::<Vec<_>>()))
}
