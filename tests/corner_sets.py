"""The shared sets that have published corner frequencies, and how ours compare."""

import numpy as np
import pandas as pd

from quakesource.source import estimate_sources


def run_set(shared, name, **options):
    folder = shared / "stress_drop" / name
    inputs = (folder / "waveforms", folder / "stations", folder / "event.csv")
    return estimate_sources(*inputs, picks=folder / "picks.csv", **options)


def ridgecrest_reference(shared):
    path = shared / "stress_drop/ridgecrest_56/reference.csv"
    return pd.read_csv(path, dtype={"id": str}).set_index("id")


def corner_scores(events, reference):
    """The correlation is of what the trend with the consensus Mw leaves of each log corner."""
    rows = reference.loc[[each.id for each in events]]
    theirs, mw = np.log10(rows.consensus_fc_hz.to_numpy()), rows.consensus_mw.to_numpy()
    ours, low, high = np.log10(
        np.array([(e.fc_hz, e.fc_low_hz, e.fc_high_hz) for e in events], dtype=float)
    ).T
    given, two_sided = np.isfinite(ours), np.isfinite(low + high)
    left = [
        each - np.polyval(np.polyfit(mw[given], each, 1), mw[given])
        for each in (ours[given], theirs[given])
    ]
    return {
        "corners": given.sum(),
        "two_sided": two_sided.sum(),
        "span": 10 ** np.median((high - low)[two_sided]),
        "held": np.mean(~(theirs < low) & ~(theirs > high) & np.isfinite(np.fmin(low, high))),
        "mean": np.mean((ours - theirs)[given]),
        "sd": np.std((ours - theirs)[given]),
        "correlation": np.corrcoef(*left)[0, 1],
    }
