//! The little arithmetic that readers and writers need.

use latsize::Number;
use num_rational::BigRational;

/// The value of a number that is rational, as all input and all maps are.
pub fn rational(x: &Number) -> BigRational {
    match x.to_ratio() {
        Some(ratio) => BigRational::new_raw(ratio.num.into(), ratio.den.into()),
        None => x.to_string().parse().unwrap_or_default(),
    }
}

pub fn number(x: &BigRational) -> Result<Number, String> {
    x.to_string().parse().map_err(|error: latsize::Error| error.to_string())
}
