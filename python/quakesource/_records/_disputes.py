"""Metadata that contradict each other about a channel's gain, settled on evidence.

Each piece of evidence costs each reading some nats: minus the logarithm of its likelihood.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from quakesource._base import median, warn
from quakesource._domain import Dispute, Instrument, MissingMetadata, Unusable, local_magnitude
from quakesource._records._arrivals import Ray
from quakesource._records._correction import ground_transform, taper
from quakesource._records._sensors import Component, Sensor
from quakesource._records._wood_anderson import wood_anderson_nm

# Odds of twenty to one decide. No one piece of evidence counts for more than the cap.
_DECISIVE, _CAP = 3.0, 8.0
_METADATA_HINT, _WRONG_MOTION = 4.0, 4.0
# By the motion that a sensor is flat to: its counts for each m/s or m/s², and its noise from 1 to
# 5 Hz in dB of acceleration. A seismometer lies between Peterson's (1993) low and high models;
# an accelerometer hears itself, from the best force-balance sensors to cheap MEMS.
_GAINS = {1: (3e6, 1e11), 2: (3e1, 5e7)}
_NOISE_DB = {1: (-169.0, -97.0), 2: (-145.0, -50.0)}
_NOISE_BAND_HZ, _NOISE_S = (1.0, 5.0), 5.0
# SEED's instrument codes.
_ORDERS = {"H": 1, "L": 1, "P": 1, "N": 2, "G": 2}
_STATION_SIGMA, _CATALOG_SIGMA = 0.3, 0.5
_SHAKING_S, _SHAKING_S_PER_KM = 15.0, 0.15

#: By the name of each witness: the local magnitude that it expects, and its standard deviation.
Expected = Mapping[str, tuple[float, float]]


def settle_event(
    sensors: Sequence[tuple[Sensor, Ray]], catalog_magnitude: float | None
) -> list[tuple[Sensor, Ray] | tuple[Sensor, Unusable]]:
    """Each sensor with its responses settled, or with the reason why they cannot be."""
    if not any(c.instrument.dispute for sensor, _ in sensors for c in sensor.components):
        return list(sensors)
    sizes = [
        size
        for sensor, ray in sensors
        if not any(each.instrument.dispute for each in sensor.components)
        if (size := _magnitude(sensor.components, ray)) is not None
    ]
    expected = {}
    if sizes:
        expected["the other stations"] = median(sizes), _STATION_SIGMA * (1 + 1 / len(sizes)) ** 0.5
    if catalog_magnitude is not None:
        expected["the catalogue's magnitude"] = catalog_magnitude, _CATALOG_SIGMA
    outcomes: list[tuple[Sensor, Ray] | tuple[Sensor, Unusable]] = []
    for sensor, ray in sensors:
        try:
            outcomes.append((settled_sensor(sensor, ray, expected), ray))
        except Unusable as problem:
            outcomes.append((sensor, problem))
    return outcomes


def settled(
    name: str,
    components: Sequence[Component],
    ray: Ray | None = None,
    expected: Expected | None = None,
) -> tuple[tuple[Component, ...], tuple[str, ...]]:
    """One sensor's components with the best reading, and the flags that say which it is."""
    # Axes share a verdict if the same sides dispute them.
    cases: dict[tuple[str, ...], list[tuple[Component, Dispute]]] = defaultdict(list)
    for each in components:
        if dispute := each.instrument.dispute:
            cases[tuple(reading.name for reading in dispute.readings)].append((each, dispute))
    chosen, flags = dict[Component, Component](), []
    for case in cases.values():
        sides = [
            [replace(each, instrument=own.readings[side].instrument) for each, own in case]
            for side in range(len(case[0][1].readings))
        ]
        dispute = min((own for _, own in case), key=lambda own: own.slight)
        best = _verdict(name, dispute, [_costs(side, ray, expected or {}) for side in sides])
        chosen |= {old: new for (old, _), new in zip(case, sides[best], strict=True)}
        flags.append(dispute.readings[best].flag)
    return tuple(chosen.get(each, each) for each in components), tuple(dict.fromkeys(flags))


def settled_sensor(
    sensor: Sensor, ray: Ray | None = None, expected: Expected | None = None
) -> Sensor:
    name = f"{sensor.id.station_name}.{sensor.id.location}.{sensor.id.band}?"
    components, flags = settled(name, sensor.components, ray, expected)
    return replace(sensor, components=components, flags=sensor.flags + flags) if flags else sensor


def _verdict(name: str, dispute: Dispute, costs: list[dict[str, float]]) -> int:
    """The place of the reading that beats all the others."""
    readings, problem = dispute.readings, dispute.problem
    witnesses = [each for each in costs[0] if all(each in side for side in costs)]
    hints = list(dict.fromkeys(each.hint for each in readings if each.hint))
    table = np.array(
        [
            [side[each] for each in witnesses]
            + [_METADATA_HINT * (h != reading.hint) for h in hints]
            for side, reading in zip(costs, readings, strict=True)
        ]
    )
    best, second = np.argsort(table.sum(axis=1), kind="stable")[:2].tolist()
    votes = dict(zip(witnesses + hints, table[second] - table[best], strict=True))
    if sum(votes.values()) >= _DECISIVE:
        agreeing = [each for each, vote in votes.items() if vote >= 1]
        why = f"on the evidence of {' and of '.join(agreeing or votes)}"
    elif dispute.slight:
        best, why = 0, "since nothing tells the two apart"
    else:
        reason = f"{problem}, and nothing shows which is right; {dispute.remedy}"
        warn(f"{name} is left out, since {reason}")
        raise MissingMetadata(reason)
    warn(f"{name}: {problem}. It was taken from {readings[best].name}, {why}")
    return int(best)


def _costs(components: list[Component], ray: Ray | None, expected: Expected) -> dict[str, float]:
    first = components[0]
    instrument, own = first.instrument, max(1, first.instrument.order)
    order = _ORDERS.get(first.code[1:2].upper(), own) if len(first.code) == 3 else own
    probe_hz = np.array([min(10.0, 0.1 / first.pieces[0].dt_s)])
    gain = math.log10(abs(instrument(probe_hz, order)[0]))
    costs = {
        "the gain that such a sensor has": _outside(gain, np.log10(_GAINS[order]).tolist(), 0.3),
        "the kind of sensor that its channel names": _WRONG_MOTION * (own != order),
    }
    # A corrected record has no gain, and may be in any motion.
    costs = {} if instrument.corrected else costs
    if (noise_db := _noise_db(first)) is not None:
        costs["the level of its noise"] = _outside(noise_db, _NOISE_DB[order], 5.0)
    if ray is not None and (size := _magnitude(components, ray)) is not None:
        for witness, (centre, sigma) in expected.items():
            costs[witness] = _outside(size, (centre, centre), sigma)
    return costs


def _outside(value: float, bounds: Sequence[float], sigma: float) -> float:
    beyond = max(bounds[0] - value, value - bounds[1], 0)
    return min(_CAP, (beyond / sigma) ** 2 / 2)


def _noise_db(component: Component) -> float | None:
    """The power density of acceleration in the record's quietest few seconds."""
    piece = max(component.pieces, key=lambda each: each.values.size)
    count = round(_NOISE_S / piece.dt_s)
    stretches = piece.values[: piece.values.size // count * count].reshape(-1, count)
    instrument: Instrument = component.instrument
    if len(stretches) < 3 or instrument.highest_hz(0.5 / piece.dt_s) < _NOISE_BAND_HZ[1]:
        return None
    quietest = stretches[np.diff(stretches).std(axis=1).argmin()]
    ramps_s = (_NOISE_S / 2, _NOISE_S / 2)
    frequency, (transform,) = ground_transform(
        quietest[None], piece.dt_s, [instrument], order=2, ramps_s=ramps_s, padding_s=0
    )
    band = (frequency >= _NOISE_BAND_HZ[0]) & (frequency <= _NOISE_BAND_HZ[1])
    power = median(np.abs(transform[band]) ** 2) / np.sum(taper(count, count // 2, count // 2) ** 2)
    return float(10 * np.log10(2 * piece.dt_s * power)) if power > 0 else None


def _magnitude(components: Sequence[Component], ray: Ray) -> float | None:
    start = ray.origin_time + ray.p_s
    end = ray.origin_time + ray.s_s + _SHAKING_S + _SHAKING_S_PER_KM * ray.distance_km
    peaks = list(filter(None, (wood_anderson_nm(each, start, end) for each in components)))
    return local_magnitude(float(median(peaks)), ray.distance_km) if peaks else None
