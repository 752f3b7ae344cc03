use crate::brute::{self, Rows};
use crate::inputs::{seeded, solid, unimodular, valley};
use latsize::{ErrorKind, Method, Options, Ratio, Reduction, reduce, reduce_exact};
use proptest::prelude::*;

fn reduced(points: &Rows, options: &Options) -> Reduction<Ratio> {
    reduce_exact(points[0].len(), |h| Some(brute::width(points, h).into()), options).unwrap()
}

fn nums(ratios: &[Ratio]) -> Vec<i64> {
    ratios.iter().map(|x| x.num).collect()
}

fn paper() -> Options<'static> {
    Options::default().method(Method::Paper).limit(u64::MAX)
}

/// The vectors have the norms that are claimed, and are a basis or independent as they should be.
fn assert_consistent(points: &Rows, found: &Reduction<Ratio>) {
    let (basis, vectors): (Rows, Rows) =
        (found.basis().map(Vec::from).collect(), found.minima_vectors().map(Vec::from).collect());
    assert_eq!(brute::det(&basis), 1.into());
    assert_ne!(brute::det(&vectors), 0.into());
    for (rows, norms) in [(basis, found.norms()), (vectors, found.minima())] {
        assert_eq!(rows.iter().map(|h| brute::width(points, h)).collect::<Vec<_>>(), nums(norms));
    }
}

fn assert_both_methods_find(points: &Rows, norms_and_minima: &(Vec<i64>, Vec<i64>)) {
    for options in [Options::default(), paper()] {
        let found = reduced(points, &options);
        assert_consistent(points, &found);
        assert_eq!(&(nums(found.norms()), nums(found.minima())), norms_and_minima);
    }
}

/// Near the polar of conv{±e1, ±e2, ±(1, 1, 2)}, where λ3 < μ3.
fn exceptional() -> impl Strategy<Value = Rows> {
    crate::inputs::points(3, 3, 8..9).prop_map(|noise| {
        let corners = [[0, 0, 0], [0, 0, 1], [0, 2, -1], [0, 2, 0], [2, 0, -1], [2, 0, 0], [2, 2, -2], [2, 2, -1]];
        corners.iter().zip(noise).map(|(p, noise)| (0..3).map(|i| 20 * p[i] + noise[i]).collect()).collect()
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn both_methods_agree_with_brute_force_under_any_shear(
        (points, shear) in (1usize..=3).prop_flat_map(|dim| (solid(dim, 2, 8), unimodular(dim, 300))),
    ) {
        let expected = brute::sizes(shear.len(), 8, |h| brute::width(&points, h));
        assert_both_methods_find(&brute::apply(&shear, &points), &expected);
    }

    #[test]
    fn the_exceptional_vector_is_found(points in exceptional(), shear in unimodular(3, 20)) {
        let expected = brute::sizes(3, 4, |h| brute::width(&points, h));
        assert_both_methods_find(&brute::apply(&shear, &points), &expected);
    }

    #[test]
    fn the_plane_search_agrees_with_the_box_search_in_valleys(points in valley(40, 3000)) {
        prop_assume!(reduced(&points, &Options::default()).norms()[0].num > 20);
        prop_assert_eq!(nums(reduced(&points, &Options::default()).norms()), nums(reduced(&points, &paper()).norms()));
    }

    #[test]
    fn long_valleys_take_few_calls_and_ignore_a_shear(points in valley(3_000_000, 10_000_000_000_000), shear in unimodular(3, 30)) {
        let (plain, sheared) = (reduced(&points, &Options::default()), reduced(&brute::apply(&shear, &points), &Options::default()));
        let rounded = reduce(3, |h| Some(brute::width(&points, h) as f64), &Options::default()).unwrap();
        prop_assert_eq!(plain.norms(), sheared.norms());
        prop_assert_eq!(nums(plain.norms()), rounded.norms().iter().map(|&x| x as i64).collect::<Vec<_>>());
        prop_assert!(plain.calls().max(sheared.calls()).max(rounded.calls()) <= 1000);
    }

    #[test]
    fn a_reduced_basis_comes_back_unchanged(points in solid(3, 1, 9), shear in unimodular(3, 300)) {
        let points = brute::apply(&shear, &points);
        let start: Vec<i64> = reduced(&points, &Options::default()).basis().flatten().copied().collect();
        for options in [Options::default(), paper()] {
            let again = reduced(&points, &options.start(&start));
            prop_assert_eq!(again.basis().flatten().copied().collect::<Vec<_>>(), start.clone());
            prop_assert_eq!(again.iterations(), 0);
        }
    }

    #[test]
    fn iterations_stay_within_the_papers_bounds(
        (points, shear) in (2usize..=3).prop_flat_map(|dim| (solid(dim, 3, 9), unimodular(dim, 1000))),
    ) {
        let points = brute::apply(&shear, &points);
        let before: i64 = brute::identity(shear.len()).iter().map(|e| brute::width(&points, e)).sum();
        let found = reduced(&points, &paper());
        let gain = before as f64 / nums(found.norms()).iter().sum::<i64>() as f64;
        let bound = if shear.len() == 2 { gain.log(6.0 / 5.0) } else { gain.log(60.0 / 59.0) + 2.0 };
        prop_assert!(found.iterations() as f64 <= bound);
        // The default method counts its cheap steps too, and still meets the bound for space.
        prop_assert!(reduced(&points, &Options::default()).iterations() as f64 <= gain.log(60.0 / 59.0) + 2.0);
    }

    #[test]
    fn a_spent_limit_leaves_a_basis_that_can_be_resumed(points in solid(3, 1, 9), shear in unimodular(3, 1000), limit in 0u64..12) {
        let points = brute::apply(&shear, &points);
        let expected = reduced(&points, &Options::default());
        prop_assume!(limit < expected.calls());
        let halt = reduce_exact(3, |h| Some(brute::width(&points, h).into()), &Options::default().limit(limit)).unwrap_err();
        prop_assert_eq!((halt.kind(), halt.calls()), (ErrorKind::LimitReached, limit));
        let best: Rows = halt.basis().map(Vec::from).collect();
        prop_assert_eq!(brute::det(&best), 1.into());
        for (h, norm) in best.iter().zip(halt.norms()) {
            prop_assert!(norm.is_none_or(|norm| norm.num == brute::width(&points, h)));
        }
        prop_assert_eq!(nums(reduced(&points, &Options::default().start(&best.concat())).norms()), nums(expected.norms()));
    }

    #[test]
    fn a_sublattice_of_z64_is_reduced(rank in 1usize..=3, rows in crate::inputs::points(64, 9, 3..4), shear in unimodular(3, 100)) {
        let length = |h: &[i64]| h.iter().map(|x| x.abs()).sum::<i64>();
        let combine = |c: &[i64]| (0..64).map(|j| c.iter().zip(&rows).map(|(c, row)| c * row[j]).sum()).collect::<Vec<i64>>();
        let mix = if rank == 3 { shear } else { brute::identity(rank) };
        let start: Vec<i64> = mix.iter().flat_map(|c| combine(c)).collect();
        let found = reduce_exact(64, |h| Some(length(h).into()), &Options::default().start(&start)).unwrap();
        prop_assert_eq!(nums(found.norms()), brute::sizes(rank, 3, |c| length(&combine(c))).0);
        prop_assert_eq!(found.basis().map(length).collect::<Vec<_>>(), nums(found.norms()));
    }
}

#[test]
fn reeve_tetrahedron_has_cube_size_half_its_height() {
    for q in [7, 1_000_001, 1_000_000_000_001, (1 << 60) + 1] {
        let found = reduced(&vec![vec![1, 0, 0], vec![0, 1, 0], vec![0, 0, 1], vec![1, 1, q]], &Options::default());
        assert_eq!(nums(found.norms()), [1, 1, (q + 1) / 2]);
        assert!(found.calls() < 100);
    }
}

#[test]
fn a_zero_norm_names_its_vector() {
    let halt = reduce_exact(2, |h| Some((3 * h[0] - 5 * h[1]).abs().into()), &Options::default()).unwrap_err();
    assert_eq!(halt.kind(), ErrorKind::ZeroNorm);
    assert_eq!(halt.vector().unwrap().iter().map(|x| x.abs()).collect::<Vec<_>>(), [5, 3]);
}

#[test]
fn a_dependent_start_is_refused_at_any_size() {
    for scale in [1, 1 << 59] {
        let start = [1, 2, 3, 4, 5, 6, 7, 8, 9].map(|x| x * scale);
        assert_eq!(
            reduce(3, |_| unreachable!(), &Options::default().start(&start)).unwrap_err().kind(),
            ErrorKind::Dependent
        );
    }
}

#[test]
fn a_trough_with_a_gentle_floor_is_not_walked_row_by_row() {
    let points = [
        [0, 0, 0],
        [393_210, 806_980, 11_791_596_752_774],
        [786_422, 1_613_960, 3_583_193_505_542],
        [1_200_191, 413_769, 5_098_033_269_898],
        [-806_980, 1_200_191, 5_000_000_000_002],
    ];
    let found = reduced(&points.map(Vec::from).into(), &Options::default());
    assert_eq!(nums(found.norms()), [1_613_960, 2_007_171, 9_999_998_322_444]);
    assert!(found.calls() < 500, "{} calls", found.calls());
}

proptest! {
    #![proptest_config(seeded(400))]

    /// A start keeps a reduction off the route near the origin, which may end at a long vector, a fraction or a stop.
    #[test]
    fn the_route_near_the_origin_asks_and_finds_the_same(
        points in (1usize..=3, 1i64..12).prop_flat_map(|(dim, reach)| solid(dim, 3, reach)),
        (odd, stop) in (0usize..40, 0usize..60),
    ) {
        let (dim, identity) = (points[0].len(), brute::identity(points[0].len()).concat());
        let [near, plain] = [Options::default(), Options::default().start(&identity)].map(|options| {
            let mut asked = Rows::new();
            let mut width = |h: &[i64]| {
                asked.push(h.to_vec());
                (asked.len() % 64 != stop).then(|| (brute::width(&points, h), 1 + i64::from(asked.len() == odd)))
            };
            let exact = reduce_exact(dim, |h| width(h).map(|(x, den)| Ratio { num: x * den, den }), &options);
            let exact = exact.map(|found| (format!("{found:?} {:?}", found.minima()), found.calls(), found.iterations()));
            let rounded = reduce(dim, |h| width(h).map(|(x, _)| x as f64 * 0.1), &options);
            let rounded = rounded.map(|found| (format!("{found:?}"), found.minima_vectors().map(Vec::from).collect::<Rows>()));
            let stopped = |error: latsize::Unfinished<Ratio>| (error.to_string(), error.calls(), error.basis().map(Vec::from).collect::<Rows>());
            (exact.map_err(stopped), rounded.map_err(|error| error.to_string()), asked)
        });
        prop_assert_eq!(near, plain);
    }
}
