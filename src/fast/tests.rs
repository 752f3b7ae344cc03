//! Each route gives what the engine gives: the same exact numbers, and the same matrix unless vectors tie.

use super::Wanted;
use super::routes::{self, ARE_OFF, Routes};
use crate::numbers::{Rational, matrix, number};
use crate::{Body, CellNorm, Error, Map, Number, Numbers, Options, Ratio};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;
use std::fmt::Debug;

/// Exact numbers must be equal. Doubles may differ by their rounding.
fn agree(a: &Number, b: &Number) -> bool {
    let is_double = |x: &Number| *x == Number::double(x.to_f64()) && x.to_i64().is_none();
    a == b || (is_double(a) || is_double(b)) && (a.to_f64() - b.to_f64()).abs() <= 1e-11 * b.to_f64().abs().max(1.0)
}

/// Compares the answers with and without the routes, and requires the route to have taken a good share of the cases.
fn compare<T: Debug>(
    inputs: impl Strategy<Value = T>,
    is_taken: impl Fn(&T) -> bool,
    answer: impl Fn(&T) -> Result<Vec<Number>, Error>,
) {
    let config = Config { cases: 200, rng_seed: RngSeed::Fixed(2021), failure_persistence: None, ..Config::default() };
    let taken = Cell::new(0);
    let ran = TestRunner::new(config).run(&inputs, |input| {
        ARE_OFF.set(false);
        taken.set(taken.get() + u32::from(is_taken(&input)));
        let [quick, general] = [false, true].map(|are_off| {
            ARE_OFF.set(are_off);
            answer(&input).map_err(|error| error.kind())
        });
        prop_assert!(!is_taken(&input));
        ARE_OFF.set(false);
        prop_assert_eq!(quick.as_ref().map(Vec::len), general.as_ref().map(Vec::len));
        let mut pairs = quick.iter().flatten().zip(general.iter().flatten());
        prop_assert!(pairs.all(|(a, b)| agree(a, b)), "{:?} {:?}", quick, general);
        Ok(())
    });
    assert!(ran.is_ok() && taken.get() >= 40, "{ran:?}, {} taken", taken.get());
}

fn doubles(values: impl IntoIterator<Item = f64>) -> Vec<Number> {
    values.into_iter().map(Number::double).collect()
}

/// What must not depend on the route of a basis with these norms: the norms, and up to its sign each row that no other
/// vector ties with. It checks that the matrix has determinant 1, and that each row has its norm.
fn basis(body: &Body, rows: &[Number], norms: &[Number]) -> Result<Vec<Number>, Error> {
    let exact = number::unflattened(rows, body.dim());
    assert!(crate::numbers::elimination::is_unimodular(&exact, &mut crate::numbers::Unmetered)?);
    assert!(matrix::is_right_handed(&exact));
    let rivals = body.shortest_vectors(2 * body.dim()).map_or(Vec::new(), |ranked| ranked.norms);
    let mut answer = norms.to_vec();
    for ((row, exact), norm) in rows.chunks(body.dim()).zip(exact).zip(norms) {
        assert!(agree(&body.norm(Numbers::Parsed(row))?, norm));
        let is_alone = rivals.iter().filter(|rival| agree(rival, norm)).count() == 1;
        if is_alone && rivals.last().is_some_and(|last| !agree(last, norm)) {
            answer.extend(number::integers(matrix::sign_normalised(exact)));
        }
    }
    Ok(answer)
}

fn minkowski(body: &Body) -> Result<Vec<Number>, Error> {
    let found = body.basis()?;
    basis(body, &found.matrix, &found.norms)
}

/// The images of some integer points under a map, in their order.
fn images(map: &Map, (dim, entries): &(usize, Vec<i64>)) -> Vec<Vec<Rational>> {
    let rows = number::unflattened(map.matrix(), *dim);
    let image = |point: &[i64]| {
        let heights = matrix::image(&rows, &matrix::of_words(point)).into_iter().zip(map.shift());
        heights.map(|(height, shift)| Rational::from(height).plus(&shift.exact().unwrap())).collect()
    };
    entries.chunks(*dim).map(image).collect()
}

/// The same as [`basis`] for the smallest box. It checks that the images touch each side.
fn smallest_box(p: &(usize, Vec<i64>)) -> Result<Vec<Number>, Error> {
    let body = polytope(p)?;
    let found = body.smallest_box()?;
    let images = images(&found.map, p);
    for (axis, width) in found.widths.iter().enumerate() {
        let heights = || images.iter().map(|image| image[axis].clone());
        assert_eq!((heights().min(), heights().max()), (Some(Rational::ZERO), width.exact()));
    }
    Ok([basis(&body, found.map.matrix(), &found.widths)?, found.minima].concat())
}

fn routes_of<'a>(body: &'a Result<Body, Error>) -> Option<Routes<'a>> {
    Routes::new(body.as_ref().ok()?.shape.ready().ok()?.route_input()?, None, Default::default())
}

fn polytopes(dims: std::ops::Range<usize>) -> impl Strategy<Value = (usize, Vec<i64>)> {
    (dims, 1usize..5).prop_flat_map(|(dim, more)| (Just(dim), vec(-4i64..5, dim * (dim + more))))
}

fn polytope((dim, entries): &(usize, Vec<i64>)) -> Result<Body<'static>, Error> {
    Body::from_points(*dim, Numbers::Integers(entries))
}

/// Square matrices of quarters, with the first row added to the last many times.
fn cells(ranks: std::ops::Range<usize>) -> impl Strategy<Value = (usize, Vec<f64>)> {
    ranks.prop_flat_map(|rank| (Just(rank), vec(-40i32..40, rank * rank), 0..1000)).prop_map(
        |(rank, mut entries, shear)| {
            (0..rank).for_each(|j| entries[rank * (rank - 1) + j] += shear * entries[j]);
            (rank, entries.iter().map(|&x| f64::from(x) / 4.0).collect())
        },
    )
}

fn cell((rank, entries): &(usize, Vec<f64>), norm: CellNorm) -> Result<Body<'static>, Error> {
    Body::from_cell(*rank, Numbers::Doubles(entries), norm)
}

fn exact_cell((rank, entries): &(usize, Vec<f64>)) -> Result<Body<'static>, Error> {
    let whole: Vec<i64> = entries.iter().map(|x| (4.0 * x) as i64).collect();
    Body::from_cell(*rank, Numbers::Integers(&whole), CellNorm::Euclidean)
}

#[test]
fn the_lanes_agree_with_the_engine() {
    compare(
        polytopes(2..6),
        |p| routes_of(&polytope(p)).and_then(Routes::width).is_some(),
        |p| {
            let (found, least) = (polytope(p)?.width()?, crate::width_batch(p.0, &p.1, &[0, p.1.len() / p.0], 1)?[0]?);
            Ok([vec![found.width, least.into()], found.directions].concat())
        },
    );
    compare(polytopes(4..6), |p| routes_of(&polytope(p)).and_then(Routes::smallest_box).is_some(), smallest_box);
    compare(
        polytopes(3..4),
        |p| routes_of(&polytope(p)).and_then(Routes::simplex_size).is_some(),
        |p| {
            let found = polytope(p)?.simplex_size(None)?;
            let images = images(&found.map, p);
            let sum = |image: &Vec<Rational>| image.iter().fold(Rational::ZERO, |sum, x| sum.plus(x));
            assert!(images.iter().flatten().all(|x| *x >= Rational::ZERO));
            assert_eq!(images.iter().map(sum).max(), found.upper.exact());
            Ok(vec![found.lower, found.upper])
        },
    );
    for is_linear in [false, true] {
        compare(
            polytopes(2..5),
            |p| routes_of(&polytope(p)).and_then(|open| open.normal_form(is_linear)).is_some(),
            |p| {
                let found = if is_linear { polytope(p)?.linear_normal_form() } else { polytope(p)?.normal_form() }?;
                let images = images(&found.map, p);
                let exact = |vertex: &[Number]| vertex.iter().map(|x| x.exact().unwrap()).collect::<Vec<_>>();
                assert!(found.vertices.chunks(p.0).all(|vertex| images.contains(&exact(vertex))));
                // Without symmetries, only one map takes the polytope to its form.
                let is_unique = found.automorphisms == 1 && polytope(p)?.width()?.width != 0.into();
                let map = if is_unique { [found.map.matrix(), found.map.shift()].concat() } else { Vec::new() };
                Ok([found.vertices, vec![(found.automorphisms as i64).into()], map].concat())
            },
        );
    }
    compare(
        (2usize..5, 1usize..20, 1i64..7)
            .prop_flat_map(|(dim, more, reach)| (Just(dim), vec(-reach..=reach, dim * (dim + more)))),
        |p| routes_of(&polytope(p)).and_then(|open| open.each_line(false, &mut |_, _, _| ())).is_some(),
        |p| {
            let (body, mut all) = (polytope(p)?, Vec::new());
            body.integer_points(|point| {
                all.push(point.iter().map(Number::to_i64).collect::<Vec<_>>());
                std::ops::ControlFlow::Continue(())
            })?;
            all.sort();
            Ok(all
                .into_iter()
                .flatten()
                .flatten()
                .map(Number::from)
                .chain([body.integer_count()?, body.interior_count()?])
                .collect())
        },
    );
}

#[test]
fn tiny_systems_have_a_point_just_when_the_engine_finds_one() {
    let entry = || prop_oneof![Just(0), -2i64..3, -9i64..10];
    let systems = (1usize..10, 1usize..12, 0usize..3).prop_flat_map(move |(dim, rows, equations)| {
        (Just(dim), vec(entry(), (dim + 1) * (rows + equations)), Just(equations))
    });
    let body = |(dim, rows, equations): &(usize, Vec<i64>, usize)| {
        Body::from_polyhedron(*dim, Numbers::Integers(rows), *equations)
    };
    compare(
        systems,
        |system| routes_of(&body(system)).and_then(Routes::integer_point).is_some(),
        |system| Ok(vec![i64::from(body(system)?.integer_point()?.is_some()).into()]),
    );
}

#[test]
fn the_cube_agrees_with_the_engine() {
    compare(
        polytopes(1..4),
        |p| routes::cube(p.0, &p.1).is_some(),
        |p| {
            let (body, size) = (polytope(p)?, crate::cube_size(p.0, &p.1)?);
            let words: Vec<Number> = [size.widths(), size.minima()].concat().into_iter().map(Number::from).collect();
            Ok([&words[..], &smallest_box(p)?, &minkowski(&body)?, &body.minima()?.norms].concat())
        },
    );
}

#[test]
fn cells_agree_with_the_engine() {
    for norm in [CellNorm::Euclidean, CellNorm::Sum, CellNorm::Max] {
        compare(
            cells(1..4),
            |c| routes_of(&cell(c, norm)).is_some(),
            |c| {
                let (body, width) = (cell(c, norm)?, cell(c, norm)?.width()?);
                Ok([&minkowski(&body)?[..], &body.minima()?.norms, &[width.width], &width.directions].concat())
            },
        );
    }
    let rounded = |c: &_| cell(c, CellNorm::Euclidean);
    compare(cells(4..9), |c| routes_of(&rounded(c)).is_some(), |c| minkowski(&rounded(c)?));
    compare(
        cells(4..9),
        |c| routes_of(&exact_cell(c)).and_then(Routes::basis).is_some(),
        |c| minkowski(&exact_cell(c)?),
    );
}

#[test]
fn exact_forms_agree_with_the_engine_in_products_of_either_length() {
    // The odd factor takes the Gram matrix from a few bits, through 64, to more than the route accepts.
    let scaled = |((rank, entries), bits): &((usize, Vec<f64>), u32)| {
        let mut whole: Vec<i64> = entries.iter().map(|x| (4.0 * x) as i64 * ((1 << bits) + 1)).collect();
        whole[0] += 1;
        Body::from_cell(*rank, Numbers::Integers(&whole), CellNorm::Euclidean)
    };
    compare(
        (cells(4..7), 0u32..44),
        |c| routes_of(&scaled(c)).and_then(Routes::basis).is_some(),
        |c| minkowski(&scaled(c)?),
    );
}

#[test]
fn closest_vectors_agree_with_the_engine() {
    // Half of a row ties with the origin, and a nudge that doubles cannot see decides it.
    let targets = |(rank, entries): &(usize, Vec<f64>)| {
        let half = |nudge: f64| entries[..*rank].iter().map(|x| x / 2.0 * (1.0 + nudge)).collect();
        [(0..*rank).map(|i| (i * i % 97 + 1) as f64 * 137.123).collect::<Vec<_>>(), half(0.0), half(f64::EPSILON)]
    };
    let is_taken = |c: &_| {
        let body = cell(c, CellNorm::Euclidean);
        routes_of(&body)
            .and_then(|open| open.near(&Default::default(), Numbers::Doubles(&targets(c)[0]), Wanted::Nearest(1)))
            .is_some()
    };
    compare(cells(1..9), is_taken, |c| {
        let body = cell(c, CellNorm::Euclidean)?;
        let found = targets(c).map(|target| body.closest(Numbers::Doubles(&target)));
        let parts =
            found.into_iter().map(|own| own.map(|own| [&own.coefficients[..], &own.vector, &[own.distance]].concat()));
        Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
    });
}

#[test]
fn the_nearest_few_and_those_within_bounds_agree_with_the_engine() {
    // Thirds are rounded, and their products make the matrix differ from its transpose. Halves tie.
    let gram = |(rank, entries): &(usize, Vec<f64>), unit: f64| {
        let product =
            |k: usize| (0..*rank).map(|l| entries[k / rank * rank + l] * unit * entries[k % rank * rank + l]).sum();
        Body::from_gram(*rank, Numbers::Doubles(&(0..rank * rank).map(product).collect::<Vec<f64>>()))
    };
    let inputs = (1usize..8).prop_flat_map(|rank| {
        let entries = vec((-9i32..9).prop_map(f64::from), rank * rank);
        ((Just(rank), entries), vec(-40i32..40, rank), vec((-3i64..3, 0i64..4), rank))
    });
    type Case = ((usize, Vec<f64>), Vec<i32>, Vec<(i64, i64)>);
    let target = |case: &Case, by: f64| case.1.iter().map(|&x| f64::from(x) / by).collect::<Vec<_>>();
    let is_taken = |case: &Case| {
        let Ok(body) = gram(&case.0, 1.0 / 3.0) else { return false };
        body.near_by_route(Numbers::Doubles(&target(case, 7.0)), Wanted::Nearest(3)).is_some()
    };
    compare(inputs, is_taken, |case| {
        let (lower, upper): (Vec<i64>, Vec<i64>) = case.2.iter().map(|&(low, more)| (low, low + more.pow(4))).unzip();
        let mut all = Vec::new();
        for body in [gram(&case.0, 1.0)?, gram(&case.0, 1.0 / 3.0)?, cell(&case.0, CellNorm::Euclidean)?] {
            for target in [2.0, 7.0].map(|by| target(case, by)) {
                let few = body.nearest_vectors(Numbers::Doubles(&target), 3)?;
                let within = body.bounded_closest(Numbers::Doubles(&target), &lower, &upper)?;
                all.extend(
                    [few.vectors, few.norms, within.coefficients, within.vector, vec![within.distance]].concat(),
                );
            }
        }
        Ok(all)
    });
}

#[test]
fn an_exact_cell_gets_the_exact_nearest_vectors_of_the_engine() {
    // The halves tie, and the last row is left out so that a target may be off the span.
    let targets = |(rank, entries): &(usize, Vec<f64>)| -> [Vec<f64>; 2] {
        [
            (0..*rank).map(|i| (i * i % 97 + 1) as f64 * 37.123).collect(),
            entries[..*rank].iter().map(|x| 2.0 * x).collect(),
        ]
    };
    let is_taken = |c: &_| {
        let Ok(body) = exact_cell(c) else { return false };
        body.near_by_route(Numbers::Doubles(&targets(c)[1]), Wanted::Nearest(3)).is_some()
    };
    compare(cells(2..8), is_taken, |c| {
        let mut all = Vec::new();
        for body in [exact_cell(c)?, exact_cell(&(c.0, c.1[..c.0 * (c.0 - 1)].to_vec()))?] {
            for target in targets(c) {
                let (target, rank) = (Numbers::Doubles(&target), body.dim());
                let few = body.nearest_vectors(target, 3)?;
                let within = body.bounded_closest(target, &vec![-2; rank], &vec![1; rank])?;
                all.extend(
                    [few.vectors, few.norms, within.coefficients, within.vector, vec![within.distance]].concat(),
                );
            }
        }
        assert!(!all.iter().any(Number::is_double));
        Ok(all)
    });
}

#[test]
fn a_cell_past_the_ranks_of_a_minkowski_basis_has_the_nearest_vectors_of_the_engine() {
    let random = &mut crate::numbers::Random::default();
    let entries: Vec<f64> = (0..20 * 24).map(|_| random.signed()).collect();
    let target: Vec<f64> = (0..24).map(|_| 9.0 * random.signed()).collect();
    let [quick, general] = [false, true].map(|are_off| {
        ARE_OFF.set(are_off);
        let body = Body::from_cell(24, Numbers::Doubles(&entries), CellNorm::Euclidean).unwrap();
        assert_eq!(body.near_by_route(Numbers::Doubles(&target), Wanted::Nearest(2)).is_none(), are_off);
        body.nearest_vectors(Numbers::Doubles(&target), 2).unwrap().vectors
    });
    ARE_OFF.set(false);
    assert_eq!(quick, general);
}

#[test]
fn images_and_lists_agree_with_the_engine() {
    let has_frame = |c: &(usize, Vec<f64>)| {
        exact_cell(c)
            .and_then(|body| body.basis())
            .is_ok_and(|basis| routes::images(&basis.matrix, &basis.cell, c.0).is_some())
    };
    compare(cells(1..7), has_frame, |c| {
        let mut images: Vec<f64> = (0..8 * c.0).map(|i| (i * i % 97) as f64 * 1.37).collect();
        exact_cell(c)?.minimum_images(&mut images, None)?;
        Ok(doubles(images.chunks(c.0).map(|image| image.iter().map(|x| x * x).sum())))
    });
    compare(cells(1..5), has_frame, |c| {
        let found = exact_cell(c)?.short_vector_array(Numbers::Integers(&[50]), usize::MAX)?;
        let mut listed: Vec<_> = found.vectors.chunks(c.0).zip(found.norms).collect();
        listed.sort_by_key(|&(vector, _)| vector);
        Ok(listed
            .into_iter()
            .flat_map(|(vector, norm)| vector.iter().map(|&x| x.into()).chain([Number::double(norm)]))
            .collect())
    });
}

#[test]
fn a_callback_near_the_origin_is_asked_the_same() {
    let width = |(dim, entries): &(usize, Vec<i64>), h: &[i64]| {
        let heights = entries.chunks(*dim).map(|point| point.iter().zip(h).map(|(x, y)| x * y).sum::<i64>());
        Ratio::from(heights.clone().max().unwrap() - heights.min().unwrap())
    };
    let is_near = |p: &(usize, Vec<i64>)| {
        routes::near_origin(&mut super::NearOrigin::new(&mut |h| Ok(width(p, h)), p.0), None).is_some()
    };
    compare(polytopes(1..4), is_near, |p| {
        let found = crate::reduce_exact(p.0, |h| Some(width(p, h)), &Options::default())?;
        let norms = found.norms().iter().chain(found.minima()).map(|norm| norm.num);
        Ok(norms.chain(found.basis().flatten().copied()).chain([found.calls() as i64]).map(Number::from).collect())
    });
}

#[test]
fn a_shift_does_not_change_what_a_limit_allows() {
    for limit in [1, 100, 10_000_000] {
        let width = |shift: i64| {
            let points = [0, 0, 0, 3, 1, 0, 1, 4, 0, 2, 2, 5].map(|x| x + shift);
            Body::from_points(3, Numbers::Integers(&points)).unwrap().with_limit(limit).width().is_ok()
        };
        assert_eq!([width(0), width(5000)], [limit > 100; 2]);
    }
}
