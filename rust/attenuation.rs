//! The least absolute misfit of an attenuation curve, by search over grids.
//!
//! Event and site terms have been removed from the data and from each term of the curve, so a
//! record's residual at a node is `data + Σ b · spreading + c · distance`.

use crate::runner::{Outcome, Runner};
use crate::simd::{MAX_LANES, Path, Routine, Vector};

/// Values of `c` whose sums stay in registers together, and records that stay in cache.
const TILE: usize = 8;
const CHUNK: usize = 1024;

/// The records of one frequency: the data, the spreading terms, then the distance term.
/// Zeros pad each column to whole vectors.
pub struct Layer {
    columns: Vec<Vec<f64>>,
}

impl Layer {
    /// Takes these rows, each times its weight.
    pub fn new(values: &[f64], records: usize, rows: impl Iterator<Item = (usize, f64)>) -> Self {
        let rows: Vec<_> = rows.collect();
        let columns = values.chunks(records).map(|column| {
            let mut kept: Vec<_> = rows.iter().map(|&(i, weight)| weight * column[i]).collect();
            kept.resize(kept.len().next_multiple_of(MAX_LANES), 0.0);
            kept
        });
        Self {
            columns: columns.collect(),
        }
    }

    pub fn whole(values: &[f64], records: usize) -> Self {
        Self::new(values, records, (0..records).map(|i| (i, 1.0)))
    }

    fn records(&self) -> usize {
        self.columns[0].len()
    }
}

/// The sum of absolute residuals at one `b`, for each `c`.
struct Sums<'a> {
    layer: &'a Layer,
    b: &'a [f64],
    c: &'a [f64],
    sums: &'a mut [f64],
    scratch: &'a mut [f64; CHUNK],
}

impl Routine for Sums<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let columns = &self.layer.columns;
        self.sums.fill(0.0);
        for (chunk, distances) in columns[self.b.len() + 1].chunks(CHUNK).enumerate() {
            let rows = chunk * CHUNK..chunk * CHUNK + distances.len();
            let base = &mut self.scratch[..rows.len()];
            base.copy_from_slice(&columns[0][rows.clone()]);
            for (column, &b) in columns[1..].iter().zip(self.b) {
                let terms = column[rows.clone()].chunks_exact(V::LANES);
                for (base, term) in base.chunks_exact_mut(V::LANES).zip(terms) {
                    let sum = vector
                        .load(term)
                        .mul_add(vector.splat(b), vector.load(base));
                    sum.store(base);
                }
            }
            for (c, sums) in self.c.chunks(TILE).zip(self.sums.chunks_mut(TILE)) {
                let (mut factors, mut totals) =
                    ([vector.splat(0.0); TILE], [vector.splat(0.0); TILE]);
                for (factor, &c) in factors.iter_mut().zip(c) {
                    *factor = vector.splat(c);
                }
                let pairs = base
                    .chunks_exact(V::LANES)
                    .zip(distances.chunks_exact(V::LANES));
                for (base, distance) in pairs {
                    let (base, distance) = (vector.load(base), vector.load(distance));
                    for (total, &factor) in totals.iter_mut().zip(&factors) {
                        *total = *total + distance.mul_add(factor, base).abs();
                    }
                }
                for (sum, total) in sums.iter_mut().zip(totals) {
                    *sum += total.sum();
                }
            }
        }
    }
}

/// The sum of absolute residuals for each row of `nodes` (the `b`) and each `c`.
pub fn surface(
    runner: &Runner,
    layer: &Layer,
    nodes: &[f64],
    c: &[f64],
    sums: &mut [f64],
) -> Outcome {
    let (path, terms) = (runner.path, layer.columns.len() - 2);
    let row_ns = (layer.records() * c.len()) as f64 / 8.0;
    runner.for_each_block(sums, c.len(), row_ns, |first, rows, watch| {
        let scratch = &mut [0.0; CHUNK];
        for (row, sums) in rows.chunks_mut(c.len()).enumerate() {
            watch.check()?;
            let b = &nodes[(first + row) * terms..][..terms];
            path.run(Sums {
                layer,
                b,
                c,
                sums,
                scratch,
            });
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
    let (scratch, mut sums) = (&mut [0.0; CHUNK], [0.0; TILE]);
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
