//! The host stays in control: limits, polls, and questions that stop early.

use crate::brute::{self, Rows};
use crate::hard_norms::jitter;
use crate::inputs::{body, exact_maximiser, rows, with_text, words};
use latsize::{
    Body, CellNorm, Degree, Error, ErrorKind, Maximum, Number, Numbers, Options, Progress, Ratio, least_degree,
    reduce_exact,
};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

fn cloud(dim: usize, count: i64) -> Rows {
    (0..count).map(|i| (0..dim as i64).map(|j| (100.0 * jitter(&[i, j], 7)) as i64 * (1 + j % 3)).collect()).collect()
}

/// The bounds hold the true value, and the rows attain the upper one.
fn assert_true(progress: &Progress, points: &Rows, value: &Number, is_basis: bool) {
    let matrix = rows(&words(&progress.matrix), points[0].len());
    assert!(progress.lower.to_f64() <= value.to_f64(), "{progress:?} for {value}");
    assert!(!is_basis || brute::det(&matrix) == 1.into());
    if let Some(upper) = &progress.upper {
        assert_eq!(upper.to_i64(), matrix.iter().map(|h| brute::width(points, h)).max());
    }
}

#[test]
fn each_limit_gives_true_bounds_and_a_basis() {
    let points = cloud(7, 12);
    type Question = fn(&Body) -> Result<Number, Error>;
    let questions: [Question; 4] = [
        |body| Ok(body.width()?.width),
        |body| Ok(body.basis()?.norms.remove(6)),
        |body| Ok(body.minima()?.norms.remove(6)),
        |body| Ok(body.smallest_box()?.widths.remove(6)),
    ];
    for (place, question) in questions.iter().enumerate() {
        let (value, mut bounded) = (question(&body(&points)).unwrap(), 0);
        for (limit, body) in (0..50)
            .map(|power| 1.4f64.powi(power) as u64)
            .flat_map(|limit| [(limit, body(&points)), (limit, exact_maximiser(&points))])
        {
            match question(&body.with_limit(limit)) {
                Ok(found) => assert_eq!(found, value),
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::LimitReached);
                    assert_true(error.progress().unwrap(), &points, &value, place > 0);
                    bounded += usize::from(
                        error.progress().is_some_and(|progress| progress.upper.is_some() && progress.lower != 0.into()),
                    );
                }
            }
        }
        assert!(bounded > 0);
    }
}

#[test]
fn each_limit_gives_true_bounds_on_a_distance() {
    let mut bounded = 0;
    for dim in 3..8 {
        let (points, target) = (cloud(dim, 12), (0..dim).map(|i| (7 * i + 3) as f64 / 8.0).collect::<Vec<_>>());
        let distance = body(&points).closest(Numbers::Doubles(&target)).unwrap().distance.to_f64();
        for limit in (10..50).map(|power| 1.4f64.powi(power) as u64) {
            for body in [body(&points), exact_maximiser(&points)] {
                let Err(error) = body.with_limit(limit).closest(Numbers::Doubles(&target)) else { continue };
                let Progress { lower, upper, matrix, .. } = error.progress().unwrap();
                assert!(lower.to_f64() <= distance, "{lower} for {distance}");
                if let Some(upper) = upper {
                    let eighths: Vec<i64> =
                        words(matrix).iter().zip(&target).map(|(z, t)| 8 * z - (8.0 * t) as i64).collect();
                    assert_eq!(8.0 * upper.to_f64(), brute::width(&points, &eighths) as f64);
                }
                bounded += usize::from(upper.is_some() && lower.to_f64() > distance / 10.0);
            }
        }
    }
    assert!(bounded > 0);
}

#[test]
fn a_degree_that_is_not_proved_has_bounds() {
    let points = cloud(7, 12);
    let degree = |limit| least_degree(7, &points.concat(), Degree::Partial, limit).unwrap();
    let (bounds, least) = (degree(Some(20_000)), degree(None).proved().unwrap().to_i64());
    assert!(
        bounds.proved().is_none() && bounds.lower.to_i64() <= least && least <= bounds.upper.to_i64(),
        "{bounds:?}"
    );
}

#[test]
fn a_poll_sees_true_bounds_and_can_stop_at_any_time() {
    let (points, seen) = (cloud(6, 30), Mutex::new(Vec::new()));
    let watched = exact_maximiser(&points).with_poll(|progress| {
        seen.lock().unwrap().push(progress.clone());
        ControlFlow::Continue(())
    });
    let (value, seen) = (watched.smallest_box().unwrap().widths.remove(5), seen.lock().unwrap());
    assert!(seen.len() > 12 && seen.last().unwrap().lower != 0.into());
    seen.iter()
        .filter(|progress| !progress.matrix.is_empty())
        .for_each(|progress| assert_true(progress, &points, &value, true));
    for last in 0..seen.len() as u64 {
        let polls = AtomicU64::new(0);
        let stop = |_: &Progress| {
            if polls.fetch_add(1, Relaxed) == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let error = exact_maximiser(&points).with_poll(stop).smallest_box().unwrap_err();
        assert_eq!((error.kind(), polls.load(Relaxed)), (ErrorKind::Stopped, last + 1));
        assert_true(error.progress().unwrap(), &points, &value, true);
    }
}

#[test]
fn steps_are_counted_by_the_size_of_the_numbers() {
    let entries = ["0", "0", "0", "1e19000", "3", "7e-19000", "5e-19000", "1e19000", "2", "11", "1e-19000", "3e18000"];
    let long = || with_text(entries, |all| Body::from_points(3, all)).unwrap();
    assert_eq!(long().with_limit(1_000_000).smallest_box().unwrap_err().kind(), ErrorKind::LimitReached);
    assert!(long().simplex_size(Some(1)).unwrap().proved().is_none());
    assert_eq!(long().with_poll(|_| ControlFlow::Break(())).simplex_size(None).unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn a_direction_that_is_thin_enough_ends_the_search() {
    let points = cloud(8, 40);
    let ask = |enough: i64| {
        let calls = AtomicU64::new(0);
        let counted = exact_maximiser(&points).with_poll(|_| {
            calls.fetch_add(1, Relaxed);
            ControlFlow::Continue(())
        });
        let found = counted.direction(Numbers::Integers(&[enough])).unwrap();
        assert_eq!(found.width.to_i64(), Some(brute::width(&points, &words(&found.vector))));
        (found.width.to_i64().unwrap(), calls.load(Relaxed))
    };
    let least = body(&points).width().unwrap().width.to_i64().unwrap();
    let (quick, proved) = (ask(10 * least), ask(least - 1));
    assert!(
        quick.0 <= 10 * least && quick.1 < proved.1 && proved.0 == least && ask(least).0 == least,
        "{quick:?} {proved:?}"
    );
}

#[test]
fn a_reduction_that_runs_out_of_calls_keeps_a_basis() {
    let points = cloud(5, 9);
    for limit in (0..100).step_by(7) {
        let halt =
            reduce_exact(5, |h| Some(brute::width(&points, h).into()), &Options::default().limit(limit)).unwrap_err();
        let basis: Rows = halt.basis().map(<[i64]>::to_vec).collect();
        assert_eq!((halt.kind(), halt.calls(), brute::det(&basis)), (ErrorKind::LimitReached, limit, 1.into()));
        assert!(
            basis
                .iter()
                .zip(halt.norms())
                .all(|(h, norm)| norm.is_none_or(|norm| norm.num == brute::width(&points, h)))
        );
    }
}

#[test]
fn a_maximiser_can_fail_in_each_of_its_ways() {
    for (answer, kind) in [
        (Maximum::Empty, ErrorKind::Empty),
        (Maximum::Unbounded, ErrorKind::Unbounded),
        (Maximum::Stop, ErrorKind::Stopped),
        (Maximum::Found, ErrorKind::InvalidNorm),
    ] {
        for body in [Body::from_maximiser(4, |_, _| answer), Body::from_exact_maximiser(2, |_, _| answer)] {
            let error = body.unwrap().width().unwrap_err();
            assert_eq!((error.kind(), error.progress()), (kind, None));
        }
    }
    // A minimiser by mistake gives the nearest point.
    let nearest = |h: &[i64], out: &mut [f64]| {
        out.iter_mut().zip(h).for_each(|(to, x)| *to = -0.7 * x.signum() as f64);
        Maximum::Found
    };
    let exactly = |h: &[i64], out: &mut [Ratio]| {
        out.iter_mut().zip(h).for_each(|(to, x)| *to = (-x.signum()).into());
        Maximum::Found
    };
    for body in [Body::from_maximiser(2, nearest), Body::from_exact_maximiser(2, exactly)] {
        assert_eq!(body.unwrap().width().unwrap_err().kind(), ErrorKind::InvalidNorm);
    }
}

/// Each search here outlasts one turn, so the helpers start.
#[test]
fn an_answer_does_not_depend_on_the_number_of_threads() {
    let (cell, target) = (cloud(36, 36).concat(), cloud(36, 38).concat());
    let lattice =
        |threads| Body::from_cell(36, Numbers::Integers(&cell), CellNorm::Euclidean).unwrap().with_threads(threads);
    let closest = |threads| lattice(threads).closest(Numbers::Integers(&target[36 * 37..])).unwrap();
    assert_eq!((lattice(1).width().unwrap(), closest(1)), (lattice(3).width().unwrap(), closest(3)));

    let weights = [23, 37, 41, 59, 67, 83, 97, 101, 113];
    let mut rows = vec![[&[1200], &weights.map(|weight| -weight)[..]].concat()];
    rows.extend((1..10).map(|i| (0..10).map(|j| i64::from(i == j)).collect()));
    let mut ways = [1; 1201];
    for weight in weights.map(|weight| weight as usize) {
        (weight..ways.len()).for_each(|total| ways[total] += ways[total - weight]);
    }
    let simplex =
        |threads| Body::from_polyhedron(9, Numbers::Integers(&rows.concat()), 0).unwrap().with_threads(threads);
    assert_eq!([1, 3].map(|threads| simplex(threads).integer_count().unwrap().to_i64()), [Some(ways[1200]); 2]);
}
