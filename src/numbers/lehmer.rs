//! Greatest common divisors of long integers.
//!
//! `num-bigint` removes one bit at a time, which takes seconds at 100,000 digits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Lehmer's method: Euclid's quotients come from the leading words, many to one long step.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        if let (Ok(a), Ok(b)) = (u64::try_from(&a), u64::try_from(&b)) {
            return a.gcd(&b).into();
        }
        let shift = a.bits().max(b.bits()).saturating_sub(61);
        let [mut x, mut y] = [&a, &b].map(|n| i64::try_from(n >> shift).unwrap_or(0));
        let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
        // A quotient is certain while the leading words give the same one however they were cut.
        while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
            let k = (x + p) / (y + r);
            [p, q, r, s, x, y] = [r, s, p - k * r, q - k * s, y, x - k * y];
        }
        (a, b) = if q == 0 { (b.clone(), a % b) } else { (&a * p + &b * q, &a * r + &b * s) };
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_binary_method() {
        for n in 0..200u32 {
            let common = BigInt::from(7).pow(n % 40) << (n % 5);
            let (a, b) =
                (&common * (BigInt::from(3).pow(2 * n) + n), &common * (BigInt::from(-5).pow(n * n % 150) - 1));
            assert_eq!((gcd(&a, &b), gcd(&b, &a)), (a.gcd(&b), a.gcd(&b)));
        }
    }
}
