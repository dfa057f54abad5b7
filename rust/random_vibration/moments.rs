//! The spectral moments of a group of spectra, as small matrix products.

use super::quadrature::{NODES, Quadrature, Reading};
use super::{GROUP, PANEL, TILE, Tile};
use crate::simd::{MAX_LANES, Vector};

/// The weighted power of each spectrum at one line or node.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Slot([f64; GROUP]);

pub struct Powers<'a, V> {
    vector: V,
    quadrature: &'a Quadrature,
    slots: &'a [Slot],
}

impl<'a, V: Vector> Powers<'a, V> {
    #[inline(always)]
    pub fn new(
        vector: V,
        quadrature: &'a Quadrature,
        spectra: [&[f64]; GROUP],
        slots: &'a mut [Slot],
    ) -> Self {
        square(vector, spectra, &quadrature.widths, slots);
        for band in &quadrature.bands {
            for at in (0..GROUP).step_by(V::LANES) {
                let mut sums = [vector.splat(0.0); NODES];
                for (line, shares) in slots[band.lines.clone()].iter().zip(&band.shares) {
                    let power = vector.load(&line.0[at..]);
                    for (sum, &share) in sums.iter_mut().zip(shares) {
                        *sum = power.mul_add(vector.splat(share), *sum);
                    }
                }
                for (node, sum) in slots[band.nodes.start..][..NODES].iter_mut().zip(sums) {
                    sum.store(&mut node.0[at..]);
                }
            }
        }
        Self {
            vector,
            quadrature,
            slots,
        }
    }

    /// The three moments of each spectrum, for one panel.
    #[inline(always)]
    pub fn moments(&self, reading: &Reading) -> [Tile; 3] {
        let mut moments = [[0.0; TILE]; 3];
        // Only the widest path has the registers for a whole group.
        if V::LANES == MAX_LANES {
            self.sum::<GROUP>(0, reading, &mut moments);
        } else {
            self.sum::<{ GROUP / 2 }>(0, reading, &mut moments);
            self.sum::<{ GROUP / 2 }>(GROUP / 2, reading, &mut moments);
        }
        moments
    }

    /// The product for `ROWS` spectra from number `first`, whose sums stay in registers.
    #[inline(always)]
    fn sum<const ROWS: usize>(&self, first: usize, reading: &Reading, moments: &mut [Tile; 3]) {
        let vector = self.vector;
        for at in (0..PANEL / V::LANES).map(|i| i * V::LANES) {
            let (mut sums, mut rest) = ([[vector.splat(0.0); 3]; ROWS], &reading.gains[..]);
            for (run, lanes) in &reading.runs {
                let gains;
                (gains, rest) = rest.split_at(run.len());
                if !lanes[at..][..V::LANES].contains(&true) {
                    continue;
                }
                let slots = self.slots[run.clone()].iter();
                let powers = &self.quadrature.powers[run.clone()];
                for ((slot, powers), gain) in slots.zip(powers).zip(gains) {
                    let gain = vector.load(&gain.0[at..]);
                    let gains = [
                        gain,
                        gain * vector.splat(powers[0]),
                        gain * vector.splat(powers[1]),
                    ];
                    for (row, sums) in sums.iter_mut().enumerate() {
                        let power = vector.splat(slot.0[first + row]);
                        for (sum, gain) in sums.iter_mut().zip(gains) {
                            *sum = power.mul_add(gain, *sum);
                        }
                    }
                }
            }
            for (row, sums) in sums.into_iter().enumerate() {
                for (moment, sum) in moments.iter_mut().zip(sums) {
                    sum.store(&mut moment[(first + row) * PANEL + at..]);
                }
            }
        }
    }
}

/// Fills the slots of the lines with the weighted squares.
#[inline(always)]
fn square<V: Vector>(vector: V, spectra: [&[f64]; GROUP], widths: &[f64], slots: &mut [Slot]) {
    let fours = slots.as_chunks_mut::<4>().0.iter_mut();
    for (i, (slots, widths)) in fours.zip(widths.as_chunks::<4>().0).enumerate() {
        for at in (0..GROUP).step_by(V::LANES) {
            let columns = vector.transpose(|lane| spectra[at + lane].as_chunks().0[i]);
            for ((slot, &width), column) in slots.iter_mut().zip(widths).zip(columns) {
                let amplitude = vector.lanes(column);
                (vector.splat(width) * amplitude * amplitude).store(&mut slot.0[at..]);
            }
        }
    }
    for line in widths.len() / 4 * 4..widths.len() {
        slots[line].0 = spectra.map(|row| widths[line] * row[line] * row[line]);
    }
}
