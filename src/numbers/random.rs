//! Numbers that look random, and are the same on every run.

/// Steele, Lea and Flood's SplitMix64.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    /// A number from −1 to 1.
    pub fn signed(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (x ^ x >> 31) as i64 as f64 / -(i64::MIN as f64)
    }
}
