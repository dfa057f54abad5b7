//! The first pass: many oscillators step through a signal side by side, one in each lane.
//!
//! It keeps only the peak of each short block, and a state from which the block can be replayed.

use super::recurrence::{Recurrence, SMOOTH_TAPS};
use super::resample::{HALO, QUIET, Signal};
use crate::simd::{Lanes, MAX_LANES, Vector};

pub const BLOCK: usize = 32;
/// Registers of oscillators that step together, to hide the latency of each.
pub const MOST_REGISTERS: usize = 4;
const MOST_OSCILLATORS: usize = MOST_REGISTERS * MAX_LANES;
/// Adding and removing this zeroes a response that is dying away, before it turns subnormal and slow.
const NEGLIGIBLE: f64 = 1e-200;

/// Registers in a full group. AVX2 has too few to hold the states of four.
pub const fn group_registers(lanes: usize) -> usize {
    if lanes == 4 { 3 } else { MOST_REGISTERS }
}

/// The sample at which stepping starts, and the steps by which a replay starts before its block.
pub const fn start_and_lead(taps: usize) -> (usize, usize) {
    if taps == SMOOTH_TAPS {
        (QUIET - 1, HALO)
    } else {
        (1, 0)
    }
}

/// What a sweep leaves behind. The first three have a row for each block and a column for each lane.
#[derive(Default)]
pub struct Trail {
    pub peaks: Vec<f64>,
    pub levels: Vec<f64>,
    pub rises: Vec<f64>,
    /// The largest input of each block.
    pub inputs: Vec<f64>,
    /// The largest of `peaks` in each lane.
    pub top: [f64; MOST_OSCILLATORS],
    /// Level and rise of each lane, after the last block.
    pub end: [[f64; MOST_OSCILLATORS]; 2],
}

// Aligned, since these spill from the registers and must not straddle cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct State<V: Vector> {
    level: Lanes<V>,
    rise: Lanes<V>,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Coefficients<V: Vector, const TAPS: usize> {
    decay: Lanes<V>,
    stiffness: Lanes<V>,
    taps: [Lanes<V>; TAPS],
}

/// `R` registers of oscillators on their way through one signal.
#[derive(Clone, Copy)]
pub struct Bank<V: Vector, const TAPS: usize, const R: usize> {
    vector: V,
    coefficients: [Coefficients<V, TAPS>; R],
    states: [State<V>; R],
    /// The states from which the next block is replayed.
    marks: [State<V>; R],
}

/// One value of each oscillator in a register. Spare lanes repeat the last oscillator.
#[inline(always)]
fn gather<V: Vector>(
    vector: V,
    oscillators: &[Recurrence],
    register: usize,
    value: impl Fn(&Recurrence) -> f64,
) -> Lanes<V> {
    let index = |lane: usize| (register * V::LANES + lane).min(oscillators.len() - 1);
    let values: [f64; MAX_LANES] = std::array::from_fn(|lane| value(&oscillators[index(lane)]));
    vector.load(&values)
}

impl<V: Vector, const TAPS: usize, const R: usize> Bank<V, TAPS, R> {
    /// The oscillators one step after rest, given the first two points of the signal.
    #[inline(always)]
    pub fn new(vector: V, oscillators: &[Recurrence], [first, second]: [f64; 2]) -> Self {
        let zero = vector.splat(0.0);
        let mut states = [State {
            level: zero,
            rise: zero,
        }; R];
        let mut coefficients = [Coefficients {
            decay: zero,
            stiffness: zero,
            taps: [zero; TAPS],
        }; R];
        for (r, (own, state)) in coefficients.iter_mut().zip(&mut states).enumerate() {
            own.decay = gather(vector, oscillators, r, |o| o.decay);
            own.stiffness = gather(vector, oscillators, r, |o| o.stiffness);
            for (i, tap) in own.taps.iter_mut().enumerate() {
                *tap = gather(vector, oscillators, r, |o| o.taps[i]);
            }
            state.level = gather(vector, oscillators, r, |o| {
                o.launch[0] * first + o.launch[1] * second
            });
            state.rise = state.level;
        }
        Self {
            vector,
            coefficients,
            states,
            marks: states,
        }
    }

    /// Takes `steps` steps from sample `start`.
    #[inline(always)]
    pub fn sweep(&mut self, signal: Signal, start: usize, steps: usize, trail: &mut Trail) {
        let (vector, blocks) = (self.vector, steps.div_ceil(BLOCK));
        for rows in [&mut trail.peaks, &mut trail.levels, &mut trail.rises] {
            rows.resize(rows.len().max(blocks * R * V::LANES), 0.0);
        }
        trail.inputs.clear();
        let (zero, negligible) = (vector.splat(0.0), vector.splat(NEGLIGIBLE));
        let (mut states, mut top) = (self.states, [zero; R]);
        let mut spare = [0.0; BLOCK + SMOOTH_TAPS];
        for block in 0..blocks {
            let row = block * R * V::LANES;
            for (r, mark) in self.marks.iter().enumerate() {
                mark.level.store(&mut trail.levels[row + r * V::LANES..]);
                mark.rise.store(&mut trail.rises[row + r * V::LANES..]);
            }
            let input = signal.window(start + block * BLOCK - TAPS / 2, &mut spare);
            let mut differences = [0.0; BLOCK + SMOOTH_TAPS];
            for i in 0..BLOCK + TAPS - 1 {
                differences[i] = input[i + 1] - input[i];
            }
            let len = BLOCK.min(steps - block * BLOCK);
            let marked = len.saturating_sub(start_and_lead(TAPS).1);
            let mut peaks = [zero; R];
            for i in 0..marked {
                self.step(
                    &mut states,
                    &mut peaks,
                    input[i + TAPS / 2],
                    &differences[i..],
                );
            }
            self.marks = states;
            for i in marked..len {
                self.step(
                    &mut states,
                    &mut peaks,
                    input[i + TAPS / 2],
                    &differences[i..],
                );
            }
            for r in 0..R {
                let peak = peaks[r] * self.coefficients[r].stiffness;
                peak.store(&mut trail.peaks[row + r * V::LANES..]);
                top[r] = top[r].max_abs(peak);
                states[r].level = states[r].level + negligible - negligible;
                states[r].rise = states[r].rise + negligible - negligible;
            }
            if TAPS == SMOOTH_TAPS {
                trail.inputs.push(largest(vector, &input[TAPS / 2..]));
            }
        }
        self.states = states;
        for r in 0..R {
            top[r].store(&mut trail.top[r * V::LANES..]);
            states[r].level.store(&mut trail.end[0][r * V::LANES..]);
            states[r].rise.store(&mut trail.end[1][r * V::LANES..]);
        }
    }

    #[inline(always)]
    fn step(
        &self,
        states: &mut [State<V>; R],
        peaks: &mut [Lanes<V>; R],
        input: f64,
        differences: &[f64],
    ) {
        for r in 0..R {
            let (own, state) = (&self.coefficients[r], &mut states[r]);
            let mut force = self.vector.splat(input);
            for (tap, &difference) in own.taps.iter().zip(&differences[..TAPS]) {
                force = tap.mul_add(self.vector.splat(difference), force);
            }
            let coasting = own.decay.mul_add(state.rise, force);
            state.rise = own.stiffness.neg_mul_add(state.level, coasting);
            state.level = state.level + state.rise;
            peaks[r] = peaks[r].max_abs(state.level);
        }
    }
}

/// The largest magnitude of at least a register of values.
#[inline(always)]
pub fn largest<V: Vector>(vector: V, values: &[f64]) -> f64 {
    let zero = vector.splat(0.0);
    let mut peak = zero.max_abs(vector.load(&values[values.len() - V::LANES..]));
    for chunk in values.chunks_exact(V::LANES) {
        peak = peak.max_abs(vector.load(chunk));
    }
    -(zero - peak).least()
}
