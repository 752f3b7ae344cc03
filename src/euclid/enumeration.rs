//! The lattice points of an ellipsoid, by Schnorr and Euchner's enumeration.
//!
//! It serves shortest vectors, closest vectors and lists alike. The caller sees each node, and may prune it or shrink
//! the ellipsoid. A caller that must miss nothing widens the bound by [`GramSchmidt::error`], and checks what it gets.

use super::gram_schmidt::GramSchmidt;
use super::precision::Precision;
use crate::numbers::{Float, Int};
use crate::runtime::Budget;
use crate::status::Step;
use std::ops::Range;

/// Which vectors are wanted, by their coefficients past the fixed rows.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// They are not all 0, so the vector is independent of those rows.
    Independent,
    /// They have no common factor, so the vector extends those rows towards a basis.
    Primitive,
}

/// The part of a lattice that is enumerated.
pub struct Scope<'a, F> {
    /// The rows whose coefficients vary. Vectors are projected away from the rows before them.
    pub levels: Range<usize>,
    /// Without an origin, one of each ± pair of vectors comes, if it obeys the rule past this many rows.
    pub fixed: usize,
    pub rule: Rule,
    /// A point that is added to each vector, by its coefficients along the b*_i.
    pub origin: Option<&'a [F]>,
}

impl<'a, F> Scope<'a, F> {
    /// The non-zero vectors of a lattice of this rank, or all points of its coset through `origin`.
    pub fn all(rank: usize, origin: Option<&'a [F]>) -> Self {
        Self { levels: 0..rank, fixed: 0, rule: Rule::Independent, origin }
    }
}

/// A choice of the coefficients from `level` on. At the first level of the scope it is a whole vector.
pub struct Node<'a, F> {
    pub level: usize,
    /// The coefficients. Those outside the scope are 0, and the others before `level` mean nothing.
    pub x: &'a [F],
    /// The square of the part of the vector that the rows before `level` cannot change.
    pub square: &'a F,
    /// The coefficient of this level, less the value that would make that square least.
    pub offset: F,
}

/// What the caller wants after a node.
pub enum Next<F> {
    Continue,
    /// Skip all below this node.
    Prune,
    /// Go on with the next value of this level, which is the node's own or a later one.
    Leave(usize),
    /// Continue with this lower bound on the squares.
    Shrink(F),
    Halt,
}

/// The memory of an enumeration. It may be run many times without an allocation.
pub struct Enumeration<F> {
    x: Vec<F>,
    /// Row k + 1 has, for each level up to k, where the coefficients after k would put its least square.
    centres: Vec<F>,
    /// For each level, the square that the later ones take up, and the next step of its zigzag. A step of 0 stands for
    /// counting upwards, while all later coefficients are 0.
    levels: Vec<(F, f64)>,
    /// The steps of one node.
    cost: u64,
}

impl<F: Float> Enumeration<F> {
    pub fn new(rank: usize, precision: Precision) -> Self {
        let (zero, cost) = (F::from(0.0), (8 + rank as u64 / 4) * precision.cost());
        Self {
            x: vec![zero.clone(); rank],
            centres: vec![zero.clone(); rank * (rank + 1)],
            levels: vec![(zero, 0.0); rank],
            cost,
        }
    }

    /// Shows `visit` each node whose square is at most `bound`, depth first, and at each level from the middle outwards.
    #[inline(always)]
    pub fn run(
        &mut self,
        gso: &GramSchmidt<F>,
        Scope { levels: Range { start, end }, fixed, rule, origin }: Scope<F>,
        mut bound: F,
        budget: &mut Budget,
        mut visit: impl FnMut(Node<F>, &mut Budget) -> Step<Next<F>>,
    ) -> Step<()> {
        debug_assert!(start < end && (origin.is_some() || (start..end).contains(&fixed)));
        let (Self { x, centres, levels, cost }, rank, zero) = (self, gso.rank(), F::from(0.0));
        x.fill(zero.clone());
        for (k, centre) in centres[end * rank..][..end].iter_mut().enumerate() {
            *centre = origin.map_or_else(|| zero.clone(), |origin| -origin[k].clone());
        }
        let (mut k, mut used, mut is_signed) = (end - 1, zero.clone(), origin.is_some());
        'entering: loop {
            let centre = &centres[(k + 1) * rank + k];
            x[k] = if is_signed { centre.nearest_whole() } else { f64::from(k == fixed).into() };
            levels[k] = (used, f64::from(is_signed).copysign(if *centre < x[k] { -1.0 } else { 1.0 }));
            loop {
                budget.spend(*cost)?;
                let off = x[k].clone() - &centres[(k + 1) * rank + k];
                let square = off.clone() * &off * &gso.r[k] + &levels[k].0;
                if square <= bound {
                    let is_wanted = rule == Rule::Independent || k != fixed || is_primitive(&x[k..end]);
                    let next = if is_wanted {
                        visit(Node { level: k, x, square: &square, offset: off }, budget)?
                    } else {
                        Next::Prune
                    };
                    let enters = k > start && !matches!(next, Next::Prune | Next::Leave(_));
                    match next {
                        Next::Shrink(lower) => bound = lower,
                        Next::Leave(level) if level < end => k = level,
                        Next::Halt | Next::Leave(_) => return Ok(()),
                        _ => {}
                    }
                    if enters {
                        let (below, own) = centres.split_at_mut((k + 1) * rank);
                        let terms = own[start..k].iter().zip(&gso.mu(k)[start..]);
                        for (centre, (from, mu)) in below[k * rank + start..].iter_mut().zip(terms) {
                            *centre = from.clone() - &(mu.clone() * &x[k]);
                        }
                        (is_signed, used, k) = (levels[k].1 != 0.0 || x[k] != zero, square, k - 1);
                        continue 'entering;
                    }
                } else if k + 1 == end {
                    return Ok(());
                } else {
                    // The later values of this level are further from its centre.
                    k += 1;
                }
                let step = levels[k].1;
                x[k] = F::from(if step == 0.0 { 1.0 } else { step }) + &x[k];
                levels[k].1 = if step == 0.0 { 0.0 } else { -step - 1f64.copysign(step) };
            }
        }
    }
}

fn is_primitive<F: Float>(x: &[F]) -> bool {
    x.iter().any(|x| x.to_f64().abs() == 1.0) || x.iter().fold(Int::ZERO, |factor, x| factor.gcd(&x.to_int())).is_one()
}
