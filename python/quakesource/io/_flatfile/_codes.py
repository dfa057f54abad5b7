"""Codes of a flatfile that differ only in case or by a blank."""

from collections import defaultdict

import numpy as np

from quakesource._base import warn
from quakesource.io._files import shown
from quakesource.io._table import Table, distinct


def unify_codes(table: Table) -> None:
    """A station takes its commonest spelling. Events are only pointed out: ids may mind case."""
    for column in ("station", "event"):
        names, places = distinct(table[column])
        spellings = defaultdict(list)
        for place in np.argsort(-np.bincount(places), kind="stable").tolist():
            spellings["".join(names[place].casefold().split())].append(place)
        if not (twins := [group for group in spellings.values() if len(group) > 1]):
            continue
        usual, other = (shown(names[place]) for place in twins[0][:2])
        more = f" (and likewise {len(twins) - 1:,} more)" * (len(twins) > 1)
        if column == "event":
            warn(f"{table.path}: took {usual} and {other} as two events{more}; if not, rename one")
            continue
        warn(f"{table.path}: took station {other} to be {usual}{more}; if not, rename one")
        names = names.copy()
        for first, *others in twins:
            names[others] = names[first]
        table.columns[column] = names[places]
