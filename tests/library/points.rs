use crate::brute::{self, Rows};
use crate::inputs::{body, points, rows, seeded, solid, unimodular, words};
use latsize::{Body, CubeSize, ErrorKind, Numbers, Options, cube_size, cube_size_batch, reduce_exact};
use proptest::prelude::*;

/// The cube size, after checking that its map does what it says.
fn checked(points: &Rows) -> CubeSize {
    let dim = points[0].len();
    let size = cube_size(dim, &points.concat()).unwrap();
    let matrix = rows(size.matrix(), dim);
    assert_eq!(brute::det(&matrix), 1.into());
    for (k, h) in matrix.iter().enumerate() {
        assert_eq!(brute::width(points, h), size.widths()[k]);
        assert_eq!(brute::height(points, h) + i128::from(size.shift()[k]), size.widths()[k].into());
    }
    size
}

/// Points that span `rank` dimensions at most, in a skew position.
fn flat() -> impl Strategy<Value = (Rows, Rows)> {
    (2usize..=3).prop_flat_map(|dim| (1..dim).prop_flat_map(move |rank| (points(rank, 6, 1..7), unimodular(dim, 3000))))
}

#[test]
fn every_triangle_in_a_small_square_agrees_with_brute_force() {
    let corners = brute::vectors(2, 4);
    for (a, b) in
        corners.iter().flat_map(|a| corners.iter().map(move |b| (a, b))).filter(|(a, b)| brute::index(&[a, b]) != 0)
    {
        let triangle = vec![vec![0, 0], a.clone(), b.clone()];
        assert_eq!(checked(&triangle).widths(), brute::sizes(2, 12, |h| brute::width(&triangle, h)).0);
    }
}

#[test]
fn the_ends_of_int64_give_an_answer_or_an_overflow() {
    assert_eq!(cube_size(1, &[i64::MIN, i64::MAX]).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(cube_size(1, &[i64::MIN]).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(cube_size(1, &[0, i64::MAX]).unwrap().widths(), [i64::MAX]);
    assert_eq!(
        checked(&vec![vec![0, 0], vec![i64::MAX, i64::MAX], vec![i64::MAX, i64::MAX - 1]]).widths(),
        [1, i64::MAX]
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_lanes_agree_with_the_searches(points in points(3, 9, 4..14), shear in unimodular(3, 4)) {
        let points = brute::apply(&shear, &points);
        let size = checked(&points);
        if let Ok(found) = reduce_exact(3, |h| Some(brute::width(&points, h).into()), &Options::default()) {
            prop_assert_eq!(size.widths(), found.norms().iter().map(|x| x.num).collect::<Vec<_>>());
            prop_assert_eq!(size.minima(), found.minima().iter().map(|x| x.num).collect::<Vec<_>>());
        } else {
            prop_assert_eq!(size.widths()[0], 0);
        }
    }

    #[test]
    fn a_moved_body_stays_where_it_is(points in points(3, 3, 1..9), shear in unimodular(3, 1_000_000)) {
        let points = brute::apply(&shear, &points);
        let first = checked(&points);
        let again = checked(&brute::apply(&rows(first.matrix(), 3), &points));
        prop_assert_eq!((again.matrix(), again.widths()), (&brute::identity(3).concat()[..], first.widths()));
    }

    #[test]
    fn a_flat_body_has_leading_zeros_and_short_rows((own, shear) in flat()) {
        let padding = vec![0; shear.len() - own[0].len()];
        let points = brute::apply(&shear, &own.iter().map(|p| [&padding[..], p].concat()).collect());
        let size = checked(&points);
        prop_assert_eq!(size.widths(), [&padding[..], checked(&own).widths()].concat());
        // No multiple of a row of width 0 shortens another row.
        let (matrix, length) = (rows(size.matrix(), shear.len()), |h: &[i64]| h.iter().map(|x| x.abs()).sum::<i64>());
        for (zero, sign) in matrix[..padding.len()].iter().flat_map(|zero| [(zero, 1), (zero, -1)]) {
            for row in matrix.iter().filter(|row| *row != zero) {
                prop_assert!(length(&row.iter().zip(zero).map(|(x, z)| x + sign * z).collect::<Vec<_>>()) >= length(row));
            }
        }
    }

    #[test]
    fn an_overflow_means_that_the_answer_does_not_fit(points in (0u32..3).prop_flat_map(|bits| points(3, i64::MAX >> bits, 1..6))) {
        let exact = body(&points).smallest_box().unwrap();
        let fits = [exact.map.matrix(), exact.map.shift(), &exact.widths].concat().iter().all(|x| x.to_i64().is_some());
        match cube_size(3, &points.concat()) {
            Ok(size) => prop_assert_eq!(size.widths(), words(&exact.widths)),
            Err(error) => prop_assert_eq!((error.kind(), fits), (ErrorKind::Overflow, false)),
        }
    }

    #[test]
    fn a_batch_gives_the_same_answers_on_any_number_of_threads(sets in prop::collection::vec(points(3, 9, 0..9), 0..40)) {
        let offsets: Vec<usize> = (0..=sets.len()).map(|i| sets[..i].iter().map(Vec::len).sum()).collect();
        let expected: Vec<_> = sets.iter().map(|set| cube_size(3, &set.concat()).map_err(|error| error.kind())).collect();
        for threads in [0, 1, 3] {
            prop_assert_eq!(&cube_size_batch(3, &sets.concat().concat(), &offsets, threads).unwrap(), &expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_cloud_is_answered_like_its_corners(corners in solid(3, 1, 5), shear in unimodular(3, 1000), places in prop::collection::vec(0usize..3000, 9), far in 0u32..60) {
        // The bulk is a segment between two corners, so a first sample of it is flat.
        let corners: Rows = brute::apply(&shear, &corners).iter().map(|p| p.iter().map(|x| 7 * x).collect()).collect();
        let mut cloud: Rows = (0..3000).map(|i| (0..3).map(|k| corners[0][k] + (corners[1][k] - corners[0][k]) / 7 * (i % 8)).collect()).collect();
        corners.iter().zip(places).for_each(|(corner, place)| cloud.insert(place, corner.clone()));
        let (size, expected) = (checked(&cloud), checked(&corners));
        prop_assert_eq!((size.widths(), size.minima()), (expected.widths(), expected.minima()));

        let moved = brute::apply(&rows(size.matrix(), 3), &cloud);
        prop_assert_eq!(checked(&moved).matrix().to_vec(), brute::identity(3).concat());
        let shifted: Vec<i64> = cloud.concat().iter().map(|x| x + (4 << far)).collect();
        let halves: Vec<f64> = cloud.concat().iter().map(|&x| x as f64 / 2.0).collect();
        prop_assert_eq!(words(&Body::from_points(3, Numbers::Integers(&shifted)).unwrap().basis().unwrap().norms), size.widths());
        let halved = Body::from_points(3, Numbers::Doubles(&halves)).unwrap().basis().unwrap().norms;
        prop_assert_eq!(halved.iter().map(|x| (x.to_f64() * 2.0) as i64).collect::<Vec<_>>(), size.widths());
    }
}
