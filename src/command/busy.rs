//! How many workers are at work, so that their searches share the cores.

use std::sync::atomic::{AtomicUsize, Ordering};

static BUSY: AtomicUsize = AtomicUsize::new(0);

/// A search may outlast all others, so it gets this many threads even if every worker is busy.
const LEAST: usize = 4;

pub fn during<T>(work: impl FnOnce() -> T) -> T {
    BUSY.fetch_add(1, Ordering::Relaxed);
    let done = work();
    BUSY.fetch_sub(1, Ordering::Relaxed);
    done
}

/// How many of the run's `threads` a search gets if it starts now.
pub fn share(threads: usize) -> usize {
    if threads <= LEAST { threads } else { (threads / BUSY.load(Ordering::Relaxed).max(1)).max(LEAST) }
}
