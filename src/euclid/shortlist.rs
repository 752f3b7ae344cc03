//! The few points of a coset that may be its shortest, as far as doubles can tell. The caller measures them exactly.
//!
//! docs/algorithm/euclid.md derives the allowance for rounding, under "The nearest few".

use super::enumeration::{Enumeration, Limits, Next};
use super::gram_schmidt::GramSchmidt;
use super::multipliers::{gram_of, set_slopes};
use super::precision::Precision;
use super::reduction::Pass;
use crate::numbers::{float, sorted_places};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// Data that errs by a greater share is not used. Below it, a matrix is also far from singular within the rounding of doubles.
const MOST_ERROR: f64 = 0.01;

/// A bound below this is not worth sharpening.
const SLIGHT_ERROR: f64 = 1e-8;

/// A list that has this many points more than are wanted is on a plateau of ties, and is given up.
const MOST_TIES: usize = 1024;

/// A basis of a lattice in doubles, with the share by which a square may be off.
pub struct RoughBasis {
    gso: GramSchmidt<f64>,
    error: f64,
    rows: Change,
}

/// The rows of a basis in terms of the given ones.
enum Change {
    Order(Vec<usize>),
    Matrix(Vec<f64>),
}

/// The origin of a coset.
pub struct Offset {
    /// Its products with the rows of the basis. Each may be off as an entry of the Gram matrix may.
    pub products: Vec<f64>,
    /// Its square, or more. A centred search takes 0 for products that were each rounded once.
    pub square: f64,
    /// What further errors of the products may add to a square.
    pub doubt: f64,
}

/// The least and the greatest step along each given row. They are finite, and hold 0.
#[derive(Clone, Copy)]
pub struct Ranges<'a> {
    pub ends: &'a [[f64; 2]],
    /// Whether the search starts from the best real point within them. That pays where they bind.
    pub is_centred: bool,
}

/// The points that are kept, by rising squares. Each is its square in doubles, and then its steps from the origin.
pub struct Shortlist {
    entries: Vec<f64>,
    width: usize,
    count: usize,
    /// Twice the most that a square is off, apart from an amount that is the same for all.
    margin: f64,
}

impl Shortlist {
    /// An empty list for the `count` shortest points in a lattice of this rank.
    pub fn new(rank: usize, count: usize) -> Self {
        Self { entries: Vec::with_capacity((count + 1) * (rank + 1)), width: rank + 1, count, margin: 0.0 }
    }

    /// The steps of each point along the given rows.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.entries.chunks_exact(self.width).map(|entry| &entry[1..])
    }

    /// Whether these are just the wanted points, in their true order.
    pub fn is_clear(&self) -> bool {
        let squares = || self.entries.iter().step_by(self.width);
        self.steps().len() == self.count && squares().zip(squares().skip(1)).all(|(a, b)| a + self.margin < *b)
    }

    /// Takes in a point, and gives the greatest square that is still wanted.
    fn add(&mut self, square: f64, steps: &[f64]) -> Step<f64> {
        let width = self.width;
        let place = self.entries.iter().step_by(width).take_while(|own| **own <= square).count();
        self.entries.push(square);
        self.entries.extend_from_slice(steps);
        self.entries[place * width..].rotate_right(width);
        let bound = self.entries.get((self.count - 1) * width).map_or(f64::MAX, |last| last + self.margin);
        let kept = self.entries.iter().step_by(width).take_while(|own| **own <= bound).count();
        self.entries.truncate(kept * width);
        ErrorKind::Overflow.unless(kept <= self.count + MOST_TIES).map(|()| bound)
    }
}

impl RoughBasis {
    #[inline(always)]
    fn checked(gso: GramSchmidt<f64>, roundings: usize, rows: Change) -> Option<Self> {
        let coarse = Some(gso.coarse_error(roundings)).filter(|&error| error < SLIGHT_ERROR);
        let error = coarse.unwrap_or_else(|| gso.error(roundings, Precision::DOUBLE).to_f64());
        (error < MOST_ERROR).then_some(Self { gso, error, rows })
    }

    /// The given rows, in the order that suits a search. That proves their Gram matrix positive definite.
    ///
    /// Each entry of `gram` is off by at most `roundings` units of the product of its rows' lengths.
    #[inline(always)]
    pub fn sorted(rank: usize, roundings: usize, gram: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let mut order: Vec<usize> = (0..rank).collect();
        Self::checked(GramSchmidt::sorted(&mut order, gram)?, roundings, Change::Order(order))
    }

    /// The same for the basis with these whole rows, whose own Gram matrix is `gram`.
    #[inline(always)]
    pub fn of_rows(rows: Vec<f64>, roundings: usize, gram: impl Fn(usize, usize) -> f64) -> Option<Self> {
        Self::checked(GramSchmidt::new(rows.len().isqrt(), &0.0, gram)?, roundings, Change::Matrix(rows))
    }

    pub fn rank(&self) -> usize {
        self.gso.rank()
    }

    /// The rows of an LLL-reduced basis, in terms of the given ones.
    #[inline(always)]
    pub fn reduced_rows(&self, budget: &mut Budget) -> Step<Vec<f64>> {
        let mut pass = Pass::new(self.gso.clone(), Precision::DOUBLE);
        pass.partial_lll(budget)?;
        let mut rows = pass.rows;
        self.move_to_given(rows.chunks_exact_mut(self.rank())).map(|()| rows)
    }

    /// Turns coefficients in this basis into those in the given one.
    fn move_to_given<'a>(&self, all: impl Iterator<Item = &'a mut [f64]>) -> Step<()> {
        let mut copy = [0.0; crate::limits::MAX_BODY_DIM];
        for x in all {
            match &self.rows {
                Change::Matrix(rows) => {
                    x.copy_from_slice(&float::whole_product(x, rows, x.len()).ok_or(ErrorKind::Overflow)?);
                }
                Change::Order(order) => {
                    copy[..x.len()].copy_from_slice(x);
                    order.iter().zip(copy).for_each(|(&place, own)| x[place] = own);
                }
            }
        }
        Ok(())
    }

    /// Turns the products of a vector with the given rows into those with its own.
    pub fn own_products(&self, given: &[f64]) -> Vec<f64> {
        match &self.rows {
            Change::Order(order) => order.iter().map(|&place| given[place]).collect(),
            Change::Matrix(rows) => rows.chunks_exact(given.len()).map(|row| float::dot(row, given)).collect(),
        }
    }

    /// The steps along the given rows by which Babai's nearest plane shortens a vector with these products.
    pub fn nearest_plane(&self, mut products: Vec<f64>) -> Option<Vec<f64>> {
        self.gso.project(&mut products, 0);
        let mut steps = self.gso.nearest_plane(products);
        self.move_to_given([&mut steps[..]].into_iter()).ok().map(|()| steps)
    }

    /// Gives the limits their slopes, and moves the origin's products to match. Whatever the slopes are, a square is then the sum
    /// of their terms and of the square from that origin, up to a constant.
    ///
    /// It gives a basis in which the steepest come last, at the top of the tree, and puts both lists in that order. With it
    /// come the whole steps in that basis to a point near the best real one.
    fn centred(
        &self,
        products: &mut Vec<f64>,
        limits: &mut Vec<Limits<f64>>,
        budget: &mut Budget,
    ) -> Step<(Self, Vec<f64>)> {
        let Change::Order(order) = &self.rows else { return Err(ErrorKind::Internal) };
        let (rank, gram) = (self.rank(), gram_of(&self.gso));
        let real = set_slopes(&gram, products, limits, budget)?;
        let whole =
            |i: usize| Some(real[i].round().clamp(limits[i].range[0], limits[i].range[1])).filter(|x| x.is_finite());
        let steepness = |i: usize| limits[i].slope.abs() / gram[i * rank + i].sqrt();
        let places = sorted_places(rank, &|i, j| steepness(i).total_cmp(&steepness(j)))?;
        let gso = GramSchmidt::new(rank, &0.0, |i, j| gram[places[i] * rank + places[j]]).ok_or(ErrorKind::Overflow)?;
        let near = places.iter().map(|&i| whole(i).unwrap_or(0.0)).collect();
        *products = places.iter().map(|&i| products[i] - limits[i].slope / 2.0).collect();
        *limits = places.iter().map(|&i| limits[i].clone()).collect();
        // What the error bounds does not depend on the order, and the factor covers the roundings of the Gram matrix's way back.
        Ok((
            Self { gso, error: 1.25 * self.error, rows: Change::Order(places.iter().map(|&i| order[i]).collect()) },
            near,
        ))
    }

    /// Fills a list with the points of a coset whose steps lie in some ranges.
    ///
    /// Ranges need a [`sorted`](Self::sorted) basis, and a list for one point. The error is `Overflow` if doubles are too coarse.
    /// A search that is cut short leaves its best points in the list. One that is centred and too coarse leaves a point from
    /// which doubles may do better.
    #[inline(always)]
    pub fn search(
        &self,
        Offset { products: mut origin, square, doubt }: Offset,
        ranges: Option<Ranges>,
        list: &mut Shortlist,
        budget: &mut Budget,
    ) -> Step<()> {
        let mut limits: Option<Vec<Limits<f64>>> = match (ranges, &self.rows) {
            (None, _) => None,
            (Some(Ranges { ends, .. }), Change::Order(order)) if list.count == 1 => {
                Some(order.iter().map(|&place| Limits { range: ends[place], slope: 0.0 }).collect())
            }
            _ => return Err(ErrorKind::Internal),
        };
        let centred = limits.as_mut().filter(|_| ranges.is_some_and(|ranges| ranges.is_centred));
        let centred = centred.map(|limits| self.centred(&mut origin, limits, budget)).transpose()?;
        let (basis @ Self { gso, error, .. }, is_centred) =
            (centred.as_ref().map_or(self, |(basis, _)| basis), centred.is_some());
        let terms: f64 = limits.iter().flatten().map(|own| own.term(&0.0)).sum();
        let at_origin = gso.project(&mut origin, 0) + terms;
        // The origin and its neighbours along the first row are enough points, so none that is wanted is longer.
        let longest =
            square.sqrt() + (list.count - 1) as f64 * gso.r[0].sqrt() + if is_centred { at_origin.sqrt() } else { 0.0 };
        // Nine parts are for the enumeration, and two for the products of the origin.
        let allowance = 11.0 * error * longest * longest + doubt;
        // This keeps the coefficients within the whole doubles, and the list short. Ranges prune along the thin parts of a
        // sorted basis, whose first row is its shortest.
        let compared = if ranges.is_some() { &self.gso.r[..1] } else { &gso.r[..] };
        if !compared.iter().all(|&r| allowance < r) {
            if let Some((_, near)) = &centred {
                list.add(0.0, near)?;
                basis.move_to_given([&mut list.entries[1..]].into_iter())?;
            }
            return Err(ErrorKind::Overflow);
        }
        list.margin = 2.0 * allowance;
        let bound = if list.count == 1 { at_origin + list.margin } else { f64::MAX };
        let mut enumeration = Enumeration::new(gso.rank(), Precision::DOUBLE);
        let ended = enumeration.run_within(gso, (&origin, limits.as_deref()), bound, budget, |node, _| {
            if node.level > 0 { Ok(Next::Continue) } else { list.add(*node.square, node.x).map(Next::Shrink) }
        });
        basis.move_to_given(list.entries.chunks_exact_mut(list.width).map(|entry| &mut entry[1..])).and(ended)
    }
}
