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

pub fn negated(x: &Number) -> Number {
    x.to_i64()
        .and_then(i64::checked_neg)
        .map_or_else(|| number(&-rational(x)).unwrap_or_else(|_| x.clone()), Number::from)
}

/// The square of an exact norm, which may be a root.
pub fn square(norm: &Number) -> BigRational {
    let text = norm.to_string();
    match text.strip_prefix("sqrt(").and_then(|rest| rest.strip_suffix(')')) {
        Some(square) => square.parse().unwrap_or_default(),
        None if norm.is_rational() => rational(norm).pow(2),
        None => BigRational::from_float(norm.to_f64()).unwrap_or_default().pow(2),
    }
}

pub fn dot(a: impl Iterator<Item = Number>, b: impl Iterator<Item = Number>) -> BigRational {
    a.zip(b).map(|(x, y)| rational(&x) * rational(&y)).sum()
}
