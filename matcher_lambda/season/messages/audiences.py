"""The groups to which the council can write."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.parties.directory import readiness_of
from matcher_lambda.season.parties.roster import Holder, candidate_handles
from matcher_lambda.season.runs.ledger import current_seats
from matcher_lambda.season.state.record import Staff
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import missing_programs, versions_in_force

Group = Literal[
    "candidates",
    "submitted",
    "missing",
    "placed",
    "unplaced",
    "staff",
    "staff_missing",
    "everyone",
    "selection",
]
Selection = Annotated[tuple[StrictStr, ...], Field(max_length=limits.SELECTED_AT_ONCE)]


class Addressees(Document):
    """The audience `selection` is the `candidates`, by handle, and the `programs`, by id."""

    audience: Group
    candidates: Selection = ()
    programs: Selection = ()


def addressees_of(season: Season, asked: Addressees) -> tuple[list[str], list[Staff]]:
    """The candidates' handles, and the staff. Those who withdrew are in no group."""
    group, active = asked.audience, {p.id for p in season.record.programs if not p.withdrawn}
    needs_versions = group in ("submitted", "missing", "unplaced", "staff_missing")
    versions = versions_in_force(season) if needs_versions else {}
    programs = {
        "staff": active,
        "everyone": active,
        "staff_missing": active.intersection(missing_programs(season, versions)),
        "selection": set(asked.programs),
    }.get(group, set())
    staff = [own for own in season.record.staff if not programs.isdisjoint(own.programs)]
    if group.startswith("staff"):
        return [], staff
    handles = candidate_handles(season)
    if group == "selection":
        return sorted(set(handles).intersection(asked.candidates)), staff
    people = readiness_of(season).people
    seats = current_seats(season).seats if group in ("placed", "unplaced") else {}

    def is_in(handle: str) -> bool:
        line = people.get(handle)
        has_list = (line or Holder()).owns(versions.get(handle))
        is_ranking = has_list and not (line and line.choices == 0)
        return not (line and line.withdrawn) and {
            "submitted": is_ranking,
            "missing": not has_list,
            "placed": bool(seats.get(handle)),
            "unplaced": is_ranking and not seats.get(handle),
        }.get(group, True)

    return list(filter(is_in, handles)), staff


def staff_first(staff: Iterable[Staff], handles: Iterable[str]) -> dict[str, Staff | str]:
    """The items of a mailing. No handle starts with 0, so the staff come first."""
    return {**{f"0{own.handle}": own for own in staff}, **{handle: handle for handle in handles}}
