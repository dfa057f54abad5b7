//! Records of windowed Gaussian noise, shaped to a given Fourier amplitude.

use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::filter::{Buffers, Filter, aligned};
use crate::runner::{Outcome, Runner};

pub struct Simulation<'a> {
    /// The target on the lines of a transform of even length, divided by the sampling interval.
    pub gain: &'a [f64],
    pub window: &'a [f64],
    /// The sample at which the window starts.
    pub lead: usize,
    /// Samples kept of each transform; the rest is padding.
    pub samples: usize,
    pub seed: u64,
    pub first_trial: u64,
}

/// A stream of its own for each trial, so that neither threads nor batches change a record.
pub(crate) fn generator(seed: u64, trial: u64) -> Xoshiro256PlusPlus {
    let scrambled = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
    Xoshiro256PlusPlus::seed_from_u64(scrambled ^ trial)
}

/// On its own, this loop keeps the generator's state in registers.
#[inline(never)]
fn draw(mut random: Xoshiro256PlusPlus, noise: &mut [f64]) {
    noise.fill_with(|| StandardNormal.sample(&mut random));
}

/// Returns the energy that is left. Several partial sums keep the additions from waiting.
fn apply_window(window: &[f64], noise: &mut [f64]) -> f64 {
    for (sample, weight) in noise.iter_mut().zip(window) {
        *sample *= weight;
    }
    let (chunks, rest) = noise.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for chunk in chunks {
        for (sum, sample) in sums.iter_mut().zip(chunk) {
            *sum += sample * sample;
        }
    }
    sums.into_iter().chain(rest.iter().map(|x| x * x)).sum()
}

pub fn simulate(runner: &Runner, job: &Simulation, records: &mut [f64]) -> Outcome {
    let size = 2 * (job.gain.len() - 1);
    let (path, filter) = (runner.path, Filter::new(size, |line| job.gain[line].into()));
    let row_ns = 6.0 * size as f64;
    runner.for_each_block(records, job.samples, row_ns, |first, rows, watch| {
        let (mut buffers, mut store) = (Buffers::default(), Vec::new());
        let signal = aligned(&mut store, size);
        for (row, record) in rows.chunks_mut(job.samples).enumerate() {
            watch.check()?;
            let (before, rest) = signal.split_at_mut(job.lead);
            let (noise, after) = rest.split_at_mut(job.window.len());
            before.fill(0.0);
            after.fill(0.0);
            let trial = job.first_trial + (first + row) as u64;
            draw(generator(job.seed, trial), noise);
            // By Parseval's theorem, this makes the noise's root mean square amplitude one.
            let scale = 1.0 / apply_window(job.window, noise).sqrt();
            filter.apply(path, signal, scale, &mut buffers);
            record.copy_from_slice(&signal[..job.samples]);
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Path;

    #[test]
    fn a_flat_spectrum_gives_the_windowed_noise_with_unit_energy() {
        let job = Simulation {
            gain: &[1.0; 129],
            window: &[1.0; 50],
            lead: 100,
            samples: 256,
            seed: 1,
            first_trial: 0,
        };
        let mut record = [0.0; 256];
        simulate(&Runner::new(Path::Plain, 1, &|| false), &job, &mut record).unwrap();
        let energy = |samples: &[f64]| samples.iter().map(|x| x * x).sum::<f64>();
        assert!((energy(&record[100..150]) - 1.0).abs() < 1e-12);
        assert!((energy(&record) - 1.0).abs() < 1e-12);
    }
}
