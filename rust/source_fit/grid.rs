//! The search for each spectrum's best node.
//!
//! The misfit at a node is a part that depends on the weights alone, plus the spectrum's product
//! with the corner term, plus its product with the cut term. Spectra with equal weights share the
//! first, which leaves one addition and one comparison for each node.

use std::cell::RefCell;
use std::sync::Arc;

use super::surface::{Surface, Weights};
use super::table::{STRIP, Strip, TILE, Table};
use super::{Grids, Shape, corner_term, cut_term};
use crate::runner::{Outcome, Watch};
use crate::simd::{Path, Routine, Vector};

/// Larger tables are not worth their memory between calls.
const MOST_KEPT_VALUES: usize = 1 << 19;

/// The model's terms at every node. Cuts run through all n for one fmax, then the next fmax.
pub struct Nodes {
    /// The frequencies and the three grids.
    axes: [Vec<f64>; 4],
    pub corners: Table,
    pub cuts: Table,
    /// For each corner, the first cut whose fmax is not below it.
    first_cut: Vec<usize>,
}

impl Nodes {
    /// Reuses this thread's last tables where they fit: they cost as much as dozens of searches.
    pub fn recall(frequency_hz: &[f64], grids: Grids, watch: &Watch) -> Outcome<Arc<Self>> {
        thread_local!(static LAST: RefCell<Option<Arc<Nodes>>> = const { RefCell::new(None) });
        let axes = [frequency_hz, grids.fc_hz, grids.fmax_hz, grids.n];
        let nodes = match LAST.take() {
            Some(nodes) if nodes.axes == axes => nodes,
            _ => Arc::new(Self::new(frequency_hz, grids, watch)?),
        };
        if (nodes.corners.terms + nodes.cuts.terms) * frequency_hz.len() <= MOST_KEPT_VALUES {
            LAST.set(Some(Arc::clone(&nodes)));
        }
        Ok(nodes)
    }

    fn new(frequency_hz: &[f64], grids: Grids, watch: &Watch) -> Outcome<Self> {
        let mut corners = Table::zeros(grids.fc_hz.len(), frequency_hz.len());
        for (corner, fc) in grids.fc_hz.iter().enumerate() {
            watch.check()?;
            corners.set(
                corner,
                frequency_hz.iter().map(|f| corner_term((f / fc).powi(2))),
            );
        }
        let mut cuts = Table::zeros(grids.fmax_hz.len() * grids.n.len(), frequency_hz.len());
        for (i, &n) in grids.n.iter().enumerate() {
            // The wrapper's bounds on frequencies and n keep these powers in range.
            let powers: Vec<_> = frequency_hz.iter().map(|f| f.powf(n)).collect();
            for (j, fmax) in grids.fmax_hz.iter().enumerate() {
                watch.check()?;
                let scale = fmax.powf(-n);
                cuts.set(
                    j * grids.n.len() + i,
                    powers.iter().map(|p| cut_term(p * scale)),
                );
            }
        }
        let first_cut = |fc| grids.n.len() * grids.fmax_hz.partition_point(|fmax| fmax < fc);
        let first_cut = grids.fc_hz.iter().map(first_cut).collect();
        let axes = [frequency_hz, grids.fc_hz, grids.fmax_hz, grids.n].map(<[f64]>::to_vec);
        Ok(Self {
            axes,
            corners,
            cuts,
            first_cut,
        })
    }

    pub fn shape(&self, (corner, cut): (usize, usize)) -> Shape {
        let [_, fc_hz, fmax_hz, n] = &self.axes;
        [fc_hz[corner], fmax_hz[cut / n.len()], n[cut % n.len()]]
    }
}

/// All that the search can work out from the weights alone.
pub struct Weighted {
    pub weights: Weights,
    /// The variance of the model at each node; infinite where fmax lies below fc.
    variances: Vec<Strip>,
}

impl Weighted {
    pub fn new(path: Path, nodes: &Nodes, weights: &[f64], watch: &Watch) -> Outcome<Self> {
        let Nodes {
            corners,
            cuts,
            first_cut,
            ..
        } = nodes;
        let (data, weights) = (vec![0.0; weights.len()], Weights::new(weights));
        let strips = cuts.strips();
        let mut variances = vec![Strip([f64::INFINITY; STRIP]); corners.terms * strips];
        let emit = |corner: usize, strip: usize, values: &Strip| {
            let within = |cut: usize| cut.saturating_sub(strip * STRIP).min(STRIP);
            let allowed = within(first_cut[corner])..within(cuts.terms);
            let out = &mut variances[corner * strips + strip];
            if allowed.len() == STRIP {
                *out = *values;
            } else {
                out.0[allowed.clone()].copy_from_slice(&values.0[allowed]);
            }
        };
        path.run(Surface {
            data: &data,
            weights: &weights,
            corners,
            cuts,
            first_cut,
            emit,
            watch,
        })?;
        Ok(Self { weights, variances })
    }
}

/// Finds the best (corner, cut) for `TILE` spectra; of equal ones, the first.
pub struct Search<'a> {
    pub nodes: &'a Nodes,
    pub weighted: &'a Weighted,
    /// The log spectra, interleaved. They are overwritten.
    pub rows: &'a mut [[f64; TILE]],
    /// Room for the spectra's products with each strip of cuts.
    pub cut_parts: &'a mut [[Strip; TILE]],
}

impl Routine for Search<'_> {
    type Output = [(usize, usize); TILE];

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Self::Output {
        let Self {
            nodes,
            weighted,
            rows,
            cut_parts,
        } = self;
        let (band, strips) = (&weighted.weights.band, nodes.cuts.strips());
        weighted.weights.centre(rows);
        for (strip, parts) in cut_parts.iter_mut().enumerate() {
            *parts = nodes.cuts.products(vector, rows, strip, band.clone());
        }

        // Track only the best corner here, and find its cut afterwards.
        let mut best = [(f64::INFINITY, 0); TILE];
        let mut corner_parts = [Strip::ZERO; TILE];
        for (corner, variances) in weighted.variances.chunks(strips).enumerate() {
            if corner % STRIP == 0 {
                corner_parts = nodes
                    .corners
                    .products(vector, rows, corner / STRIP, band.clone());
            }
            let skip = nodes.first_cut[corner] / STRIP;
            let least = least_sums(vector, &variances[skip..], &cut_parts[skip..]);
            for i in 0..TILE {
                let misfit = least[i] + corner_parts[i].0[corner % STRIP];
                if misfit < best[i].0 {
                    best[i] = (misfit, corner);
                }
            }
        }

        std::array::from_fn(|i| {
            let corner = best[i].1;
            let variances = &weighted.variances[corner * strips..][..strips];
            let mut least = (f64::INFINITY, 0);
            for cut in nodes.first_cut[corner]..nodes.cuts.terms {
                let (strip, place) = (cut / STRIP, cut % STRIP);
                let misfit = variances[strip].0[place] + cut_parts[strip][i].0[place];
                if misfit < least.0 {
                    least = (misfit, cut);
                }
            }
            (corner, least.1)
        })
    }
}

/// For each spectrum, the least of variance + part over all cuts.
#[inline(always)]
fn least_sums<V: Vector>(vector: V, variances: &[Strip], parts: &[[Strip; TILE]]) -> [f64; TILE] {
    // Two running minima for each spectrum hide the latency of a comparison.
    let mut running = [[vector.splat(f64::INFINITY); 2]; TILE];
    for (variances, parts) in variances.iter().zip(parts) {
        for register in 0..STRIP / V::LANES {
            let place = register * V::LANES;
            let variance = vector.load(&variances.0[place..]);
            for (running, part) in running.iter_mut().zip(parts) {
                let least = &mut running[register % 2];
                *least = least.min(variance + vector.load(&part.0[place..]));
            }
        }
    }
    let mut least = [0.0; TILE];
    for (least, [even, odd]) in least.iter_mut().zip(running) {
        *least = even.min(odd).least();
    }
    least
}
