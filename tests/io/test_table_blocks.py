"""The quick paths of the table reader give what the careful ones give."""

import random
import warnings

import numpy as np
import pytest

from quakesource import InputError
from quakesource.io._events._event_table import EVENT_COLUMNS
from quakesource.io._table import _date_text as _stamps
from quakesource.io._table import _delimited, _numbers
from quakesource.io._table import _read as _table
from quakesource.io._table import _text_cells as _names

ODD_CELLS = [
    *["", " ", "NA", "nan", "1_5", "1e400", "1d1", "+.5", "5.", "−3", "٣", "1\0", "x" * 1500, "é1"],
    *['"a, b"', '"a ""b"""', 'a"b', ' "a,b"', '"a"b', '"1\n2"', "\xa07\x1f", "1,2", "#4", '="01"'],
    *["2023-02-30T00:00:00", "2023年2月3日 04:05:06", "16 Feb 2023 1:17:34 PM"],
]


def outcome(path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            table = _table.read_table(path, EVENT_COLUMNS)
        except InputError as error:
            return str(error)
    columns = {name: repr(values.tolist()) for name, values in table.columns.items()}
    return table.lines.tolist(), columns, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("odd", ODD_CELLS, ids=range(len(ODD_CELLS)))
def test_one_odd_cell_reads_alike_on_both_paths(tmp_path, monkeypatch, odd):
    monkeypatch.setattr(_delimited, "_BLOCK_LINES", 4)
    draw = random.Random(odd)
    paths = [tmp_path / f"{column}.csv" for column in range(6)]
    for column, path in enumerate(paths):
        rows = [
            [f"e{i}", f"2023-02-{i + 1:02}T01:02:03.{i}Z", repr(draw.random()), "2", "3e0", "x"]
            for i in range(14)
        ]
        rows[draw.randrange(4, 14)][column] = odd
        lines = ["id,time,lat,lon,depth,place", *map(",".join, rows)]
        path.write_text("\n".join(lines), encoding="utf-8")
    quick = list(map(outcome, paths))
    monkeypatch.setattr(_delimited, "_regular_cells", lambda *_: None)
    for module in (_names, _numbers, _stamps):
        monkeypatch.setattr(module, "as_ascii", lambda _: None)
    assert quick == list(map(outcome, paths))


def test_numbers_are_rounded_as_python_rounds_them():
    generator = np.random.default_rng(0)
    values = generator.normal(size=2000) * 10.0 ** generator.integers(-300, 300, 2000)
    texts = [f"{value:.{index % 25}e}" for index, value in enumerate(values)]
    assert _numbers._plain_numbers(np.array(texts, "T"), ".").tolist() == list(map(float, texts))
