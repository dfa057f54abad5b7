use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArrayDyn};
use numpy::{PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::source_fit::{Grids, Table, fit_spectra, misfit_surfaces};

#[pyfunction]
pub fn fit_source_spectra(
    frequency_hz: PyReadonlyArray1<'_, f64>,
    displacement: PyReadonlyArrayDyn<'_, f64>,
    weights: PyReadonlyArrayDyn<'_, f64>,
    grids: [PyReadonlyArray1<'_, f64>; 3],
    refine: bool,
    mut fits: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let py = fits.py();
    let grids = Grids {
        fc_hz: input(&grids[0])?,
        fmax_hz: input(&grids[1])?,
        n: input(&grids[2])?,
    };
    let (frequency_hz, displacement) = (input(&frequency_hz)?, input(&displacement)?);
    let (weights, fits) = (input(&weights)?, output(&mut fits)?.as_chunks_mut().0);
    run(py, threads, |runner| {
        fit_spectra(
            runner,
            frequency_hz,
            displacement,
            weights,
            grids,
            refine,
            fits,
        )
    })
}

#[pyfunction]
pub fn misfit_surface(
    py: Python<'_>,
    log_amplitude: PyReadonlyArrayDyn<'_, f64>,
    weights: PyReadonlyArrayDyn<'_, f64>,
    corner_terms: PyReadonlyArray2<'_, f64>,
    cut_terms: PyReadonlyArray2<'_, f64>,
    mut surfaces: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let frequencies = cut_terms.shape()[1];
    let (corners, cuts) = (input(&corner_terms)?, input(&cut_terms)?);
    let (log_amplitude, weights) = (input(&log_amplitude)?, input(&weights)?);
    let surfaces = output(&mut surfaces)?;
    run(py, threads, |runner| {
        let [corners, cuts] = [corners, cuts].map(|rows| Table::from_rows(rows, frequencies));
        misfit_surfaces(runner, log_amplitude, weights, &corners, &cuts, surfaces)
    })
}
