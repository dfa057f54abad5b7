use super::*;
use crate::simd::Path;

const CORNERS: [f64; 4] = [0.1, 0.45, 0.7, 1.1];
const MOMENTS: [f64; 4] = [15.0, 14.2, 13.1, 12.0];
const SENSORS: usize = 5;

/// The solution and the draws for four sources behind resonant sites, each with its own kappa.
fn solved(shape: (f64, f64), threads: usize, spoil: impl Fn(usize, f64) -> f64) -> [Vec<f64>; 2] {
    let (falloff, sharpness) = shape;
    let frequency_hz: Vec<f64> = (-10..32).map(|k| 10f64.powf(f64::from(k) / 20.0)).collect();
    let mut spectra = Vec::new();
    for record in 0..CORNERS.len() * SENSORS {
        let (event, sensor) = (record / SENSORS, (record % SENSORS) as f64);
        spectra.extend(frequency_hz.iter().map(|&f| {
            let bend = 1.0 + (f / 10f64.powf(CORNERS[event])).powf(falloff * sharpness);
            let site = 0.4 * (f.ln() * 2.0 + sensor).sin() - 0.02 * sensor * f;
            MOMENTS[event] - bend.log10() / sharpness + site + spoil(record, f)
        }));
    }
    let cluster = Cluster {
        frequency_hz: &frequency_hz,
        spectra: &spectra,
        variances: &vec![0.002; spectra.len()],
        sensors: &(0..20).map(|record| record % SENSORS).collect::<Vec<_>>(),
        starts: &[0, 5, 10, 15, 20],
        pairs: &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]],
        pair_weights: &[0.1; 6],
        path_sigmas: &[[0.03, 0.0]; 6],
    };
    let sources = Sources {
        falloff,
        sharpness,
        parted: &[0.0; 4],
        guesses: &[0.8; 4],
        guess_sigma: 2.0,
        moments: &[15.1, 14.1, 13.2, 11.9],
        moment_sigma: 0.3,
        trends: &[],
    };
    let resampling = Resampling {
        seed: 0,
        persistence: 0.8,
        departure: 1.5,
    };
    let (mut solution, mut draws) = (vec![0.0; 4 * COLUMNS], vec![0.0; 4 * 400]);
    let runner = Runner::new(Path::available()[0], threads, &|| false);
    solve(
        &runner,
        (&cluster, &sources),
        &resampling,
        &mut solution,
        &mut draws,
    )
    .unwrap();
    [solution, draws]
}

fn assert_true_sources(solution: &[f64]) {
    for (event, row) in solution.chunks(COLUMNS).enumerate() {
        assert!((row[0] - CORNERS[event]).abs() < 0.005, "{row:?}");
        assert!((row[1] - MOMENTS[event]).abs() < 0.02, "{row:?}");
    }
}

#[test]
fn sites_cancel_for_every_shape() {
    for shape in [(2.0, 1.0), (2.0, 2.0), (2.7, 1.0)] {
        assert_true_sources(&solved(shape, 1, |_, _| 0.0)[0]);
    }
}

#[test]
fn a_spoilt_record_and_a_wrong_gain_are_outvoted() {
    let spoil = |record, f: f64| match record {
        7 => 0.05 * f,
        13 => 2.0,
        _ => 0.0,
    };
    assert_true_sources(&solved((2.0, 1.0), 1, spoil)[0]);
}

#[test]
fn the_thread_count_changes_nothing() {
    let ripple = |record: usize, f: f64| 0.05 * (record as f64 * 7.0 + 9.0 * f.ln()).sin();
    let alone = solved((2.0, 1.0), 1, ripple);
    assert_eq!(alone, solved((2.0, 1.0), 4, ripple));
    assert_ne!(alone[1][..4], alone[1][4..8]);
}
