"""The columns that our own exports add to what an import brought. Importing one passes them by."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from matcher_lambda.formats.input.vocabulary import label_key
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.wording import LANGUAGES, Language, in_every_language, say


def _keys(area: str, names: str) -> tuple[str, ...]:
    return tuple(f"{area}.{name}" for name in names.split())


# Each is a heading's key in the catalogue.
OF_CANDIDATES = _keys("table", "standing choices ranked_by seat registered")
OF_PROGRAMS = _keys("table", "applicants unanswered standing submitted_at seats ranked promises")
OF_PLACEMENTS = _keys("placements", "program program_name status how since official")
# The file of links is always in English. It has a row for each program too.
LINKS_HEADINGS = ("Role", "ID", "Name", "Email", "Link")
PROGRAMS_ROLE = "program"


@cache
def _labels(*keys: str) -> frozenset[str]:
    return frozenset(label_key(own) for key in keys for own in in_every_language(key).values())


def is_export(table: Table) -> bool:
    return any(_is_of(export, table) for export in (OF_CANDIDATES, OF_PROGRAMS, OF_PLACEMENTS))


def _is_of(export: Sequence[str], table: Table) -> bool:
    """Anybody may head a column "Status" or "Ranked by", so it takes nearly all the headings."""
    headings = {label_key(column.label) for column in table.columns}
    return sum(headings.isdisjoint(_labels(key)) for key in export) <= 1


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
    has_our_words = not _labels("table.missing").isdisjoint(map(label_key, column.sample))
    return column.unused("our_own") if _is_of(export, table) or has_our_words else None


def apart_from_ours(heading: str, language: Language) -> str:
    """A roster's own heading for an export, marked if one of ours would be taken for it."""
    ours = _labels(*OF_CANDIDATES, *OF_PLACEMENTS, *_keys("table", "id name email phone parent"))
    is_taken = label_key(heading) in ours
    return f"{heading} ({say('table.of_roster', language)})" if is_taken else heading


def marked_private(heading: str, language: Language) -> str:
    """The heading of a column that stays the council's in whichever season imports the export."""
    return f"{heading} ({say('table.private', language)})"


def is_marked_private(heading: str) -> bool:
    return _without_mark(heading, "table.private") is not None


def unmarked(heading: str) -> str | None:
    """The roster's own heading, if an export has marked this one."""
    return _without_mark(heading, "table.of_roster") or _without_mark(heading, "table.private")


def _without_mark(heading: str, key: str) -> str | None:
    marks = "|".join(re.escape(say(key, language)) for language in LANGUAGES)
    found = re.fullmatch(rf"(.+) \((?:{marks})\)", heading)
    return found[1] if found else None
