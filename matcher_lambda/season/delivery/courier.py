"""Deliver a season's notices until none is due. One courier at a time holds the lease."""

import logging
import secrets
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import timedelta
from operator import methodcaller

from matcher_lambda.season.delivery.errand import Errand
from matcher_lambda.season.delivery.letter import person_at
from matcher_lambda.season.jobs.job import LeaseLostError
from matcher_lambda.season.jobs.progress import SPARE_SECONDS, OutOfTimeError
from matcher_lambda.season.notices.notice import Channel
from matcher_lambda.season.notices.outbox import (
    Lane,
    Slip,
    failed_slips,
    waiting_slips,
    wake_courier,
)
from matcher_lambda.season.notices.pauses import Dispatch, change_dispatch, dispatch_of
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import SeasonKeys
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import NotFoundError

_log = logging.getLogger(__name__)

# It is renewed before any letter once a third has passed, and no letter takes the rest.
_LEASE = timedelta(minutes=3)
_ERRANDS_A_THREAD = 4
# When so many in a row are turned down, it is not the addresses that are wrong.
_REFUSALS_IN_A_ROW, _ERRORS_IN_A_ROW = 12, 2

Errands = list[list[Slip]]


def deliver(season: Season, seconds_left: Callable[[], float]) -> None:
    """While another courier is at work, this only asks that one to look again."""
    if season.record.condition == "live" and (dispatch_of(season).courier or has_due(season)):
        with suppress(LeaseLostError):
            _Courier(season, seconds_left).work()


def has_due(season: Season) -> bool:
    waiting = waiting_slips(season)
    return bool(waiting and _due(season, waiting, dispatch_of(season)))


def dismiss_courier(deployment: Deployment, season_id: str) -> None:
    """For a matcher that knows that it is the only one. Its account may be another, too."""
    key = SeasonKeys(season_id).dispatch
    if deployment.data.read(key):
        deployment.data.write(key, Dispatch())


def _due(season: Season, slips: Iterable[Slip], dispatch: Dispatch) -> Errands:
    """One for each matter, the longest due first. All of a program's news is one matter."""
    now, errands = season.now(), defaultdict(list)
    for slip in sorted(slips, key=lambda own: (own.due, own.serial)):
        if slip.way == "group" or not dispatch.is_paused(slip.channel, now):
            errands[(slip.to, slip.way) if slip.way == "digest" else slip.matter].append(slip)
    return [own for own in errands.values() if own[0].due <= now]


def _a_part(errands: Errands, at_least: int) -> Errands:
    return errands[: max(at_least, len(errands) // 10)]


class _Courier:
    def __init__(self, season: Season, seconds_left: Callable[[], float]):
        self._season, self._seconds_left = season, seconds_left
        self._name, self._renewing = secrets.token_hex(8), threading.Lock()
        # The keys that have been looked at and left, such as of a change that is not made yet.
        self._seen: set[str] = set()
        self._failed: defaultdict[str, list[Slip]] = defaultdict(list)
        self._refusals = 0
        # By reader, since the channel's last success. One alone may be that address's fault.
        self._account_errors: dict[Channel, dict[str, str]] = {"mail": {}, "text": {}}
        self._dispatch = change_dispatch(season, self._claimed)
        if self._dispatch.courier != self._name:
            raise LeaseLostError

    def _claimed(self, old: Dispatch) -> Dispatch:
        now = self._season.now()
        if old.courier not in (None, self._name) and old.until and now < old.until <= now + _LEASE:
            return old.wanted(True)
        return old.held_by(self._name, now + _LEASE).wanted(False)

    def work(self) -> None:
        try:
            for slip in failed_slips(self._season):
                self._failed[slip.to].append(slip)
            while True:
                self._drain()
                self._change(lambda old: old if old.is_wanted else old.held_by(None))
                if self._dispatch.courier != self._name:
                    return
        except OutOfTimeError:
            self._change(lambda old: old.held_by(None))
            wake_courier(self._season)
        except LeaseLostError:
            raise
        except Exception:
            with suppress(Exception):
                self._change(lambda old: old.held_by(None))
            raise

    def _change(self, change: Callable[[Dispatch], Dispatch]) -> None:
        def if_ours(old: Dispatch) -> Dispatch:
            if old.courier != self._name:
                raise LeaseLostError
            return change(old)

        self._dispatch = self._season.store.update(
            self._season.keys.dispatch, Dispatch, if_ours, Dispatch()
        )

    def _renew(self) -> None:
        with self._renewing:
            now = self._season.now()
            if (self._dispatch.until or now) - now < _LEASE * 2 / 3:
                self._change(lambda old: old.held_by(self._name, now + _LEASE))

    def _drain(self) -> None:
        """The long lane is listed only when all that it held has been tried.

        The first is listed again after a tenth, so that a backlog is not listed for every batch.
        """
        size = self._season.deployment.mails_at_once * _ERRANDS_A_THREAD
        bulk: Errands = []
        while True:
            self._change(self._heeded)
            first = self._unseen("first")
            groups = [own for own in first if own[0].way == "group"]
            if not first:
                if self._dispatch.pauses:
                    bulk = [own for own in bulk if not self._is_paused(own)]
                bulk = bulk or self._unseen("bulk")
            wanted = _a_part(groups, 1) or _a_part(first, size) or bulk[:size]
            if not wanted:
                self._settle_pauses()
                return
            bulk = bulk if first else bulk[size:]
            step = 1 if groups else size
            for start in range(0, len(wanted), step):
                if start and self._dispatch.pauses:
                    break
                self._run(wanted[start : start + step])
                if self._seconds_left() < SPARE_SECONDS:
                    raise OutOfTimeError

    def _is_paused(self, slips: Sequence[Slip]) -> bool:
        return self._dispatch.is_paused(slips[0].channel, self._season.now())

    def _heeded(self, old: Dispatch) -> Dispatch:
        if old.is_wanted:
            self._seen.clear()
        return old.wanted(False)

    def _unseen(self, lane: Lane) -> Errands:
        due = _due(self._season, waiting_slips(self._season, lane), self._dispatch)
        return [own for own in due if not self._seen.issuperset(slip.key for slip in own)]

    def _run(self, batch: Errands) -> None:
        season = self._reloaded()
        self._renew()
        errands: dict[Channel, list[Errand]] = {"mail": [], "text": []}

        def run(slips: Sequence[Slip]) -> None:
            channel = slips[0].channel
            done, causes = errands[channel], self._account_errors[channel]
            if len(causes) >= _ERRORS_IN_A_ROW:
                return
            failed = self._failed[slips[0].to]
            errand = Errand(
                season, slips, failed, self._renew, self._dispatch.worked.get(channel, "")
            )
            errand.run()
            done.append(errand)
            if errand.account_error:
                causes[slips[0].to] = errand.account_error
            elif "sent" in errand.answered:
                causes.clear()
            self._seen.update(slip.key for slip in slips)

        try:
            in_parallel(run, batch, season.deployment.mails_at_once)
        finally:
            self._leave_nothing_of_the_erased(batch)
        for channel, done in errands.items():
            self._judge(channel, done)

    def _judge(self, channel: Channel, done: Sequence[Errand]) -> None:
        """Pause the channel, or end its pause, by what its service has just answered."""
        if has_sent := any("sent" in own.answered for own in done):
            mark = secrets.token_hex(4)
            self._change(lambda old: old.working(channel, mark))
        bulk = (own for own in done if own.slips[0].lane == "bulk")
        for answer in (answer for own in bulk for answer in own.answered):
            self._refusals = self._refusals + 1 if answer == "refused" else 0
        if done and self._refusals >= _REFUSALS_IN_A_ROW:
            self._refusals = 0
            self._pause(channel, f"{channel}_all_refused")
        elif len(causes := self._account_errors[channel]) >= _ERRORS_IN_A_ROW:
            self._pause(channel, min(causes.values()))
        elif has_sent:
            causes.clear()

    def _settle_pauses(self) -> None:
        """With nobody else to try, one error must stand for the account's."""
        for channel, causes in self._account_errors.items():
            pause = self._dispatch.pauses.get(channel)
            if causes:
                self._pause(channel, min(causes.values()))
            elif pause and not pause.holds(self._season.now()):
                self._change(methodcaller("resumed", channel))

    def _pause(self, channel: Channel, cause: str) -> None:
        self._account_errors[channel].clear()
        if channel not in self._dispatch.pauses:  # the template's alarm counts "Job failed"
            _log.error("Job failed: outbox, %s", cause)
        self._change(lambda old: old.paused(channel, cause, self._season.now()))

    def _reloaded(self) -> Season:
        """Once the season is being erased, all that this courier has written must go too."""
        keys = self._season.keys
        try:
            self._season = self._season.reload()
            if self._season.record.condition == "live":
                return self._season
        except NotFoundError:
            pass
        written = keys.waiting(), keys.failed_notices, keys.mail_logs, keys.mail_failures
        for prefix in (*written, keys.dispatch):
            self._season.store.purge(prefix, lambda _: True)
        raise LeaseLostError

    def _leave_nothing_of_the_erased(self, batch: Errands) -> None:
        """An erasure retires a handle and then lists its objects, so one of us finds each."""
        season = self._reloaded()
        handles = {handle for slips in batch for own in slips for handle in (own.to, own.about)}
        for handle in handles & season.record.retired.keys():
            if person_at(season, handle) is None:
                slips = waiting_slips(season) + failed_slips(season)
                theirs = [own.key for own in slips if handle in (own.to, own.about)]
                for key in (
                    *theirs,
                    season.keys.mail_log(handle),
                    season.keys.mail_failure(handle),
                ):
                    season.store.discard(key)
