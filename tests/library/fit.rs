//! The lattice size for any shape, beside brute force and beside the cube and simplex sizes.

use crate::brute::{self, Rows};
use crate::inputs::{body, exact_maximiser, points, rows, seeded, solid, texts, unimodular, with_text, words};
use latsize::{Body, ErrorKind, Number, Numbers, Shape, Shift, Size};
use num_rational::{BigRational, Rational64};
use num_traits::Signed;
use proptest::collection::vec;
use proptest::prelude::*;

fn big(x: &Number) -> BigRational {
    x.to_string().parse().unwrap()
}

fn over(points: &Rows, den: i64) -> Body<'static> {
    with_text(points.iter().flatten().map(|x| format!("{x}/{den}")), |entries| {
        Body::from_points(points[0].len(), entries).unwrap()
    })
}

fn facets_of(shape: &Rows) -> Rows {
    rows(&words(&body(shape).hull().unwrap().facets), shape[0].len() + 1)
}

fn cube(dim: usize) -> Rows {
    (0..1 << dim).map(|bits| (0..dim).map(|axis| bits >> axis & 1).collect()).collect()
}

fn simplex(dim: usize) -> Rows {
    [vec![vec![0; dim]], brute::identity(dim)].concat()
}

/// Checks that the map is unimodular, has a shift of that kind, and takes the body into the dilate. It gives the size of that.
fn attained(given: &Body, shape: &Rows, shift: Shift, size: &Size) -> BigRational {
    let dim = given.dim();
    let matrix: Vec<Vec<_>> =
        size.map.matrix().chunks(dim).map(|row| row.iter().map(|x| big(x).to_integer()).collect()).collect();
    assert_eq!(brute::det(&matrix).abs(), 1.into());
    assert!(shift == Shift::Real || size.map.shift().iter().all(|x| big(x).is_integer()));
    for facet in facets_of(shape) {
        for point in size.map.apply(&given.points().unwrap()).unwrap().chunks(dim) {
            let terms = [&size.upper]
                .into_iter()
                .chain(point)
                .zip(&facet)
                .map(|(x, a)| big(x) * BigRational::from_integer((*a).into()));
            assert!(!terms.sum::<BigRational>().is_negative());
        }
    }
    big(&size.upper)
}

fn proved(given: &Body, shape: &Rows, shift: Shift) -> BigRational {
    let size = given.fit(Shape::Polytope(&body(shape)), shift).unwrap();
    assert!(size.proved().is_some(), "{} to {}", size.lower, size.upper);
    attained(given, shape, shift, &size)
}

fn det(matrix: &[&[i64]]) -> i64 {
    match matrix {
        [a, b] => a[0] * b[1] - a[1] * b[0],
        [a, b, c] => (0..3).map(|k| a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])).sum(),
        _ => unreachable!(),
    }
}

/// All lists of `count` places below `end`.
fn lists(count: usize, end: usize) -> Vec<Vec<usize>> {
    let longer = |lists: Vec<Vec<usize>>, _| {
        lists.iter().flat_map(|list| (0..end).map(move |i| [&list[..], &[i]].concat())).collect()
    };
    (0..count).fold(vec![vec![]], longer)
}

/// The weights of each circuit of the normals, by Cramer's rule.
fn circuits(facets: &Rows) -> Rows {
    let dim = facets[0].len() - 1;
    let circuit = |support: Vec<usize>| {
        let mut weights = vec![0; facets.len()];
        for (k, &own) in support.iter().enumerate() {
            let others: Vec<&[i64]> = support.iter().filter(|&&j| j != own).map(|&j| &facets[j][1..]).collect();
            weights[own] = det(&others) * (1 - 2 * (k as i64 % 2));
        }
        let sign = weights.iter().sum::<i64>().signum();
        (sign != 0 && weights.iter().all(|y| y * sign >= 0)).then(|| weights.iter().map(|y| y * sign).collect())
    };
    lists(dim + 1, facets.len())
        .into_iter()
        .filter(|list| list.is_sorted_by(|a, b| a < b))
        .filter_map(circuit)
        .collect()
}

/// The least size of the points over `den`, if it is at most `most`. They include 0 and `side` times each unit vector.
fn brute_size(points: &Rows, side: i64, den: i64, shape: &Rows, shift: Shift, most: Rational64) -> Option<Rational64> {
    let (dim, facets) = (points[0].len(), facets_of(shape));
    let circuits = circuits(&facets);
    let rows_along = |axis: &Vec<i64>| -> Rows {
        let widest = (most * den * brute::width(shape, axis)).to_integer();
        let thin = brute::vectors(dim, widest / side).into_iter().filter(|h| brute::width(points, h) <= widest);
        thin.flat_map(|h| [h.iter().map(|x| -x).collect(), h]).collect()
    };
    let candidates: Vec<Rows> = brute::identity(dim).iter().map(rows_along).collect();
    // The origin is a point of the body, so a shift lies in the dilate.
    let reach = (most * shape.iter().flatten().map(|x| x.abs()).max().unwrap()).to_integer();
    let shifts = if shift == Shift::Integer { lists(dim, 2 * reach as usize + 1) } else { vec![] };
    let size = |matrix: Rows| {
        let moved = brute::apply(&matrix, points);
        let tops: Vec<i64> = facets
            .iter()
            .map(|facet| moved.iter().map(|p| -brute::dot(&facet[1..], p) as i64).max().unwrap())
            .collect();
        let of_circuit = |y: &Vec<i64>| {
            Rational64::new(
                brute::dot(y, &tops) as i64,
                den * y.iter().zip(&facets).map(|(y, facet)| y * facet[0]).sum::<i64>(),
            )
        };
        let real = circuits.iter().map(of_circuit).max().filter(|size| *size <= most)?;
        let with_shift = |places: &Vec<usize>| {
            let t: Vec<i64> = places.iter().map(|&place| place as i64 - reach).collect();
            let needs = || {
                facets
                    .iter()
                    .zip(&tops)
                    .map(|(facet, top)| (facet[0], Rational64::new(*top, den) - brute::dot(&facet[1..], &t) as i64))
            };
            let least = needs().filter(|(b, _)| *b > 0).map(|(b, need)| need / b).max()?;
            needs().all(|(b, need)| least * b >= need).then_some(least)
        };
        if shift == Shift::Real { Some(real) } else { shifts.iter().filter_map(with_shift).min() }
    };
    let mut matrices: Vec<Vec<&[i64]>> = vec![vec![]];
    for rows in &candidates {
        matrices = matrices.iter().flat_map(|own| rows.iter().map(|row| [&own[..], &[&row[..]]].concat())).collect();
    }
    matrices
        .into_iter()
        .filter(|matrix| det(matrix).abs() == 1)
        .filter_map(|matrix| size(matrix.iter().map(|row| row.to_vec()).collect()))
        .min()
}

/// A solid shape. The origin may lie inside it, on it or outside.
fn shape(dim: usize) -> impl Strategy<Value = Rows> {
    (solid(dim, 1, 1), vec(-2i64..=1, dim))
        .prop_map(|(points, by)| points.iter().map(|p| p.iter().zip(&by).map(|(x, t)| x + t).collect()).collect())
}

fn agrees_with_brute_force(points: &Rows, side: i64, den: i64, shear: &Rows, shape: &Rows, shift: Shift) {
    let found = proved(&over(&brute::apply(shear, points), den), shape, shift).to_string().parse().unwrap();
    assert_eq!(brute_size(points, side, den, shape, shift, found), Some(found));
}

fn shifts() -> impl Strategy<Value = Shift> {
    prop::sample::select(vec![Shift::Real, Shift::Integer])
}

/// Points whose last `axes` coordinates are stretched, with the small ones added again so that faces lie askew.
fn stretched(points: &Rows, axes: usize, by: i64) -> Rows {
    let entry = |p: &Vec<i64>, k: usize| if k + axes >= p.len() { p[k] * by + p[0] } else { p[k] };
    points.iter().map(|p| (0..p.len()).map(|k| entry(p, k)).collect()).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_polygon_agrees_with_brute_force(points in solid(2, 2, 4), long in 0usize..2, den in 1i64..4, shear in unimodular(2, 1000), shape in shape(2), shift in shifts()) {
        let points = [points.clone(), stretched(&points, long, 5)].concat();
        agrees_with_brute_force(&points, 2, den, &shear, &shape, shift);
    }

    #[test]
    fn the_cube_and_the_simplex_have_their_own_sizes(
        (points, shear, axes) in (2usize..=4).prop_flat_map(|dim| (points(dim, 3, 2..9), unimodular(dim, 100), 0..dim)),
        by in prop::sample::select(vec![1, 7, 1000, 1_000_000_000_000]),
    ) {
        let dim = shear.len();
        // A needle in four dimensions takes a large part of a second.
        let given = body(&brute::apply(&shear, &stretched(&points, if dim == 4 && axes == 1 { 2 } else { axes }, by)));
        prop_assert_eq!(proved(&given, &brute::apply(&shear, &cube(dim)), Shift::Real), big(&given.smallest_box().unwrap().widths[dim - 1]));
        let size = given.simplex_size(None).unwrap();
        prop_assert_eq!(size.proved().map(big), Some(attained(&given, &simplex(dim), Shift::Real, &size)));
        prop_assert_eq!(proved(&given, &simplex(dim), Shift::Integer), big(&size.upper));
    }

    #[test]
    fn a_limit_gives_true_bounds(points in solid(3, 1, 5), shape in shape(3), shift in shifts(), limit in 0u64..300_000) {
        let given = over(&points, 2);
        let least = proved(&given, &shape, shift);
        let given = given.with_limit(limit);
        let size = given.fit(Shape::Polytope(&body(&shape)), shift).unwrap();
        prop_assert!((big(&size.lower)..=attained(&over(&points, 2), &shape, shift, &size)).contains(&least));
    }

    #[test]
    fn a_maximiser_and_a_cloud_fit_as_their_vertices_do(cloud in points(3, 30, 300..400), shape in shape(3)) {
        let vertices = rows(&words(&body(&cloud).hull().unwrap().vertices), 3);
        let least = proved(&body(&vertices), &shape, Shift::Real);
        prop_assert_eq!(&proved(&body(&cloud), &shape, Shift::Real), &least);
        let size = exact_maximiser(&cloud).fit(Shape::Polytope(&body(&shape)), Shift::Real).unwrap();
        prop_assert_eq!((size.proved().map(big), attained(&body(&vertices), &shape, Shift::Real, &size)), (Some(least.clone()), least));
    }

    #[test]
    fn a_flat_body_has_the_simplex_size_of_its_own_dimension(own in solid(4, 1, 2), shear in unimodular(11, 100)) {
        let lifted = brute::apply(&shear, &own.iter().map(|p| [&p[..], &[3; 7]].concat()).collect());
        let size = body(&lifted).simplex_size(None).unwrap();
        prop_assert_eq!(size.proved().map(big), Some(attained(&body(&lifted), &simplex(11), Shift::Real, &size)));
        prop_assert_eq!(size.upper, body(&own).simplex_size(None).unwrap().upper);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_solid_agrees_with_brute_force(points in solid(3, 2, 2), den in 1i64..3, shear in unimodular(3, 1000), shape in shape(3), shift in shifts()) {
        agrees_with_brute_force(&points, 2, den, &shear, &shape, shift);
    }

    /// A stretch of 10^15 has 10^12 times as many short rows as one of 10^3, and five times the digits.
    #[test]
    fn the_steps_grow_with_the_digits_of_a_stretch(points in solid(3, 1, 4), axes in 1usize..3, shape in shape(3)) {
        for by in [1000, 1_000_000_000_000_000] {
            proved(&body(&stretched(&points, axes, by)).with_limit(1_000_000_000), &shape, Shift::Real);
        }
    }
}

#[test]
fn a_needle_that_ends_in_two_nearly_parallel_edges_is_proved() {
    let entries = "0 0 0  930089635 644041954 0  116261204 80505244 1e21  930089634 644041954 1e21  -538694584 381162059 432603761017813047613";
    let needle = with_text(entries.split_whitespace(), |entries| Body::from_points(3, entries).unwrap());
    let size = needle.simplex_size(None).unwrap();
    assert_eq!(size.proved().map(big), Some(attained(&needle, &simplex(3), Shift::Real, &size)));
    assert_eq!(size.upper.to_string(), "999999999994453623284");
}

/// The maps of the least real size fill a cone as long as the needle, and none of them is unimodular.
#[test]
fn a_wide_region_with_no_unimodular_map_is_not_searched_point_by_point() {
    let shape = rows(&[1, 2, 2, 0, 0, 2, 2, 1, 2, 1, -1, 0, 2, 2, -1, 0, 1, 2], 3);
    let ends = [[5, 5, 1023803238], [2, 5, 4469187717], [0, 4, 3632969247], [0, 1, 2406612846]];
    let others = [[0, 4, 1335668455], [1, 1, 3994354951], [0, 3, 2136578067]];
    let needle = body(&ends.iter().chain(&others).map(|point| point.to_vec()).collect()).with_limit(1_000_000_000);
    assert_eq!(proved(&needle, &shape, Shift::Real).to_string(), "12693773518/11");
}

#[test]
fn a_point_needs_a_dilate_only_for_an_integer_shift() {
    let point = Body::from_points(2, Numbers::Text(&["1/3", "5/7"])).unwrap();
    assert_eq!(point.fit(Shape::Cube, Shift::Real).unwrap().proved(), Some(&0.into()));
    // The point has the order 21 modulo the lattice, and some map takes it to (1/21, 0).
    assert_eq!(proved(&point, &cube(2), Shift::Integer).to_string(), "1/21");
    let doubles = Body::from_points(1, Numbers::Doubles(&[0.1 + 0.2 - 0.3 + 2.0, 2.1])).unwrap();
    assert_eq!(doubles.fit(Shape::Cube, Shift::Integer).unwrap().upper.to_string(), "1/10");
}

#[test]
fn named_shapes_go_to_eight_dimensions() {
    let corner = body(&simplex(8));
    let size = |shape| corner.fit(shape, Shift::Real).unwrap().proved().cloned();
    assert_eq!([size(Shape::Cube), size(Shape::Simplex)], [Some(1.into()), Some(1.into())]);
    let dilate = body(&cube(2)).fit(Shape::CrossPolytope, Shift::Real).unwrap().dilate;
    assert_eq!(texts(&dilate), ["-1", "0", "0", "-1", "0", "1", "1", "0"]);
}

#[test]
fn a_wrong_shape_is_refused_with_the_cause() {
    let refusal = |own: &Body, shape: &Body| own.fit(Shape::Polytope(shape), Shift::Real).map(drop).unwrap_err();
    let (square, line) = (body(&cube(2)), body(&rows(&[0, 0, 2, 1], 2)));
    assert_eq!(refusal(&square, &line).to_string(), "the shape is flat along (1, -2), and must be solid");
    assert_eq!(
        refusal(&square, &body(&cube(3))).to_string(),
        "the shape has dimension 3, and the body has dimension 2"
    );
    assert_eq!(refusal(&square, &Body::from_support(2, |_| Some(1.0)).unwrap()).kind(), ErrorKind::WrongBody);
    assert_eq!(refusal(&body(&simplex(9)), &body(&simplex(9))).kind(), ErrorKind::UnsupportedDimension);
    assert_eq!(body(&simplex(9)).simplex_size(None).unwrap_err().kind(), ErrorKind::UnsupportedDimension);
}

#[test]
fn a_flat_body_keeps_its_size_where_its_space_could_do_better() {
    let ends = [[0, 15, 0, 0, 0], [0, 0, 6, 0, 0], [0, 0, 0, 15, 0], [0, 0, 0, 0, 6]];
    let far = |point: &[i64; 5]| [&[20 - point.iter().sum::<i64>()], &point[1..]].concat();
    let section: Rows = ends.iter().flat_map(|point| [point.to_vec(), far(point)]).collect();
    let sheared: Rows = section.iter().map(|point| [&[point[0] + point[1]], &point[1..]].concat()).collect();
    for given in [body(&section), body(&sheared)] {
        assert_eq!(given.simplex_size(None).unwrap().proved(), Some(&23.into()));
        assert_eq!(proved(&given, &simplex(5), Shift::Real).to_string(), "20");
    }
}

#[test]
fn no_image_of_a_point_of_order_two_is_integral() {
    let point = Body::from_points(4, Numbers::Text(&["1/2", "1/2", "0", "0"])).unwrap();
    assert_eq!(point.fit(Shape::CrossPolytope, Shift::Integer).unwrap().proved(), Some(&"1/2".parse().unwrap()));
}

#[test]
fn any_limit_gives_bounds_and_a_map() {
    for limit in [1, 5, 30, 200, 500] {
        let triangle = over(&vec![vec![1, 0], vec![2, 0], vec![4, 6]], 2).with_limit(limit);
        for size in [triangle.fit(Shape::Cube, Shift::Real), triangle.simplex_size(None)] {
            let size = size.unwrap();
            assert!(big(&size.lower) <= big(&size.upper) && size.map.matrix().len() == 4);
        }
    }
}

#[test]
fn a_point_off_the_lattice_needs_room_if_the_shift_is_an_integer() {
    for dim in 1..=8 {
        let point = over(&vec![vec![1; dim]], 2).with_limit(10_000_000);
        assert_eq!(point.fit(Shape::Cube, Shift::Integer).unwrap().proved().unwrap().to_string(), "1/2");
    }
}
