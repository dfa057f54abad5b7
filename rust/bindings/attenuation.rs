use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray2};
use numpy::{PyReadwriteArray3, PyUntypedArrayMethods};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::attenuation::{Layer, descend, surface};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(attenuation_surface, module)?)?;
    module.add_function(wrap_pyfunction!(attenuation_search, module)?)
}

#[pyfunction]
fn attenuation_surface(
    layers: Vec<PyReadonlyArray2<'_, f64>>,
    nodes: PyReadonlyArray2<'_, f64>,
    c: PyReadonlyArray2<'_, f64>,
    mut sums: PyReadwriteArray3<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let mut borrowed = Vec::new();
    for columns in &layers {
        borrowed.push((input(columns)?, columns.shape()[1]));
    }
    let (py, nodes, c, sums) = (sums.py(), input(&nodes)?, input(&c)?, output(&mut sums)?);
    run(py, threads, |runner| {
        let layers = borrowed
            .iter()
            .map(|&(columns, records)| Layer::whole(columns, records));
        surface(runner, &layers.collect::<Vec<_>>(), nodes, c, sums)
    })
}

/// Each layer is its columns and the bounds of its events. Each row of `weights`, with a weight
/// for each event, gives a row of `solutions`.
#[pyfunction]
fn attenuation_search(
    layers: Vec<(PyReadonlyArray2<'_, f64>, PyReadonlyArray1<'_, isize>)>,
    weights: PyReadonlyArray2<'_, f64>,
    steps: (f64, f64),
    mut solutions: PyReadwriteArray2<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let (py, events, unknowns) = (solutions.py(), weights.shape()[1], solutions.shape()[1]);
    let mut borrowed = Vec::new();
    for (columns, bounds) in &layers {
        borrowed.push((input(columns)?, columns.shape()[1], bounds.as_slice()?));
    }
    let (weights, solutions) = (input(&weights)?, output(&mut solutions)?);
    run(py, threads, |runner| {
        let path = runner.path;
        runner.for_each_block(solutions, unknowns, 1e6, |row, solution, watch| {
            let weights = weights[row * events..][..events].iter().enumerate();
            let drawn: Vec<_> = weights.filter(|(_, weight)| **weight != 0.0).collect();
            let layers = borrowed.iter().map(|&(columns, records, bounds)| {
                let rows = drawn.iter().flat_map(|&(event, &weight)| {
                    (bounds[event]..bounds[event + 1]).map(move |i| (i as usize, weight))
                });
                Layer::new(columns, records, rows)
            });
            descend(path, &layers.collect::<Vec<_>>(), steps, solution, || {
                watch.check()
            })
        })
    })
}
