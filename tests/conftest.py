import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from booktools import browser as browsing

gc.set_threshold(50_000)  # sympy makes many small objects, and each sweep goes through every import
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="module")
def browser():
    """Chromium. Without one, browser tests are skipped, or fail under CI=true."""
    if browsing.find_chromium() is None:
        if os.environ.get("CI") == "true":
            pytest.fail(browsing.NO_CHROMIUM, pytrace=False)
        pytest.skip(browsing.NO_CHROMIUM)
    with browsing.chromium() as opened:
        yield opened
