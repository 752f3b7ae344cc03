//! Callbacks with rounding and noise of each size, beside the exact answers.

use crate::brute::{self, Rows};
use crate::hard_norms::jitter;
use crate::inputs::{body, points, rows, seeded, solid, texts, unimodular, valley, with_text, words};
use latsize::{Body, CellNorm, ErrorKind, Maximum, Number, Numbers, Options, reduce};
use proptest::collection::vec;
use proptest::prelude::*;

/// The rule: true norms are within max(1e-9, 1000 ε) of the least ones.
fn assert_within(basis: &Rows, norm: impl Fn(&[i64]) -> f64, least: &[Number], noise: f64) {
    let mut found: Vec<f64> = basis.iter().map(|h| norm(h)).collect();
    found.sort_by(f64::total_cmp);
    let is_close =
        found.iter().zip(least).all(|(x, y)| (x - y.to_f64()).abs() <= y.to_f64() * (1000.0 * noise).max(1e-9));
    assert!(
        is_close && found.len() == least.len() && brute::det(basis) == 1.into(),
        "{found:?} for {least:?} at {noise:e}"
    );
}

/// A value with one of the kinds of error that callbacks have, and the size of that error.
fn spoiled(value: f64, h: &[i64], (kind, power, seed): (u8, i32, u64)) -> (f64, f64) {
    let (noise, factor) = (10f64.powi(-power), h.iter().fold(0, |factor, &x| num_integer::gcd(factor, x)));
    match kind {
        0 => (value * (1.0 + noise * jitter(h, seed)), noise),
        // A solver that scales its objective makes the same error on every multiple.
        1 => (value * (1.0 + noise * jitter(&h.iter().map(|x| x / factor).collect::<Vec<_>>(), seed)), noise),
        2 => (format!("{value:.*e}", power as usize).parse().unwrap(), noise / 2.0),
        _ => (f64::from(value as f32), 6e-8),
    }
}

fn errors() -> impl Strategy<Value = (u8, i32, u64)> {
    (0u8..4, 6..=15, any::<u64>())
}

fn check_noisy(dim: usize, norm: impl Fn(&[i64]) -> f64, least: &[Number], error: (u8, i32, u64), is_stated: bool) {
    let noise = spoiled(1.0, &[1], error).1;
    let options = Options::default().tolerance(if is_stated { noise } else { 0.0 });
    let found = reduce(dim, |h| Some(spoiled(norm(h), h, error).0), &options).unwrap();
    assert!(found.norms().is_sorted() && found.minima().is_sorted());
    assert_within(&found.basis().map(<[i64]>::to_vec).collect(), norm, least, noise);
}

fn in_doubles(points: &[Vec<f64>], h: &[i64]) -> impl Iterator<Item = f64> {
    points.iter().map(move |p| p.iter().zip(h).map(|(x, &y)| x * y as f64).sum())
}

/// A support function and a maximiser that compute in doubles.
fn solvers(points: &[Vec<f64>]) -> [Body<'_>; 2] {
    let farthest = move |h: &[i64], out: &mut [f64]| {
        out.copy_from_slice(in_doubles(points, h).zip(points).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1);
        Maximum::Found
    };
    let dim = points[0].len();
    [Body::from_support(dim, move |h| in_doubles(points, h).reduce(f64::max)), Body::from_maximiser(dim, farthest)]
        .map(Result::unwrap)
}

fn check_tenths(tenths: &Rows) {
    let exact =
        with_text(tenths.concat().iter().map(|x| format!("{x}/10")), |all| Body::from_points(tenths[0].len(), all));
    let (least, dim) = (exact.unwrap().smallest_box().unwrap(), tenths[0].len());
    let doubles: Vec<Vec<f64>> = tenths.iter().map(|p| p.iter().map(|&x| x as f64 / 10.0).collect()).collect();
    let size = |h: &[i64]| {
        doubles.iter().map(|p| p.iter().zip(h).map(|(x, &y)| (x * y as f64).abs()).sum()).fold(0.0, f64::max)
    };
    let sides = words(least.map.matrix())
        .chunks(dim)
        .map(size)
        .zip(least.widths.iter().map(Number::to_f64))
        .collect::<Vec<_>>();
    let noise =
        sides.iter().filter(|side| side.1 > 0.0).map(|(size, side)| f64::EPSILON * size / side).fold(0.0, f64::max);
    let stated =
        Body::from_points(dim, Numbers::Doubles(&doubles.concat())).unwrap().with_tolerance(f64::EPSILON).unwrap();
    for body in solvers(&doubles).into_iter().chain([stated]) {
        match body.smallest_box() {
            Ok(found) => assert_within(
                &rows(&words(found.map.matrix()), dim),
                |h| brute::width(tenths, h) as f64 / 10.0,
                &least.widths,
                noise,
            ),
            Err(error) => assert!(noise > 1e-6 && error.kind() == ErrorKind::TooCoarse, "{error} at {noise:e}"),
        }
    }
}

/// Points whose coordinates are stretched by powers of ten, with their last digits filled in.
fn stretched(dims: std::ops::RangeInclusive<usize>, most: u32) -> impl Strategy<Value = Rows> {
    let parts = dims.prop_flat_map(move |dim| (solid(dim, 5, 20), vec(0..=most, dim), any::<u64>()));
    parts.prop_map(|(points, powers, seed)| {
        let entry = |p: &[i64], k: usize| {
            ((p[k] as f64 + 0.4 * jitter(p, seed ^ k as u64)) * 10f64.powi(powers[k] as i32)).round() as i64
        };
        points.iter().map(|p| (0..p.len()).map(|k| entry(p, k)).collect()).collect()
    })
}

fn sheared(bodies: impl Strategy<Value = Rows>, limit: i64) -> impl Strategy<Value = Rows> {
    bodies.prop_flat_map(move |points| {
        unimodular(points[0].len(), limit).prop_map(move |shear| brute::apply(&shear, &points))
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn noise_of_each_size_leaves_polytopes_within_the_rule(points in sheared(stretched(2..=5, 8), 30), error in errors(), is_stated: bool) {
        let least = body(&points).basis().unwrap().norms;
        let tenths: Vec<Number> = least.iter().map(|x| format!("{x}/10").parse().unwrap()).collect();
        let width = |h: &[i64]| (brute::height(&points, h) - points.iter().map(|p| brute::dot(p, h)).min().unwrap()) as f64;
        // Under ties, later norms of a basis may depend on the choice past three dimensions.
        prop_assume!(least == body(&points).minima().unwrap().norms);
        check_noisy(points[0].len(), width, &least, error, is_stated);
        check_noisy(points[0].len(), |h| width(h) / 10.0, &tenths, error, is_stated);
    }

    #[test]
    fn noise_of_each_size_leaves_valleys_within_the_rule(points in (1u32..6, 6u32..13).prop_flat_map(|(a, b)| valley(10i64.pow(a), 10i64.pow(b))), error in errors()) {
        let least = body(&points).basis().unwrap().norms;
        prop_assume!(least[0] != 0.into());
        let width = |h: &[i64]| (brute::height(&points, h) - points.iter().map(|p| brute::dot(p, h)).min().unwrap()) as f64;
        check_noisy(3, width, &least, error, false);
    }

    #[test]
    fn noise_of_each_size_leaves_cells_within_the_rule(columns in sheared(stretched(2..=4, 6), 1000), kind in 0usize..3, error in errors()) {
        let dim = columns[0].len();
        let cell: Vec<i64> = (0..dim).flat_map(|i| columns.iter().map(move |column| column[i])).collect();
        let exact = Body::from_cell(columns.len(), Numbers::Integers(&cell), [CellNorm::Euclidean, CellNorm::Sum, CellNorm::Max][kind]).unwrap();
        let norm = |h: &[i64]| {
            let entries = columns.iter().map(|column| brute::dot(column, h).abs() as f64);
            entries.fold(0.0, [f64::hypot, |sum, x| sum + x, f64::max][kind])
        };
        check_noisy(dim, norm, &exact.basis().unwrap().norms, error, false);
    }

    #[test]
    fn widths_that_cancel_in_doubles_are_within_the_rule(tenths in sheared(stretched(2..=5, 6), 100)) {
        check_tenths(&tenths);
    }

    #[test]
    fn a_flat_body_in_tenths_is_flat(tenths in sheared((2usize..=6).prop_flat_map(|dim| points(dim, 99, 1..dim + 1)), 9)) {
        check_tenths(&tenths);
    }
}

#[test]
fn the_segment_to_a_tenth_and_three_tenths_has_widths_0_and_a_tenth() {
    for body in solvers(&[vec![0.0, 0.0], vec![0.1, 0.3]]) {
        let widths = body.smallest_box().unwrap().widths;
        assert!(widths[0].to_f64() == 0.0 && (widths[1].to_f64() - 0.1).abs() < 1e-15, "{widths:?}");
        assert_eq!(words(&body.width().unwrap().directions), [3, -1]);
    }
}

#[test]
fn a_step_that_seems_to_rise_does_not_end_the_search() {
    let points = [vec![0.0, 0.0], vec![-48270568.4, -125503477.8], vec![-35322294.1, -91837964.6]];
    let width = |h: &[i64]| Some(in_doubles(&points, h).reduce(f64::max)? - in_doubles(&points, h).reduce(f64::min)?);
    let found = reduce(2, width, &Options::default()).unwrap();
    assert!((found.norms()[1] / 4944476.0 - 1.0).abs() < 1e-4, "{found:?}");
}

#[test]
fn a_tolerance_gives_ties_to_doubles_that_are_otherwise_exact() {
    let (cosine, sine) = (std::f64::consts::FRAC_PI_3.cos(), std::f64::consts::FRAC_PI_3.sin());
    let gram = || Body::from_gram(2, Numbers::Doubles(&[1.0, cosine, cosine, 1.0])).unwrap();
    let triangle = || Body::from_points(2, Numbers::Doubles(&[sine, 0.0, sine + 0.3, 0.0, sine, 0.1 + 0.2])).unwrap();
    for (exact, tied) in [(gram(), gram()), (triangle(), triangle())] {
        let tied = tied.with_tolerance(1e-15).unwrap().width().unwrap();
        assert!(exact.width().unwrap().directions.len() < 6 && tied.directions.len() == 6 && !tied.width.is_rational());
    }
    for tolerance in [-1e-9, 0.5, f64::NAN] {
        assert_eq!(gram().with_tolerance(tolerance).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_gram_matrix_in_doubles_need_only_be_symmetric_up_to_rounding() {
    let made = |across: f64| Body::from_gram(2, Numbers::Doubles(&[2.0, 0.5, across, 3.0]));
    assert_eq!(texts(&made(0.5 + 1e-15).unwrap().basis().unwrap().norms), ["sqrt(2)", "sqrt(3)"]);
    assert_eq!(made(0.501).unwrap_err().kind(), ErrorKind::NotSymmetric);
    assert_eq!(
        Body::from_gram(2, Numbers::Doubles(&[1e12, 5.0, 6.0, 1e12])).unwrap_err().kind(),
        ErrorKind::NotSymmetric
    );
}

#[test]
fn tied_norms_in_doubles_come_back_in_order() {
    let cell = Body::from_cell(2, Numbers::Doubles(&[0.1 + 0.2, 0.0, 0.0, 0.3]), CellNorm::Euclidean)
        .unwrap()
        .basis()
        .unwrap();
    assert!(words(&cell.matrix) == [1, 0, 0, 1] && cell.norms.iter().map(Number::to_f64).is_sorted(), "{cell:?}");
}

#[test]
fn a_curved_body_in_eight_dimensions_has_the_norms_of_its_gram_matrix() {
    for stretch in [1.0, 300.0] {
        let entry =
            |i: usize, j: usize| (50.0 * jitter(&[i as i64, j as i64], 1)).round() * if j == 7 { stretch } else { 1.0 };
        let cell: Vec<f64> = (0..64).map(|n| entry(n / 8, n % 8)).collect();
        let least = Body::from_cell(8, Numbers::Doubles(&cell), CellNorm::Euclidean).unwrap().basis().unwrap().norms;
        let image =
            |h: &[i64]| -> Vec<f64> { (0..8).map(|j| (0..8).map(|i| h[i] as f64 * entry(i, j)).sum()).collect() };
        let norm = |h: &[i64]| image(h).into_iter().fold(0.0, f64::hypot);
        let found = reduce(8, |h| Some(norm(h)), &Options::default()).unwrap();
        assert_within(&found.basis().map(<[i64]>::to_vec).collect(), norm, &least, 0.0);
        let farthest = |h: &[i64], out: &mut [f64]| {
            (0..8)
                .for_each(|i| out[i] = (0..8).zip(image(h)).map(|(j, y)| entry(i, j) * y).sum::<f64>() / norm(h) / 2.0);
            Maximum::Found
        };
        let basis = Body::from_maximiser(8, farthest).unwrap().basis().unwrap();
        assert_within(&rows(&words(&basis.matrix), 8), norm, &least, 1e-10);
    }
}

fn support_of(points: &[Vec<f64>]) -> Body<'_> {
    Body::from_support(points[0].len(), |h| in_doubles(points, h).reduce(f64::max)).unwrap()
}

#[test]
fn a_simplex_far_from_the_origin_has_width_1() {
    let simplex = [[0, 0, 0, 0], [4, 9, 5, 5], [6, 13, 9, 8], [3, 6, 6, 3], [6, 13, 8, 6]];
    let far = simplex.map(|[x, y, z, w]| [x + 1_000_000_000, y, z, w].map(f64::from).to_vec());
    assert_eq!(support_of(&far).width().unwrap().width.to_f64(), 1.0);
}

#[test]
fn exact_doubles_are_not_taken_for_single_precision() {
    let triangle = [vec![0.0, 0.0], vec![2_000_000.5, 2_000_001.0], vec![2_000_001.5, 2_000_001.0]];
    assert_eq!(support_of(&triangle).width().unwrap().width.to_f64(), 1.0);
}

#[test]
fn a_sheared_norm_has_its_closest_vector() {
    let form = |h: &[i64], a: f64, b: f64| (a * h[0] as f64 + b * h[1] as f64).abs();
    let body = Body::from_norm(2, |h| Some(form(h, 10_001.0, 10_000.0) + 1e4 * form(h, 10_000.0, 9999.0))).unwrap();
    let distance = body.closest(Numbers::Doubles(&[0.3, 0.4])).unwrap().distance.to_f64();
    assert!((distance - 4000.3).abs() < 1e-3, "{distance}");
}

/// The plane through the first three points that it gives holds a facet, and its normal has more than 64 bits.
#[test]
fn a_long_maximiser_does_not_overflow_on_the_normal_of_a_facet() {
    let points = [
        [87_584_582_954, -449_111_752, -2],
        [-95_593_574_609, -18_372_603_831, -5],
        [61_407_483_689, -91_635_040_840, 6],
        [-67_839_037_382, 75_252_358_608, 4],
        [-14_082_123_297, 78_020_183_498, 1],
        [-72_422_708_832, -2_505_355_755, 5],
    ];
    let maximiser = |h: &[i64], out: &mut [f64]| {
        let height =
            |point: &&[i64; 3]| point.iter().zip(h).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>();
        out.iter_mut().zip(points.iter().max_by_key(height).unwrap()).for_each(|(to, &x)| *to = x as f64);
        Maximum::Found
    };
    assert_eq!(Body::from_maximiser(3, maximiser).unwrap().width().unwrap().width.to_f64(), 11.0);
}

/// The nearest vector is some 10^8 steps away, so its multiples lose the target's digits. That shows within a few rounds.
#[test]
fn a_closest_vector_that_rounding_rules_out_is_refused_before_the_limit() {
    let forms = [[700_000_001.0, 3.0], [-300_000_007.0, 8.0], [9_000_000_011.0, 5.0]];
    let heights = |h: &[i64]| forms.map(|[a, b]: [f64; 2]| a * h[0] as f64 + b * h[1] as f64);
    for is_smooth in [false, true] {
        let norm = |h: &[i64]| match is_smooth {
            true => Some(heights(h).iter().map(|x| x * x).sum::<f64>().sqrt()),
            false => Some(heights(h).iter().map(|x| x.abs()).sum()),
        };
        let body = Body::from_norm(2, norm).unwrap().with_limit(30_000_000);
        let refusal = body.closest(Numbers::Doubles(&[0.371_234_567, 0.27])).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::TooCoarse);
        assert_eq!(refusal.progress().unwrap().matrix[0], 0.into());
    }
}
