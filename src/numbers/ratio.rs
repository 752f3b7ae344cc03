//! The fraction that crosses the interface.

/// A fraction of 64-bit integers, not always in lowest terms.
///
/// Equality compares the two fields, so 1/2 and 2/4 differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Ratio {
    /// The numerator.
    pub num: i64,
    /// The denominator.
    pub den: i64,
}

impl From<i64> for Ratio {
    fn from(num: i64) -> Self {
        Self { num, den: 1 }
    }
}
