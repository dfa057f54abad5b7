"""The waveform index against ObsPy's own readers."""

import io
import os
import pickle
import struct
import tracemalloc
import warnings
import zipfile

import numpy as np
import obspy
import pytest
from obspy import Stream, Trace, UTCDateTime
from obspy.clients.filesystem.sds import Client

from quakesource import InputError, QuakesourceWarning
from quakesource.io import events_from_headers, index_waveforms, read_waveforms
from quakesource.io._waveforms import _windows as _waveform_windows

MIDNIGHT = UTCDateTime(2021, 1, 1)
T0 = MIDNIGHT.timestamp


def noise(start_s, duration_s, channel="HHZ", rate=100.0, station="ONE"):
    rng = np.random.default_rng([*(station + channel).encode(), int(abs(start_s))])
    header = {"network": "XX", "station": station, "channel": channel, "sampling_rate": rate}
    samples = rng.integers(-5000, 5000, round(duration_s * rate), dtype=np.int32)
    return Trace(samples, {**header, "starttime": MIDNIGHT + start_s})


def records(trace, reclen=512, **options):
    buffer = io.BytesIO()
    trace.write(buffer, "MSEED", reclen=reclen, **options)
    content = buffer.getvalue()
    return [content[at : at + reclen] for at in range(0, len(content), reclen)]


def save(path, blocks):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(blocks))
    return path


def day_file(root, day, channel="HHZ"):
    name = f"XX.ONE..{channel}.D.{day.year}.{day.julday:03}"
    return root / str(day.year) / "XX" / "ONE" / f"{channel}.D" / name


def assert_same(found, expected, start, end, tolerance_s=2e-6):
    found, expected = (
        stream.slice(UTCDateTime(start), UTCDateTime(end), nearest_sample=False).sort()
        for stream in (found, expected)
    )
    assert [trace.id for trace in found] == [trace.id for trace in expected]
    for ours, theirs in zip(found, expected, strict=True):
        np.testing.assert_array_equal(ours.data, theirs.data)
        assert ours.stats.starttime - theirs.stats.starttime == pytest.approx(0, abs=tolerance_s)


def multiplexed():
    channels = [("HHZ", 100.0), ("BHZ", 20.0), ("LHZ", 1.0), ("VHZ", 0.1)]
    blocks = [block for code, rate in channels for block in records(noise(0, 1500, code, rate))]
    return sorted(blocks, key=lambda block: block[20:30])


def shuffled():
    blocks = records(noise(0, 1500, rate=50.0))
    return [blocks[i] for i in np.random.default_rng(1).permutation(len(blocks))]


def mixed():
    return [
        block
        for i, (reclen, order) in enumerate([(256, "<"), (4096, ">"), (512, "<"), (512, ">")])
        for block in records(noise(400 * i, 400), reclen, byteorder=order)
    ]


def corrected(flag):
    return [
        block[:36] + bytes([flag]) + block[37:40] + struct.pack(">i", 4_000_123) + block[44:]
        for block in records(noise(0, 1500))
    ]


LAYOUTS = {
    "plain": lambda: records(noise(0, 1500)),
    "little-endian": lambda: records(noise(0, 1500), byteorder="<", encoding="INT32"),
    "multiplexed": multiplexed,
    "shuffled": shuffled,
    "mixed lengths and orders": mixed,
    "blockette 100": lambda: records(noise(0, 1500, rate=99.99987)),
    "blockette 1001": lambda: records(noise(0.000_037, 1500)),
    "correction to apply": lambda: corrected(0),
    "correction applied": lambda: corrected(2),
    "events": lambda: [b for i in (3, 0, 2, 1) for b in records(noise(500 * i, 100))],
}


# ObsPy first tries the wrong byte order on 1 January, and remarks on what it finds.
@pytest.mark.filterwarnings("ignore:.*Record contains a fractional seconds")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_windows_of_miniseed_equal_obspy(tmp_path, layout):
    path = save(tmp_path / "all.mseed", LAYOUTS[layout]())
    whole, index = obspy.read(path).merge(-1), index_waveforms(path)
    first = min(trace.stats.starttime for trace in whole).timestamp
    last = max(trace.stats.endtime for trace in whole).timestamp
    tolerance_s = 1e-4 if layout == "blockette 100" else 2e-6  # headers round each start
    assert index.span == pytest.approx((first, last), abs=tolerance_s, rel=0)
    for start in np.random.default_rng(2).uniform(first - 50, last, 8):
        found = index.select(start, start + 120).read()
        assert_same(found, whole, start, start + 120, tolerance_s)
        assert all(len(trace) < 15_000 for trace in found)
    assert index.select(last, last).read()[0].stats.endtime.timestamp >= last - 1e-4


def test_short_recordings_keep_their_times_though_the_clock_drifts(tmp_path):
    starts = [event + 10.001 * i for event in (0, 5000) for i in range(30)]
    path = save(tmp_path / "a.mseed", [b for start in starts for b in records(noise(start, 10))])
    index = index_waveforms(path)
    assert len(index) == 2
    assert_same(index.select(T0 + 5200, T0 + 5250).read(), obspy.read(path), T0 + 5200, T0 + 5250)


def test_blank_records_are_left_to_obspy(tmp_path):
    blocks = records(noise(0, 300))
    path = save(tmp_path / "a.mseed", [*blocks[:9], b"000010".ljust(512), *blocks[9:]])
    found = index_waveforms(path).select(T0 + 5, T0 + 99).read()
    assert_same(found, obspy.read(path), T0 + 5, T0 + 99)


@pytest.fixture
def sds(tmp_path):
    """Half an hour each side of New Year; a day's last record runs past midnight."""
    for channel in ("HHZ", "HHN"):
        blocks = records(noise(-1800, 3600, channel))
        old = [block for block in blocks if block[20:22] == struct.pack(">H", 2020)]
        save(day_file(tmp_path, MIDNIGHT - 1, channel), old)
        save(day_file(tmp_path, MIDNIGHT, channel), blocks[len(old) :])
    return tmp_path


@pytest.mark.parametrize(("start", "end"), [(-60, 60), (0.01, 30), (-900, -800), (1700, 1900)])
def test_sds_windows_equal_the_sds_client(sds, start, end):
    expected = Client(str(sds)).get_waveforms("*", "*", "*", "*", MIDNIGHT + start, MIDNIGHT + end)
    for spans in (None, [[T0 + start, T0 + end]]):
        found = index_waveforms(sds, spans=spans).select(T0 + start, T0 + end).read()
        assert len(found) == 2
        assert_same(found, expected, T0 + start, T0 + end)


def test_a_record_repeated_in_both_days_is_no_break(sds):
    today = day_file(sds, MIDNIGHT)
    save(today, [day_file(sds, MIDNIGHT - 1).read_bytes()[-512:], today.read_bytes()])
    found = index_waveforms(sds).select(T0 - 60, T0 + 60).read().select(channel="HHZ")
    assert_same(found, Stream([noise(-1800, 3600)]), T0 - 60, T0 + 60)


def test_spans_leave_other_days_unopened_and_change_no_selection(sds):
    save(day_file(sds, MIDNIGHT + 5 * 86400), [b"\xff\xfe no records"])
    window = (T0 + 1000, T0 + 1060)
    with pytest.warns(QuakesourceWarning, match=r"2021\.006"):
        full = index_waveforms(sds)
    with warnings.catch_warnings(action="error"):
        narrow = index_waveforms(sds, spans=[window])
    assert len(narrow) < len(full) / 3
    assert narrow.select(*window)._fingerprint() == full.select(*window)._fingerprint()
    outside = (T0 + 100, T0 + 200)
    assert_same(narrow.select(*outside).read(), full.select(*outside).read(), *outside)
    for spans in ([], [[0, 1]]):
        empty = index_waveforms(sds, spans=spans)
        assert (len(empty), empty.span, len(empty.select(0, 2e9).read())) == (0, None, 0)


def test_fingerprint_of_day_files_follows_the_window_only(sds):
    def fingerprint():
        return index_waveforms(sds).select(T0 + 10, T0 + 70)._fingerprint()

    path, before = day_file(sds, MIDNIGHT), fingerprint()
    save(path, [path.read_bytes(), *records(noise(1800, 600))])
    assert fingerprint() == before
    save(path, records(noise(1, 1800)))
    rewritten = fingerprint()
    path.unlink()
    assert len({before, rewritten, fingerprint()}) == 3


def test_fingerprint_of_other_files_follows_size_and_date(tmp_path):
    def fingerprint():
        return index_waveforms(tmp_path).select(T0, T0 + 60)._fingerprint()

    path, before = save(tmp_path / "a.mseed", records(noise(0, 60))), fingerprint()
    save(tmp_path / "later.mseed", records(noise(900, 60)))
    assert fingerprint() == before
    os.utime(path, (1e9, 1e9))
    touched = fingerprint()
    save(tmp_path / "b.mseed", records(noise(0, 60, "HHN")))
    assert len({before, touched, fingerprint()}) == 3


def test_a_selection_pickles_small_and_reads_from_any_folder(sds, monkeypatch):
    monkeypatch.chdir(sds)
    selection = index_waveforms(".").select(T0 - 5, T0 + 5)
    packed = pickle.dumps(selection)
    monkeypatch.chdir(sds.parent)
    assert len(packed) < 2500
    assert pickle.loads(packed).read() == selection.read()
    assert len(selection.read()) == 2
    assert len(selection.select(T0 + 6, T0 + 7)) == 0


@pytest.mark.parametrize("harm", ["frames", "removed"])
def test_a_bad_file_is_named_and_costs_no_other(sds, harm):
    path = day_file(sds, MIDNIGHT, "HHN")
    if harm == "frames":
        content = path.read_bytes()
        save(path, [content[:576], b"\xff" * 448, content[1024:]])
    selection = index_waveforms(sds).select(T0 - 30, T0 + 30)
    if harm == "removed":
        path.unlink()
    with pytest.warns(QuakesourceWarning, match=path.name) as caught:
        found = selection.read()
    assert len(caught) == 1
    assert_same(found.select(channel="HHZ"), Stream([noise(-1800, 3600)]), T0 - 30, T0 + 30)


def test_a_file_rewritten_after_indexing_is_not_read_at_stale_offsets(tmp_path):
    path = save(tmp_path / "a.mseed", records(noise(0, 1500)))
    selection = index_waveforms(path).select(T0 + 900, T0 + 960)
    save(path, records(noise(800, 300), 4096))
    assert_same(selection.read(), obspy.read(path), T0 + 900, T0 + 960)


@pytest.mark.parametrize("left", [7, 300])
def test_an_unfinished_last_record_is_passed_over(tmp_path, left):
    blocks = records(noise(0, 60))
    path = save(tmp_path / "a.mseed", [*blocks[:-1], blocks[-1][:left]])
    with pytest.warns(QuakesourceWarning, match=f"a.mseed: skipped the last {left} bytes"):
        index = index_waveforms(path)
    assert_same(index.read(), obspy.read(io.BytesIO(b"".join(blocks[:-1]))), T0, T0 + 60)


def outcome(function, path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            function(path)
        except InputError as error:
            return str(error), [str(note.message) for note in caught]
    return None, [str(note.message) for note in caught]


@pytest.mark.parametrize(
    "content", [b"", b"field notes\n", b"000001D ONE    HHZXX", b"PK\x03\x04 cut short"]
)
def test_errors_and_warnings_are_those_of_read_waveforms(tmp_path, content):
    path = save(tmp_path / "stray.zip", [content])
    for given in (path, tmp_path, tmp_path / "absent"):
        assert outcome(index_waveforms, given) == outcome(read_waveforms, given)
        assert outcome(index_waveforms, given)[0]


@pytest.mark.parametrize("spans", [[1, 2, 3], [[2, 1]], [[0, np.nan]], "today"])
def test_wrong_spans_are_refused(sds, spans):
    with pytest.raises(InputError, match="spans must be pairs"):
        index_waveforms(sds, spans=spans)


def test_a_large_zip_is_unpacked_once_for_many_windows(tmp_path, monkeypatch):
    long = noise(0, 7200)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as bundle:
        bundle.writestr("long.mseed", b"".join(records(long, 4096)))
    index, reads, read = index_waveforms(tmp_path), [], _waveform_windows.read_file
    monkeypatch.setattr(
        _waveform_windows, "read_file", lambda *a, **k: reads.append(a) or read(*a, **k)
    )
    for start in (T0 + 100.004, T0 + 110, T0 + 7190):
        found = index.select(start, start + 30).read()
        assert_same(found, Stream([long]), start, start + 30)
        assert len(found[0]) < 3005
        found[0].data[:] = 0  # must not reach the next window
    assert len(reads) == 1


def test_indexing_holds_little_of_a_large_file(tmp_path):
    path = save(tmp_path / "a.mseed", records(noise(0, 600), 4096) * 200)
    tracemalloc.start()
    index_waveforms(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < path.stat().st_size / 4


@pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")
@pytest.mark.parametrize(
    "name",
    [
        "germany_5_events",
        "odd_gaps",
        "odd_missing_components",
        "mt_carmel_2008",
        "missouri_2021",
        "yonaguni_2015",
    ],
)
def test_real_sets_equal_read_waveforms(shared, name):
    folder = shared / "waveforms" / name / "waveforms"
    whole, index = read_waveforms(folder), index_waveforms(folder)
    for trace in whole[::15]:
        start = trace.stats.starttime.timestamp + (trace.stats.npts // 2 + 0.3) * trace.stats.delta
        assert_same(index.select(start, start + 40).read(), whole, start, start + 40)
    assert bool(index._full_seed_paths) == (name == "mt_carmel_2008")
    headers = index._headers()
    assert not any(trace.data.size for trace in headers)
    ours, theirs = (
        [(e.origins[0].time, e.origins[0].latitude, len(e.picks)) for e in events_from_headers(s)]
        for s in (headers, whole)
    )
    assert ours == theirs
