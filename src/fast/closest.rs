//! The nearest few vectors of a Euclidean lattice in doubles, with or without bounds on their coefficients.
//!
//! A [`Shortlist`] has the candidates. Those of a Gram matrix or an exact cell are measured exactly. A cell in doubles declines
//! near a tie.

use super::answer::Answer;
use super::lattices::{add_combination, integers, is_modest, moved};
use crate::euclid::{Offset, Ranges, RoughBasis, Shortlist};
use crate::limits::{ASYMMETRY, MAX_BODY_DIM};
use crate::numbers::dyadic::{self, Scale};
use crate::numbers::{Float, Number, Rational, WHOLE, Wide, float, power_of_two, round_small, sort_few};
use crate::runtime::{Budget, Numbers};
use std::borrow::Cow;
use std::sync::OnceLock;

/// More vectors than this are left to the engine, whose lists grow better.
const MOST_COUNT: usize = 32;

/// The steps of a search or a reduction, of which a question has at most four. They take about a millisecond.
/// A longer one needs the engine's block reduction, poll and limit.
const STEPS: u64 = 2_000_000;

/// A first search within bounds gets this many steps for each product of a reduction. Benchmark: `benches/c/decoders.c`.
const STEPS_BEFORE_REDUCTION: u64 = 5;

/// Which vectors are wanted.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Nearest(usize),
    /// The nearest with these least and greatest coefficients.
    Within([&'a [i64]; 2]),
}

/// Whether a double holds this integer, with room to spare for a sum of two.
fn is_short(x: f64) -> bool {
    x.abs() < WHOLE / 4.0
}

fn doubles<'a>(numbers: Numbers<'a>) -> Option<Cow<'a, [f64]>> {
    match numbers {
        Numbers::Doubles(entries) => Some(entries.into()),
        Numbers::Integers(entries) => entries.iter().map(|&x| Some(x as f64).filter(|&x| is_short(x))).collect(),
        _ => None,
    }
}

/// A lattice with one target. The coefficients of its vectors are whole doubles.
trait Targeted {
    /// The given rows in a good order.
    fn sorted(&self) -> Option<&RoughBasis>;

    fn reduced(&self) -> Option<&RoughBasis>;

    /// The coefficients of some vector near the target. With the reduced basis at hand it is nearer.
    fn start(&self, reduced: Option<&RoughBasis>) -> Option<Vec<f64>>;

    /// The way from the target to the vector with these coefficients, for the sorted basis or the reduced one.
    fn offset(&self, x: &[f64], basis: &RoughBasis, is_reduced: bool) -> Option<Offset>;

    /// The first `count` of the vectors that a list has around `start`.
    fn answer(&self, start: &[f64], list: &Shortlist, count: usize) -> Option<Answer>;
}

fn reached(start: &[f64], steps: &[f64]) -> Option<Vec<f64>> {
    Some(start.iter().zip(steps).map(|(x, step)| x + step).collect::<Vec<_>>()).filter(|x| is_short(float::largest(x)))
}

/// The first `count` of the vectors that a list has around `start`, by their exact squares.
fn exact_answer(
    start: &[f64],
    (list, count): (&Shortlist, usize),
    square: &dyn Fn(&[f64]) -> Option<Rational>,
) -> Option<Answer> {
    let mut found = Vec::with_capacity(list.steps().len());
    for steps in list.steps() {
        let x = reached(start, steps)?;
        found.push((square(&x)?, x));
    }
    if !list.is_clear() {
        sort_few(&mut found, |a, b| a < b);
    }
    let mut answer = Answer { matrix: Vec::with_capacity(count * start.len()), ..Answer::default() };
    for (square, x) in found.into_iter().take(count) {
        answer.values.push(Number::root(square));
        answer.matrix.extend(x.into_iter().map(|x| Number::from(x as i64)));
    }
    (answer.values.len() == count).then_some(answer)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn listed(basis: &RoughBasis, offset: Offset, ranges: Option<Ranges>, count: usize, steps: u64) -> Option<Shortlist> {
    let mut list = Shortlist::new(basis.rank(), count);
    basis.search(offset, ranges, &mut list, &mut Budget::new(Some(steps), None)).ok().map(|()| list)
}

fn nearest(lattice: &dyn Targeted, count: usize) -> Option<Answer> {
    let basis = lattice.reduced()?;
    let start = lattice.start(Some(basis))?;
    lattice.answer(&start, &listed(basis, lattice.offset(&start, basis, true)?, None, count, STEPS)?, count)
}

/// Narrow bounds prune the given basis well. Where they are wide and that basis is skewed, they seldom matter.
fn nearest_within(lattice: &dyn Targeted, [lower, upper]: [&[i64]; 2]) -> Option<Answer> {
    let (basis, mut start) = (lattice.sorted()?, lattice.start(None)?);
    // A bound that doubles do not hold is beyond all short coefficients, and stays so when it is rounded.
    let ends = || lower.iter().zip(upper).map(|(&low, &high)| [low as f64, high as f64]);
    start.iter_mut().zip(ends()).for_each(|(x, [low, high])| *x = x.clamp(low, high));
    is_short(float::largest(&start)).then_some(())?;
    let ranges: Vec<[f64; 2]> = ends().zip(&start).map(|([low, high], x)| [low - x, high - x]).collect();
    let in_given_basis = |steps: u64, is_centred: bool| {
        lattice.answer(
            &start,
            &listed(
                basis,
                lattice.offset(&start, basis, false)?,
                Some(Ranges { ends: &ranges, is_centred }),
                1,
                steps,
            )?,
            1,
        )
    };
    let is_within =
        |found: &Answer| found.matrix.iter().zip(ends()).all(|(x, [low, high])| (low..=high).contains(&x.to_f64()));
    in_given_basis((STEPS_BEFORE_REDUCTION * (basis.rank() as u64 + 4).pow(3)).min(STEPS), false)
        .or_else(|| nearest(lattice, 1).filter(is_within))
        .or_else(|| in_given_basis(STEPS, true))
}

fn find(lattice: &dyn Targeted, wanted: Wanted) -> Option<Answer> {
    match wanted {
        Wanted::Nearest(count @ 1..=MOST_COUNT) => nearest(lattice, count),
        Wanted::Nearest(_) => None,
        Wanted::Within(bounds) => nearest_within(lattice, bounds),
    }
}

/// A Gram matrix that doubles hold, and have proved to be positive definite and far from singular.
pub struct Gram {
    pub given: Vec<f64>,
    /// The mean of that and its transpose, if they differ.
    symmetric: Option<Vec<f64>>,
    scale: Scale,
    lengths: Vec<f64>,
    sorted: RoughBasis,
    reduced: OnceLock<Option<Reduced>>,
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn gram(entries: Numbers, rank: usize) -> Option<Box<Gram>> {
    let given = doubles(entries)?.into_owned();
    let lengths: Vec<f64> = given.iter().step_by(rank + 1).map(|square| square.sqrt()).collect();
    (lengths.iter().all(|length| (1e-50..1e50).contains(length))
        && given.iter().fold(true, |all, x| all & (x.abs() < 1e100)))
    .then_some(())?;
    let mut symmetric: Option<Vec<f64>> = None;
    for i in 0..rank {
        for j in (0..i).filter(|j| given[i * rank + j] != given[j * rank + i]) {
            let (own, mirror) = (given[i * rank + j], given[j * rank + i]);
            // The exact reading decides what is near its own threshold, and whether whole numbers have been rounded.
            ((own - mirror).abs() < ASYMMETRY / 2.0 * lengths[i] * lengths[j] && own.fract() != 0.0).then_some(())?;
            let mean = symmetric.get_or_insert_with(|| given.clone());
            (mean[i * rank + j], mean[j * rank + i]) = (own.midpoint(mirror), own.midpoint(mirror));
        }
    }
    let matrix = symmetric.as_ref().unwrap_or(&given);
    let sorted = RoughBasis::sorted(rank, 4, |i, j| matrix[j * rank + i])?;
    Some(Box::new(Gram { scale: Scale::of(&given), given, symmetric, lengths, sorted, reduced: OnceLock::new() }))
}

/// An LLL-reduced basis of a Gram matrix.
struct Reduced {
    basis: RoughBasis,
    /// The terms of a row, in the given basis, are together at most this many times as long as the row.
    growth: f64,
}

/// The products of the new rows cancel much. So the matrix is split into a part on a grid, whose products with the rows are
/// exact, and a tiny rest.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn reduce(gram: &Gram) -> Option<Reduced> {
    let rank = gram.lengths.len();
    let rows = gram.sorted.reduced_rows(&mut Budget::new(Some(STEPS), None)).ok()?;
    let weight = |row: &[f64]| float::in_lanes(row, 0.0, |sum, x| sum + x.abs()).iter().sum::<f64>();
    let heaviest = rows.chunks_exact(rank).map(weight).fold(0.0, f64::max);
    // No entry is above the greatest square, so each sum of products on this grid has at most 51 bits.
    let grid = power_of_two(Wide::from(heaviest * float::largest(&gram.lengths).powi(2)).exponent() - 49);
    let mut parts = float::zeros::<f64>(2 * rank * rank);
    for (both, row) in parts.chunks_exact_mut(2 * rank).zip(gram.matrix().chunks_exact(rank)) {
        let ((high, low), inverse) = (both.split_at_mut(rank), 1.0 / grid);
        high.iter_mut().zip(row).for_each(|(high, x)| *high = round_small(x * inverse) * grid);
        low.iter_mut().zip(row).zip(high).for_each(|((low, x), high)| *low = x - *high);
    }
    let [mut images, mut products] = [0; 2].map(|_| float::zeros::<f64>(rank * rank));
    let mut image = [0.0; 2 * MAX_BODY_DIM];
    for (i, row) in rows.chunks_exact(rank).enumerate() {
        float::combine(&mut image[..2 * rank], row, &parts);
        (0..rank).for_each(|j| images[j * rank + i] = image[j] + image[rank + j]);
    }
    // Errors are in units of rounding times the lengths of two new rows, which are known to a hundredth. The second product
    // errs by `growth` for each term, and the products with the rest of the matrix by `rest`.
    let (mut growth, mut rest) = (1f64, 0f64);
    for (i, (row, own)) in rows.chunks_exact(rank).zip(products.chunks_exact_mut(rank)).enumerate() {
        float::combine(&mut own[..(i + 1).next_multiple_of(8).min(rank)], row, &images);
        growth = growth.max(1.01 * gram.terms(row) / own[i].abs().sqrt());
        rest = rest.max(1.01 * grid * weight(row).powi(2) / own[i].abs());
    }
    // The mean of two entries has been rounded once, and both products magnify that.
    let of_mean = if gram.symmetric.is_some() { growth * growth } else { 0.0 };
    let roundings = Some((rank + 4) as f64 * (growth + rest) + of_mean).filter(|&own| own < 1e12)?;
    Some(Reduced { basis: RoughBasis::of_rows(rows, roundings as usize, |i, j| products[i * rank + j])?, growth })
}

impl Gram {
    fn matrix(&self) -> &[f64] {
        self.symmetric.as_ref().unwrap_or(&self.given)
    }

    /// The sum of the lengths of the terms of a vector.
    #[inline(always)]
    fn terms(&self, x: &[f64]) -> f64 {
        x.iter().zip(&self.lengths).map(|(x, length)| x.abs() * length).sum()
    }

    pub fn near(&self, target: Numbers, wanted: Wanted) -> Option<Answer> {
        let target =
            doubles(target).filter(|own| own.len() == self.lengths.len() && own.iter().all(|&x| is_short(x)))?;
        find(&(self, &target[..]), wanted)
    }
}

impl Targeted for (&Gram, &[f64]) {
    fn sorted(&self) -> Option<&RoughBasis> {
        Some(&self.0.sorted)
    }

    fn reduced(&self) -> Option<&RoughBasis> {
        self.0.reduced.get_or_init(|| reduce(self.0)).as_ref().map(|own| &own.basis)
    }

    fn start(&self, reduced: Option<&RoughBasis>) -> Option<Vec<f64>> {
        let rounded: Vec<f64> = self.1.iter().map(Float::nearest_whole).collect();
        let Some(basis) = reduced else { return Some(rounded) };
        reached(&rounded, &basis.nearest_plane(self.offset(&rounded, basis, true)?.products)?)
    }

    fn offset(&self, x: &[f64], basis: &RoughBasis, is_reduced: bool) -> Option<Offset> {
        let (gram, target) = *self;
        let way: Vec<f64> = x.iter().zip(target).map(|(x, target)| x - target).collect();
        let products: Vec<f64> = gram.matrix().chunks_exact(x.len()).map(|row| float::dot(row, &way)).collect();
        let growth = if is_reduced { gram.reduced.get()?.as_ref()?.growth } else { 1.0 };
        // The last term covers underflow.
        let doubt = 4.0 * (x.len() + 4) as f64 * f64::EPSILON * growth * gram.terms(&way).powi(2) + 1e-200;
        Some(Offset { square: float::dot(&products, &way) + doubt, products: basis.own_products(&products), doubt })
    }

    fn answer(&self, start: &[f64], list: &Shortlist, count: usize) -> Option<Answer> {
        let (gram, target) = *self;
        exact_answer(start, (list, count), &|x| dyadic::square(&gram.given, gram.scale, x, target))
    }
}

/// A Euclidean cell that doubles hold.
pub struct Near {
    pub given: Vec<f64>,
    space: usize,
    /// Whether it came in integers, so that its answers are exact.
    is_exact: bool,
    /// The given rows in a good order, unless they are too skewed for that.
    sorted: Option<RoughBasis>,
    /// A reduced basis, with its rows in space.
    reduced: OnceLock<Option<(RoughBasis, Vec<f64>)>>,
}

struct Cell<'a> {
    near: &'a Near,
    /// The negative of the target.
    away: Vec<f64>,
}

/// A product of two rows of a cell is off by a rounding for each coordinate, and by a few for each of the rows.
fn roundings(space: usize) -> usize {
    space + 8
}

fn product(rows: &[f64], space: usize) -> impl Fn(usize, usize) -> f64 {
    move |i, j| float::dot(&rows[i * space..][..space], &rows[j * space..])
}

impl Near {
    pub fn new(entries: Numbers, space: usize) -> Option<Box<Self>> {
        let given = doubles(entries).filter(|given| given.len() <= space * space)?.into_owned();
        given.chunks(space).all(is_modest).then_some(())?;
        let sorted = RoughBasis::sorted(given.len() / space, roundings(space), product(&given, space));
        let is_exact = matches!(entries, Numbers::Integers(_));
        Some(Box::new(Self { given, space, is_exact, sorted, reduced: OnceLock::new() }))
    }

    /// Whether doubles have proved that its rows are far from dependent.
    pub fn is_lattice(&self) -> bool {
        self.sorted.is_some()
    }

    pub fn space(&self) -> usize {
        self.space
    }

    /// Takes a reduced basis that is known, in place of the one that it would find.
    pub fn with_basis(mut self: Box<Self>, matrix: &[Number]) -> Box<Self> {
        self.reduced = self.in_basis(matrix.iter().map(Number::to_f64).collect()).into();
        self
    }

    fn in_basis(&self, matrix: Vec<f64>) -> Option<(RoughBasis, Vec<f64>)> {
        (float::largest(&matrix) < WHOLE).then_some(())?;
        let rows = moved(&self.given, self.space, &matrix)?;
        Some((RoughBasis::of_rows(matrix, roundings(self.space), product(&rows, self.space))?, rows))
    }

    fn reduced(&self) -> Option<&(RoughBasis, Vec<f64>)> {
        let rows = || self.sorted.as_ref()?.reduced_rows(&mut Budget::new(Some(STEPS), None)).ok();
        self.reduced.get_or_init(|| self.in_basis(rows()?)).as_ref()
    }

    pub fn near(&self, target: Numbers, wanted: Wanted) -> Option<Answer> {
        let away: Vec<f64> = doubles(target)?.iter().map(|x| -x).collect();
        (away.len() == self.space && is_modest(&away)).then_some(())?;
        find(&Cell { near: self, away }, wanted)
    }
}

impl Cell<'_> {
    /// The vector with these coefficients, less the target.
    fn way(&self, x: &[f64]) -> Option<Vec<f64>> {
        let mut way = self.away.clone();
        add_combination(&mut way, x, &self.near.given).filter(|()| is_modest(&way)).map(|()| way)
    }

    /// The products of a vector with the rows of the sorted basis or the reduced one.
    fn products(&self, vector: &[f64], basis: &RoughBasis, is_reduced: bool) -> Option<Vec<f64>> {
        Some(match is_reduced {
            true => products_with(&self.near.reduced()?.1, vector),
            false => basis.own_products(&products_with(&self.near.given, vector)),
        })
    }

    fn exact_answer(&self, start: &[f64], list: &Shortlist, count: usize) -> Option<Answer> {
        let Near { given, space, .. } = self.near;
        // Within this bound no sum of products is rounded.
        let is_whole = |x: &[f64]| is_short(float::largest(x) * float::largest(given) * x.len() as f64);
        let vector = |x: &[f64]| moved(given, *space, x).filter(|_| is_whole(x));
        let (squares, target) = (float::identity(*space), self.away.iter().map(|x| -x).collect::<Vec<_>>());
        let square = |x: &[f64]| dyadic::square(&squares, Scale::of(&[1.0]), &vector(x)?, &target);
        let mut answer = exact_answer(start, (list, count), &square)?;
        let coefficients: Vec<f64> = answer.matrix.iter().map(Number::to_f64).collect();
        answer.image = integers(&moved(given, *space, &coefficients)?);
        Some(answer)
    }
}

fn products_with(rows: &[f64], vector: &[f64]) -> Vec<f64> {
    rows.chunks_exact(vector.len()).map(|row| float::dot(row, vector)).collect()
}

impl Targeted for Cell<'_> {
    fn sorted(&self) -> Option<&RoughBasis> {
        self.near.sorted.as_ref()
    }

    fn reduced(&self) -> Option<&RoughBasis> {
        self.near.reduced().map(|(basis, _)| basis)
    }

    fn start(&self, reduced: Option<&RoughBasis>) -> Option<Vec<f64>> {
        let basis = reduced.or(self.sorted())?;
        basis.nearest_plane(self.products(&self.away, basis, reduced.is_some())?)
    }

    fn offset(&self, x: &[f64], basis: &RoughBasis, is_reduced: bool) -> Option<Offset> {
        let way = self.way(x)?;
        Some(Offset { products: self.products(&way, basis, is_reduced)?, square: float::dot(&way, &way), doubt: 0.0 })
    }

    fn answer(&self, start: &[f64], list: &Shortlist, count: usize) -> Option<Answer> {
        if self.near.is_exact {
            return self.exact_answer(start, list, count);
        }
        let mut answer = list.is_clear().then(Answer::default)?;
        for steps in list.steps() {
            let x = reached(start, steps)?;
            let way = self.way(&x)?;
            answer.values.push(Number::double(float::dot(&way, &way).sqrt()));
            answer.image.extend(moved(&self.near.given, way.len(), &x)?.into_iter().map(Number::double));
            answer.matrix.append(&mut integers(&x));
        }
        Some(answer)
    }
}
