"""What the council changes by hand after the release: one placement, or a program's seats."""

from collections.abc import Collection, Iterator
from typing import Annotated

from pydantic import Field, StrictBool, StrictInt, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.parties.roster import CandidateRecord, require_taking_part
from matcher_lambda.season.runs.results import require_in_release
from matcher_lambda.season.seats.gate import Taking, amend, leave, take, unsettle
from matcher_lambda.season.seats.groups import report_now
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger, current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError


class Placement(Document):
    """With no `program`, the seat is given up. `instead_of` is the seat that the caller saw."""

    program: StrictStr | None
    instead_of: StrictStr | None = None
    beyond_quota: StrictBool = False
    passing_over: StrictBool = False


def place(season: Season, by: str, candidate: CandidateRecord, asked: Placement) -> None:
    """Record a placement that was agreed outside the site. It counts as confirmed."""
    handle, program = season.candidate(candidate.id).handle, asked.program
    require_in_release(season, candidate)
    if program is not None:
        season.listing(season.program(program).handle)
        require_taking_part(candidate)
        overruled = asked.beyond_quota, asked.passing_over
        taking = Taking(handle, candidate.id, program, "council", asked.instead_of, *overruled)
        passage = take(season, lambda _: [taking])
    else:

        def is_as_seen(now: CurrentSeats, _: str) -> bool:
            if now.seats.get(handle) not in (None, asked.instead_of):
                raise ConflictError("seat_changed")
            return True

        passage = leave(
            season, {handle: candidate.id}, "gave_up", only_if=is_as_seen, by_council=True
        )
    if passage.made:
        where = {"program": program} if program else {}
        season.log(by, "place" if program else "free_seat", candidate=handle, **where)


class Allowances(Command):
    """What is left out stays as it is. `extra_seats` are beyond those of the program's report.

    With `only_free`, taking away a seat that someone holds is refused, and not only warned of.
    """

    extra_seats: Annotated[StrictInt, Field(ge=0, le=limits.EXTRA_SEATS)] | None = None
    may_pass_over: StrictBool | None = None
    only_free: StrictBool = False


def allow(season: Season, by: str, id_: str, asked: Allowances) -> list[Problem]:
    """Set how many seats a program has beyond its report's, and what its offers may do."""
    extra, may_pass_over = asked.extra_seats, asked.may_pass_over
    warnings: list[Problem] = []

    def change(now: CurrentSeats) -> Ledger:
        if extra not in (None, present := now.ledger.extra_seats.get(id_, 0)):
            asked.require_as_seen(extra_seats=present)
        after = now.with_ledger(now.ledger.with_allowances(id_, extra, may_pass_over))
        seats = after.capacities.get(id_, 0)
        if seats < now.capacities.get(id_, 0) and seats < now.taken[id_]:
            if asked.only_free:
                raise ConflictError("seat_is_held", count=now.taken[id_], seats=seats)
            warnings[:] = [warning("seats_overfilled", count=now.taken[id_], seats=seats)]
        return after.ledger

    amend(season, change)
    if extra is not None:
        season.log(by, "set_extra_seats", program=id_, count=extra)
    if may_pass_over is not None:
        season.log(by, "allow_passing" if may_pass_over else "forbid_passing", program=id_)
    return warnings


def count_stated_seats(season: Season, programs: Collection[str]) -> None:
    """Bring these programs' seats into line with the reports that they sent for a round.

    The reports are read within the ledger's change, so the last of two at once decides.
    """

    def change(now: CurrentSeats) -> Ledger:
        latest = season.reload()
        reports = in_parallel(lambda id_: report_now(latest, id_)[0], list(programs))
        return now.ledger.with_capacities({report.id: report.capacity for report in reports})

    unsettle(season, change if season.record.rounds else lambda now: now.ledger)


def about_holders(season: Season) -> Iterator[Problem]:
    """After the release, withdrawing a program takes nobody's seat by itself."""
    for id_ in sorted(season.withdrawn_programs) if season.phase == "released" else ():
        if count := current_seats(season).taken[id_]:
            yield warning(
                "holders_remain", program=season.program_name(id_, season.language), count=count
            )
