"""A row of figures for each station: its record, and its spectra with the fit."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from quakesource._base import Floats, Mask
from quakesource._page import Picture, figures, shorten
from quakesource._page import drawing as fig
from quakesource.source._result import Evidence, StationSource, StationSpectrum


def in_band(station: StationSource, spectrum: StationSpectrum) -> Mask:
    frequency = spectrum.frequency_hz
    return (frequency >= station.band_low_hz) & (frequency <= station.band_high_hz)


def station_cards(drawn: list[tuple[StationSource, Evidence]]) -> list[Picture]:
    """One figure is filled again for each station: building axes costs more than drawing them."""
    left, middle, right, last = fig.strip([1.7, 1, 1, 0.8], 2.3)
    residual = _Residual(last)
    record = _Record(left)
    acceleration = _Spectrum(middle, "Acceleration (m/s)", 2)
    displacement = _Spectrum(right, "Displacement (m s)", 0)
    cards = []
    for station, evidence in drawn:
        high_cut = f"kappa {figures(station.kappa_s, 2)} s" if station.kappa_s else ""
        high_cut = f"fmax {figures(station.fmax_hz)} Hz" if station.fmax_hz else high_cut
        corner = f", fc {figures(station.fc_hz)} Hz" if station.fc_hz else ""
        record.show(station, evidence)
        assert station.spectrum is not None
        acceleration.show(station, station.spectrum, high_cut)
        displacement.show(station, station.spectrum, f"Mw {station.mw:.2f}{corner}")
        residual.show(station, station.spectrum)
        cards.append(fig.picture(left))
    return cards


class _Spectrum:
    def __init__(self, axes: Axes, name: str, derivative: int) -> None:
        self.axes, self.derivative = fig.label(axes, "Frequency (Hz)", name, log="xy"), derivative
        axes.set_autoscale_on(False)
        (self.observed,) = axes.plot([], [], color=fig.SKY, linewidth=0.8)
        (self.used,) = axes.plot([], [], color=fig.BLUE, linewidth=2)
        (self.fitted,) = axes.plot([], [], "--", color=fig.RED)
        (self.noise,) = axes.plot([], [], ":", color=fig.INK, linewidth=1)

    def show(self, station: StationSource, spectrum: StationSpectrum, title: str) -> None:
        frequency, band = spectrum.frequency_hz, in_band(station, spectrum)
        factor: Floats = (2 * np.pi * frequency) ** self.derivative
        observed = spectrum.observed_m_s * factor
        self.observed.set_data(frequency, observed)
        self.used.set_data(frequency[band], observed[band])
        self.fitted.set_data(frequency, spectrum.fitted_m_s * factor)
        self.noise.set_data(
            frequency, np.where(spectrum.noise_m_s > 0, spectrum.noise_m_s * factor, np.nan)
        )
        self.axes.set_xlim(frequency[0] / 1.2, frequency[-1] * 1.2)
        self.axes.set_ylim(observed[band].min() / 30, observed[band].max() * 5)
        self.axes.set_title(title)


class _Residual:
    def __init__(self, axes: Axes) -> None:
        self.axes = fig.label(axes, "Frequency (Hz)", "Residual (log10)", log="x")
        axes.set(ylim=(-1, 1), yticks=[-1, -0.5, 0, 0.5, 1], autoscale_on=False)
        axes.axhline(0, linestyle="--", color=fig.RED)
        (self.residual,) = axes.plot([], [], color=fig.BLUE)

    def show(self, station: StationSource, spectrum: StationSpectrum) -> None:
        frequency, band = spectrum.frequency_hz, in_band(station, spectrum)
        ratio = spectrum.observed_m_s[band] / spectrum.fitted_m_s[band]
        self.residual.set_data(frequency[band], np.log10(ratio))
        self.axes.set_xlim(frequency[0] / 1.2, frequency[-1] * 1.2)
        self.axes.set_title(f"rms {station.misfit:.2f}")


class _Record:
    def __init__(self, axes: Axes) -> None:
        self.axes = fig.label(axes, "Time after the origin (s)", "")
        axes.set(ylim=(-1.05, 1.25), yticks=[-1, 0, 1], autoscale_on=False)
        axes.locator_params("x", nbins=6)
        self.spans = [
            Rectangle((0, -2), 0, 4, color=colour, alpha=0.25, linewidth=0)
            for colour in (fig.GREY, fig.SKY)
        ]
        for span in self.spans:
            axes.add_patch(span)
        (self.samples,) = axes.plot([], [], color=fig.INK, linewidth=0.5)
        (self.onsets,) = axes.plot([], [], color=fig.RED, linewidth=0.7)
        self.names = [
            axes.text(0, 1.02, name, color=fig.RED, horizontalalignment=side, clip_on=True)
            for name, side in (("P\N{NO-BREAK SPACE}", "right"), ("\N{NO-BREAK SPACE}S", "left"))
        ]

    def show(self, station: StationSource, evidence: Evidence) -> None:
        trace = evidence.trace
        times = trace.start - evidence.origin_time + trace.dt_s * np.arange(trace.values.size)
        values = trace.values - np.median(trace.values)
        self.samples.set_data(*fig.envelope(times, values / np.abs(values).max()))
        for span, window in zip(
            self.spans, (evidence.noise_window, evidence.signal_window), strict=True
        ):
            span.set_x(window.start - evidence.origin_time if window else 0)
            span.set_width(window.length_s if window else 0)
        p, s = station.p_time_s, station.s_time_s
        self.onsets.set_data([p, p, np.nan, s, s], [-2, 2, np.nan, -2, 2])
        for name, time in zip(self.names, (p, s), strict=True):
            name.set_x(time)
        self.axes.set(
            xlim=(times[0], times[-1]),
            ylabel=f"{shorten(evidence.trace_channel, 12)}, over its peak",
        )
        self.axes.set_title(
            f"{shorten(station.station, 32)}, {station.distance_km:.1f} km", weight="bold"
        )
