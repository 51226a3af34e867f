"""Every kind of object under a season, and what becomes of it whenever a person changes.

The handlers store nothing that is not in this table. A test holds each kind to a stored key.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fnmatch import translate
from functools import cache, partial
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, JsonValue

from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.season.aftermarket.survey import Survey
from matcher_lambda.season.jobs.job import JobRecord
from matcher_lambda.season.jobs.queue import JobQueue
from matcher_lambda.season.messages.announcements import Announcement
from matcher_lambda.season.messages.batches import Sent
from matcher_lambda.season.messages.free_notices import FreeNotices
from matcher_lambda.season.messages.received import Message
from matcher_lambda.season.notices.addresses import BlockedAddress
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.parties.calls import Calls
from matcher_lambda.season.parties.disputes import Dispute
from matcher_lambda.season.parties.mail_log import MailLog
from matcher_lambda.season.parties.pictures import StoredPicture
from matcher_lambda.season.parties.places import Lists
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.parties.summary import Readiness
from matcher_lambda.season.parties.team import Team
from matcher_lambda.season.records.handover import Handover
from matcher_lambda.season.records.merging import Merge
from matcher_lambda.season.records.redaction import Redaction
from matcher_lambda.season.runs.results import CandidateResult, ProgramResult
from matcher_lambda.season.runs.run_record import Receipts, RunRecord, StoredSummary
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.seats.ledger import Ledger
from matcher_lambda.season.seats.seekers import Seeker
from matcher_lambda.season.seats.standing import SeatAnswer
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.copies import Copy
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.state.questions import Questionnaire
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.words import OwnWords
from matcher_lambda.season.storage.keys import SEASONS, Party, SeasonKeys
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.lookups import Lookups
from matcher_lambda.season.submissions.revisions import (
    Manifest,
    RankingSubmission,
    ReportSubmission,
)
from matcher_lambda.season.trials.findings import StoredEffects, StoredLies
from matcher_lambda.season.visits.applications import Applied
from matcher_lambda.season.visits.bookings import Bookings
from matcher_lambda.season.visits.forms import Form
from matcher_lambda.season.workspace.parts import Part

S = TypeVar("S")

Erasure = Literal[
    # It goes with the candidate whose handle is in its key.
    "owned",
    # It can be made again, and goes whoever is erased.
    "rebuilt",
    # It loses whatever its sources have lost.
    "scrubbed",
    # It names no candidate, or by handle alone.
    "impersonal",
    # A run's parts must agree with each other, and are rewritten together.
    "with_run",
    # It goes if its claimant, its loser or its id is the erased person's.
    "if_theirs",
]
# In a merge, what the other record owns `goes` with it. In a handover, the new record has it
# `marked` as the former holder's. What `stays` is history, or about nobody, or follows by itself.
Otherwise = Literal["goes", "marked", "stays"]
# The section of a candidate's own download that shows it, or why none does.
Section = Literal[
    "details",
    "applications",
    "lists",
    "messages",
    "announcements",
    "mail",
    "result",
    "seat",
    "answers",
    "survey",
    "looks",
]
LeftOut = Literal[
    "a program's", "the council's", "of a run", "also another's", "a copy", "about nobody"
]


_STAYS: tuple[Otherwise, Otherwise] = ("stays", "stays")


class _OldCopy(Record):
    model_config = ConfigDict(extra="allow")


@dataclass(frozen=True)
class Kind:
    """`erasure`, `merge` and `handover` each hold a fate, or the step that takes care of it.

    `mentions` takes an erased person out of the objects that other candidates own.
    """

    pattern: str
    model: type[BaseModel]
    erasure: Erasure | Callable[[Redaction, Any], Any]
    merge: Otherwise | Callable[[Merge], None]
    handover: Otherwise | Callable[[Handover], None]
    download: Section | LeftOut
    is_backed_up: bool
    mentions: Callable[[Redaction, Any], Any] | None = None

    @property
    def redaction(self) -> Callable[[Redaction, Any], Any] | None:
        return self.mentions if isinstance(self.erasure, str) else self.erasure


@cache
def _kinds(keys: SeasonKeys) -> list[tuple[re.Pattern[str], Kind]]:
    """A merge's and a handover's steps are taken in this order."""
    candidates, programs = Party("candidate", "*"), Party("program", "*")
    run, R, M, H = partial(keys.run_part, "*"), Redaction, Merge, Handover  # noqa: N806
    rankings, reports = (keys.submissions("*", side) + "*" for side in (candidates, programs))
    parts, announcements = keys.workspace_part("*", "*"), keys.announcement("*")
    free = keys.free_notices("*")
    results, groups = (keys.released("*", side) for side in (candidates, programs))
    # fmt: off
    kinds = [
        Kind(reports, ReportSubmission, R.report, M.entries, H.entries, "a program's", True),
        Kind(parts, Part, R.workspace, M.entries, "stays", "a program's", True),
        Kind(keys.sent("*"), Sent, R.sent, M.entries, "marked", "messages", True),
        Kind(keys.message("*", "*"), Message, "owned", M.entries, "marked", "messages", True),
        Kind(rankings, RankingSubmission, "owned", M.ranking, "marked", "lists", True),
        Kind(keys.candidate("*"), CandidateRecord, "owned", M.record, "marked", "details", True),
        Kind(results, CandidateResult, "owned", "goes", "marked", "result", True),
        Kind(keys.ledger, Ledger, R.ledger, M.seat, H.seat, "seat", True),
        Kind(keys.seat_answer("*"), SeatAnswer, "owned", M.seat, H.blank, "answers", True),
        Kind(keys.seeker("*"), Seeker, "owned", M.seat, H.blank, "answers", True),
        Kind(keys.survey("*"), Survey, "owned", "goes", H.blank, "survey", True),
        Kind(keys.applied("*"), Applied, "owned", M.visits, H.visits, "applications", True),
        Kind(keys.form("*", "*"), Form, "owned", M.visits, H.visits, "applications", True),
        Kind(keys.visits("*"), Bookings, R.bookings, M.visits, H.visits, "applications", True),
        Kind(free, FreeNotices, R.free_notices, M.free_notices, H.free_notices, "messages", True),
        Kind(keys.mail_log("*"), MailLog, "owned", M.mail, H.blank, "mail", True),
        Kind(keys.calls("*"), Calls, "owned", M.calls, H.blank, "the council's", True, R.calls),
        Kind(keys.mail_failure("*"), Record, "owned", "goes", "stays", "a copy", True),
        Kind(keys.blocked_address("*"), BlockedAddress, "impersonal", *_STAYS, "mail", True),
        Kind(announcements, Announcement, R.announcement, M.news, H.news, "announcements", True),
        Kind(keys.log + "*", AuditEntry, R.log_entry, "stays", "marked", "looks", True),
        Kind(keys.history("*") + "*", Record, "impersonal", *_STAYS, "a copy", True),
        Kind(keys.record, SeasonRecord, "impersonal", "stays", H.extension, "details", True),
        # After every other step of a handover, any of which may write to the former holder.
        Kind(keys.waiting() + "*", Notice, "owned", "goes", H.notices, "a copy", False),
        Kind(keys.failed_notices + "*", Notice, "owned", "goes", H.notices, "a copy", False),
        Kind(keys.dispute("*"), Dispute, "if_theirs", *_STAYS, "also another's", True),
        Kind(keys.manifest("*"), Manifest, R.manifest, "stays", "marked", "a copy", True),
        Kind(run("snapshot"), MarketDocument, "with_run", *_STAYS, "of a run", True),
        Kind(run("receipts"), Receipts, "with_run", *_STAYS, "of a run", True),
        Kind(run("result"), ResultDocument, "with_run", *_STAYS, "of a run", True),
        Kind(run("summary"), StoredSummary, "with_run", *_STAYS, "of a run", True),
        Kind(run("seating"), Seating, "with_run", *_STAYS, "of a run", True),
        Kind(run("held"), Seating, "with_run", *_STAYS, "of a run", True),
        Kind(run("run"), RunRecord, "with_run", *_STAYS, "of a run", True),
        Kind(run("effects"), StoredEffects, "impersonal", *_STAYS, "of a run", True),
        Kind(run("lies"), StoredLies, "impersonal", *_STAYS, "of a run", True),
        Kind(groups, ProgramResult, "with_run", *_STAYS, "a program's", True),
        Kind(keys.lookups("*"), Lookups, "impersonal", *_STAYS, "a program's", True),
        Kind(keys.readiness, Readiness, "rebuilt", *_STAYS, "a copy", True),
        Kind(keys.copy("*"), Copy[JsonValue], "scrubbed", *_STAYS, "a copy", False),
        *(Kind(f"{k}*", _OldCopy, "scrubbed", *_STAYS, "a copy", False) for k in keys.old_copies),
        Kind(keys.team("*"), Team, "impersonal", *_STAYS, "about nobody", True),
        Kind(keys.questions("*"), Questionnaire, "impersonal", *_STAYS, "about nobody", True),
        Kind(keys.lottery, Lottery, "impersonal", *_STAYS, "about nobody", True),
        Kind(keys.words, OwnWords, "impersonal", *_STAYS, "about nobody", True),
        Kind(keys.lists, Lists, "impersonal", *_STAYS, "about nobody", True),
        Kind(keys.picture("*"), StoredPicture, "impersonal", *_STAYS, "about nobody", True),
        # Jobs belong to the deployment that ran them, and would come back as stalled.
        Kind(keys.job("*"), JobRecord, R.job, *_STAYS, "about nobody", False),
        Kind(keys.finished_job("*"), Record, "impersonal", *_STAYS, "about nobody", False),
        Kind(keys.turns, JobQueue, "impersonal", *_STAYS, "about nobody", False),
    ]
    # fmt: on
    return [(re.compile(translate(kind.pattern)), kind) for kind in kinds]


def steps_of(
    keys: SeasonKeys, column: Callable[[Kind], Otherwise | Callable[[S], None]]
) -> list[Callable[[S], None]]:
    fates = dict.fromkeys(column(kind) for _, kind in _kinds(keys))
    return [fate for fate in fates if not isinstance(fate, str)]


def kind_of(keys: SeasonKeys, key: str) -> Kind | None:
    return next((kind for pattern, kind in _kinds(keys) if pattern.match(key)), None)


def is_declared(key: str) -> bool:
    """A key outside the seasons needs no kind: it is the deployment's own, or it expires."""
    return not key.startswith(SEASONS) or kind_of(SeasonKeys(key.split("/")[1]), key) is not None


def is_owned_by(keys: SeasonKeys, key: str, handles: Collection[str]) -> bool:
    kind = kind_of(keys, key) if any(handle in key for handle in handles) else None
    return kind is not None and kind.erasure == "owned"
