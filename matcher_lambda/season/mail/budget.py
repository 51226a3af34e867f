"""How much mail visitors can cause, so that enough of the quota stays for receipts and results."""

import secrets
from typing import Literal

from matcher_lambda.formats.input import limits
from matcher_lambda.season.mail.emails import mail_may_fail
from matcher_lambda.season.mail.sending import Email, send_email
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.refusals import ConflictError, TooManyError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import say


def spent_budget(season: Season) -> Literal["hour", "day"] | None:
    """Each mail leaves an object of its own, so that no one object is written by everyone."""
    now = season.now()
    names = list(map(name_in, season.store.keys(season.keys.visitors_mail(now))))
    if len(names) >= limits.VISITORS_MAILS_A_DAY:
        return "day"
    in_this_hour = sum(name.startswith(f"{now:%H}") for name in names)
    return "hour" if in_this_hour >= limits.VISITORS_MAILS_AN_HOUR else None


def admit_visitor(season: Season, email: str) -> None:
    """Refuses alike whoever is registered."""
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    hour = f"{season.now():%Y%m%d%H}"
    if period := spent_budget(season):
        _tell_council(season, hour if period == "hour" else hour[:-2])
        raise TooManyError("too_many_visitors")
    if not take_mail_slot(season, email.lower(), limits.MAILS_AN_HOUR_TO_ONE_ADDRESS):
        raise TooManyError("too_many_mails")


def take_mail_slot(season: Season, whose: str, count: int) -> bool:
    """False once all `count` of this clock hour are taken."""
    hour = f"{season.now():%Y%m%d%H}"
    slots = (season.handle("mail", whose, hour, str(n)) for n in range(count))
    return any(season.store.create(season.keys.once(slot), Record()) for slot in slots)


def count_visitors_mail(season: Season) -> None:
    now = season.now()
    season.store.create(season.keys.visitors_mail(now, f"{now:%H}{secrets.token_hex(6)}"), Record())


def _tell_council(season: Season, period: str) -> None:
    if season.store.create(season.keys.once(f"budget-{period}"), Record()):
        season.log("", "mail_budget_spent")
        language = season.language
        words = say("mail.budget_subject", language), [say("council.budget_spent", language)]
        with mail_may_fail():
            send_email(season, season.record.settings.contact, Email(language, *words))
