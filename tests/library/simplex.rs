use crate::brute::{self, Rows};
use crate::inputs::{body, points, rows, seeded, solid, unimodular, words};
use latsize::{Degree, Size, least_degree};
use proptest::prelude::*;

/// Checks that the map takes the points into the simplex of size `upper`, and returns that size.
fn attained(points: &Rows, size: &Size) -> i64 {
    let (matrix, shift) = (rows(&words(size.map.matrix()), points[0].len()), words(size.map.shift()));
    assert_eq!(brute::det(&matrix), 1.into());
    let moved: Rows =
        brute::apply(&matrix, points).iter().map(|p| p.iter().zip(&shift).map(|(x, s)| x + s).collect()).collect();
    assert!(moved.iter().flatten().all(|&x| x >= 0));
    assert_eq!(moved.iter().map(|p| p.iter().sum::<i64>()).max(), size.upper.to_i64());
    size.upper.to_i64().unwrap()
}

/// The least size below `bound` over all bases with entries up to `reach`, or `bound`.
fn brute_size(points: &Rows, reach: i64, bound: i64) -> i64 {
    let dim = points[0].len();
    let short = brute::vectors(dim, reach).into_iter().filter(|h| brute::width(points, h) < bound);
    let normals: Rows = short.flat_map(|h| [h.iter().map(|x| -x).collect(), h]).collect();
    let extend = |bases: Vec<Vec<usize>>, _| {
        bases
            .iter()
            .flat_map(|basis| {
                (basis.last().map_or(0, |last| last + 1)..normals.len()).map(move |i| [&basis[..], &[i]].concat())
            })
            .collect()
    };
    let size = |basis: Vec<&Vec<i64>>| {
        let last: Vec<i64> = (0..dim).map(|k| -basis.iter().map(|h| h[k]).sum::<i64>()).collect();
        basis.into_iter().chain([&last]).map(|h| brute::height(points, h) as i64).sum::<i64>()
    };
    let bases = (0..dim)
        .fold(vec![vec![]], extend)
        .into_iter()
        .map(|basis| basis.iter().map(|&i| &normals[i]).collect::<Vec<_>>());
    bases.filter(|basis| brute::index(basis) == 1).map(size).fold(bound, i64::min)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_simplex_size_agrees_with_brute_force((points, shear) in (1usize..=3).prop_flat_map(|dim| (solid(dim, 3, 4), unimodular(dim, 1000))), copies in 1usize..9) {
        let sheared: Rows = brute::apply(&shear, &points).iter().flat_map(|p| vec![p.clone(); copies]).collect();
        let size = body(&sheared).simplex_size(None).unwrap();
        let found = attained(&sheared, &size);
        prop_assert_eq!(size.proved(), Some(&brute_size(&points, found / 3, found).into()));
        let moved = brute::apply(&rows(&words(size.map.matrix()), shear.len()), &sheared);
        prop_assert_eq!(words(body(&moved).simplex_size(None).unwrap().map.matrix()), brute::identity(shear.len()).concat());
    }

    #[test]
    fn a_flat_body_has_the_size_that_it_has_in_its_plane(polygon in points(2, 5, 1..7), shear in unimodular(3, 100)) {
        let lifted = brute::apply(&shear, &polygon.iter().map(|p| vec![p[0], p[1], 0]).collect());
        let size = body(&lifted).simplex_size(None).unwrap();
        prop_assert_eq!(attained(&lifted, &size), attained(&polygon, &body(&polygon).simplex_size(None).unwrap()));
        prop_assert!(size.proved().is_some());
    }

    #[test]
    fn a_limit_gives_true_bounds(points in solid(3, 1, 9), limit in 0u64..2000, copies in 1usize..9) {
        let points: Rows = points.iter().flat_map(|p| vec![p.clone(); copies]).collect();
        let (least, bounded) = (attained(&points, &body(&points).simplex_size(None).unwrap()), body(&points).simplex_size(Some(limit)).unwrap());
        prop_assert!((bounded.lower.to_i64().unwrap()..=attained(&points, &bounded)).contains(&least));
    }
}

#[test]
fn no_reduced_basis_need_attain_the_size() {
    // Alajmi and Soprunova's example.
    let points = rows(&[0, 2, 5, 0, -2, 5, 0, 1, -6, 1, -8, 5, 1, 2, -5, 1, -4, -3], 3);
    assert_eq!(body(&points).simplex_size(None).unwrap().proved(), Some(&13.into()));
}

#[test]
fn a_tall_reeve_tetrahedron_gets_bounds_and_no_false_proof() {
    let points = rows(&[1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1_000_000], 3);
    let size = body(&points).simplex_size(Some(100_000)).unwrap();
    assert_eq!((size.lower.clone(), attained(&points, &size), size.proved()), (500_001.into(), 500_002, None));
}

#[test]
fn the_two_degrees_are_the_cube_size_and_the_simplex_size() {
    let degree = |which| least_degree(2, &[2, 3, 1, 0, 0, 0], which, None).unwrap().proved().cloned();
    assert_eq!([degree(Degree::Partial), degree(Degree::Total)], [Some(2.into()), Some(3.into())]);
}
