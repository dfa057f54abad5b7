//! Sharing a batch among threads, and stopping it early.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, TryRecvError, channel};
use std::time::{Duration, Instant};

use crate::{pool, simd::Path};

/// Work in one block: enough to hide its set-up, little enough to keep the threads level.
const BLOCK_NS: f64 = 400_000.0;
/// A short batch is cut into this many smaller blocks, of at least an eighth of that work.
const FEWEST_BLOCKS: f64 = 32.0;
/// Work that repays the waking of one more thread.
const THREAD_NS: f64 = 200_000.0;
const SPIN: Duration = Duration::from_micros(500);
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// The caller asked to stop, and the output is incomplete.
#[derive(Debug, PartialEq)]
pub struct Stopped;

pub type Outcome<T = ()> = Result<T, Stopped>;

/// How one call runs: its instructions, its threads, and who may stop it.
pub struct Runner<'a> {
    pub path: Path,
    threads: usize,
    should_stop: &'a dyn Fn() -> bool,
    last_poll: Cell<Instant>,
    stopped: AtomicBool,
}

/// Lets a long computation learn that it should stop.
pub struct Watch<'a> {
    stopped: &'a AtomicBool,
    /// Present on the calling thread, the only one that may ask the caller.
    runner: Option<&'a Runner<'a>>,
}

impl Watch<'_> {
    /// Costs some tens of nanoseconds: call it every few microseconds of work, at most.
    pub fn check(&self) -> Outcome {
        if let Some(runner) = self.runner {
            runner.poll();
        }
        if self.stopped.load(Relaxed) {
            Err(Stopped)
        } else {
            Ok(())
        }
    }
}

impl<'a> Runner<'a> {
    /// `should_stop` is asked now and then, on the calling thread.
    pub fn new(path: Path, threads: usize, should_stop: &'a dyn Fn() -> bool) -> Self {
        Self {
            path,
            threads,
            should_stop,
            last_poll: Cell::new(Instant::now()),
            stopped: AtomicBool::new(false),
        }
    }

    /// For work on the calling thread, outside `for_each_block`.
    pub fn watch(&self) -> Watch<'_> {
        Watch {
            stopped: &self.stopped,
            runner: Some(self),
        }
    }

    /// Calls `work(first_row, rows, watch)` on consecutive blocks of whole rows of `output`.
    ///
    /// `row_ns` is a rough cost of one row. It and the batch set the blocks, so the thread count
    /// cannot change a result. A small batch wakes no thread.
    pub fn for_each_block<T: Send>(
        &self,
        output: &mut [T],
        row_len: usize,
        row_ns: f64,
        work: impl Fn(usize, &mut [T], &Watch) -> Outcome + Sync,
    ) -> Outcome {
        let batch_ns = output.len().div_ceil(row_len) as f64 * row_ns;
        let block_ns = (batch_ns / FEWEST_BLOCKS).clamp(BLOCK_NS / 8.0, BLOCK_NS);
        let rows = (block_ns / row_ns.max(1.0)).ceil() as usize;
        let blocks = output.chunks_mut(rows * row_len).enumerate();
        let helpers = self
            .threads
            .min(blocks.len())
            .min((batch_ns / THREAD_NS) as usize)
            .saturating_sub(1);
        let queue = Mutex::new(blocks);
        let next = || queue.lock().ok()?.next();
        let drain = |watch: Watch| {
            while let Some((index, block)) = next() {
                if watch
                    .check()
                    .and_then(|()| work(index * rows, block, &watch))
                    .is_err()
                {
                    break;
                }
            }
        };
        if helpers == 0 {
            drain(self.watch());
        } else {
            self.share(helpers, &drain);
        }
        self.watch().check()
    }

    /// Runs `drain` here and on `helpers` other threads, until all have returned.
    fn share(&self, helpers: usize, drain: &(impl Fn(Watch) + Sync)) {
        let stopped = &self.stopped;
        pool::with_pool(helpers, |pool| {
            let Some(pool) = pool else {
                return drain(self.watch());
            };
            pool.in_place_scope(|scope| {
                let (busy, finished) = channel::<()>();
                for busy in vec![busy; helpers] {
                    scope.spawn(move |_| {
                        drain(Watch {
                            stopped,
                            runner: None,
                        });
                        drop(busy);
                    });
                }
                drain(self.watch());
                // Waking from a sleep can take longer than a helper's last block.
                let idle = Instant::now();
                while finished.try_recv() == Err(TryRecvError::Empty) && idle.elapsed() < SPIN {
                    std::thread::yield_now();
                }
                // A helper may hold a long last row, and must still hear of a stop.
                while finished.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    self.poll();
                }
            });
        });
    }

    fn poll(&self) {
        if self.last_poll.get().elapsed() >= POLL_INTERVAL && !self.stopped.load(Relaxed) {
            self.stopped.store((self.should_stop)(), Relaxed);
            self.last_poll.set(Instant::now());
        }
    }
}

/// A runner for each instruction set of this processor.
#[cfg(test)]
pub fn test_runners() -> impl Iterator<Item = Runner<'static>> {
    Path::available()
        .into_iter()
        .map(|path| Runner::new(path, 2, &|| false))
}

/// Asserts that every instruction set gives the plain one's values, within a relative `tolerance`.
#[cfg(test)]
pub fn assert_paths_agree(tolerance: f64, compute: impl Fn(Runner) -> Vec<f64>) {
    let plain = compute(Runner::new(Path::Plain, 1, &|| false));
    for runner in test_runners() {
        let path = runner.path.name();
        for (found, expected) in compute(runner).iter().zip(&plain) {
            assert!((found / expected - 1.0).abs() < tolerance, "{path}");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_visited_once() {
        for threads in [1, 2, 5] {
            let mut output = vec![0; 3 * 101];
            let runner = Runner::new(Path::Plain, threads, &|| false);
            let outcome =
                runner.for_each_block(&mut output, 3, BLOCK_NS / 7.0, |first, rows, _| {
                    for (i, value) in rows.iter_mut().enumerate() {
                        *value += 3 * first + i;
                    }
                    Ok(())
                });
            assert_eq!(outcome, Ok(()));
            assert!(output.into_iter().eq(0..303));
        }
    }

    #[test]
    fn tiny_work_stays_on_the_calling_thread() {
        let caller = std::thread::current().id();
        let runner = Runner::new(Path::Plain, 8, &|| false);
        let outcome = runner.for_each_block(&mut [0; 100], 1, 10.0, |_, rows, _| {
            assert_eq!((std::thread::current().id(), rows.len()), (caller, 100));
            Ok(())
        });
        assert_eq!(outcome, Ok(()));
    }

    #[test]
    fn a_stop_ends_endless_rows_on_all_threads() {
        let runner = Runner::new(Path::Plain, 3, &|| true);
        let outcome = runner.for_each_block(&mut [0; 9], 1, 1e9, |_, _, watch| {
            loop {
                watch.check()?;
            }
        });
        assert_eq!(outcome, Err(Stopped));
    }
}
