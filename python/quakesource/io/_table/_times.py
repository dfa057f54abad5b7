"""Assemble UTC times from one column of a table or several."""

import re
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError, warn
from quakesource.io._files import shown
from quakesource.io._table._date_text import (
    Floats,
    full_year,
    month_number,
    split_stamps,
    zone_seconds,
)
from quakesource.io._table._headings import Field
from quakesource.io._table._numbers import Cells, Problems, are_blank, is_blank, parse_numbers
from quakesource.io._table._text_arrays import as_text
from quakesource.io._table.columns import Number, Time

DATE_ORDERS = ("dmy", "mdy", "ymd")
_STAMPED = ("time", "date")
# Spreadsheets and databases put a bare time of day on the first day of their calendar.
_DAYS_ZERO = np.array(
    ["1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "1970-01-01"], "M8[D]"
).view(np.int64)
_REMEDY = "write the date and time as 2023-02-06T01:17:34.5Z"
_MONTH_TO_HOUR = r"(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])"
_TEN_DIGITS = {
    "yymmddhhmm": rf"\d\d{_MONTH_TO_HOUR}[0-5]\d",
    "yyyymmddhh": rf"(19|20)\d\d{_MONTH_TO_HOUR}",
}
# Notes in a heading that describe the format, and name no time zone.
_FORMAT = re.compile(r"\b(?:[ymdhs]+|iso\S*|8601|epoch|unix|sec|seconds|24h?|ddthh)\b|[^\w+-]")


def parse_times(
    cells: Mapping[str, Cells],
    fields: Mapping[str, Field],
    column: Time,
    *,
    date_order: str | None,
    where: str,
    lines: NDArray[np.int64],
) -> tuple[NDArray[np.datetime64], Problems]:
    """The times, and what is wrong with each row that gave none. `cells` are by part."""
    cells = {part: item if part in _STAMPED else as_text(item) for part, item in cells.items()}
    fields = dict(fields)
    size = len(lines)
    # Beside an hour and a minute, an "origin time" of 35.91 is the second.
    if cells.keys() & {"time", "hour", "minute", "second"} == {"time", "hour", "minute"} and any(
        re.fullmatch(r"\d{1,3}([.,]\d*)?", text) for text in as_text(cells["time"][:50]).tolist()
    ):
        cells["second"], fields["second"] = as_text(cells.pop("time")), fields.pop("time")
    days, hour, minute, second, zone = (np.full(size, np.nan) for _ in range(5))
    bad = np.zeros(size, bool)

    # Each source fills only what the ones before it left open.
    for part in _STAMPED:
        if part not in cells or not np.isnan(days).any():
            continue
        _check_ten_digits(cells[part], fields[part].heading, where)
        stamps = split_stamps(cells[part])
        found = stamps.parts
        order = date_order or _order_in(fields[part].heading)
        own_days = _stamp_days(found, order, cells[part], f"{where}, line", lines)
        dated = ~np.isnan(found["year"]) | ~np.isnan(found["c"])
        bad |= (stamps.unreadable | (dated & np.isnan(own_days))) & np.isnan(days)
        if part == "time" and cells.keys() & {"date", "day"}:
            own_days = np.where(np.isin(own_days, _DAYS_ZERO), np.nan, own_days)
        days = np.where(np.isnan(days), own_days, days)
        zone = np.where(np.isnan(zone), found["zone"], zone)
        if part == "time" or not cells.keys() & {"time", "hour"}:
            hour, minute, second = found["hour"], found["minute"], found["second"]
    bad |= second >= 61

    def numbers(part: str, needed: NDArray[np.bool_], *, whole: bool = True) -> Floats:
        if part not in cells or not needed.any():
            return np.full(size, np.nan)
        texts = cells[part]
        if part == "month" and any(text[:1].isalpha() for text in texts[:50].tolist()):
            texts = np.array([str(month_number(text) or text) for text in texts.tolist()], "T")
        values, problems = parse_numbers(np.strings.replace(texts, ",", "."), Number(part))
        wrong = (values % 1 > 0) & whole
        wrong[list(problems)] = True
        bad[wrong & needed] = True
        return values

    if (undated := np.isnan(days)).any():
        year = full_year(numbers("year", undated))
        if "day of year" in cells and "month" not in cells:
            counted = _ordinal_days(year, numbers("day of year", undated))
        else:
            counted = _days(year, numbers("month", undated), numbers("day", undated))
        days = np.where(undated, counted, days)
    untimed = np.isnan(hour)
    hour = np.where(untimed, numbers("hour", untimed), hour)
    if "half" in cells:
        half = np.strings.lower(np.strings.replace(cells["half"], ".", ""))
        bad |= ~np.isin(half, ("am", "pm", "")) | ((half == "am") & (hour > 12))
        hour = np.where((half != "") & (hour <= 12), hour % 12 + 12 * (half == "pm"), hour)
    minute = np.where(untimed, numbers("minute", untimed), minute)
    second = np.where(np.isnan(second), numbers("second", np.isnan(second), whole=False), second)
    if "millisecond" in cells:
        second += np.nan_to_num(numbers("millisecond", second % 1 == 0)) * (second % 1 == 0) / 1000

    # A row is blank by its finest part, since the date may be shared with another time.
    finest = next(part for part in ("time", "second", "minute", "date", *cells) if part in cells)
    own = [finest] if column.tag and not column.date_suffices else cells.keys() - {"zone", "half"}
    blank = np.ones(size, bool)
    for part in own:
        blank &= are_blank(cells[part])
    if column.date_suffices:
        hour, minute = np.nan_to_num(hour), np.nan_to_num(minute)
    elif "second" in cells:
        bad |= np.isnan(second)
    elif np.isnan(second).all() and not np.isnan(days + minute).all():
        warn(f"{where}: the times have no seconds; a spreadsheet may have dropped them on saving")
    second = np.nan_to_num(second)
    zone = _zones(zone, ~blank & ~bad, cells, fields, where)
    # Bulletins let hour 24 and seconds past 60 run on from the day or minute before.
    bad |= ~((hour >= 0) & (hour <= 24) & (minute >= 0) & (minute <= 60) & (abs(second) < 1000))
    bad |= np.isnan(days) | ~(abs(zone) <= 14 * 3600)

    good = ~bad & ~blank
    times = np.full(size, np.datetime64("NaT", "us"), "datetime64[us]")
    whole_s = (days[good] * 86400 + hour[good] * 3600 + minute[good] * 60 - zone[good]).round()
    times[good] = whole_s.astype(np.int64) * 10**6 + (second[good] * 1e6).round().astype(np.int64)
    problems = {}
    ordered = sorted(cells, key=lambda part: fields[part].index)
    for index in np.flatnonzero(bad & ~blank).tolist():
        text = " ".join(as_text(cells[part][index : index + 1])[0] for part in ordered)
        serial = re.fullmatch(r"\d{5}([.,]\d+)?", text)
        remedy = "if it is a spreadsheet's day count, format it as a date" if serial else _REMEDY
        problems[index] = f"{shown(text)} is not a valid date and time of day; {remedy}"
    return times, problems


def _check_ten_digits(cells: Cells, heading: str, where: str) -> None:
    """Ten digits are Unix time, unless all would also do as a date without separators."""
    texts = [text for text in as_text(cells[:200]).tolist() if not is_blank(text)]
    if not texts or re.search("unix|epoch", heading, re.IGNORECASE):
        return
    for layout, pattern in _TEN_DIGITS.items():
        if all(re.fullmatch(pattern, text) for text in texts):
            raise InputError(
                f"{where}: {shown(texts[0])} could be Unix time or {layout}; head the column "
                f"'time (unix)', or {_REMEDY}"
            )


def _zones(
    zone: Floats,
    used: NDArray[np.bool_],
    cells: Mapping[str, Cells],
    fields: Mapping[str, Field],
    where: str,
) -> Floats:
    """Offsets from UTC: from the cell, else a column of zones, else the heading, else none."""
    if "zone" in cells:
        names = cells["zone"].tolist()
        offsets = {name: zone_seconds(re.sub(r"^(?=\d)", "+", name)) for name in set(names)}
        # An unknown zone is infinite, which marks its row as bad.
        known = {name: np.inf if value is None else value for name, value in offsets.items()}
        given = np.array([np.nan if is_blank(name) else known[name] for name in names])
        zone = np.where(np.isnan(zone), given, zone)
    for found in sorted(fields.values(), key=lambda field: -field.index):
        note = found.unit.lower().replace("−", "-")
        if not re.search(r"[a-z]{2}|[+-] ?\d", _FORMAT.sub(" ", note)):
            continue
        if not (np.isnan(zone) & used).any():
            break
        named = re.findall(r"(?:[a-z]+ ?)?[+-] ?\d[\d:.]*|[a-z]+", note)
        named.sort(key=str.isalpha)  # a stated offset goes before a name
        offset = next((value for value in map(zone_seconds, named) if value is not None), None)
        if offset is None:
            raise InputError(
                f"{where}: the time zone of column {shown(found.heading)} is unknown; state its "
                "offset in the heading, as in 'time (UTC+9)'"
            )
        zone = np.where(np.isnan(zone), offset, zone)
    return np.where(np.isnan(zone), 0.0, zone)


def _order_in(heading: str) -> str | None:
    """The date order that a heading such as "Date (dd/mm/yyyy)" states."""
    found = re.search(r"\b([dmy])\1+\W([dmy])\2+\W([dmy])\3+", heading.lower())
    return "".join(found.groups()) if found and "".join(found.groups()) in DATE_ORDERS else None


def _days(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970; NaN where there is no such date."""
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("int64").view("M8[M]")
    first, following = (
        (months + step).astype("M8[D]").view("int64") for step in np.array([0, 1], "m8[M]")
    )
    return np.where(valid & (first + day <= following), first + day - 1, np.nan)


def _ordinal_days(year: Floats, ordinal: Floats) -> Floats:
    one = np.ones_like(year)
    days = _days(year, one, one) + ordinal - 1
    return np.where((ordinal >= 1) & (days <= _days(year, 12 * one, 31 * one)), days, np.nan)


def _stamp_days(
    parts: dict[str, Floats], order: str | None, cells: Cells, where: str, lines: NDArray[np.int64]
) -> Floats:
    days = parts["days"]
    if "day" in parts:
        days = np.fmax(days, _days(parts["year"], parts["month"], parts["day"]))
    if "ordinal" in parts:
        days = np.fmax(days, _ordinal_days(parts["year"], parts["ordinal"]))
    if "a" not in parts:
        return days
    a, b, c = parts["a"], parts["b"], parts["c"]
    readings = {"dmy": _days(full_year(c), b, a), "mdy": _days(full_year(c), a, b)}
    if (c < 100).any():
        readings["ymd"] = _days(full_year(a), b, c)
    if order in readings:
        return np.fmax(days, readings[order])
    possible = np.logical_or.reduce([~np.isnan(values) for values in readings.values()])
    fitting = {name: item for name, item in readings.items() if not np.isnan(item[possible]).any()}
    stack = np.array(list((fitting or readings).values()))
    differing = np.flatnonzero(possible & (stack != stack[0]).any(axis=0))
    if len(differing):
        index = differing[0]
        cause = (
            "is ambiguous" if fitting else "and other dates put day and month in different orders"
        )
        choices = " or ".join(fitting or readings)
        raise InputError(
            f"{where} {lines[index]}: {shown(cells[index])} {cause}; give --date-order {choices}"
        )
    return np.fmax(days, stack[0])
