use crate::brute::{self, Rows};
use crate::inputs::{body, exact_maximiser, points, seeded, solid, texts, unimodular, with_text, words};
use latsize::{Body, CellNorm, ErrorKind, Maximum, Number, Numbers, Ratio};
use proptest::collection::vec;
use proptest::prelude::*;
use std::ops::ControlFlow;

/// Targets are in twelfths, which makes many ties.
const DEN: i64 = 12;

fn twelfths(numerators: &[i64]) -> Vec<Ratio> {
    numerators.iter().map(|&num| Ratio { num, den: DEN }).collect()
}

/// All vectors with entries up to `reach`, by their values and then in lexicographic order.
fn ranked(dim: usize, reach: i64, value: impl Fn(&[i64]) -> i64) -> Vec<(i64, Vec<i64>)> {
    let half = brute::vectors(dim, reach);
    let all = half.iter().map(|h| h.iter().map(|x| -x).collect()).chain(half.clone()).chain([vec![0; dim]]);
    let mut all: Vec<_> = all.map(|z: Vec<i64>| (value(&z), z)).collect();
    all.sort_unstable();
    all
}

fn listed(body: &Body, target: &[Ratio], bound: Ratio) -> Rows {
    let mut found = Rows::new();
    let visit = |z: &[Number], _: &Number| {
        found.push(words(z));
        ControlFlow::Continue(())
    };
    body.close_vectors(Numbers::Fractions(target), Numbers::Fractions(&[bound]), visit).unwrap();
    found.sort_unstable();
    found
}

fn up_to(all: &[(i64, Vec<i64>)], most: i64) -> Rows {
    let mut kept: Rows = all.iter().filter(|(value, _)| *value <= most).map(|(_, z)| z.clone()).collect();
    kept.sort_unstable();
    kept
}

/// A cell whose leading square is diagonally dominant, so that near vectors have small coefficients.
fn cell_and_target() -> impl Strategy<Value = (Rows, Vec<i64>)> {
    (1usize..=4, 0usize..=2).prop_flat_map(|(rank, more)| {
        let cell = (points(rank + more, 1, rank..rank + 1), vec(5i64..=9, rank)).prop_map(|(mut cell, diagonal)| {
            cell.iter_mut().zip(diagonal).enumerate().for_each(|(i, (row, entry))| row[i] = entry);
            cell
        });
        (cell, vec((-8i64..=8).prop_map(|x| 6 * x), rank + more))
    })
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_cell_gives_the_first_nearest_vector_and_all_within_a_distance((cell, target) in cell_and_target()) {
        for norm in [CellNorm::Euclidean, CellNorm::Sum, CellNorm::Max] {
            let all = ranked(cell.len(), 4, |z| {
                let offset = |j: usize| (cell.iter().zip(z).map(|(row, x)| DEN * x * row[j]).sum::<i64>() - target[j]).abs();
                let offsets = (0..target.len()).map(offset);
                match norm {
                    CellNorm::Euclidean => offsets.map(|x| x * x).sum(),
                    CellNorm::Sum => offsets.sum(),
                    _ => offsets.max().unwrap(),
                }
            });
            let (lattice, at) = (Body::from_cell(target.len(), Numbers::Integers(&cell.concat()), norm).unwrap(), twelfths(&target));
            let closest = lattice.closest(Numbers::Fractions(&at)).unwrap();
            let (power, least) = (if norm == CellNorm::Euclidean { 2 } else { 1 }, all[0].0);
            prop_assert_eq!(&words(&closest.coefficients), &all[0].1);
            prop_assert!(((closest.distance.to_f64() * DEN as f64).powi(power) - least as f64).abs() < 1e-6);
            let expected = (0..target.len()).map(|j| cell.iter().zip(&all[0].1).map(|(row, x)| x * row[j]).sum());
            prop_assert_eq!(words(&closest.vector), expected.collect::<Vec<i64>>());
            let bound = if power == 2 { least.isqrt() + 40 } else { least + 36 };
            prop_assert_eq!(listed(&lattice, &at, Ratio { num: bound, den: DEN }), up_to(&all, bound.pow(power as u32)));
        }
    }

    #[test]
    fn every_kind_of_body_agrees_with_brute_force(
        (given, target) in (1usize..=4).prop_flat_map(|dim| (solid(dim, 3, 4), vec(-6i64..=6, dim))),
    ) {
        let (dim, at) = (target.len(), twelfths(&target));
        let all = ranked(dim, 6, |z| brute::width(&given, &z.iter().zip(&target).map(|(x, t)| DEN * x - t).collect::<Vec<_>>()));
        let (least, near) = (Ratio { num: all[0].0, den: DEN }, Ratio { num: all[0].0 + 12, den: DEN });
        let many: Rows = given.iter().cycle().take(1100).cloned().collect();
        let by_values = Body::from_exact_norm(dim, |h| Some(brute::width(&given, h).into())).unwrap();
        for (kind, body) in [body(&given), body(&many), exact_maximiser(&given), by_values].iter().enumerate() {
            let closest = body.closest(Numbers::Fractions(&at)).unwrap();
            prop_assert_eq!(closest.distance, format!("{}/{DEN}", least.num).parse().unwrap());
            let place = up_to(&all, least.num).iter().position(|z| *z == words(&closest.coefficients));
            prop_assert!(place == Some(0) || kind == 3 && place.is_some());
            prop_assert_eq!(listed(body, &at, near), up_to(&all, near.num));
        }
    }

    #[test]
    fn callbacks_in_doubles_take_a_target_in_doubles(
        (given, shear, target) in (2usize..=5).prop_flat_map(|dim| (solid(dim, 3, 9), unimodular(dim, 30), vec(-99.0..99.0, dim))),
        stretch in prop::sample::select(vec![1, 1000]),
    ) {
        let long: Rows = given.iter().map(|p| [&[p[0] * stretch], &p[1..]].concat()).collect();
        let (moved, dim) = (brute::apply(&shear, &long), target.len());
        let height = |h: &[i64], p: &Vec<i64>| h.iter().zip(p).map(|(&x, &y)| x as f64 * y as f64).sum::<f64>();
        let top = |h: &[i64]| moved.iter().max_by(|p, q| height(h, p).total_cmp(&height(h, q))).unwrap();
        let support = |h: &[i64]| height(h, top(h));
        let maximiser = |h: &[i64], out: &mut [f64]| {
            out.iter_mut().zip(top(h)).for_each(|(to, &x)| *to = x as f64);
            Maximum::Found
        };
        let least = body(&moved).closest(Numbers::Doubles(&target)).unwrap().distance.to_f64();
        for body in [
            Body::from_support(dim, |h| Some(support(h))),
            Body::from_norm(dim, |h| Some(support(h) + support(&h.iter().map(|x| -x).collect::<Vec<_>>()))),
            Body::from_maximiser(dim, maximiser),
        ] {
            let found = body.unwrap().closest(Numbers::Doubles(&target)).unwrap().distance.to_f64();
            prop_assert!((found / least - 1.0).abs() < 1e-8, "{found} is not {least}");
        }
    }

    #[test]
    fn minimum_images_are_those_of_the_exact_search(
        (rows, shear, mut vectors) in (1usize..=6, 0usize..=2).prop_flat_map(|(rank, more)| {
            (vec(vec(-1.0..1.0f64, rank + more), rank), unimodular(rank, 100_000), vec(-40.0..40.0f64, 70 * (rank + more)))
        }),
        (stretch, unit) in (prop::sample::select(vec![1.0, 30.0, 1e5]), prop::sample::select(vec![1.0, 1e-10, 1e200])),
    ) {
        let (rank, space) = (rows.len(), rows[0].len());
        let entry = |u: &Vec<i64>, j: usize| (0..rank).map(|i| u[i] as f64 * rows[i][j] * if i == 0 { stretch } else { 1.0 }).sum::<f64>();
        let cell: Vec<f64> = shear.iter().flat_map(|u| (0..space).map(move |j| entry(u, j) * unit)).collect();
        let lattice = Body::from_cell(space, Numbers::Doubles(&cell), CellNorm::Euclidean).unwrap();
        vectors.iter_mut().for_each(|x| *x *= unit);
        vectors[65 * space] *= 1e9;
        let (mut images, mut alone, mut coefficients) = (vectors.clone(), vectors.clone(), vec![0; 70 * rank]);
        lattice.minimum_images(&mut images, Some(&mut coefficients)).unwrap();
        lattice.minimum_images(&mut alone, None).unwrap();
        for i in (0..70).step_by(5) {
            let (vector, span) = (&vectors[i * space..][..space], i * space..(i + 1) * space);
            let closest = lattice.closest(Numbers::Doubles(vector)).unwrap();
            prop_assert_eq!(&coefficients[i * rank..][..rank], words(&closest.coefficients));
            for (at, near) in span.zip(&closest.vector) {
                let (expected, room) = (vectors[at] - near.to_f64(), 1e-12 * (vector[0].abs() + 40.0 * stretch * unit));
                prop_assert!((images[at] - expected).abs() <= room && (alone[at] - expected).abs() <= room);
            }
        }
    }
}

#[test]
fn the_first_of_very_many_ties_is_found_without_listing_them() {
    for (dim, long) in [(2, 2_000_000_000_000), (6, 2000), (16, 2)] {
        let mut cell = brute::identity(dim);
        cell[dim - 1][dim - 1] = long;
        let lattice = Body::from_cell(dim, Numbers::Integers(&cell.concat()), CellNorm::Max).unwrap();
        let target: Vec<i64> = (1..=dim).map(|i| if i == dim { long / 2 } else { 0 }).collect();
        let closest = lattice.with_limit(100_000_000).closest(Numbers::Integers(&target)).unwrap();
        let first: Vec<i64> = (1..=dim).map(|i| if i == dim { 0 } else { -long / 2 }).collect();
        assert_eq!((words(&closest.coefficients), closest.distance), (first, (long / 2).into()));
    }
}

#[test]
fn a_short_row_is_not_hidden_by_a_long_one() {
    for norm in [CellNorm::Euclidean, CellNorm::Sum] {
        let lattice = with_text(["1", "0", "1e80", "1e60"], |rows| Body::from_cell(2, rows, norm)).unwrap();
        let closest = with_text(["7.3", "0.4e60"], |target| lattice.closest(target)).unwrap();
        assert_eq!(texts(&closest.vector), ["7", "0"]);
    }
}

#[test]
fn bad_input_names_its_cause() {
    let (square, segment) = (body(&vec![vec![0, 0], vec![1, 0], vec![0, 1]]), body(&vec![vec![0, 0], vec![1, 1]]));
    let exact = Body::from_exact_norm(2, |h| Some((h[0].abs() + h[1].abs()).into())).unwrap();
    for (body, target, kind, cause) in [
        (&square, &[0.5][..], ErrorKind::InvalidArgument, "1 entries"),
        (&square, &[0.5, f64::NAN], ErrorKind::NotFinite, "entry 2"),
        (&segment, &[0.5, 0.5], ErrorKind::ZeroNorm, "flat along (1, -1)"),
        (&exact, &[0.1, 0.5], ErrorKind::Overflow, "fractions"),
    ] {
        let error = body.closest(Numbers::Doubles(target)).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
    let cell = Body::from_cell(2, Numbers::Integers(&[1, 0, 0, 1]), CellNorm::Euclidean).unwrap();
    let mut vectors = [3.25, 0.0, f64::INFINITY, 0.0];
    assert_eq!(cell.minimum_images(&mut vectors, None).unwrap_err().row(), Some(1));
    assert_eq!(cell.minimum_images(&mut vectors[..2], Some(&mut [0])).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(square.minimum_images(&mut vectors[..2], None).unwrap_err().kind(), ErrorKind::WrongBody);
    assert_eq!(vectors[0], 3.25);
}

#[test]
fn the_closest_vector_under_the_sum_norm_is_the_first_of_those_that_a_list_has() {
    for seed in crate::common::seeds(30) {
        let random = &mut crate::common::Random(seed);
        let (rank, size) = (random.between(5, 6) as usize, random.pick(&[1, 9]));
        let columns = rank + random.pick(&[1, 4]);
        let entry = |k: usize| random.between(-size, size) + 3 * size * i64::from(k / columns == k % columns);
        let rows: Vec<i64> = (0..rank * columns).map(entry).collect();
        let Ok(cell) = Body::from_cell(columns, Numbers::Integers(&rows), CellNorm::Sum) else { continue };
        // Every other target is in the span of the rows.
        let in_span = |j: usize| 5 * rows[j] + 7 * rows[columns + j] - 6 * rows[4 * columns + j];
        let target = (0..columns).map(|j| if seed % 2 == 0 { in_span(j) } else { random.between(-300, 300) });
        let target = twelfths(&target.collect::<Vec<_>>());
        let closest = cell.closest(Numbers::Fractions(&target)).unwrap();
        let rivals = listed(&cell, &target, closest.distance.to_ratio().unwrap());
        assert_eq!(rivals.iter().min(), Some(&words(&closest.coefficients)), "{seed}");
        assert_eq!(
            cell.nearest_vectors(Numbers::Fractions(&target), rivals.len()).unwrap().norms.last(),
            Some(&closest.distance)
        );
    }
}

#[test]
fn the_closest_vector_to_a_knapsack_of_rank_15_is_proved_under_the_sum_norm() {
    let random = &mut crate::common::Random(15);
    let weights: Vec<i64> = (0..15).map(|_| random.between(1 << 49, 1 << 52)).collect();
    let rows: Vec<i64> =
        (0..15 * 16).map(|k| if k % 16 == 15 { weights[k / 16] } else { i64::from(k % 17 == 0) }).collect();
    let target = [&[0; 15][..], &[3 * weights[2] - 2 * weights[9] + weights[14] + 1]].concat();
    let cell = Body::from_cell(16, Numbers::Integers(&rows), CellNorm::Sum).unwrap();
    assert_eq!(cell.closest(Numbers::Integers(&target)).unwrap().distance, 7.into());
}

#[test]
fn bounds_that_hold_the_nearest_vector_far_from_the_target_cost_few_steps() {
    for seed in 0..20 {
        let random = &mut crate::common::Random(seed);
        let rows: Vec<i64> = (0..256).map(|_| random.between(-99, 99)).collect();
        let target: Vec<i64> = (0..16).map(|_| random.between(-9000, 9000)).collect();
        let cell = Body::from_cell(16, Numbers::Integers(&rows), CellNorm::Euclidean).unwrap().with_limit(5_000_000);
        let found =
            words(&cell.bounded_closest(Numbers::Integers(&target), &[0; 16], &[i64::MAX; 16]).unwrap().coefficients);
        let square = |x: &[i64]| {
            (0..16).map(|j| ((0..16).map(|i| x[i] * rows[16 * i + j]).sum::<i64>() - target[j]).pow(2)).sum::<i64>()
        };
        for (i, step) in (0..16).flat_map(|i| [(i, 1), (i, -1)]) {
            let mut other = found.clone();
            other[i] += step;
            assert!(found[i] >= 0 && (other[i] < 0 || square(&other) >= square(&found)), "{seed}");
        }
    }
}

#[test]
fn a_bound_may_hold_the_nearest_vector_more_steps_away_than_doubles_count() {
    let cell = Body::from_cell(2, Numbers::Integers(&[1, 0, 1, 1]), CellNorm::Euclidean).unwrap();
    let found = cell.bounded_closest(Numbers::Text(&["7.4", "1e30"]), &[i64::MIN; 2], &[i64::MAX, 2]).unwrap();
    assert_eq!(words(&found.coefficients), [5, 2]);
}

#[test]
fn bounds_decide_exactly_however_far_the_target_is() {
    for seed in 0..40 {
        let random = &mut crate::common::Random(seed);
        let rows: Vec<i64> = (0..25).map(|_| random.between(-9, 9)).collect();
        // The target is far along a normal of the first rows, so that only the last coefficient is held by its bound.
        let rows: Vec<i64> =
            rows.iter().enumerate().map(|(k, &x)| if k % 5 == 4 { i64::from(k == 24) } else { x }).collect();
        let mut target: Vec<i64> = (0..5).map(|_| random.between(-20, 20)).collect();
        target[seed as usize % 2 * 4] = random.pick(&[-1, 1]) * 10i64.pow(3 + seed as u32 % 16);
        let Ok(cell) = Body::from_cell(5, Numbers::Integers(&rows), CellNorm::Euclidean) else { continue };
        let square = |x: &[i64]| {
            let entry = |j: usize| (0..5).map(|i| x[i] * rows[5 * i + j]).sum::<i64>() - target[j];
            (0..5).map(|j| i128::from(entry(j)).pow(2)).sum::<i128>()
        };
        let all = (0..1024).map(|k: i64| (0..5).map(|i| (k >> (2 * i)) % 4 - 1).collect::<Vec<_>>());
        let found = cell.with_limit(5_000_000).bounded_closest(Numbers::Integers(&target), &[-1; 5], &[2; 5]).unwrap();
        assert_eq!(Some(words(&found.coefficients)), all.min_by_key(|x| (square(x), x.clone())), "{seed}");
    }
}
