"""How much mail visitors can cause, so that enough of the quota stays for receipts and results."""

import secrets
from typing import Literal

from matcher_lambda.formats.input import limits
from matcher_lambda.season.notices.notice import COUNCIL, Notice, notice
from matcher_lambda.season.notices.outbox import post, topic_of, waiting_slips
from matcher_lambda.season.notices.pauses import dispatch_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.refusals import ConflictError, TooManyError
from matcher_lambda.season.storage.store import Record


def spent_budget(season: Season) -> Literal["hour", "day"] | None:
    """Each mail leaves an object of its own, so that no one object is written by everyone."""
    now = season.now()
    names = list(map(name_in, season.store.keys(season.keys.visitors_mail(now))))
    if len(names) >= limits.VISITORS_MAILS_A_DAY:
        return "day"
    in_this_hour = sum(name.startswith(f"{now:%H}") for name in names)
    return "hour" if in_this_hour >= limits.VISITORS_MAILS_AN_HOUR else None


def admit_visitor(season: Season, email: str, *, is_free: bool = False) -> None:
    """Refuses alike whoever is registered. One that `is_free` adds no mail to the address's."""
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    hour = f"{season.now():%Y%m%d%H}"
    if period := spent_budget(season):
        _tell_council(season, hour if period == "hour" else hour[:-2])
        raise TooManyError("too_many_visitors")
    if not (is_free or take_mail_slot(season, email.lower(), limits.MAILS_AN_HOUR_TO_ONE_ADDRESS)):
        raise TooManyError("too_many_mails")


def is_mail_paused(season: Season) -> bool:
    return "mail" in dispatch_of(season).pauses


def replaces_delayed(season: Season, new: Notice) -> bool:
    """Whether this notice would take the place of one that the mail service has held up."""
    twins = [own for own in waiting_slips(season, "first", new.to) if own.topic == topic_of(new)]
    return bool(twins) and (any(own.cause for own in twins) or is_mail_paused(season))


def take_mail_slot(season: Season, whose: str, count: int) -> bool:
    """False once all `count` of this clock hour are taken."""
    hour = f"{season.now():%Y%m%d%H}"
    slots = (season.handle("mail", whose, hour, str(n)) for n in range(count))
    return any(season.store.create(season.keys.once(slot), Record()) for slot in slots)


def count_visitors_mail(season: Season) -> None:
    now = season.now()
    season.store.create(season.keys.visitors_mail(now, f"{now:%H}{secrets.token_hex(6)}"), Record())


def _tell_council(season: Season, period: str) -> None:
    once = season.keys.once(f"budget-{period}")
    if season.store.read(once) is None:
        post(season, notice("other", COUNCIL, "budget", period=period))
        if season.store.create(once, Record()):
            season.log("", "mail_budget_spent")
