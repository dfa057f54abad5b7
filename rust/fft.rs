//! Plans of real transforms, kept by each thread for its next call.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;
use std::thread::LocalKey;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// Longer plans are not kept: they hold much memory, and cost little beside their transform.
const LONGEST_KEPT: usize = 1 << 18;

type Plans<T> = RefCell<HashMap<usize, Arc<T>>>;

thread_local! {
    static FORWARD: Plans<dyn RealToComplex<f64>> = RefCell::default();
    static INVERSE: Plans<dyn ComplexToReal<f64>> = RefCell::default();
}

/// Each size gets a new planner. A used one builds on its earlier plans, so that rounding would
/// depend on what the thread did before.
fn plan<T: ?Sized>(
    kept: &'static LocalKey<Plans<T>>,
    size: usize,
    make: fn(&mut RealFftPlanner<f64>, usize) -> Arc<T>,
) -> Arc<T> {
    let fresh = || make(&mut RealFftPlanner::new(), size);
    if size > LONGEST_KEPT {
        return fresh();
    }
    kept.with_borrow_mut(|plans| plans.entry(size).or_insert_with(fresh).clone())
}

pub fn forward_plan(size: usize) -> Arc<dyn RealToComplex<f64>> {
    plan(&FORWARD, size, RealFftPlanner::plan_fft_forward)
}

pub fn inverse_plan(size: usize) -> Arc<dyn ComplexToReal<f64>> {
    plan(&INVERSE, size, RealFftPlanner::plan_fft_inverse)
}
