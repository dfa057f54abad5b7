//! The first pass: many oscillators step through a signal side by side, one in each lane.
//!
//! It keeps only the peak of each short block, and a state from which the block can be replayed.
//!
//! `TAPS` counts the taps that the sweep applies. At long periods those of a band-limited record
//! change so little that it leaves them out, which halves its work; a replay applies them instead.

use super::recurrence::{LINEAR_TAPS, Recurrence, SMOOTH_TAPS};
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

/// Where a sweep with so many taps stands in its signal.
pub struct Frame {
    /// Whether the signal is a doubled, band-limited one.
    pub smooth: bool,
    /// The sample at which stepping starts.
    pub first: usize,
    /// Without taps it runs this far ahead of the response, since they will look as far.
    pub ahead: usize,
    /// The steps by which a replay starts before its block.
    pub lead: usize,
}

impl Frame {
    pub const fn of(taps: usize) -> Self {
        let smooth = taps != LINEAR_TAPS;
        let ahead = if taps == 0 { SMOOTH_TAPS / 2 } else { 0 };
        Self {
            smooth,
            first: if smooth { QUIET - 1 } else { 1 },
            ahead,
            lead: if smooth { HALO + ahead } else { 0 },
        }
    }
}

/// What a sweep leaves behind. The first three hold, for each register, the lanes of each block.
#[derive(Default)]
pub struct Trail {
    pub peaks: Vec<f64>,
    pub befores: Vec<f64>,
    pub rises: Vec<f64>,
    /// The largest input of each block, and of all.
    pub inputs: Vec<f64>,
    pub top_input: f64,
    /// The largest of `peaks` in each lane.
    pub top: [f64; MOST_OSCILLATORS],
    /// The state of each lane, after the last block.
    pub end: [[f64; MOST_OSCILLATORS]; 2],
}

/// The level is `before + rise`.
// Aligned, since these spill from the registers and must not straddle cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct State<V: Vector> {
    before: Lanes<V>,
    rise: Lanes<V>,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Coefficients<V: Vector, const TAPS: usize> {
    /// Decay less stiffness, so that a step need not wait for the latest level.
    carry: Lanes<V>,
    stiffness: Lanes<V>,
    taps: [Lanes<V>; TAPS],
}

/// Its alignment carries over to the stack frame, and so to spilled registers.
#[repr(align(64))]
struct Window([f64; BLOCK + SMOOTH_TAPS]);

/// `R` registers of oscillators on their way through one signal.
#[derive(Clone, Copy)]
pub struct Bank<V: Vector, const TAPS: usize, const R: usize> {
    vector: V,
    coefficients: [Coefficients<V, TAPS>; R],
    states: [State<V>; R],
    /// The states from which the next block is replayed, and the largest levels since.
    marks: [State<V>; R],
    marked_peaks: [Lanes<V>; R],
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
            before: zero,
            rise: zero,
        }; R];
        let mut coefficients = [Coefficients {
            carry: zero,
            stiffness: zero,
            taps: [zero; TAPS],
        }; R];
        for (r, (own, state)) in coefficients.iter_mut().zip(&mut states).enumerate() {
            own.carry = gather(vector, oscillators, r, |o| o.decay - o.stiffness);
            own.stiffness = gather(vector, oscillators, r, |o| o.stiffness);
            for (i, tap) in own.taps.iter_mut().enumerate() {
                *tap = gather(vector, oscillators, r, |o| o.taps[i]);
            }
            state.rise = gather(vector, oscillators, r, |o| {
                o.launch[0] * first + o.launch[1] * second
            });
        }
        Self {
            vector,
            coefficients,
            states,
            marks: states,
            marked_peaks: [zero; R],
        }
    }

    /// Takes `steps` steps from sample `start`.
    ///
    /// It enters the instruction set anew: inlined into its caller, it loses the states' registers.
    #[inline(never)]
    pub fn sweep(&mut self, signal: Signal, start: usize, steps: usize, trail: &mut Trail) {
        self.vector.enter(
            #[inline(always)]
            || self.sweep_blocks(signal, start, steps, trail),
        );
    }

    #[inline(always)]
    fn sweep_blocks(&mut self, signal: Signal, start: usize, steps: usize, trail: &mut Trail) {
        let (vector, blocks) = (self.vector, steps.div_ceil(BLOCK));
        let Frame {
            smooth,
            ahead,
            lead,
            ..
        } = const { Frame::of(TAPS) };
        for rows in [&mut trail.peaks, &mut trail.befores, &mut trail.rises] {
            rows.resize(rows.len().max(blocks * R * V::LANES), 0.0);
        }
        trail.inputs.clear();
        let (zero, negligible) = (vector.splat(0.0), vector.splat(NEGLIGIBLE));
        let (mut states, mut top) = (self.states, [zero; R]);
        let Window(spare) = &mut Window([0.0; _]);
        for block in 0..blocks {
            let place = |r: usize| (r * blocks + block) * V::LANES;
            for (r, mark) in self.marks.iter().enumerate() {
                mark.before.store(&mut trail.befores[place(r)..]);
                mark.rise.store(&mut trail.rises[place(r)..]);
            }
            let window = signal.window(start + block * BLOCK - TAPS / 2, spare);
            let Window(differences) = &mut Window([0.0; _]);
            for i in 0..BLOCK + TAPS - 1 {
                differences[i] = window[i + 1] - window[i];
            }
            let len = if smooth {
                BLOCK
            } else {
                BLOCK.min(steps - block * BLOCK)
            };
            let (unmarked, marked) = window[TAPS / 2 + ahead..][..len].split_at(len - lead);
            // Taps applied later reach back into the block before.
            let mut peaks = if TAPS == 0 {
                self.marked_peaks
            } else {
                [zero; R]
            };
            self.advance(&mut states, &mut peaks, unmarked, differences);
            self.marks = states;
            let mut latest = [zero; R];
            self.advance(&mut states, &mut latest, marked, &differences[len - lead..]);
            self.marked_peaks = latest;
            if smooth {
                trail.inputs.push(largest(vector, &window[TAPS / 2..]));
            }
            for (r, state) in states.iter_mut().enumerate() {
                let peak = peaks[r].max_abs(latest[r]);
                let peak = peak.max_abs(state.before + state.rise) * self.coefficients[r].stiffness;
                peak.store(&mut trail.peaks[place(r)..]);
                top[r] = top[r].max_abs(peak);
                state.before = state.before + negligible - negligible;
                state.rise = state.rise + negligible - negligible;
            }
        }
        self.states = states;
        trail.top_input = trail
            .inputs
            .iter()
            .fold(0.0, |top, &input| if input > top { input } else { top });
        for r in 0..R {
            top[r].store(&mut trail.top[r * V::LANES..]);
            states[r].before.store(&mut trail.end[0][r * V::LANES..]);
            states[r].rise.store(&mut trail.end[1][r * V::LANES..]);
        }
    }

    /// One step for each input. The peaks take in the level before each step.
    #[inline(always)]
    fn advance(
        &self,
        states: &mut [State<V>; R],
        peaks: &mut [Lanes<V>; R],
        inputs: &[f64],
        differences: &[f64],
    ) {
        for (i, &input) in inputs.iter().enumerate() {
            for r in 0..R {
                let (own, state) = (&self.coefficients[r], &mut states[r]);
                let mut force = self.vector.splat(input);
                for (j, tap) in own.taps.iter().enumerate() {
                    force = tap.mul_add(self.vector.splat(differences[i + j]), force);
                }
                let pull = own.stiffness.neg_mul_add(state.before, force);
                state.before = state.before + state.rise;
                state.rise = own.carry.mul_add(state.rise, pull);
                peaks[r] = peaks[r].max_abs(state.before);
            }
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
