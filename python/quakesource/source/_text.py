"""The words of `source`, whether a result holds one event or many."""

from __future__ import annotations

from quakesource._page import Headline
from quakesource.source._catalog import SourceCatalog, lone_event
from quakesource.source._catalog_text import Digest, catalog_headline, catalog_summary
from quakesource.source._event_text import event_headline, event_summary
from quakesource.source._result import SourceResult


def summary(result: SourceResult | SourceCatalog) -> str:
    if alone := lone_event(result):
        return event_summary(alone)
    assert isinstance(result, SourceCatalog)
    return catalog_summary(result._rows())


def headline(result: SourceResult | SourceCatalog) -> Headline:
    if alone := lone_event(result):
        return event_headline(alone)
    assert isinstance(result, SourceCatalog)
    return catalog_headline(Digest(result._rows(), 1), result._provenance.settings)
