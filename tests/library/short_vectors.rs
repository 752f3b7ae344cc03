use crate::brute::{self, Rows};
use crate::inputs::{body, points, rows, seeded, solid, unimodular, with_text, words};
use latsize::{Body, ErrorKind, Numbers};
use num_bigint::BigInt;
use proptest::prelude::*;
use std::ops::ControlFlow;

fn listed(body: &Body, bound: i64) -> Vec<(Vec<i64>, i64)> {
    let mut found = Vec::new();
    let collect = |h: &[latsize::Number], norm: &latsize::Number| {
        found.push((words(h), norm.to_f64() as i64));
        ControlFlow::Continue(())
    };
    body.short_vectors(Numbers::Integers(&[bound]), collect).unwrap();
    found.sort();
    found
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn short_vectors_agree_with_brute_force(points in (1usize..=5).prop_flat_map(|dim| solid(dim, 3, 3)), bound in 0i64..12, copies in 1usize..12) {
        let dim = points[0].len();
        let all = brute::vectors(dim, 3).into_iter().map(|h| (h.clone(), brute::width(&points, &h)));
        let (least, expected): (i64, Vec<_>) = (all.clone().map(|x| x.1).min().unwrap(), all.clone().filter(|x| x.1 <= bound).collect());
        let repeated: Rows = points.iter().flat_map(|p| vec![p.clone(); copies]).collect();
        for body in [body(&repeated), Body::from_support(dim, |h| Some(brute::height(&points, h) as f64)).unwrap()] {
            prop_assert_eq!(&listed(&body, bound), &expected);
            let width = body.width().unwrap();
            prop_assert_eq!(width.width.to_f64(), least as f64);
            prop_assert_eq!(rows(&words(&width.directions), dim), all.clone().filter(|x| x.1 == least).map(|x| x.0).collect::<Rows>());
        }
    }

    #[test]
    fn a_shear_keeps_the_width_and_its_number_of_directions((points, shear) in (4usize..=8).prop_flat_map(|dim| (solid(dim, 2, 2), unimodular(dim, 1 << 40)))) {
        let (plain, sheared) = (body(&points).width().unwrap(), body(&brute::apply(&shear, &points)).width().unwrap());
        prop_assert_eq!((plain.width, plain.directions.len()), (sheared.width, sheared.directions.len()));
    }

    #[test]
    fn a_flat_body_gives_a_basis_of_its_zero_directions((own, shear) in (2usize..=8).prop_flat_map(|dim| (1..dim).prop_flat_map(move |rank| (solid(rank, 1, 3), unimodular(dim, 100))))) {
        let (dim, nullity) = (shear.len(), shear.len() - own[0].len());
        let points = brute::apply(&shear, &own.iter().map(|p| [&vec![0; nullity][..], p].concat()).collect());
        let width = body(&points).width().unwrap();
        prop_assert_eq!(width.width, 0.into());
        // Before the shear they are a unimodular block on the leading coordinates.
        let columns: Rows = (0..dim).map(|j| shear.iter().map(|row| row[j]).collect()).collect();
        let before = brute::apply(&columns, &rows(&words(&width.directions), dim));
        prop_assert!(before.len() == nullity && before.iter().all(|h| h[nullity..].iter().all(|&x| x == 0)));
        prop_assert_eq!(brute::det(&before.iter().map(|h| h[..nullity].to_vec()).collect::<Rows>()).magnitude().clone(), 1u8.into());
        prop_assert_eq!(body(&points).short_vectors(Numbers::Integers(&[1]), |_, _| ControlFlow::Continue(())).unwrap_err().kind(), ErrorKind::ZeroNorm);
    }

    #[test]
    fn a_needle_lists_what_its_cross_section_lists(section in solid(2, 1, 3), tall in points(1, 1 << 60, 1..2)) {
        let mut needle: Rows = section.iter().map(|p| vec![p[0], p[1], 0]).collect();
        needle.push(vec![0, 0, tall[0][0].abs() + 100]);
        let flattened: Vec<_> = listed(&body(&needle), 9).into_iter().map(|(h, norm)| (h[..2].to_vec(), norm)).collect();
        prop_assert_eq!(flattened, listed(&body(&section), 9));
    }
}

fn empty_simplex() -> Rows {
    [brute::identity(4), vec![vec![6, 14, 17, 65]]].concat()
}

#[test]
fn the_empty_simplex_of_determinant_101_has_width_4() {
    assert_eq!(body(&empty_simplex()).width().unwrap().width, 4.into());
    assert_eq!(words(&body(&empty_simplex()).smallest_box().unwrap().widths), [4; 4]);
}

#[test]
fn a_shear_of_hundreds_of_digits_keeps_that_width() {
    let mut points: Vec<Vec<BigInt>> = empty_simplex().iter().map(|p| p.iter().map(|&x| x.into()).collect()).collect();
    for (step, p) in (0..12).flat_map(|step| (0..5).map(move |p| (step, p))) {
        let added = &points[p][(step + 3) % 4] * BigInt::from(5 + step).pow(30);
        points[p][step % 4] += added;
    }
    assert_eq!(with_text(points.concat(), |text| Body::from_points(4, text)).unwrap().width().unwrap().width, 4.into());
}

#[test]
fn an_endless_list_can_be_stopped() {
    let mut seen = 0;
    let stop_at_five = |_: &[latsize::Number], _: &latsize::Number| {
        seen += 1;
        if seen < 5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let ended = body(&empty_simplex()).short_vectors(Numbers::Text(&["1e9000"]), stop_at_five);
    assert_eq!((ended.unwrap_err().kind(), seen), (ErrorKind::Stopped, 5));
}
