"""The outbox: one object for each notice. Its key says enough to choose what is sent next."""

import logging
import secrets
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from hashlib import sha256
from typing import Literal, NamedTuple, TypeVar

from matcher_lambda.season.notices.notice import COUNCIL, Channel, Notice, notice
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import folder_in, name_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES, CorruptObjectError

D = TypeVar("D")
# What is in the lane `first` goes before `bulk`.
Lane = Literal["first", "bulk"]

# The `job` of the event that has the matcher deliver a season's notices.
DELIVERY = "outbox"

_log = logging.getLogger(__name__)
_to_wake: ContextVar[set[str] | None] = ContextVar("to_wake", default=None)


class Slip(NamedTuple):
    """What a notice's key says of it. `way` is its channel, or else `digest` or `group`.

    Of two notices, the later has the greater `serial`.
    """

    key: str
    to: str
    about: str
    topic: str
    way: str
    cause: str
    due: datetime
    serial: str

    @classmethod
    def of(cls, key: str) -> "Slip":
        try:
            to, about, topic, way, cause, due, serial = name_in(key).split(".")
            at = datetime.fromtimestamp(int(due) / 1000, UTC)
        except ValueError:
            raise CorruptObjectError("object_corrupt", key=key) from None
        return cls(key, to, about, topic, way, cause, at, serial)

    @property
    def lane(self) -> Lane:
        return "first" if folder_in(self.key) == "first" else "bulk"

    @property
    def channel(self) -> Channel:
        return "text" if self.way == "text" else "mail"

    @property
    def matter(self) -> tuple[str, str, str]:
        """Notices on one matter overtake each other."""
        return self.to, self.way, self.topic


def topic_of(own: Notice) -> str:
    return sha256(f"{own.topic} {own.about}".encode()).hexdigest()[:10]


def file_notice(season: Season, folder: str, own: Notice, serial: str = "") -> Slip:
    """Store a notice in one of the outbox's folders."""
    assert own.due is not None
    way = own.reader if own.reader in ("digest", "group") else own.channel
    serial = serial or f"{time.time_ns():x}{secrets.token_hex(2)}"
    due = str(int(own.due.timestamp() * 1000))
    name = ".".join([own.to, own.about, topic_of(own), way, own.cause or "", due, serial])
    slip = Slip.of(f"{folder}{name}.json")
    season.store.write(slip.key, own.model_dump_json(exclude_defaults=True).encode())
    return slip


def post(season: Season, *notices: Notice) -> None:
    """For what someone waits for, such as a receipt or a link."""
    _post(season, "first", notices)


def spread(season: Season, notices: Iterable[Notice]) -> None:
    """For what goes to many."""
    _post(season, "bulk", notices)


def telling(
    season: Season, change: Callable[[D], D], news: Callable[[D, D], Iterable[Notice]]
) -> Callable[[D], D]:
    """Make a conditional write's `change` post its `news` first, so that no crash can lose them.

    A retry posts only what is new, or it would lose the next race too.
    """
    posted: list[Notice] = []

    def tell_and_change(old: D) -> D:
        if (new := change(old)) != old:
            fresh = [own for own in news(old, new) if own not in posted]
            post(season, *(own.ahead() for own in fresh))
            posted.extend(fresh)
        return new

    return tell_and_change


def _post(season: Season, lane: Lane, notices: Iterable[Notice]) -> None:
    def store(own: Notice) -> None:
        folder = season.keys.waiting("bulk" if own.reader == "digest" else lane)
        file_notice(season, folder, own.posted(season.now()))

    both = (own for new in notices for own in (new, *([new.as_text()] if new.has_text else ())))
    wanted = [own for own in both if _can_send(season.deployment, own)]
    if wanted:
        in_parallel(store, wanted)
        wake_courier(season)


def _can_send(deployment: Deployment, own: Notice) -> bool:
    if own.reader == "group":
        return bool(deployment.send_mail or deployment.send_text)
    return bool(deployment.send_text if own.channel == "text" else deployment.send_mail)


def waiting_slips(season: Season, lane: Lane | None = None, to: str = "") -> list[Slip]:
    if to and lane is None:
        return waiting_slips(season, "first", to) + waiting_slips(season, "bulk", to)
    return _slips(season, season.keys.waiting(lane), to)


def failed_slips(season: Season, to: str = "") -> list[Slip]:
    return _slips(season, season.keys.failed_notices, to)


def _slips(season: Season, folder: str, to: str) -> list[Slip]:
    return list(map(Slip.of, season.store.keys(f"{folder}{to}." if to else folder)))


def void_notices(season: Season, to: str) -> None:
    """A request can delete nothing, so it makes them notices of nothing."""
    void = notice("group", to, "void").posted(season.now())
    failed = failed_slips(season, to)
    for slip in waiting_slips(season, to=to) + failed:
        season.store.write(slip.key, void)
    if failed:
        order(season, "dismiss", [slip.serial for slip in failed])


def order(
    season: Season,
    what: Literal["resend", "dismiss"],
    serials: Iterable[str],
    cause: str | None = None,
) -> None:
    """Have the courier deal with these notices, or else those of this cause, or else all."""
    asked = notice("group", COUNCIL, what, serials=" ".join(serials), cause=cause)
    post(season, asked.on(what, secrets.token_hex(6)))


def wake_courier(season: Season) -> None:
    if (pending := _to_wake.get()) is None:
        _wake(season.deployment, season.record.id)
    else:
        pending.add(season.record.id)


@contextmanager
def waking_afterwards(deployment: Deployment) -> Iterator[None]:
    """Within a request or a job, the courier is woken once, when the changes have been made."""
    token = _to_wake.set(set())
    try:
        yield
    finally:
        wake_now(deployment)
        _to_wake.reset(token)


def wake_now(deployment: Deployment) -> None:
    pending = _to_wake.get()
    while pending:
        _wake(deployment, pending.pop())


def _wake(deployment: Deployment, season_id: str) -> None:
    try:
        deployment.invoke_matcher(JobEvent(season=season_id, job=DELIVERY))
    except STORAGE_FAILURES as failure:  # the next tick finds the notices
        _log.error("The courier was not woken: %s", type(failure).__name__)
