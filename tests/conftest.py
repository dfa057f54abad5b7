import os
from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared():
    """The folder of real records and published results that lies beside the checkout."""
    if not SHARED_DATA.is_dir():
        if os.environ.get("CI"):
            pytest.fail("../shared/data is missing, and CI must test against it")
        pytest.skip("needs the reference data in ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Travel-time tables are built once for the run, and not in the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QUAKESOURCE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
