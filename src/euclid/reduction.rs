//! The steps of a reduction in floating point: LLL, the insertion of a vector, and Schnorr and Euchner's block reduction.
//!
//! They change the Gram–Schmidt data in place, so rounding errors add up. The change of basis is exact all the same,
//! and [`lll`](super::lll) applies it to the exact lattice and starts afresh from there.

use super::enumeration::{Enumeration, Next, Rule, Scope};
use super::gram_schmidt::GramSchmidt;
use super::precision::Precision;
use crate::numbers::{Float, Row, Rows, WHOLE, float, hermite};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};
use std::ops::Range;

/// Lovász' factor.
const DELTA: f64 = 0.99;

/// The same before a short search, which gains less from a better basis than that costs. Benchmark: the two nearest vectors.
const PARTIAL_DELTA: f64 = 0.94;

/// A coefficient up to this counts as reduced, so that rounding cannot make a step and its reverse both pay.
const ETA: f64 = 0.505;

/// The most tours of block reduction. Later ones gain little, and pay only before the long searches of the highest ranks.
/// Benchmark: market splits with seven equations.
fn most_tours(rank: usize) -> usize {
    if rank < 50 { 4 } else { 12 }
}

/// A row stands out if its square is this many times the median of those before it. A search for a better one takes at most
/// these many steps. Benchmark: the quick basis of simplices in 32 to 64 dimensions.
const STANDS_OUT: f64 = 1.5;
const STEPS_FOR_A_ROW: u64 = 10_000_000;

/// Those searches aim at these multiples of the median, in turn. The first are far quicker.
const REACHES: [f64; 5] = [0.9, 1.0, 1.12, 1.25, 1.5];

/// A basis during one pass. Each step gives `Overflow` if the change of basis would leave the whole doubles.
#[derive(Clone)]
pub struct Pass<F> {
    pub gso: GramSchmidt<F>,
    /// The basis in terms of the one that the pass began with, row by row.
    pub rows: Vec<F>,
    /// For doubles, a bound on the entries of each row.
    sizes: Vec<f64>,
    precision: Precision,
    pub is_changed: bool,
    /// Whether `rows` has determinant −1.
    pub is_mirrored: bool,
}

impl<F: Float> Pass<F> {
    pub fn new(gso: GramSchmidt<F>, precision: Precision) -> Self {
        let (rank, rows) = (gso.rank(), float::identity(gso.rank()));
        Self { gso, rows, sizes: vec![1.0; rank], precision, is_changed: false, is_mirrored: false }
    }

    pub fn row(&self, i: usize) -> &[F] {
        &self.rows[i * self.gso.rank()..][..self.gso.rank()]
    }

    /// The same rows in integers.
    pub fn step(&self) -> Rows {
        self.rows.chunks(self.gso.rank()).map(|row| row.iter().map(F::to_int).collect()).collect()
    }

    /// Adds `times` row `j` to row `k`, for `j < k`.
    #[inline(always)]
    fn add_multiple(&mut self, k: usize, times: &F, j: usize) -> Step<()> {
        if F::IS_DOUBLE {
            let grown = |sizes: &[f64]| sizes[k] + times.to_f64().abs() * sizes[j];
            // The bounds grow faster than the entries, so they are measured again before the pass gives up.
            for i in [k, j] {
                if grown(&self.sizes) >= WHOLE {
                    self.sizes[i] = self.row(i).iter().fold(0.0, |size, x| x.to_f64().abs().max(size));
                }
            }
            self.sizes[k] = Some(grown(&self.sizes)).filter(|&size| size < WHOLE).ok_or(ErrorKind::Overflow)?;
        }
        let rank = self.gso.rank();
        let (above, row) = self.rows.split_at_mut(k * rank);
        float::add_multiple(row, times, &above[j * rank..][..rank]);
        self.gso.add_multiple(k, times, j);
        self.is_changed = true;
        Ok(())
    }

    /// Exchanges rows `k - 1` and `k`.
    #[inline(always)]
    pub fn swap(&mut self, k: usize) {
        let rank = self.gso.rank();
        let (above, row) = self.rows.split_at_mut(k * rank);
        above[(k - 1) * rank..].swap_with_slice(&mut row[..rank]);
        self.gso.swap(k);
        self.sizes.swap(k - 1, k);
        (self.is_changed, self.is_mirrored) = (true, !self.is_mirrored);
    }

    /// LLL-reduces the rows before `rows.end`, of which those before `rows.start` are reduced already. The first
    /// `barrier` rows keep their span.
    pub fn lll(&mut self, rows: Range<usize>, barrier: usize, budget: &mut Budget) -> Step<()> {
        #[multiversion::multiversion(targets("x86_64+avx2"))]
        fn in_lanes<F: Float>(pass: &mut Pass<F>, rows: Range<usize>, barrier: usize, budget: &mut Budget) -> Step<()> {
            pass.lll_steps(rows, barrier, budget)
        }
        in_lanes(self, rows, barrier, budget)
    }

    /// The same for all rows, with half the steps, after Xie, Chang and Borno. It shortens a row only before a swap and at the
    /// end. So the data of a very skewed basis would lose its digits.
    #[inline(always)]
    pub fn partial_lll(&mut self, budget: &mut Budget) -> Step<()> {
        let (rank, mut k) = (self.gso.rank(), 1);
        while k < rank {
            budget.spend(rank as u64 + 8)?;
            let (mu, r) = (self.gso.coefficient(k, k - 1), &self.gso.r[k - 1..]);
            let times = mu.nearest_whole();
            let rest = mu.clone() - &times;
            if (F::from(PARTIAL_DELTA) - &(rest.clone() * &rest)) * &r[0] <= r[1] {
                k += 1;
                continue;
            }
            self.shorten(k, if times.to_f64().abs() > 1.0 { 0 } else { k - 1 })?;
            self.swap(k);
            k = (k - 1).max(1);
        }
        for k in 1..rank {
            self.shorten(k, 0)?;
        }
        Ok(())
    }

    /// Size-reduces row `k` by the rows from `first` on, and gives the number of steps.
    #[inline(always)]
    fn shorten(&mut self, k: usize, first: usize) -> Step<u64> {
        let ([high, low], mut steps) = ([ETA, -ETA].map(F::from), 0);
        for j in (first..k).rev() {
            let mu = &self.gso.mu(k)[j];
            if *mu > high || *mu < low {
                self.add_multiple(k, &-mu.nearest_whole(), j)?;
                steps += 1;
            }
        }
        Ok(steps)
    }

    #[inline(always)]
    fn lll_steps(&mut self, rows: Range<usize>, barrier: usize, budget: &mut Budget) -> Step<()> {
        let (mut k, delta) = (rows.start.max(1), F::from(DELTA));
        let cost = (self.gso.rank() as u64 + 8) * self.precision.cost();
        while k < rows.end {
            let steps = 1 + self.shorten(k, 0)?;
            budget.spend(steps * cost)?;
            if k != barrier && self.gso.swapped_square(k) < delta.clone() * &self.gso.r[k - 1] {
                self.swap(k);
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
        Ok(())
    }

    /// LLL, and then block reduction if `block` is more than 2. It says whether it came to its end within the whole doubles.
    pub fn reduce(&mut self, block: usize, barrier: usize, budget: &mut Budget) -> Step<bool> {
        let reduced = self.lll(0..self.gso.rank(), barrier, budget);
        match reduced
            .and_then(|()| if F::IS_DOUBLE && block > 2 { self.reduce_blocks(block, barrier, budget) } else { Ok(()) })
        {
            Err(ErrorKind::Overflow) => Ok(false),
            ended => ended.map(|()| true),
        }
    }

    /// Makes ± the vector with the coefficients `x` row `k`. Those from `k` on must have no common factor.
    pub fn insert(&mut self, k: usize, x: &[F]) -> Step<()> {
        let mut tail: Row = x[k..].iter().map(F::to_int).collect();
        for j in (1..tail.len()).rev() {
            let (before, own) = tail.split_at_mut(j);
            for times in hermite::quotients(&mut before[j - 1], &mut own[0]) {
                self.add_multiple(k + j, &F::from_int(&times, 0, 0), k + j - 1)?;
                self.swap(k + j);
            }
        }
        debug_assert!(tail[0].abs().is_one());
        let sign = F::from_int(&tail[0], 0, 0);
        (0..k).filter(|&j| x[j] != 0.0.into()).try_for_each(|j| self.add_multiple(k, &(x[j].clone() * &sign), j))
    }

    /// Puts the rows from `first` on in the order of their lengths, and gives the squares of all.
    pub fn sort(&mut self, first: usize) -> Vec<F> {
        let mut squares: Vec<F> = (0..self.gso.rank()).map(|i| self.gso.square(i)).collect();
        for mut k in first + 1..squares.len() {
            while k > first && squares[k] < squares[k - 1] {
                self.swap(k);
                squares.swap(k - 1, k);
                k -= 1;
            }
        }
        squares
    }

    /// Makes each row from `barrier` on nearly the shortest in its block of `size` rows. The basis is LLL-reduced.
    fn reduce_blocks(&mut self, size: usize, barrier: usize, budget: &mut Budget) -> Step<()> {
        let (rank, delta) = (self.gso.rank(), F::from(DELTA));
        let mut enumeration = Enumeration::new(rank, self.precision);
        for _ in 0..most_tours(rank) {
            let mut gains = false;
            for k in barrier..rank - 1 {
                let (end, mut best) = (rank.min(k + size), None);
                let scope = Scope { levels: k..end, fixed: k, rule: Rule::Primitive, origin: None };
                enumeration.run(&self.gso, scope, delta.clone() * &self.gso.r[k], budget, |node, _| {
                    if node.level > k {
                        return Ok(Next::Continue);
                    }
                    best = Some(node.x.to_vec());
                    Ok(Next::Shrink(delta.clone() * node.square))
                })?;
                best.as_ref().map_or(Ok(()), |x| self.insert(k, x))?;
                gains |= best.is_some();
                self.lll(if best.is_some() { k } else { end - 1 }..rank.min(end + 1), barrier, budget)?;
            }
            if !gains {
                break;
            }
        }
        Ok(())
    }
}

impl Pass<f64> {
    /// Replaces rows that stand out by others that are about as short as those before them, until a search finds none.
    ///
    /// Block reduction shortens the orthogonal parts, and may leave the last rows long where the lattice has an even basis.
    /// The search is pruned linearly, after Schnorr and Hörner, so it may miss such a row.
    pub fn even_out(&mut self, budget: &mut Budget) -> Step<()> {
        let (rank, mut squares) = (self.gso.rank(), self.sort(0));
        for k in rank / 4..rank {
            let usual = squares[k / 2];
            if squares[k] <= STANDS_OUT * usual {
                continue;
            }
            // The search is far quicker in a reduced copy, but that would lengthen the rows that are kept.
            let mut copy = Self::new(self.gso.clone(), self.precision);
            copy.lll(0..rank, k, budget)?;
            let mut found =
                REACHES.iter().map(|reach| copy.pruned_search(k, [reach * usual, STANDS_OUT * usual], budget));
            let Some(x) = found.find_map(Step::transpose).transpose()? else { break };
            let (x, mut trial) = (float::whole_product(&x, &copy.rows, rank).ok_or(ErrorKind::Overflow)?, self.clone());
            trial.insert(k, &x)?;
            trial.lll(k + 1..rank, k + 1, budget)?;
            squares = trial.sort(k + 1);
            *self = trial;
        }
        Ok(())
    }

    /// A vector within the bound that could be row `k`, among those whose squares grow about evenly towards `aim` over the levels.
    /// They may be ahead of that by an eighth of the levels.
    fn pruned_search(&self, k: usize, [aim, bound]: [f64; 2], budget: &mut Budget) -> Step<Option<Vec<f64>>> {
        let (rank, end, mut best) = (self.gso.rank(), budget.left().saturating_sub(STEPS_FOR_A_ROW), None);
        let scope = Scope { fixed: k, rule: Rule::Primitive, ..Scope::all(rank, None) };
        Enumeration::new(rank, self.precision).run(&self.gso, scope, bound, budget, |node, budget| {
            Ok(match node.level {
                _ if budget.left() < end => Next::Halt,
                0 => {
                    best = Some(node.x.to_vec());
                    Next::Halt
                }
                level if *node.square * rank as f64 > aim * (rank - level + rank / 8) as f64 => Next::Leave(level + 1),
                _ => Next::Continue,
            })
        })?;
        Ok(best)
    }
}
