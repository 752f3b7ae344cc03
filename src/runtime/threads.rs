//! The threads that a caller asks for. None outlives the call that started it.

use crate::numbers::memory;
use std::thread;

/// More threads than this only cost memory.
pub const MAX_THREADS: usize = 1024;

/// Runs `own` on the calling thread, and `help` on up to `helpers` others.
///
/// `own` must be able to do all the work, so that a thread that cannot start costs time alone.
pub fn with_helpers<T>(helpers: usize, help: &(dyn Fn() + Sync), own: impl FnOnce() -> T) -> T {
    if helpers == 0 || memory::ensure(helpers << 10).is_err() {
        return own();
    }
    thread::scope(|scope| {
        let started: Vec<_> =
            (0..helpers).map_while(|_| thread::Builder::new().spawn_scoped(scope, help).ok()).collect();
        let done = own();
        // The scope alone would let them outlive the call by a moment, and a host may unload the library.
        started.into_iter().for_each(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        done
    })
}
