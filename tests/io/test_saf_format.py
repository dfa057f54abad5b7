import io
import random
import warnings

import numpy as np
import obspy
import pytest

from quakesource import InputError
from quakesource.io import read_waveforms

ROWS = "1 2 3\n-4 -5 -6\n"
PLAIN = f"""SESAME ASCII data format (saf) v. 1    (this line must not be modified)
STA_CODE = 001
START_TIME = 2019 5 20 13 10 46.0
SAMP_FREQ = 100
NDAT = 2
CH0_ID = V
CH1_ID = N
CH2_ID = E
UNITS = counts
####--------------------------------
{ROWS}"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "a.saf").write_bytes(text.encode(encoding))
        return read_waveforms(tmp_path / "a.saf")

    return read


DIALECTS = {
    "sara": PLAIN.replace("NDAT = 2", "ndat = 0000000002\nCLIPPING SAMPLES = 0 0 0\nSTA_X ="),
    "geopsy": PLAIN.replace(" = ", "=").replace("=V", "=Z").replace("counts", ""),
    "seisan": PLAIN.replace("ID = ", "ID = S ")
    .replace("S V", "S Z")
    .replace("100", "100.000")
    .replace(ROWS, "1.0000000E+002.0000000E+003.0000000E+00\n-4.000000E+00-5.000000E+00-6.0E+00\n"),
    "tromino": PLAIN.replace("= V", "= UD\n####---------------------- banner ####")
    .replace("= N", "= NS")
    .replace("= E", "= EW")
    .replace(ROWS, "1,0\t2,0\t3,0\n-4,0\t-5,0\t-6,0\n"),
    "geophonino": PLAIN.replace("2019 5 20 13 10 46.0", "20May2019_131046\nGeophonino 3D"),
    "east first": PLAIN.replace("1_ID = N", "1_ID = E")
    .replace("2_ID = E", "2_ID = N")
    .replace(ROWS, "1 3 2\n-4 -6 -5\n"),
    "windows": PLAIN.replace("\n", "\r\n"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", DIALECTS)
def test_dialects(read, name, encoding):
    stream = read(DIALECTS[name], encoding)
    assert [trace.id for trace in stream] == [".001..HHZ", ".001..HHN", ".001..HHE"]
    assert [trace.data.tolist() for trace in stream] == [[1, -4], [2, -5], [3, -6]]
    assert [trace.stats.saf.get("azimuth_deg") for trace in stream] == [None, 0, 90]
    assert stream[0].stats.starttime == obspy.UTCDateTime(2019, 5, 20, 13, 10, 46)
    assert stream[0].stats.sampling_rate == 100


def test_obspy_writes_and_reads_a_rotated_record(read):
    stream = read(PLAIN.replace("UNITS = counts", "NORTH_ROT = -30\nUNITS = cm/s2"))
    for trace in stream:
        trace.data = trace.data / 3
    file = io.BytesIO()
    stream.write(file, format="SAF")
    file.seek(0)
    again = obspy.read(file)
    assert [trace.stats.channel for trace in again] == ["HNZ", "HN1", "HN2"]
    assert [trace.stats.saf.azimuth_deg for trace in again[1:]] == [330, 60]
    assert again[0].stats.saf.units == "cm/s2"
    np.testing.assert_array_equal([t.data for t in again], [t.data for t in stream])


def test_a_real_record(shared):
    stream = obspy.read(next((shared / "saf").glob("*.saf")))
    assert [trace.data[0] for trace in stream] == [11940, -11239, -11261]
    assert (len(stream[0]), stream[0].stats.saf.SENSOR_TYPE) == (3000, "Velocity")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("NDAT = 2", "NDAT = 3", "NDAT is 3 but there are 2 rows"),
        ("NDAT = 2", "NDAT = 1000000000", "100,000,000"),
        ("SAMP_FREQ = 100", "", "SAMP_FREQ is missing"),
        ("2019 5", "2019 15", "START_TIME"),
        ("-5 -6", "-5", "line 12"),
        ("-5 -6", "nan -6", "line 12"),
        ("####", "", "no end of the header"),
        ("= E", "= N", "one direction twice"),
    ],
)
def test_faults_are_named(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(PLAIN.replace(old, new))


def test_damaged_records_never_crash(read):
    generator = random.Random(3)
    for _ in range(300):
        text = list(generator.choice(list(DIALECTS.values())))
        for _ in range(3):
            text[generator.randrange(40, len(text))] = generator.choice([*"\n\r=#-. 9é", "9" * 30])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                assert len(read("".join(text))) == 3
            except InputError:
                continue
