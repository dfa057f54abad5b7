//! The frequencies at which each panel of oscillators reads a spectrum.
//!
//! Far from its resonance an oscillator's gain is smooth, so that a polynomial through a few nodes
//! follows it across a whole band. The power of that band's lines can then be moved onto the
//! nodes, once for all oscillators, and only the bands near a resonance are read line by line.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use super::{PANEL, Panel, Vibration, padded};

/// With these three, the polynomials are within 0.02% of the gain times any power of ω used.
/// The width of a band, and its least distance from a resonance, are in ln f.
pub const NODES: usize = 8;
const BAND_WIDTH: f64 = 0.5;
const CLEARANCE: f64 = 0.5;

/// One cache line, so that no load straddles two.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Line(pub Panel);

/// A slot is one of the spectrum's lines or, after those, a node.
pub struct Quadrature {
    /// The trapezoidal rule's weight of each line, for 2 ∫ df.
    pub widths: Vec<f64>,
    /// The two powers of ω at each slot.
    pub powers: Vec<[f64; 2]>,
    pub bands: Vec<Band>,
    pub readings: Vec<Reading>,
}

/// Lines that are more than their nodes.
pub struct Band {
    pub lines: Range<usize>,
    pub nodes: Range<usize>,
    /// The share of each line's power that goes to each node: Lagrange's polynomials.
    pub shares: Vec<[f64; NODES]>,
    ends: [f64; 2],
}

/// The runs of slots that one panel reads, with the lanes that need each, and its squared gain at
/// each of those slots in turn.
#[derive(Default)]
pub struct Reading {
    pub runs: Vec<(Range<usize>, [bool; PANEL])>,
    pub gains: Vec<Line>,
}

impl Quadrature {
    pub fn new(job: &Vibration) -> Self {
        let f = job.frequency_hz;
        let (mut slots_hz, mut bands, mut start) = (f.to_vec(), Vec::new(), 0);
        while start < f.len() {
            let top_hz = f[start] * BAND_WIDTH.exp();
            let lines = start..start + f[start..].partition_point(|&line| line <= top_hz);
            start = lines.end;
            if lines.len() > NODES {
                bands.push(Band::new(lines, &mut slots_hz));
            }
        }
        let orders = job.peak_factor.orders();
        let powers = slots_hz.iter().map(|f| orders.map(|n| (TAU * f).powi(n)));
        let widths = (0..f.len()).map(|i| f[(i + 1).min(f.len() - 1)] - f[i.saturating_sub(1)]);
        let panels = job.periods_s.chunks(PANEL).map(padded);
        let readings = panels.map(|periods_s| {
            let (mut reading, mut next) = (Reading::default(), 0);
            let mut read = |run: Range<usize>, lanes: [bool; PANEL]| {
                if run.is_empty() || lanes == [false; PANEL] {
                    return;
                }
                let (slots, scales) = (slots_hz[run.clone()].iter(), lanes.map(f64::from));
                let gains = slots.map(|&f| squared_gain(f, &periods_s, job.damping, &scales));
                reading.gains.extend(gains);
                match reading.runs.last_mut() {
                    Some((last, own)) if last.end == run.start && *own == lanes => {
                        last.end = run.end
                    }
                    _ => reading.runs.push((run, lanes)),
                }
            };
            // Each lane chooses for itself, so that no period's result depends on the others.
            let far = |band: &Band| periods_s.map(|period_s| band.is_far_from(period_s));
            for band in &bands {
                read(next..band.lines.start, [true; PANEL]);
                read(band.lines.clone(), far(band).map(|far| !far));
                next = band.lines.end;
            }
            read(next..f.len(), [true; PANEL]);
            for band in &bands {
                read(band.nodes.clone(), far(band));
            }
            reading
        });
        Self {
            widths: widths.collect(),
            powers: powers.collect(),
            readings: readings.collect(),
            bands,
        }
    }
}

impl Band {
    /// Appends its nodes, which are Chebyshev's in ln f, to `slots_hz`.
    fn new(lines: Range<usize>, slots_hz: &mut Vec<f64>) -> Self {
        let ends = [slots_hz[lines.start], slots_hz[lines.end - 1]];
        // Lines may lie too close for their logarithms to differ, so measure from the first.
        let offset = |f: f64| ((f - ends[0]) / ends[0]).ln_1p();
        let span = offset(ends[1]);
        let places: [f64; NODES] =
            std::array::from_fn(|k| 0.5 - 0.5 * (PI * (k as f64 + 0.5) / NODES as f64).cos());
        let product = |x: f64, k: usize| -> f64 {
            let others = (0..NODES).filter(|&j| j != k);
            others.map(|j| x - places[j]).product()
        };
        let scales: [f64; NODES] = std::array::from_fn(|k| 1.0 / product(places[k], k));
        let shares = slots_hz[lines.clone()].iter().map(|&f| {
            let x = offset(f) / span;
            std::array::from_fn(|k| scales[k] * product(x, k))
        });
        let (shares, nodes) = (shares.collect(), slots_hz.len()..slots_hz.len() + NODES);
        slots_hz.extend(places.map(|x| ends[0] * (x * span).exp()));
        Self {
            lines,
            nodes,
            shares,
            ends,
        }
    }

    fn is_far_from(&self, period_s: f64) -> bool {
        let margin = CLEARANCE.exp();
        self.ends[1] * period_s * margin < 1.0 || self.ends[0] * period_s > margin
    }
}

fn squared_gain(frequency_hz: f64, periods_s: &Panel, damping: f64, scales: &Panel) -> Line {
    Line(std::array::from_fn(|lane| {
        let squared = (frequency_hz * periods_s[lane]).powi(2);
        scales[lane] / ((1.0 - squared).powi(2) + 4.0 * damping.powi(2) * squared)
    }))
}

#[cfg(test)]
mod tests {
    use super::super::{Lengthening, PeakFactor};
    use super::*;

    #[test]
    fn the_nodes_of_a_far_band_stand_for_each_of_its_lines() {
        let frequency_hz: Vec<_> = (0..900).map(|i| 0.05 * f64::from(i)).collect();
        let quadrature = Quadrature::new(&Vibration {
            frequency_hz: &frequency_hz,
            amplitudes: &[],
            durations_s: &[],
            periods_s: &[1.0],
            damping: 0.05,
            peak_factor: PeakFactor::CartwrightLonguetHiggins,
            lengthening: Lengthening::None,
        });
        let mut worst: f64 = 0.0;
        let periods_s = (-90..90).map(|i| 1.07_f64.powi(i));
        for (period_s, damping) in periods_s.zip([0.001, 0.05, 1.0].into_iter().cycle()) {
            let moments = |slot: usize| {
                let [second, fourth] = quadrature.powers[slot];
                let f = second.sqrt() / TAU;
                let gain = squared_gain(f, &[period_s; PANEL], damping, &[1.0; PANEL]).0[0];
                [gain, gain * second, gain * fourth]
            };
            for band in quadrature.bands.iter().filter(|b| b.is_far_from(period_s)) {
                for (line, shares) in band.lines.clone().zip(&band.shares) {
                    for order in 0..3 {
                        let parts = band.nodes.clone().zip(shares);
                        let sum: f64 = parts.map(|(node, s)| s * moments(node)[order]).sum();
                        worst = worst.max((sum / moments(line)[order] - 1.0).abs());
                    }
                }
            }
        }
        assert!(0.0 < worst && worst < 2e-4, "{worst}");
    }
}
