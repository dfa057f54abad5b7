//! Peak response of oscillators from a Fourier spectrum and a duration.

mod moments;
mod peak_factor;
mod quadrature;

use std::f64::consts::TAU;

use moments::{Powers, Slot};
pub use peak_factor::PeakFactor;
use quadrature::Quadrature;

use crate::runner::{Outcome, Runner};
use crate::simd::{MAX_LANES, Routine, Vector};

/// Oscillators in one panel of the table, and spectra that share one reading of it.
const PANEL: usize = MAX_LANES;
const GROUP: usize = MAX_LANES;
const LARGEST_AMPLITUDE: f64 = 1e100;

/// A value for each oscillator of a panel.
type Panel = [f64; PANEL];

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

/// Writes a row of periods for each spectrum.
///
/// An amplitude that is negative, NaN or too large makes its row NaN. That spares the caller two
/// passes over the input, which no second thread would share.
pub fn peak_responses(runner: &Runner, job: &Vibration, peaks: &mut [f64]) -> Outcome {
    let (lines, periods) = (job.frequency_hz.len(), job.periods_s.len());
    let (path, quadrature) = (runner.path, Quadrature::new(job));
    let group_ns = (GROUP * periods * (lines / 20 + 20)) as f64;
    runner.for_each_block(peaks, GROUP * periods, group_ns, |first, groups, watch| {
        let mut slots = vec![Slot::default(); quadrature.powers.len()];
        for (group, peaks) in groups.chunks_mut(GROUP * periods).enumerate() {
            watch.check()?;
            path.run(Group {
                job,
                first: (first + group) * GROUP,
                quadrature: &quadrature,
                slots: &mut slots,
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
    quadrature: &'a Quadrature,
    slots: &'a mut [Slot],
    peaks: &'a mut [f64],
}

impl Routine for Group<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let (job, count) = (self.job, self.job.periods_s.len());
        let (lines, last) = (job.frequency_hz.len(), job.durations_s.len() - 1);
        // A short group repeats the last spectrum.
        let spectra: [&[f64]; GROUP] = std::array::from_fn(|row| {
            &job.amplitudes[(self.first + row).min(last) * lines..][..lines]
        });
        let powers = Powers::new(vector, self.quadrature, spectra, self.slots);
        let panels = self
            .quadrature
            .readings
            .iter()
            .zip(job.periods_s.chunks(PANEL));
        for (panel, (reading, periods_s)) in panels.enumerate() {
            let (moments, padded) = (powers.moments(reading), padded(periods_s));
            for (row, (peaks, moments)) in self.peaks.chunks_mut(count).zip(&moments).enumerate() {
                let found = job.peaks(self.first + row, &padded, moments);
                match peaks[panel * PANEL..].first_chunk_mut() {
                    Some(whole) => *whole = found,
                    None => peaks[panel * PANEL..].copy_from_slice(&found[..periods_s.len()]),
                }
            }
        }
        for (peaks, spectrum) in self.peaks.chunks_mut(count).zip(spectra) {
            let mut sound = true;
            for &amplitude in spectrum {
                sound &= (amplitude >= 0.0) & (amplitude <= LARGEST_AMPLITUDE);
            }
            if !sound {
                peaks.fill(f64::NAN);
            }
        }
    }
}

#[inline(always)]
fn padded(periods_s: &[f64]) -> Panel {
    std::array::from_fn(|lane| periods_s[lane.min(periods_s.len() - 1)])
}

impl Vibration<'_> {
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
