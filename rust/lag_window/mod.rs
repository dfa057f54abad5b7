//! Fourier amplitude from the mean power of overlapping, tapered segments.

mod lane_fft;

use std::cell::RefCell;
use std::f64::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use crate::runner::{Outcome, Runner, Watch};
use lane_fft::LaneFft;

/// Longer plans are not worth their memory between calls.
const LONGEST_KEPT_SEGMENT: usize = 1 << 16;
const MOST_KEPT_PLANS: usize = 8;

/// How each record is cut up.
#[derive(Clone, Copy, Debug)]
pub struct Segments {
    pub record_len: usize,
    pub len: usize,
    /// Samples from the start of one segment to the start of the next.
    pub step: usize,
    /// The tapered fraction at each end.
    pub taper: f64,
}

impl Segments {
    fn count(&self) -> usize {
        (self.record_len - self.len) / self.step + 1
    }

    fn bins(&self) -> usize {
        self.len / 2 + 1
    }
}

/// Writes one row of `len / 2 + 1` amplitudes for each record.
///
/// A sample that is not finite makes its row so. That spares the caller a pass over the input,
/// which would cost half as much as the transforms.
pub fn spectra(
    runner: &Runner,
    samples: &[f64],
    dt_s: f64,
    segments: Segments,
    amplitude: &mut [f64],
) -> Outcome {
    let plan = Plan::recall(segments.len, segments.taper);
    let (count, bins, record_len) = (segments.count(), segments.bins(), segments.record_len);
    let scale = dt_s * (record_len as f64 / (count as f64 * plan.taper_energy)).sqrt();
    let covered = (count - 1) * segments.step + segments.len;
    let row_ns = count as f64 * segments.len as f64;
    let path = runner.path;

    runner.for_each_block(amplitude, bins, row_ns, |first, rows, watch| {
        let records = &samples[first * record_len..][..rows.len() / bins * record_len];
        match &plan.lane_fft {
            Some(fft) if count >= lane_fft::FEWEST_SEGMENTS => path.run(lane_fft::SumPower {
                fft,
                taper: &plan.taper,
                segments,
                records,
                power: rows,
                watch,
            })?,
            _ => plan.sum_power(segments, records, rows, watch)?,
        }
        for (row, record) in rows.chunks_mut(bins).zip(records.chunks(record_len)) {
            let sound = record[covered..].iter().all(|sample| sample.is_finite());
            let scale = if sound { scale } else { f64::NAN };
            row.iter_mut()
                .for_each(|power| *power = scale * power.sqrt());
        }
        Ok(())
    })
}

/// The tables for one segment length and taper.
struct Plan {
    fraction: f64,
    taper: Vec<f64>,
    taper_energy: f64,
    real_fft: Arc<dyn RealToComplex<f64>>,
    lane_fft: Option<LaneFft>,
}

impl Plan {
    fn new(len: usize, fraction: f64) -> Self {
        let taper = cosine_taper(len, fraction);
        Self {
            fraction,
            taper_energy: taper.iter().map(|weight| weight * weight).sum(),
            taper,
            real_fft: RealFftPlanner::new().plan_fft_forward(len),
            lane_fft: LaneFft::new(len),
        }
    }

    /// Reuses one of this thread's latest plans where it fits.
    fn recall(len: usize, fraction: f64) -> Arc<Self> {
        thread_local!(static LATEST: RefCell<Vec<Arc<Plan>>> = const { RefCell::new(Vec::new()) });
        LATEST.with_borrow_mut(|latest| {
            let fits = |plan: &Arc<Self>| plan.taper.len() == len && plan.fraction == fraction;
            let plan = match latest.iter().position(fits) {
                Some(place) => latest.remove(place),
                None => Arc::new(Self::new(len, fraction)),
            };
            if len <= LONGEST_KEPT_SEGMENT {
                latest.insert(0, Arc::clone(&plan));
                latest.truncate(MOST_KEPT_PLANS);
            }
            plan
        })
    }

    /// Sums the power of each record's segments one at a time, for any segment length.
    fn sum_power(
        &self,
        segments: Segments,
        records: &[f64],
        power: &mut [f64],
        watch: &Watch,
    ) -> Outcome {
        let fft = &self.real_fft;
        let (mut tapered, mut spectrum) = (fft.make_input_vec(), fft.make_output_vec());
        let mut scratch = fft.make_scratch_vec();
        let check_every = (1 << 16) / segments.len + 1;
        let rows = power.chunks_mut(segments.bins());
        for (row, record) in rows.zip(records.chunks(segments.record_len)) {
            row.fill(0.0);
            for (i, segment) in record
                .windows(segments.len)
                .step_by(segments.step)
                .enumerate()
            {
                for ((out, sample), weight) in tapered.iter_mut().zip(segment).zip(&self.taper) {
                    *out = sample * weight;
                }
                fft.process_with_scratch(&mut tapered, &mut spectrum, &mut scratch)
                    .expect("the plan made these buffers");
                for (sum, value) in row.iter_mut().zip(&spectrum) {
                    *sum += value.norm_sqr();
                }
                if (i + 1) % check_every == 0 {
                    watch.check()?;
                }
            }
        }
        Ok(())
    }
}

/// A periodic Tukey window that rises over `fraction` of its length and falls over as much.
fn cosine_taper(len: usize, fraction: f64) -> Vec<f64> {
    let ramp = fraction * len as f64;
    (0..len)
        .map(|i| i.min(len - i) as f64)
        .map(|inset| {
            if inset < ramp {
                0.5 - 0.5 * (PI * inset / ramp).cos()
            } else {
                1.0
            }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runner::test_runners;

    fn amplitude(runner: &Runner, samples: &[f64], len: usize, taper: f64) -> Vec<f64> {
        let segments = Segments {
            record_len: samples.len(),
            len,
            step: len / 2,
            taper,
        };
        let mut row = vec![0.0; segments.bins()];
        spectra(runner, samples, 0.01, segments, &mut row).unwrap();
        row
    }

    #[test]
    fn a_sinusoid_fills_its_own_bin_only() {
        for runner in test_runners() {
            for len in [16, 32, 100, 256, 512] {
                let phase = |i| 2.0 * PI * 3.0 * i as f64 / len as f64 + 0.4;
                let samples: Vec<_> = (0..10 * len).map(|i| phase(i).cos()).collect();
                let peak = 0.01 * len as f64 / 2.0 * 10f64.sqrt();
                for (bin, value) in amplitude(&runner, &samples, len, 0.0).iter().enumerate() {
                    let expected = if bin == 3 { peak } else { 0.0 };
                    assert!((value - expected).abs() < 1e-11, "{len} {bin} {value}");
                }
            }
        }
    }

    #[test]
    fn the_taper_loses_no_energy() {
        for runner in test_runners() {
            let row = amplitude(&runner, &[2.0; 4096], 256, 0.05);
            let two_sided =
                2.0 * row.iter().map(|a| a * a).sum::<f64>() - row[0].powi(2) - row[128].powi(2);
            assert!((two_sided / 2.56 - 4.0 * 40.96).abs() < 1e-9);
        }
    }

    #[test]
    fn a_bad_sample_shows_wherever_it_lies() {
        for runner in test_runners() {
            for place in [0, 500, 1029] {
                let mut samples = vec![1.0; 1030];
                samples[place] = f64::INFINITY;
                assert!(!amplitude(&runner, &samples, 64, 0.05)[0].is_finite());
            }
        }
    }
}
