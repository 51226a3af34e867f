"""Free the seat of someone who has been withdrawn or erased."""

from collections.abc import Mapping

from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.season.mail.emails import mail_may_fail, send_staff_link
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    Person,
    SeatChange,
    repair_ledger,
)
from matcher_lambda.season.state.season import Season


def vacate(season: Season, ids: Mapping[str, str]) -> None:
    """`ids` gives the id to show for each handle. Each program that loses someone is told."""
    programs: set[str] = set()

    def change(now: CurrentSeats) -> Ledger:
        ledger = now.ledger
        for handle, id_ in ids.items():
            ledger = ledger.off_the_list(handle)
            if program := now.seats.get(handle):
                programs.add(program)
                left = SeatChange(
                    candidate=handle, person=Person(id=id_), program=None, at=season.now()
                )
                ledger = ledger.with_change(left)
        return ledger

    if ids:
        repair_ledger(season, change)
    for program in sorted(programs):
        with mail_may_fail():
            send_staff_link(season, season.staff_of(program), "aftermarket")


def vacate_erased(season: Season, released: MarketDocument) -> None:
    erased = [candidate.id for candidate in released.candidates if candidate.id.startswith(ERASED)]
    vacate(season, {season.candidate(id_).handle: id_ for id_ in erased})
