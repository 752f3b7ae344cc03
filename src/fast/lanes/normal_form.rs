//! The normal forms of a polytope in two to four dimensions that is given by its vertices.
//!
//! In so few dimensions the rows of a Minkowski basis attain the successive minima. So none is longer than the longest row of
//! any other basis.

use super::moments::MomentBasis;
use crate::fast::answer::{Answer, numbers};
use crate::numbers::Number;
use num_integer::Integer;
use std::array::from_fn;
use std::cmp::Ordering;

/// A coordinate of a vertex is a digit of this many bits.
const DIGIT: usize = 11;

/// A spread below this keeps each height below 2^10 in size.
const SPREAD: f64 = (1 << 20) as f64;

/// A linear form has negative coordinates, which are raised by this much.
const RAISED: i16 = 1 << 10;

/// A body with more vectors that may be rows goes to the engine.
const MOST_CANDIDATES: usize = 200;

/// A vector that may be a row, with its spread and each vertex's digit.
#[derive(Clone, Copy)]
struct Candidate<const D: usize, const L: usize> {
    at: [i64; D],
    spread: f64,
    digits: [i16; L],
}

impl<const D: usize, const L: usize> MomentBasis<D, L> {
    #[inline(always)]
    fn spread(&self, h: &[i64; D]) -> f64 {
        (0..D).map(|i| h[i] as f64 * (0..D).map(|j| self.moments[i][j] * h[j] as f64).sum::<f64>()).sum()
    }

    #[inline(always)]
    fn row(&self, h: &[i64; D]) -> [i64; D] {
        from_fn(|j| (0..D).map(|i| h[i] * self.rows[i][j]).sum())
    }

    /// Whether Gilbert's walk finds for each point a direction along which it stands out, beyond all rounding.
    #[inline(always)]
    fn has_only_vertices(&self, count: usize) -> bool {
        // In these units no two points are more than 2 apart along an axis.
        let axes: [[f32; L]; D] = from_fn(|i| {
            let unit = 1.0 / (self.moments[i][i] as f32).sqrt();
            self.heights[i].map(|x| f32::from(x) * unit)
        });
        let centre = axes.map(|axis| axis.iter().sum::<f32>() / count as f32);
        let dot = |a: &[f32; D], b: &[f32; D]| (0..D).map(|i| a[i] * b[i]).sum::<f32>();
        'points: for own in 0..count {
            let mut direction: [f32; D] = from_fn(|i| axes[i][own] - centre[i]);
            for _ in 0..256 {
                // The bits of a positive number have its order, and the last five make room for the lane.
                let margin = 1e-5 * direction.iter().map(|x| x.abs()).sum::<f32>() + 1e-20;
                let excess =
                    |lane: usize| (0..D).fold(margin, |sum, i| sum + direction[i] * (axes[i][lane] - axes[i][own]));
                let mut highest = -1;
                for lane in 0..L {
                    let is_other = -i32::from((lane < count) & (lane != own));
                    highest = highest.max((excess(lane).to_bits() as i32 & !31 | lane as i32) | !is_other);
                }
                let Ok(rival) = usize::try_from(highest) else { continue 'points };
                let towards: [f32; D] = from_fn(|i| axes[i][own] - axes[i][rival % 32 % L] - direction[i]);
                let share = -dot(&direction, &towards) / dot(&towards, &towards);
                if !share.is_finite() {
                    break;
                }
                direction = from_fn(|i| direction[i] + share * towards[i]);
            }
            return false;
        }
        true
    }
}

/// The minors of some rows. The bits of a minor's place are its columns.
type Minors = [i64; 16];

/// The minors of `K` rows with one more, if they extend to a basis.
#[inline(always)]
fn extended<const D: usize, const K: u32>(minors: &Minors, row: &[i64; D]) -> Option<Minors> {
    let mut next = [0; 16];
    for columns in 0..1usize << D {
        for (j, entry) in row.iter().enumerate() {
            if columns.count_ones() == K && columns >> j & 1 == 0 {
                next[columns | 1 << j] +=
                    (1 - 2 * i64::from((columns >> j).count_ones() % 2)) * minors[columns] * entry;
            }
        }
    }
    let [has_unit, is_zero] =
        next.iter().fold([false, true], |[unit, zero], x| [unit | (x.abs() == 1), zero & (*x == 0)]);
    (has_unit || !is_zero && next.iter().fold(0, |factor, x| x.gcd(&factor)) == 1).then_some(next)
}

/// The search over all Minkowski bases. It keeps the least spread and list of each row.
///
/// A basis that ties with the best one differs from it by an automorphism. All below the first row in which they differ repeats
/// what has been seen, and that row is one more member of an orbit.
struct Tree<'a, const D: usize, const L: usize> {
    candidates: &'a [Candidate<D, L>],
    count: usize,
    /// Only the first `known` of these count.
    least: [(f64, [i16; L]); D],
    known: usize,
    /// The candidates of the present basis, and those of the best one with the order that it gives the vertices.
    path: [usize; D],
    best: ([usize; D], [i16; L]),
    /// The size of the orbit of each of its rows, under the automorphisms that fix those before it. It is nothing while there is no best.
    orbits: Option<[i64; D]>,
}

impl<const D: usize, const L: usize> Tree<'_, D, L> {
    /// Tries each candidate as row `k`. A vertex's place is the number of those before it, by their earlier coordinates.
    ///
    /// It gives the row at which the search goes on.
    fn descend(&mut self, k: usize, minors: &Minors, places: &[i16; L]) -> usize {
        #[multiversion::multiversion(targets("x86_64+avx2"))]
        fn in_lanes<const D: usize, const L: usize>(
            tree: &mut Tree<D, L>,
            k: usize,
            minors: &Minors,
            places: &[i16; L],
        ) -> usize {
            match k {
                0 => tree.try_rows::<0>(minors, places),
                1 => tree.try_rows::<1>(minors, places),
                2 => tree.try_rows::<2>(minors, places),
                _ => tree.try_rows::<3>(minors, places),
            }
        }
        in_lanes(self, k, minors, places)
    }

    #[inline(always)]
    fn try_rows<const K: u32>(&mut self, minors: &Minors, places: &[i16; L]) -> usize {
        let k = K as usize % D;
        for (index, candidate) in self.candidates.iter().enumerate() {
            if k < self.known && candidate.spread > self.least[k].0 {
                break;
            }
            let Some(minors) = extended::<D, K>(minors, &candidate.at) else { continue };
            let mut keys = candidate.digits;
            keys.iter_mut().zip(places).for_each(|(key, place)| *key |= (place - 16) << DIGIT);
            let mut next = [0i16; L];
            for &key in &keys[..self.count] {
                (0..L).for_each(|lane| next[lane] += i16::from(key < keys[lane]));
            }
            // This is the sorted list of the keys. A repeated key leaves a gap, which compares as it would.
            let mut list = [i16::MIN; L];
            (0..self.count).for_each(|lane| list[next[lane] as usize % L] = keys[lane]);
            let (spread, least) = &self.least[k];
            match if k < self.known {
                candidate.spread.total_cmp(spread).then_with(|| list.cmp(least))
            } else {
                Ordering::Less
            } {
                Ordering::Greater => continue,
                Ordering::Equal => {}
                Ordering::Less => (self.least[k], self.known, self.orbits) = ((candidate.spread, list), k + 1, None),
            }
            self.path[k] = index;
            let resumed = if k + 1 < D { self.descend(k + 1, &minors, &next) } else { self.arrive(&next) };
            if resumed < k {
                return resumed;
            }
        }
        D
    }

    fn arrive(&mut self, places: &[i16; L]) -> usize {
        let Some(orbits) = &mut self.orbits else {
            (self.best, self.orbits) = ((self.path, *places), Some([1; D]));
            return D;
        };
        let first = (0..D).find(|&k| self.path[k] != self.best.0[k]).unwrap_or(0);
        orbits[first] += 1;
        first
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search<const D: usize, const L: usize>(points: &[[i64; D]], is_linear: bool) -> Option<Answer> {
    let mut basis = MomentBasis::<D, L>::new(points, !is_linear)?;
    basis.reduce()?;
    let longest = Some((0..D).map(|i| basis.moments[i][i]).fold(0.0, f64::max)).filter(|&own| own < SPREAD)?;
    let mut candidates = Vec::with_capacity(16);
    basis.each_up_to(longest, |&at, heights| {
        let spread = basis.spread(&at);
        if spread <= longest {
            let (low, high) = heights.iter().fold((0, 0), |(low, high), &x| (x.min(low), x.max(high)));
            let (low, high) = if is_linear { (-RAISED, RAISED) } else { (low, high) };
            candidates.push(Candidate { at, spread, digits: heights.map(|x| x - low) });
            candidates.push(Candidate { at: at.map(|x| -x), spread, digits: heights.map(|x| high - x) });
        }
        (candidates.len() <= MOST_CANDIDATES).then_some(())
    })?;
    (points.len() == D + 1 && !is_linear || basis.has_only_vertices(points.len())).then_some(())?;
    // A spread is a whole number, which leaves room for the candidate's place below it.
    let mut keys: Vec<u64> = candidates.iter().zip(0..).map(|(own, place)| (own.spread as u64) << 8 | place).collect();
    keys.sort_unstable();
    let candidates: Vec<_> = keys.iter().map(|&key| candidates[usize::from(key as u8)]).collect();
    let mut tree = Tree {
        candidates: &candidates,
        count: points.len(),
        least: [(0.0, [0; L]); D],
        known: 0,
        path: [0; D],
        best: ([0; D], [0; L]),
        orbits: None,
    };
    tree.descend(0, &from_fn(|place| i64::from(place == 0)), &[0; L]);
    let automorphisms: i64 = tree.orbits?.iter().product();
    let (best, places) = (tree.best.0.map(|index| &candidates[index]), tree.best.1);
    let mut rows: [[i64; D]; D] = best.map(|own| basis.row(&own.at));
    let depth = |row: [i64; D]| points.iter().map(|point| -(0..D).map(|j| point[j] * row[j]).sum::<i64>()).max();
    let mut image = vec![Number::from(0); D * points.len()];
    for (lane, &place) in places[..points.len()].iter().enumerate() {
        for (entry, own) in image[D * place as usize..].iter_mut().zip(best) {
            *entry = i64::from(own.digits[lane] - i16::from(is_linear) * RAISED).into();
        }
    }
    // A body that is its own normal form is given the identity.
    if points
        .iter()
        .all(|point| image.chunks_exact(D).any(|own| own.iter().zip(point).all(|(x, y)| x.to_i64() == Some(*y))))
    {
        rows = from_fn(|i| from_fn(|j| i64::from(i == j)));
    }
    Some(Answer {
        values: vec![automorphisms.into()],
        matrix: numbers(&rows, D),
        shift: numbers(&[rows.map(|row| depth(row).filter(|_| !is_linear).unwrap_or(0))], D),
        minima: Vec::new(),
        image,
    })
}

/// Its value is the number of automorphisms.
pub fn find(dim: usize, entries: &[i64], is_linear: bool) -> Option<Answer> {
    match (dim, entries.len() / dim) {
        (2, ..=16) => search::<2, 16>(entries.as_chunks().0, is_linear),
        (3, ..=16) => search::<3, 16>(entries.as_chunks().0, is_linear),
        (4, ..=16) => search::<4, 16>(entries.as_chunks().0, is_linear),
        (4, ..=32) => search::<4, 32>(entries.as_chunks().0, is_linear),
        _ => None,
    }
}
