//! The algorithms as Harrison and Soprunova state them: modified Gauss, and its extension to Z³.

use super::basis::PaperBasis;
use super::exceptional;
use super::line::{self, Direction};
use super::norm::{Norm, Point};
use super::value::Value;
use super::vector::Vector;
use crate::numbers::{Word, cross};
use crate::status::{ErrorKind, Step};

/// A norm on machine words whose weighted sums compare exactly.
pub trait WordNorm: Norm<Vector = Word> {}
impl<N: Norm<Vector = Word>> WordNorm for N {}

/// Whether `a·x ≥ b·y`.
fn at_least<N: WordNorm>(a: u8, x: &Point<N>, b: u8, y: &Point<N>) -> bool {
    x.value.covers(a, [(b, &y.value), (0, &y.value)])
}

/// An integer at or past a bound that was computed with rounding. Searching further is harmless.
fn past(bound: f64) -> i64 {
    (bound * (1.0 + 1e-12)).min(1e18) as i64
}

/// The four multiples of `step` at which `base + m·step` can be shorter than `step`.
fn try_quotients<N: WordNorm>(norm: &mut N, best: &mut Point<N>, base: &Point<N>, step: &Point<N>) -> Step<()> {
    let floor = past(base.real() / step.real());
    for m in [floor, -floor, floor + 1, -floor - 1] {
        best.improve(norm.point(base.at.plus(m, &step.at)?)?);
    }
    Ok(())
}

/// The modified Gauss algorithm on the first two vectors. Returns how often it repeated its step.
fn gauss<N: WordNorm>(norm: &mut N, basis: &mut PaperBasis<N>) -> Step<u64> {
    let [h1, h2, _] = &mut basis.rows;
    let mut iterations = 0;
    loop {
        let mut f = h2.clone();
        try_quotients(norm, &mut f, h2, h1)?;
        if f.value >= h1.value {
            f = line::least(norm, f, &mut Direction::of(h1), 0.0)?.best;
        }
        if f.value >= h1.value {
            // (ii)
            *h2 = f;
            return Ok(iterations);
        }
        if at_least(3, &f, 2, h2) {
            // (iii): the two shortest of h1, h1 ± h2 and 2·h1 ± h2.
            let mut set = [h1.clone(), h1.clone(), h1.clone(), h1.clone(), h1.clone()];
            for (point, m) in set[1..].iter_mut().zip([1, -1, 2, -2]) {
                *point = norm.point(h2.at.plus(m, &h1.at)?)?;
            }
            let pairs = [[1, 0, 0], [1, 1, 0], [-1, 1, 0], [2, 1, 0], [-2, 1, 0]];
            let first = shortest(&set, &pairs, |_| true)?;
            let second = shortest(&set, &pairs, |c| cross(&pairs[first], c)[2].abs() == 1)?;
            (*h1, *h2) = (set[first].clone(), set[second].clone());
            return Ok(iterations);
        }
        // (i)
        *h2 = std::mem::replace(h1, f);
        iterations += 1;
    }
}

/// The index of the shortest point whose coefficients are accepted.
fn shortest<N: WordNorm>(points: &[Point<N>], coefficients: &[Word], accept: impl Fn(&Word) -> bool) -> Step<usize> {
    let accepted = (0..points.len()).filter(|&i| accept(&coefficients[i]));
    // Only a callback that is no norm can leave nothing to accept.
    accepted.reduce(|i, j| if points[j].value < points[i].value { j } else { i }).ok_or(ErrorKind::InvalidNorm)
}

/// The least `m·h1 + n·h2 + h3` among those that can be shorter than h2.
fn search_strips<N: WordNorm>(norm: &mut N, [h1, h2, h3]: &[Point<N>; 3]) -> Step<Point<N>> {
    let (mut f, rows) = (h3.clone(), past(h3.real() / h2.real() + 1.0));
    for k in -rows..=rows {
        let base = norm.point(h3.at.plus(k, &h1.at)?)?;
        try_quotients(norm, &mut f, &base, h2)?;
        let base = norm.point(h3.at.plus(k, &h2.at)?)?;
        let nearest = past(base.value.minus(&h2.value).max(0.0) / h1.real());
        for m in nearest..=past((base.real() + h2.real()) / h1.real()) {
            f.improve(norm.point(base.at.plus(m, &h1.at)?)?);
            f.improve(norm.point(base.at.plus(-m, &h1.at)?)?);
        }
    }
    Ok(f)
}

/// Moves h3 to the least `m·h1 + n·h2 + h3`, over the box outside which none is shorter.
fn search_box<N: WordNorm>(norm: &mut N, [h1, h2, f]: &mut [Point<N>; 3]) -> Step<()> {
    let h3 = f.clone();
    for (minor, major) in [(&*h2, &*h1), (&*h1, &*h2)] {
        let rows = past(2.0 * (h3.real() / minor.real()));
        for k in -rows..=rows {
            let base = h3.at.plus(k, &minor.at)?;
            for l in k.abs()..=past((2.0 * h3.real() + k.abs() as f64 * minor.real()) / major.real()) {
                f.improve(norm.point(base.plus(l, &major.at)?)?);
                f.improve(norm.point(base.plus(-l, &major.at)?)?);
            }
        }
    }
    Ok(())
}

/// The absolute coefficients of the exceptional directions, up to swapping the first two.
#[rustfmt::skip]
const EXCEPTIONAL: [Word; 25] = [
    [1, 0, 0], [1, 0, 1], [1, 1, 0], [1, 1, 1], [1, 1, 2], [2, 0, 1], [2, 1, 0], [2, 1, 1], [2, 1, 2],
    [2, 1, 3], [2, 2, 1], [2, 2, 3], [3, 1, 1], [3, 1, 2], [3, 2, 1], [3, 2, 2], [3, 2, 4], [3, 2, 5],
    [4, 1, 2], [4, 2, 1], [4, 2, 3], [4, 3, 2], [5, 2, 2], [5, 2, 3], [5, 3, 2],
];

/// The paper's set S, one direction of each ± pair.
fn exceptional_directions() -> impl Iterator<Item = Word> {
    let grid = (0..=5).flat_map(|c| (-5..=5).flat_map(move |b| (-5..=5).map(move |a| [a, b, c])));
    grid.filter(|&[a, b, c]: &Word| {
        [c, b, a] > [0; 3] && EXCEPTIONAL.contains(&[a.abs().max(b.abs()), a.abs().min(b.abs()), c])
    })
}

/// Case 4(ii): picks a Minkowski basis from S, and from h3 for ties.
fn pick_from_exceptional<N: WordNorm>(norm: &mut N, rows: &mut [Point<N>; 3]) -> Step<()> {
    let mut coefficients = [[0, 0, 1]; 161];
    let mut points: [Point<N>; 161] = std::array::from_fn(|_| rows[2].clone());
    for (i, c) in exceptional_directions().enumerate() {
        let at = (0..3).try_fold([0; 3], |sum, k| sum.plus(c[k], &rows[k].at))?;
        (coefficients[i], points[i]) = (c, norm.point(at)?);
    }
    let first = shortest(&points, &coefficients, |_| true)?;
    let normal = |c: &Word| cross(&coefficients[first], c);
    let second = shortest(&points, &coefficients, |c| normal(c).into_iter().fold(0, num_integer::gcd) == 1)?;
    let normal = normal(&coefficients[second]);
    let third = shortest(&points, &coefficients, |c| (0..3).map(|k| c[k] * normal[k]).sum::<i64>().abs() == 1)?;
    *rows = [first, second, third].map(|i| points[i].clone());
    Ok(())
}

/// The cases of the algorithm in three dimensions.
#[derive(Debug, PartialEq)]
pub enum Case {
    One,
    Two,
    Three,
    FourI,
    FourII,
}

/// One step in three dimensions.
pub fn step<N: WordNorm>(norm: &mut N, basis: &mut PaperBasis<N>) -> Step<Case> {
    basis.sort(3);
    gauss(norm, basis)?;
    let before = basis.rows.clone();
    let [h1, h2, h3] = &before;
    basis.rows[2] = search_strips(norm, &before)?;
    if basis.rows[2].value >= h2.value {
        search_box(norm, &mut basis.rows)?;
    }
    let f = &basis.rows[2];
    if f.value >= h2.value {
        return Ok(Case::One);
    }
    if f.value.covers(2, [(1, &h1.value), (1, &h2.value)]) {
        return Ok(Case::Two);
    }
    if at_least(19, h3, 20, f) {
        return Ok(Case::Three);
    }
    let g = exceptional::least_exceptional(norm, &before)?;
    if at_least(9, h3, 10, &g) {
        basis.rows = [h1.clone(), g, h3.clone()];
        return Ok(Case::FourI);
    }
    basis.rows = before;
    pick_from_exceptional(norm, &mut basis.rows)?;
    Ok(Case::FourII)
}

/// Makes the basis reduced, by as many of the paper's steps as it takes.
pub fn reduce<N: WordNorm>(norm: &mut N, basis: &mut PaperBasis<N>) -> Step<()> {
    basis.sort(basis.rank);
    if basis.rank == 2 {
        basis.iterations = gauss(norm, basis)?;
    }
    while basis.rank == 3 && !matches!(step(norm, basis)?, Case::One | Case::FourII) {
        basis.iterations += 1;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numbers::{Ratio, UNITS};
    use crate::paper::{Callback, Embedding};

    #[test]
    fn the_exceptional_set_has_160_directions() {
        assert_eq!(exceptional_directions().count(), 160);
    }

    #[test]
    fn each_case_is_met_and_ends_in_the_known_widths() {
        let cases =
            [("1", Case::One), ("2", Case::Two), ("3", Case::Three), ("4i", Case::FourI), ("4ii", Case::FourII)];
        let lines = include_str!("../../tests/data/paper_steps.jsonl").lines();
        let bodies: Vec<serde_json::Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
        for (name, case) in cases {
            let body = bodies.iter().find(|body| body["step"] == name).unwrap();
            let points: Vec<Word> = serde_json::from_value(body["points"].clone()).unwrap();
            let mut width = |h: &[i64]| {
                let heights = points.iter().map(|p| p.iter().zip(h).map(|(x, y)| x * y).sum::<i64>());
                Ok(Ratio::from(heights.clone().max().unwrap() - heights.min().unwrap()))
            };
            let mut norm = Callback::new(&mut width, Embedding { dim: 3, start: None }, 10_000);
            let mut basis = PaperBasis::start(&mut norm, UNITS, 3).unwrap();
            assert_eq!(step(&mut norm, &mut basis).unwrap(), case);
            reduce(&mut norm, &mut basis).unwrap();
            exceptional::finish(&mut norm, &mut basis).unwrap();
            assert_eq!(serde_json::json!(basis.rows.map(|row| row.value.0.num)), body["widths"]);
        }
    }
}
