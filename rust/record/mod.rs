//! From a window of a sensor's samples to its faults and its smoothed spectrum.

pub mod faults;
pub mod smooth;
pub mod window;

use realfft::num_complex::Complex64;

use window::{Channel, Window};

/// Sums of the channels, with these factors, whose powers are averaged.
pub type Direction = Vec<Vec<f64>>;

/// Smoothed power of ground velocity in each direction, at each of `centres_hz`.
pub fn smoothed_power(
    channels: &[Channel],
    window: Window,
    directions: &[Direction],
    centres_hz: &[f64],
    half_width_decades: f64,
) -> Vec<f64> {
    let size = window::fast_size(2 * (window.length_s / window.dt_s).round() as usize + 4);
    let step_hz = 1.0 / (size as f64 * window.dt_s);
    let top_hz = 1.1 * centres_hz.last().copied().unwrap_or(0.0);
    let lines = ((top_hz / step_hz) as usize).clamp(1, size / 2);
    let spectra: Vec<_> = channels
        .iter()
        .map(|channel| window.ground_velocity(channel, size, lines))
        .collect();
    let bands = smooth::Bands::new(
        centres_hz,
        half_width_decades,
        1.0 / window.length_s,
        step_hz,
        lines,
    );
    directions
        .iter()
        .flat_map(|direction| bands.smooth(&mean_power(&spectra, direction, lines)))
        .collect()
}

fn mean_power(spectra: &[Vec<Complex64>], direction: &Direction, lines: usize) -> Vec<f64> {
    let mut power = vec![0.0; lines];
    for factors in direction {
        for (line, total) in power.iter_mut().enumerate() {
            let terms = spectra.iter().zip(factors);
            let sum: Complex64 = terms
                .map(|(spectrum, factor)| spectrum[line] * factor)
                .sum();
            *total += sum.norm_sqr() / direction.len() as f64;
        }
    }
    power
}
