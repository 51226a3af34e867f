"""Code that goes around a rule's home fails here."""

import re
from pathlib import Path
from typing import get_args

import pytest

import matcher_lambda
from matcher_lambda.season import worker
from matcher_lambda.season.jobs.kinds import JOBS, JobKind

SOURCE = Path(matcher_lambda.__file__).parent
# What may be written only in these files.
HOMES = {
    r"(?<!class )\bSeatChange\(|partial\(SeatChange": {"seats/gate.py"},
    r"\bkeys\.ledger\b": {
        "seats/gate.py",
        "seats/ledger.py",
        "records/stored_kinds.py",
        "records/person_erasure.py",
    },
    r"\bkeys\.(copy\(|copies\b)": {"state/copies.py", "records/stored_kinds.py"},
    r"\bchoices == 0|\bsubmission is not None and not\b": {"seats/standing.py"},
    r"\.waits\b(?<!body\.waits)": {
        "seats/standing.py",
        "aftermarket/confirming.py",
        "records/own_data.py",
    },
    r"\bChangedError\(": {"state/seen.py", "storage/refusals.py"},
    r"\bJobRecord\($": {"jobs/job.py"},
}


@pytest.mark.parametrize("pattern", HOMES)
def test_only_its_home_holds_a_rule(pattern):
    found = {
        f"{path.parent.name}/{path.name}"
        for path in SOURCE.rglob("*.py")
        if re.search(pattern, path.read_text(), re.MULTILINE)
    }
    assert found == HOMES[pattern]


def test_every_job_is_declared_and_can_be_run():
    assert set(get_args(JobKind)) == JOBS.keys() == worker._JOBS.keys()
