//! latsize beside moyo and polymake. polymake runs if the path of reflexive3.jsonl is given. Each peer must give the same answers.

use latsize::{Body, CellNorm, Numbers, cube_size};
use moyo::base::Lattice;
use std::hint::black_box;
use std::process::Command;

#[path = "../../support/clock.rs"]
mod clock;
#[allow(dead_code)]
#[path = "../../support/random.rs"]
mod random;

unsafe extern "C" {
    fn latsize_reduce_cells(
        dim: usize,
        ambient: usize,
        cells: *const f64,
        count: usize,
        norm: i32,
        threads: usize,
        matrices: *mut i64,
        reduced: *mut f64,
        norms: *mut f64,
        statuses: *mut i32,
    ) -> i32;
}

/// One cell through the C interface.
fn through_c(cell: &[f64; 9]) -> [f64; 3] {
    let (mut matrix, mut reduced, mut norms, mut status) = ([0; 9], [0.0; 9], [0.0; 3], 1);

    // SAFETY: each array has room for one cell.
    let ended = unsafe {
        latsize_reduce_cells(
            3,
            3,
            cell.as_ptr(),
            1,
            0,
            1,
            matrix.as_mut_ptr(),
            reduced.as_mut_ptr(),
            norms.as_mut_ptr(),
            &raw mut status,
        )
    };
    assert_eq!((ended, status), (0, 0));
    norms
}

fn cells(shear: i64) {
    let mut random = random::Random::new();
    let cells: Vec<[f64; 9]> = (0..2000).map(|_| random.cell(shear)).collect();
    let lattices: Vec<Lattice> =
        cells.iter().map(|cell| Lattice::from_basis(cell.as_chunks().0.try_into().unwrap())).collect();
    let ours =
        |cell: &[f64; 9]| Body::from_cell(3, Numbers::Doubles(cell), CellNorm::Euclidean).unwrap().basis().unwrap();
    for (cell, lattice) in cells.iter().zip(&lattices) {
        let theirs = lattice.minkowski_reduce().unwrap().0.basis;
        assert!(
            ours(cell).norms.iter().zip(theirs.column_iter()).all(|(a, b)| (a.to_f64() / b.norm() - 1.0).abs() < 1e-6)
        );
    }
    let [rust, c, moyo] = clock::race([
        &mut || cells.iter().for_each(|cell| drop(black_box(ours(cell)))),
        &mut || cells.iter().for_each(|cell| _ = black_box(through_c(cell))),
        &mut || lattices.iter().for_each(|lattice| drop(black_box(lattice.minkowski_reduce()))),
    ])
    .map(|time| 1e9 * time / cells.len() as f64);
    println!(
        "cells with a shear of {shear}: as a body {:.1} times as fast as moyo, through C {:.1} ({rust:.0}, {c:.0} and {moyo:.0} ns)",
        moyo / rust,
        moyo / c
    );
}

/// polymake's widths, and its time for each. The first body is not timed, since it loads the rules.
fn polymake(bodies: &[&Vec<i64>]) -> (Vec<i64>, f64) {
    let rows = |points: &&Vec<i64>| points.chunks(3).map(|p| [1, p[0], p[1], p[2]]).collect();
    let all: Vec<Vec<[i64; 4]>> = bodies.iter().map(rows).collect();
    let script = format!(
        "use Time::HiRes 'time'; my @all = @{{{all:?}}}; (new Polytope(POINTS => $all[0]))->LATTICE_WIDTH; my $start = time; \
         my @widths = map {{ (new Polytope(POINTS => $_))->LATTICE_WIDTH }} @all; print join(' ', time - $start, @widths);"
    );
    let ended = Command::new("timeout").args(["600", "polymake", &script]).output().unwrap();
    assert!(ended.status.success(), "polymake failed or passed its cap: {}", String::from_utf8_lossy(&ended.stderr));
    let printed = String::from_utf8(ended.stdout).unwrap();
    let (time, widths) = printed.trim().split_once(' ').unwrap();
    (
        widths.split(' ').map(|width| width.parse().unwrap()).collect(),
        time.parse::<f64>().unwrap() / bodies.len() as f64,
    )
}

fn widths(path: &str) {
    let points = |line: &str| {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        serde_json::from_value::<Vec<Vec<i64>>>(case["points"].clone()).unwrap().concat()
    };
    let bodies: Vec<Vec<i64>> = std::fs::read_to_string(path).unwrap().lines().map(points).collect();
    let some: Vec<&Vec<i64>> = bodies.iter().step_by(100).collect();
    let (theirs, time) = polymake(&some);
    assert_eq!(theirs, some.iter().map(|points| cube_size(3, points).unwrap().widths()[0]).collect::<Vec<_>>());
    // All bodies are timed here, since a few in a loop would train the branch predictor.
    let [ours] = clock::race([&mut || bodies.iter().for_each(|points| drop(black_box(cube_size(3, points))))]);
    let ours = ours / bodies.len() as f64;
    println!("lattice width: {:.0} times as fast as polymake ({:.0} ns and {time:.3} s)", time / ours, 1e9 * ours);
}

fn main() {
    [10, 1000].into_iter().for_each(cells);
    std::env::args().skip(1).for_each(|path| widths(&path));
}
