//! Gauss-Newton steps toward the corners, with the weights held.

use super::{Cluster, Sources, dot, loss};
use crate::runner::{Outcome, Watch};

/// In log10 of a corner. The curves are far from linear over more than this.
const LONGEST_STEP: f64 = 0.4;
const MOST_HALVINGS: usize = 8;
const MOST_GRADIENTS: usize = 500;
const GRADIENT_TOLERANCE: f64 = 1e-4;

/// The cost of curves x is (x - r)' L (x - r) / 2 - p' (x - r), plus that of the guesses.
///
/// Here r is `reference`, p is `pull`, and L sums the weighted squares of the differences within
/// each pair, about their mean.
pub struct Problem<'a> {
    pub cluster: &'a Cluster<'a>,
    pub sources: &'a Sources<'a>,
    pub weights: &'a [f64],
    pub reference: &'a [f64],
    pub pull: &'a [f64],
    pub centres: &'a [f64],
}

/// The cost at some unknowns, with its gradient and curvature.
struct Local {
    cost: f64,
    downhill: Vec<f64>,
    /// For each pair, the curvature in the two corners and in the difference of t*.
    blocks: Vec<[[f64; 3]; 3]>,
}

impl Problem<'_> {
    fn precision(&self, unknown: usize) -> f64 {
        if unknown < self.cluster.events() {
            self.sources.guess_sigma.powi(-2)
        } else {
            1.0
        }
    }

    fn trend_row(&self, event: usize) -> &[f64] {
        let count = self.centres.len() - self.cluster.events();
        &self.sources.trends[event * count..][..count]
    }

    /// Carries derivatives by each event's t* over to the trends.
    fn add_to_trends(&self, by_t_star: &[f64], sums: &mut [f64]) {
        for (event, value) in by_t_star.iter().enumerate() {
            for (sum, trend) in sums[by_t_star.len()..]
                .iter_mut()
                .zip(self.trend_row(event))
            {
                *sum += value * trend;
            }
        }
    }

    fn at(&self, unknowns: &[f64]) -> Local {
        let cluster = self.cluster;
        let (mut moves, slopes) = self.sources.curves(cluster.frequency_hz, unknowns);
        for (curve, reference) in moves.iter_mut().zip(self.reference) {
            *curve -= reference;
        }
        let losses: Vec<f64> = cluster.frequency_hz.iter().map(|&f| loss(f)).collect();
        let mut cost = -dot(self.pull, &moves);
        let mut downhill = vec![0.0; unknowns.len()];
        let mut by_t_star = vec![0.0; cluster.events()];
        for (event, pull) in self.pull.chunks(losses.len()).enumerate() {
            downhill[event] = dot(pull, cluster.row(&slopes, event));
            by_t_star[event] = dot(pull, &losses);
        }
        let mut blocks = Vec::with_capacity(cluster.pairs.len());
        for (&[i, j], weights) in cluster.pairs.iter().zip(self.weights.chunks(losses.len())) {
            let rows = [(&slopes, i), (&slopes, j), (&moves, i), (&moves, j)];
            let sums = covariances(weights, &losses, rows.map(|(all, k)| cluster.row(all, k)));
            cost += sums[3][3] / 2.0;
            downhill[i] -= sums[0][3];
            downhill[j] -= sums[1][3];
            by_t_star[i] -= sums[2][3];
            by_t_star[j] += sums[2][3];
            blocks.push([0, 1, 2].map(|a| [0, 1, 2].map(|b| sums[a][b])));
        }
        self.add_to_trends(&by_t_star, &mut downhill);
        for (k, (value, centre)) in unknowns.iter().zip(self.centres).enumerate() {
            cost += self.precision(k) * (value - centre).powi(2) / 2.0;
            downhill[k] -= self.precision(k) * (value - centre);
        }
        Local {
            cost,
            downhill,
            blocks,
        }
    }

    fn step(&self, local: &Local, watch: &Watch) -> Outcome<Vec<f64>> {
        let events = self.cluster.events();
        let pairs = || self.cluster.pairs.iter().zip(&local.blocks);
        let mut diagonal: Vec<f64> = (0..self.centres.len()).map(|k| self.precision(k)).collect();
        for (&[i, j], block) in pairs() {
            diagonal[i] += block[0][0];
            diagonal[j] += block[1][1];
            let trends = self.trend_row(i).iter().zip(self.trend_row(j));
            for (sum, (a, b)) in diagonal[events..].iter_mut().zip(trends) {
                *sum += block[2][2] * (a - b).powi(2);
            }
        }
        let times = |v: &[f64]| {
            let scaled = v.iter().enumerate().map(|(k, v)| self.precision(k) * v);
            let mut product: Vec<f64> = scaled.collect();
            let (t_stars, mut by_t_star) = (self.sources.t_stars(v), vec![0.0; events]);
            for (&[i, j], block) in pairs() {
                let apart = t_stars[i] - t_stars[j];
                let [a, b, c] = block.map(|row| row[0] * v[i] + row[1] * v[j] + row[2] * apart);
                product[i] += a;
                product[j] += b;
                by_t_star[i] += c;
                by_t_star[j] -= c;
            }
            self.add_to_trends(&by_t_star, &mut product);
            product
        };
        conjugate_gradients(times, &diagonal, &local.downhill, watch)
    }
}

/// Weighted sums of products about the means, of a pair's three derivatives and its move.
fn covariances(weights: &[f64], losses: &[f64], rows: [&[f64]; 4]) -> [[f64; 4]; 4] {
    let [slope_i, slope_j, move_i, move_j] = rows;
    let (mut total, mut means, mut sums) = (f64::MIN_POSITIVE, [0.0; 4], [[0.0; 4]; 4]);
    for (k, &weight) in weights.iter().enumerate().filter(|(_, w)| **w > 0.0) {
        let values = [slope_i[k], -slope_j[k], losses[k], move_i[k] - move_j[k]];
        total += weight;
        for a in 0..4 {
            means[a] += weight * values[a];
            for b in 0..4 {
                sums[a][b] += weight * values[a] * values[b];
            }
        }
    }
    [0, 1, 2, 3].map(|a| [0, 1, 2, 3].map(|b| sums[a][b] - means[a] * means[b] / total))
}

/// It has `arrived` when a step would lower the cost by less than that for each event.
pub fn descend(
    problem: &Problem,
    mut unknowns: Vec<f64>,
    (most_steps, arrived): (usize, f64),
    watch: &Watch,
) -> Outcome<Vec<f64>> {
    let events = problem.cluster.events();
    let mut here = problem.at(&unknowns);
    for _ in 0..most_steps {
        let step = problem.step(&here, watch)?;
        if dot(&step, &here.downhill) / 2.0 < arrived * events as f64 {
            break;
        }
        let lower = (0..MOST_HALVINGS).find_map(|halvings| {
            let mut trial = unknowns.clone();
            for (k, (value, step)) in trial.iter_mut().zip(&step).enumerate() {
                let longest = if k < events { LONGEST_STEP } else { f64::MAX };
                *value += (step / f64::from(1 << halvings)).clamp(-longest, longest);
            }
            let there = problem.at(&trial);
            (there.cost < here.cost).then_some((trial, there))
        });
        let Some(lower) = lower else { break };
        (unknowns, here) = lower;
    }
    Ok(unknowns)
}

/// Solves A x = `target` for a positive definite A, given its product with a vector.
pub fn conjugate_gradients(
    times: impl Fn(&[f64]) -> Vec<f64>,
    diagonal: &[f64],
    target: &[f64],
    watch: &Watch,
) -> Outcome<Vec<f64>> {
    let scaled = |v: &[f64]| -> Vec<f64> { v.iter().zip(diagonal).map(|(v, d)| v / d).collect() };
    let (mut x, mut residual) = (vec![0.0; target.len()], target.to_vec());
    let mut direction = scaled(&residual);
    let mut size = dot(&residual, &direction);
    let enough = size * GRADIENT_TOLERANCE.powi(2);
    for _ in 0..MOST_GRADIENTS {
        if size <= enough {
            break;
        }
        watch.check()?;
        let product = times(&direction);
        let length = size / dot(&direction, &product);
        for k in 0..x.len() {
            x[k] += length * direction[k];
            residual[k] -= length * product[k];
        }
        let next = scaled(&residual);
        let next_size = dot(&residual, &next);
        for (direction, next) in direction.iter_mut().zip(next) {
            *direction = next + next_size / size * *direction;
        }
        size = next_size;
    }
    Ok(x)
}
