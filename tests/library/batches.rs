use crate::brute;
use crate::inputs::{body, points, rows, seeded, unimodular, words};
use latsize::{Body, CellNorm, ErrorKind, Numbers, reduce_cells, width_batch};
use proptest::collection::vec;
use proptest::prelude::*;
use std::ops::ControlFlow;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn small_polytopes_agree_with_the_general_search(sets in (1usize..=6, 1i64..=3).prop_flat_map(|(dim, reach)| vec(points(dim, reach * reach, 1..20), 30))) {
        let (dim, mut offsets) = (sets[0][0].len(), vec![0]);
        sets.iter().for_each(|set| offsets.push(offsets[offsets.len() - 1] + set.len()));
        for (set, width) in sets.iter().zip(width_batch(dim, &sets.concat().concat(), &offsets, 3).unwrap()) {
            // A limit keeps a body off the route for small ones.
            let [quick, general] = [body(set), body(set).with_limit(u64::MAX)].map(|body| body.smallest_box().unwrap());
            prop_assert_eq!((&quick.widths, &quick.minima, width.unwrap()), (&general.widths, &general.minima, words(&general.minima)[0]));
            let matrix = rows(&words(quick.map.matrix()), dim);
            prop_assert_eq!(brute::det(&matrix), 1.into());
            for ((h, shift), side) in matrix.iter().zip(words(quick.map.shift())).zip(words(&quick.widths)) {
                prop_assert_eq!((brute::width(set, h), brute::height(set, h) + i128::from(shift)), (side, side.into()));
            }
        }
    }

    #[test]
    fn an_array_holds_the_list_of_short_vectors((cell, shear) in (1usize..=5).prop_flat_map(|dim| (points(dim, 3, dim..dim + 1), unimodular(dim, 1000))), bound in 0i64..8) {
        prop_assume!(brute::det(&cell) != 0.into());
        let (dim, entries) = (cell.len(), brute::apply(&cell, &shear).concat());
        let tenths: Vec<f64> = entries.iter().map(|&x| x as f64 * 1.1).collect();
        for (rows, norm) in [(Numbers::Integers(&entries), CellNorm::Euclidean), (Numbers::Doubles(&tenths), CellNorm::Euclidean), (Numbers::Integers(&entries), CellNorm::Sum)] {
            let (lattice, mut listed) = (Body::from_cell(dim, rows, norm).unwrap(), Vec::new());
            lattice.short_vectors(Numbers::Integers(&[bound]), |h, norm| {
                listed.push((words(h), norm.to_f64()));
                ControlFlow::Continue(())
            }).unwrap();
            let array = lattice.short_vector_array(Numbers::Integers(&[bound]), listed.len()).unwrap();
            prop_assert_eq!(array.vectors, listed.iter().flat_map(|(h, _)| h.clone()).collect::<Vec<_>>());
            prop_assert!(array.norms.iter().zip(&listed).all(|(x, (_, y))| (x / y - 1.0).abs() < 1e-14));
            let short = listed.len().checked_sub(1).map(|most| lattice.short_vector_array(Numbers::Integers(&[bound]), most));
            prop_assert!(short.is_none_or(|short| short.unwrap_err().kind() == ErrorKind::BufferTooSmall));
        }
    }
}

#[test]
fn each_item_of_a_batch_has_its_own_status() {
    let found =
        reduce_cells(2, 2, &[1.0, 0.0, 9.0, 2.0, 1.0, 1.0, 2.0, 2.0, f64::NAN, 0.0, 0.0, 1.0], CellNorm::Max, 2)
            .unwrap();
    let matrices: Vec<_> = found.into_iter().map(|basis| basis.map(|basis| basis.norms[1].to_f64())).collect();
    assert_eq!(matrices, [Ok(2.0), Err(ErrorKind::Dependent), Err(ErrorKind::NotFinite)]);
    let widths = width_batch(1, &[0, 5, i64::MIN, i64::MAX], &[0, 2, 2, 4], 1).unwrap();
    assert_eq!(widths, [Ok(5), Err(ErrorKind::NoPoints), Err(ErrorKind::Overflow)]);
}
