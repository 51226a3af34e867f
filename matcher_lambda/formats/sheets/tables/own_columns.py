"""The columns that our own exports add to what an import brought. Importing one passes them by."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from matcher_lambda.formats.input.vocabulary import label_key
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.wording import LANGUAGES, Language, say


def _keys(area: str, names: str) -> tuple[str, ...]:
    return tuple(f"{area}.{name}" for name in names.split())


# Each is a heading's key in the catalogue.
OF_CANDIDATES = _keys("table", "standing choices ranked_by seat registered")
OF_PROGRAMS = _keys("table", "applicants unanswered standing submitted_at seats ranked promises")
OF_PLACEMENTS = _keys("placements", "program program_name status how since official")
# The file of links is always in English. It has a row for each program too.
LINKS_HEADINGS = ("Role", "ID", "Name", "Email", "Link")
PROGRAMS_ROLE = "program"
# Anybody may head a column "Status" or "Seats". These headings are ours alone.
_TELLING = (*_keys("table", "choices ranked_by unanswered"), *_keys("placements", "how official"))


@cache
def _labels(*keys: str) -> frozenset[str]:
    return frozenset(label_key(say(key, language)) for key in keys for language in LANGUAGES)


def is_export(table: Table) -> bool:
    return any(label_key(column.label) in _labels(*_TELLING) for column in table.columns)


def of_links(table: Table, column: Column) -> Column | None:
    """The column as it is read, if the file of links has added it. Programs are no candidates."""
    is_links = tuple(own.label for own in table.columns) == LINKS_HEADINGS
    if not is_links or column.label not in ("Role", "Link"):
        return None
    return replace(column.unused("our_own"), leaving=column.leaving | {PROGRAMS_ROLE})


def is_own_detail(column: Column) -> bool:
    """Whether an export would have the record's own phone or parent under this heading."""
    return label_key(column.label) in _labels("table.phone", "table.parent")


def added_by(export: Sequence[str], table: Table, column: Column) -> Column | None:
    """The column as unused, if the export that adds these headings has added it."""
    if label_key(column.label) not in _labels(*export):
        return None
    telling = _labels(*(key for key in _TELLING if key in export))
    is_of_export = any(label_key(other.label) in telling for other in table.columns)
    has_our_words = not _labels("table.missing").isdisjoint(map(label_key, column.sample))
    return column.unused("our_own") if is_of_export or has_our_words else None


def apart_from_ours(heading: str, language: Language) -> str:
    """A roster's own heading for an export, marked if one of ours would be taken for it."""
    ours = _labels(*OF_CANDIDATES, *OF_PLACEMENTS, *_keys("table", "id name email phone parent"))
    is_taken = label_key(heading) in ours
    return f"{heading} ({say('table.of_roster', language)})" if is_taken else heading


def unmarked(heading: str) -> str | None:
    """The roster's own heading, if `apart_from_ours` has marked this one."""
    marks = "|".join(re.escape(say("table.of_roster", language)) for language in LANGUAGES)
    found = re.fullmatch(rf"(.+) \((?:{marks})\)", heading)
    return found[1] if found else None
