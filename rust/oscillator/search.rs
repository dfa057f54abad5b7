//! The second pass: one oscillator replays the few blocks that may hold a peak.

use std::f64::consts::{FRAC_PI_2, PI};

use super::peaks::{Peaks, squared_length};
use super::recurrence::{Recurrence, SMOOTH_TAPS, transition};
use super::resample::{FINE_WEIGHTS, HALO, PHASES, Signal};
use super::sweep::{BLOCK, Frame, Trail};
use crate::simd::{MAX_LANES, Vector};

const REPLAYED: usize = BLOCK + 2 * HALO;
/// At four samples a cycle, a peak is at most √2 times its nearest sample (Bernstein's inequality).
const OVERSHOOT: f64 = 1.42;
/// Free vibration has its peak in every direction within little more than half a cycle.
const FREE_ANGLE: f64 = 1.25 * PI;
const FREE_STEPS: usize = 64;

/// One oscillator's view of the latest sweep through each of `C` components.
pub struct Search<'a, V, const TAPS: usize, const C: usize> {
    pub vector: V,
    pub oscillator: &'a Recurrence,
    pub signals: [Signal<'a>; C],
    pub trails: &'a [Trail; C],
    pub lane: usize,
    pub start: usize,
    pub steps: usize,
    pub is_last: bool,
}

impl<V: Vector, const TAPS: usize, const C: usize> Search<'_, V, TAPS, C> {
    const FRAME: Frame = Frame::of(TAPS);

    /// Adds the sweep's peaks. `tolerance` is set after the first sweep and kept for the others.
    ///
    /// It enters the instruction set anew, so that one copy serves banks of every size.
    #[inline(never)]
    pub fn collect(
        &self,
        peaks: &mut impl Peaks<C>,
        tolerance: &mut Option<f64>,
        queue: &mut Vec<(f64, usize)>,
    ) {
        self.vector.enter(
            #[inline(always)]
            || {
                self.seed(peaks);
                let tolerance = *tolerance.get_or_insert_with(|| peaks.settle());
                self.run(peaks, tolerance, queue);
                if Self::FRAME.smooth && self.is_last {
                    self.ring_down(peaks);
                }
            },
        );
    }

    /// Adds a few large points, so that the floor starts high.
    #[inline(always)]
    fn seed(&self, peaks: &mut impl Peaks<C>) {
        if C == 1 && TAPS > 0 {
            return peaks.add(self.vector, [self.trails[0].top[self.lane]; C]);
        }
        for trail in self.trails {
            let mut column = self.own(&trail.peaks).iter().step_by(V::LANES);
            let block = column
                .position(|&peak| peak == trail.top[self.lane])
                .unwrap_or(0);
            let response = self.replay(block);
            for i in self.own_samples(block).step_by(if C == 1 { 1 } else { 3 }) {
                peaks.add(self.vector, std::array::from_fn(|c| response[c][i]));
            }
        }
    }

    /// Offers every point that may matter, the most promising blocks first.
    #[inline(always)]
    fn run(&self, peaks: &mut impl Peaks<C>, tolerance: f64, queue: &mut Vec<(f64, usize)>) {
        if C == 1 && !Self::FRAME.smooth {
            return;
        }
        let (most, [own, driven]) = self.growth();
        let (floor, columns) = (
            peaks.floor(),
            self.trails.each_ref().map(|t| self.own(&t.peaks)),
        );
        // Most blocks fall short even with the largest input of all, which is quicker to see.
        let input = squared_length(self.trails.each_ref().map(|trail| trail.top_input)).sqrt();
        let least = if Self::FRAME.smooth {
            (floor / most).max((floor - driven * input) / own)
        } else {
            floor
        };
        queue.clear();
        for block in 0..self.steps.div_ceil(BLOCK) {
            let swept = columns.map(|column| column[block * V::LANES]);
            if squared_length(swept) <= least * least {
                continue;
            }
            let reach = squared_length::<C>(std::array::from_fn(|c| {
                let peak = swept[c];
                if !Self::FRAME.smooth {
                    return peak;
                }
                let bound = own * peak + driven * self.trails[c].inputs[block];
                if bound < most * peak {
                    bound
                } else {
                    most * peak
                }
            }));
            if reach > floor * floor {
                queue.push((reach, block));
            }
        }
        queue.sort_unstable_by_key(|&(reach, _)| std::cmp::Reverse(reach.to_bits()));
        for &(reach, block) in queue.iter() {
            if reach <= peaks.floor().powi(2) {
                break;
            }
            let response = self.replay(block);
            if Self::FRAME.smooth {
                self.offer_curve(&response, peaks, tolerance);
            } else {
                for i in self.own_samples(block) {
                    peaks.offer(self.vector, std::array::from_fn(|c| response[c][i]));
                }
            }
        }
    }

    /// Two bounds on a peak between samples: a factor of the block's largest swept response, and
    /// factors of that and of its largest input, to be summed.
    ///
    /// A peak is at most half a step from a sample, and the equation of motion limits its curvature.
    fn growth(&self) -> (f64, [f64; 2]) {
        let Recurrence { angle, damping, .. } = *self.oscillator;
        let (most, [own, driven]) = if TAPS == 0 {
            self.oscillator.tap_gains()
        } else {
            (1.0, [1.0, 0.0])
        };
        let sag = angle * angle / 8.0 / (1.0 - damping * angle);
        let factors = if (0.0..0.5).contains(&sag) {
            [own, driven + OVERSHOOT * sag].map(|factor| factor / (1.0 - sag))
        } else {
            [OVERSHOOT * most, 0.0]
        };
        (OVERSHOOT * most, factors)
    }

    /// From this lane's value in the first block; each next one lies a register further.
    fn own<'t>(&self, values: &'t [f64]) -> &'t [f64] {
        let len = self.steps.div_ceil(BLOCK) * V::LANES;
        &values[self.lane / V::LANES * len..][self.lane % V::LANES..len]
    }

    /// Where a block's own samples lie in its replay.
    fn own_samples(&self, block: usize) -> std::ops::Range<usize> {
        let halo = if Self::FRAME.smooth { HALO } else { 0 };
        halo..halo + BLOCK.min(self.steps - block * BLOCK)
    }

    #[inline(always)]
    fn replay(&self, block: usize) -> [[f64; REPLAYED]; C] {
        let Recurrence {
            decay,
            stiffness,
            taps,
            ..
        } = *self.oscillator;
        let Frame { ahead, lead, .. } = Self::FRAME;
        let steps = if Self::FRAME.smooth {
            REPLAYED + ahead
        } else {
            BLOCK
        };
        // The two levels of the mark, and then the force of each step, which becomes its level.
        let mut levels = [[0.0; REPLAYED + SMOOTH_TAPS]; C];
        for ((levels, trail), signal) in levels.iter_mut().zip(self.trails).zip(self.signals) {
            let [before, rise] =
                [&trail.befores, &trail.rises].map(|all| self.own(all)[block * V::LANES]);
            (levels[0], levels[1]) = (before, before + rise);
            let mut spare = [0.0; REPLAYED + SMOOTH_TAPS];
            let input = signal.window(
                self.start + block * BLOCK + ahead - lead - TAPS / 2,
                &mut spare,
            );
            for i in 0..steps {
                levels[i + 2] = tapped::<V>(&taps[..TAPS], &input[i..]);
            }
        }
        // Over so few steps the plain second-order filter is accurate, and has the least latency.
        let feedback = 1.0 + decay - stiffness;
        let mut latest = levels.each_ref().map(|y| [y[0], y[1]]);
        for i in 2..steps + 2 {
            for (y, [before, now]) in levels.iter_mut().zip(&mut latest) {
                y[i] = fused::<V>(feedback, *now, fused::<V>(-decay, *before, y[i]));
                (*before, *now) = (*now, y[i]);
            }
        }
        let mut response = [[0.0; REPLAYED]; C];
        for (response, levels) in response.iter_mut().zip(&levels) {
            for (i, value) in response.iter_mut().enumerate() {
                *value = stiffness * tapped::<V>(&taps[..2 * ahead], &levels[i + 2 - ahead..]);
            }
        }
        response
    }

    /// Offers the curve through a block's samples, more finely the more it bends.
    #[inline(always)]
    fn offer_curve(
        &self,
        response: &[[f64; REPLAYED]; C],
        peaks: &mut impl Peaks<C>,
        tolerance: f64,
    ) {
        let (mut bends, mut reaches) = ([0.0; BLOCK], [0.0; BLOCK]);
        for values in response {
            for i in 0..BLOCK {
                let [before, now, after] = [0, 1, 2].map(|j| values[HALO + i + j - 1]);
                let bend = (before + after - 2.0 * now).abs();
                bends[i] += bend * bend;
                // Half a step away, the curve is at most this far out.
                let reach = now.abs()
                    + if C == 1 {
                        0.0
                    } else {
                        0.25 * (after - before).abs()
                    }
                    + 0.3 * bend;
                reaches[i] += reach * reach;
            }
        }
        for i in 0..BLOCK {
            if reaches[i] <= peaks.floor().powi(2) {
                continue;
            }
            // A chord falls short of its arc by an eighth of the bend, and by 4 less when halved.
            let (mut stride, mut shortfall) = (PHASES, bends[i] / 40.0);
            while stride > 1 && shortfall > tolerance * tolerance {
                (stride, shortfall) = (stride / 2, shortfall / 16.0);
            }
            if stride == PHASES {
                peaks.offer(self.vector, std::array::from_fn(|c| response[c][HALO + i]));
                continue;
            }
            let mut fine = [[0.0; PHASES]; C];
            for (fine, values) in fine.iter_mut().zip(response) {
                interpolate(self.vector, &values[i..=i + 2 * HALO], fine);
            }
            for phase in (0..PHASES).step_by(stride) {
                peaks.offer(self.vector, std::array::from_fn(|c| fine[c][phase]));
            }
        }
    }

    /// Offers the free vibration that follows the last sweep.
    #[inline(always)]
    fn ring_down(&self, peaks: &mut impl Peaks<C>) {
        // Nothing in the band can leave a stiffer oscillator ringing.
        if self.oscillator.angle > FRAC_PI_2 {
            return;
        }
        let mut states = self.trails.each_ref().map(|trail| {
            let state = trail.end.each_ref().map(|part| part[self.lane]);
            let state = if TAPS == 0 {
                self.oscillator.tapped_state(state)
            } else {
                state
            };
            self.oscillator.free_state(state)
        });
        let energy: f64 = states.into_iter().map(squared_length).sum();
        if energy <= peaks.floor().powi(2) {
            return;
        }
        let matrix = transition(FREE_ANGLE / FREE_STEPS as f64, self.oscillator.damping);
        for _ in 0..FREE_STEPS {
            states = states.map(|[y, slope]| matrix.map(|row| row[0] * y + row[1] * slope));
            peaks.offer(self.vector, states.map(|[y, _]| y));
        }
    }
}

/// The middle one of the values that the taps span, plus each tap times its difference.
#[inline(always)]
fn tapped<V: Vector>(taps: &[f64], values: &[f64]) -> f64 {
    let mut sum = values[taps.len() / 2];
    for (j, &tap) in taps.iter().enumerate() {
        sum = fused::<V>(tap, values[j + 1] - values[j], sum);
    }
    sum
}

#[inline(always)]
fn interpolate<V: Vector>(vector: V, samples: &[f64], fine: &mut [f64; PHASES]) {
    const { assert!(PHASES.is_multiple_of(MAX_LANES)) };
    let weights = &*FINE_WEIGHTS;
    for register in 0..PHASES / V::LANES {
        let phase = register * V::LANES;
        let mut sum = vector.splat(0.0);
        for (row, &sample) in weights.iter().zip(samples) {
            sum = vector
                .load(&row[phase..])
                .mul_add(vector.splat(sample), sum);
        }
        sum.store(&mut fine[phase..]);
    }
}

/// `a * b + c`. The plain path may have no instruction for it, and the library's is slow.
#[inline(always)]
fn fused<V: Vector>(a: f64, b: f64, c: f64) -> f64 {
    if V::LANES > 1 {
        a.mul_add(b, c)
    } else {
        a * b + c
    }
}
