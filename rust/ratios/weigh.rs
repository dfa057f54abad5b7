//! The ratios at every common sensor, weighed by how well they follow the sources' curves.

use super::{Cluster, loss};
use crate::runner::{Outcome, Watch};

/// A ratio's weight is halved where its misfit is this many times the median.
const HALF_WEIGHT_MISFIT: f64 = 4.0;
/// Even flawless ratios are given this share of their stated variance.
const LEAST_MISFIT: f64 = 0.01;
/// Fewer common frequencies than this say nothing of a shape.
const FEWEST_POINTS: usize = 5;
/// A sensor's level has half its weight this far from the median, in log10, as with a wrong gain.
const HALF_WEIGHT_LEVEL: f64 = 0.5;

pub struct Weighed {
    /// A row for each pair, summed over its sensors.
    pub weights: Vec<f64>,
    /// A row for each record: the weighted residuals of the ratios that it is part of.
    pulls: Vec<f64>,
    /// Each pair's log10 ratio of moments, and the number of sensors that this amounts to.
    pub levels: Vec<(f64, f64)>,
}

/// Mean squares in log10: of an event's stacked residuals, and of those that unrelated residuals
/// at its sensors would give.
pub struct Departure {
    pub stacked: f64,
    pub by_chance: f64,
    pub sensors: usize,
}

impl Departure {
    pub fn shared(&self) -> f64 {
        (self.stacked - self.by_chance).max(0.0)
    }
}

/// One pair at one sensor.
struct Ratio {
    records: [usize; 2],
    level: f64,
    misfit: f64,
}

/// The records of two events that share a sensor.
fn common<'a>(cluster: &'a Cluster, [i, j]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> + 'a {
    let others = cluster.records(j);
    cluster.records(i).filter_map(move |record| {
        let found = cluster.sensors[others.clone()].binary_search(&cluster.sensors[record]);
        Some([record, others.start + found.ok()?])
    })
}

/// The variance that the difference between a pair's paths adds at each frequency.
fn path_variances(cluster: &Cluster, pair: usize) -> Vec<f64> {
    let [level, t_star] = cluster.path_sigmas[pair];
    let at = |frequency: &f64| level.powi(2) + (t_star * loss(*frequency)).powi(2);
    cluster.frequency_hz.iter().map(at).collect()
}

/// Fills in the weight of each point of a ratio, and what the curves leave of it.
fn compare(
    cluster: &Cluster,
    left: &[f64],
    of_paths: &[f64],
    [a, b]: [usize; 2],
    points: &mut [[f64; 2]],
) {
    let [left_a, left_b] = [a, b].map(|record| cluster.row(left, record));
    let [of_a, of_b] = [a, b].map(|record| cluster.row(cluster.variances, record));
    for (k, (point, of_paths)) in points.iter_mut().zip(of_paths).enumerate() {
        *point = [1.0 / (of_a[k] + of_b[k] + of_paths), left_a[k] - left_b[k]];
    }
}

fn measured(records: [usize; 2], points: &[[f64; 2]]) -> Option<Ratio> {
    let (mut count, mut total, mut sum, mut squares) = (0, 0.0, 0.0, 0.0);
    for [weight, residual] in points {
        count += usize::from(*weight > 0.0);
        total += weight;
        sum += weight * residual;
        squares += weight * residual * residual;
    }
    (count >= FEWEST_POINTS).then(|| Ratio {
        records,
        level: sum / total,
        misfit: (squares - sum * sum / total) / (count - 1) as f64,
    })
}

fn median(mut values: Vec<f64>) -> f64 {
    let count = values.len();
    if count == 0 {
        return 0.0;
    }
    let mut ranked = |rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1;
    (ranked(count / 2) + ranked((count - 1) / 2)) / 2.0
}

pub fn weigh(cluster: &Cluster, curves: &[f64], watch: &Watch) -> Outcome<Weighed> {
    let width = cluster.frequency_hz.len();
    let mut left = cluster.spectra.to_vec();
    for (event, curve) in curves.chunks(width).enumerate() {
        let records = cluster.records(event);
        for row in left[records.start * width..records.end * width].chunks_mut(width) {
            row.iter_mut().zip(curve).for_each(|(y, x)| *y -= x);
        }
    }
    let mut points = vec![[0.0; 2]; width];
    let mut by_pair: Vec<Vec<Ratio>> = Vec::with_capacity(cluster.pairs.len());
    for (pair, &events) in cluster.pairs.iter().enumerate() {
        watch.check()?;
        let of_paths = path_variances(cluster, pair);
        let ratios = common(cluster, events).filter_map(|records| {
            compare(cluster, &left, &of_paths, records, &mut points);
            measured(records, &points)
        });
        by_pair.push(ratios.collect());
    }
    let misfit = median(by_pair.iter().flatten().map(|each| each.misfit).collect());
    let usual = misfit.max(LEAST_MISFIT);
    let trust = |ratio: &Ratio| 1.0 / (1.0 + (ratio.misfit / usual / HALF_WEIGHT_MISFIT).powi(2));

    let mut weights = vec![0.0; cluster.pairs.len() * width];
    let mut pulls = vec![0.0; left.len()];
    for (pair, (ratios, stack)) in by_pair.iter().zip(weights.chunks_mut(width)).enumerate() {
        watch.check()?;
        let of_paths = path_variances(cluster, pair);
        for ratio in ratios {
            compare(cluster, &left, &of_paths, ratio.records, &mut points);
            let scale = cluster.pair_weights[pair] * trust(ratio) / usual;
            for (total, [weight, _]) in stack.iter_mut().zip(&points) {
                *total += scale * weight;
            }
            for (record, signed) in ratio.records.into_iter().zip([scale, -scale]) {
                for (pull, [weight, residual]) in pulls[record * width..].iter_mut().zip(&points) {
                    *pull += signed * weight * (residual - ratio.level);
                }
            }
        }
    }
    let levels = by_pair.iter().map(|ratios| level_of(ratios, trust));
    Ok(Weighed {
        weights,
        pulls,
        levels: levels.collect(),
    })
}

fn level_of(ratios: &[Ratio], trust: impl Fn(&Ratio) -> f64) -> (f64, f64) {
    let middle = median(ratios.iter().map(|each| each.level).collect());
    let (mut total, mut sum) = (0.0, 0.0);
    for ratio in ratios {
        let weight = trust(ratio) / (1.0 + ((ratio.level - middle) / HALF_WEIGHT_LEVEL).powi(4));
        total += weight;
        sum += weight * ratio.level;
    }
    (if total > 0.0 { sum / total } else { 0.0 }, total)
}

impl Weighed {
    /// A row for each event: the sum of its records' pulls, each times its sensor's factor.
    pub fn pull(&self, cluster: &Cluster, factor: impl Fn(usize) -> f64) -> Vec<f64> {
        let width = cluster.frequency_hz.len();
        let mut sums = vec![0.0; cluster.events() * width];
        for (event, sum) in sums.chunks_mut(width).enumerate() {
            for record in cluster.records(event) {
                let factor = factor(cluster.sensors[record]);
                for (sum, pull) in sum.iter_mut().zip(cluster.row(&self.pulls, record)) {
                    *sum += factor * pull;
                }
            }
        }
        sums
    }

    /// What each event's curve leaves of its ratios, stacked over sensors and partners.
    pub fn departures(&self, cluster: &Cluster) -> Vec<Departure> {
        let width = cluster.frequency_hz.len();
        let mut totals = vec![0.0; cluster.events() * width];
        for (pair, weights) in cluster.pairs.iter().zip(self.weights.chunks(width)) {
            for event in pair {
                for (total, weight) in totals[event * width..].iter_mut().zip(weights) {
                    *total += weight;
                }
            }
        }
        let pulls = self.pull(cluster, |_| 1.0);
        let of_event = |(event, totals): (usize, &[f64])| {
            let mean_square = |pulls: &[f64]| {
                let points = pulls.iter().zip(totals).filter(|(_, total)| **total > 0.0);
                let squares: f64 = points.map(|(pull, total)| pull * pull / total).sum();
                squares / totals.iter().sum::<f64>().max(f64::MIN_POSITIVE)
            };
            let records = cluster.records(event);
            let each: Vec<f64> = records
                .map(|record| mean_square(cluster.row(&self.pulls, record)))
                .collect();
            Departure {
                stacked: mean_square(cluster.row(&pulls, event)),
                by_chance: each.iter().sum(),
                sensors: each.iter().filter(|square| **square > 0.0).count().max(1),
            }
        };
        totals.chunks(width).enumerate().map(of_event).collect()
    }
}
