//! What every call into a kernel shares.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use numpy::ndarray::Dimension;
use numpy::{PyReadonlyArray, PyReadwriteArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::runner::{Outcome, Runner};
use crate::simd::Path;

/// An index into `Path::available()`.
static SELECTED_PATH: AtomicUsize = AtomicUsize::new(0);

/// Runs a kernel with the interpreter released. Ctrl-C stops it, and a panic becomes an exception.
pub fn run(
    py: Python<'_>,
    threads: usize,
    kernel: impl FnOnce(&Runner) -> Outcome + Send,
) -> PyResult<()> {
    py.detach(|| {
        let raised = Cell::new(None);
        let should_stop = || match Python::try_attach(|py| py.check_signals()) {
            Some(Err(error)) => {
                raised.set(Some(error));
                true
            }
            _ => false,
        };
        let path = Path::available()[SELECTED_PATH.load(Relaxed)];
        let runner = Runner::new(path, threads, &should_stop);
        let outcome = catch_unwind(AssertUnwindSafe(|| kernel(&runner)));
        match (raised.take(), outcome) {
            (Some(error), _) => Err(error),
            (None, Ok(Ok(()))) => Ok(()),
            _ => Err(PyRuntimeError::new_err(
                "a quakesource kernel failed; please report this with the arguments of the call",
            )),
        }
    })
}

/// The values in row-major order. `as_slice` alone would let Fortran order through.
pub fn input<'a, D: Dimension>(array: &'a PyReadonlyArray<'_, f64, D>) -> PyResult<&'a [f64]> {
    require_c_order(array.is_c_contiguous())?;
    Ok(array.as_slice()?)
}

pub fn output<'a, D: Dimension>(
    array: &'a mut PyReadwriteArray<'_, f64, D>,
) -> PyResult<&'a mut [f64]> {
    require_c_order(array.is_c_contiguous())?;
    Ok(array.as_slice_mut()?)
}

fn require_c_order(is_c_order: bool) -> PyResult<()> {
    is_c_order
        .then_some(())
        .ok_or_else(|| PyValueError::new_err("expected an array in C order"))
}

/// The instruction sets that this processor can run, widest first.
#[pyfunction]
pub fn vector_paths() -> Vec<&'static str> {
    Path::available().into_iter().map(Path::name).collect()
}

/// Makes later calls in this process use the named path, and returns the one used before.
#[pyfunction]
pub fn select_vector_path(name: &str) -> PyResult<&'static str> {
    let names = vector_paths();
    let index = names
        .iter()
        .position(|&known| known == name)
        .ok_or_else(|| {
            PyValueError::new_err(format!("this processor runs {names:?}, not {name:?}"))
        })?;
    Ok(names[SELECTED_PATH.swap(index, Relaxed)])
}
