import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder that holds data/ and studies/ of real, public data."""
    folder = os.environ.get("COHORTCAST_TEST_DATA")
    if not folder:
        pytest.skip("COHORTCAST_TEST_DATA is not set")
    return Path(folder).resolve()
