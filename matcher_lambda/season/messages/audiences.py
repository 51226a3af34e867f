"""The groups to which the council can write."""

from typing import Annotated, Literal

from pydantic import Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.parties.roster import candidate_handles
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.ledger import released_run
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage.keys import ALL_PROGRAMS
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
    """The candidates' handles, and the staff. Those whom the council withdrew are in no group.

    Whoever emptied their list can come back by themselves, and still hears what everyone does.
    """
    group, active = asked.audience, {p.id for p in season.record.programs if not p.withdrawn}
    versions = versions_in_force(season, ALL_PROGRAMS) if group == "staff_missing" else {}
    programs = {
        "staff": active,
        "everyone": active,
        "staff_missing": active.intersection(missing_programs(season, versions)),
        "selection": set(asked.programs),
    }.get(group, set())
    staff = [own for own in season.record.staff if not programs.isdisjoint(own.programs)]
    if group.startswith("staff"):
        return [], staff
    if group == "selection":
        return sorted(set(candidate_handles(season)).intersection(asked.candidates)), staff
    if group in ("placed", "unplaced"):
        released_run(season)

    def is_in(own: Standing) -> bool:
        groups = {"placed": bool(own.seat), "unplaced": own.is_unplaced}
        groups |= {"submitted": own.has_list, "missing": own.list_standing == "missing"}
        return not own.person.withdrawn and groups.get(group, True)

    everyone = directory_of(season, TO_THE_END).everyone.values()
    return sorted(own.handle for own in everyone if is_in(own)), staff
