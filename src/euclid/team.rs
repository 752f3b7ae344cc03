//! One enumeration on several threads, with the same finds in the same order as on one.
//!
//! A thread searches the first branch that is waiting, for a few milliseconds, and puts back what is left of it. The finds
//! wait in the place of their branch. Only the calling thread takes them, polls, or calls the host.

use super::enumeration::{Branch, Enumeration, Next, Node, Scope};
use super::gram_schmidt::GramSchmidt;
use super::precision::Precision;
use crate::numbers::{Float, memory};
use crate::runtime::{Budget, with_helpers};
use crate::status::{ErrorKind, Step};
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// The steps of one turn. Each branch that it leaves costs a walk down from the root, so it must not be too short.
const TURN: u64 = if cfg!(test) { 300 } else { 8_000_000 };

/// No thread runs further ahead once this many numbers wait to be taken, so memory does not grow with the search.
const MOST_WAITING: usize = 1 << 18;

/// Takes a find. Its last number is the least bound that admits it.
pub type Take<'a, F> = &'a mut dyn FnMut(&[F], &mut Budget) -> Step<Next<F>>;

/// What judges the nodes. Each thread has a copy, which may learn as it goes but must make the same finds.
pub trait Visitor<F>: Clone + Send + Sync {
    /// Readies it for a walk down from the root.
    fn restart(&mut self, _bound: &F) {}

    /// It hands its finds to `take`, all of one length.
    fn visit(&mut self, node: Node<F>, budget: &mut Budget, take: Take<F>) -> Step<Next<F>>;

    /// Hands on what it has held back.
    fn finish(&mut self, _budget: &mut Budget, _take: Take<F>) -> Step<()> {
        Ok(())
    }

    /// About the bytes of a copy.
    fn bytes(&self) -> usize {
        0
    }
}

/// It prunes nothing, and finds the coefficients and the square of each node of one level.
#[derive(Clone)]
pub struct Leaves<F> {
    level: usize,
    find: Vec<F>,
}

impl<F: Float> Leaves<F> {
    pub fn at(level: usize) -> Self {
        Self { level, find: Vec::new() }
    }

    pub fn report(&mut self, x: &[F], square: F, budget: &mut Budget, take: Take<F>) -> Step<Next<F>> {
        self.find.clear();
        self.find.extend(x.iter().cloned().chain([square]));
        take(&self.find, budget)
    }
}

impl<F: Float> Visitor<F> for Leaves<F> {
    #[inline(always)]
    fn visit(&mut self, node: Node<F>, budget: &mut Budget, take: Take<F>) -> Step<Next<F>> {
        if node.level > self.level {
            Ok(Next::Continue)
        } else {
            self.report(node.x, node.square.clone(), budget, take)
        }
    }
}

/// The tree of an enumeration.
pub struct Tree<'a, F> {
    pub gso: &'a GramSchmidt<F>,
    pub scope: Scope<'a, F>,
    pub precision: Precision,
}

/// Searches a branch, or the whole tree, for about `steps`, and gives what is left of it.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search<F: Float, S: Visitor<F>>(
    tree: &Tree<F>,
    branch: Option<&Branch<F>>,
    bound: F,
    steps: u64,
    visitor: &mut S,
    budget: &mut Budget,
    take: Take<F>,
) -> Step<Vec<Branch<F>>> {
    let (mut enumeration, mark) =
        (Enumeration::new(tree.gso.rank(), tree.precision), budget.left().saturating_sub(steps));
    let (top, mut has_begun, mut halted_at) = (branch.map_or(tree.scope.levels.end - 1, |own| own.level), false, None);
    visitor.restart(&bound);
    let ended = enumeration.run_branch(
        tree.gso,
        (tree.scope.clone(), branch),
        bound,
        budget,
        #[inline(always)]
        |node, budget| {
            // One node of the branch itself is always visited, so that every turn gains something.
            if budget.left() < mark && node.level <= top && std::mem::replace(&mut has_begun, true) {
                halted_at = Some(node.level);
                return Ok(Next::Halt);
            }
            visitor.visit(node, budget, take)
        },
    );
    ended.and(visitor.finish(budget, take))?;
    Ok(halted_at.map_or_else(Vec::new, |level| enumeration.rest(level..=top)))
}

enum Entry<F> {
    Waiting(Branch<F>),
    /// A thread is at work on it, under this number.
    Begun(u64),
    /// The length of one find, and the finds.
    Found(usize, Vec<F>),
}

struct Board<F> {
    /// All that is not yet taken, in the order of the tree.
    entries: VecDeque<Entry<F>>,
    bound: F,
    turns: u64,
    /// The numbers in the finds that wait, and the steps that the caller's budget has not yet been charged.
    waiting: usize,
    steps: u64,
    /// It is set once there is no more to do.
    ended: Option<Step<()>>,
}

struct Team<'a, F> {
    tree: &'a Tree<'a, F>,
    board: Mutex<Board<F>>,
    changed: Condvar,
}

impl<F: Float> Team<'_, F> {
    fn board(&self) -> MutexGuard<'_, Board<F>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes a turn at the first branch that waits, or else sleeps until the board changes.
    fn turn<S: Visitor<F>>(&self, mut board: MutexGuard<Board<F>>, visitor: &mut S) {
        let place = board.entries.iter().position(|entry| matches!(entry, Entry::Waiting(_)));
        let Some(place) = place.filter(|&place| place == 0 || board.waiting < MOST_WAITING) else {
            return drop(self.changed.wait(board));
        };
        board.turns += 1;
        let (number, bound, budget) = (board.turns, board.bound.clone(), &mut Budget::new(Some(u64::MAX), None));
        let Entry::Waiting(branch) = std::mem::replace(&mut board.entries[place], Entry::Begun(number)) else { return };
        drop(board);

        let (mut length, mut finds) = (0, Vec::new());
        let keep = &mut |find: &[F], budget: &mut Budget| {
            length = find.len();
            // The steps keep the finds of one turn few.
            budget.spend(32 * length as u64)?;
            find.iter().try_for_each(|x| memory::push(&mut finds, x.clone())).map(|()| Next::Continue)
        };
        let searched = AssertUnwindSafe(|| search(self.tree, Some(&branch), bound, TURN, visitor, budget, keep));
        let rest = catch_unwind(searched).unwrap_or(Err(ErrorKind::Internal));

        let mut board = self.board();
        board.steps += u64::MAX - budget.left() - 32 * finds.len() as u64;
        board.waiting += finds.len();
        let place = board.entries.iter().position(|entry| matches!(entry, Entry::Begun(own) if *own == number));
        match rest.and_then(|rest| Ok((rest, place.ok_or(ErrorKind::Internal)?))) {
            Ok((rest, place)) => {
                let later = board.entries.split_off(place).into_iter().skip(1);
                let found = (length > 0).then_some(Entry::Found(length, finds));
                board.entries.extend(found.into_iter().chain(rest.into_iter().map(Entry::Waiting)).chain(later));
            }
            Err(kind) => board.ended = Some(Err(kind)),
        }
        self.changed.notify_all();
    }

    fn help<S: Visitor<F>>(&self, mut visitor: S) {
        while let Some(board) = Some(self.board()).filter(|board| board.ended.is_none()) {
            self.turn(board, &mut visitor);
        }
    }

    /// Takes the finds in order, and searches while there are none to take.
    fn lead<S: Visitor<F>>(&self, visitor: &mut S, budget: &mut Budget, take: Take<F>) -> Step<()> {
        loop {
            let steps = std::mem::take(&mut self.board().steps);
            budget.spend(steps)?;
            let mut board = self.board();
            board.ended.unwrap_or(Ok(()))?;
            if matches!(board.entries.front(), Some(Entry::Waiting(_) | Entry::Begun(_))) {
                self.turn(board, visitor);
                continue;
            }
            let Some(Entry::Found(length, finds)) = board.entries.pop_front() else { return Ok(()) };
            let mut bound = board.bound.clone();
            drop(board);
            for find in finds.chunks(length) {
                // One thread would not have seen a find that an earlier one rules out.
                match if find[length - 1] <= bound { take(find, budget)? } else { Next::Continue } {
                    Next::Shrink(lower) => bound = lower,
                    Next::Halt => return Ok(()),
                    _ => {}
                }
            }
            let mut board = self.board();
            (board.bound, board.waiting) = (bound, board.waiting - finds.len());
            self.changed.notify_all();
        }
    }
}

/// Sends the helpers home when the calling thread is done, however that comes about.
struct Dismissal<'a, F: Float>(&'a Team<'a, F>);

impl<F: Float> Drop for Dismissal<'_, F> {
    fn drop(&mut self) {
        self.0.board().ended = Some(Ok(()));
        self.0.changed.notify_all();
    }
}

impl<F: Float> Tree<'_, F> {
    /// Hands `take` the finds of the visitor within the bound. A search that outlasts one turn gets the budget's threads.
    pub fn run<S: Visitor<F>>(&self, mut bound: F, mut visitor: S, budget: &mut Budget, take: Take<F>) -> Step<()> {
        let (helpers, first) = (budget.threads - 1, bound.clone());
        let follow = &mut |find: &[F], budget: &mut Budget| {
            take(find, budget).inspect(|next| {
                if let Next::Shrink(lower) = next {
                    bound = lower.clone();
                }
            })
        };
        let rest = search(self, None, first, if helpers > 0 { TURN } else { u64::MAX }, &mut visitor, budget, follow)?;
        if rest.is_empty() {
            return Ok(());
        }
        let entries = rest.into_iter().map(Entry::Waiting).collect();
        let board = Board { entries, bound, turns: 0, waiting: 0, steps: 0, ended: None }.into();
        let team = Team { tree: self, board, changed: Condvar::new() };
        let has_room = memory::ensure((helpers + 1) * (visitor.bytes() + (1 << 20))).is_ok();
        let pattern = has_room.then(|| visitor.clone());
        with_helpers(
            if has_room { helpers } else { 0 },
            &|| pattern.iter().for_each(|own| team.help(own.clone())),
            || {
                let _dismissal = Dismissal(&team);
                team.lead(&mut visitor, budget, take)
            },
        )
    }
}
