//! Sums of products of long integers. They are added up on the stack, since an allocation costs more than a product.

use super::int::Int;
use num_bigint::{BigInt, Sign};
use std::iter::once;

/// The words of a sum. Longer products are left to `num-bigint`, whose allocation no longer shows beside them.
const WORDS: usize = 64;

/// Adds `times` · the number with these words. The sum has room for the result.
#[inline(always)]
fn add_multiple(sum: &mut [u64], times: u64, words: impl ExactSizeIterator<Item = u64>) {
    let (mut carry, (places, above)) = (0, sum.split_at_mut(words.len()));
    for (place, word) in places.iter_mut().zip(words) {
        let total = u128::from(word) * u128::from(times) + u128::from(*place) + u128::from(carry);
        (*place, carry) = (total as u64, (total >> 64) as u64);
    }
    for place in above {
        let is_over;
        (*place, is_over) = place.overflowing_add(carry);
        if !is_over {
            break;
        }
        carry = 1;
    }
}

/// The positive and the negative terms are kept apart, so that no borrow runs through all words.
pub struct LongSum {
    parts: [[u64; WORDS]; 2],
    /// No term has more words than this.
    length: usize,
    rest: Int,
}

impl LongSum {
    pub fn new(start: i128) -> Self {
        let (mut parts, size) = ([[0; WORDS]; 2], start.unsigned_abs());
        parts[usize::from(start < 0)][..2].copy_from_slice(&[size as u64, (size >> 64) as u64]);
        Self { parts, length: 2, rest: Int::ZERO }
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: &Int, b: &Int) {
        let part = &mut self.parts[usize::from(a.is_negative() != b.is_negative())];
        match (a, b) {
            (Int::Word(0), _) | (_, Int::Word(0)) => {}
            (Int::Word(a), Int::Word(b)) => add_multiple(part, a.unsigned_abs(), once(b.unsigned_abs())),
            (Int::Word(word), Int::Big(long)) | (Int::Big(long), Int::Word(word))
                if long.iter_u64_digits().len() + 1 < WORDS =>
            {
                self.length = self.length.max(long.iter_u64_digits().len() + 1);
                add_multiple(part, word.unsigned_abs(), long.iter_u64_digits());
            }
            (Int::Big(a), Int::Big(b)) if a.iter_u64_digits().len() + b.iter_u64_digits().len() < WORDS => {
                self.length = self.length.max(a.iter_u64_digits().len() + b.iter_u64_digits().len());
                for (i, word) in a.iter_u64_digits().enumerate() {
                    add_multiple(&mut part[i..], word, b.iter_u64_digits());
                }
            }
            _ => self.rest.add_product(a, b),
        }
    }

    pub fn total(&self) -> Int {
        let [above, below] = self.parts.each_ref().map(|part| &part[..=self.length]);
        let is_negative = above.iter().rev().lt(below.iter().rev());
        let (larger, smaller) = if is_negative { (below, above) } else { (above, below) };
        let (mut halves, mut borrow) = ([[0u32; 2]; WORDS], false);
        for ((&a, &b), pair) in larger.iter().zip(smaller).zip(&mut halves) {
            let word = u128::from(a).wrapping_sub(u128::from(b) + u128::from(borrow));
            (*pair, borrow) = ([word as u32, (word >> 32) as u32], word >> 64 != 0);
        }
        let used = halves[..larger.len()].iter().rposition(|pair| *pair != [0; 2]).map_or(0, |last| last + 1);
        let own = match i64::try_from(u64::from(halves[0][1]) << 32 | u64::from(halves[0][0])) {
            Ok(word) if used <= 1 => Int::from(if is_negative { -word } else { word }),
            _ => BigInt::from_slice(if is_negative { Sign::Minus } else { Sign::Plus }, halves[..used].as_flattened())
                .into(),
        };
        if self.rest.is_zero() { own } else { own + &self.rest }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_plain_sums_at_every_length() {
        let sizes = [0, 1, 62, 63, 64, 65, 128, 1984, 2048, 3968, 3969, 4200];
        let near =
            |bits| [-1, 0].into_iter().flat_map(move |off| [1, -1].map(|sign| ((Int::ONE << bits) + off) * sign));
        let all: Vec<Int> = sizes.into_iter().flat_map(near).collect();
        for start in [0, -1, i128::MAX, i128::MIN] {
            for (i, a) in all.iter().enumerate() {
                let (mut sum, mut plain) = (LongSum::new(start), Int::from(start));
                for b in all[..=i].iter().chain(all.iter().step_by(3)) {
                    sum.add_product(a, b);
                    plain += &(a * b);
                    assert_eq!(sum.total(), plain);
                }
            }
        }
    }
}
