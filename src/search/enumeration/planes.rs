//! The number of integer points on a plane along the first two steps, by sums of floors.
//!
//! A row a·x + b·y + c ≥ 0 says that x or −x is at most (b·y + c) / |a|. So where the least of those bounds on either side have a
//! sum that is not negative, the line at y has one point more than the sum of their floors.

use super::lines::narrow;
use crate::numbers::{Halfspace, Int, entries_of, matrix, memory, sort_by};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// The bound (`rate` · y + `constant`) / `size`. Among those of its side it is least from `start` on, or from −∞.
struct Piece<'a> {
    rate: &'a Int,
    constant: Int,
    size: Int,
    start: Option<Int>,
}

impl Piece<'_> {
    /// The rate and the constant of a positive multiple of this bound plus `sign` times another.
    fn plus(&self, sign: i64, other: &Self) -> [Int; 2] {
        let size = &self.size * sign;
        [self.rate * &other.size + other.rate * &size, &self.constant * &other.size + &other.constant * &size]
    }

    /// The sum of its floors at `count` integers from `first` on, by Euclid's algorithm.
    fn sum_of_floors(&self, first: &Int, count: &Int) -> Int {
        let (mut rate, mut constant) = (self.rate.clone(), self.rate * first + &self.constant);
        let (mut size, mut count, mut sum) = (self.size.clone(), count.clone(), Int::ZERO);
        while count.is_positive() {
            let [of_rate, of_constant] = [&rate, &constant].map(|x| x.floor_div(&size));
            sum += &(((&count - 1) * &of_rate + &of_constant * 2) * &count / 2);
            rate -= &(of_rate * &size);
            // The points that are left under the line are counted along the other axis.
            let top = &rate * &count + constant - of_constant * &size;
            (count, constant) = (&top / &size, top % &size);
            std::mem::swap(&mut rate, &mut size);
        }
        sum
    }
}

/// The rows of a polytope in two or more dimensions.
pub struct Planes<'a> {
    /// Those that bound the first coordinate on either side, by falling rates of their bounds.
    sides: [Vec<&'a Halfspace>; 2],
    parallel: Vec<&'a Halfspace>,
    bits: u64,
}

fn constant_at(row: &Halfspace, later: &[Int]) -> Int {
    matrix::dot(&row.normal()[2..], later) + row.constant()
}

/// The bounds that are least somewhere among the integers, in the order of their starts.
fn envelope<'a>(rows: &[&'a Halfspace], later: &[Int]) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece> = Vec::new();
    'rows: for row in rows {
        let mut own = Piece {
            rate: &row.normal()[1],
            constant: constant_at(row, later),
            size: row.normal()[0].abs(),
            start: None,
        };
        while let Some(last) = pieces.last() {
            let [rate, constant] = last.plus(-1, &own);
            if rate.is_zero() && constant.is_negative() {
                continue 'rows;
            }
            own.start = (!rate.is_zero()).then(|| -constant.floor_div(&rate));
            if own.start > last.start {
                break;
            }
            pieces.pop();
        }
        pieces.push(own);
    }
    pieces
}

impl<'a> Planes<'a> {
    pub fn new(rows: &'a [Halfspace], budget: &mut Budget) -> Step<Self> {
        let bits = matrix::bits(entries_of(rows));
        memory::ensure(8 * memory::weight(entries_of(rows)))?;
        budget.products(64 * rows.len(), bits, bits)?;
        let with_sign = |sign: i64| rows.iter().filter(|row| row.normal()[0].signum() == sign).collect::<Vec<_>>();
        let mut sides = [1, -1].map(with_sign);
        for side in &mut sides {
            sort_by(side, &|a, b| {
                Int::compare_products([&b.normal()[1], &a.normal()[0].abs(), &a.normal()[1], &b.normal()[0].abs()])
            })?;
        }
        Ok(Self { sides, parallel: with_sign(0), bits })
    }

    /// The number of integer points at the coordinates past the second.
    pub fn count(&self, later: &[Int], budget: &mut Budget) -> Step<Int> {
        let rows = self.sides[0].len() + self.sides[1].len() + self.parallel.len();
        budget.products(rows * (later.len() + 100), self.bits, self.bits + matrix::bits(later))?;
        let mut whole = [None, None];
        if !self.parallel.iter().all(|row| narrow(&mut whole, &row.normal()[1], &constant_at(row, later))) {
            return Ok(Int::ZERO);
        }
        let [mut below, mut above] = self.sides.each_ref().map(|rows| envelope(rows, later));
        let mut count = Int::ZERO;
        // From the last pair of pieces back to the first.
        while let (Some(lower), Some(upper)) = (below.last(), above.last()) {
            let start = (&lower.start).max(&upper.start).clone();
            let mut range = [whole[0].clone().max(start.clone()), whole[1].clone()];
            let [rate, constant] = lower.plus(1, upper);
            if narrow(&mut range, &rate, &constant) {
                let [Some(first), Some(last)] = range else { return Err(ErrorKind::Internal) };
                let lines = last - &first + 1;
                budget.products(100 * (4 + self.bits.min(lines.bits()) as usize / 2), self.bits, lines.bits())?;
                count += &(lower.sum_of_floors(&first, &lines) + upper.sum_of_floors(&first, &lines) + lines);
            }
            let Some(end) = start.clone().map(|start| start - 1) else { break };
            whole[1] = whole[1].take().into_iter().chain([end]).min();
            for pieces in [&mut below, &mut above] {
                pieces.pop_if(|piece| piece.start == start);
            }
        }
        Ok(count)
    }
}
