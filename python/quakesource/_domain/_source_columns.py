"""The columns of a table of source parameters, and the values that each may hold."""

from typing import Any

from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]

FMAX_NUMBERS = ("fmax_hz", "fmax_low_hz", "fmax_high_hz")
RANGES = {
    "mw": (-10.0, 10.5),
    "moment_n_m": (1e-6, 1e25),
    **dict.fromkeys(["fc_hz", "fc_low_hz", "fc_high_hz", *FMAX_NUMBERS], (1e-4, 1e7)),
    **dict.fromkeys(
        ["stress_drop_mpa", "stress_drop_low_mpa", "stress_drop_high_mpa"], (1e-9, 1e7)
    ),
    "depth_km": (-10.0, 800.0),
    "catalog_magnitude": (-10.0, 10.5),
    "velocity_km_s": (0.05, 10.0),
    "mw_sigma": (0.0, 10.0),
    **dict.fromkeys(["mw_low", "mw_high"], (-15.0, 15.0)),
    "radius_constant": (0.01, 5.0),
    "distance_km": (0.0, 20100.0),
}
EVENT_NUMBERS = tuple(name for name in RANGES if name != "distance_km")
#: Those that the tables of release 0.1.0 lack.
LATER_NUMBERS = ("mw_sigma", "mw_low", "mw_high", "radius_constant")
