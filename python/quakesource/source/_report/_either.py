"""The page and the main figure of a result, whether it holds one event or many."""

from __future__ import annotations

from matplotlib.figure import Figure

from quakesource._page import drawing as fig
from quakesource.source._catalog import SourceCatalog, lone_event
from quakesource.source._report._catalog import catalog_figure, catalog_page
from quakesource.source._report._event import event_figure, event_page
from quakesource.source._result import SourceResult


@fig.styled
def page(result: SourceResult | SourceCatalog) -> str:
    if alone := lone_event(result):
        return event_page(alone)
    assert isinstance(result, SourceCatalog)
    return catalog_page(result)


@fig.styled
def figure(result: SourceResult | SourceCatalog) -> Figure:
    if alone := lone_event(result):
        return event_figure(alone)
    assert isinstance(result, SourceCatalog)
    return catalog_figure(result._rows())
