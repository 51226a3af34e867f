"""The season's list of programs, and which link covers which."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Annotated, Self

from pydantic import AfterValidator, StrictStr

from matcher_lambda.formats.documents.column_types import is_placeholder
from matcher_lambda.formats.documents.market_checks import repeated
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.problems import (
    InputError,
    Place,
    Problem,
    error,
    raise_errors,
    warning,
)
from matcher_lambda.formats.input.text import fold
from matcher_lambda.formats.sheets.readers.program_list import ProgramRow
from matcher_lambda.season.notices.notice import EVERYONE, Notice, notice
from matcher_lambda.season.notices.outbox import post, telling
from matcher_lambda.season.parties.page_edits import Contested, contested_by, signed
from matcher_lambda.season.state.deployment import handle_under
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command, from_fields
from matcher_lambda.season.state.settings import Listing, in_language
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage.refusals import ConflictError


def _usable(address: str) -> str:
    if not is_address(address):
        raise InputError(error("needs_address"))
    return address


class ProgramEntry(Listing):
    """A program as the council enters it. Its staff's addresses are not public."""

    emails: tuple[Annotated[StrictStr, AfterValidator(_usable)], ...] = ()

    def updated_by(self, row: ProgramRow) -> Self:
        """Apply an imported row. An empty cell changes nothing.

        A text that equals one of the present translations keeps the other translations too.
        """
        changes = {name: value for name in ("link", "emails") if (value := getattr(row, name))}
        changes |= {} if row.seats is None else {"seats": row.seats}
        for name, new in row.texts.items():
            old = getattr(self, name)
            changes[name] = old if isinstance(old, dict) and new in old.values() else new
        return self.copy_with(**changes)


def entries_of(record: SeasonRecord) -> list[ProgramEntry]:
    """The stored programs, unvalidated: an address that an older version took must still load."""
    return [
        ProgramEntry.model_construct(**dict(staff), emails=record.emails.get(staff.id, ()))
        for staff in record.programs
    ]


def require_distinct(entries: Sequence[ProgramEntry]) -> None:
    twice = repeated(entry.id for entry in entries)
    raise_errors([error("duplicate_id", Place(path="programs"), id=id_) for id_ in twice])


def with_programs(record: SeasonRecord, entries: Sequence[ProgramEntry]) -> SeasonRecord:
    """Add these programs, or replace those with the same ids. None is ever removed."""
    require_distinct(entries)
    merged = {entry.id: entry for entry in (*entries_of(record), *entries)}.values()
    listings = tuple(Listing(**entry.model_dump(exclude={"emails"})) for entry in merged)
    emails = {entry.id: entry.emails for entry in merged if entry.emails}
    staff = _regrouped(record, listings, emails)
    return record.with_programs(listings, emails, staff)


def with_list(
    record: SeasonRecord,
    entries: Sequence[ProgramEntry],
    may_replace: Callable[[Contested], bool] = lambda _: False,
) -> SeasonRecord:
    """As `with_programs`, but what was written on a page by hand stays, unless it `may_replace`."""
    edited = with_programs(record, entries)
    for own in contested_by(record, entries):
        if may_replace(own):
            edited = edited.with_page_edit(own.program, own.part, None)
        else:
            edited = edited.with_listed(own.program, {own.part: own.written})
    return edited


def save_programs(
    season: Season,
    by: str,
    entries: Sequence[ProgramEntry],
    command: Command | None = None,
    may_replace: Callable[[Contested], bool] = lambda _: False,
) -> Season:
    """Whoever says what they have seen is editing by hand. Anything else is a list."""

    def edit(record: SeasonRecord) -> SeasonRecord:
        edited = with_list(record, entries, may_replace)
        if command and command.seen:
            asked = {entry.id: entry for entry in entries}
            present = dict.fromkeys(asked) | {entry.id: entry for entry in entries_of(record)}
            merged = command.applied_to(present, asked).values()
            edited = with_programs(record, [from_fields(own, ProgramEntry) for own in merged])
            edited = signed(record, edited, asked, by, season.now())
        # Names and addresses can change at any time, but not who takes part in a sealed match.
        taking_part = [
            [(listing.id, listing.withdrawn) for listing in r.programs] for r in (record, edited)
        ]
        if record.sealed and taking_part[0] != taking_part[1]:
            raise ConflictError("needs_open_round" if record.rounds else "programs_sealed")
        return edited

    def news(old: SeasonRecord, new: SeasonRecord) -> Iterator[Notice]:
        for before, after in zip(old.programs, new.programs, strict=False):
            if before.withdrawn != after.withdrawn:
                yield notice(
                    "group", EVERYONE, "program", program=after.id, withdrawn=after.withdrawn
                ).on(after.id)

    return season.change(
        by,
        "edit_programs",
        telling(season, edit, news),
        programs=tuple(entry.id for entry in entries),
    )


def revoke_staff_link(season: Season, by: str, staff: Staff) -> Season:
    revoked = notice("staff", staff.handle, "link_revoked", generation=staff.generation + 1)
    post(season, revoked.ahead())

    return season.change(
        by, "revoke_link", lambda record: record.with_link_revoked(staff), programs=staff.programs
    )


def about_links(before: SeasonRecord, after: SeasonRecord) -> Iterator[Problem]:
    """What the council should check once it has saved programs."""
    links = _links(after)
    if renewed := [id_ for id_, link in _links(before).items() if link != links[id_]]:
        yield warning("link_renewed", programs=", ".join(renewed))
    earlier = {staff.handle: staff.programs for staff in before.staff}
    for staff in after.staff:
        if len(staff.programs) > 1 and earlier.get(staff.handle) != staff.programs:
            yield warning("link_shared", programs=", ".join(staff.programs))


def _links(record: SeasonRecord) -> dict[str, tuple[str, int]]:
    return {
        id_: (staff.handle, staff.generation) for staff in record.staff for id_ in staff.programs
    }


def _regrouped(
    record: SeasonRecord, listings: Sequence[Listing], emails: Mapping[str, Sequence[str]]
) -> tuple[Staff, ...]:
    """One link for each institution, and one for each program that has none.

    A link follows its institution's name, or else its programs if only the name has changed. It is
    revoked when it loses a program or an address, since those people may still hold it.
    """
    groups: dict[str, tuple[str, ...]] = {}
    for listing in listings:
        name = in_language(listing.institution or "", "en")
        group = f"program {listing.id}" if is_placeholder(name) else f"institution {fold(name)}"
        groups[group] = (*groups.get(group, ()), listing.id)
    spare = {staff.programs: staff for staff in record.staff if staff.group not in groups}
    known = {staff.group: staff for staff in record.staff}
    # A group that comes back gets a new handle, so that no revoked link revives.
    edition = record.last_act.id if record.last_act else ""
    regrouped = []
    for group, programs in groups.items():
        old = known.get(group) or spare.get(programs)
        handle = old.handle if old else handle_under(record.secret, "staff", group, edition)
        generation = old.generation if old else 1
        if old and _holders(old.programs, record.emails) - _holders(programs, emails):
            generation += 1
        splits = old.splits + (not set(old.programs) <= set(programs)) if old else 0
        regrouped.append(
            Staff(
                handle=handle, group=group, programs=programs, generation=generation, splits=splits
            )
        )
    return tuple(regrouped)


def _holders(programs: Sequence[str], emails: Mapping[str, Sequence[str]]) -> set[str]:
    return {*programs, *(address.lower() for id_ in programs for address in emails.get(id_, ()))}
