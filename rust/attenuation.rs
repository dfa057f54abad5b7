//! The least absolute misfit of an attenuation curve, by search over grids.
//!
//! Event and site terms have been removed from the data and from each term of the curve, so a
//! record's residual at a node is `data + Σ b · spreading + c · distance`.
//!
//! With w = |distance|, and q the rest of the residual divided by `distance`, its magnitude is
//! w |q + c| = w (q − c) − 2 w min(q, −c). The first part follows from the sums of the columns,
//! which leaves two operations for each record and node.

use crate::runner::{Outcome, Runner};
use crate::simd::{MAX_LANES, Path, Routine, Vector};

/// The most values of `c` whose sums stay in registers together, and lines that stay in cache.
const TILE: usize = 8;
const CHUNK: usize = 128;
/// Stands in for a distance term of zero, so that it can divide.
const LEAST_DISTANCE: f64 = 1e-100;

/// One cache line of a column, so that no load straddles two.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([f64; MAX_LANES]);

/// The records of one frequency. Zeros pad each column to whole lines.
pub struct Layer {
    /// The data and then the spreading terms, each divided by the distance term.
    quotients: Vec<Vec<Line>>,
    weights: Vec<Line>,
    /// The weighted sum of each column of quotients, and the sum of the weights.
    totals: Vec<f64>,
    total_weight: f64,
}

impl Layer {
    /// Takes these rows, each times its weight, of the data, spreading terms and distance term.
    pub fn new(values: &[f64], records: usize, rows: impl Iterator<Item = (usize, f64)>) -> Self {
        let rows: Vec<_> = rows.collect();
        let (columns, distances) = values.split_at(values.len() - records);
        let mut weights = vec![Line::default(); rows.len().div_ceil(MAX_LANES)];
        let mut quotients = vec![weights.clone(); columns.len() / records];
        let (mut totals, mut total_weight) = (vec![0.0; quotients.len()], 0.0);
        for (place, (row, weight)) in rows.into_iter().enumerate() {
            let (line, lane) = (place / MAX_LANES, place % MAX_LANES);
            let magnitude = distances[row].abs().max(LEAST_DISTANCE);
            let (weight, inverse) = (
                weight.abs() * magnitude,
                distances[row].signum() / magnitude,
            );
            weights[line].0[lane] = weight;
            total_weight += weight;
            for (term, (column, total)) in quotients.iter_mut().zip(&mut totals).enumerate() {
                column[line].0[lane] = columns[term * records + row] * inverse;
                *total += weight * column[line].0[lane];
            }
        }
        Self {
            quotients,
            weights,
            totals,
            total_weight,
        }
    }

    pub fn whole(values: &[f64], records: usize) -> Self {
        Self::new(values, records, (0..records).map(|i| (i, 1.0)))
    }
}

/// The sum of absolute residuals at one `b`, for each `c`.
struct Sums<'a> {
    layer: &'a Layer,
    b: &'a [f64],
    c: &'a [f64],
    sums: &'a mut [f64],
    scratch: &'a mut [Line; CHUNK],
}

impl Routine for Sums<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let Self {
            layer,
            b,
            c,
            sums,
            scratch,
        } = self;
        sums.fill(0.0);
        // Tiles of like width, since a narrow one would wait on its own sums.
        let width = c.len().div_ceil(c.len().div_ceil(TILE));
        for (chunk, weights) in layer.weights.chunks(CHUNK).enumerate() {
            let q = &mut scratch[..weights.len()];
            q.copy_from_slice(&layer.quotients[0][chunk * CHUNK..][..weights.len()]);
            for (column, &b) in layer.quotients[1..].iter().zip(b) {
                for (q, term) in q.iter_mut().zip(&column[chunk * CHUNK..]) {
                    for at in (0..MAX_LANES).step_by(V::LANES) {
                        let (term, sum) = (vector.load(&term.0[at..]), vector.load(&q.0[at..]));
                        term.mul_add(vector.splat(b), sum).store(&mut q.0[at..]);
                    }
                }
            }
            for (c, sums) in c.chunks(width).zip(sums.chunks_mut(width)) {
                match c.len() {
                    ..=4 => add_minima::<V, 4>(vector, q, weights, c, sums),
                    5..=7 => add_minima::<V, 7>(vector, q, weights, c, sums),
                    _ => add_minima::<V, TILE>(vector, q, weights, c, sums),
                }
            }
        }
        let spreading: f64 = layer.totals[1..].iter().zip(b).map(|(t, b)| t * b).sum();
        for (sum, c) in sums.iter_mut().zip(c) {
            // Rounding could take a perfect fit below zero.
            *sum = (layer.totals[0] + spreading - c * layer.total_weight - 2.0 * *sum).abs();
        }
    }
}

/// Adds Σ w min(q, −c) to the sum of each of at most `WIDTH` values of `c`.
#[inline(always)]
fn add_minima<V: Vector, const WIDTH: usize>(
    vector: V,
    q: &[Line],
    weights: &[Line],
    c: &[f64],
    sums: &mut [f64],
) {
    let (mut caps, mut totals) = ([vector.splat(0.0); WIDTH], [vector.splat(0.0); WIDTH]);
    for (cap, &c) in caps.iter_mut().zip(c) {
        *cap = vector.splat(-c);
    }
    for (q, weight) in q.iter().zip(weights) {
        for at in (0..MAX_LANES).step_by(V::LANES) {
            let (q, weight) = (vector.load(&q.0[at..]), vector.load(&weight.0[at..]));
            for (total, &cap) in totals.iter_mut().zip(&caps) {
                *total = q.min(cap).mul_add(weight, *total);
            }
        }
    }
    for (sum, total) in sums.iter_mut().zip(totals) {
        *sum += total.sum();
    }
}

/// The sum of absolute residuals for each row of `nodes` (the `b`), each layer, and each value in
/// that layer's row of `c`.
pub fn surface(
    runner: &Runner,
    layers: &[Layer],
    nodes: &[f64],
    c: &[f64],
    sums: &mut [f64],
) -> Outcome {
    let (path, terms, count) = (
        runner.path,
        layers[0].quotients.len() - 1,
        c.len() / layers.len(),
    );
    let lines: usize = layers.iter().map(|layer| layer.weights.len()).sum();
    runner.for_each_block(sums, c.len(), (lines * count) as f64, |first, rows, _| {
        let scratch = &mut [Line::default(); CHUNK];
        // A layer stays in cache through the block's nodes.
        for (index, (layer, own)) in layers.iter().zip(c.chunks(count)).enumerate() {
            for (row, sums) in rows.chunks_mut(c.len()).enumerate() {
                path.run(Sums {
                    layer,
                    b: &nodes[(first + row) * terms..][..terms],
                    c: own,
                    sums: &mut sums[index * count..][..count],
                    scratch,
                });
            }
        }
        Ok(())
    })
}

/// From zero, finds the `b` that all layers share, followed by each layer's own `c`.
///
/// A small grid walks while its best node is on its edge, and else halves, from the first of
/// `steps` to the second. That suits columns which are orthogonal and of like size.
pub fn descend(
    path: Path,
    layers: &[Layer],
    (mut step, least_step): (f64, f64),
    solution: &mut [f64],
    check: impl Fn() -> Outcome,
) -> Outcome {
    const SIDE: usize = 5;
    const MOST_ROUNDS: usize = 200;
    let terms = solution.len() - layers.len();
    let (scratch, mut sums) = (&mut [Line::default(); CHUNK], [0.0; TILE]);
    let (mut trial, mut best) = (solution.to_vec(), solution.to_vec());
    let mut least = f64::INFINITY;
    for _ in 0..MOST_ROUNDS {
        let mut on_edge = false;
        for node in 0..SIDE.pow(terms as u32) {
            check()?;
            let (b, found) = trial.split_at_mut(terms);
            let (mut total, mut at_edge) = (0.0, false);
            for (axis, b) in b.iter_mut().enumerate() {
                let offset = (node / SIDE.pow(axis as u32) % SIDE) as f64 - (SIDE / 2) as f64;
                *b = solution[axis] + step * offset;
                at_edge |= offset.abs() == (SIDE / 2) as f64;
            }
            for ((layer, found), centre) in layers.iter().zip(found).zip(&solution[terms..]) {
                // The centre comes first, so that it wins a tie.
                let c = [0.0, -1.0, 1.0, -2.0, 2.0, -4.0, 4.0].map(|offset| centre + step * offset);
                path.run(Sums {
                    layer,
                    b,
                    c: &c,
                    sums: &mut sums[..c.len()],
                    scratch,
                });
                let place = (0..c.len()).fold(0, |at, i| if sums[i] < sums[at] { i } else { at });
                (*found, total) = (c[place], total + sums[place]);
                at_edge |= place >= c.len() - 2;
            }
            if total < least {
                (least, on_edge) = (total, at_edge);
                best.copy_from_slice(&trial);
            }
        }
        solution.copy_from_slice(&best);
        if !on_edge {
            step /= 2.0;
        }
        if step < least_step {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_and_tile_sums_the_residuals_even_at_no_distance() {
        let mut values: Vec<_> = (0..3 * 21).map(|i| f64::from(i).sin()).collect();
        values[42..46].copy_from_slice(&[0.0, -0.0, 1e-17, -1e-200]);
        let layers = [Layer::whole(&values, 21)];
        for runner in crate::runner::test_runners() {
            for count in 1..=25 {
                let c: Vec<_> = (0..count).map(|i| 0.3 * f64::from(i) - 2.0).collect();
                let mut sums = c.clone();
                surface(&runner, &layers, &[0.7], &c, &mut sums).unwrap();
                for (sum, c) in sums.iter().zip(c) {
                    let residual = |i: usize| values[i] + 0.7 * values[21 + i] + c * values[42 + i];
                    assert!((sum - (0..21).map(|i| residual(i).abs()).sum::<f64>()).abs() < 1e-12);
                }
            }
        }
    }

    #[test]
    fn outliers_do_not_move_the_solution() {
        let spreading: Vec<_> = (0..1500).map(|i| f64::from(i).sin()).collect();
        let distance: Vec<_> = (0..1500).map(|i| (2.3 * f64::from(i)).cos()).collect();
        let data =
            (0..1500).map(|i| -0.7 * spreading[i] + 1.9 * distance[i] + f64::from(i % 10 == 0));
        let values = [data.collect(), spreading.clone(), distance.clone()].concat();
        for path in Path::available() {
            let (layers, mut solution) = ([Layer::whole(&values, 1500)], [0.0; 2]);
            descend(path, &layers, (0.1, 1e-7), &mut solution, || Ok(())).unwrap();
            assert!((solution[0] - 0.7).abs() < 1e-5 && (solution[1] + 1.9).abs() < 1e-5);
        }
    }
}
