use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::oscillator::{Oscillators, Resample, response_spectra, rotd_spectra};

/// The sampling interval, the periods, the damping and the way to resample.
type Settings<'py> = (f64, PyReadonlyArray1<'py, f64>, f64, String);

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(response_spectrum, module)?)?;
    module.add_function(wrap_pyfunction!(rotd_spectrum, module)?)
}

fn oscillators<'a>(record_len: usize, settings: &'a Settings) -> PyResult<Oscillators<'a>> {
    let (dt_s, periods_s, damping, resample) = settings;
    let resample = match resample.as_str() {
        "none" => Resample::None,
        "linear" => Resample::Linear,
        "band-limited" => Resample::BandLimited,
        other => return Err(PyValueError::new_err(format!("unknown resample {other:?}"))),
    };
    Ok(Oscillators {
        record_len,
        dt_s: *dt_s,
        periods_s: input(periods_s)?,
        damping: *damping,
        resample,
    })
}

#[pyfunction]
fn response_spectrum(
    py: Python<'_>,
    records: PyReadonlyArray2<'_, f64>,
    settings: Settings<'_>,
    mut spectra: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let oscillators = oscillators(records.shape()[1], &settings)?;
    let (records, spectra) = (input(&records)?, output(&mut spectra)?);
    run(py, threads, |runner| {
        response_spectra(runner, records, oscillators, spectra)
    })
}

#[pyfunction]
fn rotd_spectrum(
    py: Python<'_>,
    pairs: (PyReadonlyArray2<'_, f64>, PyReadonlyArray2<'_, f64>),
    settings: Settings<'_>,
    percentiles: PyReadonlyArray1<'_, f64>,
    mut spectra: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let oscillators = oscillators(pairs.0.shape()[1], &settings)?;
    let pairs = [input(&pairs.0)?, input(&pairs.1)?];
    let (percentiles, spectra) = (input(&percentiles)?, output(&mut spectra)?);
    run(py, threads, |runner| {
        rotd_spectra(runner, pairs, oscillators, percentiles, spectra)
    })
}
