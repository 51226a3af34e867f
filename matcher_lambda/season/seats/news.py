"""Who must hear of a write to the ledger."""

from collections.abc import Iterable, Iterator

from matcher_lambda.season.notices.notice import EVERYONE, Notice, notice, program_news
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger
from matcher_lambda.season.state.season import Season

# Those who made a change themselves need no word of it. The withdrawn hear of their withdrawal.
_THEIR_OWN = ("offer", "gave_up")


def news_of(season: Season, old: Ledger, new: Ledger, *, by_council: bool) -> Iterator[Notice]:
    """A corrected release, which starts the ledger anew, has a mailing of its own."""
    if old.run != new.run:
        return
    if (count := len(new.changes) - len(old.changes)) > 0:
        yield changes_made(new, len(old.changes), count, by_council=by_council)
    for offer in set(new.offers).difference(old.offers):
        id_, handle = offer.program, offer.candidate
        if offer.state == "declined":
            yield program_news(season, id_, "offer_declined", at=offer.at).concerning(handle)
        elif offer.state != "accepted":
            kind = "offer" if offer.state == "open" else "offer_withdrawn"
            yield notice("candidate", handle, kind, program=id_, at=offer.at).on("offer", id_)
    for id_, count in new.extra_seats.items():
        if count != old.extra_seats.get(id_, 0):
            yield program_news(season, id_, "extra_seats", count=count)


def changes_made(ledger: Ledger, first: int, count: int, *, by_council: bool = False) -> Notice:
    """One notice, however many seats have moved."""
    facts = _facts(ledger, first) | {"count": count, "by_council": by_council or None}
    return notice("group", EVERYONE, "seats", **facts).on("seats", str(first))


def notices_of_changes(
    season: Season, now: CurrentSeats, indexes: Iterable[int], *, by_council: bool
) -> Iterator[Notice]:
    for index in indexes:
        change, facts = now.ledger.changes[index], _facts(now.ledger, index)
        if change.cause == "merge":
            continue
        before = next(seat for seat, own in now.history(change.candidate) if own is change)
        for id_, kind in ((before, "left"), (change.program, "joined")):
            if id_:
                yield program_news(season, id_, kind, **facts).on(kind, str(index))
        if change.cause != "withdrawn" and (by_council or change.cause not in _THEIR_OWN):
            is_by_hand = change.cause in ("council", *_THEIR_OWN)
            kind = "seat_changed" if is_by_hand else f"seat_{change.cause}"
            own = notice("candidate", change.candidate, kind, **facts).on("seat")
            yield own.with_text(kind == "seat_round")


def _facts(ledger: Ledger, index: int) -> dict[str, object]:
    return {"index": index, "at": ledger.changes[index].at, "how": ledger.changes[index].cause}
