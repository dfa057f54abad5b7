//! From the levels of the pairs' ratios to each event's moment.

use super::descent::conjugate_gradients;
use super::{Cluster, Sources};
use crate::runner::{Outcome, Watch};

/// The scatter, in log10, of a ratio's level from one sensor to the next.
const LEVEL_SIGMA: f64 = 0.15;
const ROUNDS: usize = 4;

/// The log10 moments that keep the pairs' ratios, and on the whole the moments found alone.
///
/// A moment found alone counts for less the farther the ratios move it, so that a wrong one does
/// not shift its neighbours.
pub fn moments(
    cluster: &Cluster,
    sources: &Sources,
    levels: &[(f64, f64)],
    watch: &Watch,
) -> Outcome<Vec<f64>> {
    let alone = sources.moments;
    let links = levels.iter().zip(cluster.pair_weights);
    let links: Vec<f64> = links
        .map(|((_, sensors), weight)| sensors * weight / LEVEL_SIGMA.powi(2))
        .collect();
    let (mut linked, mut target) = (vec![0.0; alone.len()], vec![0.0; alone.len()]);
    for ((&[i, j], link), (level, _)) in cluster.pairs.iter().zip(&links).zip(levels) {
        let pull = link * (level - alone[i] + alone[j]);
        linked[i] += link;
        linked[j] += link;
        target[i] += pull;
        target[j] -= pull;
    }
    let mut shifts = vec![0.0; alone.len()];
    for _ in 0..ROUNDS {
        let tie = |shift: &f64| 1.0 / (sources.moment_sigma.powi(2) + shift * shift);
        let ties: Vec<f64> = shifts.iter().map(tie).collect();
        let diagonal: Vec<f64> = ties.iter().zip(&linked).map(|(a, b)| a + b).collect();
        let times = |v: &[f64]| {
            let mut product: Vec<f64> = v.iter().zip(&ties).map(|(v, tie)| v * tie).collect();
            for (&[i, j], link) in cluster.pairs.iter().zip(&links) {
                product[i] += link * (v[i] - v[j]);
                product[j] -= link * (v[i] - v[j]);
            }
            product
        };
        shifts = conjugate_gradients(times, &diagonal, &target, watch)?;
    }
    Ok(alone.iter().zip(shifts).map(|(a, b)| a + b).collect())
}
