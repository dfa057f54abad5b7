"""The library as a guest in another program. The kernels' own share is in test_kernel_calls.py."""

import ast
import multiprocessing
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import quakesource
from quakesource import io, kernels
from quakesource._base import _warnings
from quakesource.source import estimate_source

PACKAGE = Path(quakesource.__file__).parent

EVERY_JOB = """
import logging, os, random, signal, sys, warnings
from importlib.resources import files

# What these do to the process as they load is their own affair.
import matplotlib, numpy as np, obspy, pandas
import scipy.sparse, scipy.special
from quakesource import QuakesourceWarning


def state():
    return {
        "warnings": (list(warnings.filters), warnings.showwarning),
        "numpy": (np.geterr(), np.get_printoptions()),
        "random": (random.getstate(), np.random.get_state()[1].tolist(), np.random.get_state()[2]),
        "matplotlib": dict(dict.items(matplotlib.rcParams)),
        "logging": (logging.root.level, list(logging.root.handlers)),
        "environment": (dict(os.environ), os.getcwd(), os.listdir()),
        "interpreter": (sys.stdout, sys.stderr, list(sys.path), signal.getsignal(signal.SIGINT)),
    }


def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.sendto"):
        print("the network was asked for")
        raise RuntimeError(event)


sys.addaudithook(refuse)
warnings.filterwarnings("ignore", category=QuakesourceWarning)
before = state()

from quakesource import attenuation, hazard, io, location, motion, rupture, scaling, source, spectra

examples = files("quakesource") / "_examples"
folder = examples / "spectra"
waveforms = io.read_waveforms(folder / "waveforms.mseed")
inventory = io.read_stations(folder / "stations.xml")
events = io.read_events(folder / "events.xml")
source.estimate_sources(waveforms, inventory, events[:1])
spectra.measure_spectra(waveforms, inventory, events[:1])
motion.measure_response(waveforms[:3], inventory, periods_s=[1])
motion.simulate_motion(5, 20, method="time", trials=2)
scaling.fit_scaling(pandas.read_csv(examples / "scaling" / "events.csv"))
table = examples / "attenuation" / "spectra.csv"
attenuation.fit_attenuation(io.read_flatfile(table, units="mm/s"), form="linear", bootstrap=0)
zone = {"point": [10, 45], "radius_km": 50, "depths_km": [10], "annual_rate": 0.04, "b_value": 1}
zone |= {"min_magnitude": 5, "max_magnitude": 6}
sites = [{"latitude": 45, "longitude": 10}]
hazard.compute_hazard({"relation": "sadigh1997", "sites": sites, "zones": [zone]})
rupture.estimate_rupture(io.read_catalog(examples / "rupture" / "ridgecrest2019.csv"))
picks = io.read_picks(examples / "locate" / "picks.csv")
inventory = io.read_stations(examples / "locate" / "stations.csv")
located = location.locate_events(picks, inventory, depth_km=0, travel_times="layers.csv")
location.screen_event(located.events[0])

after = state()
assert before == after, [name for name in before if before[name] != after[name]]
"""


def printed_by(script, folder):
    command = [sys.executable, "-c", script]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=300, cwd=folder)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout + finished.stderr


def one_event(_=None):
    """A kernel, the readers and a job, from files to numbers."""
    folder = PACKAGE / "_examples" / "source"
    waveforms = io.read_waveforms(folder / "waveforms.mseed")
    (event,) = io.read_events(folder / "event.csv", picks=folder / "picks.xml")
    result = estimate_source(waveforms, io.read_stations(folder / "stations.xml"), event)
    noise = np.random.default_rng(0).normal(size=(8, 2000))
    return result.to_dict(), kernels.response_spectrum(noise, 0.01, [0.1, 1], threads=2).tolist()


@pytest.fixture(scope="module")
def expected():
    return one_event()


@pytest.mark.parametrize(
    ("module", "allowed"), [("quakesource", set()), ("quakesource.kernels", {"numpy"})]
)
def test_importing_loads_numpy_at_most(module, allowed, tmp_path):
    script = f"import sys; had = set(sys.modules); import {module}; print(*set(sys.modules) - had)"
    loaded = {name.partition(".")[0] for name in printed_by(script, tmp_path).split()}
    assert {name for name in loaded - sys.stdlib_module_names if name[0] != "_"} <= {
        "quakesource",
        "cython_runtime",
        "lazy_loader",
        *allowed,
    }


def test_no_job_prints_or_leaves_the_process_changed(tmp_path):
    (tmp_path / "layers.csv").write_text("top_km,vp_km_s\n0,6\n30,8\n")
    assert printed_by(EVERY_JOB, tmp_path) == ""


def test_only_the_command_line_may_print_or_exit():
    forbidden = {"print", "input", "exit", "_exit", "SystemExit", "chdir", "seterr", "putenv"}
    found = [
        f"{path.name}:{node.lineno}"
        for path in PACKAGE.rglob("*.py")
        if path.parent.name != "_cli"
        for node in ast.walk(ast.parse(path.read_bytes()))
        if (name := getattr(node, "id", None) or getattr(node, "attr", None)) in forbidden
        or (name == "catch_warnings" and path.name != "_warnings.py")
    ]
    assert found == []


def test_threads_agree_and_leave_the_warning_filters_alone(expected):
    filters = list(warnings.filters)
    with ThreadPoolExecutor(4) as executor:
        assert list(executor.map(one_event, range(4))) == [expected] * 4
    assert warnings.filters == filters


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_child_agrees_though_a_thread_of_its_parent_was_reading(start, expected):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {start}")
    reading, finished = threading.Event(), threading.Event()

    def read():
        with _warnings.in_turn():
            reading.set()
            finished.wait()

    threading.Thread(target=read).start()
    reading.wait()
    try:
        with multiprocessing.get_context(start).Pool(1) as pool:
            assert pool.apply_async(one_event).get(timeout=120) == expected
    finally:
        finished.set()
