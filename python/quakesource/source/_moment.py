"""The probability of each Mw, given spectra that stray from the model as real ones do.

In log10 amplitude, a station's spectrum is the source's, plus errors of its own, plus errors that
all stations share, the path's among them. All are Gaussian and are integrated out in closed form,
which leaves a grid of magnitude and stress. So the estimate rests on the frequencies that are most
to be trusted, and leans on the usual stress only as far as the band fails to reach the plateau.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from quakesource._base import Floats, weighted_median
from quakesource._domain import Hypocentre, brune
from quakesource._records import POINTS_PER_DECADE
from quakesource.model import RegionalModel
from quakesource.source._average import outvoted
from quakesource.source._calibration import Calibration
from quakesource.source._observe import Observation
from quakesource.source._shape import log_corner, parting
from quakesource.source._wave import Wave

# Neighbours on the lattice share most of their smoothing, so every second point says all.
_STRIDE = 2
_TOP_HZ, _LEAST_DECADES = 20.0, 1.0
# Standard deviations in log10 amplitude, and the decades of frequency over which an error lasts.
_STATION_LEVEL, _STATION_SHAPE, _STATION_DECADES = 0.12, 0.2, 0.5
_SHARED_LEVEL, _SHARED_DECADES = 0.12, 0.8
_MORE_ABOVE_1_HZ = 0.05
_SAMPLING = 1.2
_UNKNOWN_SITE, _SHORT_RECORD = 0.1, 0.2
# Of kappa in seconds, of the share of the loss by Q, and of the exponent of spreading.
_KAPPA_S, _STATION_KAPPA_S, _SHARED_KAPPA_S = 0.03, 0.015, 0.012
_STATION_Q, _SHARED_Q = 0.2, 0.3
_SPREADING, _PIVOT_KM = 0.22, 30.0
# The prior on stress is tight where the band begins near the corner or above it, and loosens as
# these decades of plateau come into view.
_STRESS_SIGMAS, _PLATEAU_DECADES = (0.22, 0.5), (0.4, 1.0)
# Surface waves are strongest near this frequency, and fade with the source's depth.
_SURFACE_HZ, _SURFACE_DECADES, _SURFACE_DEPTH_KM = 0.125, 0.35, 15.0
_USUAL_DEPTH_KM, _STRESS_DEPTHS_KM = 10.0, (2.0, 60.0)
# The trial stresses in standard deviations, and Student's t as their prior.
_STRESSES = np.linspace(-5, 5, 21)
_STRESS_PRIOR = 9 * np.log1p(_STRESSES**2 / 8)
_MAGNITUDES = np.linspace(-1.6, 1.6, 33)
_ALL_MAGNITUDES = np.arange(-12.0, 16.0, 0.25)


@dataclass(frozen=True, eq=False)
class Moment:
    """`chance` is that of each of `magnitudes`, and `shares` divides the variance among its causes.

    `spreading` is how much more steeply than the model's the stations' amplitudes fall, in the
    exponent, and `loss` how much greater the loss by Q is, as a share. Each comes with the standard
    deviation that it has where the model is right. `log_spectrum` is the moment spectrum that the
    stations have in common, and `log_usual` that of this Mw at the usual stress.
    """

    mw: float
    magnitudes: Floats
    chance: Floats
    shares: dict[str, float]
    spreading: tuple[float, float]
    loss: tuple[float, float]
    frequency_hz: Floats
    log_spectrum: Floats
    log_usual: Floats


def path_change(observation: Observation, spreading: float, loss: float) -> Floats:
    """The factor by which a steeper spreading and a greater loss raise a corrected spectrum."""
    return (observation.point_km / _PIVOT_KM) ** spreading * observation.anelastic**-loss


class _Spectra:
    """log10 of the stations' moment spectra on one lattice, with the precision of each row."""

    def __init__(
        self,
        observations: list[Observation],
        depth_km: float,
        kappa_s: float,
        calibration: Calibration,
    ) -> None:
        points = [_points(each) for each in observations]
        first = min(numbers[0] for numbers, _ in points)
        last = max(numbers[-1] for numbers, _ in points)
        self.decades = np.arange(first, last + 1) * _STRIDE / POINTS_PER_DECADE
        self.frequency = 10**self.decades
        data, noise, self.anelastic, held = np.zeros((4, len(points), self.decades.size))
        for row, (each, (numbers, taken)) in enumerate(zip(observations, points, strict=True)):
            columns = slice(numbers[0] - first, numbers[-1] - first + 1)
            data[row, columns] = np.log10(
                each.displacement[each.band][taken] * each.moment_per_level
            )
            noise[row, columns] = each.sampling_variance[taken]
            self.anelastic[row, columns] = np.log10(each.anelastic[each.band][taken])
            held[row, columns] = 1
        self._per_kappa = math.pi * math.log10(math.e) * self.frequency
        bump = np.exp(-0.5 * ((self.decades - math.log10(_SURFACE_HZ)) / _SURFACE_DECADES) ** 2)
        surface = calibration.surface_waves * math.exp(-max(depth_km, 0) / _SURFACE_DEPTH_KM) * bump
        self.data = data + kappa_s * self._per_kappa - surface
        self.log_distance = np.log10([each.point_km / _PIVOT_KM for each in observations])

        covariance = self._errors(_STATION_SHAPE, _STATION_DECADES, _STATION_KAPPA_S) + (
            np.array([_level_variance(each) for each in observations])[:, None, None]
            + _STATION_Q**2 * self.anelastic[:, :, None] * self.anelastic[:, None, :]
        )
        both, diagonal = held[:, :, None] * held[:, None, :], np.arange(self.decades.size)
        covariance *= both
        covariance[:, diagonal, diagonal] += _SAMPLING**2 * noise + 1 - held
        self.precision = np.linalg.inv(covariance) * both
        self.shared = _SHARED_LEVEL**2 + self._errors(
            calibration.shared_sigma, _SHARED_DECADES, _SHARED_KAPPA_S
        )

    def _errors(self, sigma: float, decades: float, kappa_s: float) -> Floats:
        sigmas = sigma + _MORE_ABOVE_1_HZ / (1 + np.exp(-self.decades / 0.3))
        lasting = np.exp(-np.abs(self.decades[:, None] - self.decades) / decades)
        losses = kappa_s * self._per_kappa
        return np.asarray(np.outer(sigmas, sigmas) * lasting + np.outer(losses, losses))


def _points(observation: Observation) -> tuple[range, slice]:
    """The points that are used: their numbers on the coarser lattice, and places in the band."""
    low, high = (POINTS_PER_DECADE * math.log10(each) for each in observation.band_hz)
    top = max(POINTS_PER_DECADE * math.log10(_TOP_HZ), low + POINTS_PER_DECADE * _LEAST_DECADES)
    first, last = -(-round(low) // _STRIDE), round(min(high, top)) // _STRIDE
    start = first * _STRIDE - round(low)
    return range(first, last + 1), slice(start, start + (last - first) * _STRIDE + 1, _STRIDE)


def _level_variance(observation: Observation) -> float:
    unknown = _UNKNOWN_SITE * observation.site_is_unknown
    return _STATION_LEVEL**2 + unknown**2 + (_SHORT_RECORD * observation.cut.missing) ** 2


@dataclass(frozen=True)
class _Source:
    model: RegionalModel
    hypocentre: Hypocentre
    calibration: Calibration
    frequency_hz: Floats
    wave: Wave
    stress_sigma: float = 0.0

    def corners_hz(self, magnitudes: Floats, stresses: Floats) -> Floats:
        """By magnitude, and by stress in standard deviations."""
        depth = math.log10(np.clip(self.hypocentre.depth_km, *_STRESS_DEPTHS_KM) / _USUAL_DEPTH_KM)
        excess = self.calibration.stress_excess + self.calibration.stress_per_depth * depth
        stress = self.model.source.stress_drop_mpa * 10 ** (excess + self.stress_sigma * stresses)
        velocity, _ = self.model._rock_at(self.hypocentre.rock_depth_km)
        moments = 10 ** self._log_moments(magnitudes)[:, None]
        return self.wave.corner * brune.corner_frequency_hz(moments, stress, velocity_km_s=velocity)

    def spectra(self, magnitudes: Floats, stresses: Floats) -> Floats:
        """log10 moment spectra by magnitude, stress and frequency."""
        parted = parting(magnitudes, self.calibration)[:, None]
        shapes = log_corner(self.frequency_hz, self.corners_hz(magnitudes, stresses), parted)
        return self._log_moments(magnitudes)[:, None, None] + shapes

    def _log_moments(self, magnitudes: Floats) -> Floats:
        return 1.5 * magnitudes + self.model.source.magnitude_offset


def find_moment(
    observations: list[Observation],
    shares: Floats,
    hypocentre: Hypocentre,
    model: RegionalModel,
    calibration: Calibration,
) -> Moment:
    """Each station counts by its share, and for less if it stands far from the others."""
    kappa_s = _KAPPA_S if model.site.kappa_s is None else model.site.kappa_s
    wave = observations[0].wave
    if wave.phase == "P":
        calibration = replace(calibration, surface_waves=0.0)
    spectra = _Spectra(observations, hypocentre.depth_km, kappa_s / wave.velocity, calibration)
    source = _Source(model, hypocentre, calibration, spectra.frequency, wave)
    centre, weights = _first_look(spectra, source, shares)
    usual = source.spectra(np.array([centre]), np.zeros(1))[0, 0]
    foot_hz = weighted_median(np.array([each.band_hz[0] for each in observations]), shares)
    plateau = math.log10(source.corners_hz(np.array([centre]), np.zeros(1)).item() / foot_hz)
    source = replace(
        source, stress_sigma=float(np.interp(plateau, _PLATEAU_DECADES, _STRESS_SIGMAS))
    )

    # The unknowns that all stations share: a level at each frequency, the spreading and the loss.
    count, size = spectra.data.shape
    design = np.zeros((count, size, size + 2))
    design[:, :, :size] = np.eye(size)
    design[:, :, size], design[:, :, size + 1] = -spectra.log_distance[:, None], spectra.anelastic
    weighed = (weights[:, None, None] * spectra.precision @ design).reshape(-1, size + 2)
    normal, pull = (
        design.reshape(-1, size + 2).T @ weighed,
        (spectra.data - usual).ravel() @ weighed,
    )
    prior = np.diag([*np.zeros(size), _SPREADING**2, _SHARED_Q**2])
    prior[:size, :size] = spectra.shared
    stack = usual + _together(normal[:size, :size], pull[:size], spectra.shared)
    loosened = np.linalg.inv(np.eye(size + 2) + prior @ normal)
    normal, pull = normal @ loosened, pull @ loosened

    magnitudes = centre + _MAGNITUDES
    trials = source.spectra(magnitudes, _STRESSES) - usual
    misfit = np.sum((trials @ normal[:size, :size] - 2 * pull[:size]) * trials, axis=-1)
    misfit += _STRESS_PRIOR
    chance = np.exp(-0.5 * (misfit - misfit.min()))
    chance /= chance.sum()
    mw, stress = float(chance.sum(axis=1) @ magnitudes), float(chance.sum(axis=0) @ _STRESSES)
    shared = prior @ (pull - normal[:, :size] @ np.tensordot(chance, trials, 2))
    # How far each would stray from zero by chance.
    doubts = np.sqrt(np.maximum(np.diag(prior - loosened @ prior), 1e-12))
    return Moment(
        mw,
        magnitudes,
        chance.sum(axis=1),
        _shares_of_variance(source, mw, stress, normal, prior),
        (float(shared[size]), float(doubts[size])),
        (float(shared[size + 1]), float(doubts[size + 1])),
        spectra.frequency,
        stack,
        source.spectra(np.array([mw]), np.zeros(1))[0, 0],
    )


def _together(normal: Floats, pull: Floats, shared: Floats) -> Floats:
    """The stations' mean, allowing for their bands, and hardly drawn toward the source."""
    return np.asarray(np.linalg.solve(normal + np.linalg.inv(shared) / 25, pull))


def _first_look(spectra: _Spectra, source: _Source, shares: Floats) -> tuple[float, Floats]:
    """The stations' median Mw at the usual stress, and weights that outvote a wrong gain."""
    means = spectra.precision.sum(axis=1)
    means /= means.sum(axis=1, keepdims=True)
    levels = np.sum(means * spectra.data, axis=1)
    expected = means @ source.spectra(_ALL_MAGNITUDES, np.zeros(1))[:, 0].T
    sizes = [np.interp(*each, _ALL_MAGNITUDES) for each in zip(levels, expected, strict=True)]
    centre = weighted_median(np.array(sizes), shares)
    offsets = (levels - means @ source.spectra(np.array([centre]), np.zeros(1))[0, 0]) / 1.5
    return centre, outvoted(offsets - weighted_median(offsets, shares), shares)


def _shares_of_variance(
    source: _Source, mw: float, stress: float, normal: Floats, prior: Floats
) -> dict[str, float]:
    """From the linear estimator that the posterior amounts to near its mean."""
    near = source.spectra(mw + np.array([0, 0.01]), stress + np.array([0, 0.01]))
    by_size, by_stress = (
        np.append(each - near[0, 0], [0, 0]) / 0.01 for each in (near[1, 0], near[0, 1])
    )
    pulled = normal @ by_stress
    weights = (normal - np.outer(pulled, pulled) / (1 + by_stress @ pulled)) @ by_size
    variance = 1 / (by_size @ weights)
    weights = weights * variance
    shares = {
        "corner": (weights @ by_stress) ** 2 / variance,
        "path": weights[-2:] @ prior[-2:, -2:] @ weights[-2:] / variance,
        "region": weights[:-2] @ prior[:-2, :-2] @ weights[:-2] / variance,
    }
    return {"stations": max(0.0, 1 - sum(shares.values())), **shares}
