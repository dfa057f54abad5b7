"""Read station metadata from files and folders."""

import io
import re
from pathlib import Path

from obspy import Inventory
from obspy.core.inventory import Network

from quakesource._base import InputError, warn
from quakesource.io._files import (
    Paths,
    as_paths,
    decode,
    detect,
    find_files,
    is_hdf5,
    read_as,
    read_each,
    read_head,
    read_text,
)
from quakesource.io._stations._isola import ISOLA_START, read_isola
from quakesource.io._stations._listed_networks import listed_networks
from quakesource.io._stations._locator_lists import listed_stations, refuse_if_known_list
from quakesource.io._stations._sacpz import KEYWORD, read_sacpz
from quakesource.io._stations._station_table import read_station_table
from quakesource.io._table import NoHeaderError, check_date_order
from quakesource.io._waveforms import SEED_VOLUME

_RESP_FIELD = re.compile(r"^B05\dF\d\d", re.MULTILINE)
_FDSN_TEXT = re.compile(r"#\s*network\s*\|\s*station\s*\|\s*location\s*\|.*\|\s*scale\s*\|", re.I)


def read_stations(paths: Paths, *, date_order: str | None = None) -> Inventory:
    """Read station coordinates and responses.

    Parameters
    ----------
    paths : path or iterable of paths
        Files, archives or folders of StationXML, dataless or full SEED, RESP, pole-zero files
        of SAC or ISOLA, station tables, or other inventories that ObsPy reads.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read dates such as 06/02/2023 in a table that does not settle it.

    Returns
    -------
    obspy.Inventory
        What each file gives, one after another and unmerged. Unknown coordinates are latitude 0
        and longitude 0. An empty network code, and ``*`` as a location or channel, stand for any.

    Raises
    ------
    InputError
        If a file named in `paths` cannot be read, or if there are no stations at all. A file
        that was only found in a folder is skipped with a `QuakesourceWarning`.
    """
    check_date_order(date_order)
    roots = as_paths(paths)
    files = read_each(roots, lambda path, head: _read_file(path, head, date_order))
    if not files:
        where = ", ".join(map(str, roots)) or "an empty list of paths"
        raise InputError(
            f"no station metadata in {where}; give StationXML, SEED, RESP, pole-zeros or a table"
        )
    return _inventory([network for networks in files for network in networks])


def stations_in_waveform_files(paths: Paths) -> Inventory:
    """The metadata of any full SEED volumes or ASDF files among some records."""
    networks = []
    for path in find_files(paths):
        try:
            head = read_head(path)
        except InputError:
            continue  # read_waveforms has reported it
        if SEED_VOLUME.match(head) or is_hdf5(head):
            try:
                networks += (_parse if is_hdf5(head) else _read_file)(path, head, None)
            except InputError as error:
                warn(f"skipped the responses in {error}")
    return _inventory(networks)


def _inventory(networks: list[Network]) -> Inventory:
    return Inventory(networks=networks, source="quakesource")


def _read_file(path: Path, head: bytes, date_order: str | None) -> list[Network]:
    networks = _parse(path, head, date_order)
    if not any(network.stations for network in networks):
        raise InputError(f"{path}: holds no stations; request it at station or response level")
    for network in networks:
        # For the message that names two files which disagree.
        network._file = f"{path.parent.name}/{path.name}".lstrip("/")
    return networks


def _parse(path: Path, head: bytes, date_order: str | None) -> list[Network]:
    if SEED_VOLUME.match(head):
        return read_as("inventory", "SEED", path).networks
    if is_hdf5(head):
        from quakesource.io._waveforms import asdf_stations

        documents = map(io.BytesIO, asdf_stations(path))
        return [net for each in documents for net in read_as("inventory", "STATIONXML", path, each)]
    start = decode(head)
    if "FDSNStationXML" in start:
        return read_as("inventory", "STATIONXML", path).networks
    if _RESP_FIELD.search(start):
        source = io.BytesIO(read_text(path).encode())
        return read_as("inventory", "RESP", path, source).networks
    if ISOLA_START.match(start):
        return read_isola(path, read_text(path))
    if KEYWORD.search(start):
        return read_sacpz(path, read_text(path))
    if _FDSN_TEXT.match(start):
        source = io.BytesIO(read_text(path).encode())
        return read_as("inventory", "STATIONTXT", path, source).networks
    if cut := listed_stations(path, start):
        return listed_networks(path, cut)
    try:
        return read_station_table(path, date_order)
    except NoHeaderError:
        refuse_if_known_list(path, start)
        if name := detect("inventory", path):
            return read_as("inventory", name, path).networks
        raise
