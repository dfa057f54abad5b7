use numpy::{PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::hazard::zone::{Point, Zone};
use crate::hazard::{Recurrence, add_zone, exceedance_by_distance};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(hazard_by_distance, module)?)?;
    module.add_function(wrap_pyfunction!(hazard_add_zone, module)?)
}

/// `arrays` are the rates, medians, sigmas and levels.
#[pyfunction]
fn hazard_by_distance(
    arrays: [PyReadonlyArrayDyn<'_, f64>; 4],
    truncation: f64,
    mut table: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let job = Recurrence {
        rates: input(&arrays[0])?,
        medians: input(&arrays[1])?,
        sigmas: input(&arrays[2])?,
        log_levels: input(&arrays[3])?,
        truncation,
    };
    let (py, table) = (table.py(), output(&mut table)?);
    run(py, threads, |runner| {
        exceedance_by_distance(runner, &job, table)
    })
}

/// `arrays` are the outline, the rings' middles and edges, the sites and the table.
#[pyfunction]
fn hazard_add_zone(
    arrays: [PyReadonlyArrayDyn<'_, f64>; 5],
    reach: (Point, f64),
    mut rates: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let zone = Zone {
        outline: input(&arrays[0])?.as_chunks().0,
        centre: reach.0,
        least_dot: reach.1,
        middles: input(&arrays[1])?,
        edges: input(&arrays[2])?,
    };
    let (sites, table) = (input(&arrays[3])?.as_chunks().0, input(&arrays[4])?);
    let (py, rates) = (rates.py(), output(&mut rates)?);
    run(py, threads, |runner| {
        add_zone(runner, &zone, sites, table, rates)
    })
}
