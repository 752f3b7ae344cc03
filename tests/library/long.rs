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
    #![proptest_config(seeded(12))]

    #[test]
    fn rows_and_vertices_give_the_same_answers(
        normals in normals(), long in vec(0u32..15, 3), shear in unimodular(7, 20), target in vec(-40i64..40, 7),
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

/// Twice as many slabs as dimensions, with the last axis stretched by a power of ten.
fn needle(power: u32, shear: &Rows) -> Body<'static> {
    let dim = shear.len();
    let normals = (0..2 * dim as i64).map(|i| (0..dim as i64).map(|j| (9.9 * jitter(&[i, j], 3)) as i64).collect());
    let rows = stretched(&with_negatives(&normals.collect()), &[vec![0; dim - 1], vec![power]].concat(), shear);
    Body::from_inequalities(dim, Numbers::Integers(&rows), 0).unwrap()
}

#[test]
fn needles_of_slabs_are_proved_within_a_tenth_of_the_default_limit() {
    for (dim, power) in [(14, 5), (12, 12)] {
        let minima = |shear| -> Vec<Number> { needle(power, &shear).with_limit(1_000_000_000).minima().unwrap().norms };
        let triangle = (0..dim).map(|i| (0..dim).map(|j| i64::from(j <= i)).collect()).collect();
        assert_eq!(minima(brute::identity(dim)), minima(triangle));
    }
}

/// Along a box, many roundings of the target tie. A double pyramid is as wide as its axis along a vast number of vectors.
#[test]
fn the_first_of_a_vast_number_of_ties_is_found() {
    let sides = with_negatives(&brute::identity(7));
    let pyramid: Rows = sides.iter().filter(|n| n[6] == 0).map(|n| [&n[..6], &[1]].concat()).collect();
    for normals in [sides, with_negatives(&pyramid)] {
        let rows = stretched(&normals, &[0, 0, 0, 0, 0, 0, 9], &brute::identity(7));
        let body = Body::from_inequalities(7, Numbers::Integers(&rows), 0).unwrap();
        let hull = Body::from_points(7, Numbers::Parsed(&body.points().unwrap())).unwrap();
        let target = Numbers::Doubles(&[0.5, 0.5, 0.25, 0.5, 0.5, 0.5, 0.5]);
        assert_eq!(body.closest(target).unwrap(), hull.closest(target).unwrap());
    }
}
