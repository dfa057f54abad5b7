//! Peak response of oscillators from a Fourier spectrum and a duration.

mod peak_factor;

use std::f64::consts::TAU;

pub use peak_factor::PeakFactor;

use crate::runner::{Outcome, Runner};
use crate::simd::{MAX_LANES, Routine, Vector};

/// Oscillators in one panel of the table, and spectra that share one reading of it.
const PANEL: usize = MAX_LANES;
const GROUP: usize = 8;

/// A value for each oscillator of a panel.
type Panel = [f64; PANEL];

/// One cache line, so that no load straddles two.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line(Panel);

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
    let group_ns = (GROUP * periods * (lines / 10 + 20)) as f64;
    runner.for_each_block(peaks, GROUP * periods, group_ns, |first, groups, watch| {
        let mut power = vec![[0.0; GROUP]; lines];
        for (group, peaks) in groups.chunks_mut(GROUP * periods).enumerate() {
            watch.check()?;
            let first = (first + group) * GROUP;
            path.run(Group {
                job,
                first,
                power: &mut power,
                weights: &weights,
                transfer: &transfer,
                peaks,
            });
        }
        Ok(())
    })
}

/// The peaks of up to `GROUP` spectra, from number `first`.
struct Group<'a> {
    job: &'a Vibration<'a>,
    first: usize,
    power: &'a mut [[f64; GROUP]],
    weights: &'a [[f64; 3]],
    transfer: &'a [Line],
    peaks: &'a mut [f64],
}

impl Routine for Group<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self, vector: V) {
        self.square(vector);
        let (job, count) = (self.job, self.job.periods_s.len());
        let panels = self.transfer.chunks(self.power.len());
        for (panel, (transfer, periods_s)) in panels.zip(job.periods_s.chunks(PANEL)).enumerate() {
            let (moments, padded) = (self.moments(vector, transfer), padded(periods_s));
            for (row, (peaks, moments)) in self.peaks.chunks_mut(count).zip(&moments).enumerate() {
                let found = job.peaks(self.first + row, &padded, moments);
                for (peak, found) in peaks[panel * PANEL..].iter_mut().zip(found) {
                    *peak = found;
                }
            }
        }
    }
}

impl Group<'_> {
    /// Fills `power` with the weighted squares, a line for each frequency.
    #[inline(always)]
    fn square<V: Vector>(&mut self, vector: V) {
        let (lines, last) = (self.power.len(), self.job.durations_s.len() - 1);
        // A short group repeats the last spectrum.
        let spectra: [&[f64]; GROUP] = std::array::from_fn(|row| {
            &self.job.amplitudes[(self.first + row).min(last) * lines..][..lines]
        });
        let fours = self.power.as_chunks_mut::<4>().0.iter_mut();
        for (i, (power, weights)) in fours.zip(self.weights.as_chunks::<4>().0).enumerate() {
            for at in (0..GROUP).step_by(V::LANES) {
                let columns = vector.transpose(|lane| spectra[at + lane].as_chunks().0[i]);
                for ((power, weights), column) in power.iter_mut().zip(weights).zip(columns) {
                    let amplitude = vector.lanes(column);
                    (vector.splat(weights[0]) * amplitude * amplitude).store(&mut power[at..]);
                }
            }
        }
        for line in lines / 4 * 4..lines {
            self.power[line] = spectra.map(|row| self.weights[line][0] * row[line] * row[line]);
        }
    }

    /// The three moments of each spectrum, for one panel.
    #[inline(always)]
    fn moments<V: Vector>(&self, vector: V, transfer: &[Line]) -> [[Panel; 3]; GROUP] {
        let mut moments = [[[0.0; PANEL]; 3]; GROUP];
        // Only the widest path has the registers for a whole group.
        if V::LANES == MAX_LANES {
            self.sum::<V, 0, GROUP>(vector, transfer, &mut moments);
        } else {
            self.sum::<V, 0, 3>(vector, transfer, &mut moments);
            self.sum::<V, 3, 6>(vector, transfer, &mut moments);
            self.sum::<V, 6, GROUP>(vector, transfer, &mut moments);
        }
        moments
    }

    /// A small matrix product for the spectra `FROM..TO`, whose sums stay in registers.
    #[inline(always)]
    fn sum<V: Vector, const FROM: usize, const TO: usize>(
        &self,
        vector: V,
        transfer: &[Line],
        moments: &mut [[Panel; 3]; GROUP],
    ) {
        for at in (0..PANEL / V::LANES).map(|i| i * V::LANES) {
            let mut sums = [[vector.splat(0.0); 3]; GROUP];
            for ((power, weights), line) in self.power.iter().zip(self.weights).zip(transfer) {
                let gain = vector.load(&line.0[at..]);
                let gains = [
                    gain,
                    gain * vector.splat(weights[1]),
                    gain * vector.splat(weights[2]),
                ];
                for row in FROM..TO {
                    let power = vector.splat(power[row]);
                    for (sum, gain) in sums[row].iter_mut().zip(gains) {
                        *sum = power.mul_add(gain, *sum);
                    }
                }
            }
            for row in FROM..TO {
                for (moment, sum) in moments[row].iter_mut().zip(sums[row]) {
                    sum.store(&mut moment[at..]);
                }
            }
        }
    }
}

#[inline(always)]
fn padded(periods_s: &[f64]) -> Panel {
    std::array::from_fn(|lane| periods_s[lane.min(periods_s.len() - 1)])
}

impl Vibration<'_> {
    /// For each panel of oscillators, a line for each frequency.
    fn squared_transfer(&self) -> Vec<Line> {
        let panels = self.periods_s.chunks(PANEL);
        let mut table = Vec::with_capacity(panels.len() * self.frequency_hz.len());
        for periods_s in panels.map(padded) {
            table.extend(self.frequency_hz.iter().map(|frequency| {
                Line(periods_s.map(|period| {
                    let squared = (frequency * period).powi(2);
                    1.0 / ((1.0 - squared).powi(2) + 4.0 * self.damping.powi(2) * squared)
                }))
            }));
        }
        table
    }

    /// The trapezoidal rule's weight for 2 ∫ df, and the two powers of ω.
    fn moment_weights(&self) -> Vec<[f64; 3]> {
        let (f, [first, second]) = (self.frequency_hz, self.peak_factor.orders());
        let weights = (0..f.len()).map(|i| {
            let width = f[(i + 1).min(f.len() - 1)] - f[i.saturating_sub(1)];
            [width, (TAU * f[i]).powi(first), (TAU * f[i]).powi(second)]
        });
        weights.collect()
    }

    /// Each step is a loop over the panel without calls, which the compiler turns into vectors.
    #[inline(always)]
    fn peaks(&self, spectrum: usize, periods_s: &Panel, moments: &[Panel; 3]) -> Panel {
        let duration_s = self.durations_s[spectrum];
        let (rate_hz, ringing) = (1.0 / duration_s, 1.0 / (TAU * self.damping));
        let mut longer = [1.0; PANEL];
        match self.lengthening {
            Lengthening::None => {}
            Lengthening::BooreJoyner => {
                for (longer, period_s) in longer.iter_mut().zip(periods_s) {
                    let ratio = period_s * rate_hz;
                    *longer += 3.0 * ringing * ratio / (3.0 + ratio * ratio * ratio);
                }
            }
            Lengthening::BooreThompson(nodes) => {
                longer = periods_s
                    .map(|period_s| boore_thompson(&nodes[spectrum], period_s * rate_hz, ringing));
            }
        }
        let mut peaks = self.peak_factor.of(moments, duration_s);
        let [m0, m2, other] = moments;
        for lane in 0..PANEL {
            let peak = peaks[lane] * (m0[lane] * rate_hz / longer[lane]).sqrt();
            let silent = (m0[lane] == 0.0) | (m2[lane] == 0.0) | (other[lane] == 0.0);
            peaks[lane] = if silent { 0.0 } else { peak };
        }
        peaks
    }
}

/// The oscillator's duration over the ground's, at this ratio of period to duration.
fn boore_thompson(nodes: &[[f64; 8]; 4], ratio: f64, ringing: f64) -> f64 {
    let nodes = nodes.iter().filter(|node| node[0] > 0.0 && ratio > 0.0);
    let factors = nodes.map(|&[weight, c1, c2, c3, c4, c5, c6, c7]| {
        let power = ratio.powf(c3);
        let level = c1 + c2 * (1.0 - power) / (1.0 + power);
        let tail = c4 * ringing * (ratio / (1.0 + c5 * ratio.powf(c6))).powf(c7);
        (level * (1.0 + tail)).powf(weight)
    });
    factors.product()
}
