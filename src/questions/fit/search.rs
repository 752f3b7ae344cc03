//! The search as a whole: a good start, the choice of the wide entries, and the passes over the matrices.

use super::family::{self, Ended, Family};
use super::problem::{Placement, Problem, Report, Standing};
use super::projection::Projection;
use super::rows::Enumeration;
use super::section::Section;
use super::shape::{Small, unit};
use crate::euclid::Bound;
use crate::limits::{MAX_FIT_DIM, PAPER_MAX_RANK};
use crate::norms::Ellipsoid;
use crate::numbers::{Int, Rational, Real, Rows, Wide, matrix, memory, sort_by, sort_few};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A row has k wide entries if the range of the k-th is more than `WIDE[k − 1]` times that of a round body. Branch and bound costs
/// more with each, and the enumeration gains on it with the dimension. Benchmark: long bodies in `benches/sizes.py`.
const WIDE: [f64; MAX_FIT_DIM] = [4.0, 4.0, 10.0, 20.0, 30.0, 40.0, 40.0, 40.0];

/// Two entries whose ranges differ by less than this factor are both wide or both narrow.
const GAP: f64 = 2.5;

/// An entry with this many times the range of a round body is wide in any case.
const VERY_WIDE: f64 = 64.0;

/// Where the size does not see the wide entries, the real optimum is a far corner, and a small map does as well. So they are first
/// held to this size, and then to its powers.
const FIRST_CAP: i64 = 4;

/// The number of matrices grows with the bound to the power of their entries. So the bound rises in passes, each of about
/// e^this times the work of the last. Benchmark: simplex sizes in `benches/sizes.py`.
const GROWTH: f64 = 2.7;

/// The most passes, for a start that is far above the lower bound.
const MOST_PASSES: f64 = 64.0;

/// In up to three dimensions, a start that is within this factor of the lower bound gets only one pass.
const NEAR_START: f64 = 3.0;

/// A search that has reached its limit takes this many more steps for a better lower bound. That is a few milliseconds.
const STEPS_FOR_FLOOR: u64 = 10_000_000;

/// The start is improved for at most this many rounds.
const ROUNDS: usize = 16;

type Matrix = [Small; MAX_FIT_DIM];

/// One step of the local search, on the rows of a matrix.
#[derive(Clone, Copy)]
enum Move {
    NegateAll,
    Negate(usize),
    Swap(usize, usize),
    /// Adds a multiple of the second row to the first.
    Shear(usize, usize, i64),
    /// Adds the second row to the first, and takes it from the third. That keeps the sum of the rows.
    Transfer(usize, usize, usize),
}

impl Move {
    fn all(dim: usize) -> Vec<Self> {
        let mut moves: Vec<Self> = (0..dim).map(Self::Negate).chain([Self::NegateAll]).collect();
        for (i, j) in (0..dim).flat_map(|i| (0..dim).map(move |j| (i, j))).filter(|(i, j)| i != j) {
            moves.extend([Self::Shear(i, j, 1), Self::Shear(i, j, -1)]);
            moves.extend((i < j).then_some(Self::Swap(i, j)));
            moves.extend((0..dim).filter(|&k| k != i && k != j).map(|k| Self::Transfer(i, j, k)));
        }
        moves
    }

    fn of(self, mut rows: Matrix) -> Matrix {
        match self {
            Self::NegateAll => rows = rows.map(|row| row.map(|x| -x)),
            Self::Negate(i) => rows[i] = rows[i].map(|x| -x),
            Self::Swap(i, j) => rows.swap(i, j),
            Self::Shear(i, j, times) => rows[i] = std::array::from_fn(|k| rows[i][k] + times * rows[j][k]),
            Self::Transfer(i, j, k) => rows = Self::Shear(k, j, -1).of(Self::Shear(i, j, 1).of(rows)),
        }
        rows
    }
}

/// A matrix near the identity that no move improves, as far as doubles tell.
fn improved(problem: Problem, ellipsoid: &Ellipsoid, standing: &Standing, budget: &mut Budget) -> Step<Rows> {
    let Problem { body, shape, .. } = problem;
    let (last, unit_size) = (body.dim - 1, standing.best.size.wide());
    let width = |row: usize| Wide::of(&shape.widths[row]);
    let section = Section::new(body, ellipsoid, body.nullity, unit_size * width(last), budget)?;
    let factors: Vec<f64> = (0..body.dim).map(|row| (width(last) / width(row)).to_f64().min(1e100)).collect();
    let mut projection = Projection::new(shape, last, unit_size, &standing.bound, budget)?;
    let mut heights = vec![0.0; body.dim * section.count];
    let mut size = |rows: &Matrix| {
        budget.spend((heights.len() * (body.dim + shape.facets().len())) as u64)?;
        for ((row, &factor), heights) in rows.iter().zip(&factors).zip(heights.chunks_exact_mut(section.count)) {
            section.write_heights(row, factor, heights);
        }
        let (earlier, own) = heights.split_at(last * section.count);
        projection.set_earlier(earlier, section.count);
        projection.size(own, budget)
    };
    let mut best: Matrix = std::array::from_fn(unit);
    let mut least = size(&best)?;
    let moves = Move::all(body.dim);
    for _ in 0..ROUNDS {
        let before = least;
        for step in &moves {
            let rows = step.of(best);
            let own = size(&rows)?;
            if own < least * (1.0 - 1e-12) && rows.as_flattened().iter().all(|x| x.abs() < 1 << 20) {
                (best, least) = (rows, own);
            }
        }
        if least == before {
            break;
        }
    }
    Ok(best[..body.dim].iter().map(|row| matrix::of_words(&row[..body.dim])).collect())
}

/// The rows along the i thinnest axes of the shape are independent, so one is as wide as the i-th successive minimum.
fn floor_of_minima(problem: Problem, minima: &[Rational]) -> Rational {
    let mut widths = problem.shape.widths.clone();
    sort_few(&mut widths, Int::lt);
    let floor = |(minimum, width): (&Rational, &Int)| minimum.times(&problem.body.den.clone().into()).over(width);
    minima.iter().zip(&widths).map(floor).fold(Rational::ZERO, Ord::max)
}

/// With an integer shift, a point off the lattice stays off it, so the dilate holds more than the origin.
fn floor_of_fractions(Problem { body, shape, .. }: Problem) -> Rational {
    let is_integral = body.points.iter().flatten().all(|x| x.floor_div(&body.den) * &body.den == *x);
    let reach = shape.vertices.iter().flatten().map(Int::abs).max().filter(|_| !is_integral);
    reach.map_or(Rational::ZERO, |reach| Rational { num: Int::ONE, den: reach })
}

/// How many entries of each row are wide. `typical` is the size at which no entry of a round body would have a range above 1.
fn wide_entries(problem: Problem, typical: Wide) -> Vec<usize> {
    let Problem { body, shape, .. } = problem;
    let mut count = 0;
    let of_row = |width: &Int| {
        let range = |k: usize| match body.widths.get(k) {
            Some(own) if own.is_zero() => f64::INFINITY,
            Some(own) => (typical * Wide::of(width) / Wide::of(own)).to_f64(),
            None => 0.0,
        };
        let ends_wide_entries = |&k: &usize| {
            let is_apart = range(k) > GAP * range(k + 1) || range(k + 1) <= WIDE[0];
            range(k) > VERY_WIDE || range(k) > WIDE[k - body.nullity].max(2.0 * body.dim as f64 - 4.0) && is_apart
        };
        count = (0..body.dim).rfind(ends_wide_entries).map_or(0, |last| last + 1).max(count);
        count
    };
    shape.widths.iter().map(of_row).collect()
}

/// A search whose start is known.
struct Passes<'a> {
    problem: Problem<'a>,
    ellipsoid: Option<&'a Ellipsoid>,
    wide: Vec<usize>,
    report: Report<'a>,
}

impl Passes<'_> {
    fn family<'a>(&'a self, narrow: &'a [Small]) -> Family<'a> {
        Family { problem: self.problem, ellipsoid: self.ellipsoid, narrow, wide: &self.wide }
    }

    /// Searches the families that a cap has held back, with ever higher caps. The least real size among them bounds the answer.
    fn lift_caps(&self, mut open: Vec<Vec<Small>>, standing: &mut Standing, budget: &mut Budget) -> Step<()> {
        let mut cap = Int::from(FIRST_CAP);
        while !open.is_empty() && standing.is_open() {
            let mut by_floor = Vec::new();
            for narrow in open.drain(..) {
                by_floor.extend(self.family(&narrow).floor(&standing.bound, budget)?.map(|floor| (floor, narrow)));
            }
            sort_by(&mut by_floor, &Ord::cmp)?;
            by_floor.first().into_iter().for_each(|(floor, _)| standing.raise(floor.clone()));
            (self.report)(self.problem, standing, budget)?;
            cap = cap.pow(3);
            for (floor, narrow) in by_floor {
                if standing.bound.admits(&floor)
                    && matches!(self.family(&narrow).search(&cap, standing, self.report, budget)?, Ended::Capped)
                {
                    open.push(narrow);
                }
            }
        }
        Ok(())
    }

    /// Finds the least size that the bound admits, if there is one.
    fn pass(&self, enumeration: &mut Enumeration, standing: &mut Standing, budget: &mut Budget) -> Step<()> {
        let mut capped = Vec::new();
        let arrive = &mut |narrow: &[Small], standing: &mut Standing, budget: &mut Budget| match self
            .family(narrow)
            .search(&FIRST_CAP.into(), standing, self.report, budget)?
        {
            Ended::Capped => memory::push(&mut capped, memory::copied(narrow)?),
            Ended::Searched => Ok(()),
        };
        enumeration.run(standing, arrive, budget)?;
        self.lift_caps(capped, standing, budget)?;
        standing.raise_past_bound();
        (self.report)(self.problem, standing, budget)
    }

    /// Raises the lower bound to the least real size of any family. For a long body that is close to the answer.
    fn raise_to_floors(&self, standing: &mut Standing, budget: &mut Budget) -> Step<()> {
        standing.want_better();
        let mut least = standing.best.size.clone();
        let mut enumeration =
            Enumeration::new(self.problem, self.ellipsoid, &self.wide, least.wide(), &standing.bound, budget)?;
        let arrive = &mut |narrow: &[Small], standing: &mut Standing, budget: &mut Budget| {
            least = self.family(narrow).floor(&standing.bound, budget)?.into_iter().fold(least.clone(), Ord::min);
            Ok(())
        };
        enumeration.run(standing, arrive, budget).map(|()| standing.raise(least))
    }

    fn run(&self, standing: &mut Standing, budget: &mut Budget) -> Step<()> {
        let start = standing.best.size.clone();
        let mut enumeration =
            Enumeration::new(self.problem, self.ellipsoid, &self.wide, start.wide(), &standing.bound, budget)?;
        let dim = self.problem.body.dim;
        let stride = GROWTH / (dim * dim) as f64;
        let gap = if standing.lower.is_zero() { f64::MAX } else { (start.wide() / standing.lower.wide()).to_f64() };
        let low_passes =
            if dim <= PAPER_MAX_RANK && gap < NEAR_START { 0.0 } else { (gap.ln() / stride).min(MOST_PASSES) };
        for strides in (0..=low_passes as usize).rev() {
            let goal = if strides == 0 {
                start.clone()
            } else {
                Rational::below(start.wide().times((-stride * strides as f64).exp()))
            };
            if goal < standing.best.size {
                standing.want(Bound::up_to(goal));
            } else {
                standing.want_better();
            }
            if standing.is_open() {
                self.pass(&mut enumeration, standing, budget)?;
            }
        }
        Ok(())
    }
}

/// Improves a standing until it is proved.
fn prove(
    problem: Problem,
    ellipsoid: Option<&Ellipsoid>,
    typical: Wide,
    standing: &mut Standing,
    report: Report,
    budget: &mut Budget,
) -> Step<()> {
    report(problem, standing, budget)?;
    if !standing.is_open() {
        return Ok(());
    }
    let passes = Passes { problem, ellipsoid, wide: wide_entries(problem, typical), report };
    let ended = passes.run(standing, budget);
    if ended == Err(ErrorKind::LimitReached) && passes.wide.iter().any(|&count| count > problem.body.nullity) {
        passes.raise_to_floors(standing, &mut Budget::new(Some(STEPS_FOR_FLOOR), None))?;
    }
    ended
}

/// The best placement that has been found, and a size that none is below. Both are in the problem's coordinates.
pub struct Bounds {
    pub best: Placement,
    pub lower: Rational,
}

fn ended(standing: Standing, search: Step<()>) -> Step<Bounds> {
    match search {
        Ok(()) => Ok(Bounds { lower: standing.best.size.clone(), best: standing.best }),
        Err(ErrorKind::LimitReached) => Ok(Bounds { best: standing.best, lower: standing.lower }),
        Err(kind) => Err(kind),
    }
}

/// The better of the identity and of the local search from it.
fn start(problem: Problem, ellipsoid: Option<&Ellipsoid>, floor: Rational, budget: &mut Budget) -> Step<Standing> {
    let mut standing =
        Standing::new(problem, family::place(problem, &matrix::identity(problem.body.dim), budget)?, floor);
    let Some(ellipsoid) = ellipsoid.filter(|_| standing.is_open()) else { return Ok(standing) };
    match improved(problem, ellipsoid, &standing, budget).and_then(|rows| family::place(problem, &rows, budget)) {
        Ok(better) if better.size < standing.best.size => standing.keep(better),
        Ok(_) | Err(ErrorKind::LimitReached) => {}
        Err(kind) => return Err(kind),
    }
    Ok(standing)
}

/// The least size, or bounds on it if `steps` are spent. The body's basis is Minkowski's, and has these successive minima.
pub fn least(problem: Problem, minima: &[Rational], steps: u64, report: Report, budget: &mut Budget) -> Step<Bounds> {
    let real = Problem { has_integer_shift: false, ..problem };
    let ellipsoid = budget.with_grace(|budget| problem.body.ellipsoid(budget))?;
    let floor = floor_of_minima(problem, minima);
    let mut standing = budget.with_grace(|budget| start(real, ellipsoid.as_ref(), floor.clone(), budget))?;
    if !problem.has_integer_shift {
        let search =
            budget.within(steps, |budget| prove(real, ellipsoid.as_ref(), floor.wide(), &mut standing, report, budget));
        return ended(standing, search);
    }

    // The best map with a real shift is a good start, and often needs no other.
    let shape = problem.shape.with_linear_symmetries();
    let problem = Problem { shape: &shape, ..problem };
    let mut integral = Standing::new(
        problem,
        budget.with_grace(|budget| family::place(problem, &standing.best.rows, budget))?,
        floor_of_fractions(problem).max(floor.clone()),
    );
    let search = budget.within(steps, |budget| {
        report(problem, &integral, budget)?;
        let real_search = prove(real, ellipsoid.as_ref(), floor.wide(), &mut standing, &|_, _, _| Ok(()), budget);
        integral.raise(if real_search.is_ok() { &standing.best.size } else { &standing.lower }.clone());
        real_search?;
        let start = family::place(problem, &standing.best.rows, budget)?;
        if start.size < integral.best.size {
            integral.keep(start);
        }
        let typical = if floor.is_zero() {
            floor.wide()
        } else {
            floor.wide() * integral.best.size.wide() / standing.best.size.wide()
        };
        prove(problem, ellipsoid.as_ref(), typical, &mut integral, report, budget)
    });
    ended(integral, search)
}
