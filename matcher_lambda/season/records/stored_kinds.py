"""Every kind of object under a season: its key, its model, and its fate in a backup and an erasure.

A test holds each stored key to this table, so that a new kind cannot be forgotten.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fnmatch import translate
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel

from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.season.aftermarket.participants import Participants
from matcher_lambda.season.aftermarket.seekers import Seeker
from matcher_lambda.season.aftermarket.standing import SeatAnswer
from matcher_lambda.season.aftermarket.survey import Survey
from matcher_lambda.season.jobs.job import JobRecord
from matcher_lambda.season.jobs.queue import JobQueue
from matcher_lambda.season.mail.bounces import BlockedAddress
from matcher_lambda.season.messages.announcements import Announcement
from matcher_lambda.season.messages.batches import Sent
from matcher_lambda.season.messages.received import Message
from matcher_lambda.season.parties.directory import Readiness
from matcher_lambda.season.parties.disputes import Dispute
from matcher_lambda.season.parties.mail_log import MailLog
from matcher_lambda.season.parties.places import Lists
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.parties.team import Team
from matcher_lambda.season.records.redaction import Redaction
from matcher_lambda.season.runs.ledger import Ledger, Seating
from matcher_lambda.season.runs.results import CandidateResult, ProgramResult
from matcher_lambda.season.runs.run_record import Receipts, RunRecord, StoredSummary
from matcher_lambda.season.state.audit_log import LogIndex
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.state.record import AuditEntry, SeasonRecord
from matcher_lambda.season.storage.keys import Party, SeasonKeys
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.lookups import Lookups
from matcher_lambda.season.submissions.revisions import (
    Manifest,
    RankingSubmission,
    ReportSubmission,
)
from matcher_lambda.season.visits.applicants import ApplicantList
from matcher_lambda.season.visits.applications import Applied
from matcher_lambda.season.visits.bookings import Bookings
from matcher_lambda.season.workspace.following import Unsubmitted
from matcher_lambda.season.workspace.parts import Part

Fate = Literal[
    # It goes with the candidate whose handle is in its key.
    "owned",
    # It can be made again, and goes whoever is erased.
    "rebuilt",
    # It names no candidate, or by handle alone.
    "impersonal",
    # A run's parts must agree with each other, and are rewritten together.
    "with_run",
    # It goes if its claimant, its loser or its id is the erased person's.
    "if_theirs",
]


@dataclass(frozen=True)
class Kind:
    """`erasure` is a fate, or the function that takes one person out of the object."""

    pattern: str
    model: type[BaseModel]
    erasure: Fate | Callable[[Redaction, Any], Any]
    is_backed_up: bool = True


@cache
def _kinds(keys: SeasonKeys) -> list[tuple[re.Pattern[str], Kind]]:
    candidates, programs = Party("candidate", "*"), Party("program", "*")
    kinds = [
        Kind(keys.candidate("*"), CandidateRecord, "owned"),
        Kind(keys.submissions("*", candidates) + "*", RankingSubmission, "owned"),
        Kind(keys.released("*", candidates), CandidateResult, "owned"),
        Kind(keys.message("*", "*"), Message, "owned"),
        Kind(keys.seat_answer("*"), SeatAnswer, "owned"),
        Kind(keys.seeker("*"), Seeker, "owned"),
        Kind(keys.survey("*"), Survey, "owned"),
        Kind(keys.applied("*"), Applied, "owned"),
        Kind(keys.mail_log("*"), MailLog, "owned"),
        Kind(keys.mail_failure("*"), Record, "owned"),
        Kind(keys.submissions("*", programs) + "*", ReportSubmission, Redaction.report),
        Kind(keys.manifest("*"), Manifest, Redaction.manifest),
        Kind(keys.sent("*"), Sent, Redaction.sent),
        Kind(keys.visits("*"), Bookings, Redaction.bookings),
        Kind(keys.workspace_part("*", "*"), Part, Redaction.workspace),
        Kind(keys.announcement("*"), Announcement, Redaction.announcement),
        Kind(keys.log + "*", AuditEntry, Redaction.log_entry),
        Kind(keys.ledger, Ledger, Redaction.ledger),
        Kind(keys.dispute("*"), Dispute, "if_theirs"),
        Kind(keys.run_part("*", "snapshot"), MarketDocument, "with_run"),
        Kind(keys.run_part("*", "receipts"), Receipts, "with_run"),
        Kind(keys.run_part("*", "result"), ResultDocument, "with_run"),
        Kind(keys.run_part("*", "summary"), StoredSummary, "with_run"),
        Kind(keys.run_part("*", "seating"), Seating, "with_run"),
        Kind(keys.run_part("*", "held"), Seating, "with_run"),
        Kind(keys.run_part("*", "run"), RunRecord, "with_run"),
        Kind(keys.released("*", programs), ProgramResult, "with_run"),
        Kind(keys.readiness, Readiness, "rebuilt"),
        Kind(keys.participants, Participants, "rebuilt", is_backed_up=False),
        Kind(keys.applicant_list("*"), ApplicantList, "rebuilt", is_backed_up=False),
        Kind(keys.unsubmitted, Unsubmitted, "rebuilt", is_backed_up=False),
        Kind(keys.log_index, LogIndex, "rebuilt", is_backed_up=False),
        Kind(keys.record, SeasonRecord, "impersonal"),
        Kind(keys.lookups("*"), Lookups, "impersonal"),
        Kind(keys.blocked_address("*"), BlockedAddress, "impersonal"),
        Kind(keys.team("*"), Team, "impersonal"),
        Kind(keys.lottery, Lottery, "impersonal"),
        Kind(keys.lists, Lists, "impersonal"),
        # Jobs belong to the deployment that ran them, and would come back as stalled.
        Kind(keys.job("*"), JobRecord, Redaction.job, is_backed_up=False),
        Kind(keys.finished_job("*"), Record, "impersonal", is_backed_up=False),
        Kind(keys.turns, JobQueue, "impersonal", is_backed_up=False),
    ]
    return [(re.compile(translate(kind.pattern)), kind) for kind in kinds]


def kind_of(keys: SeasonKeys, key: str) -> Kind | None:
    return next((kind for pattern, kind in _kinds(keys) if pattern.match(key)), None)


def is_owned_by(keys: SeasonKeys, key: str, handles: Collection[str]) -> bool:
    kind = kind_of(keys, key) if any(handle in key for handle in handles) else None
    return kind is not None and kind.erasure == "owned"
