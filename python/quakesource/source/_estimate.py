"""The steps from an event's records to its source parameters."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np
from obspy import Inventory, Stream
from obspy.core.event import Event

from quakesource import scaling
from quakesource._arguments import as_events, as_stream
from quakesource._arrays import Floats, median
from quakesource._errors import InputError, NoResultError
from quakesource._records._event import EventRecords, Rejections, gather_records
from quakesource._records._metadata import Metadata
from quakesource._records._rejection import Unusable
from quakesource._units import require_unit
from quakesource.io import event_id, events_from_headers
from quakesource.model import RegionalModel, load_model
from quakesource.model._files import ModelLike
from quakesource.source._fit import EventFit
from quakesource.source._joint import fit_jointly
from quakesource.source._kumar import fit_each_station
from quakesource.source._observe import Observation, observe
from quakesource.source._result import SourceResult
from quakesource.source._settings import Settings
from quakesource.source._summary import describe_event, summarise

# The first windows suit an event of about magnitude 4.
_FIRST_DURATION_S = 0.5
_LONGEST_DURATION_S = 100.0
# A change in the source's duration, as a share of the shortest window, that is not worth a recut.
_SETTLED = 0.04
_SAME_SITE_KM = 0.03
_SAME_STATION_KM = 1.0


def estimate_source(
    waveforms: Stream,
    inventory: Inventory | None = None,
    event: Event | None = None,
    *,
    model: ModelLike = "generic",
    method: str = "joint",
    units: str | None = None,
    high_cut: str = "fmax",
    window_s: float | None = None,
    band_hz: tuple[float, float] | None = None,
    min_snr: float = 3.0,
) -> SourceResult:
    """Estimate an earthquake's source parameters from the spectra of its S waves.

    Parameters
    ----------
    waveforms : obspy.Stream
        The records, as raw counts unless `units` or their headers say otherwise.
    inventory : obspy.Inventory, optional
        Coordinates and responses. SAC and K-NET headers stand in for what it lacks.
    event : obspy.core.event.Event, optional
        The origin, with any P and S picks. By default, the event in the headers.
    model : str, path or RegionalModel
        The regional model: a preset's name, a model file or the object.
    method : {"joint", "kumar2012"}
        One corner frequency for all stations, or each station's SH spectrum on its own.
    units : str, optional
        The unit of records that are already corrected, such as "m/s" or "gal".
    high_cut : {"fmax", "kappa"}
        The form of each station's high-frequency loss. "kappa" needs the joint method.
    window_s : float, optional
        Length of the S window. By default it follows from distance and source size.
    band_hz : (float, float), optional
        Limits within which each station's band is chosen.
    min_snr : float
        The least ratio of signal to noise amplitude within a band.

    Returns
    -------
    SourceResult
        The event's parameters, those of each station, and the sensors left out.

    Raises
    ------
    InputError
        If an option or the event is impossible, or no record covers it or has metadata.
    NoResultError
        If every record is rejected. The message gives the commonest reasons.

    References
    ----------
    Kumar et al. (2012), Software to estimate earthquake spectral and source parameters.

    Examples
    --------
    >>> import obspy
    >>> from obspy.core.event import Event, Origin
    >>> origin = Origin(time="2009-08-24T00:20:06", latitude=47.69, longitude=12.80, depth=4e3)
    >>> result = estimate_source(obspy.read(), obspy.read_inventory(), Event(origins=[origin]))
    >>> result.stations[0].station, round(result.mw)
    ('BW.RJOB', 1)
    """
    settings = Settings(
        method=method,
        high_cut=high_cut,
        units=units,
        window_s=window_s,
        band_hz=band_hz,
        min_snr=min_snr,
    )
    waveforms = as_stream(waveforms)
    events = events_from_headers(waveforms) if event is None else as_events(event, "event")
    if len(events) != 1:
        where = "the headers hold" if event is None else "the catalogue holds"
        raise InputError(f"{where} {len(events)} events; pass one, or call estimate_sources")
    metadata = Metadata(inventory, require_unit(units))
    result = estimate_event(waveforms, metadata, events[0], load_model(model), settings)
    if result.reason is not None:
        raise NoResultError(f"event {result.id} has no result: {result.reason}")
    return result


def estimate_event(
    waveforms: Stream, metadata: Metadata, event: Event, model: RegionalModel, settings: Settings
) -> SourceResult:
    """As `estimate_source`, but records that allow no result give a result with its reason."""
    name = event_id(event)
    records = gather_records(waveforms, metadata, event, name, model)
    blank = describe_event(event)
    duration_s = _pilot_duration_s(records, model, settings)
    for _ in range(3):
        observations, rejections = _observe_all(records, duration_s, model, settings)
        if not observations:
            rejections.raise_if_input_is_wrong(name)
            reason = f"every record was rejected ({rejections.summary()})"
            return replace(blank, reason=reason, rejected=rejections.rows())
        shares = _site_shares(observations)
        fit, found_s = _fit(observations, shares, records, model, settings)
        shortest_s = min(each.cut.signal.length_s for each in observations)
        if settings.window_s is not None or abs(found_s - duration_s) < _SETTLED * shortest_s:
            break
        duration_s = found_s
    hypocentre = records.hypocentre
    return summarise(blank, hypocentre, observations, rejections, shares, fit, model, settings)


def _pilot_duration_s(records: EventRecords, model: RegionalModel, settings: Settings) -> float:
    """Size the source from two middling sensors, so that the rest are usually cut only once."""
    middle = len(records.sensors) // 2
    if middle < 2 or settings.window_s is not None:
        return _FIRST_DURATION_S
    # A small event may stand above the noise only at the nearest.
    for pair in (records.sensors[middle - 1 : middle + 1], records.sensors[:2]):
        pilot = replace(records, sensors=pair)
        if observations := _observe_all(pilot, _FIRST_DURATION_S, model, settings)[0]:
            return _fit(observations, np.ones(len(observations)), records, model, settings)[1]
    return _FIRST_DURATION_S


def _fit(
    observations: list[Observation],
    shares: Floats,
    records: EventRecords,
    model: RegionalModel,
    settings: Settings,
) -> tuple[EventFit, float]:
    """The fit, and the source duration that its moment implies.

    The duration ignores the fitted corner, so that a bad one cannot feed back into the windows.
    """
    velocity, _ = model._rock_at(records.hypocentre.rock_depth_km)
    stress = model.source.stress_drop_mpa
    if settings.method == "kumar2012":
        fit = fit_each_station(observations, shares)
    else:
        fit = fit_jointly(observations, shares, velocity, stress, settings.high_cut)
    pairs = zip(fit.stations, observations, strict=True)
    moment = median([station.level_m_s * seen.moment_per_level for station, seen in pairs])
    corner_hz = scaling.corner_frequency_hz(moment, stress, velocity_km_s=velocity)
    return fit, min(float(1 / corner_hz), _LONGEST_DURATION_S)


def _observe_all(
    records: EventRecords, duration_s: float, model: RegionalModel, settings: Settings
) -> tuple[list[Observation], Rejections]:
    """The best sensor of each station, nearest first."""
    rejections = Rejections(list(records.rejections.problems))
    observations = []
    for sensor, ray in records.sensors:
        try:
            observations.append(
                observe(sensor, ray, records.hypocentre, duration_s, model, settings)
            )
        except Unusable as problem:
            rejections.add(sensor.id, problem)

    kept: dict[str, list[Observation]] = defaultdict(list)
    for observation in sorted(observations, key=_merit, reverse=True):
        rivals = kept[observation.sensor.id.station.upper()]
        better = [
            r for r in rivals if abs(_position(r) - _position(observation)) < _SAME_STATION_KM
        ]
        if better:
            used = better[0].sensor.id
            reason = f"co-located with {used.station_name} {used.channels}, which is used instead"
            rejections.add(observation.sensor.id, Unusable(reason))
        else:
            rivals.append(observation)
    best = {each for rivals in kept.values() for each in rivals}
    return [each for each in observations if each in best], rejections


def _merit(observation: Observation) -> tuple[bool, float]:
    """Horizontals first, then a wide band. Its low end counts double, since it sets the moment."""
    low, high = observation.band_hz
    return observation.component != "vertical", high / low**2


def _position(observation: Observation) -> complex:
    ray = observation.ray
    return ray.epicentral_km * np.exp(1j * np.radians(ray.azimuth_deg))


def _site_shares(observations: list[Observation]) -> Floats:
    """One for a station alone at its site, a half for each of two, and so on."""
    positions = np.array([_position(observation) for observation in observations])
    return 1 / np.sum(np.abs(positions[:, None] - positions) < _SAME_SITE_KM, axis=1)
