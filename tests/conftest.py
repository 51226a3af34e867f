import pytest
from hypothesis import settings

from infra.local.storage import loopback_s3, moto_running, use_dummy_aws
from tests.support.world import SITE_URL, World

use_dummy_aws()
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def s3_endpoint():
    with moto_running(SITE_URL) as endpoint:
        yield endpoint


@pytest.fixture
def world(s3_endpoint):
    """An open season in buckets of its own, in which nobody has submitted."""
    return World(loopback_s3(s3_endpoint)).with_season()
