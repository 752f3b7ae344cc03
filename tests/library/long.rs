//! Long polytopes from inequalities, whose searches are guided by chords in doubles, beside the hulls of their vertices.

use crate::brute::{self, Rows};
use crate::hard_norms::jitter;
use crate::inputs::{seeded, unimodular};
use latsize::{Body, Number, Numbers};
use proptest::collection::vec;
use proptest::prelude::*;

/// Rows (b, a) for the polytope 9 + n·x ≥ 0 over these normals, with each axis stretched by a power of ten.
fn stretched(normals: &Rows, powers: &[u32], shear: &Rows) -> Vec<i64> {
    let top = 10i64.pow(*powers.iter().max().unwrap());
    let scaled = normals.iter().map(|n| n.iter().zip(powers).map(|(x, &power)| x * top / 10i64.pow(power)).collect());
    brute::apply(shear, &scaled.collect()).into_iter().flat_map(|a| [vec![9 * top], a].concat()).collect()
}

fn with_negatives(normals: &Rows) -> Rows {
    normals.iter().flat_map(|n| [n.clone(), n.iter().map(|x| -x).collect()]).collect()
}

/// Small entries make flat optima with many ties. The rows of a simplex or of a box keep each body bounded.
fn normals() -> impl Strategy<Value = Rows> {
    (vec(vec(-3i64..=3, 7), 5), any::<bool>()).prop_map(|(some, is_box)| match is_box {
        true => with_negatives(&[&brute::identity(7), &some[..1]].concat()),
        false => [brute::identity(7), vec![vec![-1; 7]], some].concat(),
    })
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn rows_and_vertices_give_the_same_answers(
        normals in normals(), long in vec(0u32..11, 3), shear in unimodular(7, 20), target in vec(-40i64..40, 7),
    ) {
        let rows = stretched(&normals, &[0, 0, 0, 0, long[0] / 4, long[1] / 2, long[2]], &shear);
        let body = Body::from_inequalities(7, Numbers::Integers(&rows), 0).unwrap();
        let hull = Body::from_points(7, Numbers::Parsed(&body.points().unwrap())).unwrap();
        prop_assert_eq!(body.width().unwrap(), hull.width().unwrap());
        prop_assert_eq!(body.minima().unwrap().norms, hull.minima().unwrap().norms);
        let target: Vec<f64> = target.iter().map(|&x| x as f64 / 8.0).collect();
        prop_assert_eq!(body.closest(Numbers::Doubles(&target)).unwrap(), hull.closest(Numbers::Doubles(&target)).unwrap());
    }
}

#[test]
fn a_needle_of_slabs_in_14_dimensions_is_proved_within_a_tenth_of_the_default_limit() {
    let normals = (0..28).map(|i| (0..14).map(|j| (9.9 * jitter(&[i, j], 3)) as i64).collect()).collect();
    let (normals, powers) = (with_negatives(&normals), [vec![0; 13], vec![5]].concat());
    let minima = |shear: Rows| -> Vec<Number> {
        let body = Body::from_inequalities(14, Numbers::Integers(&stretched(&normals, &powers, &shear)), 0).unwrap();
        body.with_limit(1_000_000_000).minima().unwrap().norms
    };
    let triangle = (0..14).map(|i| (0..14).map(|j| i64::from(j <= i)).collect()).collect();
    assert_eq!(minima(brute::identity(14)), minima(triangle));
}
