"""Send what waits for one reader on one matter, and file what is left of it."""

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Literal

from matcher_lambda.season.delivery.email import composed
from matcher_lambda.season.delivery.letter import EXPANSIONS, Letter, Writing
from matcher_lambda.season.delivery.letters import letters_for, logged_as
from matcher_lambda.season.delivery.refusals import (
    AddressRefusedError,
    DroppedError,
    MailError,
    UnansweredError,
)
from matcher_lambda.season.notices.addresses import address_handle, obstacle_at
from matcher_lambda.season.notices.notice import ONE_MAILING, Missed, Notice
from matcher_lambda.season.notices.outbox import Slip, file_notice, spread
from matcher_lambda.season.notices.pauses import wait_after
from matcher_lambda.season.notices.times import end_of_quiet
from matcher_lambda.season.parties.mail_log import (
    MailLog,
    Outcome,
    Told,
    mail_log,
    mailed_now,
    note_mail,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import (
    STORAGE_FAILURES,
    MailAccountError,
    StorageFullError,
    type_and_place,
)

_log = logging.getLogger(__name__)

# No request or step of a job lasts longer, so by then a change has been made or has failed.
_GRACE = timedelta(minutes=15)
# About three days.
_MOST_TRIES = 76
# The least time since a program's last digest, by how many it has had in the last two hours.
_DIGEST_MINUTES, _RECENT = (0, 1, 15, 60), timedelta(hours=2)
_OUTCOMES: Mapping[str, Outcome] = {
    own: own for own in ("no_address", "refused", "bounced", "complained")
}


@dataclass
class _Current:
    """The newest notice on a matter that is still true."""

    slip: Slip
    notice: Notice
    letters: list[Letter]


@dataclass
class Errand:
    """`slips` are of one reader and one way. `failed` are that reader's earlier failures.

    The courier reads what the service `answered`, and the `account_error` if that stopped it.
    A notice that meets such an error again, though the service has `worked` since, is its cause.
    """

    season: Season
    slips: Sequence[Slip]
    failed: list[Slip]
    before_sending: Callable[[], object]
    worked: str
    answered: list[Literal["sent", "refused"]] = field(default_factory=list)
    account_error: str | None = None

    def run(self) -> None:
        first = self.slips[0]
        log = MailLog() if first.way == "group" else mail_log(self.season, first.to)
        if first.way == "digest" and digest_held_until(self.season, log):
            return
        current: dict[str, _Current] = {}
        for slip in sorted(self.slips, key=lambda own: own.serial, reverse=True):
            if slip.topic in current:
                self.season.store.discard(slip.key)
            elif own := self._read(slip, log):
                current[slip.topic] = own
        self._send_all(list(reversed(current.values())), log)

    def _read(self, slip: Slip, log: MailLog) -> _Current | None:
        """A letter that cannot be written must not hold up the others."""
        season, own = self.season, None
        try:
            if (own := season.store.get(slip.key, Notice)) is None:
                return None
            letters = self._expand(own) if own.reader == "group" else letters_for(season, own, log)
        except (*STORAGE_FAILURES, StorageFullError):
            raise
        except Exception as failure:
            _log.error("Job failed: a notice, %s", type_and_place(failure))
            if own:
                self._defer(slip, own, "unwritten")
            return None
        if letters is None:
            if not (own.is_ahead and own.at and season.now() < own.at + _GRACE):
                season.store.discard(slip.key)
            return None
        if own.by_clock and own.channel == "text":
            allowed = end_of_quiet(season.record.settings, now := season.now())
            if letters and allowed > now:
                self._refile(slip, own.not_before(allowed))
                return None
        return _Current(slip, own, letters)

    def _expand(self, own: Notice) -> list[Letter] | None:
        if (notices := EXPANSIONS[own.kind](Writing(self.season, own, MailLog()))) is None:
            return None
        spread(self.season, notices)
        return []

    def _send_all(self, current: Sequence[_Current], log: MailLog) -> None:
        """Each address gets one letter, of all that it has not yet had or turned down."""
        unsent: dict[str | None, list[tuple[_Current, Letter]]] = {}
        for own in current:
            for letter in own.letters:
                is_refused = self._handle(letter) in own.notice.refusals
                if not (is_refused or self._has_had(log, own, letter)):
                    unsent.setdefault(letter.address, []).append((own, letter))
        delays: dict[str, str] = {}
        for parts in unsent.values():
            cause, is_final = self._send(parts)
            for own, letter in parts if cause else ():
                if is_final:
                    own.notice = own.notice.with_refusals({self._handle(letter): cause})
                else:
                    delays[own.slip.key] = cause
        for own in current:
            if cause := delays.get(own.slip.key, ""):
                self._defer(own.slip, own.notice, cause)
            else:
                self._finish(own)

    def _send(self, parts: Sequence[tuple[_Current, Letter]]) -> tuple[str, bool]:
        """Why it did not go, if it did not, and whether that is final."""
        if self.account_error:
            return self.account_error, False
        season, (last, letter) = self.season, parts[-1]
        text = [paragraph for _, own in parts for paragraph in own.paragraphs]
        letter, channel = replace(letter, paragraphs=text), last.notice.channel
        kind = logged_as(last.notice)
        is_logged = kind is not None and not letter.is_parents
        cause: str = (channel == "mail" and obstacle_at(season, letter.address)) or ""
        self.before_sending()
        try:
            if not cause:
                self._hand_over(last.notice, letter, kind if is_logged else None)
                self.answered.append("sent")
        except MailAccountError as refusal:
            cause, earlier = refusal.problems[0].code, last.notice
            if not (
                earlier.cause == cause and self.worked and earlier.worked not in (None, self.worked)
            ):
                self.account_error = cause
            return cause, False
        except AddressRefusedError as refusal:
            _log.error("An e-mail was not sent: %s %s", channel, refusal)
            cause = refusal.cause
            self.answered += ["refused"] if last.notice.cause is None else []
        except MailError as refusal:
            if not (isinstance(refusal, DroppedError) and last.notice.cause == refusal.cause):
                return refusal.cause, False
            cause = UnansweredError.cause
        except Exception as failure:
            _log.error("Job failed: a letter, %s", type_and_place(failure))
            return "unwritten", False
        if kind:
            outcome = _OUTCOMES.get(cause, "failed") if cause else "sent"
            subject = letter.subject if letter.logs_subject else ""
            mailed = mailed_now(season, kind, outcome, subject, channel)
            told = dict(self._mark(*part) for part in parts if not cause)
            note_mail(season, last.slip.to, mailed if is_logged else None, told)
        return cause, True

    def _hand_over(self, own: Notice, letter: Letter, kind: str | None) -> None:
        deployment = self.season.deployment
        if own.channel == "text" and deployment.send_text:
            country = self.season.record.settings.phone_country
            deployment.send_text(letter.address or "", letter.paragraphs[0], country)
        elif own.channel == "mail" and deployment.send_mail:
            deployment.send_mail(composed(self.season, letter, *((own.to, kind) if kind else ())))
        else:
            raise MailAccountError("no_mail" if own.channel == "mail" else "no_texts")

    def _handle(self, letter: Letter) -> str:
        return address_handle(self.season, letter.address or "")

    def _mark(self, own: _Current, letter: Letter) -> tuple[str, Told]:
        """A notice with a new link in it is a new notice."""
        said = repr([own.notice.kind, sorted(own.notice.facts.items()), letter.link])
        topic = f"{own.slip.topic}{self._handle(letter)[:6]}"
        return topic, Told(sha256(said.encode()).hexdigest()[:10], self.season.now())

    def _has_had(self, log: MailLog, own: _Current, letter: Letter) -> bool:
        topic, new = self._mark(own, letter)
        if (old := log.told.get(topic)) is None or old.mark != new.mark:
            return False
        return not own.notice.is_mailing or (own.notice.at or new.at) < old.at + ONE_MAILING

    def _defer(self, slip: Slip, own: Notice, cause: str) -> None:
        now = self.season.now()
        if cause == self.account_error:
            self._refile(slip, own.held_up(now + wait_after(0), cause, self.worked))
        elif own.tries < _MOST_TRIES:
            self._refile(slip, own.deferred(now + wait_after(own.tries), cause))
        else:
            self._fail(slip, own.failed(now, "gave_up" if cause == "deferred" else cause))
            if kind := logged_as(own):
                mailed = mailed_now(self.season, kind, "failed", channel=own.channel)
                note_mail(self.season, own.to, mailed, {})

    def _refile(self, slip: Slip, own: Notice) -> None:
        filed = file_notice(self.season, self.season.keys.waiting(slip.lane), own, slip.serial)
        if filed.key != slip.key:
            self.season.store.discard(slip.key)

    def _finish(self, own: _Current) -> None:
        causes = {
            letter.address: own.notice.refusals.get(self._handle(letter)) for letter in own.letters
        }
        if not any(causes.values()):
            self._forget_failures(own.slip)
            self.season.store.discard(own.slip.key)
            return
        readers = [causes[letter.address] for letter in own.letters if not letter.is_parents]
        missed: Missed = "parent" if not any(readers) else "reader" if all(readers) else "some"
        cause = next(filter(None, causes.values()))
        self._fail(own.slip, own.notice.failed(self.season.now(), cause, missed))

    def _fail(self, slip: Slip, own: Notice) -> None:
        self._forget_failures(slip)
        self.failed.append(
            file_notice(self.season, self.season.keys.failed_notices, own, slip.serial)
        )
        self.season.store.discard(slip.key)

    def _forget_failures(self, slip: Slip) -> None:
        for earlier in [own for own in self.failed if own.matter == slip.matter]:
            self.season.store.discard(earlier.key)
            self.failed.remove(earlier)


def digest_held_until(season: Season, log: MailLog) -> datetime | None:
    """The first news goes at once. While more keeps coming, it is gathered for longer."""
    now = season.now()
    digests = (
        own.at for own in log.mails if own.kind == "digest" and now - _RECENT < own.at <= now
    )
    # A digest goes to each of the program's addresses, within moments.
    minutes = {at.replace(second=0, microsecond=0): at for at in digests}
    gap = _DIGEST_MINUTES[min(len(minutes), len(_DIGEST_MINUTES) - 1)]
    until = max(minutes.values(), default=now) + timedelta(minutes=gap)
    return until if until > now else None
