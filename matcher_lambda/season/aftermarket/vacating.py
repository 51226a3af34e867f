"""Free the seat of someone who has been withdrawn or erased."""

from collections.abc import Iterable, Mapping

from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.season.aftermarket.seekers import leave_list
from matcher_lambda.season.mail.emails import mail_may_fail, send_staff_link
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    repair_ledger,
    seat_change,
)
from matcher_lambda.season.state.season import Season


def vacate(season: Season, ids: Mapping[str, str]) -> None:
    """`ids` gives the id to show for each handle. Each program that loses someone is told."""
    programs: set[str] = set()

    def change(now: CurrentSeats) -> Ledger:
        ledger = now.ledger
        for handle, id_ in ids.items():
            ledger = ledger.off_the_list(handle).interrupted_by(handle)
            if program := now.seats.get(handle):
                programs.add(program)
                ledger = ledger.with_changes(seat_change(season, handle, id_, None, "withdrawn"))
        return ledger

    if ids and season.record.release:
        repair_ledger(season, change)
        for handle in ids:
            leave_list(season, handle)
    tell_programs(season, programs)


def tell_programs(season: Season, programs: Iterable[str]) -> None:
    """Tell these programs that their group has changed."""
    for staff in dict.fromkeys(map(season.staff_of, sorted(programs))):
        with mail_may_fail():
            send_staff_link(season, staff, "aftermarket")


def vacate_erased(season: Season, released: MarketDocument) -> None:
    erased = [candidate.id for candidate in released.candidates if candidate.id.startswith(ERASED)]
    vacate(season, {season.candidate(id_).handle: id_ for id_ in erased})
