use numpy::{Complex64, PyReadonlyArray1, PyReadwriteArray1, PyReadwriteArray2};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::record::faults::{Fault, find_fault};
use crate::record::window::{Channel, Window};
use crate::record::{Direction, smoothed_power, steps};

type Reals<'py> = PyReadonlyArray1<'py, f64>;
type Complexes<'py> = PyReadonlyArray1<'py, Complex64>;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(record_fault, module)?)?;
    module.add_function(wrap_pyfunction!(remove_spikes, module)?)?;
    module.add_function(wrap_pyfunction!(roughness, module)?)?;
    module.add_function(wrap_pyfunction!(window_power, module)?)
}

#[derive(FromPyObject)]
struct Instrument<'py> {
    order: i32,
    gain: f64,
    zeros: Complexes<'py>,
    poles: Complexes<'py>,
    filters: (Reals<'py>, Reals<'py>),
}

#[pyfunction]
fn window_power(
    channels: Vec<(Reals<'_>, f64, Instrument<'_>)>,
    window: [f64; 5],
    directions: Vec<Direction>,
    centres_hz: Reals<'_>,
    half_width_decades: f64,
    mut power: PyReadwriteArray2<'_, f64>,
) -> PyResult<()> {
    let py = power.py();
    let [dt_s, length_s, rise_s, fall_s, corner_hz] = window;
    let window = Window {
        dt_s,
        length_s,
        rise_s,
        fall_s,
        corner_hz,
    };
    let mut borrowed = Vec::new();
    for (samples, start_s, instrument) in &channels {
        borrowed.push(Channel {
            samples: input(samples)?,
            start_s: *start_s,
            order: instrument.order,
            gain: instrument.gain,
            zeros: instrument.zeros.as_slice()?,
            poles: instrument.poles.as_slice()?,
            filters: (input(&instrument.filters.0)?, input(&instrument.filters.1)?),
        });
    }
    let (centres_hz, power) = (input(&centres_hz)?, output(&mut power)?);
    run(py, 1, |_| {
        let found = smoothed_power(
            &borrowed,
            window,
            &directions,
            centres_hz,
            half_width_decades,
        );
        power.copy_from_slice(&found);
        Ok(())
    })
}

#[pyfunction]
fn remove_spikes(mut values: PyReadwriteArray1<'_, f64>) -> PyResult<usize> {
    Ok(steps::remove_spikes(output(&mut values)?))
}

#[pyfunction]
fn roughness(values: Reals<'_>) -> PyResult<f64> {
    Ok(steps::roughness(input(&values)?))
}

/// The fault's name, and the samples that it spans if it is a gap.
#[pyfunction]
fn record_fault(values: Reals<'_>, least_gap: usize) -> PyResult<Option<(&'static str, usize)>> {
    Ok(
        find_fault(input(&values)?, least_gap).map(|fault| match fault {
            Fault::FullScale => ("full scale", 0),
            Fault::FlatTopped => ("flat topped", 0),
            Fault::Filled(samples) => ("filled", samples),
        }),
    )
}
