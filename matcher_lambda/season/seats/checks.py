"""What stands against giving someone a free seat directly: a quota, or those who wait for it."""

from dataclasses import dataclass

from matcher_lambda.core.refill import refill_seats
from matcher_lambda.formats.documents.balance import BalanceLine, balance_lines
from matcher_lambda.season.seats.directory import directory_of, standings_of
from matcher_lambda.season.seats.groups import Groups, groups_now, report_now
from matcher_lambda.season.seats.ledger import CurrentSeats
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.state.season import Season


@dataclass(frozen=True)
class QuotaCheck:
    """`unknown` names the populations for which the report says nothing of this candidate."""

    broken: list[BalanceLine]
    unknown: list[str]


def check_quotas(season: Season, now: CurrentSeats, program_id: str, handle: str) -> QuotaCheck:
    """Which quotas the group would exceed with this candidate in it."""
    groups = groups_now(season, now, [program_id], joining={handle: program_id})
    [program] = groups.market.programs
    alone = balance_lines(program, {groups.ids[handle]: program_id})
    own = {(line.population, line.value) for line in alone if line.members}
    broken = [
        line
        for line in groups.balance()
        if (line.population, line.value) in own
        and line.maximum_quota is not None
        and line.members > line.maximum_quota
    ]
    report, entries = report_now(season, program_id, now.ledger.run)
    typed = [population.name for population in report.populations if population.attribute is None]
    return QuotaCheck(broken, [] if handle in entries else typed)


def passes_over(
    season: Season, now: CurrentSeats, program_id: str, handle: str, *, by_program: bool = False
) -> bool:
    """Whether seating this candidate would cost someone the seat that a round would give them.

    `by_program`, someone who waits under its rule is in their own way as in anyone else's. An
    exception for them would tell the program that they have listed it.
    """
    if not season.record.settings.waiting_lists:
        return False
    report, entries = report_now(season, program_id)
    ranked = [
        h for h, e in entries.items() if e.rank is not None and now.seats.get(h) != program_id
    ]
    if report.priority is not None:
        everyone = directory_of(season, TO_THE_END, as_released=True).everyone.items()
        ranked += (h for h, own in everyone if program_id in own.ranking and h not in entries)
    waiting = {
        own.handle: (program_id,)
        for own in standings_of(season, now, ranked)
        if program_id in own.waits_for
    }
    is_unknown = by_program and handle not in entries
    if not waiting.keys() - (set() if is_unknown else {handle}):
        return False

    def placed(groups: Groups) -> set[str]:
        assignment = refill_seats(groups.market, groups.held).assignment
        return {other for other in waiting if assignment[groups.ids[other]]}

    without = placed(groups_now(season, now, [program_id], lists=waiting))
    if is_unknown and handle in without and len(without) >= now.free.get(program_id, 0):
        return True
    with_them = groups_now(season, now, [program_id], lists=waiting, joining={handle: program_id})
    return not without <= placed(with_them)
