//! The quick basis of a Euclidean lattice, judged by the list of its short vectors.

use crate::brute::{self, Rows, det};
use crate::inputs::{points, rows, seeded, texts, unimodular, with_text, words};
use latsize::{Body, CellNorm, ErrorKind, Numbers};
use num_bigint::BigInt;
use proptest::prelude::*;
use std::ops::ControlFlow;

fn gram(cell: &Rows) -> Vec<i64> {
    brute::apply(cell, cell).concat()
}

fn combined(matrix: &Rows, cell: &Rows) -> Rows {
    let row = |h: &Vec<i64>| (0..cell[0].len()).map(|j| h.iter().zip(cell).map(|(x, row)| x * row[j]).sum()).collect();
    matrix.iter().map(row).collect()
}

/// No vector that could take the place of a row is shorter than it. The exact search lists the candidates.
fn assert_minkowski(matrix: &Rows, cell: &Rows) {
    assert_eq!(det(matrix), 1.into());
    let reduced = combined(matrix, cell);
    let squares: Vec<i128> = reduced.iter().map(|row| brute::dot(row, row)).collect();
    let bound = [squares.iter().max().unwrap().isqrt() as i64 + 1];
    let visit = |h: &[latsize::Number], _: &latsize::Number| {
        let vector = &combined(&vec![words(h)], &reduced)[0];
        for (k, square) in squares.iter().enumerate() {
            let extends = words(&h[k..]).into_iter().fold(0, num_integer::gcd) == 1;
            assert!(!extends || brute::dot(vector, vector) >= *square, "{h:?} beats row {k}");
        }
        ControlFlow::Continue(())
    };
    let lattice = Body::from_gram(cell.len(), Numbers::Integers(&gram(&reduced))).unwrap();
    lattice.short_vectors(Numbers::Integers(&bound), visit).unwrap();
}

/// Generic cells, and triangular ones with tiny entries, which are full of ties.
fn sheared() -> impl Strategy<Value = Rows> {
    let parts = |(dim, reach): (usize, i64)| (Just(reach), points(dim, reach, dim..dim + 1), unimodular(dim, 3000));
    let cell = |(reach, mut cell, shear): (i64, Rows, Rows)| {
        for (i, row) in cell.iter_mut().enumerate() {
            row[i] = row[i].abs() + reach;
            if reach == 1 {
                row[i + 1..].fill(0);
            }
        }
        combined(&shear, &cell)
    };
    (1usize..=9, prop::sample::select(vec![1, 3, 200])).prop_flat_map(parts).prop_map(cell)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn each_spelling_of_a_lattice_gets_a_minkowski_basis(cell in sheared()) {
        prop_assume!(det(&cell) != 0.into());
        let (dim, form) = (cell.len(), gram(&cell));
        let quarters: Vec<f64> = cell.concat().iter().map(|&x| x as f64 / 4.0).collect();
        let bodies = [
            Body::from_gram(dim, Numbers::Integers(&form)),
            with_text(form.iter().map(|&x| format!("{}/7", BigInt::from(x) << 40)), |text| Body::from_gram(dim, text)),
            Body::from_cell(dim, Numbers::Integers(&cell.concat()), CellNorm::Euclidean),
            Body::from_cell(dim, Numbers::Doubles(&quarters), CellNorm::Euclidean),
        ];
        for (body, scale) in bodies.into_iter().zip([1.0, (2f64.powi(40) / 7.0).sqrt(), 1.0, 0.25]) {
            let basis = body.unwrap().basis().unwrap();
            let matrix = rows(&words(&basis.matrix), dim);
            let reduced = combined(&matrix, &cell);
            assert_minkowski(&matrix, &cell);
            for (row, norm) in reduced.iter().zip(&basis.norms) {
                prop_assert!((norm.to_f64() / scale / (brute::dot(row, row) as f64).sqrt() - 1.0).abs() < 1e-14);
            }
            prop_assert!(basis.cell.iter().zip(reduced.concat()).all(|(x, y)| x.to_f64() == scale * y as f64));

            // It does not move again, even where rounding breaks its ties.
            let rounded: Vec<f64> = reduced.concat().iter().map(|&x| x as f64 * 0.1).collect();
            for again in [Body::from_gram(dim, Numbers::Integers(&gram(&reduced))), Body::from_cell(dim, Numbers::Doubles(&rounded), CellNorm::Euclidean)] {
                prop_assert_eq!(words(&again.unwrap().basis().unwrap().matrix), brute::identity(dim).concat());
            }
        }
    }

    #[test]
    fn what_is_no_lattice_is_refused_under_any_shear(cell in sheared(), last in -1i64..=0) {
        prop_assume!(cell.len() > 1);
        let dim = cell.len();
        let flat: Rows = cell.iter().map(|row| [&row[..dim - 1], &[0]].concat()).collect();
        let form: Vec<i64> = gram(&flat).iter().enumerate().map(|(k, x)| x + last * cell[k / dim][dim - 1] * cell[k % dim][dim - 1]).collect();
        prop_assert_eq!(Body::from_gram(dim, Numbers::Integers(&form)).unwrap_err().kind(), ErrorKind::NotPositiveDefinite);
        let doubles: Vec<f64> = flat.concat().iter().map(|&x| x as f64).collect();
        prop_assert_eq!(Body::from_cell(dim, Numbers::Doubles(&doubles), CellNorm::Euclidean).unwrap_err().kind(), ErrorKind::Dependent);
    }
}

#[test]
fn a_gain_of_one_part_in_10_to_the_18_is_found() {
    // The sum of all rows is shorter than the last by 1, and every pair is reduced.
    let (unit, pair) = (1_200_000_000_000_000_000, -300_000_000_000_000_000);
    let mut form: Vec<i64> = (0..16).map(|k| if k % 5 == 0 { unit } else { pair }).collect();
    (form[0], form[15]) = (unit - 1, unit);
    let basis = Body::from_gram(4, Numbers::Integers(&form)).unwrap().basis().unwrap();
    assert_eq!(texts(&basis.norms), [unit - 1, unit - 1, unit, unit].map(|square| format!("sqrt({square})")));
}
