//! Amplitude spectra between their points: straight in log-log, or in linear terms next to a zero.

use crate::runner::{Outcome, Runner};

/// A frequency this close to a point, relatively, is that point moved by rounding.
const ROUNDING: f64 = 1e-12;

enum Place {
    Outside,
    At(usize),
    /// The point below, and the share of the way to the next in f and, if there is one, in ln f.
    Between(usize, f64, Option<f64>),
}

fn places(wanted_hz: &[f64], known_hz: &[f64]) -> Vec<Place> {
    let mut next = 0;
    let places = wanted_hz.iter().map(|&f| {
        while next < known_hz.len() && known_hz[next] * (1.0 + ROUNDING) < f {
            next += 1;
        }
        while next + 1 < known_hz.len() && known_hz[next + 1] - f < f - known_hz[next] {
            next += 1;
        }
        match known_hz.get(next) {
            Some(&high) if f >= high * (1.0 - ROUNDING) => Place::At(next),
            Some(&high) if next > 0 => {
                let low = known_hz[next - 1];
                let curved = (low > 0.0).then(|| (f / low).ln() / (high / low).ln());
                Place::Between(next - 1, (f - low) / (high - low), curved)
            }
            _ => Place::Outside,
        }
    });
    places.collect()
}

/// Writes a row for each spectrum, which is zero outside its points. Both sets of frequencies rise.
pub fn read_spectra(
    runner: &Runner,
    wanted_hz: &[f64],
    known_hz: &[f64],
    amplitudes: &[f64],
    values: &mut [f64],
) -> Outcome {
    let (places, count) = (places(wanted_hz, known_hz), wanted_hz.len());
    runner.for_each_block(values, count, 15.0 * count as f64, |first, rows, _| {
        let spectra = amplitudes.chunks(known_hz.len()).skip(first);
        for (row, known) in rows.chunks_mut(count).zip(spectra) {
            // Neighbours often share an interval, and with it the logarithm of its ratio.
            let (mut interval, mut rise) = (usize::MAX, 0.0);
            for (value, place) in row.iter_mut().zip(&places) {
                *value = match *place {
                    Place::Outside => 0.0,
                    Place::At(i) => known[i],
                    Place::Between(i, straight, curved) => {
                        if interval != i {
                            (interval, rise) = (i, (known[i + 1] / known[i]).ln());
                        }
                        match curved {
                            Some(share) if rise.is_finite() => known[i] * (share * rise).exp(),
                            _ => known[i] + straight * (known[i + 1] - known[i]),
                        }
                    }
                };
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Path;

    #[test]
    fn a_sheer_step_stays_sheer() {
        let runner = Runner::new(Path::Plain, 1, &|| false);
        let (known_hz, mut found) = ([1.0, 1.0 + 1e-13, 5.0], [9.0; 3]);
        read_spectra(&runner, &known_hz, &known_hz, &[1.0, 0.0, 0.0], &mut found).unwrap();
        assert_eq!(found, [1.0, 0.0, 0.0]);
    }

    #[test]
    fn a_power_law_is_exact_and_a_zero_is_joined_straight() {
        let runner = Runner::new(Path::Plain, 1, &|| false);
        let wanted_hz = [0.5, 1.0 - 1e-14, 2.0, 3.0, 5.0, 8.0 + 1e-13, 9.0];
        let (known_hz, known, mut found) = ([1.0, 4.0, 6.0, 8.0], [1.0, 16.0, 0.0, 3.0], [0.0; 7]);
        read_spectra(&runner, &wanted_hz, &known_hz, &known, &mut found).unwrap();
        for (found, expected) in found.iter().zip([0.0, 1.0, 4.0, 9.0, 8.0, 3.0, 0.0]) {
            assert!((found - expected).abs() < 1e-13);
        }
    }
}
