//! The expected ratio of the largest peak to the root mean square.
//!
//! Each is an integral in two parameters, read from a table whose nodes fill on first use.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, LN_2, SQRT_2};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{PANEL, Panel};

#[derive(Clone, Copy, PartialEq)]
pub enum PeakFactor {
    CartwrightLonguetHiggins,
    Vanmarcke,
}

const LEAST_LOG_CROSSINGS: f64 = -8.0;
const ROWS_PER_UNIT: f64 = 10.0;
const ROWS: usize = 320;
const COLUMNS: usize = 65;

/// Zero marks a node not yet computed. No lock is needed, so none can be held across a `fork`.
static TABLES: [[[AtomicU64; COLUMNS]; ROWS]; 2] =
    [const { [const { [const { AtomicU64::new(0) }; COLUMNS] }; ROWS] }; 2];

impl PeakFactor {
    /// The orders of the two spectral moments that it needs beside the zeroth.
    pub fn orders(self) -> [i32; 2] {
        match self {
            Self::CartwrightLonguetHiggins => [2, 4],
            Self::Vanmarcke => [2, 1],
        }
    }

    #[inline(always)]
    pub fn of(self, [m0, m2, other]: &[Panel; 3], duration_s: f64) -> Panel {
        let (mut crossings, mut shapes) = ([0.0; PANEL], [0.0; PANEL]);
        for i in 0..PANEL {
            let squared_rate = m2[i] / m0[i];
            let count = duration_s * FRAC_1_PI * squared_rate.sqrt();
            (crossings[i], shapes[i]) = match self {
                Self::CartwrightLonguetHiggins => {
                    // Crossings for each extremum, of which there are at least two.
                    let regularity = (squared_rate * (m2[i] / other[i])).sqrt().min(1.0);
                    (count.max(2.0 * regularity), regularity)
                }
                Self::Vanmarcke => {
                    let spread = (1.0 - (other[i] / m0[i]) * (other[i] / m2[i]))
                        .max(0.0)
                        .sqrt();
                    (count.max(1.33), spread.sqrt())
                }
            };
        }
        self.read(&crossings, &shapes)
    }

    #[inline(always)]
    fn read(self, crossings: &Panel, shapes: &Panel) -> Panel {
        let (mut rows, mut columns) = ([0; PANEL], [0; PANEL]);
        let (mut down, mut across) = ([0.0; PANEL], [0.0; PANEL]);
        for i in 0..PANEL {
            let place = (logarithm(crossings[i]) - LEAST_LOG_CROSSINGS) * ROWS_PER_UNIT;
            (rows[i], down[i]) = split(place, ROWS);
            (columns[i], across[i]) = split(shapes[i] * (COLUMNS - 1) as f64, COLUMNS);
        }
        let mut factors = [0.0; PANEL];
        for i in 0..PANEL {
            let (row, column) = (rows[i], columns[i]);
            let (a, b) = (self.node(row, column), self.node(row, column + 1));
            let (c, d) = (self.node(row + 1, column), self.node(row + 1, column + 1));
            let (upper, lower) = (a + across[i] * (b - a), c + across[i] * (d - c));
            factors[i] = upper + down[i] * (lower - upper);
        }
        factors
    }

    #[inline(always)]
    fn node(self, row: usize, column: usize) -> f64 {
        match TABLES[self as usize][row][column].load(Relaxed) {
            0 => self.fill(row, column),
            bits => f64::from_bits(bits),
        }
    }

    #[cold]
    fn fill(self, row: usize, column: usize) -> f64 {
        let crossings = (LEAST_LOG_CROSSINGS + row as f64 / ROWS_PER_UNIT).exp();
        let value = self.integrate(crossings, column as f64 / (COLUMNS - 1) as f64);
        TABLES[self as usize][row][column].store(value.to_bits(), Relaxed);
        value
    }

    /// The mean of the largest peak is the integral of the chance that it exceeds each level.
    fn integrate(self, crossings: f64, shape: f64) -> f64 {
        const STEP: f64 = 0.05;
        let stays_below = |level: f64| {
            let rayleigh = (-level * level / 2.0).exp();
            match self {
                Self::CartwrightLonguetHiggins => {
                    let regularity = shape.max(1e-9);
                    (crossings / regularity * (-regularity * rayleigh).ln_1p()).exp()
                }
                Self::Vanmarcke => {
                    let clumping = 1.0 - (-FRAC_PI_2.sqrt() * shape.powf(2.4) * level).exp();
                    (1.0 - rayleigh) * (-crossings * clumping * rayleigh / (1.0 - rayleigh)).exp()
                }
            }
        };
        let levels = (0..200).map(|i| (f64::from(i) + 0.5) * STEP);
        STEP * levels.map(|level| 1.0 - stays_below(level)).sum::<f64>()
    }
}

/// The node below a place on an axis of `count` nodes, and the share of the way to the next.
#[inline(always)]
fn split(place: f64, count: usize) -> (usize, f64) {
    // Adding 2⁵² leaves a whole number in the low bits. Unlike a cast, that works on vectors.
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let place = if place > 0.0 {
        place.min(count as f64 - 1.000_001)
    } else {
        0.0
    };
    let node = place.floor();
    ((node + SHIFT).to_bits() as u32 as usize, place - node)
}

/// The natural logarithm within 10⁻⁹, from the exponent and a series, since `ln` is a call.
#[inline(always)]
fn logarithm(value: f64) -> f64 {
    let exponent = f64::from((value.to_bits() >> 52) as i32 - 1023);
    let mantissa = f64::from_bits(value.to_bits() & ((1 << 52) - 1) | 1.0_f64.to_bits());
    let s = (mantissa - SQRT_2) / (mantissa + SQRT_2);
    let t = s * s;
    let series = 2.0 + t * (2.0 / 3.0 + t * (2.0 / 5.0 + t * (2.0 / 7.0 + t * (2.0 / 9.0))));
    (exponent + 0.5) * LN_2 + s * series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_rayleigh_peaks_have_their_closed_form() {
        let exact = FRAC_PI_2.sqrt() * (2.0 - 0.5_f64.sqrt());
        let found = PeakFactor::CartwrightLonguetHiggins.read(&[2.0; PANEL], &[1.0; PANEL])[0];
        assert!((found / exact - 1.0).abs() < 1e-4);
    }

    #[test]
    fn the_series_follows_the_logarithm() {
        for value in (-300..300).map(|i| 1.09_f64.powi(i)) {
            assert!((logarithm(value) - value.ln()).abs() < 1e-9);
        }
    }

    #[test]
    fn the_table_follows_the_integral() {
        for factor in [PeakFactor::CartwrightLonguetHiggins, PeakFactor::Vanmarcke] {
            for (crossings, shape) in [(1.9, 0.93), (17.0, 0.51), (3e4, 0.29)] {
                let ratio = factor.read(&[crossings; PANEL], &[shape; PANEL])[0]
                    / factor.integrate(crossings, shape);
                assert!((ratio - 1.0).abs() < 2e-4);
            }
        }
    }
}
