"""Mail many people their link: to invite them, to remind them, or to say that results are out."""

from collections.abc import Sequence
from typing import Literal, cast

from matcher_lambda.formats.problems import Problem, warning
from matcher_lambda.season.deadline_day import missing_programs
from matcher_lambda.season.jobs.work import Work
from matcher_lambda.season.letters import LetterKind, send_candidate_link, send_staff_link
from matcher_lambda.season.record import Staff
from matcher_lambda.season.roster import candidate_handles, candidate_record
from matcher_lambda.season.submissions import versions_in_force

Audience = Literal["candidates", "staff", "everyone"]


def mail_links(work: Work) -> Sequence[Problem]:
    """A reminder goes only to those who have submitted nothing."""
    season, audience = work.season, work.job.options["audience"]
    kind = cast(LetterKind, work.job.options["letter"])
    submitted = versions_in_force(season) if kind == "reminder" else {}
    withdrawn = {listing.id for listing in season.record.programs if listing.withdrawn}
    missing = set(missing_programs(season, submitted)) - withdrawn
    staffs = season.record.staff if audience != "candidates" else ()
    handles = candidate_handles(season) if audience != "staff" else []
    unreached: list[Staff | str] = []

    def send(addressee: Staff | str) -> None:
        if isinstance(addressee, Staff):
            is_sent = missing.isdisjoint(addressee.programs) or send_staff_link(
                season, addressee, kind
            )
        else:
            one = candidate_record(season, addressee)
            is_sent = one.owns(submitted.get(addressee)) or send_candidate_link(season, one, kind)
        if not is_sent:
            unreached.append(addressee)

    addressees: list[Staff | str] = [*staffs, *handles]
    work.carry_out("sending", send, addressees)
    return [warning("not_mailed", count=len(unreached))] if unreached else []
