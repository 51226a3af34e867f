"""The doctor, on an S3 that checks signatures. SeaweedFS is one."""

import pytest

from benchmarks.seaweed import seaweed_running
from infra.local.stack import local_stack
from matcher_lambda.season.state.members import admit_member


@pytest.fixture(scope="module")
def deployment():
    with local_stack(storage=seaweed_running) as deployment:
        yield deployment


def test_the_doctor_is_content_with_a_sound_site(deployment, terminal):
    link = admit_member(deployment, "Test Member").link(deployment.site_url, "en")
    lines = terminal("doctor", "--link", link).out.splitlines()
    assert sum(line.startswith("ok") for line in lines) == 14
    assert lines[-1] == "No check failed."
