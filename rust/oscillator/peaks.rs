//! What is kept of a response: its peak, or its peak in every direction.

use std::sync::LazyLock;

use crate::simd::{MAX_LANES, Vector};

const ANGLES: usize = 180;
const PADDED_ANGLES: usize = ANGLES.next_multiple_of(MAX_LANES);
/// The share of a peak that may be lost between the points at which a curve is read.
const TOLERANCE: f64 = 1e-3;

/// Cosines and sines of the whole degrees.
static DIRECTIONS: LazyLock<[[f64; PADDED_ANGLES]; 2]> = LazyLock::new(|| {
    let sine = |degrees: f64| degrees.to_radians().sin();
    [
        std::array::from_fn(|i| sine(90.0 - i as f64)),
        std::array::from_fn(|i| sine(i as f64)),
    ]
});

/// Collects the points of a response of `C` components.
pub trait Peaks<const C: usize>: Clone + Sync {
    /// How many values `report` gives.
    fn outputs(&self) -> usize;

    /// No point within this distance of the origin can change the report.
    fn floor(&self) -> f64;

    fn add<V: Vector>(&mut self, vector: V, point: [f64; C]);

    /// Called once, after the first few points. Returns the error that any peak can bear.
    fn settle(&mut self) -> f64;

    fn report(&mut self, values: &mut [f64]);

    #[inline(always)]
    fn offer<V: Vector>(&mut self, vector: V, point: [f64; C]) {
        if squared_length(point) > self.floor().powi(2) {
            self.add(vector, point);
        }
    }
}

#[inline(always)]
pub fn squared_length<const C: usize>(point: [f64; C]) -> f64 {
    point[1..]
        .iter()
        .fold(point[0] * point[0], |sum, x| sum + x * x)
}

#[derive(Clone, Default)]
pub struct Largest(f64);

impl Peaks<1> for Largest {
    fn outputs(&self) -> usize {
        1
    }

    #[inline(always)]
    fn floor(&self) -> f64 {
        self.0
    }

    #[inline(always)]
    fn add<V: Vector>(&mut self, _: V, [value]: [f64; 1]) {
        self.0 = self.0.max(value.abs());
    }

    fn settle(&mut self) -> f64 {
        0.0
    }

    fn report(&mut self, values: &mut [f64]) {
        values[0] = self.0;
    }
}

/// Percentiles, over the directions, of the peak along each (Boore, 2010).
///
/// A point nearer the origin than the lowest wanted percentile so far can only raise peaks that
/// stay below it. Leaving such points out changes nothing, and spares nearly all projections.
#[derive(Clone)]
pub struct Rotated<'a> {
    percentiles: &'a [f64],
    peaks: [f64; PADDED_ANGLES],
    floor: f64,
    added: usize,
    /// The count at which the floor is next raised; none until `settle`.
    next_review: usize,
}

impl<'a> Rotated<'a> {
    pub fn new(percentiles: &'a [f64]) -> Self {
        Self {
            percentiles,
            peaks: [0.0; PADDED_ANGLES],
            floor: 0.0,
            added: 0,
            next_review: usize::MAX,
        }
    }

    /// The peak at a rank, and the next above it.
    fn ranked(&self, rank: usize) -> (f64, f64) {
        // Numbers without a sign are ordered as their bits are, which compare faster.
        let mut bits: [u64; ANGLES] = std::array::from_fn(|i| self.peaks[i].to_bits());
        let (_, &mut at, above) = bits.select_nth_unstable(rank);
        let next = above.iter().copied().min().unwrap_or(at);
        (f64::from_bits(at), f64::from_bits(next))
    }

    fn review(&mut self) {
        let lowest = self.percentiles.iter().copied().fold(100.0, f64::min);
        self.floor = self.ranked(rank(lowest) as usize).0;
        self.next_review = 2 * self.added + 16;
    }
}

fn rank(percentile: f64) -> f64 {
    percentile / 100.0 * (ANGLES - 1) as f64
}

impl Peaks<2> for Rotated<'_> {
    fn outputs(&self) -> usize {
        self.percentiles.len()
    }

    #[inline(always)]
    fn floor(&self) -> f64 {
        self.floor
    }

    #[inline(always)]
    fn add<V: Vector>(&mut self, vector: V, [x, y]: [f64; 2]) {
        let [cos, sin] = &*DIRECTIONS;
        let (x, y) = (vector.splat(x), vector.splat(y));
        for i in 0..PADDED_ANGLES / V::LANES {
            let i = i * V::LANES;
            let along = x.mul_add(vector.load(&cos[i..]), y * vector.load(&sin[i..]));
            let peaks = &mut self.peaks[i..];
            vector.load(peaks).max_abs(along).store(peaks);
        }
        self.added += 1;
        if self.added >= self.next_review {
            self.review();
        }
    }

    fn settle(&mut self) -> f64 {
        self.review();
        // From the weakest direction, so that no percentile depends on which others are wanted.
        TOLERANCE
            * self.peaks[..ANGLES]
                .iter()
                .copied()
                .fold(f64::MAX, f64::min)
    }

    fn report(&mut self, values: &mut [f64]) {
        for (value, &percentile) in values.iter_mut().zip(self.percentiles) {
            let (below, above) = self.ranked(rank(percentile) as usize);
            *value = below + (above - below) * rank(percentile).fract();
        }
    }
}
