"""Formats that are known but not read, so that each is refused by its name."""

import re
from pathlib import Path

from quakesource._base import InputError

_EXPORT = "export the record as miniSEED, SAC or a table"
_UNPACK = "unpack it into a folder"
_BINARY = {
    rb"MATLAB \d\.\d MAT-file": ("a MATLAB file", _EXPORT),
    rb"\x93NUMPY": ("a NumPy array", _EXPORT),
    rb"CDF[\x01\x02\x05]": ("NetCDF", _EXPORT),
    rb"\x0e\x03\x13\x01": ("HDF4", _EXPORT),
    rb"TDS[mh]": ("National Instruments' TDMS", _EXPORT),
    rb"PAR1\x15": ("a Parquet table", _EXPORT),
    rb"S6\x00\x00|S6[\x01-\x28]\x00.{2}\x00\x00": ("PC-SUDS", _EXPORT),
    rb"\x80[\x02-\x05].{0,12}obspy": ("a Python pickle, which can run code", _EXPORT),
    rb"Rar!\x1a\x07": ("a RAR archive", _UNPACK),
    rb"7z\xbc\xaf\x27\x1c": ("a 7-Zip archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("a Zstandard archive", _UNPACK),
    rb"\x1f\x9d": ("a file packed by Unix compress", _UNPACK),
    rb"%PDF-": ("a PDF document", "give the record itself"),
}
_TEXT = {
    r"\AOrigin Time(?s:.*)^ *(Above details taken|Record Duration|Site Class)": "PESMOS (India)",
    r"\A\W{0,3}SITE CODE *=(?s:.*)^ *SAMPLING RATE *=": "the Japan Meteorological Agency",
    r"^# *Tiempo de Origen(?s:.*)^# *Tasa de muestreo": "Chile's Centro Sismológico Nacional",
    r"SERVICIO GEOL.GICO COLOMBIANO|RED NACIONAL DE ACELER.GRAFOS": "Colombia's geological survey",
    r"INSTITUTO GEOF.SICO DEL PER|\bCISMID\b": "Peru's IGP or CISMID",
}
COLUMNS_REMEDY = (
    "keep only its columns of samples, under headings such as 'time (s)' and 'NS (cm/s2)'"
)


def refuse_known_binary(path: Path, head: bytes) -> None:
    for signature, (name, remedy) in _BINARY.items():
        if re.match(signature, head, re.DOTALL):
            raise InputError(f"{path}: {name}, not a waveform format that is read; {remedy}")


def refuse_known_text(path: Path, head: str) -> None:
    for signature, agency in _TEXT.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            raise InputError(f"{path}: the format of {agency} is not read; {COLUMNS_REMEDY}")
