"""A program's seats after the release: more or fewer of them, or a program that withdraws."""

from collections.abc import Collection, Iterator
from typing import Annotated

from pydantic import Field, StrictBool, StrictInt

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.seats.gate import amend, unsettle
from matcher_lambda.season.seats.groups import report_now
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger, current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError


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
