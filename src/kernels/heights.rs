//! The vector kernel for a cloud of points in space: three directions in one read.
//!
//! Heights are taken in doubles, which every processor with vector lanes can multiply and compare.

type Ranges = [(i64, i64); 3];

/// The least and the greatest height along each direction, if no coordinate is past 2^`bits`.
///
/// They are exact if `bits` and the length of each direction's 1-norm sum to at most 51.
#[allow(unsafe_code)]
pub fn ranges(points: &[[i64; 3]], directions: &[[f64; 3]; 3], bits: u32) -> Option<Ranges> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        // SAFETY: the processor has the two features, which is all that the function asks.
        return unsafe { in_avx2(points, directions, bits) };
    }
    portable(points, directions, bits)
}

pub fn portable(points: &[[i64; 3]], directions: &[[f64; 3]; 3], bits: u32) -> Option<Ranges> {
    let (mut ends, mut seen) = ([(f64::MAX, f64::MIN); 3], 0);
    for point in points {
        seen |= point.iter().fold(0, |seen, &x| seen | (x as u64).wrapping_add(1 << bits));
        for (h, (low, high)) in directions.iter().zip(&mut ends) {
            let height = h[0] * point[0] as f64 + h[1] * point[1] as f64 + h[2] * point[2] as f64;
            *low = if *low < height { *low } else { height };
            *high = if *high > height { *high } else { height };
        }
    }
    (seen >> bits < 2).then(|| ends.map(|(low, high)| (low as i64, high as i64)))
}

/// Written out, because the compiler keeps the ends of the portable loop in memory.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn in_avx2(points: &[[i64; 3]], directions: &[[f64; 3]; 3], bits: u32) -> Option<Ranges> {
    use std::arch::x86_64::*;
    /// A word below this, put in the low bits of this double, is added to it.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let (fours, rest) = points.as_chunks::<4>();
    let (offset, whole) = (_mm256_set1_epi64x(1 << bits), _mm256_set1_pd(WHOLE));
    let bias = _mm256_set1_pd(WHOLE + (1u64 << bits) as f64);
    let (mut low, mut high) = ([_mm256_set1_pd(f64::MAX); 3], [_mm256_set1_pd(f64::MIN); 3]);
    let mut seen = _mm256_setzero_si256();
    for four in fours {
        let entries = four.as_flattened();
        _mm_prefetch::<_MM_HINT_T0>(entries.as_ptr().wrapping_add(384).cast());
        _mm_prefetch::<_MM_HINT_T0>(entries.as_ptr().wrapping_add(390).cast());
        let mut pairs = |i: usize| {
            let raised = _mm256_add_epi64(
                _mm256_setr_epi64x(entries[i], entries[i + 1], entries[i + 6], entries[i + 7]),
                offset,
            );
            seen = _mm256_or_si256(seen, raised);
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(raised), whole), bias)
        };
        let (a, b, c) = (pairs(0), pairs(2), pairs(4));
        // Each half of a, b and c holds x y, z x and y z of two points.
        let (x, y, z) =
            (_mm256_blend_pd::<0b1010>(a, b), _mm256_shuffle_pd::<0b0101>(a, c), _mm256_blend_pd::<0b1010>(b, c));
        for (k, h) in directions.iter().enumerate() {
            let height = _mm256_fmadd_pd(_mm256_set1_pd(h[1]), y, _mm256_mul_pd(_mm256_set1_pd(h[0]), x));
            let height = _mm256_fmadd_pd(_mm256_set1_pd(h[2]), z, height);
            (low[k], high[k]) = (_mm256_min_pd(low[k], height), _mm256_max_pd(high[k], height));
        }
    }
    if _mm256_testz_si256(seen, _mm256_set1_epi64x(-2 << bits)) == 0 {
        return None;
    }
    let lanes = |v: __m256d| {
        let v = _mm256_castpd_si256(v);
        [
            _mm256_extract_epi64::<0>(v),
            _mm256_extract_epi64::<1>(v),
            _mm256_extract_epi64::<2>(v),
            _mm256_extract_epi64::<3>(v),
        ]
        .map(|word| f64::from_bits(word as u64) as i64)
    };
    let mut ends = portable(rest, directions, bits)?;
    for (k, (least, greatest)) in ends.iter_mut().enumerate() {
        *least = lanes(low[k]).into_iter().fold(*least, i64::min);
        *greatest = lanes(high[k]).into_iter().fold(*greatest, i64::max);
    }
    Some(ends)
}
