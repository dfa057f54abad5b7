//! The spectrum of ground velocity in a tapered window.
//!
//! Long periods are filtered out before the window is cut, or microseisms and drift would leak
//! across the spectrum. The cut is made in velocity, the flattest of the three motions, and with
//! the sensor's own shape left in, so that its noise is not raised first.

use std::f64::consts::{FRAC_PI_2, TAU};

use realfft::num_complex::Complex64;

use super::{sum, sum_by};
use crate::fft::{forward_plan, inverse_plan};

/// Samples around a window, and their instrument.
pub struct Channel<'a> {
    pub samples: &'a [f64],
    /// Time of the first sample, from the window's start.
    pub start_s: f64,
    /// 0, 1 or 2 as the gain is to displacement, velocity or acceleration.
    pub order: i32,
    pub gain: f64,
    pub zeros: &'a [Complex64],
    pub poles: &'a [Complex64],
    /// Rising frequencies, and the amplitude of the digital filters at each.
    pub filters: (&'a [f64], &'a [f64]),
}

impl Channel<'_> {
    /// Whether one `Recipe` serves both, as it does for the axes of most sensors.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.samples.len(), self.start_s, self.order)
            == (other.samples.len(), other.start_s, other.order)
            && (self.zeros, self.poles, self.filters) == (other.zeros, other.poles, other.filters)
    }
}

/// All that turns a channel into its spectrum, apart from its samples and its gain.
pub struct Recipe {
    /// The taper of all the samples, and the filter that then gives high-passed velocity.
    outer: Vec<f64>,
    filter: Vec<Complex64>,
    /// The window's first sample, and its taper from there on.
    first: usize,
    inner: Vec<f64>,
    /// The length of the window's transform, and the factor of each line from line 1.
    size: usize,
    correction: Vec<Complex64>,
}

#[derive(Clone, Copy)]
pub struct Window {
    pub dt_s: f64,
    pub length_s: f64,
    pub rise_s: f64,
    pub fall_s: f64,
    /// Corner of the high-pass filter, which the spectrum is corrected for.
    pub corner_hz: f64,
}

/// A length of at least `least` that transforms quickly.
pub fn fast_size(least: usize) -> usize {
    let power = least.max(8).next_power_of_two();
    [power / 16 * 9, power / 4 * 3]
        .into_iter()
        .find(|&size| size >= least && size % 2 == 0)
        .unwrap_or(power)
}

fn forward(values: impl Iterator<Item = f64>, size: usize) -> Vec<Complex64> {
    let plan = forward_plan(size);
    let mut samples = Vec::with_capacity(size);
    samples.extend(values);
    samples.resize(size, 0.0);
    let mut spectrum = plan.make_output_vec();
    plan.process(&mut samples, &mut spectrum)
        .expect("the plan set the lengths");
    spectrum
}

fn backward(mut spectrum: Vec<Complex64>, size: usize) -> Vec<f64> {
    let plan = inverse_plan(size);
    (spectrum[0].im, spectrum[size / 2].im) = (0.0, 0.0);
    let mut samples = plan.make_output_vec();
    plan.process(&mut spectrum, &mut samples)
        .expect("the plan set the lengths");
    samples
}

/// Lowers `weights` to a squared sine that rises over `ramp_s`, starting `first_s` into it.
fn ramp<'a>(weights: impl Iterator<Item = &'a mut f64>, first_s: f64, dt_s: f64, ramp_s: f64) {
    let count = ((ramp_s - first_s) / dt_s).ceil() as usize;
    // Turning a phasor costs a tenth of taking each sine.
    let turn = Complex64::cis(FRAC_PI_2 * dt_s / ramp_s);
    let mut phasor = Complex64::cis(FRAC_PI_2 * first_s / ramp_s);
    for weight in weights.take(count) {
        *weight = weight.min(phasor.im.powi(2));
        phasor *= turn;
    }
}

impl Window {
    /// Weights for `count` samples, the first of which lies `offset_s` into the window.
    fn taper(&self, count: usize, offset_s: f64) -> Vec<f64> {
        let mut weights = vec![1.0; count];
        let left_s = self.length_s - offset_s - count.saturating_sub(1) as f64 * self.dt_s;
        ramp(weights.iter_mut(), offset_s, self.dt_s, self.rise_s);
        ramp(weights.iter_mut().rev(), left_s, self.dt_s, self.fall_s);
        weights
    }

    /// For lines 1 to `lines` of a transform of `size` samples.
    pub fn recipe(&self, channel: &Channel, size: usize, lines: usize) -> Recipe {
        let count = channel.samples.len();
        let span_s = count.saturating_sub(1) as f64 * self.dt_s;
        let whole = Self {
            length_s: span_s,
            rise_s: (-channel.start_s).max(self.rise_s),
            fall_s: (channel.start_s + span_s - self.length_s).max(self.fall_s),
            ..*self
        };
        let first = (-channel.start_s / self.dt_s).ceil().max(0.0) as usize;
        let offset_s = channel.start_s + first as f64 * self.dt_s;
        let inside = ((self.length_s - offset_s) / self.dt_s + 1.0) as usize;
        Recipe {
            outer: whole.taper(count, 0.0),
            filter: self.velocity_filter(count, channel.order),
            first: first.min(count),
            inner: self.taper(inside.min(count.saturating_sub(first)), offset_s),
            size,
            correction: self.correction(channel, offset_s, size, lines),
        }
    }

    /// From `count` samples of a motion to velocity, high-passed without a shift in phase.
    fn velocity_filter(&self, count: usize, order: i32) -> Vec<Complex64> {
        let size = fast_size(count + (0.75 / (self.corner_hz * self.dt_s)) as usize);
        let (step_hz, scale) = (1.0 / (size as f64 * self.dt_s), 1.0 / size as f64);
        let mut filter = vec![Complex64::ZERO; size / 2 + 1];
        for (value, line) in filter[1..].iter_mut().zip(1..i32::MAX) {
            let frequency = f64::from(line) * step_hz;
            let pass = self.high_pass(frequency) * scale;
            *value = match order {
                0 => Complex64::new(0.0, pass * TAU * frequency),
                1 => Complex64::new(pass, 0.0),
                _ => Complex64::new(0.0, -pass / (TAU * frequency)),
            };
        }
        filter
    }

    /// Undoes the instrument's shape, the high pass, and the delay of the first sample.
    fn correction(
        &self,
        channel: &Channel,
        offset_s: f64,
        size: usize,
        lines: usize,
    ) -> Vec<Complex64> {
        // Channels need not be sampled at the same instants.
        let step_hz = 1.0 / (size as f64 * self.dt_s);
        let turn = Complex64::cis(-TAU * step_hz * offset_s);
        let (mut delay, mut knot) = (Complex64::from(self.dt_s), 0);
        (1..=lines)
            .map(|line| {
                let frequency = line as f64 * step_hz;
                let s = Complex64::new(0.0, TAU * frequency);
                let zeros: Complex64 = channel.zeros.iter().map(|zero| s - zero).product();
                let poles: Complex64 = channel.poles.iter().map(|pole| s - pole).product();
                let gain = interpolate(channel.filters, frequency, &mut knot)
                    * self.high_pass(frequency.max(self.corner_hz));
                delay *= turn;
                delay * poles / (zeros * gain)
            })
            .collect()
    }

    fn high_pass(&self, frequency_hz: f64) -> f64 {
        let ratio = (frequency_hz * self.corner_hz.recip()).powi(8);
        ratio / (1.0 + ratio)
    }
}

impl Recipe {
    /// The spectrum in m, from line 1.
    pub fn ground_velocity(&self, channel: &Channel) -> Vec<Complex64> {
        let mean = sum_by(&self.outer, channel.samples, |w, x| w * x) / sum(&self.outer);
        let around = self.outer.iter().zip(channel.samples);
        let padded = 2 * (self.filter.len() - 1);
        let mut spectrum = forward(around.map(|(w, x)| w * (x - mean)), padded);
        for (value, factor) in spectrum.iter_mut().zip(&self.filter) {
            *value *= factor;
        }
        let velocity = backward(spectrum, padded);

        let per_count = channel.gain.recip();
        let inside = self.inner.iter().zip(&velocity[self.first..]);
        let spectrum = forward(inside.map(|(w, v)| w * v * per_count), self.size);
        let lines = spectrum[1..].iter().zip(&self.correction);
        lines.map(|(value, factor)| value * factor).collect()
    }
}

/// Reads a table at rising `x`, resuming from `knot`. An empty table is one everywhere.
fn interpolate((xs, ys): (&[f64], &[f64]), x: f64, knot: &mut usize) -> f64 {
    if xs.len() < 2 {
        return 1.0;
    }
    while *knot + 2 < xs.len() && xs[*knot + 1] < x {
        *knot += 1;
    }
    let share = ((x - xs[*knot]) / (xs[*knot + 1] - xs[*knot])).clamp(0.0, 1.0);
    ys[*knot] + share * (ys[*knot + 1] - ys[*knot])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A Gaussian pulse of displacement, on an offset, recorded as each of the three motions.
    #[test]
    fn every_motion_gives_the_closed_form() {
        let (width, centre, dt_s) = (0.05, 3.0, 0.01);
        let window = Window {
            dt_s,
            length_s: 8.0,
            rise_s: 0.5,
            fall_s: 1.0,
            corner_hz: 0.05,
        };
        for order in 0..3 {
            let start_s = -8.0 + 0.003 * f64::from(order);
            let samples: Vec<_> = (0..2400)
                .map(|i| (start_s + f64::from(i) * dt_s - centre) / width)
                .map(|u| {
                    [1.0, -u / width, (u * u - 1.0) / width.powi(2)][order as usize]
                        * (-u * u / 2.0).exp()
                })
                .map(|motion| 4.0 * motion + 700.0)
                .collect();
            let channel = Channel {
                samples: &samples,
                start_s,
                order,
                gain: 4.0,
                zeros: &[],
                poles: &[],
                filters: (&[], &[]),
            };
            let spectrum = window.recipe(&channel, 2000, 200).ground_velocity(&channel);
            for line in [20, 60, 150] {
                let omega = TAU * line as f64 / 20.0;
                let size = omega * width * TAU.sqrt() * (-(omega * width).powi(2) / 2.0).exp();
                let expected = Complex64::from_polar(size, FRAC_PI_2 - omega * centre);
                assert!((spectrum[line - 1] / expected - 1.0).norm() < 1e-3);
            }
        }
    }
}
