"""The council's mailings about seats: to the unconfirmed, and before a round."""

import secrets
from collections.abc import Sequence
from typing import Literal

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.messages.mailing import fan_out
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.seats.news import changes_made
from matcher_lambda.season.state.copies import TO_THE_END, Patience
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError

# `confirm` reminds those who have not confirmed. `round` tells everyone who can use an open round.
NoticeKind = Literal["confirm", "round"]


def start_notices(season: Season, by: str, kind: NoticeKind) -> JobRecord:
    current_seats(season)  # refuses before the release
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    if kind == "confirm" and season.record.settings.confirm_by is None:
        raise ConflictError("no_confirmations")
    if kind == "round" and not (season.record.open_round and season.record.open_round.until):
        raise ConflictError("no_round")
    return start_job(season, "notices", secrets.token_hex(8), by, notice=kind)


def send_notices(work: Work) -> Sequence[Problem]:
    season, kind, later = work.season, work.job.options.get("notice"), work.season.record.open_round
    if kind is None:  # a job that version 0.2.0 left unfinished, about a round or a lapse
        ledger = current_seats(season).ledger
        own = (n for n, change in enumerate(ledger.changes) if change.source == work.job.subject)
        post(season, *(changes_made(ledger, index, 1) for index in own))
        return ()
    if kind == "confirm":
        everyone = directory_of(season, work, as_released=True).everyone.values()
        late = (own for own in everyone if own.confirm_by)
        notices = [
            notice("candidate", own.handle, "confirm_seat", date=own.confirm_by).with_text()
            for own in late
        ]
    elif later and later.until:
        notices = round_notices(season, "round", work, until=later.until)
    else:
        raise ConflictError("no_round")
    return fan_out(work, [own.in_mailing() for own in notices])


def round_notices(
    season: Season, kind: str, patience: Patience = TO_THE_END, /, **facts: object
) -> list[Notice]:
    """To all who can use a round."""
    everyone = directory_of(season, patience, as_released=True).everyone.values()
    waiting = (own for own in everyone if own.would_wait and own.has_list)
    staffs = (s for s in season.record.staff if not season.withdrawn_programs >= {*s.programs})
    return [
        *(notice("staff", staff.handle, kind, **facts).on("round") for staff in staffs),
        *(notice("candidate", own.handle, kind, **facts).on("round") for own in waiting),
    ]
