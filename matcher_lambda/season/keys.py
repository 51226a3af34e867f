"""Every S3 key. No key holds text that a user typed: people and programs appear as handles."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

# In the site bucket
PUBLIC_SEASON = "season.json"

# In the data bucket
SIGNING_KEY = "deployment/key.json"
CURRENT_SEASON = "deployment/current.json"
MEMBERS = "deployment/council/"

Side = Literal["candidate", "program"]


class Party(NamedTuple):
    """A candidate or a program: someone who submits, and gets a result."""

    side: Side
    handle: str


def member(handle: str) -> str:
    return f"{MEMBERS}{handle}.json"


def name_in(key: str) -> str:
    """The handle or id with which a listed key ends."""
    return key.rpartition("/")[2].removesuffix(".json")


def parse_submission(key: str) -> tuple[str, int]:
    """The handle and the revision in a submission's key."""
    return key.split("/")[-2], int(name_in(key))


@dataclass(frozen=True, slots=True)
class SeasonKeys:
    season: str

    @property
    def _root(self) -> str:
        return f"seasons/{self.season}"

    @property
    def record(self) -> str:
        return f"{self._root}/season.json"

    @property
    def lottery(self) -> str:
        return f"{self._root}/lottery.json"

    @property
    def candidates(self) -> str:
        return f"{self._root}/candidates/"

    def candidate(self, handle: str) -> str:
        return f"{self.candidates}{handle}.json"

    def lookups(self, handle: str) -> str:
        return f"{self._root}/lookups/{handle}.json"

    def sent(self, handle: str) -> str:
        """The messages that one program has sent."""
        return f"{self._root}/sent/{handle}.json"

    def messages(self, handle: str) -> str:
        """The messages that one candidate has received."""
        return f"{self._root}/messages/{handle}/"

    def message(self, handle: str, batch: str) -> str:
        return f"{self.messages(handle)}{batch}.json"

    def upload(self, ticket: str) -> str:
        return f"inbox/{self.season}/uploads/{ticket}"

    def arrival(self, ticket: str) -> str:
        return f"inbox/{self.season}/arrivals/{ticket}.json"

    def export(self, job: str) -> str:
        """Under `inbox/`, so that it expires."""
        return f"inbox/{self.season}/exports/{job}"

    def submissions(self, intake: int, party: Party | None = None) -> str:
        prefix = f"{self._root}/intakes/{intake}/submissions/"
        return f"{prefix}{party.side}/{party.handle}/" if party else prefix

    def submission(self, intake: int, party: Party, revision: int) -> str:
        return f"{self.submissions(intake, party)}{revision:06}.json"

    def manifest(self, intake: int) -> str:
        return f"{self._root}/intakes/{intake}/manifest.json"

    def run_part(self, run: str, part: Literal["snapshot", "receipts", "result", "run"]) -> str:
        return f"{self._root}/runs/{run}/{part}.json"

    def released(self, run: str, party: Party) -> str:
        return f"{self._root}/releases/{run}/{party.side}/{party.handle}.json"

    @property
    def jobs(self) -> str:
        return f"{self._root}/jobs/"

    def job(self, job: str) -> str:
        return f"{self.jobs}{job}.json"

    @property
    def log(self) -> str:
        return f"{self._root}/log/"

    def log_entry(self, at: datetime, entry: str) -> str:
        return f"{self.log}{at:%Y%m%dT%H%M%S%f}-{entry}.json"
