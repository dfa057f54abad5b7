"""A locator's station list as ObsPy's networks."""

from pathlib import Path

from obspy.core.inventory import Network, Station

from quakesource._base import warn
from quakesource.io._events import Cut
from quakesource.io._table import Number, cells_table
from quakesource.io._table import columns as common

_COLUMNS = (
    *(common.STATION, common.NETWORK, common.latitude(), common.longitude()),
    Number("elevation_m", units=common.METRES, limits=(-12_000, 9_000)),
    Number("p_delay"),
)


def listed_networks(path: Path, cut: Cut) -> list[Network]:
    table = cells_table(path, *cut, _COLUMNS)
    if delayed := int((abs(table["p_delay"]) > 0).sum()):
        warn(
            f"{path}: gives delays for {delayed:,} stations; to locate with them, give the file "
            "to --corrections as well"
        )
    networks: dict[str, Network] = {}
    for row in table.build(dict):
        code, place = row["network"] or "", (row["latitude"], row["longitude"])
        station = Station(row["station"], *place, row["elevation_m"] or 0.0)
        networks.setdefault(code, Network(code)).stations.append(station)
    return list(networks.values())
