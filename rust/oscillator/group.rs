//! Oscillators that share a time step, and their two passes through one record.

use super::peaks::Peaks;
use super::recurrence::{LINEAR_TAPS, Recurrence, SMOOTH_TAPS};
use super::resample::Signal;
use super::search::Search;
use super::sweep::{BLOCK, Bank, Frame, MOST_REGISTERS, Trail};
use crate::runner::{Outcome, Watch};
use crate::simd::{Routine, Vector};

/// Steps in one sweep, which bounds the memory of its trail.
const SWEEP: usize = 1024 * BLOCK;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stepping {
    /// A period of zero: the response is the record.
    Rigid,
    Substeps(usize),
    /// With the taps that its sweep applies: all or none.
    Doubled {
        taps: usize,
    },
}

pub struct Group {
    pub stepping: Stepping,
    pub oscillators: Vec<Recurrence>,
    /// The place of each among the periods.
    pub columns: Vec<usize>,
}

/// Buffers that one thread reuses from group to group.
pub struct Workspace<const C: usize> {
    trails: [Trail; C],
    queue: Vec<(f64, usize)>,
}

impl<const C: usize> Default for Workspace<C> {
    fn default() -> Self {
        Self {
            trails: std::array::from_fn(|_| Trail::default()),
            queue: Vec::new(),
        }
    }
}

/// Fills one `Peaks` for each oscillator of a group.
pub struct Respond<'a, P, const C: usize> {
    pub group: &'a Group,
    /// Already doubled, if the group steps so.
    pub components: [&'a [f64]; C],
    pub peaks: &'a mut [P],
    pub workspace: &'a mut Workspace<C>,
    pub watch: &'a Watch<'a>,
}

impl<P: Peaks<C>, const C: usize> Routine for Respond<'_, P, C> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Outcome {
        match self.group.stepping {
            Stepping::Rigid => self.follow(vector),
            Stepping::Substeps(substeps) => self.in_registers::<V, LINEAR_TAPS>(vector, substeps),
            Stepping::Doubled { taps: 0 } => self.in_registers::<V, 0>(vector, 1),
            Stepping::Doubled { .. } => self.in_registers::<V, SMOOTH_TAPS>(vector, 1),
        }
    }
}

impl<P: Peaks<C>, const C: usize> Respond<'_, P, C> {
    #[inline(always)]
    fn follow<V: Vector>(self, vector: V) -> Outcome {
        let (peaks, others) = self.peaks.split_at_mut(1);
        peaks[0].settle();
        for i in 0..self.components[0].len() {
            if i % SWEEP == 0 {
                self.watch.check()?;
            }
            peaks[0].offer(vector, self.components.map(|samples| samples[i]));
        }
        others.fill(peaks[0].clone());
        Ok(())
    }

    #[inline(always)]
    fn in_registers<V: Vector, const TAPS: usize>(self, vector: V, substeps: usize) -> Outcome {
        match self.peaks.len().div_ceil(V::LANES) {
            1 => self.respond::<V, TAPS, 1>(vector, substeps),
            2 => self.respond::<V, TAPS, 2>(vector, substeps),
            3 => self.respond::<V, TAPS, 3>(vector, substeps),
            _ => self.respond::<V, TAPS, MOST_REGISTERS>(vector, substeps),
        }
    }

    #[inline(always)]
    fn respond<V: Vector, const TAPS: usize, const R: usize>(
        self,
        vector: V,
        substeps: usize,
    ) -> Outcome {
        let Workspace { trails, queue } = self.workspace;
        let oscillators = &self.group.oscillators;
        let signals = self.components.map(|samples| Signal { samples, substeps });
        let (first, mut last) = (Frame::of(TAPS).first, signals[0].points() - 1);
        if last == 0 {
            return Ok(());
        }
        if Frame::of(TAPS).smooth {
            last = first + (last - first).next_multiple_of(BLOCK);
        }

        let openings: [[f64; 2]; C] = signals.map(|signal| *signal.window(0, &mut [0.0; 2]));
        let mut banks = [Bank::<V, TAPS, R>::new(vector, oscillators, openings[0]); C];
        for c in 1..C {
            banks[c] = Bank::new(vector, oscillators, openings[c]);
        }
        for (peaks, o) in self.peaks.iter_mut().zip(oscillators) {
            let launched = openings.map(|[a, b]| o.stiffness * (o.launch[0] * a + o.launch[1] * b));
            peaks.offer(vector, launched);
        }

        let mut tolerances = vec![None; oscillators.len()];
        for start in (first..last).step_by(SWEEP) {
            self.watch.check()?;
            let steps = SWEEP.min(last - start);
            for c in 0..C {
                banks[c].sweep(signals[c], start, steps, &mut trails[c]);
            }
            for (lane, peaks) in self.peaks.iter_mut().enumerate() {
                let search = Search::<V, TAPS, C> {
                    vector,
                    oscillator: &oscillators[lane],
                    signals,
                    trails,
                    lane,
                    start,
                    steps,
                    is_last: start + steps == last,
                };
                search.collect(peaks, &mut tolerances[lane], queue);
            }
        }
        Ok(())
    }
}
