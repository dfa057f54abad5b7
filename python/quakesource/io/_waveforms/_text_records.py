"""Tell and read the records that come as text in a format of their own."""

import re
from pathlib import Path

import numpy as np
from obspy import Stream

from quakesource._base import InputError
from quakesource.io._files import decode, read_text
from quakesource.io._waveforms import (
    _afad,
    _cesmd,
    _csmip_v1,
    _cwa,
    _esm,
    _geonet,
    _peer,
    _smc,
    _unam,
)
from quakesource.io._waveforms._column_text import read_columns
from quakesource.io._waveforms._unread import refuse_known_binary, refuse_known_text

_STRONG_MOTION = {
    "COSMOS": (_cesmd.looks_like_cosmos, _cesmd.read_cosmos),
    "GEONET": (_geonet.looks_like_geonet, _geonet.read_geonet),
    "CESMD": (_cesmd.looks_like_v2, _cesmd.read_v2),
    "ESM": (_esm.looks_like_esm, _esm.read_esm),
    "ITACA": (_esm.looks_like_itaca, _esm.read_itaca),
    "SMC": (_smc.looks_like_smc, _smc.read_smc),
    "PEER": (_peer.looks_like_peer, _peer.read_peer),
    "CSMIP_V1": (_csmip_v1.looks_like_v1, _csmip_v1.read_v1),
    "AFAD": (_afad.looks_like_afad, _afad.read_afad),
    "CWA": (_cwa.looks_like_cwa, _cwa.read_cwa),
    "UNAM": (_unam.looks_like_unam, _unam.read_unam),
}
_VOLUME_3 = re.compile(r"\W*response (and fourier|spectr)", re.I)
_SPECTRA = re.compile(r"\W*(per|periods?|freq|frequency)(\b|_)(?!.{0,8}[:=])", re.I)


def read_strong_motion(path: Path, head: bytes) -> tuple[str, Stream] | None:
    """The name of the format and the traces, if it is that of a strong-motion archive."""
    refuse_known_binary(path, head)
    text = _plain_blanks(decode(head))
    # Volume 3 repeats the titles of the volumes that it was made from.
    if _VOLUME_3.match(text):
        raise InputError(f"{path}: holds spectra, not a record")
    for name, (recognises, read) in _STRONG_MOTION.items():
        if recognises(text):
            lines = _plain_blanks(read_text(path)).lstrip("\n").split("\n")
            with np.errstate(all="ignore"):  # a damaged number overflows, and then fails a check
                return name, Stream(read(path, lines))
    if _SPECTRA.match(text):
        raise InputError(f"{path}: holds spectra, not a record")
    refuse_known_text(path, text)
    return None


def read_as_columns(path: Path, head: bytes, dt_s: float | None) -> Stream:
    """The last resort, for a file that no format claims."""
    if traces := read_columns(path, _plain_blanks(decode(head)), dt_s):
        return Stream(traces)
    raise InputError(
        f"{path}: not a waveform format that quakesource or ObsPy reads, nor columns of "
        "time and motion"
    )


def _plain_blanks(text: str) -> str:
    """A record copied from a web page has no-break spaces."""
    return text.replace("\xa0", " ")
