"""What was mailed to each person and what failed. It holds no person's name or address."""

import logging
from collections.abc import Mapping
from typing import Literal, NamedTuple, Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.notices.addresses import Bounce
from matcher_lambda.season.notices.notice import Channel
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES, StorageFullError, TooManyError
from matcher_lambda.season.storage.store import Record

# `refused`: the service turned this address down. `failed`: it sent nothing to anyone just then.
Outcome = Literal["sent", "no_address", "refused", "failed", Bounce]

_log = logging.getLogger(__name__)
_KEPT, _TOPICS_KEPT = 100, 300
_MAY_NAME_PEOPLE = ("receipt", "announcement")


class Mailed(Document):
    kind: str
    outcome: Outcome
    at: AwareDatetime
    subject: str | None = None
    channel: Channel = "mail"


class Told(NamedTuple):
    """A fingerprint of the last notice on one topic to one address, and when it went."""

    mark: str
    at: AwareDatetime


class MailLog(Record):
    """The latest mails, oldest first. A bounce is noted after the mail that it answers."""

    mails: tuple[Mailed, ...] = ()
    told: dict[str, Told] = Field(default_factory=dict)

    def adding(self, mailed: Mailed | None, told: Mapping[str, Told]) -> Self:
        is_new = mailed is not None and self.mails[-1:] != (mailed,)
        mails = (*self.mails, mailed)[-_KEPT:] if is_new else self.mails
        older = [item for item in self.told.items() if item[0] not in told]
        return self.copy_with(mails=mails, told=dict([*older[-_TOPICS_KEPT:], *told.items()]))

    @property
    def has_had_mail(self) -> bool:
        return any(own.outcome == "sent" and own.channel == "mail" for own in self.mails)

    @property
    def failure(self) -> Outcome | None:
        """Why the last mail did not go, if it did not."""
        last = next((own for own in reversed(self.mails) if own.channel == "mail"), None)
        return last.outcome if last and last.outcome != "sent" else None


def mail_log(season: Season, handle: str) -> MailLog:
    return season.store.get(season.keys.mail_log(handle), MailLog) or MailLog()


def mailed_now(
    season: Season, kind: str, outcome: Outcome, subject: str = "", channel: Channel = "mail"
) -> Mailed:
    kept = None if kind in _MAY_NAME_PEOPLE else subject or None
    return Mailed(kind=kind, outcome=outcome, at=season.now(), subject=kept, channel=channel)


def note_mail(season: Season, handle: str, mailed: Mailed | None, told: Mapping[str, Told]) -> None:
    """A note that cannot be stored must not make a mail look unsent."""
    key = season.keys.mail_log(handle)
    try:
        season.store.update(key, MailLog, lambda log: log.adding(mailed, told), MailLog())
        if mailed and mailed.outcome != "sent" and mailed.channel == "mail":
            season.store.create(season.keys.mail_failure(handle), Record())
    except (*STORAGE_FAILURES, StorageFullError, TooManyError) as failure:
        _log.error("A mail was not noted: %s", type(failure).__name__)


def merge_mail_logs(season: Season, gone: str, kept: str) -> None:
    theirs = mail_log(season, gone).mails

    def merged(log: MailLog) -> MailLog:
        mails = [*(mail for mail in theirs if mail not in log.mails), *log.mails]
        return MailLog(mails=tuple(sorted(mails, key=lambda mail: mail.at))[-_KEPT:], told=log.told)

    if theirs:
        season.store.update(season.keys.mail_log(kept), MailLog, merged, MailLog())
