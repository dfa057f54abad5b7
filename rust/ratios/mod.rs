//! The corner frequencies and relative moments of a cluster of earthquakes, from spectral ratios.
//!
//! In log10 amplitude, the ratio of two events at one sensor is the difference of their sources'
//! curves, plus a level of its own. The levels are projected out while the corners are found, and
//! then give the moments. Time and memory grow in step with the number of pairs.

mod descent;
mod levels;
#[cfg(test)]
mod tests;
mod weigh;

use rand_distr::{Distribution, StandardNormal};

use crate::runner::{Outcome, Runner, Watch};
use crate::simulation::generator;
use descent::{Problem, descend};
use weigh::{Departure, Weighed, weigh};

/// Rounds of weighing and descent, and the move in log10 of a corner at which they end.
const MOST_ROUNDS: usize = 30;
const SETTLED: f64 = 2e-3;
/// The most steps of a descent, and the gain at which it ends. A draw needs less care.
const STEPS_IN_ROUND: (usize, f64) = (3, 1e-6);
const STEPS_IN_DRAW: (usize, f64) = (8, 1e-3);

/// The spectra of a cluster. Curves are rows over `frequency_hz`.
pub struct Cluster<'a> {
    pub frequency_hz: &'a [f64],
    /// log10 amplitude, with a row for each record.
    pub spectra: &'a [f64],
    /// The variance of each point, which is infinite outside the record's band.
    pub variances: &'a [f64],
    /// Each record's sensor, rising within an event.
    pub sensors: &'a [usize],
    /// Where each event's records begin, and where the last one's end.
    pub starts: &'a [usize],
    pub pairs: &'a [[usize; 2]],
    pub pair_weights: &'a [f64],
    /// How far the two paths of each pair differ: a standard deviation of log10 amplitude, and one
    /// of t* in s.
    pub path_sigmas: &'a [[f64; 2]],
}

/// What is assumed of the sources, and of the paths that neighbours do not share.
pub struct Sources<'a> {
    pub falloff: f64,
    /// One for Brune's corner, and two for Boatwright's.
    pub sharpness: f64,
    /// log10 of the factor by which each event's two corners lie off the single one.
    pub parted: &'a [f64],
    /// log10 of each corner's first guess, and its standard deviation, which keeps it finite.
    pub guesses: &'a [f64],
    pub guess_sigma: f64,
    /// log10 of each event's moment when it is measured alone, and its standard deviation.
    pub moments: &'a [f64],
    pub moment_sigma: f64,
    /// A row for each event: its t*, in s, for one standard deviation of each unknown trend.
    pub trends: &'a [f64],
}

pub struct Resampling {
    pub seed: u64,
    /// The correlation of a source's departure from its curve between adjacent frequencies.
    pub persistence: f64,
    /// The size of the drawn departures over that of the ones that all sensors show.
    pub departure: f64,
}

impl Resampling {
    /// What all sensors show is an error of the model. The rest makes up for how little the
    /// residuals of few sensors say of their errors.
    fn size_of(&self, seen: &Departure) -> f64 {
        (self.departure.powi(2) * seen.shared() + 2.0 * seen.by_chance / seen.sensors as f64).sqrt()
    }
}

/// The columns of the solution: log10 corner, log10 moment, t*, the rms departure from the curve,
/// and the part of that which is beyond chance.
pub const COLUMNS: usize = 5;

impl Cluster<'_> {
    fn events(&self) -> usize {
        self.starts.len() - 1
    }

    fn row<'b>(&self, rows: &'b [f64], index: usize) -> &'b [f64] {
        let width = self.frequency_hz.len();
        &rows[index * width..][..width]
    }

    fn records(&self, event: usize) -> std::ops::Range<usize> {
        self.starts[event]..self.starts[event + 1]
    }
}

impl Sources<'_> {
    /// The t* of each event. Unknowns are the log10 corners, followed by the trends.
    fn t_stars(&self, unknowns: &[f64]) -> Vec<f64> {
        let sizes = &unknowns[self.guesses.len()..];
        (0..self.guesses.len())
            .map(|event| dot(&self.trends[event * sizes.len()..][..sizes.len()], sizes))
            .collect()
    }

    /// Each event's curve, and the change of that with its log10 corner.
    fn curves(&self, frequency_hz: &[f64], unknowns: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let power = self.falloff * self.sharpness;
        let raised: Vec<f64> = frequency_hz.iter().map(|f| f.powf(power)).collect();
        let size = self.guesses.len() * raised.len();
        let (mut curves, mut slopes) = (Vec::with_capacity(size), Vec::with_capacity(size));
        for (event, t_star) in self.t_stars(unknowns).into_iter().enumerate() {
            let [lower, upper] = [-1.0, 1.0]
                .map(|side| 10f64.powf(-power * (unknowns[event] + side * self.parted[event])));
            for (frequency, raised) in frequency_hz.iter().zip(&raised) {
                let (a, b) = (1.0 + raised * lower, 1.0 + raised * upper);
                curves.push(loss(*frequency) * t_star - 0.5 / self.sharpness * (a * b).log10());
                slopes.push(self.falloff * (1.0 - 0.5 * (a + b) / (a * b)));
            }
        }
        (curves, slopes)
    }
}

/// The change of log10 amplitude with t*.
fn loss(frequency_hz: f64) -> f64 {
    -std::f64::consts::PI * std::f64::consts::LOG10_E * frequency_hz
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Fills a row of `solution` for each event, and each row of `draws` with resampled log10 corners.
pub fn solve(
    runner: &Runner,
    (cluster, sources): (&Cluster, &Sources),
    resampling: &Resampling,
    solution: &mut [f64],
    draws: &mut [f64],
) -> Outcome {
    let (events, watch) = (cluster.events(), runner.watch());
    let mut centres = sources.guesses.to_vec();
    centres.resize(events + sources.trends.len() / events, 0.0);
    let mut unknowns = centres.clone();
    let mut curves = sources.curves(cluster.frequency_hz, &unknowns).0;
    let mut weighed = weigh(cluster, &curves, &watch)?;
    for _ in 0..MOST_ROUNDS {
        let problem = Problem {
            cluster,
            sources,
            weights: &weighed.weights,
            reference: &curves,
            pull: &weighed.pull(cluster, |_| 1.0),
            centres: &centres,
        };
        let found = descend(&problem, unknowns.clone(), STEPS_IN_ROUND, &watch)?;
        let moves = found.iter().zip(&unknowns).take(events);
        let moved = moves.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        unknowns = found;
        curves = sources.curves(cluster.frequency_hz, &unknowns).0;
        drop(weighed);
        weighed = weigh(cluster, &curves, &watch)?;
        if moved < SETTLED {
            break;
        }
    }
    let moments = levels::moments(cluster, sources, &weighed.levels, &watch)?;
    let (t_stars, departures) = (sources.t_stars(&unknowns), weighed.departures(cluster));
    for (event, row) in solution.chunks_mut(COLUMNS).enumerate() {
        let seen = &departures[event];
        let [rms, shared] = [seen.stacked, seen.shared()].map(f64::sqrt);
        row.copy_from_slice(&[unknowns[event], moments[event], t_stars[event], rms, shared]);
    }
    let best = Best {
        cluster,
        sources,
        weighed: &weighed,
        unknowns: &unknowns,
        centres: &centres,
        curves: &curves,
        departures: &departures,
    };
    let draw_ns = 20.0 * weighed.weights.len() as f64;
    runner.for_each_block(draws, events, draw_ns, |first, rows, watch| {
        for (number, row) in rows.chunks_mut(events).enumerate() {
            row.copy_from_slice(&best.redrawn(resampling, first + number, watch)?[..events]);
        }
        Ok(())
    })
}

/// The solution, with all that its resampling starts from.
struct Best<'a> {
    cluster: &'a Cluster<'a>,
    sources: &'a Sources<'a>,
    weighed: &'a Weighed,
    unknowns: &'a [f64],
    centres: &'a [f64],
    curves: &'a [f64],
    departures: &'a [Departure],
}

impl Best<'_> {
    /// Solves again with each sensor's residuals times a random factor (a wild bootstrap), with a
    /// random departure of each source from its curve, and with other guesses. A corner that only
    /// its guess holds therefore scatters widely.
    fn redrawn(&self, resampling: &Resampling, number: usize, watch: &Watch) -> Outcome<Vec<f64>> {
        let cluster = self.cluster;
        let mut random = generator(resampling.seed, number as u64);
        let mut normal = || -> f64 { StandardNormal.sample(&mut random) };
        let sensors = cluster.sensors.iter().max().map_or(0, |last| last + 1);
        // Residuals are smaller than errors, by what the fit has absorbed.
        let records = cluster.sensors.len() as f64 / cluster.events() as f64;
        let unabsorbed = (records / (records - 1.0).max(1.0)).sqrt();
        let factors: Vec<f64> = (0..sensors).map(|_| 1.0 + unabsorbed * normal()).collect();

        let mut reference = self.curves.to_vec();
        let fresh = (1.0 - resampling.persistence.powi(2)).sqrt();
        let rows = reference.chunks_mut(cluster.frequency_hz.len());
        for (curve, seen) in rows.zip(self.departures) {
            let size = resampling.size_of(seen);
            let mut departure = normal();
            for value in curve {
                departure = resampling.persistence * departure + fresh * normal();
                *value += size * departure;
            }
        }
        let mut centres = self.centres.to_vec();
        let (corners, trends) = centres.split_at_mut(cluster.events());
        let (shared, sigma) = (normal(), self.sources.guess_sigma * 0.5f64.sqrt());
        for centre in corners {
            *centre += sigma * (shared + normal());
        }
        trends.fill_with(normal);
        let problem = Problem {
            cluster,
            sources: self.sources,
            weights: &self.weighed.weights,
            reference: &reference,
            pull: &self.weighed.pull(cluster, |sensor| factors[sensor]),
            centres: &centres,
        };
        descend(&problem, self.unknowns.to_vec(), STEPS_IN_DRAW, watch)
    }
}
