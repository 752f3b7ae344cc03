//! What a caller states about the error of its doubles.

use super::error::{Error, ensure};

/// With more relative error than this, no answer is given.
pub const COARSEST: f64 = 1e-3;

/// Norms in doubles that differ by less than this share are tied, unless the caller states a relative error.
const TIE: f64 = 1e-12;

/// A number x is off by at most `relative` · |x| + `absolute`. Both are 0 if the caller has stated nothing.
#[derive(Clone, Copy, Default)]
pub struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

impl Tolerance {
    pub fn new(relative: f64, absolute: f64) -> Result<Self, Error> {
        let (is_fine, is_finite) = ((0.0..=COARSEST).contains(&relative), (0.0..f64::INFINITY).contains(&absolute));
        ensure!(is_fine, InvalidArgument, "the tolerance is {relative}, and must be from 0 to {COARSEST}");
        ensure!(
            is_finite,
            InvalidArgument,
            "the absolute tolerance is {absolute}, and must be finite and not negative"
        );
        Ok(Self { relative, absolute })
    }

    pub fn is_stated(self) -> bool {
        self.relative > 0.0 || self.absolute > 0.0
    }

    /// The share within which norms are tied. Each of the two may be off by the tolerance at both of its ends.
    pub fn tie(self) -> f64 {
        if self.relative > 0.0 { (4.0 * self.relative).max(8.0 * f64::EPSILON) } else { TIE }
    }
}
