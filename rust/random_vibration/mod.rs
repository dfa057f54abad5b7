//! Peak response of oscillators from a Fourier spectrum and a duration.

mod peak_factor;

use std::f64::consts::TAU;

pub use peak_factor::PeakFactor;

use crate::runner::{Outcome, Runner};
use crate::simd::{MAX_LANES, Routine, Vector};

/// Oscillators in one panel of the table, and the moments of two spectra summed in one pass.
const PANEL: usize = 2 * MAX_LANES;
const SUMS: usize = 6;

/// How much longer than the ground an oscillator shakes.
#[derive(Clone, Copy)]
pub enum Lengthening<'a> {
    None,
    BooreJoyner,
    /// For each spectrum, the four nodes of the table around it: a weight and seven coefficients.
    BooreThompson(&'a [[[f64; 8]; 4]]),
}

pub struct Vibration<'a> {
    pub frequency_hz: &'a [f64],
    pub amplitudes: &'a [f64],
    pub durations_s: &'a [f64],
    /// Zero stands for the ground itself.
    pub periods_s: &'a [f64],
    pub damping: f64,
    pub peak_factor: PeakFactor,
    pub lengthening: Lengthening<'a>,
}

pub fn peak_responses(runner: &Runner, job: &Vibration, peaks: &mut [f64]) -> Outcome {
    let (lines, periods) = (job.frequency_hz.len(), job.periods_s.len());
    let (transfer, weights) = (job.squared_transfer(), job.moment_weights());
    let path = runner.path;
    let row_ns = (periods * (lines / 4 + 30)) as f64;
    runner.for_each_block(peaks, periods, row_ns, |first, rows, watch| {
        let mut terms = vec![[0.0; SUMS]; lines];
        for (pair, peaks) in rows.chunks_mut(2 * periods).enumerate() {
            watch.check()?;
            let first = first + 2 * pair;
            let spectra = job.amplitudes[first * lines..].chunks(lines).take(2);
            for (half, spectrum) in spectra.enumerate() {
                for ((terms, weights), amplitude) in terms.iter_mut().zip(&weights).zip(spectrum) {
                    terms.as_chunks_mut().0[half] = weights.map(|w| w * amplitude * amplitude);
                }
            }
            for (panel, transfer) in transfer.chunks(lines).enumerate() {
                let sums = path.run(Moments {
                    terms: &terms,
                    transfer,
                });
                for (half, peaks) in peaks.chunks_mut(periods).enumerate() {
                    for (lane, peak) in peaks[panel * PANEL..].iter_mut().take(PANEL).enumerate() {
                        let moments = [0, 1, 2].map(|order| sums[3 * half + order][lane]);
                        *peak =
                            job.peak(first + half, job.periods_s[panel * PANEL + lane], moments);
                    }
                }
            }
        }
        Ok(())
    })
}

impl Vibration<'_> {
    /// For each panel of oscillators, a row for each frequency.
    fn squared_transfer(&self) -> Vec<[f64; PANEL]> {
        let mut table = Vec::new();
        for chunk in self.periods_s.chunks(PANEL) {
            let mut periods = [0.0; PANEL];
            periods[..chunk.len()].copy_from_slice(chunk);
            table.extend(self.frequency_hz.iter().map(|frequency| {
                periods.map(|period| {
                    let squared = (frequency * period).powi(2);
                    1.0 / ((1.0 - squared).powi(2) + 4.0 * self.damping.powi(2) * squared)
                })
            }));
        }
        table
    }

    /// The trapezoidal rule for 2 ∫ ωᵏ df.
    fn moment_weights(&self) -> Vec<[f64; 3]> {
        let (f, [first, second]) = (self.frequency_hz, self.peak_factor.orders());
        let weights = (0..f.len()).map(|i| {
            let width = f[(i + 1).min(f.len() - 1)] - f[i.saturating_sub(1)];
            [0, first, second].map(|order| width * (TAU * f[i]).powi(order))
        });
        weights.collect()
    }

    #[inline]
    fn peak(&self, spectrum: usize, period_s: f64, moments: [f64; 3]) -> f64 {
        if moments.contains(&0.0) {
            return 0.0;
        }
        let duration_s = self.durations_s[spectrum];
        let (ratio, ringing) = (period_s / duration_s, 1.0 / (TAU * self.damping));
        let longer = match self.lengthening {
            Lengthening::BooreJoyner => 1.0 + ringing * ratio / (1.0 + ratio.powi(3) / 3.0),
            Lengthening::BooreThompson(coefficients) if period_s > 0.0 => {
                let nodes = coefficients[spectrum].iter().filter(|node| node[0] > 0.0);
                let factors = nodes.map(|&[weight, c1, c2, c3, c4, c5, c6, c7]| {
                    let power = ratio.powf(c3);
                    let level = c1 + c2 * (1.0 - power) / (1.0 + power);
                    let tail = c4 * ringing * (ratio / (1.0 + c5 * ratio.powf(c6))).powf(c7);
                    (level * (1.0 + tail)).powf(weight)
                });
                factors.product()
            }
            _ => 1.0,
        };
        self.peak_factor.of(moments, duration_s) * (moments[0] / (duration_s * longer)).sqrt()
    }
}

/// A small matrix product whose sums stay in registers.
struct Moments<'a> {
    terms: &'a [[f64; SUMS]],
    transfer: &'a [[f64; PANEL]],
}

impl Routine for Moments<'_> {
    type Output = [[f64; PANEL]; SUMS];

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Self::Output {
        let mut output = [[0.0; PANEL]; SUMS];
        for start in (0..PANEL).step_by(2 * V::LANES) {
            let mut sums = [[vector.splat(0.0); 2]; SUMS];
            for (terms, transfer) in self.terms.iter().zip(self.transfer) {
                let left = vector.load(&transfer[start..]);
                let right = vector.load(&transfer[start + V::LANES..]);
                for (sums, &term) in sums.iter_mut().zip(terms) {
                    let term = vector.splat(term);
                    *sums = [term.mul_add(left, sums[0]), term.mul_add(right, sums[1])];
                }
            }
            for (row, [left, right]) in output.iter_mut().zip(sums) {
                left.store(&mut row[start..]);
                right.store(&mut row[start + V::LANES..]);
            }
        }
        output
    }
}
