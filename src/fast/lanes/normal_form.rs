//! The normal form of a polygon or a 3-polytope that is given by its vertices.

use super::moments::{MomentBasis, plus};
use crate::fast::answer::{Answer, numbers};
use crate::numbers::{Number, cross};
use std::array::from_fn;
use std::cmp::Ordering;

const LANES: usize = 16;

/// A spread below this keeps each coordinate below 2^10, so that three share a word.
const SPREAD: f64 = (1 << 20) as f64;

/// One of each ± pair of vectors with the entries 0 and ±1. Those of the plane come first.
#[rustfmt::skip]
const SMALL: [[i64; 3]; 13] = [
    [1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0], [0, 0, 1], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1], [1, 1, 1],
    [1, 1, -1], [1, -1, 1], [1, -1, -1],
];

/// A vector that may be a row, with its spread and each vertex's height above the lowest.
#[derive(Clone, Copy, Default)]
struct Candidate {
    at: [i64; 3],
    spread: f64,
    heights: [i16; LANES],
}

impl<const D: usize> MomentBasis<D, LANES> {
    #[inline(always)]
    fn product(&self, a: &[i64], b: &[i64]) -> f64 {
        (0..D).map(|i| a[i] as f64 * (0..D).map(|j| self.moments[i][j] * b[j] as f64).sum::<f64>()).sum()
    }

    #[inline(always)]
    fn heights_along(&self, h: &[i64]) -> [i16; LANES] {
        (0..D).fold([0; LANES], |sum, i| plus(&sum, h[i], &self.heights[i]))
    }

    #[inline(always)]
    fn row(&self, h: &[i64]) -> [i64; D] {
        from_fn(|j| (0..D).map(|i| h[i] * self.rows[i][j]).sum())
    }

    /// Goes on to a Minkowski basis, in some order, and gives the spreads of the small vectors.
    #[inline(always)]
    fn finish(&mut self) -> Option<[f64; 13]> {
        for _ in 0..16 {
            let spreads: [f64; 13] =
                from_fn(|k| if k < 4 || D == 3 { self.product(&SMALL[k], &SMALL[k]) } else { f64::MAX });
            let own = |i: &usize| self.moments[*i][*i];
            let longest = (0..D).max_by(|a, b| own(a).total_cmp(&own(b)))?;
            let is_reduced = |i: usize| (0..D).all(|j| i == j || 2.0 * self.moments[i][j].abs() <= own(&j));
            let Some(h) = (9..13).find(|&k| spreads[k] < own(&longest)).map(|k| SMALL[k]) else {
                return (0..D).all(|i| is_reduced(i) && own(&i) > 0.0 && own(&i) < SPREAD).then_some(spreads);
            };
            let products: [f64; D] =
                from_fn(|j| self.product(&h, if j == longest { &h } else { &SMALL[[0, 1, 4][j]] }));
            (self.rows[longest], self.heights[longest], self.moments[longest]) =
                (self.row(&h), self.heights_along(&h), products);
            (0..D).for_each(|j| self.moments[j][longest] = products[j]);
            self.reduce()?;
        }
        None
    }

    /// Whether Gilbert's walk finds for each point a direction along which it stands out, beyond all rounding.
    #[inline(always)]
    fn has_only_vertices(&self, count: usize) -> bool {
        // In these units no two points are more than 1 apart along an axis.
        let axes: [[f32; LANES]; D] = from_fn(|i| {
            let unit = 1.0 / (self.moments[i][i] as f32).sqrt();
            self.heights[i].map(|x| f32::from(x) * unit)
        });
        let centre = axes.map(|axis| axis.iter().sum::<f32>() / count as f32);
        let dot = |a: &[f32; D], b: &[f32; D]| (0..D).map(|i| a[i] * b[i]).sum::<f32>();
        (0..count).all(|own| {
            let mut direction: [f32; D] = from_fn(|i| axes[i][own] - centre[i]);
            for _ in 0..64 {
                // The bits of a positive number have its order, and the last four make room for the lane.
                let margin = 1e-5 * direction.iter().map(|x| x.abs()).sum::<f32>() + 1e-20;
                let excess =
                    |lane: usize| (0..D).fold(margin, |sum, i| sum + direction[i] * (axes[i][lane] - axes[i][own]));
                let marks: [i32; LANES] = from_fn(|lane| {
                    if lane < count && lane != own { excess(lane).to_bits() as i32 & !15 | lane as i32 } else { -1 }
                });
                let Ok(rival) = usize::try_from(marks.into_iter().fold(-1, i32::max)) else { return true };
                let towards: [f32; D] = from_fn(|i| axes[i][own] - axes[i][rival % LANES] - direction[i]);
                let share = -dot(&direction, &towards) / dot(&towards, &towards);
                if !share.is_finite() {
                    break;
                }
                direction = from_fn(|i| direction[i] + share * towards[i]);
            }
            false
        })
    }
}

/// The search over all Minkowski bases. It keeps the least spread and list of each row.
struct Tree<'a> {
    candidates: &'a [Candidate],
    count: usize,
    least: [Option<(f64, [u32; LANES])>; 3],
    best: [[i64; 3]; 3],
    /// The standard basis wins ties.
    is_standard: &'a dyn Fn(&[[i64; 3]; 3]) -> bool,
    ties: i64,
}

impl Tree<'_> {
    /// Tries each candidate as row `k`.
    ///
    /// Each of the `vertices` is one word. Its upper 32 bits hold its coordinates along the earlier rows, as digits of 10 bits,
    /// and the lower ones hold its place in a candidate's `heights`.
    fn descend<const D: usize>(&mut self, k: usize, mut rows: [[i64; 3]; 3], vertices: &[u64; LANES]) {
        let normal = cross(&rows[0], &rows[1]);
        for candidate in self.candidates {
            if self.least[k].as_ref().is_some_and(|least| candidate.spread > least.0) {
                break;
            }
            let extends = match k {
                0 => true,
                1 => cross(&rows[0], &candidate.at).iter().any(|x| x.abs() == 1),
                _ => (0..3).map(|i| normal[i] * candidate.at[i]).sum::<i64>().abs() == 1,
            };
            if !extends {
                continue;
            }
            // The vertices are in the order of their earlier coordinates, so an insertion seldom moves one.
            let mut next = [0; LANES];
            for (mut place, &vertex) in vertices[..self.count].iter().enumerate() {
                let lane = vertex as usize % LANES;
                let own = (vertex >> 32 << 10 | candidate.heights[lane] as u64) << 32 | lane as u64;
                while place > 0 && next[place - 1] > own {
                    (next[place], place) = (next[place - 1], place - 1);
                }
                next[place] = own;
            }
            let list = next.map(|vertex| (vertex >> 32) as u32);
            match self.least[k]
                .as_ref()
                .map_or(Ordering::Less, |least| candidate.spread.total_cmp(&least.0).then(list.cmp(&least.1)))
            {
                Ordering::Greater => continue,
                Ordering::Equal => {}
                Ordering::Less => {
                    self.least[k..].fill(None);
                    (self.least[k], self.ties) = (Some((candidate.spread, list)), 0);
                }
            }
            rows[k] = candidate.at;
            if k + 1 < D {
                self.descend::<D>(k + 1, rows, &next);
                continue;
            }
            if self.ties == 0 || (self.is_standard)(&rows) {
                self.best = rows;
            }
            self.ties += 1;
        }
    }
}

#[inline(always)]
fn search<const D: usize>(points: &[[i64; D]]) -> Option<Answer> {
    let mut basis = MomentBasis::<D, LANES>::reduced(points)?;
    let spreads = basis.finish()?;
    (points.len() == D + 1 || basis.has_only_vertices(points.len())).then_some(())?;
    let longest = (0..D).map(|i| basis.moments[i][i]).fold(0.0, f64::max);
    let (mut candidates, mut count) = ([Candidate::default(); 26], 0);
    for (at, spread) in SMALL.into_iter().zip(spreads).filter(|&(_, spread)| spread <= longest) {
        let heights = basis.heights_along(&at);
        let (low, high) = heights.iter().fold((0, 0), |(low, high), &x| (x.min(low), x.max(high)));
        candidates[count] = Candidate { at, spread, heights: heights.map(|x| x - low) };
        candidates[count + 1] = Candidate { at: at.map(|x| -x), spread, heights: heights.map(|x| high - x) };
        count += 2;
    }
    candidates[..count].sort_unstable_by(|a, b| a.spread.total_cmp(&b.spread));
    let is_standard = &|rows: &[[i64; 3]; 3]| (0..D).all(|i| basis.row(&rows[i]) == from_fn(|j| i64::from(i == j)));
    let mut tree = Tree {
        candidates: &candidates[..count],
        count: points.len(),
        least: [None; 3],
        best: [[0; 3]; 3],
        is_standard,
        ties: 0,
    };
    tree.descend::<D>(0, [[0; 3]; 3], &from_fn(|lane| lane as u64));
    let rows: [[i64; D]; D] = from_fn(|k| basis.row(&tree.best[k]));
    let depth = |row: [i64; D]| points.iter().map(|point| -(0..D).map(|j| point[j] * row[j]).sum::<i64>()).max();
    // Each vertex is its coordinates as digits of 10 bits.
    let mut image = Vec::with_capacity(D * points.len());
    for code in &tree.least[D - 1]?.1[..points.len()] {
        image.extend((0..D).rev().map(|k| Number::from(i64::from(code >> (10 * k) & 1023))));
    }
    Some(Answer {
        values: vec![tree.ties.into()],
        matrix: numbers(&rows, D),
        shift: numbers(&[rows.map(|row| depth(row).unwrap_or(0))], D),
        minima: Vec::new(),
        image,
    })
}

/// Its value is the number of automorphisms.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find(dim: usize, entries: &[i64]) -> Option<Answer> {
    match (dim, entries.len() / dim) {
        (2, ..=LANES) => search::<2>(entries.as_chunks().0),
        (3, ..=LANES) => search::<3>(entries.as_chunks().0),
        _ => None,
    }
}
