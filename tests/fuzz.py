"""Feed every parser of ours damaged copies of its samples: `fuzz.py [ROUNDS [SEED [NAME...]]]`.

Each copy must give a result or a message, and quickly. One that does not is kept in target/fuzz.
The tests run a few rounds of the same; this runs many, each sample in a process of its own.
"""

import faulthandler
import random
import shutil
import sys
import tempfile
import time
import traceback
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from pathlib import Path

from damaged import SHARED_SAMPLES, SOUND, damage_sample
from quakesource import InputError, NoResultError

ROOT = Path(__file__).resolve().parents[1]
SHARED, KEPT = ROOT.parent / "shared/data", ROOT / "target/fuzz"
SLOW_S, HUNG_S = 10, 60


def sample(name):
    return SOUND.get(name) or (SHARED_SAMPLES[name], (SHARED / name).read_bytes())


def faults_of(name, rounds, seed, path):
    """One line for each different fault. `path` holds the input that is being read."""
    warnings.simplefilter("ignore")
    (read, sound), rng, faults = sample(name), random.Random(f"{name} {seed}"), {}
    for number in range(-1, rounds):
        path.write_bytes(sound if number < 0 else damage_sample(sound, rng))
        faulthandler.dump_traceback_later(HUNG_S, exit=True)
        start, fault = time.process_time(), None
        try:
            read(path)
        except (InputError, NoResultError) as error:
            fault = f"the sound file is refused: {error}" if number < 0 else None
        except BaseException as error:  # A Rust panic is no Exception.
            frame = traceback.extract_tb(error.__traceback__)[-1]
            fault = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
        if number >= 0 and time.process_time() - start > SLOW_S:
            fault = "slow"
        if fault and fault not in faults:
            faults[fault] = f"{name}: {fault}; see {keep(path, f'{seed}_{number}')}"
    faulthandler.cancel_dump_traceback_later()
    return list(faults.values())


def keep(path, label):
    (KEPT / label).mkdir(parents=True, exist_ok=True)
    return shutil.copy(path, KEPT / label)


def run_apart(name, rounds, seed):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, Path(name).name)
        try:
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                return pool.submit(faults_of, name, rounds, seed, path).result()
        except BrokenProcessPool:
            return [f"{name}: hung or crashed; see {keep(path, f'{seed}_last')}"]


def main(rounds=2000, seed=0, *parts):
    names = [*SOUND, *(SHARED_SAMPLES if SHARED.is_dir() else ())]
    names = [name for name in names if not parts or any(part in name for part in parts)]
    count = 0
    with ThreadPoolExecutor(2) as threads:
        for faults in threads.map(lambda name: run_apart(name, int(rounds), seed), names):
            count += len(faults)
            print(*faults, sep="\n", end="\n" * bool(faults), flush=True)
    print(f"{count} faults in {rounds} damaged copies of each of {len(names)} samples")
    return bool(count)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
