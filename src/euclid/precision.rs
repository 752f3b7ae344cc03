//! The one place where work moves from doubles to wider numbers: try, verify, escalate.

use crate::numbers::{BigFloat, Float, Wide, memory};
use crate::runtime::{Budget, product_cost};
use crate::status::Step;

/// The first precision past doubles. Most work that comes here needs only a wider range, or a few more bits.
const FIRST_BITS: u64 = 128;

/// The bits of the mantissas that an attempt computes with.
#[derive(Clone, Copy)]
pub struct Precision(pub u64);

impl Precision {
    /// Doubles err by 2^-53, which is the share that [`Float`] allows at 55 bits.
    pub const DOUBLE: Self = Self(55);

    /// The relative error of one operation.
    pub fn unit(self) -> Wide {
        Wide::from(1.0).shifted(2 - self.0 as i64)
    }

    /// The steps of one product and sum.
    pub fn cost(self) -> u64 {
        if self.0 < FIRST_BITS { 1 } else { 4 * product_cost(self.0, self.0) }
    }
}

/// Work that can be done in any [`Float`], and knows when its rounding is too coarse.
pub trait Attempt {
    type Output;

    /// Gives `None` if it needs more precision or a wider range. It may keep what it has gained so far.
    fn attempt<F: Float>(&mut self, precision: Precision, budget: &mut Budget) -> Step<Option<Self::Output>>;
}

/// Runs `work` on a lattice of this rank in doubles, and then at doubling precisions until one is enough.
pub fn escalate<A: Attempt>(work: &mut A, rank: usize, budget: &mut Budget) -> Step<A::Output> {
    let (mut found, mut bits) = (work.attempt::<f64>(Precision::DOUBLE, budget)?, FIRST_BITS);
    loop {
        if let Some(found) = found {
            return Ok(found);
        }
        memory::ensure(8 * (rank + 2).pow(2) * (64 + bits as usize / 4))?;
        (found, bits) = (work.attempt::<BigFloat>(Precision(bits), budget)?, 2 * bits);
    }
}
