"""Who wrote what on a program's page, so that the council's list undoes none of it unasked."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from typing import get_args

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.state.pages import ListedPart, PageEdit, PagePart, ProgramPage
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.settings import Listing, Text

LISTED_PARTS: tuple[ListedPart, ...] = get_args(ListedPart)


@dataclass(frozen=True)
class Contested:
    """A part that was `written` by hand, and for which a list of programs has something else."""

    program: str
    part: ListedPart
    written: Text | None
    listed: Text | None
    edit: PageEdit

    @property
    def key(self) -> str:
        """Consent to replace it names this, and so does not cover what is written later."""
        return _fingerprint([self.program, self.part, self.written])

    @property
    def is_news(self) -> bool:
        """Whether the list has a text here other than the one that was written over."""
        return self.listed is not None and _fingerprint(self.listed) != self.edit.displaced


def parts_of(record: SeasonRecord, program_id: str) -> dict[str, object]:
    listing = next(own for own in record.programs if own.id == program_id)
    listed: dict[str, object] = {part: getattr(listing, part) for part in LISTED_PARTS}
    return listed | dict(record.pages.get(program_id, ProgramPage()))


def changed_parts(old: SeasonRecord, new: SeasonRecord, program_id: str) -> tuple[PagePart, ...]:
    before, after = parts_of(old, program_id), parts_of(new, program_id)
    return tuple(part for part in get_args(PagePart) if before[part] != after[part])


def signed(
    old: SeasonRecord, new: SeasonRecord, programs: Iterable[str], by: str, at: datetime
) -> SeasonRecord:
    """`new`, with `by` as the author of whatever has changed on these programs' pages."""
    for id_ in {own.id for own in old.programs}.intersection(programs):
        before, earlier = parts_of(old, id_), old.page_edits.get(id_, {})
        for part in changed_parts(old, new, id_):
            displaced = earlier[part].displaced if part in earlier else _fingerprint(before[part])
            new = new.with_page_edit(id_, part, PageEdit(by=by, at=at, displaced=displaced))
    return new


def contested_by(record: SeasonRecord, entries: Sequence[Listing]) -> Iterator[Contested]:
    for entry in entries:
        edits = record.page_edits.get(entry.id, {})
        for part in LISTED_PARTS if edits else ():
            own = next(own for own in record.programs if own.id == entry.id)
            written, listed = getattr(own, part), getattr(entry, part)
            if part in edits and written != listed:
                yield Contested(entry.id, part, written, listed, edits[part])


def about_kept(saved: SeasonRecord, entries: Sequence[Listing]) -> list[Problem]:
    kept = dict.fromkeys(own.program for own in contested_by(saved, entries))
    return [warning("pages_kept", programs=", ".join(kept))] if kept else []


def _fingerprint(value: object) -> str:
    return sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]
