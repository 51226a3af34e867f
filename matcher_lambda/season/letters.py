"""The letters that carry a personal link. Their words are `mail.<kind>` in the catalogue."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from botocore.exceptions import BotoCoreError, ClientError

from matcher_lambda.season.access import candidate_token, staff_token
from matcher_lambda.season.mail import Letter, send_letter
from matcher_lambda.season.record import Staff
from matcher_lambda.season.roster import CandidateRecord
from matcher_lambda.season.season import Season
from matcher_lambda.season.settings import in_language
from matcher_lambda.season.store import Record
from matcher_lambda.season.submissions import RankingSubmission
from matcher_lambda.wording import Language, say

LetterKind = Literal["link", "reminder", "result", "correction", "offer", "aftermarket"]

_log = logging.getLogger(__name__)


def local_time(season: Season, moment: datetime) -> str:
    zone = season.record.settings.time_zone
    return f"{moment.astimezone(ZoneInfo(zone)):%d.%m.%Y %H:%M} ({zone})"


def send_candidate_link(season: Season, candidate: CandidateRecord, kind: LetterKind) -> bool:
    language = candidate.language or season.language
    page = "rank" if kind in ("link", "reminder") else "result"
    link = candidate_token(season, candidate).link(season.site_url, language, page)
    deadline = season.deadline_for(season.candidate(candidate.id))
    subject, text = _words(season, kind, deadline, language)
    greeting = [say("site.hello", language, name=candidate.name)] if candidate.name else []
    return send_letter(season, candidate.email, Letter(language, subject, [*greeting, text], link))


def send_staff_link(
    season: Season, staff: Staff, kind: LetterKind, addresses: Sequence[str] | None = None
) -> bool:
    language = season.language
    page = "program" if kind in ("link", "reminder") else "program-result"
    link = staff_token(season, staff).link(season.site_url, language, page)
    deadline = min(season.deadline_for(season.program(id_)) for id_ in staff.programs)
    subject, text = _words(season, kind, deadline, language)
    names = ", ".join(season.program_name(id_, language) for id_ in staff.programs)
    letter = Letter(
        language, subject, [say("mail.for_staff", language, programs=names), text], link
    )
    sent = [send_letter(season, one, letter) for one in addresses or season.addresses_of(staff)]
    return any(sent)


def send_receipt(season: Season, candidate: CandidateRecord, submission: RankingSubmission) -> bool:
    """Returns whether the receipt has been mailed. It counts either way."""
    language, once = candidate.language or season.language, season.keys.once(submission.ticket)
    names = (season.program_name(id_, language) for id_ in submission.content.ranking)
    listed = "\n".join(f"{place}. {name}" for place, name in enumerate(names, start=1))
    facts = {"code": submission.receipt.code, "time": local_time(season, submission.receipt.at)}
    paragraphs = [say("mail.receipt", language, **facts), listed or say("mail.withdrawn", language)]
    link = candidate_token(season, candidate).link(season.site_url, language)
    letter = Letter(language, say("mail.receipt_subject", language), paragraphs, link)
    with mail_may_fail():
        if candidate.email and season.store.read(once):
            return True
        if send_letter(season, candidate.email, letter):
            season.store.create(once, Record())
            return True
    return False


@contextmanager
def mail_may_fail() -> Iterator[None]:
    """For a letter about something that is already done, and must not look as if it failed."""
    try:
        yield
    except (BotoCoreError, ClientError) as failure:
        _log.error("A letter was not sent: %s", type(failure).__name__)


def _words(
    season: Season, kind: LetterKind, deadline: datetime, language: Language
) -> tuple[str, str]:
    title = in_language(season.record.settings.title, language)
    text = say(f"mail.{kind}", language, deadline=local_time(season, deadline), title=title)
    return say(f"mail.{kind}_subject", language), text
