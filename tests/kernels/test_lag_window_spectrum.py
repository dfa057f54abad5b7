import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from quakesource.kernels import lag_window_spectrum
from quakesource.kernels._vector_paths import forced_path, vector_paths


def noise(*shape):
    return np.random.default_rng(1).standard_normal(shape)


def welch_amplitude(samples, dt_s, segment, overlap, taper):
    _, density = signal.welch(
        samples,
        1 / dt_s,
        window=("tukey", 2 * taper),
        nperseg=segment,
        noverlap=int(overlap * segment),
        detrend=False,
        return_onesided=False,
    )
    return np.sqrt(density[..., : segment // 2 + 1] * samples.shape[-1] * dt_s)


@pytest.mark.parametrize("path", vector_paths())
@pytest.mark.parametrize(
    "segment", [2, 7, 8, 16, 32, 64, 100, 128, 256, 257, 512, 2048, 4096, 8192]
)
def test_agrees_with_welch(path, segment):
    rng = np.random.default_rng(segment)
    for segments in (1, 2.5, 7.3, 20):
        samples = noise(2, int(segments * segment))
        options = {"segment": segment, "overlap": rng.uniform(0, 0.8), "taper": rng.uniform(0, 0.5)}
        with forced_path(path):
            frequency_hz, amplitude = lag_window_spectrum(samples, 0.02, **options)
        assert_allclose(frequency_hz, np.fft.rfftfreq(segment, 0.02))
        assert_allclose(amplitude, welch_amplitude(samples, 0.02, **options), rtol=1e-10)


@pytest.mark.parametrize("path", vector_paths())
def test_each_path_agrees_with_the_plain_one(path):
    samples = noise(5, 4096)
    with forced_path("plain"):
        _, expected = lag_window_spectrum(samples, 0.01)
    with forced_path(path):
        assert_allclose(lag_window_spectrum(samples, 0.01)[1], expected, rtol=1e-13)


def test_one_untapered_segment_is_the_fourier_transform():
    samples = noise(300)
    _, amplitude = lag_window_spectrum(samples, 0.01, segment=300, taper=0)
    assert_allclose(amplitude, 0.01 * np.abs(np.fft.rfft(samples)))


@pytest.mark.parametrize("taper", [0, 0.05, 0.5])
def test_white_noise_keeps_its_energy(taper):
    _, amplitude = lag_window_spectrum(noise(100, 4096), 0.01, taper=taper)
    assert np.mean(amplitude**2) == pytest.approx(4096 * 0.01**2, rel=0.01)


def test_a_record_does_not_depend_on_its_batch():
    samples = noise(2, 3, 1500) * np.logspace(-30, 30, 6).reshape(2, 3, 1)
    _, amplitude = lag_window_spectrum(samples, 0.01)
    for index in np.ndindex(2, 3):
        assert_array_equal(amplitude[index], lag_window_spectrum(samples[index], 0.01)[1])


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("place", [0, 700, -1])
@pytest.mark.parametrize("segment", [64, 100])
def test_a_bad_sample_is_found_anywhere(value, place, segment):
    samples = noise(3, 1030)
    samples[1, place] = value
    with pytest.raises(ValueError, match="samples contains NaN or infinity"):
        lag_window_spectrum(samples, 0.01, segment=segment)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("samples", []),
        ("samples", 1.0),
        ("samples", np.empty((0, 512))),
        ("samples", np.ones(512, complex)),
        ("samples", [[1.0, 2.0], [3.0]]),
        ("samples", "record.sac"),
        ("samples", np.full(512, 1e200)),
        ("samples", np.ma.masked_greater(noise(512), 1)),
        ("samples", [noise(512), np.ma.masked_greater(noise(512), 1)]),
        ("samples", np.broadcast_to(1.0, (10**6, 10**6))),
        *[("dt_s", value) for value in (0, -1, np.nan, np.inf, "0.01", None)],
        *[("segment", value) for value in (1, -4, 513, 64.5, 10**30)],
        *[("overlap", value) for value in (-0.1, 1, np.nan)],
        *[("taper", value) for value in (-0.1, 0.6, np.nan)],
        *[("threads", value) for value in (0, -1, 1.5, True)],
    ],
)
def test_errors_name_the_argument(name, value):
    with pytest.raises(ValueError, match=name):
        lag_window_spectrum(**{"samples": noise(512), "dt_s": 0.01, name: value})
