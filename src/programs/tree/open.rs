//! The nodes that wait for their turn, lowest bound first.

use super::domain::Decision;
use crate::numbers::memory;
use crate::status::Step;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Past about this many bytes the tree goes depth first, which needs no more.
const MOST_BYTES: usize = 64 << 20;

pub struct Waiting {
    pub floor: f64,
    pub depth: usize,
    /// The bounds that set it apart from the root.
    pub path: Vec<Decision>,
    /// Among equal floors the latest node comes first, since it is nearest to the last one.
    age: usize,
}

impl Waiting {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&self.path[..])
    }
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.floor.total_cmp(&self.floor).then(self.depth.cmp(&other.depth)).then(self.age.cmp(&other.age))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}

#[derive(Default)]
pub struct OpenNodes {
    heap: BinaryHeap<Waiting>,
    count: usize,
    bytes: usize,
}

impl OpenNodes {
    /// Only the root waits.
    pub fn of_root(floor: f64) -> Step<Self> {
        let mut open = Self::default();
        open.push(floor, 0, &[]).map(|()| open)
    }

    pub fn has_room(&self) -> bool {
        self.bytes < MOST_BYTES
    }

    pub fn push(&mut self, floor: f64, depth: usize, decisions: &[Decision]) -> Step<()> {
        let mut path = memory::copied(decisions)?;
        if path.len() > 32 {
            // Only the last decision on each side of a column matters.
            path.reverse();
            crate::numbers::sort_by(&mut path, &|a, b| {
                let tighter_first = if a.side == 0 { b.value.total_cmp(&a.value) } else { a.value.total_cmp(&b.value) };
                (a.column, a.side).cmp(&(b.column, b.side)).then(tighter_first)
            })?;
            path.dedup_by_key(|decision| (decision.column, decision.side));
            path.shrink_to_fit();
        }
        self.count += 1;
        let node = Waiting { floor, depth, path, age: self.count };
        if self.count.is_multiple_of(64) {
            memory::ensure(
                128 * node.bytes()
                    + 2 * size_of::<Waiting>()
                        * self.heap.len()
                        * usize::from(self.heap.capacity() - self.heap.len() <= 64),
            )?;
        }
        self.bytes += node.bytes();
        self.heap.push(node);
        Ok(())
    }

    pub fn lowest_floor(&self) -> Option<f64> {
        self.heap.peek().map(|node| node.floor)
    }

    pub fn pop(&mut self) -> Option<Waiting> {
        self.heap.pop().inspect(|node| self.bytes -= node.bytes())
    }
}
