"""Every S3 key. No key holds text that a user typed: people and programs appear as handles."""

import re
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from matcher_lambda.season.storage.refusals import CorruptObjectError

# In the site bucket
PUBLIC_SEASON = "season.json"
PUBLIC_PICTURES = "pictures/"
PUBLIC_WORDS = "words/"

# In the data bucket
SIGNING_KEY = "deployment/key.json"
CURRENT_SEASON = "deployment/current.json"
MEMBERS = "deployment/council/"
COUNCIL_RULES = "deployment/rules.json"
SEASONS = "seasons/"
INBOX = "inbox/"
_IMPERSONAL = ("arrivals", "once", "clock")

Side = Literal["candidate", "program"]
# An intake, and a revision in it
Version = tuple[int, int]
# What a run writes as it is made, and what a trial may add to it later
MadePart = Literal["snapshot", "receipts", "result", "summary", "seating", "held", "run"]
RunPart = Literal[MadePart, "effects", "lies"]


class Party(NamedTuple):
    """A candidate or a program: someone who submits, and gets a result."""

    side: Side
    handle: str


ALL_PROGRAMS = Party("program", "")
_SUBMISSION = re.compile(r"/([^/]*)/([0-9]+)\.json$")


def member(handle: str) -> str:
    return f"{MEMBERS}{handle}.json"


def public_words(code: str, *, for_staff: bool = False) -> str:
    return f"{PUBLIC_WORDS}{code}{'-staff' * for_staff}.js"


def name_in(key: str) -> str:
    """The handle or id with which a listed key ends."""
    return key.rpartition("/")[2].removesuffix(".json")


def folder_in(key: str) -> str:
    """The id of the season, run or party in whose own folder a key is, or that a prefix names."""
    return key.split("/")[-2]


def parse_submission(key: str) -> tuple[str, int]:
    """The handle and the revision in a submission's key."""
    if not (found := _SUBMISSION.search(key)):
        raise CorruptObjectError("object_corrupt", key=key)
    return found[1], int(found[2])


@dataclass(frozen=True, slots=True)
class SeasonKeys:
    season: str

    @property
    def root(self) -> str:
        return f"{SEASONS}{self.season}/"

    @property
    def inbox(self) -> str:
        """Whatever is here expires after a few days."""
        return f"{INBOX}{self.season}/"

    def may_be_personal(self, key: str) -> bool:
        """Of a key in the inbox."""
        return not key.startswith(tuple(f"{self.inbox}{own}/" for own in _IMPERSONAL))

    @property
    def dispatch(self) -> str:
        return f"{self.inbox}clock/dispatch.json"

    def clock(self, name: str) -> str:
        return f"{self.inbox}clock/{name}.json"

    def waiting(self, lane: str | None = None) -> str:
        """The notices that have yet to be sent."""
        return f"{self.root}outbox/waiting/{lane}/" if lane else f"{self.root}outbox/waiting/"

    @property
    def failed_notices(self) -> str:
        return f"{self.root}outbox/failed/"

    def once(self, name: str) -> str:
        """An object whose existence says that something has been done."""
        return f"{self.inbox}once/{name}"

    @property
    def pending_claims(self) -> str:
        return f"{self.inbox}claims/"

    def pending_claim(self, claim: str) -> str:
        return f"{self.pending_claims}{claim}.json"

    @property
    def disputes(self) -> str:
        return f"{self.root}disputes/"

    def dispute(self, claim: str) -> str:
        return f"{self.disputes}{claim}.json"

    @property
    def turns(self) -> str:
        return f"{self.root}turns.json"

    @property
    def mail_logs(self) -> str:
        return f"{self.root}mail/"

    def mail_log(self, handle: str) -> str:
        return f"{self.mail_logs}{handle}.json"

    @property
    def mail_failures(self) -> str:
        return f"{self.root}unreached/"

    def mail_failure(self, handle: str) -> str:
        """Marks a log that has held a failure, so that nobody need read the others."""
        return f"{self.mail_failures}{handle}.json"

    def blocked_address(self, handle: str) -> str:
        return f"{self.root}blocked/{handle}.json"

    def visitors_mail(self, day: datetime, name: str = "") -> str:
        return self.once(f"visitors/{day:%Y%m%d}/{name}")

    @property
    def lists(self) -> str:
        return f"{self.root}lists.json"

    @property
    def words(self) -> str:
        return f"{self.root}words.json"

    @property
    def pictures(self) -> str:
        return f"{self.root}pictures/"

    def picture(self, name: str) -> str:
        return f"{self.pictures}{name}.json"

    def public_picture(self, name: str) -> str:
        """In the site bucket."""
        return f"{PUBLIC_PICTURES}{self.season}/{name}.webp"

    @property
    def readiness(self) -> str:
        return f"{self.root}readiness.json"

    @property
    def copies(self) -> str:
        return f"{self.root}copies/"

    def copy(self, name: str) -> str:
        return f"{self.copies}{name}.json"

    @property
    def old_copies(self) -> tuple[str, ...]:
        """Where version 0.2.0 kept copies. Nothing reads them."""
        names = ("participants.json", "applicants/", "unsubmitted.json", "log-index.json")
        return tuple(self.root + name for name in names)

    @property
    def ledger(self) -> str:
        return f"{self.root}aftermarket.json"

    @property
    def seat_answers(self) -> str:
        return f"{self.root}answers/"

    def seat_answer(self, handle: str) -> str:
        return f"{self.seat_answers}{handle}.json"

    @property
    def seekers(self) -> str:
        return f"{self.root}seekers/"

    def seeker(self, handle: str) -> str:
        return f"{self.seekers}{handle}.json"

    @property
    def all_calls(self) -> str:
        return f"{self.root}calls/"

    def calls(self, handle: str) -> str:
        """The council's notes of its calls with one candidate."""
        return f"{self.all_calls}{handle}.json"

    @property
    def surveys(self) -> str:
        return f"{self.root}surveys/"

    def survey(self, handle: str) -> str:
        return f"{self.surveys}{handle}.json"

    @property
    def runs(self) -> str:
        return f"{self.root}runs/"

    @property
    def record(self) -> str:
        return f"{self.root}season.json"

    @property
    def lottery(self) -> str:
        return f"{self.root}lottery.json"

    @property
    def candidates(self) -> str:
        return f"{self.root}candidates/"

    def candidate(self, handle: str) -> str:
        return f"{self.candidates}{handle}.json"

    def visits(self, handle: str) -> str:
        """One program's visit days and applications."""
        return f"{self.root}visits/{handle}.json"

    def questions(self, handle: str) -> str:
        """What one program asks its applicants."""
        return f"{self.root}questions/{handle}.json"

    def forms(self, program: str) -> str:
        return f"{self.root}forms/{program}/"

    def form(self, program: str, candidate: str) -> str:
        """One candidate's answers to one program."""
        return f"{self.forms(program)}{candidate}.json"

    def applied(self, handle: str) -> str:
        """The programs to which one candidate has ever applied."""
        return f"{self.root}applied/{handle}.json"

    @property
    def workspaces(self) -> str:
        return f"{self.root}workspaces/"

    def workspace(self, handle: str) -> str:
        return f"{self.workspaces}{handle}/"

    def workspace_part(self, handle: str, part: str) -> str:
        return f"{self.workspace(handle)}{part}.json"

    @property
    def teams(self) -> str:
        return f"{self.root}teams/"

    def team(self, handle: str) -> str:
        return f"{self.teams}{handle}.json"

    def lookups(self, handle: str) -> str:
        return f"{self.root}lookups/{handle}.json"

    def sent(self, handle: str) -> str:
        """The messages that one program has sent."""
        return f"{self.root}sent/{handle}.json"

    def free_notices(self, handle: str) -> str:
        """The notices that one program has written in its own words."""
        return f"{self.root}free-notices/{handle}.json"

    def messages(self, handle: str) -> str:
        """The messages that one candidate has received."""
        return f"{self.root}messages/{handle}/"

    def message(self, handle: str, batch: str) -> str:
        return f"{self.messages(handle)}{batch}.json"

    def upload(self, ticket: str) -> str:
        return f"{self.inbox}uploads/{ticket}"

    def arrival(self, ticket: str) -> str:
        return f"{self.inbox}arrivals/{ticket}.json"

    def export(self, job: str) -> str:
        return f"{self.inbox}exports/{job}"

    def job_input(self, job: str) -> str:
        """A copy of a posted file, which its form can no longer replace."""
        return f"{self.inbox}inputs/{job}"

    def read_so_far(self, job: str, step: str) -> str:
        return f"{self.inbox}read/{job}-{step}.json"

    def submissions(self, intake: int | str, party: Party | None = None) -> str:
        prefix = f"{self.root}intakes/{intake}/submissions/"
        if party is None:
            return prefix
        return f"{prefix}{party.side}/{party.handle}/" if party.handle else f"{prefix}{party.side}/"

    def submission(self, intake: int, party: Party, revision: int) -> str:
        return f"{self.submissions(intake, party)}{revision:06}.json"

    def manifest(self, intake: int | str) -> str:
        return f"{self.root}intakes/{intake}/manifest.json"

    def run_part(self, run: str, part: RunPart) -> str:
        return f"{self.runs}{run}/{part}.json"

    def released(self, run: str, party: Party) -> str:
        return f"{self.root}releases/{run}/{party.side}/{party.handle}.json"

    @property
    def jobs(self) -> str:
        return f"{self.root}jobs/"

    def job(self, job: str) -> str:
        return f"{self.jobs}{job}.json"

    @property
    def finished_jobs(self) -> str:
        return f"{self.root}finished/"

    def finished_job(self, job: str) -> str:
        return f"{self.finished_jobs}{job}.json"

    @property
    def log(self) -> str:
        return f"{self.root}log/"

    @property
    def announcements(self) -> str:
        return f"{self.root}announcements/"

    def announcement(self, name: str) -> str:
        return f"{self.announcements}{name}.json"

    def history(self, mark: str) -> str:
        """An empty object for each entry of the log about one candidate, under its name."""
        return f"{self.root}history/{mark}/"

    def log_entry(self, at: datetime, entry: str) -> str:
        return f"{self.log}{at:%Y%m%dT%H%M%S%f}-{entry}.json"
