//! Bounded coefficients, the first few vectors and dependent generators, beside brute force.

use crate::brute::{self, Rows};
use crate::inputs::{body, points, rows, seeded, unimodular, words};
use latsize::{Body, CellNorm, ErrorKind, Number, Numbers};
use proptest::collection::vec;
use proptest::prelude::*;
use std::ops::ControlFlow;

fn norms() -> impl Strategy<Value = CellNorm> {
    prop::sample::select(&[CellNorm::Euclidean, CellNorm::Sum, CellNorm::Max][..])
}

fn combined(z: &[i64], cell: &Rows) -> Vec<i64> {
    (0..cell[0].len()).map(|j| z.iter().zip(cell).map(|(z, row)| z * row[j]).sum()).collect()
}

/// The distance, or its square.
fn value(norm: CellNorm, z: &[i64], cell: &Rows, target: &[i64]) -> i64 {
    let gaps = combined(z, cell).into_iter().zip(target).map(|(x, t)| (x - t).abs());
    match norm {
        CellNorm::Sum => gaps.sum(),
        CellNorm::Max => gaps.max().unwrap(),
        _ => gaps.map(|x| x * x).sum(),
    }
}

fn within(lower: &[i64], upper: &[i64]) -> Rows {
    lower.iter().zip(upper).fold(vec![Vec::new()], |all: Rows, (&low, &high)| {
        all.iter().flat_map(|z| (low..=high).map(move |x| [&z[..], &[x]].concat())).collect()
    })
}

fn cells() -> impl Strategy<Value = (Rows, Vec<i64>)> {
    (1usize..=4, 0usize..=1)
        .prop_flat_map(|(rank, more)| (points(rank + more, 6, rank..rank + 1), vec(-40i64..40, rank + more)))
}

fn cell_of(cell: &Rows, norm: CellNorm) -> Option<Body<'static>> {
    Body::from_cell(cell[0].len(), Numbers::Integers(&cell.concat()), norm).ok()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_bounded_closest_vector_is_the_first_of_its_box(
        (cell, target) in cells(), shear in unimodular(4, 1000), norm in norms(), lower in vec(-5i64..3, 4), sides in vec(0i64..6, 4),
    ) {
        let cell = if cell.len() == 4 && sides[0] % 2 == 0 { shear.iter().map(|z| combined(z, &cell)).collect() } else { cell };
        let Some(body) = cell_of(&cell, norm) else { return Ok(()) };
        let (lower, upper) = (&lower[..cell.len()], lower.iter().zip(sides).map(|(low, side)| low + side).take(cell.len()).collect::<Vec<_>>());
        let best = within(lower, &upper).into_iter().min_by_key(|z| value(norm, z, &cell, &target)).unwrap();
        prop_assert_eq!(words(&body.bounded_closest(Numbers::Integers(&target), lower, &upper).unwrap().coefficients), best);
        let (open, target) = ([[i64::MIN; 4], [i64::MAX; 4]], Numbers::Integers(&target));
        prop_assert_eq!(body.bounded_closest(target, &open[0][..cell.len()], &open[1][..cell.len()]), body.closest(target));
    }

    #[test]
    fn the_first_vectors_start_the_sorted_list((cell, target) in cells(), norm in norms(), count in 1usize..40) {
        let Some(body) = cell_of(&cell, norm) else { return Ok(()) };
        for target in [Some(&target[..]), None] {
            let found = target.map_or_else(|| body.shortest_vectors(count), |target| body.nearest_vectors(Numbers::Integers(target), count)).unwrap();
            let (mut all, last) = (Rows::new(), Numbers::Parsed(&found.norms[count - 1..]));
            let keep = |z: &[Number], _: &Number| {
                all.push(words(z));
                ControlFlow::Continue(())
            };
            match target {
                Some(target) => body.close_vectors(Numbers::Integers(target), last, keep),
                None => body.short_vectors(last, keep),
            }.unwrap();
            all.sort_by_key(|z| (value(norm, z, &cell, target.unwrap_or(&[0; 5])), z.clone()));
            prop_assert_eq!(&rows(&words(&found.vectors), cell.len())[..], &all[..count]);
        }
    }

    #[test]
    fn generators_have_a_basis_and_all_their_relations(cell in points(3, 50, 1..4), mixes in points(3, 9, 1..9)) {
        let given: Rows = mixes.iter().map(|z| combined(z, &cell)).collect();
        let Ok(body) = Body::from_generators(3, Numbers::Integers(&given.concat()), CellNorm::Euclidean) else {
            prop_assert!(given.iter().flatten().all(|&x| x == 0));
            return Ok(());
        };
        let span = body.span().unwrap();
        let all = rows(&words(&[&span.matrix[..], &span.relations].concat()), given.len());
        let made: Vec<i64> = all.iter().flat_map(|z| combined(z, &given)).collect();
        prop_assert_eq!(brute::det(&all).pow(2), 1.into());
        prop_assert!(made[..3 * body.dim()] == words(&span.cell) && made[3 * body.dim()..].iter().all(|&x| x == 0));
    }
}

#[test]
fn a_thin_cone_of_coefficients_is_no_obstacle() {
    let body = cell_of(&vec![vec![1_000_000, 1], vec![1_000_001, 1]], CellNorm::Euclidean).unwrap();
    let found = body.bounded_closest(Numbers::Integers(&[600_000, 0]), &[0; 2], &[i64::MAX; 2]).unwrap();
    assert_eq!(words(&found.coefficients), [1, 0]);
    assert_eq!(
        body.bounded_closest(Numbers::Integers(&[0, 0]), &[1, 0], &[0, 0]).unwrap_err().kind(),
        ErrorKind::Empty
    );
}

#[test]
fn a_root_bounds_a_norm_that_is_rational() {
    let square = body(&vec![vec![0, 0], vec![1, 0], vec![0, 1], vec![1, 1]]);
    let just_below = format!("sqrt(3.{})", "9".repeat(60));
    for (bound, count) in [("sqrt(4)", 6), (&just_below[..], 2), ("sqrt(1/2)", 0)] {
        assert_eq!(square.short_vector_array(Numbers::Text(&[bound]), 99).unwrap().norms.len(), count);
    }
    assert_eq!(
        square.short_vector_array(Numbers::Text(&["sqrt(-1)"]), 99).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}

#[test]
fn many_generators_are_taken_in_parts() {
    let given: Vec<i64> = (0..150).flat_map(|i| [6 * (i % 7) + 12 * i * i, 10 * i]).collect();
    let body = Body::from_generators(2, Numbers::Integers(&given), CellNorm::Max).unwrap();
    let relations = rows(&words(&body.span().unwrap().relations), 150);
    assert!(relations.len() == 148 && relations.iter().all(|z| combined(z, &rows(&given, 2)) == [0, 0]));
}

#[test]
fn equivalent_bodies_have_equal_normal_forms() {
    let [first, second, other] = [[0, 0, 1, 0, 0, 1], [7, 1, 12, 4, 15, 6], [0, 0, 2, 0, 0, 1]]
        .map(|given| body(&rows(&given, 2)).normal_form().unwrap());
    assert!(first == second && first.map != second.map && first != other);
}
