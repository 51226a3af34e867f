"""What the council changes by hand after the release: one placement, or a program's seats."""

from collections.abc import Collection, Iterator

from pydantic import StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.aftermarket.checks import check_quotas, passes_over
from matcher_lambda.season.aftermarket.groups import report_now
from matcher_lambda.season.aftermarket.vacating import tell_programs
from matcher_lambda.season.mail.emails import mail_may_fail, send_candidate_link
from matcher_lambda.season.parties.roster import CandidateRecord, require_taking_part
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    How,
    Ledger,
    change_ledger,
    current_seats,
    repair_ledger,
    seat_change,
)
from matcher_lambda.season.runs.results import require_in_release
from matcher_lambda.season.state.season import Season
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

    before = current_seats(season)
    if before.seats.get(handle) == program:
        return
    _require_room(before, handle, asked)
    if program is not None:
        _require_fair(season, before, handle, program, asked)
    where = {"program": program} if program else {}
    season.log(by, "place" if program else "free_seat", candidate=handle, **where)

    def change(now: CurrentSeats) -> Ledger:
        if now.seats.get(handle) == program:
            return now.ledger
        _require_room(now, handle, asked)
        how: How = "council" if program else "gave_up"
        return now.ledger.with_changes(seat_change(season, handle, candidate.id, program, how))

    change_ledger(season, change)
    with mail_may_fail():
        send_candidate_link(season, candidate, "seat_changed")
    tell_programs(season, filter(None, [program, asked.instead_of]))


def _require_room(now: CurrentSeats, handle: str, asked: Placement) -> None:
    if now.seats.get(handle) != asked.instead_of:
        raise ConflictError("seat_changed")
    if asked.program is not None and not now.free.get(asked.program):
        raise ConflictError("add_a_seat")


def _require_fair(
    season: Season, now: CurrentSeats, handle: str, program: str, asked: Placement
) -> None:
    if program in season.withdrawn_programs:
        raise ConflictError("program_has_withdrawn")
    if not asked.beyond_quota and check_quotas(season, now, program, handle).broken:
        raise ConflictError("placement_breaks_quota")
    if not asked.passing_over and passes_over(season, now, program, handle):
        raise ConflictError("placement_passes_over")


def allow(
    season: Season, by: str, program_id: str, extra_seats: int | None, may_pass_over: bool | None
) -> None:
    """Set how many seats a program has beyond its report's, and what its offers may do."""
    if extra_seats is not None:
        season.log(by, "set_extra_seats", program=program_id, count=extra_seats)
    if may_pass_over is not None:
        season.log(by, "allow_passing" if may_pass_over else "forbid_passing", program=program_id)
    change_ledger(
        season, lambda now: now.ledger.with_allowances(program_id, extra_seats, may_pass_over)
    )


def count_stated_seats(season: Season, programs: Collection[str]) -> None:
    """Bring these programs' seats into line with the reports that they sent for a round.

    The reports are read within the ledger's change, so the last of two at once decides.
    """

    def change(now: CurrentSeats) -> Ledger:
        latest = season.reload()
        reports = in_parallel(lambda id_: report_now(latest, id_)[0], list(programs))
        return now.ledger.with_capacities({report.id: report.capacity for report in reports})

    if season.record.rounds:
        repair_ledger(season, change)


def about_holders(season: Season) -> Iterator[Problem]:
    """In a round, withdrawing a program takes nobody's seat by itself."""
    for id_ in sorted(season.withdrawn_programs) if season.record.rounds else ():
        if count := current_seats(season).taken[id_]:
            yield warning(
                "holders_remain", program=season.program_name(id_, season.language), count=count
            )
