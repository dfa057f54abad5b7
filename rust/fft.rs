//! Plans of real transforms, kept by each thread for its next call.

use std::cell::RefCell;
use std::sync::Arc;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// Longer plans are not kept: they hold much memory, and cost little beside their transform.
const LONGEST_KEPT: usize = 1 << 18;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

fn plan<T>(size: usize, make: impl FnOnce(&mut RealFftPlanner<f64>) -> T) -> T {
    if size > LONGEST_KEPT {
        return make(&mut RealFftPlanner::new());
    }
    PLANNER.with_borrow_mut(make)
}

pub fn forward_plan(size: usize) -> Arc<dyn RealToComplex<f64>> {
    plan(size, |planner| planner.plan_fft_forward(size))
}

pub fn inverse_plan(size: usize) -> Arc<dyn ComplexToReal<f64>> {
    plan(size, |planner| planner.plan_fft_inverse(size))
}
