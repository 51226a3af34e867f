"""The e-mails that carry a personal link. Their words are `mail.<kind>` in the catalogue."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.mail.sending import Email, MailError, Recipient, send_email
from matcher_lambda.season.parties.access import candidate_token, staff_token
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.record import Staff
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.refusals import (
    STORAGE_FAILURES,
    MailAccountError,
    StorageFullError,
)
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import RankingSubmission
from matcher_lambda.wording import Language, say

EmailKind = Literal[
    "link", "reminder", "result", "correction", "offer", "aftermarket", "seat_changed"
]
Deadline = Literal["registered", "list", "no_list", "confirm"]

_ISRAEL = ("Asia/Jerusalem", "Asia/Tel_Aviv", "Israel")

_log = logging.getLogger(__name__)


def local_time(season: Season, moment: datetime, language: Language) -> str:
    zone = season.record.settings.time_zone
    local = moment.astimezone(ZoneInfo(zone))
    if zone in _ISRAEL:
        name = say("mail.israel_time", language)
    elif zone.startswith("Etc/") or "/" not in zone:
        name = f"{local:UTC%z}".removesuffix("+0000")
    else:
        name = say("mail.city_time", language, city=zone.rpartition("/")[2].replace("_", " "))
    return f"{local:%d.%m.%Y %H:%M} ({name})"


def write_to_candidate(
    season: Season,
    candidate: CandidateRecord,
    kind: str,
    subject: str,
    paragraphs: Sequence[str],
    page: str = "rank",
    calendar: bytes | None = None,
) -> Outcome:
    """The e-mail names the candidate, since twins share a parent's address."""
    language = candidate.language or season.language
    link = candidate_token(season, candidate).link(season.site_url, language, page)
    greeting = [say("site.hello", language, name=candidate.name or candidate.id)]
    mail = Email(language, subject, [*greeting, *paragraphs], link, calendar)
    recipient = Recipient(season.candidate(candidate.id).handle, kind)
    return send_email(season, candidate.email, mail, recipient)


def write_to_staff(
    season: Season,
    staff: Staff,
    kind: str,
    words: Sequence[str],
    page: str = "program",
    addresses: Sequence[str] | None = None,
) -> Outcome:
    """`words` are the subject and then the paragraphs."""
    language, (subject, *text) = season.language, words
    link = staff_token(season, staff).link(season.site_url, language, page)
    names = ", ".join(season.program_name(id_, language) for id_ in staff.programs)
    mail = Email(language, subject, [say("mail.for_staff", language, programs=names), *text], link)
    everyone: Sequence[str | None] = addresses or season.addresses_of(staff) or [None]
    outcomes = [
        send_email(season, address, mail, Recipient(staff.handle, kind)) for address in everyone
    ]
    return "sent" if "sent" in outcomes else outcomes[0]


def send_candidate_link(
    season: Season, candidate: CandidateRecord, kind: EmailKind, more: Iterable[str] = ()
) -> Outcome:
    deadline = season.deadline_for(season.candidate(candidate.id))
    language = candidate.language or season.language
    subject, text = _words(season, kind, deadline, language)
    page = "rank" if kind in ("link", "reminder") else "result"
    paragraphs = [text, *more]
    if kind == "result" and (due := season.record.settings.confirm_by):
        paragraphs.append(
            say("mail.result_confirm", language, date=local_time(season, due, language))
        )
    if kind == "correction" and season.record.settings.confirm_by:
        paragraphs.append(say("mail.correction_confirm", language))
    return write_to_candidate(season, candidate, kind, subject, paragraphs, page)


def send_staff_link(
    season: Season,
    staff: Staff,
    kind: EmailKind,
    addresses: Sequence[str] | None = None,
    more: Iterable[str] = (),
) -> Outcome:
    deadline = min(season.deadline_for(season.program(id_)) for id_ in staff.programs)
    page = "program" if kind in ("link", "reminder") else "program-result"
    words = _words(season, kind, deadline, season.language)
    return write_to_staff(season, staff, kind, [*words, *more], page, addresses)


def tell_candidate(season: Season, candidate: CandidateRecord, kind: str, **values: str) -> None:
    """Tell a candidate what the council has done. The words are `mail.<kind>`."""
    language = candidate.language or season.language
    words = say("mail.council_subject", language), [say(f"mail.{kind}", language, **values)]
    with mail_may_fail():
        write_to_candidate(season, candidate, "council", *words)


def tell_parent(
    season: Season, candidate: CandidateRecord, about: Deadline, date: datetime
) -> None:
    """A parent gets the date, and never the link with which to act for the candidate."""
    address, language = candidate.contacts.parent_email, candidate.language or season.language
    if address is None or candidate.is_at(address):
        return
    facts = {
        "name": candidate.name or candidate.id,
        "title": in_language(season.record.settings.title, language),
        "date": local_time(season, date, language),
    }
    paragraphs = [say(f"mail.parent_{part}", language, **facts) for part in (about, "footer")]
    with mail_may_fail():
        send_email(
            season, address, Email(language, say("mail.parent_subject", language), paragraphs)
        )


def tell_program(season: Season, program_id: str, notice: Problem) -> None:
    subject = say("mail.council_subject", season.language)
    text = f"{season.program_name(program_id, season.language)}: {notice.describe(season.language)}"
    with mail_may_fail():
        write_to_staff(season, season.staff_of(program_id), "council", (subject, text))


def send_receipt(
    season: Season,
    candidate: CandidateRecord,
    submission: RankingSubmission,
    remarks: Sequence[str],
) -> bool:
    """Returns whether the receipt has been mailed. It counts either way."""
    language, once = candidate.language or season.language, season.keys.once(submission.ticket)
    names = (season.program_name(id_, language) for id_ in submission.content.ranking)
    listed = "\n".join(f"{place}. {name}" for place, name in enumerate(names, start=1))
    facts = {
        "code": submission.receipt.code,
        "time": local_time(season, submission.receipt.at, language),
    }
    paragraphs = [say("mail.receipt", language, **facts), *filter(None, [listed])]
    paragraphs += [say(f"mail.{remark}", language) for remark in remarks]
    subject = say("mail.receipt_subject", language, name=candidate.name or candidate.id)
    with mail_may_fail():
        if candidate.email and season.store.read(once):
            return True
        if write_to_candidate(season, candidate, "receipt", subject, paragraphs) == "sent":
            season.store.create(once, Record())
            return True
    return False


@contextmanager
def mail_may_fail() -> Iterator[None]:
    """For a mail about something that is already done, and must not look as if it failed."""
    try:
        yield
    except (*STORAGE_FAILURES, StorageFullError, MailError, MailAccountError) as failure:
        _log.error("An e-mail was not sent: %s", type(failure).__name__)


def _words(
    season: Season, kind: EmailKind, deadline: datetime, language: Language
) -> tuple[str, str]:
    title = in_language(season.record.settings.title, language)
    is_undated = kind == "link" and season.record.release and deadline < season.now()
    key = "mail.link_undated" if is_undated else f"mail.{kind}"
    text = say(key, language, deadline=local_time(season, deadline, language), title=title)
    return say(f"mail.{kind}_subject", language), text
