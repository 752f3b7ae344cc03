//! Each question on seeded inputs, for criterion to compare one commit with another.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use latsize::{Body, CellNorm, Numbers, Options, cube_size, reduce};
use std::hint::black_box;

#[path = "support/random.rs"]
mod random;

fn points(c: &mut Criterion) {
    let mut random = random::Random::new();
    for count in [8, 1000, 1_000_000] {
        let points = random.entries(3 * count, 3 + count as i64);
        c.bench_with_input(BenchmarkId::new("cube size", count), &points, |b, points| {
            b.iter(|| cube_size(3, points).unwrap())
        });
    }
    let body = Body::from_points(3, Numbers::Integers(&random.entries(24, 3))).unwrap();
    c.bench_function("simplex size", |b| b.iter(|| body.simplex_size(None).unwrap()));
    for dim in [3, 8] {
        let body = Body::from_points(dim, Numbers::Integers(&random.entries(2 * dim * dim, 5))).unwrap();
        c.bench_function(&format!("width/{dim}"), |b| b.iter(|| body.width().unwrap()));
    }
}

fn cells(c: &mut Criterion) {
    let cell = random::Random::new().cell(1000);
    let norm = |h: &[i64]| Some((0..3).map(|j| (0..3).map(|i| h[i] as f64 * cell[3 * i + j]).sum::<f64>().abs()).sum());
    c.bench_function("callback", |b| b.iter(|| reduce(3, black_box(norm), &Options::default()).unwrap()));
    c.bench_function("cell", |b| {
        b.iter(|| {
            Body::from_cell(3, Numbers::Doubles(black_box(&cell)), CellNorm::Euclidean).unwrap().basis().unwrap()
        });
    });
}

criterion_group!(benches, points, cells);
criterion_main!(benches);
