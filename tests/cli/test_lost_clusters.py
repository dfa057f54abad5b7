"""A Dask cluster, started here on loopback, that has no workers or goes away."""

import os
import subprocess
import sys
import threading

import pytest

from commands import read_rows, run
from made_archive import write_archive

SCHEDULER = """
import sys
from distributed import LocalCluster
options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "processes": False}
with LocalCluster(n_workers=0, threads_per_worker=1, protocol="tcp://", **options) as cluster:
    print(cluster.scheduler_address, flush=True)
    for line in sys.stdin:
        cluster.scale(int(line))
"""


@pytest.fixture
def waiting(tmp_path):
    """A scheduler without workers, and a command that has said that it waits for them."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    arguments = ["source", *write_archive(tmp_path / "in", 12, 2), "--no-report"]
    arguments += ["--out", tmp_path / "out"]
    with subprocess.Popen([sys.executable, "-c", SCHEDULER], **pipes) as scheduler:
        address = scheduler.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        line = [sys.executable, "-m", "quakesource", *arguments, "--scheduler", address]
        patience = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "4s"}
        with subprocess.Popen(line, stderr=subprocess.PIPE, env=patience, **pipes) as command:
            watchdog = threading.Timer(90, command.kill)
            watchdog.start()
            try:
                assert "Waiting for workers" in command.stderr.readline()
                yield scheduler, command, arguments
            finally:
                watchdog.cancel()
                command.kill()
                scheduler.kill()


def test_a_run_waits_for_workers_and_goes_on_when_they_come(waiting, tmp_path):
    scheduler, command, arguments = waiting
    assert "another run is writing" in run(*arguments, code=2).stderr
    print(1, file=scheduler.stdin, flush=True)
    assert command.wait() == 0
    assert [bool(row["mw"]) for row in read_rows(tmp_path / "out/events.csv")] == [True] * 12


@pytest.mark.parametrize("midway", [False, True])
def test_a_lost_scheduler_is_one_line_and_loses_nothing(waiting, tmp_path, midway):
    scheduler, command, arguments = waiting
    log = tmp_path / "out/progress.sqlite-wal"
    if midway:
        print(1, file=scheduler.stdin, flush=True)
        while not (log.exists() and b"SourceResult" in log.read_bytes()):
            assert command.poll() is None
            threading.Event().wait(0.02)
    scheduler.kill()
    said = [line for line in command.stderr if not line.startswith("Events: ")]
    assert len(said) == 1 and "scheduler" in said[0] and "was lost" in said[0], "".join(said)
    assert command.wait() == 1
    assert ("kept from an earlier run" in run(*arguments).stderr) == midway
    assert all(row["mw"] for row in read_rows(tmp_path / "out/events.csv"))
