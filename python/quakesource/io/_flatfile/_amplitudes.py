"""What a flatfile's numbers mean: their unit, whether they are logarithms, and their component."""

import math
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats, InputError, warn
from quakesource._domain import COMPONENTS, motion_unit
from quakesource.io._files import shown
from quakesource.io._table import Table, distinct, plain

SCALES = ("log", "linear")
_UNIT_REMEDY = "use mm/s, cm/s, m/s or g s"
_LOGARITHM = re.compile(r"^\s*(log(?:10(?![\d.,]))?|ln|linear)[ _]*(?:of )?", re.IGNORECASE)
_TIMES_SECONDS = re.compile(r"(.+?)(?:[ *·.-]*s(?:ec)?|/ ?hz)", re.IGNORECASE)
_NOTE = re.compile(r"[(\[]([^\d()[\]][^()[\]]*)[)\]]$|[_ ]((?:[mcun]?m|g|gal)[_ /]s)$", re.I)
_VERTICAL = re.compile(r"vertical|vert?|v|up|ud|du|dwn|down|([a-z]{2})?z")
_HORIZONTAL = re.compile(
    r"horizontal[12]?|hor(iz)?|h[12]?|([a-z]{2})?[ne12rt]|ns|ew|[xy]|north|east|radial|"
    r"transverse|geomean|gm|rotd50|eas"
)
# No ground motion is 10**10 of any unit in use, or 10**-30.
_LOG_LIMITS = (-30.0, 10.0)


class Stated(NamedTuple):
    """What a text says: the unit's size in m/s, and "log", "ln" or "linear"."""

    size: float | None = None
    scale: str | None = None


def check_options(units: str | None, component: str | None, amplitude_scale: str | None) -> None:
    if units is not None and _stated(str(units), "--units").size is None:
        raise InputError(f"--units is {shown(units)}; {_UNIT_REMEDY}")
    if component not in (None, *COMPONENTS):
        raise InputError(f"--component is {shown(component)}; give vertical or horizontal")
    if amplitude_scale not in (None, *SCALES):
        raise InputError(f"--amplitude-scale is {shown(amplitude_scale)}; give log or linear")


def choose_component(table: Table, wanted: str | None) -> tuple[Table, str | None]:
    """The rows of one component, and its name if the file or the option gives it."""
    if "component" not in table or not (table["component"] != "").any():
        return table, wanted
    labels, index = distinct(table["component"])
    kinds = np.array([_component(label) for label in labels.tolist()])[index]
    table = table.without(
        kinds == "", "the component is unknown; write vertical or horizontal, or Z, N or E"
    )
    kinds = kinds[kinds != ""]
    if wanted is None and (kinds != kinds[0]).any():
        raise InputError(
            f"{table.path}: holds both components; give --component vertical or horizontal"
        )
    if wanted is not None and wanted not in kinds:
        raise InputError(
            f"{table.path}: holds only the {kinds[0]} component, but --component is {wanted}; "
            "leave the option out"
        )
    wanted = wanted or str(kinds[0])
    return table.where(kinds == wanted), wanted


def _component(label: str) -> str:
    word = plain(label)
    if _VERTICAL.fullmatch(word):
        return "vertical"
    return "horizontal" if _HORIZONTAL.fullmatch(word) else ""


def log_amplitudes(
    table: Table, name: str, units: str | None, amplitude_scale: str | None
) -> tuple[Floats, bool]:
    """Column `name` as rows of log10 m/s, and whether anything gave the unit (or it is mm/s)."""
    values = table[name].reshape(len(table), -1)
    size, scale = _in_file(table, name)
    given = _stated(units or "", "--units")
    if size is not None and given.size and not np.allclose(size, given.size, 1e-9, 0):
        raise InputError(
            f"{table.path}: states another unit than --units {shown(units)}; leave the option out"
        )
    for flag, option in (("--units", given.scale), ("--amplitude-scale", amplitude_scale)):
        if scale and option and (scale == "linear") != (option == "linear"):
            raise InputError(
                f"{table.path}: the amplitudes are stated to be {scale}, but {flag} says "
                f"{option}; leave the option out"
            )
        scale = scale or option
    scale = scale or _evident_scale(table, values, has_unit=size is not None)
    logs = _logarithms(table, values, scale)
    size = given.size if size is None else size
    logs += np.log10(1e-3 if size is None else size)
    return logs, size is not None


def _stated(text: str, where: str) -> Stated:
    found = _LOGARITHM.match(text)
    scale = found[1].lower().removesuffix("10") if found else None
    rest = text[found.end() if found else 0 :].strip(" ()[]").replace("_", "/")
    if not rest:
        return Stated(None, scale)
    # Acceleration times seconds has the dimension of a velocity.
    product = _TIMES_SECONDS.fullmatch(re.sub(r"^(g|gal)/s$", r"\1 s", rest))
    for unit, order in ((product[1] if product else "", 2), (rest, 1)):
        if (known := motion_unit(unit)) and known.order == order:
            return Stated(known.to_si, scale)
    raise InputError(
        f"{where}: {shown(text)} is no unit of the Fourier amplitude of acceleration; "
        f"{_UNIT_REMEDY}"
    )


def _in_heading(heading: str, where: str) -> Stated:
    scale = _LOGARITHM.match(heading)
    note = _NOTE.search(heading)
    text = (note[1] or note[2].replace(" ", "_")) if note else ""
    if text.lower() == "hz" or (scale and note and note.start() == scale.end()):  # log10(fas)
        text = ""
    stated = _stated(text, where)
    return Stated(stated.size, _stated(scale[1], where).scale if scale else stated.scale)


def _in_file(table: Table, name: str) -> tuple[NDArray[Any] | float | None, str | None]:
    """The unit's size, which may differ by row, and the scale."""
    where = str(table.path)
    above = [_in_heading(heading, where) for heading in table.headings[name]]
    texts, index = distinct(table["units"] if "units" in table else np.array([""], "T"))
    beside = [_stated(text, where) for text in texts.tolist()]
    scales = {item.scale for item in above + beside} - {None}
    # "mm/s" beside "log10 mm/s" is linear.
    mixed = len({item.scale for item in beside if item.size}) > 1
    sizes = {item.size for item in above + beside} - {None}
    by_row = all(item.size for item in beside) and not any(item.size for item in above)
    if len(scales) > 1 or mixed or (len(sizes) > 1 and not by_row):
        raise InputError(f"{where}: states more than one unit for its amplitudes; use one")
    scale = next(iter(scales), None)
    if len(sizes) > 1:
        return np.array([item.size for item in beside])[index, None], scale
    return next(iter(sizes), None), scale


def _evident_scale(table: Table, values: Floats, *, has_unit: bool) -> str:
    negative, positive = values[values < 0], values[values > 0]
    low, high = 1.0, 1.0
    if positive.size:
        ranks = [positive.size // 10, positive.size * 9 // 10]
        low, high = np.partition(positive, ranks)[ranks]
    # Logarithms that happen to be positive are spread evenly, and not over decades.
    looks_linear = high > 100 * low or high > _LOG_LIMITS[1]
    if negative.size:
        # One negative value again and again among decades of positive ones marks gaps.
        is_marker = looks_linear and negative.min() == negative.max()
        if not is_marker and high <= _LOG_LIMITS[1]:
            return "log"
    elif looks_linear or has_unit or not positive.size:
        return "linear"
    raise InputError(
        f"{table.path}: the amplitudes, from {np.nanmin(values):g} to {np.nanmax(values):g}, may "
        "be logarithms or not; give --amplitude-scale log or linear"
    )


def _logarithms(table: Table, values: Floats, scale: str) -> Floats:
    if scale == "linear":
        wrong = values < 0
        logs = np.log10(values, out=np.full_like(values, np.nan), where=values > 0)
    else:
        logs = values / math.log(10) if scale == "ln" else values.copy()
        wrong = np.zeros(values.shape, bool)
    wrong |= (logs < _LOG_LIMITS[0]) | (logs > _LOG_LIMITS[1])
    if count := int(wrong.sum()):
        row, column = np.unravel_index(wrong.argmax(), wrong.shape)
        fault = (
            f"{table.path}, line {table.lines[row]}: {values[row, column]:g} is impossible as a "
            f"{scale} amplitude"
        )
        # A marker of gaps may be common; many different impossible values are a wrong scale.
        if count > 0.01 * values.size and np.ptp(values[wrong]) > 0:
            raise InputError(f"{fault}; correct it, or check --amplitude-scale")
        warn(f"left out {count:,} of the amplitudes, first in {fault}")
        logs[wrong] = np.nan
    return logs
