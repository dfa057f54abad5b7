//! Circular convolution of a real signal, by a complex transform of half its length.
//!
//! Even and odd samples form the real and imaginary parts. Separating their spectra, applying the
//! gain and joining them again is one linear step, which mixes each line with its mirror image.

use std::sync::Arc;

use pulp::bytemuck::cast_slice_mut;
use rustfft::num_complex::Complex64;

use crate::fft::{Halved, halved_plan};
use crate::simd::{MAX_LANES, Path, Routine, Vector};

pub struct Filter {
    plan: Arc<Halved>,
    /// What a line keeps of itself, and what it takes from the conjugate of its mirror.
    kept: Vec<Complex64>,
    taken: Vec<Complex64>,
}

/// Buffers that one thread reuses from signal to signal.
#[derive(Default)]
pub struct Buffers {
    spectrum: Vec<f64>,
    scratch: Vec<f64>,
}

/// `len` values from the start of a cache line, so that the transforms' loads straddle none.
pub fn aligned(store: &mut Vec<f64>, len: usize) -> &mut [f64] {
    store.resize(len + MAX_LANES, 0.0);
    let start = store.as_ptr().align_offset(size_of::<[f64; MAX_LANES]>());
    &mut store[start.min(MAX_LANES)..][..len]
}

impl Filter {
    /// `gain(line)` is asked from zero to the Nyquist line, `len / 2`. `len` is even.
    pub fn new(len: usize, gain: impl Fn(usize) -> Complex64) -> Self {
        let (plan, half) = (halved_plan(len), len / 2);
        let lines = plan.turns.iter().enumerate().map(|(line, turn)| {
            let (low, high) = (gain(line), gain(half - line).conj());
            let [sum, difference] = [low + high, low - high].map(|z| z * (1.0 / len as f64));
            let taken = Complex64::new(-difference.im, difference.re) * turn.re;
            (sum - difference * turn.im, taken)
        });
        let (kept, taken) = lines.unzip();
        Self { plan, kept, taken }
    }

    pub fn samples(&self) -> usize {
        2 * self.kept.len()
    }

    /// Replaces `signal`, which has the filter's length, by `scale` times its convolution.
    pub fn apply(&self, path: Path, signal: &mut [f64], scale: f64, buffers: &mut Buffers) {
        let Halved {
            forward, inverse, ..
        } = &*self.plan;
        let (pairs, Buffers { spectrum, scratch }) = (cast_slice_mut(signal), buffers);
        let scratch_len = forward
            .get_outofplace_scratch_len()
            .max(inverse.get_inplace_scratch_len());
        let spectrum = cast_slice_mut(aligned(spectrum, 2 * pairs.len()));
        let scratch = cast_slice_mut(aligned(scratch, 2 * scratch_len));
        forward.process_outofplace_with_scratch(pairs, spectrum, scratch);
        path.run(Mix {
            filter: self,
            scale,
            spectrum,
            mixed: pairs,
        });
        inverse.process_with_scratch(pairs, scratch);
    }
}

struct Mix<'a> {
    filter: &'a Filter,
    scale: f64,
    spectrum: &'a [Complex64],
    mixed: &'a mut [Complex64],
}

impl Routine for Mix<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, _: V) {
        let (len, scale) = (self.mixed.len(), self.scale);
        let (kept, taken) = (&self.filter.kept[..len], &self.filter.taken[..len]);
        let lines = &self.spectrum[..len];
        self.mixed[0] = (kept[0] * lines[0] + taken[0] * lines[0].conj()) * scale;
        for i in 1..len {
            self.mixed[i] = (kept[i] * lines[i] + taken[i] * lines[len - i].conj()) * scale;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_phase_ramp_delays_the_signal_at_every_length() {
        for path in Path::available() {
            for len in (2..140).step_by(2).chain([1018, 2 * 47 * 59, 4096, 18_432]) {
                let delay = |line: usize| Complex64::cis(-TAU * (3 * line) as f64 / len as f64);
                let mut signal: Vec<_> = (0..len).map(|i| (i as f64).powi(2).sin()).collect();
                let mut expected = signal.clone();
                expected.rotate_right(3 % len);
                Filter::new(len, delay).apply(path, &mut signal, 2.0, &mut Buffers::default());
                for (found, expected) in signal.iter().zip(expected) {
                    assert!((found - 2.0 * expected).abs() < 1e-12, "{len}");
                }
            }
        }
    }
}
