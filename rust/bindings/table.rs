use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::table;

#[pyfunction]
fn split_columns(
    py: Python<'_>,
    text: &str,
    delimiter: u8,
    width: usize,
    wanted: Vec<usize>,
) -> Option<Vec<(Vec<u8>, usize)>> {
    let columns = py.detach(|| table::split_columns(text, delimiter, width, &wanted))?;
    let pairs = columns.into_iter().map(|each| (each.bytes, each.width));
    Some(pairs.collect())
}

#[pyfunction]
fn parse_floats(
    cells: PyReadonlyArray1<'_, u8>,
    width: usize,
    mut values: PyReadwriteArray1<'_, f64>,
) -> PyResult<()> {
    let py = values.py();
    let (cells, values) = (cells.as_slice()?, values.as_slice_mut()?);
    if width == 0 || cells.len() != width * values.len() {
        return Err(PyValueError::new_err("the cells do not match the values"));
    }
    py.detach(|| table::parse_floats(cells, width, values));
    Ok(())
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(split_columns, module)?)?;
    module.add_function(wrap_pyfunction!(parse_floats, module)?)
}
