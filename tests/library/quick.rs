//! The quick basis of callbacks, and bodies of many dimensions.

use crate::hard_norms::jitter;
use latsize::{Body, CellNorm, ErrorKind, Maximum, Number, Numbers};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Point i of a sheared cross-polytope, whose widths are 2, 4, 6 and so on. The others are their negatives.
fn corners(dim: usize) -> Vec<Vec<i64>> {
    let point = |i: usize| {
        (0..dim).map(|j| (i as i64 + 1) * if j == i { 1 } else { 3 * i64::from(j > i && j < 5) }).collect::<Vec<_>>()
    };
    (0..dim).map(point).flat_map(|p| [p.iter().map(|x| -x).collect(), p]).collect()
}

fn height(h: &[i64], point: &[i64]) -> f64 {
    h.iter().zip(point).map(|(&x, &y)| x as f64 * y as f64).sum()
}

fn maximiser<'a>(points: &'a [Vec<i64>], calls: &'a AtomicUsize) -> Body<'a> {
    let farthest = |h: &[i64], out: &mut [f64]| {
        calls.fetch_add(1, Relaxed);
        let top = points.iter().max_by(|p, q| height(h, p).total_cmp(&height(h, q))).unwrap();
        out.iter_mut().zip(top).for_each(|(to, &x)| *to = x as f64);
        Maximum::Found
    };
    Body::from_maximiser(points[0].len(), farthest).unwrap()
}

#[test]
fn every_kind_of_body_has_a_quick_basis_with_true_norms() {
    for dim in [1, 2, 3, 7, 20] {
        let (points, calls) = (corners(dim), AtomicUsize::new(0));
        let (entries, support) = (points.concat(), |h: &[i64]| points.iter().map(|p| height(h, p)).reduce(f64::max));
        let columns: Vec<i64> =
            (0..dim).flat_map(|j| points.iter().map(move |p| 2 * p[j])).take(dim * 2 * dim).collect();
        let bodies = || {
            [
                Body::from_points(dim, Numbers::Integers(&entries)).unwrap(),
                Body::from_cell(2 * dim, Numbers::Integers(&columns), CellNorm::Max).unwrap(),
                Body::from_support(dim, support).unwrap(),
                Body::from_norm(dim, move |h| Some(2.0 * support(h)?)).unwrap(),
                maximiser(&points, &calls),
            ]
        };
        for (place, body) in bodies().into_iter().chain(bodies().map(|body| body.with_limit(1000))).enumerate() {
            let quick = body.quick_basis().unwrap();
            let rows: Vec<i64> = quick.matrix.iter().map(|x| x.to_i64().unwrap()).collect();
            let norms: Vec<f64> = quick.norms.iter().map(Number::to_f64).collect();
            assert_eq!(norms, rows.chunks(dim).map(|h| 2.0 * support(h).unwrap()).collect::<Vec<_>>());
            assert!(
                quick.lower.to_f64() <= 2.0 && (place >= 5 || norms[0] <= 4.0 && quick.lower.to_f64() > 0.0),
                "{dim} {place}"
            );
        }
    }
}

#[test]
fn after_a_cut_a_good_start_costs_about_two_calls_a_row_and_a_bad_one_is_mended() {
    for (dim, salt) in [(8, 1), (8, 2), (16, 3), (16, 4), (24, 5)] {
        let point = |i: i64| {
            let mut point: Vec<i64> = (0..dim as i64).map(|j| (100.0 * jitter(&[i, j], salt)) as i64).collect();
            (1..dim).for_each(|j| point[j] += 9 * point[(j - 1) / 2]);
            point
        };
        let (mut points, calls) = ((0..2000).map(point).collect::<Vec<_>>(), AtomicUsize::new(0));
        let parent = maximiser(&points, &calls).quick_basis().unwrap();
        points.retain(|point| point[0] + point[1] < 200);
        let mut start: Vec<i64> = parent.matrix.iter().map(|x| x.to_i64().unwrap()).collect();
        let longest_from = |start: &[i64]| {
            calls.store(0, Relaxed);
            let child = maximiser(&points, &calls).with_start(Numbers::Integers(start)).unwrap();
            child.quick_basis().unwrap().norms[dim - 1].to_f64()
        };
        let longest = longest_from(&start);
        assert!(calls.load(Relaxed) <= 2 * dim + 2, "{calls:?} calls in {dim} dimensions");
        (0..dim).for_each(|j| start[j] += 1000 * start[dim + j]);
        assert!(longest_from(&start) <= 3.0 * longest && calls.load(Relaxed) <= 2 * dim + 6);
    }
}

#[test]
fn a_start_costs_two_calls_a_row_and_a_fixed_callback_none() {
    let (points, calls) = (corners(12), AtomicUsize::new(0));
    let body = maximiser(&points, &calls).with_fixed_callback();
    let first = body.quick_basis().unwrap();
    calls.store(0, Relaxed);
    assert!(body.quick_basis().unwrap() == first && calls.load(Relaxed) == 0);
    let again = maximiser(&points, &calls).with_start(Numbers::Parsed(&first.matrix)).unwrap().quick_basis().unwrap();
    assert_eq!((again.norms, calls.load(Relaxed)), (first.norms, 24));
    let doubled = maximiser(&corners(1), &calls).with_start(Numbers::Integers(&[2])).unwrap_err();
    assert_eq!(doubled.kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_maximiser_may_name_a_ray() {
    // The strip 0 ≤ 3x − 5y ≤ 2.
    let strip = |h: &[i64], out: &mut [f64]| {
        let along = 5 * h[0] + 3 * h[1];
        out.copy_from_slice(&if along == 0 {
            [f64::from(h[0] > 0) * 4.0, f64::from(h[0] > 0) * 2.0]
        } else {
            [1.0, 0.6].map(|x| x * along as f64)
        });
        if along == 0 { Maximum::Found } else { Maximum::Unbounded }
    };
    let quick = Body::from_maximiser(2, strip).unwrap().quick_basis().unwrap();
    assert_eq!(
        (&quick.matrix[..2], quick.norms[0].to_f64(), quick.norms.len()),
        (&[3.into(), (-5).into()][..], 2.0, 1)
    );
}

#[test]
fn a_body_may_have_no_row_of_finite_width() {
    for body in [
        Body::from_polyhedron(2, Numbers::Integers(&[0, 1, 0, 0, 0, 1]), 0),
        Body::from_polyhedron(2, Numbers::Integers(&[]), 0),
        Body::from_maximiser(2, |_, _| Maximum::Unbounded),
    ] {
        let quick = body.unwrap().quick_basis().unwrap();
        assert_eq!((quick.matrix.len(), quick.norms.len()), (4, 0));
    }
}

#[test]
fn a_branching_direction_is_no_equation() {
    let segment = Body::from_points(2, Numbers::Integers(&[0, 0, 10, 6])).unwrap();
    assert_eq!(segment.branching_direction(Numbers::Integers(&[0])).unwrap().width, 2.into());
    let point = Body::from_points(2, Numbers::Integers(&[1, 2])).unwrap();
    assert_eq!(point.branching_direction(Numbers::Integers(&[0])).unwrap_err().kind(), ErrorKind::ZeroNorm);
}

#[test]
fn exact_questions_reach_64_dimensions() {
    let cell: Vec<f64> = corners(64).iter().step_by(2).flatten().map(|&x| x as f64).collect();
    let lattice = Body::from_cell(64, Numbers::Doubles(&cell), CellNorm::Euclidean).unwrap();
    assert_eq!(lattice.basis().unwrap().norms[63].to_f64(), 64.0);
    assert_eq!(lattice.closest(Numbers::Doubles(&[0.0625; 64])).unwrap().distance.to_f64(), 0.5);
    assert_eq!(
        Body::from_points(64, Numbers::Integers(&corners(64).concat())).unwrap().width().unwrap().width,
        2.into()
    );
}

#[test]
fn a_sheared_simplex_in_64_dimensions_gets_about_the_widths_that_it_had() {
    let (random, dim) = (&mut crate::common::Random(2021), 64);
    for (side, shears, most) in [(10, 3 * dim, 1.15), (1, 4 * dim, 1.15), (1, 4 * dim, 1.15), (3, 0, 1.0 + 1e-9)] {
        let mut points: Vec<Vec<i64>> =
            (0..=dim).map(|_| (0..dim).map(|_| random.between(0, side)).collect()).collect();
        for _ in 0..shears {
            let (i, by) = (random.between(0, 63) as usize, random.between(1, 63) as usize);
            let sign = random.pick(&[-1, 1]);
            points.iter_mut().for_each(|point| point[i] += sign * point[(i + by) % dim]);
        }
        let quick = Body::from_points(dim, Numbers::Integers(&points.concat())).unwrap().quick_basis().unwrap();
        let mean = (quick.norms.iter().map(|width| width.to_f64().ln()).sum::<f64>() / 64.0).exp();
        assert!(mean <= most * side as f64, "{side} {mean}");
    }
}
