import pytest

from made_results import as_result, made_results
from quakesource.source import SourceResult
from quakesource.source._catalog_text import catalog_summary
from quakesource.source._report._catalog import catalog_page


def test_a_long_catalogue_gives_a_small_page():
    row = {"station": "XX.S0", "correction_log10": 0.3125, "standard_error_log10": 0.004}
    page = catalog_page(as_result(made_results(3000, [0.3, -0.3]), [row])._with(warnings=["<b>"]))
    assert len(page) < 1e6 and page.count("<img") == 5 and "<b>" not in page
    for text in ("2,700 of 3,000", "--event-id ID", "quakesource scaling", ">0.312<"):
        assert text in page
    assert page.count("no record covers") == page.count("clipped") == 1


def test_a_short_summary_lists_every_event_in_order():
    lines = catalog_summary(made_results(12, [0, 0])).splitlines()[-12:]
    assert [line.split()[0] for line in lines] == [f"e{i}" for i in range(12)]
    assert "no record covers" in lines[9]


def test_a_long_summary_gives_the_largest_and_counts_failures():
    events = list(made_results(500, [0, 0]))
    lines = catalog_summary(events).splitlines()
    largest = max(events, key=lambda event: event["mw"] or 0)["id"]
    assert len(lines) < 30 and any(line.startswith(f"{largest} ") for line in lines)
    assert lines[-1].split()[:2] == ["50", "e9"]


@pytest.mark.parametrize("solved", [0, 1])
def test_events_of_which_nothing_is_known(solved):
    events = [SourceResult(id="a", reason="no origin").to_dict(), *made_results(solved, [0])]
    assert f"{solved} of {solved + 1}" in catalog_summary(events)
    assert "no origin" in catalog_page(as_result(events))
