//! The four questions about integer points, and the quick basis, beside brute force on small polyhedra in disguise.
//!
//! `LATSIZE_SWEEP=FIRST..END` picks other seeds.

mod common;

use common::Random;
use latsize::{Body, ErrorKind, Number, Numbers};
use std::ops::ControlFlow;

type Rows = Vec<Vec<i128>>;

fn dot(a: &[i128], b: &[i128]) -> i128 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

fn whole(numbers: &[Number]) -> Vec<i128> {
    numbers.iter().map(|x| x.to_string().parse().unwrap()).collect()
}

fn parsed(entries: impl Iterator<Item = i128>, den: i64) -> Vec<Number> {
    entries.map(|x| format!("{x}/{den}").parse().unwrap()).collect()
}

/// Rows (b, a) in y, which lies in a small box. The library sees x, with y = `map` · (1, x).
struct Case {
    rows: Rows,
    equations: usize,
    map: Rows,
    /// Whether a further coordinate is bounded from below alone.
    has_ray: bool,
    objective: Vec<i128>,
    points: Rows,
}

impl Case {
    fn new(random: &mut Random) -> Self {
        let (dim, has_ray) = (random.between(1, 6) as usize, random.between(0, 5) == 0);
        let (side, size) = ([0, 40, 14, 6, 3, 2, 1][dim], random.pick(&[2, 9, 1000]));
        let (all, equations) = (dim + usize::from(has_ray), random.pick(&[0, 0, 0, 1, 1, 2]));
        let mut rows = Rows::new();
        for i in 0..equations + random.between(0, 5) as usize {
            let mut row: Vec<i128> =
                (0..=all).map(|j| i128::from(j <= dim) * i128::from(random.between(-size, size))).collect();
            let through: Vec<i128> = (0..dim).map(|_| random.between(-side, side).into()).collect();
            row[0] =
                i128::from(if i < equations { random.pick(&[0, 0, 0, 1]) } else { random.between(0, size * side) })
                    - dot(&row[1..], &through);
            rows.push(row.clone());
            if i >= equations && random.between(0, 3) == 0 {
                row[0] -= i128::from(random.between(0, size));
                rows.push(row.iter().map(|x| -x).collect());
            }
        }
        for (axis, sign) in (1..=dim).flat_map(|axis| [(axis, 1), (axis, -1)]) {
            rows.push((0..=all).map(|j| if j == 0 { side.into() } else { sign * i128::from(j == axis) }).collect());
        }
        let (span, side) = (2 * i128::from(side) + 1, i128::from(side));
        let grid = (0..span.pow(dim as u32))
            .map(|n| (0..dim as u32).map(|i| n / span.pow(i) % span - side).collect::<Vec<_>>());
        let holds = |y: &Vec<i128>| {
            rows.iter()
                .map(|row| row[0] + dot(&row[1..], y))
                .enumerate()
                .all(|(i, v)| v == 0 || v > 0 && i >= equations)
        };
        let points = grid.filter(holds).collect();
        rows.extend(
            has_ray.then(|| (0..=all).map(|j| if j == all { 3 } else { random.between(-9, 9).into() }).collect()),
        );
        let (far, shear) = (random.pick(&[0, 1 << 20, 1 << 70]), random.pick(&[0, 3, 50]));
        let mut map: Rows = (1..=all)
            .map(|i| {
                (0..=all)
                    .map(|j| if j == 0 { far * i128::from(random.between(-1, 1)) } else { (i == j).into() })
                    .collect()
            })
            .collect();
        for _ in 0..4 {
            let ([i, j], times) =
                ([0; 2].map(|_| random.between(1, all as i64) as usize), i128::from(random.between(-shear, shear)));
            map.iter_mut().filter(|_| i != j).for_each(|row| row[i] += times * row[j]);
        }
        let objective = (0..all).map(|j| i128::from(j < dim) * i128::from(random.between(-size, size))).collect();
        Self { rows, equations, map, has_ray, objective, points }
    }

    /// A row (b, a) in x.
    fn moved(&self, row: &[i128]) -> Vec<i128> {
        (0..row.len())
            .map(|j| {
                i128::from(j == 0) * row[0] + row[1..].iter().zip(&self.map).map(|(a, own)| a * own[j]).sum::<i128>()
            })
            .collect()
    }

    /// The y of a point that the library gave, which must satisfy the rows.
    fn checked(&self, x: &[Number]) -> Vec<i128> {
        // The terms may wrap, but the sum is small.
        let height = |row: &Vec<i128>| {
            row[1..].iter().zip(whole(x)).fold(row[0], |sum, (a, x)| sum.wrapping_add(a.wrapping_mul(x)))
        };
        let y: Vec<i128> = self.map.iter().map(height).collect();
        assert!(
            self.rows
                .iter()
                .map(|row| row[0] + dot(&row[1..], &y))
                .enumerate()
                .all(|(i, v)| v == 0 || v > 0 && i >= self.equations)
        );
        y
    }

    fn judge(&self, den: i64) {
        let (dim, is_empty) = (self.map.len(), self.points.is_empty());
        let entries = parsed(self.rows.iter().flat_map(|row| self.moved(row)), den);
        let body = Body::from_polyhedron(dim, Numbers::Parsed(&entries), self.equations).unwrap();
        assert_eq!(body.integer_point().unwrap().map(|x| self.checked(&x)).is_none(), is_empty);

        let objective = parsed(self.moved(&[&[0], &self.objective[..]].concat()).into_iter().skip(1), den);
        let best = body.integer_maximum(Numbers::Parsed(&objective)).unwrap();
        assert_eq!(
            best.map(|best| dot(&self.objective, &self.checked(&best.point))),
            self.points.iter().map(|y| dot(&self.objective, y)).max()
        );

        let mut listed = Rows::new();
        let ended = body.integer_points(|x| {
            listed.push(self.checked(x));
            ControlFlow::Continue(())
        });
        if self.has_ray && !is_empty {
            assert_eq!([ended.unwrap_err().kind(), body.integer_count().unwrap_err().kind()], [ErrorKind::Infinite; 2]);
            let along = parsed(self.map[dim - 1][1..].iter().copied(), 1);
            assert_eq!(
                body.integer_maximum(Numbers::Parsed(&along)).unwrap_err().kind(),
                ErrorKind::UnboundedObjective
            );
        } else {
            listed.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
            assert!(ended.is_ok() && listed == self.points, "{} points, not {}", listed.len(), self.points.len());
            assert_eq!(body.integer_count().unwrap(), (listed.len() as i64).into());
        }
    }
}

#[test]
fn all_four_questions_agree_with_brute_force() {
    let failed: Vec<u64> = common::seeds(1500)
        .filter(|&seed| {
            let random = &mut Random(seed);
            let (case, den) = (Case::new(random), random.pick(&[1, 1, 7]));
            std::panic::catch_unwind(|| case.judge(den)).is_err()
        })
        .collect();
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}

#[test]
fn a_quick_basis_has_true_norms_and_extents_under_any_limit() {
    for seed in 0..300 {
        let case = Case::new(&mut Random(seed));
        let (dim, entries) = (case.map.len(), parsed(case.rows.iter().flat_map(|row| case.moved(row)), 1));
        let open = || Body::from_polyhedron(dim, Numbers::Parsed(&entries), case.equations).unwrap();
        for body in [open(), open().with_limit(1)] {
            let quick = match body.quick_basis() {
                Err(error) if error.kind() == ErrorKind::Empty && case.points.is_empty() => continue,
                quick => quick.unwrap(),
            };
            let (rows, inverse) = (whole(&quick.matrix), whole(&quick.inverse));
            let product = |i: usize, j: usize| (0..dim).map(|k| rows[i * dim + k] * inverse[k * dim + j]).sum::<i128>();
            assert!((0..dim * dim).all(|n| product(n / dim, n % dim) == i128::from(n / dim == n % dim)));
            assert_eq!(quick.norms.len(), dim - usize::from(case.has_ray), "seed {seed}");
            if !case.has_ray {
                let points = Body::from_points(dim, Numbers::Parsed(&open().points().unwrap())).unwrap();
                let norms: Vec<_> =
                    quick.matrix.chunks(dim).map(|h| points.norm(Numbers::Parsed(h)).unwrap()).collect();
                assert_eq!(norms, quick.norms);
                assert!(quick.lower.to_f64() <= points.width().unwrap().width.to_f64());
            }
            for (h, [low, high]) in quick.matrix.chunks(dim).zip(&quick.extents) {
                let best = open().integer_maximum(Numbers::Parsed(h)).unwrap();
                assert!(best.is_none_or(|best| (low.to_f64()..=high.to_f64()).contains(&best.value.to_f64())));
            }
        }
    }
}

#[test]
fn the_hull_of_points_has_the_integer_points_of_its_facets() {
    for seed in 0..300 {
        let case = Case::new(&mut Random(seed));
        if let Some(dim) = case.points.first().filter(|_| case.points.len() < 60).map(Vec::len) {
            let hull =
                Body::from_points(dim, Numbers::Parsed(&parsed(case.points.iter().flatten().copied(), 1))).unwrap();
            assert_eq!(hull.integer_count().unwrap(), (case.points.len() as i64).into(), "seed {seed}");
            let objective: Vec<i64> = (0..dim).map(|j| (seed as i64 >> (2 * j) & 3) - 1).collect();
            let value = |point: &[i128]| point.iter().zip(&objective).map(|(x, &c)| x * i128::from(c)).sum::<i128>();
            let best = hull.integer_maximum(Numbers::Integers(&objective)).unwrap().unwrap();
            assert_eq!(Some(whole(&[best.value])[0]), case.points.iter().map(|point| value(point)).max());
            for point in [best.point, hull.integer_point().unwrap().unwrap()] {
                assert!(case.points.contains(&whole(&point)), "seed {seed}");
            }
        }
    }
}

#[test]
fn only_an_integer_vertex_spares_the_facets_of_a_hull() {
    let mut random = Random(1);
    let entries: Vec<i64> = (0..16 * 200).map(|_| random.between(-99, 99)).collect();
    let hull = Body::from_points(16, Numbers::Integers(&entries)).unwrap().with_limit(1_000_000);
    let greatest = entries.chunks(16).map(|point| point.iter().sum::<i64>()).max().unwrap();
    assert_eq!(hull.integer_maximum(Numbers::Integers(&[1; 16])).unwrap().unwrap().value, greatest.into());
    assert_eq!(hull.integer_maximum(Numbers::Integers(&[0; 16])).unwrap().unwrap().value, 0.into());
    assert!(hull.integer_point().unwrap().is_some());

    let triangle = Body::from_points(2, Numbers::Doubles(&[0.0, 0.0, 2.5, 0.0, 0.0, 1.0])).unwrap();
    assert_eq!(triangle.integer_maximum(Numbers::Integers(&[1, 0])).unwrap().unwrap().value, 2.into());
    assert_eq!(Body::from_points(1, Numbers::Doubles(&[0.25, 0.75])).unwrap().integer_point().unwrap(), None);
}

#[test]
fn two_slabs_that_cross_at_a_sharp_angle_do_not_hide_a_small_polygon() {
    let [n, m] = [1_000_000, 1_200_000];
    let rows = [0, 1, 0, 0, 0, 1, m, 1, 1, m, -1, -1, -1, n, n + 1, m, -n, -n - 1];
    let body = Body::from_polyhedron(2, Numbers::Integers(&rows), 0).unwrap().with_limit(1_000_000);
    assert!(body.integer_point().unwrap().is_some());
    assert_eq!(body.integer_count().unwrap(), 2.into());
}

#[test]
fn a_search_that_is_cut_short_has_true_bounds() {
    let rows = [0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 499_861, -2059, -6204, -1031];
    let body = |limit| Body::from_polyhedron(3, Numbers::Integers(&rows), 0).unwrap().with_limit(limit);
    let (count, mut with_point) = (body(u64::MAX).integer_count().unwrap().to_f64(), 0);
    for limit in (0..24).map(|bits| 1 << bits) {
        if let Err(error) = body(limit).integer_maximum(Numbers::Integers(&[2056, 6203, 1030])) {
            let progress = error.progress().unwrap();
            assert!(
                progress.lower.to_f64() <= 499_612.0 && progress.upper.as_ref().is_none_or(|x| x.to_f64() >= 499_612.0)
            );
            with_point += usize::from(!progress.matrix.is_empty());
        }
        assert!(
            body(limit).integer_count().unwrap_or_else(|error| error.progress().unwrap().lower.clone()).to_f64()
                <= count
        );
    }
    assert!(with_point > 0);
}
