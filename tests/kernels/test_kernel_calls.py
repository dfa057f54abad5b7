"""What all kernels promise: any layout, any thread count, fork and Ctrl-C."""

import dataclasses
import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from quakesource.kernels import fit_source_spectra, lag_window_spectrum
from quakesource.kernels._source_fit import misfit_surface
from quakesource.kernels._vector_paths import forced_path

# Whole numbers survive every dtype, and the batch is large enough to be shared among threads.
BATCH = np.random.default_rng(0).integers(1, 100, (1500, 256)).astype(float)
TERMS = np.random.default_rng(1).random((8, 256))


def lag_window(batch, **options):
    return lag_window_spectrum(batch, 0.01, segment=32, **options)[1]


def source_fit(batch, **options):
    fit = fit_source_spectra(np.arange(256), batch, n=4, refine=False, **options)
    return np.array(dataclasses.astuple(fit))


def surface(batch, **options):
    return misfit_surface(batch, batch, TERMS, TERMS, **options)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


LAYOUTS = {
    "fortran": np.asfortranarray,
    "strided": lambda array: np.repeat(array, 2, axis=1)[:, ::2],
    "reversed": lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned": unaligned,
    "read-only": lambda array: np.broadcast_to(array, array.shape),
    "unmasked": np.ma.masked_invalid,
    "list": np.ndarray.tolist,
    **{
        code: lambda array, code=code: array.astype(code) for code in (">f8", "f4", "i4", "u1", "g")
    },
}

each_kernel = pytest.mark.parametrize("kernel", [lag_window, source_fit, surface])
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def run_script(script):
    command = [sys.executable, "-c", textwrap.dedent(script)]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert finished.returncode == 0, finished.stderr


@each_kernel
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_gives_the_same_result(kernel, layout):
    batch = LAYOUTS[layout](BATCH[:5].copy())
    assert_array_equal(kernel(batch), kernel(BATCH[:5]))
    assert_array_equal(batch, BATCH[:5])


@each_kernel
def test_the_thread_count_changes_nothing(kernel):
    expected = kernel(BATCH, threads=1)
    for threads in (None, 2, 10**6):
        assert_array_equal(kernel(BATCH, threads=threads), expected)


@each_kernel
def test_python_threads_may_call_at_once(kernel):
    with ThreadPoolExecutor(4) as executor:
        first, *others = executor.map(kernel, [BATCH] * 8)
    for other in others:
        assert_array_equal(other, first)


@posix_only
def test_a_forked_child_starts_its_own_threads():
    run_script("""
        import os, signal
        import numpy as np
        from quakesource.kernels import lag_window_spectrum

        samples = np.random.default_rng(0).random((300, 4096))
        expected = lag_window_spectrum(samples, 0.01, threads=2)[1]
        if (child := os.fork()) == 0:
            signal.alarm(60)
            found = lag_window_spectrum(samples, 0.01, threads=2)[1]
            os._exit(0 if np.array_equal(found, expected) else 1)
        assert os.waitpid(child, 0)[1] == 0
    """)


@posix_only
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_call_that_would_take_hours(threads):
    # The timer can fire only if the kernel has released the interpreter.
    run_script(f"""
        import os, signal, threading
        import numpy as np
        from quakesource.kernels import lag_window_spectrum

        signal.signal(signal.SIGINT, signal.default_int_handler)
        samples = np.ones((2, 2**22))
        try:
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            lag_window_spectrum(samples, 0.01, segment=2**18, overlap=0.999999, threads={threads})
        except KeyboardInterrupt:
            lag_window_spectrum(samples, 0.01)
        else:
            raise SystemExit("the call was not interrupted")
    """)


def test_the_kernels_load_nothing_heavier_than_numpy():
    run_script("""
        import sys
        import quakesource.kernels

        assert not {"scipy", "pandas", "obspy", "matplotlib"} & set(sys.modules)
    """)


def test_an_unknown_vector_path_is_refused():
    with pytest.raises(ValueError, match="plain"), forced_path("mmx"):
        pass
