import datetime
import random
import warnings

import numpy as np
import openpyxl
import pytest

from quakesource import InputError, QuakesourceWarning
from quakesource.io._events._event_table import EVENT_COLUMNS
from quakesource.io._table import read_table
from quakesource.io._table.columns import Number, Series, Text, Time

pytestmark = pytest.mark.filterwarnings("error::quakesource.QuakesourceWarning")

HEADER = "id,time,latitude,longitude,depth_km\n"
CLEAN = HEADER + "NA,2023-02-16T01:17:34.5Z,-37.25,-70.5,8.125\n001,2023-03-01T13:00:00Z,1.5,2,10\n"


@pytest.fixture
def read(tmp_path):
    def read(content, columns=EVENT_COLUMNS, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, columns, **options)

    return read


def assert_clean(table):
    assert table["id"].tolist() == ["NA", "001"]
    assert table["time"].astype(str).tolist() == [
        "2023-02-16T01:17:34.500000",
        "2023-03-01T13:00:00.000000",
    ]
    assert table["latitude"] == pytest.approx([-37.25, 1.5])
    assert table["longitude"] == pytest.approx([-70.5, 2])
    assert table["depth_km"] == pytest.approx([8.125, 10])


SAVED = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Séismes\n" + CLEAN.replace("latitude", "Lat (°N)")).encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "title": "Time, latitude, longitude and depth of events\n\n,,,\n" + CLEAN + ",,,,\n",
    "capitals": CLEAN.upper(),
    "joined": CLEAN.replace("\n001", "\n\ufeff" + HEADER + "001"),
    "blanks": CLEAN.replace(",", " ").replace("T0", " 0").replace("T1", " 1"),
    "padded tabs": CLEAN.replace(",", "\t").replace("NA\t", "NA\t\t"),
    "aligned": """\
# ID  Origin Time              Region      Mag     Lat     Lon  Depth (km)
----  -----------------------  ----------  ---  ------  ------  ----------
NA    2023-02-16 01:17:34.500  Near Talca       -37.25  -70.50       8.125
001   2023-03-01 13:00:00.000  Sea         3.0    1.50    2.00      10.000
""",
    "units row": """Event ID,Date,Time,Lat,Lon,Depth
,,UTC+9,deg,deg,m
NA,16/02/2023,10:17:34.5,-37.25,289.5,8125
001,01/03/2023,10:00:00 PM,1.5,2,"10,000"
""",
    "hemispheres": """evid;Time (JST);LAT;Lon (°W);Depth/Km
NA;16 Feb 2023 10:17:34.5;37°15'00"S;70.5;8.125 km
001;2023-03-01T08:00:00-05:00;N 1 30;2 E;10000 m
""",
    "parts": """id,YYYY,MM,DD,HH,mm,SS,lat_deg,lat_min,NS,lon,EW,depth_m
NA,2023,2,16,1,16,94.5,37,15,S,70.5,W,8125
001,23,Mar,1,12,59,60,1,30,N,2,E,10000
""",
}


@pytest.mark.parametrize("name", SAVED)
def test_every_way_of_saving_gives_the_clean_result(read, name):
    assert_clean(read(SAVED[name]))


def test_workbook_with_a_title_and_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    sheet.append(["Events"])
    sheet.append(["id", "date", "time", "lat", "lon", "depth"])
    clock = datetime.time(1, 17, 34, 500000)
    sheet.append(["NA", datetime.date(2023, 2, 16), clock, -37.25, -70.5, 8.125])
    sheet.append(["001", datetime.date(2023, 3, 1), datetime.time(13), "1,5", 2, 10])
    book.save(tmp_path / "events.xlsx")
    table = read_table(tmp_path / "events.xlsx", EVENT_COLUMNS)
    assert_clean(table)
    assert table.lines.tolist() == [3, 4]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1961-09-15T24:00:01.5", "1961-09-16T00:00:01.5"),
        ("2016-12-31 23:59:60.25", "2017-01-01T00:00:00.25"),
        ("20230216011734.5", "2023-02-16T01:17:34.5"),
        ("2023.047 01:17:34", "2023-02-16T01:17:34"),
        ('"Feb 16, 2023 12:17:34 AM"', "2023-02-16T00:17:34"),
        ("20May2019_131046", "2019-05-20T13:10:46"),
        ("2023-02-16 06:47:34 UTC+5:30", "2023-02-16T01:17:34"),
        ("1676510254.5", "2023-02-16T01:17:34.5"),
        ("1676510254500", "2023-02-16T01:17:34.5"),
    ],
)
def test_times(read, text, expected):
    assert read(f"{HEADER}a,{text},1,2,3\n")["time"][0] == np.datetime64(expected)


def test_ambiguous_dates_name_the_option(read):
    text = HEADER + "a,06/02/2023 01:17:34,1,2,3\n"
    with pytest.raises(InputError, match=r"line 2.*06/02/2023.*--date-order dmy or mdy"):
        read(text)
    assert str(read(text, date_order="dmy")["time"][0]).startswith("2023-02-06")
    assert str(read(text, date_order="mdy")["time"][0]).startswith("2023-06-02")
    assert str(read(text.replace("time", "time (dd/mm/yyyy)"))["time"][0]).startswith("2023-02-06")


@pytest.mark.parametrize(
    ("digits", "layout"), [("1907060319", "yymmddhhmm"), ("2019070603", "yyyymmddhh")]
)
def test_ten_digits_that_spell_a_date_are_not_taken_for_unix_time(read, digits, layout):
    text = f"{HEADER}a,{digits},1,2,3\n"
    with pytest.raises(InputError, match=f"Unix time or {layout}"):
        read(text)
    for settled in (text.replace("time", "time (unix)"), f"{text}b,1676510254,1,2,3\n"):
        assert read(settled)["time"][0] == np.datetime64(int(digits), "s")


TIME = "2023-02-16T01:17:34"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEADER}a,2023-02-30T01:00:00,1,2,3", "line 2: time '2023-02-30"),
        (f"{HEADER}a,2023-02-16,1,2,3", "time of day"),
        (f"{HEADER}a,17:34.5,1,2,3", "time of day"),
        (f"{HEADER}a,{TIME} CST,1,2,3", "CST"),
        (f"{HEADER}a,{TIME},1,2,12000", "depth_km '12000' is impossible"),
        (f"{HEADER}a,{TIME},1 E,2,3", "swapped"),
        (f"{HEADER}a,{TIME},-1 S,2,3", "both a minus sign"),
        (f"{HEADER}a,{TIME},1,5,2,5,3", "7 cells under 5"),
        (f"{HEADER}a,{TIME},1_5,2,3", "not a number"),
        (f'{HEADER}"a,{TIME},1,2,3\nb,{TIME},1,2,3\n', "never closed"),
        (f"{HEADER}a,13/02/2023 1:00:00,1,2,3\nb,02/13/2023 1:00:00,1,2,3", "different orders"),
        (f"{HEADER}a,{TIME},1,2,3\nid,time,lon,lat,depth\nb,{TIME},1,2,3", "second, different"),
        (f"time (local),lat,lon,depth\n{TIME},1,2,3", "time zone"),
        (f"time,lat,lon,depth (fathoms)\n{TIME},1,2,3", "unit of column"),
        (f"time,lat,lon,depth,depth\n{TIME},1,2,3,4", "repeats the name"),
        (f"time;lat;lon;depth_m\n{TIME};1;2;3,125", "ambiguous"),
        (f"time,lat,lon,depth\n{TIME},1,2,700\n{TIME},1,2,900\n{TIME},1,2,2000", "unit"),
        (f"time,lat,lon\n{TIME},1,2", "no column for depth_km"),
        (HEADER, "no rows"),
        (HEADER + "1" * 100_000, "limit of 100,000"),
    ],
    ids=lambda value: value[-30:],
)
def test_doubt_is_an_error(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_bad_rows_keep_their_line_numbers_in_a_long_table(read):
    rows = [f'"e, {i}",{TIME},1.5,2,{i % 100}\n' for i in range(9000)]
    rows[2500] = f"bad,{TIME},91,2,3\n"
    rows[4500], rows[4501], rows[6500] = "\n", "# checked in 2023\n", HEADER
    with pytest.warns(QuakesourceWarning, match="line 2502: latitude '91'"):
        table = read(HEADER + "".join(rows))
    assert len(table) == 8996
    assert table["id"].tolist() == [f"e, {line - 2}" for line in table.lines]
    assert np.array_equal(table["depth_km"], (table.lines - 2) % 100)


def test_an_assumed_code_page_is_stated(read):
    with pytest.warns(QuakesourceWarning, match="Windows-1252"):
        assert read(f"{HEADER}Évora,{TIME},1,2,3".encode("cp1252"))["id"][0] == "Évora"


def test_a_column_for_each_frequency(read):
    columns = [
        Text("station"),
        Number("distance_km"),
        Series("level", prefixes="f", missing=(9.99,)),
    ]
    table = read("station;distance_km;10 Hz;f_1,26;note\n1E5;61,5;9,99;-1,47;cut\n", columns)
    assert table["station"].tolist() == ["1E5"]
    assert table.labels["level"].tolist() == [1.26, 10]
    np.testing.assert_array_equal(table["level"], [[-1.47, np.nan]])


def test_tagged_times_share_their_date_and_minute(read):
    columns = [Time("p_time", tag="p"), Time("s_time", tag="s")]
    table = read(
        "date,hour,min,P sec,S sec\n2023-02-16,1,17,58,63.5\n2023-02-16,1,17,59,\n", columns
    )
    assert (table["s_time"] - table["p_time"])[0] == np.timedelta64(5500, "ms")
    assert np.isnat(table["s_time"][1])


def test_damaged_tables_never_crash(read):
    generator = random.Random(2)
    samples = [text for text in SAVED.values() if isinstance(text, str)]
    for _ in range(300):
        text = list(generator.choice(samples))
        for _ in range(generator.randint(1, 5)):
            index = generator.randrange(len(text))
            text[index] = generator.choice([*',;\t\n" #-.:()\0é٣', "", "1e999", "9" * 30])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", QuakesourceWarning)
            try:
                table = read("".join(text))
            except InputError:
                continue
        assert (abs(table["latitude"]) <= 90).all()
        assert not np.isnat(table["time"]).any()
