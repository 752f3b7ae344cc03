//! Doubles with noise and extreme scales, and callbacks that are no norms.

use crate::brute::{self, Rows};
use crate::inputs::{body, seeded, solid, unimodular, valley};
use latsize::limits::DEFAULT_CALL_LIMIT;
use latsize::{Body, CellNorm, Method, Numbers, Options, Ratio, reduce, reduce_exact};
use proptest::prelude::*;

/// A fixed function of `h` that looks random, in [-1, 1].
pub fn jitter(h: &[i64], seed: u64) -> f64 {
    let mix = |x: u64, y: &i64| (x ^ x >> 29).wrapping_add(*y as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    h.iter().chain(&[1, 2]).fold(seed, mix) as i64 as f64 / i64::MAX as f64
}

fn assert_close(found: &[f64], expected: &[latsize::Number], scale: f64) {
    let close = found.iter().zip(expected).all(|(x, y)| (x / (y.to_f64() * scale) - 1.0).abs() < 1e-9);
    assert!(close && !found.is_empty() && found.len() == expected.len(), "{found:?} is not {scale} times {expected:?}");
}

fn noisy_widths(points: &Rows, scale: f64, seed: u64) -> Vec<f64> {
    let width = |h: &[i64]| {
        (brute::height(points, h) + brute::height(points, &h.iter().map(|x| -x).collect::<Vec<_>>())) as f64
    };
    let norm = |h: &[i64]| Some(width(h) * scale * (1.0 + 1e-15 * jitter(h, seed)));
    reduce(points[0].len(), norm, &Options::default()).unwrap().norms().to_vec()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn noise_and_scale_change_no_norm(points in solid(3, 1, 9), shear in unimodular(3, 1000), power in -30..=30, seed: u64) {
        let (points, scale) = (brute::apply(&shear, &points), 10f64.powi(power));
        assert_close(&noisy_widths(&points, scale, seed), &body(&points).basis().unwrap().norms, scale);
    }

    #[test]
    fn noisy_needles_are_right(points in solid(3, 1, 4), heights in prop::collection::vec(-1.0..1.0, 9), power in 3..=17, seed: u64) {
        let tall = |(p, z): (&Vec<i64>, &f64)| vec![p[0], p[1], (z * 10f64.powi(power)) as i64 + p[2]];
        let points: Rows = points.iter().zip(&heights).map(tall).collect();
        assert_close(&noisy_widths(&points, 1.0, seed), &body(&points).basis().unwrap().norms, 1.0);
    }

    #[test]
    fn noisy_valleys_are_right(points in (1u32..7, 8u32..18).prop_flat_map(|(a, b)| valley(10i64.pow(a), 10i64.pow(b))), seed: u64) {
        let expected = body(&points).basis().unwrap().norms;
        assert_close(&noisy_widths(&points, 1.0, seed), &expected, 1.0);
    }

    #[test]
    fn an_axis_may_be_1e18_times_longer(slant in prop::array::uniform3(-1.0..1.0f64), kind in 0usize..3, long in 0usize..3) {
        let mut cell = [[1.0, 0.0, 0.0], [slant[0], 1.0, 0.0], [slant[1] * 1e18, slant[2] * 1e18, 1e18]];
        cell.swap(long, 2);
        let norm = |h: &[i64]| {
            let v = [0, 1, 2].map(|j| (0..3).map(|i| h[i] as f64 * cell[i][j]).sum::<f64>().abs());
            Some([v[0].hypot(v[1]).hypot(v[2]), v[0] + v[1] + v[2], v[0].max(v[1]).max(v[2])][kind])
        };
        let exact = Body::from_cell(3, Numbers::Doubles(cell.as_flattened()), [CellNorm::Euclidean, CellNorm::Sum, CellNorm::Max][kind]);
        assert_close(reduce(3, norm, &Options::default()).unwrap().norms(), &exact.unwrap().basis().unwrap().norms, 1.0);
    }

    #[test]
    fn a_function_that_is_no_norm_still_ends(dim in 1usize..=3, kind in 0usize..7, paper: bool, seed: u64) {
        let options = Options::default().method(if paper { Method::Paper } else { Method::Default });
        let mut calls = 0;
        let mut function = |h: &[i64]| {
            calls += 1;
            let line: f64 = h.iter().zip([1.0, 2f64.sqrt(), 3f64.sqrt()]).map(|(&x, y)| x as f64 * y).sum();
            let size: f64 = h.iter().map(|&x| (x as f64).abs()).sum();
            let noise = jitter(&[calls], seed);
            [1.0, 1.0 + noise, 1.0 / calls as f64, line.abs(), 1.0 / size, 10f64.powf(300.0 * noise), 0.5f64.powi(calls as i32)][kind]
        };
        let rounded = reduce(dim, |h| Some(function(h)), &options).map_or_else(|halt| halt.calls(), |found| found.calls());
        let exact = reduce_exact(dim, |h| Some(Ratio::from((function(h) * 1e15) as i64)), &options);
        // The calls are counted here, not taken from the library's word.
        prop_assert_eq!(rounded + exact.map_or_else(|halt| halt.calls(), |found| found.calls()), calls as u64);
        prop_assert!(rounded <= DEFAULT_CALL_LIMIT && calls as u64 - rounded <= DEFAULT_CALL_LIMIT);
    }
}

#[test]
fn a_slope_below_the_rounding_is_followed() {
    let norm = |h: &[i64]| Some((h[0] as f64).abs().max((1e14 * h[1] as f64 + 1e-3 * h[0] as f64).abs()));
    let found = reduce(2, norm, &Options::default()).unwrap();
    assert!((found.norms()[1] / (1e14 / 1.001) - 1.0).abs() < 1e-9, "{found:?}");
}
