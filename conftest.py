"""With TEST_EVERYTHING set, as in CI, a skip is a failure."""

import os

import pytest
from hypothesis import settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("TEST_EVERYTHING"):
        report.outcome = "failed"
        report.longrepr = f"Skipped: {report.longrepr[2]}"
    return report
