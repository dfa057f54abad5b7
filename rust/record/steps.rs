//! What the steps between samples show: spikes, and how rough a record is.

use super::{larger, sum_by};

/// Samples in each block whose largest step is compared with its neighbours'.
const BLOCK: usize = 16;
const WIDEST_SPIKE: usize = 3;
/// An impulse that has passed an anti-alias filter rings by more than a tenth of its height.
const SPIKE_RATIO: f64 = 10.0;

/// The rms step: an amplitude that offsets and long periods do not enter.
pub fn roughness(values: &[f64]) -> f64 {
    let Some(later) = values.get(1..) else {
        return 0.0;
    };
    (sum_by(later, values, |a, b| (a - b).powi(2)) / later.len().max(1) as f64).sqrt()
}

/// Draws a line through each spike, and returns how many there were. The values are finite.
pub fn remove_spikes(values: &mut [f64]) -> usize {
    if values.len() < 5 * BLOCK {
        return 0;
    }
    let mut steps: Vec<_> = values.windows(2).map(|v| (v[1] - v[0]).abs()).collect();
    let peak_of = |block: &[f64]| block.iter().copied().fold(0.0, larger);
    let peaks: Vec<_> = steps.chunks(BLOCK).map(peak_of).collect();
    let mut count = 0;
    for (block, &peak) in peaks.iter().enumerate() {
        // A spike may straddle two blocks, so each is compared with its next neighbours but one.
        let neighbours = [block.wrapping_sub(2), block + 2];
        let calm = neighbours
            .iter()
            .filter_map(|&i| peaks.get(i).copied())
            .fold(0.0, larger);
        if calm == 0.0 || peak <= SPIKE_RATIO * calm {
            continue;
        }
        let near = block.saturating_sub(1) * BLOCK..steps.len().min((block + 2) * BLOCK);
        let mut jumps = near.filter(|&i| steps[i] > peak / SPIKE_RATIO);
        // A lone jump is a step. None is left of a spike that was mended with the block before.
        let (Some(left), Some(last)) = (jumps.next(), jumps.next_back()) else {
            continue;
        };
        let (right, width) = (last + 1, last + 1 - left);
        let slope = (values[right] - values[left]) / width as f64;
        if width <= WIDEST_SPIKE + 1 && slope.abs() < peak / SPIKE_RATIO {
            for i in 1..width {
                values[left + i] = values[left] + i as f64 * slope;
            }
            steps[left..right].fill(0.0);
            count += 1;
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spike_is_mended_anywhere_and_a_step_is_not() {
        let line: Vec<_> = (0..200).map(f64::from).collect();
        for place in 1..198 {
            let mut values = line.clone();
            values[place..place + 2].fill(1e4);
            assert_eq!((remove_spikes(&mut values), &values), (1, &line));
            values[place..].iter_mut().for_each(|value| *value += 1e4);
            assert_eq!(remove_spikes(&mut values), 0);
        }
    }

    #[test]
    fn the_roughness_of_a_line_is_its_slope() {
        let line: Vec<_> = (0..21).map(|i| 7.0 - 3.0 * f64::from(i)).collect();
        assert_eq!([0, 1, 21].map(|n| roughness(&line[..n])), [0.0, 0.0, 3.0]);
    }
}
