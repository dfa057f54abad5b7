use numpy::{PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::prelude::*;

use super::call::{input, output, run};
use crate::location::table::Table;
use crate::location::{Event, Hypocentre, Misfit, rays};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(locate, module)?)?;
    module.add_function(wrap_pyfunction!(trace_rays, module)?)
}

/// Distances, depths, slownesses and values.
type TableArrays<'py> = [PyReadonlyArrayDyn<'py, f64>; 4];

fn borrow<'a>(arrays: &'a TableArrays<'_>) -> PyResult<Table<'a>> {
    Ok(Table {
        distances_km: input(&arrays[0])?,
        depths_km: input(&arrays[1])?,
        slownesses: input(&arrays[2])?,
        values: input(&arrays[3])?,
    })
}

fn hypocentre(row: &[f64]) -> Hypocentre {
    Hypocentre {
        place: [row[0], row[1], row[2]],
        depth_km: row[3],
        time_s: row[4],
    }
}

/// Each event has a range of `picks` and may have a fixed depth. Its row of `solutions` gets
/// its unit vector, depth and time; if that holds one already, it is only refined. A search adds
/// the cost, then the unit vector and cost of the best rival at least `apart` away, as a chord.
#[pyfunction]
fn locate(
    table: TableArrays<'_>,
    picks: PyReadonlyArrayDyn<'_, f64>,
    events: Vec<(usize, usize, Option<f64>)>,
    misfit: &str,
    apart: f64,
    mut solutions: PyReadwriteArrayDyn<'_, f64>,
    threads: usize,
) -> PyResult<()> {
    let (table, picks) = (&borrow(&table)?, input(&picks)?.as_chunks().0);
    let misfit = match misfit {
        "l1" => Misfit::L1,
        "l2" => Misfit::L2,
        _ => Misfit::Huber,
    };
    let (py, solutions) = (solutions.py(), output(&mut solutions)?);
    run(py, threads, |runner| {
        runner.for_each_block(solutions, 10, 1e6, |index, row, _| {
            let (first, last, depth_km) = events[index];
            let event = Event {
                table,
                picks: &picks[first..last],
                misfit,
            };
            let mut best = hypocentre(row);
            if row[0].is_nan() {
                let found = event.search(depth_km);
                best = found[0];
                row[5] = event.cost(&best);
                let squared = |at: &Hypocentre| {
                    (0..3)
                        .map(|i| (at.place[i] - best.place[i]).powi(2))
                        .sum::<f64>()
                };
                if let Some(rival) = found.iter().find(|at| squared(at) > apart * apart) {
                    row[6..9].copy_from_slice(&rival.place);
                    row[9] = event.cost(rival);
                }
            } else {
                best.depth_km = depth_km.unwrap_or(best.depth_km);
                best = event.refine(best, depth_km.is_none(), 200);
            }
            row[..3].copy_from_slice(&best.place);
            (row[3], row[4]) = (best.depth_km, best.time_s);
            Ok(())
        })
    })
}

/// For each pick and its own row of `sources`: the distance, the time and its three derivatives.
#[pyfunction]
fn trace_rays(
    table: TableArrays<'_>,
    picks: PyReadonlyArrayDyn<'_, f64>,
    sources: PyReadonlyArrayDyn<'_, f64>,
    mut found: PyReadwriteArrayDyn<'_, f64>,
) -> PyResult<()> {
    let (table, picks) = (&borrow(&table)?, input(&picks)?.as_chunks().0);
    let (py, sources, found) = (found.py(), input(&sources)?, output(&mut found)?);
    run(py, 1, |_| {
        for ((row, pick), source) in found
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(picks.chunks(1))
            .zip(sources.chunks(5))
        {
            *row = rays(table, &hypocentre(source), pick)
                .next()
                .expect("one pick gives one ray");
        }
        Ok(())
    })
}
