"""Whose phone gets texts, and their words."""

import re
from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from matcher_lambda.formats.input.phones import is_israeli, mobile_number
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.wording import say

Dated = Literal["rank", "result", "answer"]


def number_to_text(person: CandidateRecord) -> str | None:
    """A foreign number that a visitor typed gets none: it could be a costly one of their own."""
    number = mobile_number(person.contacts.phone) if person.contacts.phone else None
    is_own_word = bool(person.claim or person.later_claims)
    return number if number and (is_israeli(number) or not is_own_word) else None


def date_text(season: Season, person: CandidateRecord, about: Dated, date: datetime) -> str:
    settings, language = season.record.settings, person.language or season.language
    local = date.astimezone(ZoneInfo(settings.time_zone))
    council = in_language(settings.council, language)
    words = [say(f"mail.text_{about}", language, council=council, date=f"{local:%d.%m %H:%M}")]
    words += [say("mail.text_link", language)] if person.email else []
    # Old phones show the marks that keep a name's direction as boxes.
    return re.sub("[\u2068\u2069]", "", " ".join(words))
