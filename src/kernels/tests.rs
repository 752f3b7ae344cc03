//! Each build of each kernel agrees with plain arithmetic.

use super::heights;
use super::ranges::{self, avx2, portable};
use crate::fast::stencil::COLUMNS;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn plain_range(points: &[i64], h: &[i64]) -> (i64, i64) {
    let heights: Vec<i64> = points.chunks(h.len()).map(|p| p.iter().zip(h).map(|(x, y)| x * y).sum()).collect();
    (*heights.iter().min().unwrap(), *heights.iter().max().unwrap())
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn ranges_agree(
        entries in prop::collection::vec(-1i64 << 38..1 << 38, 8..300),
        h in prop::collection::vec(-1i64 << 20..1 << 20, 1..=8),
    ) {
        let points = &entries[..entries.len() / h.len() * h.len()];
        for range in [ranges::range, avx2::range, portable::range] {
            prop_assert_eq!(range(points, &h), plain_range(points, &h));
        }
        let largest = points.iter().map(|x| x.unsigned_abs()).max().unwrap();
        for magnitude in [ranges::magnitude, avx2::magnitude, portable::magnitude] {
            prop_assert!((largest..=2 * largest).contains(&magnitude(points)));
        }
    }

    #[test]
    fn doubles_give_exact_ranges_or_none(
        points in prop::collection::vec(prop::array::uniform3(-1i64 << 30..1 << 30), 1..23),
        directions in prop::array::uniform3(prop::array::uniform3(-1i64 << 19..1 << 19)),
        stray in prop::sample::select(vec![1 << 30, -(1 << 30) - 1, i64::MIN, i64::MAX]),
    ) {
        let (expected, rounded) = (directions.map(|h| plain_range(points.as_flattened(), &h)), directions.map(|h| h.map(|x| x as f64)));
        for ends in [heights::ranges, heights::portable] {
            prop_assert_eq!(ends(&points, &rounded, 30), Some(expected));
            prop_assert_eq!(ends(&[&points[..], &[[0, stray, 0]]].concat(), &rounded, 30), None);
            prop_assert_eq!(ends(&[&[[0, 0, stray]], &points[..]].concat(), &rounded, 30), None);
        }
    }

    #[test]
    fn lanes_agree(
        points in prop::collection::vec(prop::array::uniform3(-100i64..100), 1..40),
        rows in prop::array::uniform3(prop::array::uniform3(-8i16..8)),
    ) {
        for widths in [ranges::widths, avx2::widths, portable::widths] {
            let (directions, lows, widths) = widths(&points, &rows, &COLUMNS);
            for lane in 0..32 {
                let h: [i16; 3] = [0, 1, 2].map(|j| (0..3).map(|i| COLUMNS[i][lane] * rows[i][j]).sum());
                prop_assert_eq!(directions.map(|axis| axis[lane]), h);
                let found = (lows[lane].into(), (lows[lane] + widths[lane]).into());
                prop_assert_eq!(found, plain_range(points.as_flattened(), &h.map(i64::from)));
            }
        }
    }
}
