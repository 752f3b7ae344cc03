//! A norm as the searches see it: a vector goes in, and a value or a stop comes out.

use super::value::Value;
use super::vector::{Count, Vector};
use crate::status::Step;

pub type CountOf<N> = <<N as Norm>::Vector as Vector>::Count;
pub type RealOf<N> = <CountOf<N> as Count>::Real;

/// A norm on a lattice of rank up to three.
pub trait Norm {
    type Vector: Vector;
    type Value: Value<RealOf<Self>>;
    /// Whether it remembers each value, and no step overflows. A search may then look ahead at no cost.
    const REMEMBERS_ALL: bool = false;

    /// The norm of a non-zero vector. It is positive: a zero is the error `ZeroNorm`.
    fn norm(&mut self, h: &Self::Vector) -> Step<Self::Value>;

    /// The norm of `h`, if it is known at no cost.
    fn recall(&self, _h: &Self::Vector) -> Option<Self::Value> {
        None
    }

    #[inline(always)]
    fn point(&mut self, at: Self::Vector) -> Step<Point<Self>> {
        Ok(Point { value: self.norm(&at)?, at })
    }
}

/// A function as a norm. It must refuse a zero itself. It is behind a pointer, so that all functions with one type of
/// value share one copy of the searches.
pub struct Function<'a, V, X>(pub &'a mut dyn FnMut(&V) -> Step<X>);

impl<V: Vector, X: Value<<V::Count as Count>::Real>> Norm for Function<'_, V, X> {
    type Vector = V;
    type Value = X;

    #[inline(always)]
    fn norm(&mut self, h: &V) -> Step<X> {
        self.0(h)
    }
}

/// A lattice vector with its norm.
pub struct Point<N: Norm + ?Sized> {
    pub at: N::Vector,
    pub value: N::Value,
}

impl<N: Norm> Clone for Point<N> {
    fn clone(&self) -> Self {
        Self { at: self.at.clone(), value: self.value.clone() }
    }
}

impl<N: Norm> Point<N> {
    pub fn real(&self) -> RealOf<N> {
        self.value.real()
    }

    /// Becomes `other` if that is shorter. On a tie the older one stays.
    pub fn improve(&mut self, other: Self) {
        if other.value < self.value {
            *self = other;
        }
    }
}
