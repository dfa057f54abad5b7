"""Accelerograms as PEER AT2 text."""

import numpy as np
from numpy.typing import ArrayLike

from quakesource._units import GRAVITY_M_S2

_IN_A_ROW = 5


def format_at2(acceleration_m_s2: ArrayLike, dt_s: float, title: str) -> str:
    """One component, in g. A title of "event, date, station, azimuth" is read back as such."""
    in_g = np.asarray(acceleration_m_s2, dtype=np.float64) / GRAVITY_M_S2
    # An exponent of three digits would overflow the 15 columns that Fortran readers expect.
    cells = [f"{value:15.7E}" for value in np.where(np.abs(in_g) < 1e-99, 0.0, in_g).tolist()]
    header = [
        "PEER NGA FORMAT, WRITTEN BY QUAKESOURCE",
        " ".join(title.split()),
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS={len(cells):7d}, DT= {dt_s:.12g} SEC",
    ]
    rows = ["".join(cells[i : i + _IN_A_ROW]) for i in range(0, len(cells), _IN_A_ROW)]
    return "\n".join([*header, *rows, ""])
