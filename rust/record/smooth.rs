//! Smoothing of power. The mean logarithm of a noisy spectrum would read a quarter low.

use std::f64::consts::LN_10;
use std::ops::Range;

use super::sum;

/// The lines to average about each centre. Line `i` lies at `(i + 1) * step_hz`.
pub struct Bands {
    lines: Vec<Range<usize>>,
    /// For each line, the centre at or below it and its share of the way to the next, in log.
    places: Vec<(usize, f64)>,
}

impl Bands {
    /// Each band reaches `decades` to either side, and at least `least_hz`.
    pub fn new(
        centres_hz: &[f64],
        decades: f64,
        least_hz: f64,
        step_hz: f64,
        count: usize,
    ) -> Self {
        let line_at = |frequency: f64| ((frequency / step_hz).ceil() as usize).saturating_sub(1);
        let lines = centres_hz.iter().map(|&centre| {
            let half = (centre * (decades * LN_10).sinh()).max(least_hz.min(centre / 2.0));
            let first = line_at(centre - half).min(count - 1);
            first..line_at(centre + half).clamp(first + 1, count)
        });
        let logs: Vec<_> = centres_hz.iter().map(|centre| centre.ln()).collect();
        let mut below = 0;
        let places = (1..=count).map(|line| {
            let log = (line as f64 * step_hz).ln();
            while below + 1 < logs.len() && logs[below + 1] <= log {
                below += 1;
            }
            let above = logs.get(below + 1).filter(|_| log > logs[below]);
            let share = above.map_or(0.0, |above| (log - logs[below]) / (above - logs[below]));
            (below, share)
        });
        Self {
            lines: lines.collect(),
            places: places.collect(),
        }
    }

    /// A mean across a steep slope reads high, so the ratio to a first trend is averaged.
    pub fn smooth(&self, power: &[f64]) -> Vec<f64> {
        let trend = self.means(power);
        let logs: Vec<_> = trend.iter().map(|mean| mean.max(1e-300).ln()).collect();
        let ratios: Vec<_> = power
            .iter()
            .zip(&self.places)
            .map(|(power, &(below, share))| {
                let above = logs[(below + 1).min(logs.len() - 1)];
                power * (-logs[below] - share * (above - logs[below])).exp()
            })
            .collect();
        let corrections = self.means(&ratios);
        trend.iter().zip(corrections).map(|(a, b)| a * b).collect()
    }

    fn means(&self, values: &[f64]) -> Vec<f64> {
        let mean = |lines: &Range<usize>| sum(&values[lines.clone()]) / lines.len() as f64;
        self.lines.iter().map(mean).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_steep_power_law_is_kept() {
        let centres: Vec<_> = (0..30).map(|i| 10_f64.powf(f64::from(i) / 20.0)).collect();
        let power: Vec<_> = (1..=8000)
            .map(|i| (f64::from(i) / 200.0).powi(-10))
            .collect();
        let smooth = Bands::new(&centres, 0.1, 0.0, 0.005, 8000).smooth(&power);
        for (value, centre) in smooth.iter().zip(&centres).skip(3).take(24) {
            assert!((value / centre.powi(-10) - 1.0).abs() < 0.05);
        }
    }
}
