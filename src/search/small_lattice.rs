//! The Minkowski basis of a Euclidean lattice of modest numbers, with no allocation. docs/algorithm.md has the bound.
//!
//! Doubles choose the steps and list the candidates, and the lattice itself judges each one. Where they cannot vouch for
//! the list, or it grows long, there is no answer and the general search takes over.

use std::array::from_fn;

/// Each pass starts from a fresh Gram matrix, and the last one changes nothing.
const PASSES: usize = 8;

/// The most steps of all passes, for each entry of the Gram matrix.
const STEPS: usize = 200;

/// The least volume² of the rows at length 1 for which the list is trusted, and the error of a square at volume 1.
const LEAST_VOLUME: f64 = 1e-7;
const ERROR: f64 = 1e-12;

/// A sum of these loses the fraction of a number below 2^51.
const WHOLE: f64 = (3u64 << 51) as f64;

pub type Square<const N: usize> = [[f64; N]; N];

/// A lattice that gives accurate products. Coefficients are whole doubles.
pub trait Judge<const N: usize> {
    type Image: Copy + Default;
    type Product: Copy + Default + PartialOrd;

    /// Coefficients stay below this. It is at most 2^40.
    fn reach(&self) -> f64;

    fn image(&self, x: &[f64; N]) -> Option<[Self::Image; N]>;

    /// The product of two vectors, from the image of the first and all of the second.
    fn product(&self, image: &[Self::Image; N], other: (&[f64; N], &[Self::Image; N])) -> Self::Product;

    fn rounded(product: Self::Product) -> f64;

    /// The greatest square that counts as shorter than this one, in the basis as it was given or in another.
    fn below(&self, square: Self::Product, is_given: bool) -> Self::Product;
}

pub struct Reduced<const N: usize, J: Judge<N>> {
    /// They have determinant +1.
    pub rows: Square<N>,
    pub images: [[J::Image; N]; N],
    pub squares: [J::Product; N],
}

struct Work<'a, const N: usize, J: Judge<N>> {
    judge: &'a J,
    rank: usize,
    rows: Square<N>,
    gram: Square<N>,
    /// The Gram–Schmidt coefficients of each row, and the squares of the orthogonal parts.
    slants: Square<N>,
    parts: [f64; N],
    is_given: bool,
    is_changed: bool,
    is_mirrored: bool,
    steps: usize,
}

/// The search for the shortest vector that can be row `row`.
struct Hunt<const N: usize, P> {
    row: usize,
    x: [f64; N],
    best: Option<[f64; N]>,
    /// The greatest square that is wanted, and the same with the allowance for rounding.
    most: P,
    room: f64,
    slack: f64,
}

impl<const N: usize, J: Judge<N>> Work<'_, N, J> {
    fn spend(&mut self) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        Some(())
    }

    /// Adds `times` row `j` to row `i`.
    fn add(&mut self, i: usize, times: f64, j: usize) -> Option<()> {
        let Self { rows, gram, .. } = self;
        let square = gram[i][i] + times * (2.0 * gram[i][j] + times * gram[j][j]);
        (rows[i], gram[i]) =
            (from_fn(|k| rows[i][k] + times * rows[j][k]), from_fn(|k| gram[i][k] + times * gram[j][k]));
        gram[i][i] = square;
        (0..self.rank).for_each(|k| gram[k][i] = gram[i][k]);
        (self.is_given, self.is_changed) = (false, true);
        rows[i].iter().fold(true, |all, x| all & (x.abs() < self.judge.reach())).then_some(())
    }

    /// Exchanges row `i` and the one before it.
    fn raise(&mut self, i: usize) {
        self.rows.swap(i - 1, i);
        self.gram.swap(i - 1, i);
        self.gram[..self.rank].iter_mut().for_each(|row| row.swap(i - 1, i));
        (self.is_given, self.is_changed, self.is_mirrored) = (false, true, !self.is_mirrored);
    }

    fn orthogonalise(&mut self, k: usize) {
        let mut products = self.gram[k];
        for j in 0..k {
            products[j] -= (0..j).map(|i| self.slants[j][i] * products[i]).sum::<f64>();
            self.slants[k][j] = products[j] / self.parts[j];
            products[k] -= self.slants[k][j] * products[j];
        }
        self.parts[k] = products[k];
    }

    /// Whether it meets the simplest of Minkowski's conditions, up to rounding.
    fn looks_reduced(&self) -> bool {
        let fits = |i: usize, j: usize| {
            let square = self.gram[j][j];
            square <= self.gram[i][i] * (1.0 + 1e-9) && 2.0 * self.gram[i][j].abs() <= square + 1e-9 * self.gram[i][i]
        };
        (0..self.rank).all(|i| (0..i).all(|j| fits(i, j)))
    }

    /// Lenstra, Lenstra and Lovász's reduction, for as long as the Gram matrix looks definite. Only speed depends on it.
    fn unshear(&mut self) -> Option<()> {
        let mut k = 0;
        while k < self.rank && self.gram[k][k] > 0.0 {
            self.spend()?;
            self.orthogonalise(k);
            let mut is_moved = false;
            for j in (0..k).rev() {
                if self.slants[k][j].abs() > 0.51 {
                    let times = WHOLE - (self.slants[k][j] + WHOLE);
                    self.add(k, times, j)?;
                    (0..j).for_each(|i| self.slants[k][i] += times * self.slants[j][i]);
                    is_moved = true;
                }
            }
            if is_moved {
                self.orthogonalise(k);
            }
            if k > 0 && self.parts[k] < (0.95 - self.slants[k][k - 1].powi(2)) * self.parts[k - 1] {
                self.raise(k);
                k -= 1;
            } else {
                k += 1;
            }
        }
        for k in 1..self.rank {
            let rises = (0..k).rev().take_while(|&j| self.gram[k][k] < self.gram[j][j]).count();
            (0..rises).for_each(|step| self.raise(k - step));
        }
        Some(())
    }

    /// The relative error of a square, unless the rows are too far from orthogonal. It proves them independent.
    fn slack(&mut self) -> Option<f64> {
        let mut volume = 1.0;
        for k in 0..self.rank {
            self.orthogonalise(k);
            (self.parts[k] > 0.0).then_some(())?;
            volume *= self.parts[k] / self.gram[k][k];
        }
        // In a very long lattice, that error would admit many multiples of the first row.
        let last = self.rank - 1;
        (volume > LEAST_VOLUME && ERROR * self.gram[last][last] < 16.0 * volume * self.gram[0][0])
            .then_some(ERROR / volume)
    }

    fn square(&self, vector: &[f64; N]) -> Option<J::Product> {
        let image = self.judge.image(vector)?;
        Some(self.judge.product(&image, (vector, &image)))
    }

    fn want_below(&self, hunt: &mut Hunt<N, J::Product>, square: J::Product) {
        hunt.most = self.judge.below(square, self.is_given && hunt.best.is_none());
        hunt.room = J::rounded(hunt.most) * (1.0 + hunt.slack);
    }

    fn consider(&mut self, hunt: &mut Hunt<N, J::Product>) -> Option<()> {
        let mut vector = [0.0; N];
        for (times, row) in hunt.x.iter().zip(&self.rows).take(self.rank) {
            (times.abs() < 256.0).then_some(())?;
            vector = from_fn(|j| vector[j] + times * row[j]);
        }
        vector.iter().all(|x| x.abs() < self.judge.reach()).then_some(())?;
        self.steps = self.steps.checked_sub(N)?;
        let square = self.square(&vector)?;
        if square <= hunt.most {
            hunt.best = Some(hunt.x);
            self.want_below(hunt, square);
        }
        Some(())
    }

    /// Schnorr and Euchner's enumeration of the first `free` coefficients. `factor` is the common one of the others.
    fn descend(&mut self, hunt: &mut Hunt<N, J::Product>, free: usize, used: f64, factor: u32) -> Option<()> {
        if free == hunt.row && factor != 1 {
            return Some(());
        }
        let Some(k) = free.checked_sub(1) else { return self.consider(hunt) };
        let centre = -(free..self.rank).map(|j| self.slants[j][k] * hunt.x[j]).sum::<f64>();
        let mut x = (centre.abs() < 256.0).then_some(centre + WHOLE - WHOLE)?;
        let mut step = 1f64.copysign(centre - x);
        loop {
            let next = used + (x - centre) * (x - centre) * self.parts[k];
            if next > hunt.room {
                return Some(());
            }
            self.spend()?;
            hunt.x[k] = x;
            let common = if factor == 1 { 1 } else { num_integer::gcd(factor, x.abs() as u32) };
            self.descend(hunt, k, next, common)?;
            // Of each ± pair, the one whose last coefficient is positive is enough.
            (x, step) = if factor == 0 { (x + 1.0, step) } else { (x + step, -step - 1f64.copysign(step)) };
        }
    }

    /// Makes the vector with these coefficients row `k`, by Euclid's algorithm on those from `k` on.
    fn insert(&mut self, k: usize, mut x: [f64; N]) -> Option<()> {
        let least = |x: &[f64; N]| (k..N).filter(|&i| x[i] != 0.0).min_by_key(|&i| x[i].abs() as u32);
        let mut pivot = least(&x)?;
        while let Some(j) = (k..self.rank).find(|&j| j != pivot && x[j] != 0.0) {
            let times = f64::from(x[j] as i32 / x[pivot] as i32);
            self.add(pivot, times, j)?;
            x[j] -= times * x[pivot];
            pivot = least(&x)?;
        }
        (0..k).filter(|&j| x[j] != 0.0).try_for_each(|j| self.add(pivot, x[j] * x[pivot], j))?;
        (k..pivot).rev().for_each(|i| self.raise(i + 1));
        Some(())
    }

    /// Makes each row in turn the shortest that it can be. `squares` are those of the rows until one changes.
    fn improve(&mut self, squares: &[J::Product; N]) -> Option<()> {
        let mut slack = self.slack();
        for (row, &square) in squares.iter().enumerate().take(self.rank) {
            // Rounding may have spoilt a Gram matrix that has changed, and the next pass mends that.
            let Some(known) = slack else { return self.is_changed.then_some(()) };
            let mut hunt = Hunt { row, x: [0.0; N], best: None, most: square, room: 0.0, slack: known };
            let own = if self.is_changed { self.square(&self.rows[row])? } else { square };
            self.want_below(&mut hunt, own);
            self.descend(&mut hunt, self.rank, 0.0, 0)?;
            if let Some(x) = hunt.best {
                self.insert(row, x)?;
                slack = self.slack();
            }
        }
        Some(())
    }
}

/// A Minkowski basis. If the given one is such, it comes back unchanged.
pub fn reduce<const N: usize, J: Judge<N>>(judge: &J, rank: usize) -> Option<Reduced<N, J>> {
    let mut work = Work {
        judge,
        rank,
        rows: from_fn(|i| from_fn(|j| f64::from(i == j))),
        gram: [[0.0; N]; N],
        slants: [[0.0; N]; N],
        parts: [0.0; N],
        is_given: true,
        is_changed: false,
        is_mirrored: false,
        steps: STEPS * N * N,
    };
    let (mut images, mut squares) = ([[J::Image::default(); N]; N], [J::Product::default(); N]);
    for _ in 0..PASSES {
        if std::mem::take(&mut work.is_mirrored) {
            work.rows[rank - 1] = work.rows[rank - 1].map(|x| -x);
        }
        for i in 0..rank {
            images[i] = judge.image(&work.rows[i])?;
            for j in 0..=i {
                squares[i] = judge.product(&images[i], (&work.rows[j], &images[j]));
                work.gram[i][j] = J::rounded(squares[i]);
                work.gram[j][i] = work.gram[i][j];
            }
        }
        work.is_changed = false;
        if !work.looks_reduced() {
            work.unshear()?;
        }
        work.improve(&squares)?;
        if !work.is_changed {
            return Some(Reduced { rows: work.rows, images, squares });
        }
    }
    None
}
