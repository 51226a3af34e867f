"""The columns that a workspace adds to a program's workbook. They are no part of a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.wording import LANGUAGES, Language, say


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
