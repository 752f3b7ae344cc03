use crate::brute::{self, Rows};
use crate::inputs::{body, points, rows, seeded, solid, texts, unimodular, with_text, words};
use latsize::{Body, Error, ErrorKind, Number, Numbers};
use num_bigint::BigInt;
use num_rational::BigRational;
use proptest::prelude::*;
use std::collections::BTreeSet;

fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    (0u32..1 << count)
        .filter(|bits| bits.count_ones() as usize == size)
        .map(|bits| (0..count).filter(|i| bits >> i & 1 == 1).collect())
        .collect()
}

/// A vector orthogonal to rows that have one entry more than there are rows.
fn orthogonal(rows: &Rows) -> Vec<i64> {
    let minor = |j: usize| rows.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Rows>();
    (0..=rows.len()).map(|j| i64::try_from(brute::det(&minor(j))).unwrap() * (1 - 2 * (j as i64 % 2))).collect()
}

/// The extreme rays of the cone on which all rows are at least 0, with repeats.
fn rays(rows: &Rows) -> Rows {
    let lines = subsets(rows.len(), rows[0].len() - 1)
        .into_iter()
        .map(|chosen| orthogonal(&chosen.iter().map(|&i| rows[i].clone()).collect()));
    let signed = lines.flat_map(|ray| [ray.iter().map(|x| -x).collect(), ray]);
    signed
        .filter(|ray: &Vec<i64>| ray.iter().any(|&x| x != 0) && rows.iter().all(|row| brute::dot(row, ray) >= 0))
        .collect()
}

fn facets(points: &Rows) -> Rows {
    rays(&points.iter().map(|p| [&[1], &p[..]].concat()).collect())
}

fn of_inequalities(rows: &Rows, equations: usize) -> Result<Body<'static>, Error> {
    Body::from_inequalities(rows[0].len() - 1, Numbers::Integers(&rows.concat()), equations)
}

fn failure(made: Result<Body, Error>) -> (ErrorKind, String) {
    made.map(drop).map_err(|error| (error.kind(), error.to_string())).unwrap_err()
}

fn rational(x: &Number) -> BigRational {
    x.to_string().parse().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn points_and_inequalities_of_one_body_agree((points, shear) in (1usize..=3).prop_flat_map(|dim| (solid(dim, 2, 3), unimodular(dim, 30)))) {
        let points = brute::apply(&shear, &points);
        let (given, cut) = (body(&points), of_inequalities(&facets(&points), 0).unwrap());
        prop_assert_eq!(given.smallest_box().unwrap().widths, cut.smallest_box().unwrap().widths);
        prop_assert_eq!(given.width().unwrap(), cut.width().unwrap());
        prop_assert_eq!(given.simplex_size(None).unwrap().upper, cut.simplex_size(None).unwrap().upper);
    }

    /// Tiny entries make flat, empty, unbounded and degenerate systems common.
    #[test]
    fn any_system_has_the_vertices_or_the_fault_that_brute_force_finds(
        system in (2usize..=4).prop_flat_map(|width| points(width, 2, 1..9)), equations in 0usize..2, slack in 0i64..3,
    ) {
        let dim = system[0].len() - 1;
        let system: Rows = system.iter().enumerate().map(|(i, row)| [&[row[0] + if i < equations { 0 } else { slack }], &row[1..]].concat()).collect();
        // Far outside every vertex, a simplex closes the system, and shows whether it was open.
        let far = brute::identity(dim).into_iter().chain([vec![-1; dim]]).map(|a| [&[10_000], &a[..]].concat());
        let closed: Rows = system.iter().cloned().chain(system[..equations].iter().map(|row| row.iter().map(|x| -x).collect())).chain(far).collect();
        let corners: BTreeSet<Vec<BigRational>> = rays(&closed).iter().map(|ray| ray[1..].iter().map(|&x| BigRational::new(x.into(), ray[0].into())).collect()).collect();
        let open = corners.iter().flatten().any(|x| x.to_integer().magnitude().bits() > 10);
        match of_inequalities(&system, equations) {
            Ok(found) => prop_assert_eq!(found.points().unwrap().chunks(dim).map(|p| p.iter().map(rational).collect()).collect::<BTreeSet<Vec<_>>>(), corners),
            Err(error) if corners.is_empty() => prop_assert_eq!(error.kind(), ErrorKind::Empty),
            Err(error) => {
                prop_assert!(open && error.kind() == ErrorKind::Unbounded);
                let message = error.to_string();
                let ray: Vec<i64> = message.split(['(', ')']).nth(1).unwrap().split(", ").map(|x| x.parse().unwrap()).collect();
                prop_assert!(ray.iter().any(|&x| x != 0) && system.iter().all(|row| brute::dot(&row[1..], &ray) >= 0));
            }
        }
    }

    #[test]
    fn a_ball_has_one_norm_by_vertices_and_by_inequalities(half in (1usize..=3).prop_flat_map(|dim| solid(dim, 2, 3)), h in points(3, 9, 1..2)) {
        let half = &half[half.len().saturating_sub(6)..];
        let dim = half[0].len();
        let mut all: Rows = half.iter().flat_map(|p| [p.clone(), p.iter().map(|x| -x).collect()]).collect();
        // A point inside needs no mirror image.
        all.push(brute::identity(dim).remove(0));
        let (sides, h) = (facets(&all), &h[0][..dim]);
        let expected = sides.iter().map(|row| BigRational::new((-brute::dot(&row[1..], h)).into(), row[0].into())).max().unwrap();
        let balls = [Body::from_ball_vertices(dim, Numbers::Integers(&all.concat())), Body::from_ball_inequalities(dim, Numbers::Integers(&sides.concat()))];
        for ball in balls {
            prop_assert_eq!(rational(&ball.unwrap().norm(Numbers::Integers(h)).unwrap()), expected.clone());
        }
    }

    #[test]
    fn the_map_of_rational_points_fills_its_box_and_can_be_undone(points in points(3, 50, 1..40), dens in prop::collection::vec(1i64..12, 120)) {
        let entries: Vec<BigRational> = points.concat().iter().zip(dens).map(|(&x, den)| BigRational::new(x.into(), den.into())).collect();
        let smallest = with_text(&entries, |text| Body::from_points(3, text)).unwrap().smallest_box().unwrap();
        let apply = |map: &latsize::Map, entries: &[BigRational]| -> Vec<BigRational> {
            let coordinate = |p: &[BigRational], k: usize| (0..3).map(|j| rational(&map.matrix()[3 * k + j]) * &p[j]).sum::<BigRational>() + rational(&map.shift()[k]);
            entries.chunks(3).flat_map(|p| [0, 1, 2].map(|k| coordinate(p, k))).collect()
        };
        let moved = apply(&smallest.map, &entries);
        for (k, width) in smallest.widths.iter().enumerate() {
            let axis = || moved.iter().skip(k).step_by(3).cloned();
            prop_assert_eq!((axis().min().unwrap(), axis().max().unwrap()), (BigRational::default(), rational(width)));
        }
        prop_assert_eq!(apply(&smallest.map.inverse(), &moved), entries.clone());
        let whole: Vec<i64> = entries.iter().map(|x| (x * BigInt::from(27720)).to_integer().try_into().unwrap()).collect();
        let scaled: Vec<i64> = smallest.widths.iter().map(|x| (rational(x) * BigInt::from(27720)).to_integer().try_into().unwrap()).collect();
        prop_assert_eq!(words(&body(&rows(&whole, 3)).basis().unwrap().norms), scaled);
    }

    #[test]
    fn a_support_function_agrees_with_its_points_flat_or_not((points, shear) in (1usize..=3).prop_flat_map(|dim| (points(dim, 4, 1..7), unimodular(dim, 30)))) {
        let points = brute::apply(&shear, &points);
        let (given, curved) = (body(&points), Body::from_support(shear.len(), |h| Some(brute::height(&points, h) as f64)).unwrap());
        let doubles = |numbers: &[Number]| numbers.iter().map(Number::to_f64).collect::<Vec<_>>();
        let (expected, found) = (given.smallest_box().unwrap(), curved.smallest_box().unwrap());
        prop_assert_eq!([doubles(&expected.widths), doubles(&expected.minima)], [doubles(&found.widths), doubles(&found.minima)]);
        prop_assert_eq!(brute::det(&rows(&words(found.map.matrix()), shear.len())), 1.into());
        if expected.widths[0] != 0.into() {
            prop_assert_eq!(given.width().unwrap().directions, curved.width().unwrap().directions);
        }
        if shear.len() < 3 {
            prop_assert_eq!(given.simplex_size(None).unwrap().upper.to_f64(), curved.simplex_size(None).unwrap().upper.to_f64());
        }
    }
}

#[test]
fn a_disc_has_width_twice_its_radius() {
    let disc = Body::from_support(2, |h| Some(1.25 * (h[0] as f64).hypot(h[1] as f64) + 0.1 * h[0] as f64)).unwrap();
    let width = disc.width().unwrap();
    assert!((width.width.to_f64() - 2.5).abs() < 1e-15);
    assert_eq!(words(&width.directions), [0, 1, 1, 0]);
}

#[test]
fn hurkens_triangle_has_width_one_plus_two_over_root_three() {
    let (a, b) = (-(1.0 + 3f64.sqrt()) / 3.0, (2.0 + 3f64.sqrt()) / 3.0);
    let triangle = Body::from_points(2, Numbers::Doubles(&[2.0 / 3.0, a, a, b, b, 2.0 / 3.0])).unwrap();
    assert!((triangle.width().unwrap().width.to_f64() - (1.0 + 2.0 / 3f64.sqrt())).abs() < 1e-12);
}

#[test]
fn the_papers_ball_has_minima_below_its_basis() {
    let ball =
        Body::from_ball_vertices(3, Numbers::Integers(&[1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 1, 1, 2, -1, -1, -2]))
            .unwrap();
    assert_eq!(texts(&ball.basis().unwrap().norms), ["1", "1", "3/2"]);
    assert_eq!(texts(&ball.minima().unwrap().norms), ["1", "1", "1"]);
    assert_eq!(words(&ball.width().unwrap().directions), [0, 1, 0, 1, 0, 0, 1, 1, 2]);
    assert_eq!(ball.smallest_box().unwrap_err().kind(), ErrorKind::WrongBody);
}

#[test]
fn a_bad_ball_names_its_row() {
    let vertices = |rows: &[i64]| failure(Body::from_ball_vertices(2, Numbers::Integers(rows)));
    let (kind, message) = vertices(&[1, 0, -1, 0, 0, 2, 0, -1]);
    assert!(kind == ErrorKind::NotSymmetric && message.contains("row 3"), "{message}");
    assert_eq!(vertices(&[1, 1, -1, -1]).0, ErrorKind::NotSolid);
    let sides = |rows: &[i64]| failure(Body::from_ball_inequalities(2, Numbers::Integers(rows)));
    let (kind, message) = sides(&[1, 1, 0, 1, -1, 0, 2, 0, 1, 1, 0, -1]);
    assert!(kind == ErrorKind::NotSymmetric && message.contains("row 4"), "{message}");
    assert_eq!(sides(&[1, 1, 0, 1, -1, 0]).0, ErrorKind::Unbounded);
    assert_eq!(sides(&[0, 1, 0, 0, -1, 0, 1, 0, 1, 1, 0, -1]).0, ErrorKind::NotSolid);
}

#[test]
fn a_prism_and_a_pyramid_with_many_sides_keep_every_vertex() {
    let tangents = |slope: i64| (-500..=500).map(move |t: i64| vec![t * t, -2 * t, 1, slope]);
    let lid = |slope| vec![300_000, 0, -1, slope];
    let prism: Rows = tangents(0).chain([lid(0), vec![0, 0, 0, 1], vec![1, 0, 0, -1]]).collect();
    assert_eq!(of_inequalities(&prism, 0).unwrap().points().unwrap().len(), 3 * 2 * 1002);
    let cone = tangents(0).chain([lid(0)]).map(|row| vec![0, row[1], row[2], row[0]]);
    assert_eq!(
        of_inequalities(&cone.chain([vec![1, 0, 0, -1]]).collect(), 0).unwrap().points().unwrap().len(),
        3 * 1003
    );
}

#[test]
fn a_shear_of_a_thousand_digits_is_undone() {
    let mut points: Vec<[BigInt; 3]> =
        [[0, 0, 0], [3, 5, 1], [7, 9, 2], [5, 8, 12]].map(|p| p.map(BigInt::from)).into();
    for (step, p) in (0..12).flat_map(|step| (0..4).map(move |p| (step, p))) {
        let added = &points[p][(step + 1) % 3] * BigInt::from(7 + step).pow(120);
        points[p][step % 3] += added;
    }
    let skewed = with_text(points.concat(), |text| Body::from_points(3, text)).unwrap();
    let smallest = skewed.smallest_box().unwrap();
    assert_eq!(words(&smallest.widths), [3, 4, 7]);
    assert!(smallest.map.matrix().iter().any(|x| x.to_string().len() > 500));
    assert_eq!(skewed.simplex_size(None).unwrap().proved(), Some(&9.into()));
}

#[test]
fn a_ball_of_slabs_in_words_is_the_same_as_in_fractions() {
    for seed in 0..120 {
        let (random, dim) = (&mut crate::common::Random(seed), 1 + seed as usize % 4);
        let mut rows: Vec<Vec<i64>> = Vec::new();
        for _ in 0..random.pick(&[1, 4, 6, 70]) {
            let (b, a) = (random.between(1, 6), (0..dim).map(|_| random.between(-9, 9)).collect::<Vec<_>>());
            rows.extend([1, -1].map(|sign| [b].into_iter().chain(a.iter().map(|x| sign * x)).collect()));
        }
        // Without its last row the ball is mostly lopsided.
        let words = rows[..rows.len() - usize::from(seed % 7 == 0)].concat();
        let thirds: Vec<_> = words.iter().map(|&num| latsize::Ratio { num, den: 3 }).collect();
        let [first, second] = [Numbers::Integers(&words), Numbers::Fractions(&thirds)].map(|rows| {
            let ball = Body::from_ball_inequalities(dim, rows).map_err(|error| error.kind())?;
            let closest = ball.closest(Numbers::Doubles(&[2.5, -0.3, 7.25, 0.5][..dim])).unwrap();
            let lists =
                (ball.basis().unwrap().norms, ball.width().unwrap().directions, ball.shortest_vectors(3).unwrap());
            assert_eq!(ball.quick_basis().unwrap().norms.len(), dim);
            Ok::<_, latsize::ErrorKind>((closest, lists))
        });
        assert_eq!(first, second, "{seed}");
    }
}
