"""The one table reader."""

import csv
from dataclasses import dataclass, field

from obspy import UTCDateTime

from quakesource._errors import InputError
from quakesource.io._columns import Number, Text
from quakesource.io._text import read_text


class NoHeaderError(InputError):
    """The file is not a table of the kind asked for."""


def check_date_order(date_order):
    if date_order not in (None, "dmy", "mdy", "ymd"):
        raise InputError(f"--date-order is {date_order!r}; give dmy, mdy or ymd")


@dataclass
class Table:
    rows: list
    names: set
    units: dict = field(default_factory=dict)

    def __contains__(self, name):
        return name in self.names

    def build(self, make):
        return [make(row) for row in self.rows]


def read_table(path, columns, *, one_of=(), date_order=None):
    header, *body = csv.reader(read_text(path).splitlines())
    keys = [name.replace("_", "").lower() for name in header]
    rows = [dict.fromkeys(column.name for column in columns) for _ in body]
    names = set()
    for column in columns:
        known = [column.name.replace("_", ""), *column.synonyms.split()]
        index = next((keys.index(name) for name in known if name in keys), None)
        if index is None:
            if column.required:
                raise NoHeaderError(f"{path}: no column {column.name}")
            continue
        names.add(column.name)
        kind = {Text: str, Number: float}.get(type(column), UTCDateTime)
        for row, cells in zip(rows, body, strict=True):
            row[column.name] = kind(cells[index]) if cells[index] else None
    return Table(rows, names)
