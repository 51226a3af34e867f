"""What a download adds to a program's workbook: the team's columns, and a stamp of its time.

They are no part of a report.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.wording import LANGUAGES, Language, say

_STAMP = re.compile(r" ?\((\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+00:00)\)")


@dataclass(frozen=True)
class TeamColumn:
    """`cells` are by candidate's id, and `options` make a drop-down list."""

    heading: str
    cells: Mapping[str, str | float | None]
    options: Sequence[str] = ()


@dataclass(frozen=True)
class TeamSheet:
    """`about` is added to the instructions."""

    columns: Sequence[TeamColumn]
    about: str
    has_seats: bool


@dataclass(frozen=True)
class TeamReading:
    """What a workspace brings to the reading of a file.

    `fields` are by heading. `populations` stand in for a missing sheet of populations, and each
    names the roster's attribute that fills it, if any.
    """

    fields: Mapping[str, str]
    populations: Mapping[str, str | None]


def team_heading(label: str, language: Language, author: str = "") -> str:
    """All start alike, so that none can be taken for a rank or a population."""
    return f"{say('sheet.team', language)}: {label}" + (f" ({author})" if author else "")


def is_team_heading(heading: str) -> bool:
    start, colon, _ = clean(heading).partition(":")
    return bool(colon) and any(fold(start) == fold(say("sheet.team", own)) for own in LANGUAGES)


def stamped(heading: str, at: datetime) -> str:
    """A team's heading that also says as of when the file holds the team's work."""
    return f"{heading} ({at.astimezone(UTC).isoformat(timespec='milliseconds')})"


def without_stamp(heading: str) -> str:
    return _STAMP.sub("", heading)


def stamp_in(texts: Iterable[str]) -> datetime | None:
    for text in texts:
        if (found := _STAMP.search(text)) and is_team_heading(text):
            try:
                return datetime.fromisoformat(found[1])
            except ValueError:
                continue
    return None


def is_after_stamp(at: datetime, stamp: datetime) -> bool:
    return at - stamp >= timedelta(milliseconds=1)
