import contextlib
import json
import random
import subprocess
import sys
import warnings

import numpy as np
import pytest

from quakesource import InputError, QuakesourceWarning
from quakesource.io import read_catalog, read_events, read_flatfile
from quakesource.io._events._seismicity import as_seismicity

NUMBERS = ("latitude", "longitude", "depth_km", "magnitude")


@pytest.fixture
def native(shared):
    return shared / "aftershocks" / "native"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "feed.txt").write_text(text, encoding="utf-8")
        return read_catalog(tmp_path / "feed.txt")

    return read


def assert_same(first, second):
    np.testing.assert_array_equal(first.time, second.time)
    for name in NUMBERS:
        np.testing.assert_allclose(getattr(first, name), getattr(second, name), atol=1e-8)


@pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")
def test_agencies_files_give_the_values_listed_beside_them(native):
    rows = [line.split(" | ") for line in (native / "README.md").read_text().splitlines()]
    rows = [row for row in rows if len(row) > 2 and row[2].isdigit()]
    assert len(rows) == 10
    for name, _, count, time, *values, _ in rows:
        path = native / name.strip("| ")
        catalog = read_catalog(path, date_order="dmy")
        assert len(catalog) == int(count) - path.read_bytes().count(b"|quarry blast")
        assert catalog.time[0] == np.datetime64(time.removesuffix("Z").removesuffix("+00:00"))
        assert [getattr(catalog, key)[0] for key in NUMBERS] == pytest.approx(
            list(map(float, values))
        )
        assert_same(as_seismicity(catalog.to_frame()), catalog)
        events = read_events(path, date_order="dmy")
        assert_same(as_seismicity(events), catalog.take(~np.isnan(catalog.depth_km)))


def test_ambiguous_dates_name_the_option(native):
    with pytest.raises(InputError, match=r"line 2: .* ambiguous; give --date-order"):
        read_catalog(native / "afad_kahramanmaras.csv")


def test_a_table_needs_no_heavy_library(native):
    code = (
        "import sys; from quakesource.io import read_catalog; read_catalog(sys.argv[1]); "
        "sys.exit(bool({'obspy', 'pandas', 'scipy'} & {*sys.modules}))"
    )
    command = [sys.executable, "-c", code, native / "comcat_gorkha.csv"]
    assert subprocess.run(command, check=False).returncode == 0


def test_other_sources_and_earlier_versions_go(read):
    with pytest.warns(QuakesourceWarning) as caught:
        catalog = read(
            "id,time,lat,lon,mag,type,updated\n"
            "a,2020-01-01T00:00:01Z,1,2,5.2,earthquake,2020-03-01T00:00:00Z\n"
            "a,2020-01-01T00:00:00Z,1,2,5.0,earthquake,2020-01-01T00:05:00Z\n"
            "b,2020-01-01T01:00:00Z,1,2,2.0,earthquake,\n"
            "b,2020-01-01T01:00:00Z,1,2,2.1,Quarry Blast,\n"
            "c,2020-01-01T02:00:00Z,1,2,,induced or triggered event,\n"
        )
    assert len(caught) == 2
    assert catalog.id.tolist() == ["a", "c"]
    np.testing.assert_array_equal(catalog.magnitude, [5.2, np.nan])
    assert np.isnan(catalog.depth_km).all()


def test_a_label_on_many_events_is_no_id(read):
    rows = (f"Tohoku,2020-01-01 00:{clock},1,2\n" for clock in ("00:00", "00:20", "30:00"))
    assert len(read("name,time,lat,lon\n" + "".join(rows))) == 3


@pytest.mark.parametrize(
    ("properties", "third", "time"),
    [
        ({"tz": -480, "time": -1_000_000_000_500}, 12, "1938-04-24T22:13:19.5"),
        ({"time": 1_000_000_000}, 12, "2001-09-09T01:46:40"),
        ({"time": "2020-01-01T09:00:00+09:00", "depth": 12}, -12, "2020-01-01T00:00"),
    ],
)
def test_geojson_times_and_depths(read, properties, third, time):
    point = {"type": "Point", "coordinates": [181, 2, third]}
    catalog = read(json.dumps({"type": "Feature", "geometry": point, "properties": properties}))
    assert catalog.time[0] == np.datetime64(time)
    assert (catalog.longitude[0], catalog.latitude[0], catalog.depth_km[0]) == (-179, 2, 12)


def test_a_bad_cell_deep_in_a_long_table_is_quoted(read):
    rows = ["2020-01-01T00:00:00Z,1,2,3"] * 5000
    rows[4000], rows[4001] = "2020-13-01T00:00:00Z,1,2,3", "2020-01-01T00:00:00Z,91,2,3"
    with pytest.warns(QuakesourceWarning) as caught:
        assert len(read("\n".join(["time,lat,lon,depth", *rows]))) == 4998
    assert "line 4002: time '2020-13-01T00:00:00Z'" in str(caught[0].message)
    assert "line 4003: latitude '91'" in str(caught[1].message)


@pytest.mark.parametrize("name", ["comcat.geojson", "scsn_northridge.catalog", "koeri_kocaeli.txt"])
def test_damaged_files_give_events_or_a_message(native, read, name):
    rng, whole = random.Random(6), (native / name).read_text(encoding="utf-8")
    debris = ["", " ", "\n", "-", "9" * 30, '"', "null", "[]", "e999", "\0", "é", "\\ud800"]
    survivors = 0
    for _ in range(60):
        text = whole
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(debris) + text[at + rng.randint(0, 5) :]
        with warnings.catch_warnings(), contextlib.suppress(InputError):
            warnings.simplefilter("ignore", QuakesourceWarning)
            catalog = read(text)
            assert (np.abs(catalog.latitude) <= 90).all()
            assert not np.isnat(catalog.time).any()
            survivors += 1
    assert survivors


@pytest.mark.parametrize("headings", ["1,l.5,2,4", "1,2,4,8.O"])
def test_a_damaged_frequency_is_reported(tmp_path, headings):
    (tmp_path / "flat.csv").write_text(f"event,station,distance_km,{headings}\nA,B,9,-1,-1,-1,-1")
    with pytest.warns(QuakesourceWarning, match="passed over '(l.5|8.O)'"):
        read_flatfile(tmp_path / "flat.csv", units="mm/s", component="vertical")
