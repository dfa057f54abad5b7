"""Whatever happens to a file, our parsers give a result or a message."""

import contextlib
import csv
import io
import random
import sys
import warnings

import numpy as np
import obspy
import pytest

from damaged import JOB, RECORDS, SHARED_SAMPLES, SOUND, damage, damage_header, damage_sample
from quakesource import InputError, NoResultError, QuakesourceWarning, _core
from quakesource._base._toml import read_toml
from quakesource.io import read_waveforms

ROUNDS = 50


@pytest.fixture
def read(tmp_path):
    def read(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return SOUND[name][0](tmp_path / name)

    return read


@pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")
@pytest.mark.parametrize("name", SOUND)
def test_a_damaged_file_gives_a_result_or_a_message(read, name):
    sound, rng, refused = SOUND[name][1], random.Random(name), 0
    assert read(name, sound)
    for _ in range(ROUNDS):
        try:
            result = read(name, (damage_header if name == "a.mseed" else damage)(sound, rng))
        except (InputError, NoResultError):
            refused += 1
        else:
            assert name not in RECORDS or all(str(trace.stats.starttime) for trace in result)
    assert refused < ROUNDS


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", SHARED_SAMPLES)
def test_a_damaged_real_file_gives_a_result_or_a_message(shared, tmp_path, name):
    read, path, rng = SHARED_SAMPLES[name], tmp_path / name.split("/")[-1], random.Random(name)
    assert read(shared / name)
    for _ in range(12):
        path.write_bytes(damage_sample((shared / name).read_bytes(), rng))
        with contextlib.suppress(InputError, NoResultError):
            read(path)


def test_the_kernel_splits_a_damaged_table_as_python_does_or_declines():
    rng, split = random.Random(0), 0
    for _ in range(2000):
        text = damage(b'a,1.5,"x, y"\nb,-2e3,z\nc,,"q ""r"""\n', rng).decode(errors="replace")
        if (columns := _core.split_columns(text, ord(","), 3, [1])) is not None:
            ((cells, width),), split = columns, split + 1
            found = [cell.decode() for cell in np.frombuffer(cells, f"S{width}")]
            rows = csv.reader(io.StringIO(text, newline=""))
            assert found == [row[1].strip() for row in rows if row]
    assert split > 100


def test_the_kernel_reads_a_damaged_number_as_python_does_or_declines():
    rng = random.Random(0)
    cells = np.array([damage(b"-12.5e-3", rng)[:40] for _ in range(5000)])
    values = np.empty(cells.size)
    _core.parse_floats(cells.view(np.uint8), cells.itemsize, values)
    read = ~np.isnan(values)
    assert read.sum() > 500
    assert values[read].tolist() == [float(cell.split(b"\0")[0]) for cell in cells[read]]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        # Patterns that can match digits in several ways would never finish these two.
        ("columns.txt", "0.00 0.1\n0.01", "123456 " * 40 + "x\nx", None),
        ("a.v2", "0.30 and 40.00", "1" * 100_000, None),
        ("a.v2c", "on 6 lines", f"on {'1' * 5000} lines", "is not a row of finite numbers"),
        ("a.v2", "21:06", "9999999999:06", "start time .* is impossible"),
        ("result.json", "3.5", "1" * 5000, "damaged JSON"),
        ("job.toml", "sadigh1997", "x" * 300, "is no relation or file"),
        ("job.toml", "sadigh1997", r"C:\Users\me\m.toml", "The line is .*Write a path with /"),
        ("job.toml", "b_value", "b_value = 1\nb_value", "b_value = 0.9.*each key .* once"),
        ("job.toml", "sadigh1997", r"data\new.csv", "relation cannot be .*write a path with /"),
        ("job.toml", "0.9", ".9", "a digit on each side"),
        ("job.toml", "0.9", "−0.9", "minus sign"),
        ("job.toml", "0.9", "0.9 per unit", "the number alone"),
        ("job.toml", "0.9", "True", "small letters"),
        ("job.toml", "[[zones]]", "[zones]", "zones must be a list.*double brackets"),
        ("job.toml", "format", r"{\rtf1 format", "not plain text"),
        ("relation.csv", "psa_0.2s_m_s2", "pga_m_s2", "repeats another column's measure"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_faults_that_damage_has_shown(read, name, old, new, message):
    content = SOUND[name][1].decode().replace(old, new)
    if message is None:
        assert len(read(name, content)[0]) in (2, 4)
    else:
        with pytest.raises(InputError, match=message):
            read(name, content)


@pytest.mark.parametrize("name", ["job.toml", "model.toml", "result.json"])
@pytest.mark.parametrize(("version", "remedy"), [("2", "upgrade"), ('"1"', "without quotes")])
def test_another_format_version_is_refused_by_name(read, name, version, remedy):
    content = SOUND[name][1].decode().replace("1", version, 1)
    with pytest.raises(InputError, match=f"{name} has format_version .*{remedy}"):
        read(name, content)


@pytest.mark.parametrize("name", ["a.at2", "a.smc", "a.v2", "a.v2c", "a.asc", "a.acc"])
def test_a_record_copied_from_a_web_page_is_the_same(read, name):
    assert read(name, RECORDS[name].replace(" ", "\xa0")) == read(name, RECORDS[name])


def test_a_job_may_have_no_break_spaces_or_a_legacy_code_page(read):
    assert read("job.toml", JOB.replace(" ", "\xa0")).job == read("job.toml", JOB).job
    with pytest.warns(QuakesourceWarning, match="Windows-1252"):
        study = read("job.toml", JOB.replace("quiet", "Québec").encode("cp1252"))
    assert study.sources[0].name == "Québec"


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("name", "place"), [("stlo", 32), ("evlo", 36)])
def test_a_sac_longitude_that_would_never_be_unwound_is_refused(tmp_path, order, name, place):
    path = tmp_path / "a.sac"
    obspy.Trace(np.zeros(50, "f4")).write(str(path), "SAC", byteorder=order)
    content = bytearray(path.read_bytes())
    content[4 * place : 4 * place + 4] = np.array(1e30, f"{order}f4").tobytes()
    content[432:436] = np.array(1, f"{order}i4").tobytes()  # lcalda
    path.write_bytes(content)
    with pytest.raises(InputError, match=f"{name} is 1e.30"):
        read_waveforms(path)


def test_a_row_of_units_may_repeat_the_headings(tmp_path):
    (tmp_path / "a.csv").write_text(RECORDS["columns.csv"].replace("\n", "\ns,g,g\n", 1))
    assert [trace.stats.units for trace in read_waveforms(tmp_path / "a.csv")] == ["g", "g"]


@pytest.mark.parametrize("headings", ["PGA (g),PSA 0.2 s (m/s2)", "Pga G,Psa 0.2S M S2"])
def test_a_ground_motion_table_may_be_headed_in_words(read, headings):
    content = SOUND["relation.csv"][1].decode().replace("pga_g,psa_0.2s_m_s2", headings)
    measures = read("relation.csv", content)[2]
    assert (measures["PGA"][0], measures[0.2][0]) == pytest.approx((0.980665, 2.1))


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("depths_km = [7,5]", "7,5"),
        ("return_periods_years = [475, 2,475]", "2,475"),
        ('measures = ["PGA", 0,2, 1,5]', "0,2"),
        ("depths_km = [5,10,15]", None),
        ("polygon = [[1,2], [3,4], [5, 6]]  # [1,5, 2]", None),
    ],
)
def test_a_decimal_comma_in_a_list_is_pointed_out(tmp_path, line, doubt):
    (tmp_path / "job.toml").write_text(line)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read_toml(tmp_path / "job.toml")
    assert [f"read {doubt} as two" in str(note.message) for note in caught] == [True] * bool(doubt)


def test_a_code_that_is_not_text_gives_a_warning_and_no_traceback(tmp_path, monkeypatch):
    file, ignored = io.BytesIO(), []
    obspy.Trace(np.arange(50, dtype=np.int32)).write(file, "MSEED", reclen=512, encoding="STEIM2")
    record = bytearray(file.getvalue())
    record[8] = 0xE9  # in the station's code
    record[int.from_bytes(record[44:46]) + 11] ^= 1  # the last sample, on which libmseed remarks
    (tmp_path / "a.mseed").write_bytes(record)
    monkeypatch.setattr(sys, "unraisablehook", ignored.append)
    with pytest.warns(QuakesourceWarning, match="a.mseed"):
        (trace,) = read_waveforms(tmp_path / "a.mseed")
    assert (trace.data.tolist(), ignored) == (list(range(50)), [])
    assert sys.unraisablehook == ignored.append
