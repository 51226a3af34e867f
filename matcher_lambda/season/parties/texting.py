"""Whose phone gets texts, and their words."""

import re
from datetime import datetime
from typing import Literal

from matcher_lambda.formats.input.phones import is_local, mobile_number
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.local_dates import on_clock, written_day
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.wording import say

Dated = Literal["rank", "result", "answer"]


def number_to_text(season: Season, person: CandidateRecord) -> str | None:
    """A foreign number that a visitor typed gets none: it could be a costly one of their own."""
    number = mobile_number(person.contacts.phone) if person.contacts.phone else None
    is_own_word = bool(person.claim or person.later_claims)
    country = season.record.settings.phone_country
    return number if number and (not is_own_word or is_local(number, country)) else None


def date_text(season: Season, person: CandidateRecord, about: Dated, date: datetime) -> str:
    settings, language = season.record.settings, person.language or season.language
    when = f"{written_day(settings, date, language, year=False)} {on_clock(settings, date)}"
    council = in_language(settings.council, language)
    words = [say(f"mail.text_{about}", language, council=council, date=when)]
    words += [say("mail.text_link", language)] if person.email else []
    # Old phones show the marks that keep a name's direction as boxes.
    return re.sub("[\u2068\u2069]", "", " ".join(words))
