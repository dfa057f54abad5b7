use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray2};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::ratios::{Cluster, Resampling, Sources, solve};

type Rows<'py> = PyReadonlyArray2<'py, f64>;
type Values<'py> = PyReadonlyArray1<'py, f64>;
type Indices<'py> = PyReadonlyArray1<'py, usize>;

/// The tuples hold the fields of `Cluster`, `Sources` and `Resampling`. Pairs are flattened.
#[pyfunction]
pub fn fit_ratios<'py>(
    records: (
        Values<'py>,
        Rows<'py>,
        Rows<'py>,
        Indices<'py>,
        Indices<'py>,
    ),
    pairs: (Indices<'py>, Values<'py>, Rows<'py>),
    shape: (f64, f64, Values<'py>),
    assumed: (Values<'py>, f64, Values<'py>, f64, Rows<'py>),
    resampling: (u64, f64, f64),
    mut found: (PyReadwriteArray2<'py, f64>, PyReadwriteArray2<'py, f64>),
    threads: usize,
) -> PyResult<()> {
    let cluster = Cluster {
        frequency_hz: input(&records.0)?,
        spectra: input(&records.1)?,
        variances: input(&records.2)?,
        sensors: records.3.as_slice()?,
        starts: records.4.as_slice()?,
        pairs: pairs.0.as_slice()?.as_chunks().0,
        pair_weights: input(&pairs.1)?,
        path_sigmas: input(&pairs.2)?.as_chunks().0,
    };
    let sources = Sources {
        falloff: shape.0,
        sharpness: shape.1,
        parted: input(&shape.2)?,
        guesses: input(&assumed.0)?,
        guess_sigma: assumed.1,
        moments: input(&assumed.2)?,
        moment_sigma: assumed.3,
        trends: input(&assumed.4)?,
    };
    let resampling = Resampling {
        seed: resampling.0,
        persistence: resampling.1,
        departure: resampling.2,
    };
    let py = found.0.py();
    let (solution, draws) = (output(&mut found.0)?, output(&mut found.1)?);
    run(py, threads, |runner| {
        solve(runner, (&cluster, &sources), &resampling, solution, draws)
    })
}
