//! Damped Gauss-Newton descent from a node, inside the grids' bounds and with fmax ≥ fc.

use super::{Grids, Shape, corner_term, cut_term};
use crate::runner::{Outcome, Watch};

/// ln fc, ln fmax and n.
type Point = [f64; 3];

const MOST_STEPS: usize = 300;
/// Descent ends when a step promises less than this fraction of the misfit.
const TOLERANCE: f64 = 1e-12;

const FC: Point = [1.0, 0.0, 0.0];
const FMAX: Point = [0.0, 1.0, 0.0];
const N: Point = [0.0, 0.0, 1.0];
const BOTH_CORNERS: Point = [1.0, 1.0, 0.0];
/// The directions that stay open inside the allowed region, and on each of its faces and edges.
const FACES: [&[Point]; 9] = [
    &[FC, FMAX, N],
    &[FC, FMAX],
    &[FC, N],
    &[FMAX, N],
    &[BOTH_CORNERS, N],
    &[FC],
    &[FMAX],
    &[N],
    &[BOTH_CORNERS],
];

/// One spectrum, with weights that sum to one.
pub struct Spectrum<'a> {
    pub log_frequency: &'a [f64],
    pub log_amplitude: &'a [f64],
    pub shares: &'a [f64],
}

/// The misfit around a point, with the level at its best.
struct Local {
    level: f64,
    variance: f64,
    downhill: Point,
    curvature: [Point; 3],
}

impl Spectrum<'_> {
    /// Returns the polished shape, its log level and the variance of its residuals.
    pub fn refine(&self, start: Shape, grids: Grids, watch: &Watch) -> Outcome<(Shape, f64, f64)> {
        let (lowest, highest) = grids.bounds();
        let region = Region {
            low: to_point(lowest),
            high: to_point(highest),
        };
        let mut rows = Vec::with_capacity(self.shares.len());
        let mut point = to_point(start);
        let mut here = self.expand(point, &mut rows);
        let mut damping = 1e-4;
        for _ in 0..MOST_STEPS {
            watch.check()?;
            let (step, gain) = here.best_step(point, &region, damping);
            if gain <= TOLERANCE * here.variance + 1e-28 {
                break;
            }
            let trial = add(point, 1.0, step);
            let there = self.expand(trial, &mut rows);
            let kept_promise = here.variance - there.variance > 0.25 * gain;
            damping = if kept_promise {
                f64::max(damping / 5.0, 1e-14)
            } else {
                damping * 5.0
            };
            if there.variance < here.variance {
                (point, here) = (trial, there);
            }
        }

        // A parameter on a bound equals it exactly, so that callers can tell.
        let mut shape = [point[0].exp(), point[1].exp(), point[2]];
        for (i, value) in shape.iter_mut().enumerate() {
            let near = |bound: &f64| (*value / bound - 1.0).abs() < 1e-12;
            *value = [lowest[i], highest[i]]
                .into_iter()
                .find(near)
                .unwrap_or(*value);
        }
        if shape[1] < shape[0] * (1.0 + 1e-12) {
            let tied = shape[0].max(lowest[1]).min(highest[0]).min(highest[1]);
            (shape[0], shape[1]) = (tied.max(lowest[0]), tied.max(lowest[1]));
        }
        Ok((shape, here.level, here.variance))
    }

    /// `rows` is room for each point's share, its three derivatives and its residual.
    fn expand(&self, [log_fc, log_fmax, n]: Point, rows: &mut Vec<(f64, [f64; 4])>) -> Local {
        rows.clear();
        let mut mean = [0.0; 4];
        let points = self
            .log_frequency
            .iter()
            .zip(self.log_amplitude)
            .zip(self.shares);
        for ((log_f, observed), &share) in points.filter(|(_, share)| **share > 0.0) {
            let above_fmax = log_f - log_fmax;
            let (square, power) = ((2.0 * (log_f - log_fc)).exp(), (n * above_fmax).exp());
            let cut_slope = 0.5 * power / (1.0 + power);
            let row = [
                2.0 * square / (1.0 + square),
                n * cut_slope,
                -above_fmax * cut_slope,
                observed - corner_term(square) - cut_term(power),
            ];
            mean = add(mean, share, row);
            rows.push((share, row));
        }
        let mut covariance = [[0.0; 4]; 4];
        for &(share, row) in rows.iter() {
            let row = add(row, -1.0, mean);
            for (sums, value) in covariance.iter_mut().zip(row) {
                *sums = add(*sums, share * value, row);
            }
        }
        let [fc, fmax, n, downhill] = covariance.map(|[a, b, c, _]| [a, b, c]);
        Local {
            level: mean[3],
            variance: covariance[3][3],
            downhill,
            curvature: [fc, fmax, n],
        }
    }
}

impl Local {
    /// The allowed step that promises most, and the fall in variance that it promises.
    fn best_step(&self, point: Point, region: &Region, damping: f64) -> (Point, f64) {
        let bend = |v: Point| add(self.curvature.map(|row| dot(row, v)), damping, v);
        let mut best = ([0.0; 3], 0.0);
        for face in FACES {
            // Once the directions are conjugate, each is minimised along on its own.
            let mut conjugate = [([0.0; 3], [0.0; 3]); 3];
            let mut step = [0.0; 3];
            for (i, &axis) in face.iter().enumerate() {
                let direction = conjugate[..i]
                    .iter()
                    .fold(axis, |direction, &(earlier, bent)| {
                        add(
                            direction,
                            -dot(direction, bent) / dot(earlier, bent),
                            earlier,
                        )
                    });
                let bent = bend(direction);
                conjugate[i] = (direction, bent);
                step = add(
                    step,
                    dot(self.downhill, direction) / dot(direction, bent),
                    direction,
                );
            }
            let step = add([0.0; 3], region.reach(point, step), step);
            let gain = 2.0 * dot(self.downhill, step) - dot(step, bend(step));
            if gain > best.1 {
                best = (step, gain);
            }
        }
        best
    }
}

struct Region {
    low: Point,
    high: Point,
}

impl Region {
    /// The fraction of a step that stays inside.
    fn reach(&self, point: Point, step: Point) -> f64 {
        let limit = |room: f64, pace: f64| {
            if pace > 0.0 {
                room.max(0.0) / pace
            } else {
                1.0
            }
        };
        let mut reach = limit(point[1] - point[0], step[0] - step[1]).min(1.0);
        for i in 0..3 {
            reach = reach.min(limit(self.high[i] - point[i], step[i]));
            reach = reach.min(limit(point[i] - self.low[i], -step[i]));
        }
        reach
    }
}

fn to_point([fc_hz, fmax_hz, n]: Shape) -> Point {
    [fc_hz.ln(), fmax_hz.ln(), n]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `a + factor * b`
fn add<const LEN: usize>(a: [f64; LEN], factor: f64, b: [f64; LEN]) -> [f64; LEN] {
    std::array::from_fn(|i| a[i] + factor * b[i])
}
