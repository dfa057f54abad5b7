//! The helper threads of this process. Rayon's global pool would hang after `fork`.

use std::sync::Mutex;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The pool between calls, with the id of the process that started its threads.
///
/// Nobody waits for this lock, since a `fork` may have copied it while it was held.
static IDLE: Mutex<Option<(u32, ThreadPool)>> = Mutex::new(None);

/// Lends `work` a pool of at least `helpers` threads, or none if the system refuses to start them.
///
/// A caller that finds the pool lent out starts another, so a short call never queues behind a
/// long one from another thread.
pub fn with_pool<T>(helpers: usize, work: impl FnOnce(Option<&ThreadPool>) -> T) -> T {
    let pool = take_idle()
        .filter(|pool| pool.current_num_threads() >= helpers)
        .or_else(|| start(helpers));
    let result = work(pool.as_ref());
    if let (Some(pool), Ok(mut idle)) = (pool, IDLE.try_lock())
        && idle.is_none()
    {
        *idle = Some((std::process::id(), pool));
    }
    result
}

fn take_idle() -> Option<ThreadPool> {
    let (owner, pool) = IDLE.try_lock().ok()?.take()?;
    if owner == std::process::id() {
        return Some(pool);
    }
    // Dropping it would signal threads that exist only in the parent.
    std::mem::forget(pool);
    None
}

fn start(helpers: usize) -> Option<ThreadPool> {
    ThreadPoolBuilder::new()
        .num_threads(helpers)
        .thread_name(|index| format!("quakesource-{index}"))
        .build()
        .ok()
}
