"""What each kind of job is. The queue, the log and the council's alarms all go by this table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, cast

# fmt: off
JobKind = Literal[
    "roster", "changes", "column", "readiness", "mail", "messages", "dry", "run", "release",
    "export", "restore", "erase", "forget", "repair", "participants", "lapse", "refill", "move",
    "notices", "visit", "announce", "sight", "free_notice", "market", "market_review", "trial",
]
# fmt: on


@dataclass(frozen=True)
class Declared:
    """Jobs that read `people` may overlap. One that changes them runs alone.

    A `failure` is `seen` by whoever waits for the job, and so is shown only while it is recent.
    If it is `kept` or `retried`, it stays in view until the job is done. A retried job is also
    still wanted long after a crash. The start of a job that `is_logged` is in the season's log.
    """

    people: Literal["reads", "changes"]
    failure: Literal["seen", "kept", "retried"]
    is_logged: bool = True


JOBS: Mapping[JobKind, Declared] = {
    "roster": Declared("changes", "seen"),
    "market": Declared("changes", "kept"),
    "column": Declared("changes", "seen"),
    "sight": Declared("changes", "retried", is_logged=False),
    "restore": Declared("changes", "seen"),
    "erase": Declared("changes", "seen"),
    "forget": Declared("changes", "retried"),
    "repair": Declared("changes", "retried"),
    "changes": Declared("reads", "seen", is_logged=False),
    "market_review": Declared("reads", "seen", is_logged=False),
    "readiness": Declared("reads", "seen", is_logged=False),
    "participants": Declared("reads", "seen", is_logged=False),
    "trial": Declared("reads", "seen", is_logged=False),
    "dry": Declared("reads", "seen"),
    "run": Declared("reads", "seen"),
    "release": Declared("reads", "seen"),
    "refill": Declared("reads", "seen"),
    "move": Declared("reads", "seen"),
    "export": Declared("reads", "seen"),
    "lapse": Declared("reads", "retried"),
    "mail": Declared("reads", "kept"),
    "announce": Declared("reads", "kept"),
    "notices": Declared("reads", "retried"),
    "messages": Declared("reads", "retried", is_logged=False),
    "free_notice": Declared("reads", "retried", is_logged=False),
    "visit": Declared("reads", "retried", is_logged=False),
}


def declared(job_id: str) -> Declared:
    """Whatever else asks for a turn, such as a seal, only reads."""
    return JOBS.get(cast(JobKind, job_id.partition("-")[0]), JOBS["run"])


def changes_people(job_id: str) -> bool:
    return declared(job_id).people == "changes"
