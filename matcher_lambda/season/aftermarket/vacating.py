"""Free the seat of someone who gives it up, or has been withdrawn or erased."""

import secrets
from collections.abc import Mapping

from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.seats.gate import leave
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger, current_seats
from matcher_lambda.season.seats.seekers import leave_list
from matcher_lambda.season.state.copies import Patience
from matcher_lambda.season.state.season import Season


def give_up(me: CandidateAccess, program: str) -> CurrentSeats:
    """The caller names the program, so that a repeated request cannot give up a newer seat."""
    own = {me.party.handle: me.candidate.id}
    return leave(me.season, own, "gave_up", only_if=lambda now, h: now.seats.get(h) == program).now


def vacate(season: Season, ids: Mapping[str, str]) -> None:
    """`ids` gives the id to show for each handle. Each program that loses someone is told."""
    nonce = secrets.token_hex(8)

    def drop(now: CurrentSeats) -> Ledger:
        ledger = now.ledger.with_nonce(nonce)
        for handle in ids:
            ledger = ledger.off_the_list(handle).interrupted_by(handle)
        return ledger

    if ids:
        leave(season, ids, "withdrawn", also=drop)
        for handle in ids:
            leave_list(season, handle)


def vacate_absent(season: Season, released: MarketDocument, patience: Patience) -> None:
    """Those who were erased, or withdrew, while the run that is now released was being made."""
    erased = [candidate.id for candidate in released.candidates if candidate.id.startswith(ERASED)]
    now, people = current_seats(season), people_of(season, patience).values
    withdrawn = {h: own.id for h, own in people.items() if own.withdrawn and now.seat_of(h)}
    vacate(season, {season.candidate(id_).handle: id_ for id_ in erased} | withdrawn)
