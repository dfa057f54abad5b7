use numpy::{PyReadonlyArray2, PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::lag_window::{Segments, spectra};

#[pyfunction]
pub fn lag_window_spectrum(
    py: Python<'_>,
    records: PyReadonlyArray2<'_, f64>,
    dt_s: f64,
    segments: (usize, usize, f64),
    mut amplitude: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let (len, step, taper) = segments;
    let segments = Segments {
        record_len: records.shape()[1],
        len,
        step,
        taper,
    };
    let (samples, amplitude) = (input(&records)?, output(&mut amplitude)?);
    run(py, threads, |runner| {
        spectra(runner, samples, dt_s, segments, amplitude)
    })
}
