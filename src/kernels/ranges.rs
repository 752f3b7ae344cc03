//! The loops over integer points. Each is written once, and compiled for AVX-512, AVX2 and any processor.
//! A caller that is compiled for each of those itself takes the portable copy.
//!
//! All arithmetic here wraps. Callers prove from [`magnitude`] that nothing does.

/// Defines each function in `portable`, and beside it a copy that picks its instructions at run time.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $kind:ty),*) -> $output:ty $body:block)*) => {
        pub mod portable {
            use super::*;
            $($(#[$doc])* #[inline(always)] pub fn $name($($arg: $kind),*) -> $output $body)*
        }

        $($(#[$doc])*
        #[allow(dead_code)]
        #[multiversion::multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
        pub fn $name($($arg: $kind),*) -> $output {
            portable::$name($($arg),*)
        })*

        /// Lets tests reach the AVX2 code on a processor that has AVX-512.
        #[cfg(test)]
        #[allow(dead_code)]
        pub mod avx2 {
            use super::portable;
            $(#[multiversion::multiversion(targets("x86_64+avx2"))]
            pub fn $name($($arg: $kind),*) -> $output {
                portable::$name($($arg),*)
            })*
        }
    };
}

#[inline(always)]
fn range_of<'a>(points: impl Iterator<Item = &'a [i64]>, h: &[i64]) -> (i64, i64) {
    let (mut low, mut high) = (i64::MAX, i64::MIN);
    for point in points {
        let mut height = 0i64;
        for (x, y) in point.iter().zip(h) {
            height = height.wrapping_add(x.wrapping_mul(*y));
        }
        (low, high) = (low.min(height), high.max(height));
    }
    (low, high)
}

kernels! {
    /// A bound on the absolute values of the entries, at most twice the least one.
    fn magnitude(entries: &[i64]) -> u64 {
        entries.iter().fold(0, |bits, x| bits | x.unsigned_abs())
    }

    /// The least and the greatest `h·p`, with the points in the lanes.
    fn range(points: &[i64], h: &[i64]) -> (i64, i64) {
        match *h {
            [x, y] => range_of(points.as_chunks::<2>().0.iter().map(|p| &p[..]), &[x, y]),
            [x, y, z] => range_of(points.as_chunks::<3>().0.iter().map(|p| &p[..]), &[x, y, z]),
            _ => range_of(points.chunks_exact(h.len()), h),
        }
    }

    /// 32 combinations of `rows` in 16-bit lanes, and the least heights and the widths of points in space along them.
    fn widths(points: &[[i64; 3]], rows: &[[i16; 3]; 3], weights: &[[i16; 32]; 3]) -> ([[i16; 32]; 3], [i16; 32], [i16; 32]) {
        let mix = |lanes: &[[i16; 32]; 3], by: [i16; 3], i: usize| {
            let term = |k: usize| lanes[k][i].wrapping_mul(by[k]);
            term(0).wrapping_add(term(1)).wrapping_add(term(2))
        };
        let (mut directions, mut low, mut high) = ([[0; 32]; 3], [i16::MAX; 32], [i16::MIN; 32]);
        for (axis, lanes) in directions.iter_mut().enumerate() {
            for (i, lane) in lanes.iter_mut().enumerate() {
                *lane = mix(weights, [rows[0][axis], rows[1][axis], rows[2][axis]], i);
            }
        }
        for point in points {
            for i in 0..32 {
                let height = mix(&directions, [point[0] as i16, point[1] as i16, point[2] as i16], i);
                (low[i], high[i]) = (low[i].min(height), high[i].max(height));
            }
        }
        for i in 0..32 {
            high[i] = high[i].wrapping_sub(low[i]);
        }
        (directions, low, high)
    }
}

/// Whether every `h·p` is below 2^62, so that their differences fit too: |h·p| ≤ Σ|h_i| · `magnitude`.
#[inline(always)]
pub fn fits(h: &[i64], magnitude: u64) -> bool {
    let length: u128 = h.iter().map(|x| u128::from(x.unsigned_abs())).sum();
    u64::try_from(length).ok().and_then(|length| length.checked_mul(magnitude)).is_some_and(|bound| bound < 1 << 62)
}
