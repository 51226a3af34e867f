"""What was mailed to each person and what failed. It holds no person's name or address."""

import logging
from typing import Literal

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES, StorageFullError, TooManyError
from matcher_lambda.season.storage.store import Record

# `refused`: the service turned this address down. `failed`: it sent nothing to anyone just then.
# After `bounced` or `complained`, the address gets no more mail.
Bounce = Literal["bounced", "complained"]
Outcome = Literal["sent", "no_address", "refused", "failed", Bounce]

_log = logging.getLogger(__name__)
_KEPT = 100
_MAY_NAME_PEOPLE = ("receipt", "announcement")


class Mailed(Document):
    kind: str
    outcome: Outcome
    at: AwareDatetime
    subject: str | None = None


class MailLog(Record):
    """The latest mails, oldest first. A bounce is noted after the mail that it answers."""

    mails: tuple[Mailed, ...] = ()

    @property
    def failure(self) -> Outcome | None:
        """Why the last mail did not go, if it did not."""
        return self.mails[-1].outcome if self.mails and self.mails[-1].outcome != "sent" else None


def mail_log(season: Season, handle: str) -> MailLog:
    return season.store.get(season.keys.mail_log(handle), MailLog) or MailLog()


def note_mail(
    season: Season, handle: str, kind: str, outcome: Outcome, subject: str | None = None
) -> None:
    """A note that cannot be stored must not make a mail look unsent."""
    subject = None if kind in _MAY_NAME_PEOPLE else subject
    mailed = Mailed(kind=kind, outcome=outcome, at=season.now(), subject=subject)

    def add(log: MailLog) -> MailLog:
        return log if log.mails[-1:] == (mailed,) else MailLog(mails=(*log.mails, mailed)[-_KEPT:])

    try:
        season.store.update(season.keys.mail_log(handle), MailLog, add, MailLog())
        if outcome != "sent":
            season.store.create(season.keys.mail_failure(handle), Record())
    except (*STORAGE_FAILURES, StorageFullError, TooManyError) as failure:
        _log.error("A mail was not noted: %s", type(failure).__name__)


def merge_mail_logs(season: Season, gone: str, kept: str) -> None:
    theirs = mail_log(season, gone).mails

    def merged(log: MailLog) -> MailLog:
        mails = [*(mail for mail in theirs if mail not in log.mails), *log.mails]
        return MailLog(mails=tuple(sorted(mails, key=lambda mail: mail.at))[-_KEPT:])

    if theirs:
        season.store.update(season.keys.mail_log(kept), MailLog, merged, MailLog())
