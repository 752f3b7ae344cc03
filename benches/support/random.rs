//! Inputs that are the same on every run.

pub struct Random(u64);

impl Random {
    pub fn new() -> Self {
        Self(2021)
    }

    /// A number from `-reach` to `reach`.
    fn pick(&mut self, reach: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 24) as i64 % (2 * reach + 1) - reach
    }

    pub fn entries(&mut self, count: usize, reach: i64) -> Vec<i64> {
        (0..count).map(|_| self.pick(reach)).collect()
    }

    /// A face-centred, body-centred, hexagonal, orthorhombic or triclinic cell, under a unimodular matrix
    /// whose largest entry is about `shear`.
    pub fn cell(&mut self, shear: i64) -> [f64; 9] {
        let mut map = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        while map.as_flattened().iter().all(|x: &i64| 4 * x.abs() < 3 * shear) {
            let (i, times) = ((self.pick(1) + 1) as usize, self.pick(1));
            let j = (i + 1 + usize::from(self.pick(1000) > 0)) % 3;
            map[i] = [0, 1, 2].map(|k| map[i][k] + times * map[j][k]);
        }
        let [a, b, c, p, q, r] =
            [6.0, 6.0, 6.0, 0.0, 0.0, 0.0].map(|mean| mean + self.pick(1 << 30) as f64 * 3.0 / f64::from(1 << 30));
        let plain = match self.pick(2) {
            -2 => [0.0, a, a, a, 0.0, a, a, a, 0.0],
            -1 => [-a, a, a, a, -a, a, a, a, -a],
            0 => [a, 0.0, 0.0, -a / 2.0, a * 0.75f64.sqrt(), 0.0, 0.0, 0.0, c],
            1 => [a, 0.0, 0.0, 0.0, b, 0.0, 0.0, 0.0, c],
            _ => [a, 0.0, 0.0, p, b, 0.0, q, r, c],
        };
        std::array::from_fn(|i| (0..3).map(|k| map[i / 3][k] as f64 * plain[3 * k + i % 3]).sum())
    }
}
