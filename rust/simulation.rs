//! Records of windowed Gaussian noise, shaped to a given Fourier amplitude.

use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::fft::{forward_plan, inverse_plan};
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
fn generator(seed: u64, trial: u64) -> Xoshiro256PlusPlus {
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
    let (forward, inverse) = (forward_plan(size), inverse_plan(size));
    runner.for_each_block(
        records,
        job.samples,
        6.0 * size as f64,
        |first, rows, watch| {
            let (mut signal, mut spectrum) = (vec![0.0; size], forward.make_output_vec());
            let mut scratch = forward.make_scratch_vec();
            scratch.resize(scratch.len().max(inverse.get_scratch_len()), 0.0.into());
            for (row, record) in rows.chunks_mut(job.samples).enumerate() {
                watch.check()?;
                let trial = job.first_trial + (first + row) as u64;
                let (before, rest) = signal.split_at_mut(job.lead);
                let (noise, after) = rest.split_at_mut(job.window.len());
                before.fill(0.0);
                after.fill(0.0);
                draw(generator(job.seed, trial), noise);
                let energy = apply_window(job.window, noise);
                forward
                    .process_with_scratch(&mut signal, &mut spectrum, &mut scratch)
                    .expect("the plan set the lengths");
                // By Parseval's theorem, this makes the noise's root mean square amplitude one.
                let scale = 1.0 / (energy.sqrt() * size as f64);
                for (line, gain) in spectrum.iter_mut().zip(job.gain) {
                    *line *= gain * scale;
                }
                (spectrum[0].im, spectrum[size / 2].im) = (0.0, 0.0);
                let padded = size > job.samples;
                let output = if padded {
                    &mut signal[..]
                } else {
                    &mut *record
                };
                inverse
                    .process_with_scratch(&mut spectrum, output, &mut scratch)
                    .expect("the plan set the lengths");
                if padded {
                    record.copy_from_slice(&signal[..job.samples]);
                }
            }
            Ok(())
        },
    )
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
