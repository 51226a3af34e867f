"""The council's orders about the outbox itself. The courier carries them out, so none races it."""

from matcher_lambda.season.delivery.letter import Writing, expands
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.notices.outbox import Slip, failed_slips, file_notice, waiting_slips
from matcher_lambda.season.storage.parallel import in_parallel


def _chosen(to: Writing, slips: list[Slip]) -> list[Slip]:
    """Those with the order's `serials`, or else those of its `cause`, or else all."""
    if serials := to.facts.get("serials", "").split():
        return [slip for slip in slips if slip.serial in serials]
    return [
        slip
        for slip in slips
        if slip.way != "group" and to.facts.get("cause", slip.cause) == slip.cause
    ]


@expands("resend")
def resend(to: Writing) -> list[Notice]:
    season = to.season

    def again(slip: Slip) -> None:
        if own := season.store.get(slip.key, Notice):
            filed = file_notice(
                season, season.keys.waiting(slip.lane), own.again(season.now()), slip.serial
            )
            if filed.key != slip.key:
                season.store.discard(slip.key)

    delayed = [slip for slip in waiting_slips(season) if slip.cause]
    in_parallel(again, _chosen(to, delayed + failed_slips(season)))
    return []


@expands("dismiss")
def dismiss(to: Writing) -> list[Notice]:
    in_parallel(to.season.store.discard, [own.key for own in _chosen(to, failed_slips(to.season))])
    return []


@expands("void")
def void(_: Writing) -> None:
    return None
