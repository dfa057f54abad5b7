//! The expected ratio of the largest peak to the root mean square.
//!
//! Each is an integral in two parameters, read from a table whose nodes fill on first use.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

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

    #[inline]
    pub fn of(self, [m0, m2, other]: [f64; 3], duration_s: f64) -> f64 {
        let crossings = duration_s * (m2 / m0).sqrt() / PI;
        match self {
            Self::CartwrightLonguetHiggins => {
                // Crossings for each extremum, of which there are at least two.
                let regularity = ((m2 / m0) * (m2 / other)).sqrt().min(1.0);
                self.read(crossings.max(2.0 * regularity), regularity)
            }
            Self::Vanmarcke => {
                let spread = (1.0 - (other / m0) * (other / m2)).max(0.0).sqrt();
                self.read(crossings.max(1.33), spread.sqrt())
            }
        }
    }

    #[inline]
    fn read(self, crossings: f64, shape: f64) -> f64 {
        let split = |place: f64, count: usize| {
            let place = place.clamp(0.0, count as f64 - 1.000_001);
            (place as usize, place - (place as usize) as f64)
        };
        let (row, down) = split((crossings.ln() - LEAST_LOG_CROSSINGS) * ROWS_PER_UNIT, ROWS);
        let (column, across) = split(shape * (COLUMNS - 1) as f64, COLUMNS);
        let along = |row| {
            let (left, right) = (self.node(row, column), self.node(row, column + 1));
            left + across * (right - left)
        };
        let (upper, lower) = (along(row), along(row + 1));
        upper + down * (lower - upper)
    }

    #[inline]
    fn node(self, row: usize, column: usize) -> f64 {
        let cell = &TABLES[self as usize][row][column];
        if cell.load(Relaxed) == 0 {
            let crossings = (LEAST_LOG_CROSSINGS + row as f64 / ROWS_PER_UNIT).exp();
            let value = self.integrate(crossings, column as f64 / (COLUMNS - 1) as f64);
            cell.store(value.to_bits(), Relaxed);
        }
        f64::from_bits(cell.load(Relaxed))
    }

    /// The mean of the largest peak is the integral of the chance that it exceeds each level.
    #[cold]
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_rayleigh_peaks_have_their_closed_form() {
        let exact = FRAC_PI_2.sqrt() * (2.0 - 0.5_f64.sqrt());
        let found = PeakFactor::CartwrightLonguetHiggins.read(2.0, 1.0);
        assert!((found / exact - 1.0).abs() < 1e-4);
    }

    #[test]
    fn the_table_follows_the_integral() {
        for factor in [PeakFactor::CartwrightLonguetHiggins, PeakFactor::Vanmarcke] {
            for (crossings, shape) in [(1.9, 0.93), (17.0, 0.51), (3e4, 0.29)] {
                let ratio = factor.read(crossings, shape) / factor.integrate(crossings, shape);
                assert!((ratio - 1.0).abs() < 2e-4);
            }
        }
    }
}
