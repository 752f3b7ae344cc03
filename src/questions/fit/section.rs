//! The candidates for a row of the matrix, without its wide entries.
//!
//! The wide entries belong to the axes along which the body is thin. On a section where those coordinates are constant, they
//! only add a shift. A map that fits the body also fits the section, so the narrow entries can be tested on that alone.

use super::problem::ReducedBody;
use super::shape::Small;
use crate::euclid::prefix::SMALL;
use crate::euclid::{GramSchmidt, Next};
use crate::norms::forms::ends_of;
use crate::norms::{Ellipsoid, Gauge, LinearForms, Model};
use crate::numbers::{Halfspace, Int, Random, Real, Wide, float, matrix, memory, sort_by};
use crate::polyhedra::Polyhedron;
use crate::runtime::Budget;
use crate::search::{Ball, points};
use crate::status::{ErrorKind, Step};
use std::cmp::Ordering;

/// The points of a section are rounded to this many bits of the body's widths.
const SECTION_BITS: u64 = 24;

/// A cut keeps the outermost points along this many directions. Any that it drops only make the tests weaker.
const DIRECTIONS: usize = 24;

/// The levels at which a cut is tried, as shares of the width. None is at an end, so the section is solid.
const LEVELS: [f64; 5] = [0.5, 0.25, 0.75, 0.03125, 0.96875];

/// From this rank on, the rows that are low are far fewer than those that are thin, and are listed as the points of a polytope.
/// Benchmark: simplex sizes in `benches/sizes.py`.
const RANK_OF_POLARS: usize = 5;

/// A list holds at most this many heights. No search over a longer one could end.
const MOST_HEIGHTS: usize = 1 << 24;

/// A point in units of the body's widths.
type Rough = Vec<f64>;

/// The outermost points along some directions, each taken both ways.
fn outermost(points: Vec<Rough>) -> Vec<Rough> {
    let Some(dim) = points.first().map(Vec::len).filter(|&dim| dim == 1 || points.len() > 2 * DIRECTIONS) else {
        return points;
    };
    let mut random = Random::default();
    let ends = |_| {
        let direction: Rough = (0..dim).map(|_| random.signed()).collect();
        ends_of(&points.iter().map(|point| float::dot(point, &direction)).collect::<Vec<_>>())
    };
    let mut places: Vec<usize> = (0..if dim == 1 { 1 } else { DIRECTIONS }).flat_map(ends).collect();
    places.sort_unstable();
    places.dedup();
    places.into_iter().map(|place| points[place].clone()).collect()
}

/// Points of the section at which the first coordinate is `level`, without that coordinate.
fn cut_at(points: &[Rough], level: f64) -> Vec<Rough> {
    let mut section = Vec::new();
    for low in points.iter().filter(|point| point[0] <= level) {
        for high in points.iter().filter(|point| point[0] > level) {
            let share = (level - low[0]) / (high[0] - low[0]);
            section.push(low.iter().zip(high).skip(1).map(|(a, b)| a + share * (b - a)).collect());
        }
    }
    outermost(section)
}

fn mean(points: &[Rough], axis: usize) -> f64 {
    points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64
}

/// A measure of the volume that some points span.
fn spread(points: &[Rough]) -> f64 {
    let rank = points[0].len();
    let means: Rough = (0..rank).map(|axis| mean(points, axis)).collect();
    let moment = |i: usize, j: usize| {
        points.iter().map(|point| (point[i] - means[i]) * (point[j] - means[j])).sum::<f64>() / points.len() as f64
    };
    GramSchmidt::new(rank, &0.0, moment).map_or(0.0, |gso| gso.r.iter().product())
}

/// The widest of a few sections across the first axis.
fn widest_cut(points: Vec<Rough>, budget: &mut Budget) -> Step<Vec<Rough>> {
    let points = outermost(points);
    budget.spend((LEVELS.len() * points.len().pow(2) * points[0].len() * DIRECTIONS / 2) as u64)?;
    let [low, high] = ends_of(&points.iter().map(|point| point[0]).collect::<Rough>()).map(|end| points[end][0]);
    let sections = LEVELS.iter().map(|share| cut_at(&points, low + share * (high - low))).filter(|cut| !cut.is_empty());
    let widest = sections.map(|cut| (spread(&cut), cut)).reduce(|best, own| if own.0 > best.0 { own } else { best });
    Ok(widest.ok_or(ErrorKind::Internal)?.1)
}

/// A section of the body, on which heights are measured from its centre and in a unit that no wanted row's width exceeds.
pub struct Section {
    /// The number of axes that it is constant along.
    pub first: usize,
    pub count: usize,
    /// For each later axis, the coordinate of each point.
    axes: Vec<f64>,
    /// The same points in integers.
    exact: LinearForms,
    pub unit: Wide,
    /// No height of a wanted row is off by more.
    pub error: f64,
}

/// A row's narrow entries, with its greatest height on the section.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub top: f64,
    pub row: Small,
}

impl Candidate {
    /// Of the maps that differ by a symmetry, the search keeps the one whose rows come first in this order.
    pub fn order(&self, other: &Self) -> Ordering {
        self.top.total_cmp(&other.top).then_with(|| self.row.cmp(&other.row))
    }
}

/// Candidates in their order, and the heights of the points along each.
#[derive(Default)]
pub struct List {
    pub candidates: Vec<Candidate>,
    pub heights: Vec<f64>,
    /// The entries of each modulo 2, as bits.
    pub parities: Vec<u8>,
}

impl Section {
    /// `ellipsoid` is the body's own.
    pub fn new(body: &ReducedBody, ellipsoid: &Ellipsoid, first: usize, unit: Wide, budget: &mut Budget) -> Step<Self> {
        let solid = body.nullity..body.dim;
        let width = |axis: usize| Wide::of(&body.widths[axis]);
        let rough = |point: &Vec<Int>| {
            solid
                .clone()
                .map(|axis| (Wide::of(&(&point[axis] - &body.points[0][axis])) / width(axis)).to_f64())
                .collect()
        };
        let mut points: Vec<Rough> = body.points.iter().map(rough).collect();
        for _ in body.nullity..first {
            points = widest_cut(points, budget)?;
        }
        // A coordinate is off by a share of the body's width along it, and a row takes that in with each of its entries.
        let sum_of_entries: f64 =
            solid.clone().map(|axis| (ellipsoid.rate(axis - body.nullity) * width(axis)).to_f64()).sum();
        // Each coordinate takes a few roundings, and a height sums at most 8 of them. Rounding to the grid moves a coordinate and
        // the centre by half a step each.
        let (exact, share) = if first == body.nullity {
            (body.forms_from(first), 64.0 * f64::EPSILON)
        } else {
            let rounded =
                |(x, width): (&f64, &Int)| Int::from((x * (1u64 << SECTION_BITS) as f64).round() as i64) * width;
            let entries =
                points.iter().flat_map(|point| point.iter().zip(&body.widths[first..]).map(rounded)).collect();
            let exact = LinearForms::new(Gauge::Range, body.dim - first, entries, Int::ONE << SECTION_BITS);
            (exact, 4.0 / (1u64 << SECTION_BITS) as f64)
        };
        let mut axes = Vec::with_capacity(points.len() * (body.dim - first));
        for axis in 0..body.dim - first {
            // Along an axis that is so long, each wanted row has the entry 0.
            let scale = (width(first + axis) / unit).to_f64().min(1e100);
            let centre = mean(&points, axis);
            axes.extend(points.iter().map(|point| (point[axis] - centre) * scale));
        }
        Ok(Self { first, count: points.len(), axes, exact, unit, error: share * (1.0 + sum_of_entries) })
    }

    /// Writes the height of each point along a row, times `factor`.
    pub fn write_heights(&self, row: &Small, factor: f64, heights: &mut [f64]) {
        heights.fill(0.0);
        for (&entry, axis) in
            row[self.first..].iter().zip(self.axes.chunks_exact(self.count)).filter(|(entry, _)| **entry != 0)
        {
            float::add_multiple(heights, &(entry as f64 * factor), axis);
        }
    }

    /// `heights` is room to work in.
    pub fn candidate(&self, mut row: Small, heights: &mut [f64]) -> Candidate {
        row[..self.first].fill(0);
        self.write_heights(&row, 1.0, heights);
        // Adding 0 makes −0 equal to 0 in the order of candidates.
        Candidate { top: float::greatest(heights, f64::MIN) + 0.0, row }
    }

    /// Visits each row that is at most this high, among a few that are higher.
    fn each_low(&self, top: f64, budget: &mut Budget, visit: &mut dyn FnMut(&[i64]) -> Step<()>) -> Step<()> {
        let (rank, count) = (self.exact.dim, self.exact.count() as i64);
        let points = || self.exact.entries().chunks(rank);
        let sum = points().fold(vec![Int::ZERO; rank], |sum, point| matrix::plus(&sum, &Int::ONE, point));
        let most = (self.unit * Wide::of(&self.exact.scale)).times(top * count as f64).round() + 1;
        let rows =
            points().map(|point| Halfspace::new(most.clone(), matrix::plus(&sum, &(-count).into(), point))).collect();
        let listed = points::list(&Polyhedron::new(rank, Vec::new(), rows), budget, &mut |row, _| {
            visit(&matrix::words(row).ok_or(ErrorKind::LimitReached)?)
        });
        // Only rounding could make a section flat, and then its rows are too many for any limit.
        listed.map_err(|kind| if kind == ErrorKind::Infinite { ErrorKind::LimitReached } else { kind })
    }

    /// Whether it pays to know how low the lowest row is before the others are listed.
    pub fn is_listed_by_height(&self) -> bool {
        self.exact.dim >= RANK_OF_POLARS
    }

    /// The rows that are at most this high and this wide. Those of a whole matrix are primitive.
    pub fn list(&self, top: f64, width: f64, budget: &mut Budget) -> Step<List> {
        // A height may be off at the point and at the centre, and a width is two heights.
        let (top, width) = (top + 2.0 * self.error, width + 4.0 * self.error);
        let mut candidates = Vec::new();
        let mut heights = vec![0.0; self.count];
        let mut consider = |entries: &[i64]| {
            let is_small = entries.iter().all(|x| x.abs() < SMALL);
            ErrorKind::LimitReached.unless(is_small && candidates.len() * self.count.max(8) < MOST_HEIGHTS)?;
            let mut row = Small::default();
            row[self.first..][..entries.len()].copy_from_slice(entries);
            let candidate = self.candidate(row, &mut heights);
            let is_wanted = candidate.top <= top
                && heights.iter().all(|low| candidate.top - low <= width)
                && (self.first > 0 || entries.iter().fold(0, |factor, &x| num_integer::gcd(factor, x)) == 1);
            if is_wanted { memory::push(&mut candidates, candidate) } else { Ok(()) }
        };
        let is_ball = !self.is_listed_by_height() || 2.0 * top >= width;
        match if is_ball { Ellipsoid::new(&Model::Linear(self.exact.clone()), budget)? } else { None } {
            Some(ellipsoid) => {
                consider(&vec![0; self.exact.dim])?;
                Ball::within(self.unit.times(width + 2.0 * self.error)).list(
                    &ellipsoid,
                    budget,
                    &mut |entries, budget| {
                        budget.spend(32 + self.axes.len() as u64)?;
                        let negated: Small = std::array::from_fn(|k| entries.get(k).map_or(0, |x| -x));
                        consider(entries).and_then(|()| consider(&negated[..entries.len()])).map(|()| Next::Continue)
                    },
                )?;
            }
            None => self.each_low(top.min(width) + 2.0 * self.error, budget, &mut consider)?,
        }
        budget.spend((candidates.len() * (64 + self.axes.len())) as u64)?;
        sort_by(&mut candidates, &Candidate::order)?;
        let mut heights = memory::filled(candidates.len() * self.count, 0.0)?;
        for (candidate, heights) in candidates.iter().zip(heights.chunks_exact_mut(self.count)) {
            self.write_heights(&candidate.row, 1.0, heights);
        }
        let parity = |candidate: &Candidate| candidate.row.iter().fold(0, |bits, x| bits << 1 | (x & 1) as u8);
        let parities = memory::collected(candidates.len(), candidates.iter().map(parity))?;
        Ok(List { candidates, heights, parities })
    }
}
