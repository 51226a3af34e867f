"""What the council has changed about a candidate, a program or the season's dates."""

from collections.abc import Iterator

from matcher_lambda.season.delivery.letter import (
    Letters,
    ToCandidate,
    ToStaff,
    Writing,
    expands,
    writes,
)
from matcher_lambda.season.enrolment.candidates import details_mark
from matcher_lambda.season.notices.dates import CLOSED, dates_in, is_news
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.seats.directory import directory_of, standing_now
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.visits.bookings import bookings_of


def _has_heard(to: ToCandidate | ToStaff) -> bool:
    """Until someone's first mail, the council may still be preparing the season."""
    has_registered = isinstance(to, ToCandidate) and (to.person.claim or to.person.later_claims)
    return to.log.has_had_mail or bool(has_registered)


def _by_council(to: ToCandidate | ToStaff, **values: str) -> Letters:
    return to.letter(to.say("council_subject"), to.say(to.notice.kind, **values))


@writes("candidate", "council_withdrew", "reinstated", sort="council")
def withdrawal(to: ToCandidate) -> Letters:
    return _by_council(to) if to.person.withdrawn == (to.notice.kind != "reinstated") else None


@writes("candidate", "id_changed", sort="council")
def new_id(to: ToCandidate) -> Letters:
    is_so = to.is_fact("id", to.season.id_handle(to.person.id))
    return _by_council(to, id=to.person.id) if is_so else None


@writes("candidate", "merged", sort="council")
def merged(to: ToCandidate) -> Letters:
    is_so = to.facts["other"] in to.season.record.retired
    return _by_council(to, id=to.person.id) if is_so else None


@writes("candidate", "corrected", sort="council")
def corrected(to: ToCandidate) -> Letters:
    if not to.is_fact("details", details_mark(to.season, to.person)):
        return None
    return _by_council(to) if _has_heard(to) else []


@writes("candidate", "link_revoked", sort="council")
def candidates_link_revoked(to: ToCandidate) -> Letters:
    return _revoked(to, to.person.generation)


@writes("staff", "link_revoked", sort="council")
def staffs_link_revoked(to: ToStaff) -> Letters:
    return _revoked(to, to.staff.generation)


def _revoked(to: ToCandidate | ToStaff, generation: int) -> Letters:
    """It holds no new link, since the mailbox may be what leaked the old one."""
    if not to.is_fact("generation", generation):
        return None
    text = to.say("link_revoked", site=to.season.site_url)
    return to.letter(to.say("council_subject"), text, page=None) if _has_heard(to) else []


@writes("candidate", "correction_cancelled", sort="council")
def correction_cancelled(to: ToCandidate) -> Letters:
    return _by_council(to) if int(to.facts["intake"]) in to.season.record.cancelled else None


@writes("candidate", "extension", sort="date")
@writes("staff", "extension", sort="date")
def extension(to: ToCandidate | ToStaff) -> Letters:
    season = to.season
    party = to.party if isinstance(to, ToCandidate) else season.program(to.facts["program"])
    if not to.is_fact("until", season.record.extensions.get(party.handle)):
        return None
    name = to.name if isinstance(to, ToCandidate) else to.program()
    is_open = season.phase_for(party, season.now()) == "open"
    key = "extension" if "until" in to.facts else "extension_ended"
    if not is_open and key == "extension":
        return []
    text = to.say(
        key if is_open else "extension_over", name=name, date=to.time(season.deadline_for(party))
    )
    return to.letter(to.say("date_subject"), text)


@expands("dates")
def dates_moved(to: Writing) -> list[Notice] | None:
    season, dates = to.season, dates_in(to.season.record, to.season.now())
    if not is_news(to.facts, dates):
        return []
    everyone = directory_of(season, TO_THE_END).everyone
    if "deadline" in dates:
        moved = {**dates, "was": to.facts["deadline"]}
        return [
            *(
                notice("staff", own.handle, "deadline_moved", **moved)
                for own in season.record.staff
            ),
            *(notice("candidate", handle, "deadline_moved", **moved) for handle in everyone),
        ]
    earlier = to.moment("confirm_by") if to.facts["confirm_by"] else None
    return [
        notice("candidate", handle, "confirm_moved", date=own.confirm_by).with_text()
        for handle, own in everyone.items()
        if own.confirm_by and own.confirm_by != own.date_under(earlier, int(to.facts["days"]))
    ]


@writes("candidate", "deadline_moved", sort="date")
@writes("staff", "deadline_moved", sort="date")
def deadline_moved(to: ToCandidate | ToStaff) -> Letters:
    season, deadline = to.season, to.season.record.settings.deadline
    if isinstance(to, ToCandidate):
        takes_part = not to.person.withdrawn and season.deadline_for(to.party) == deadline
    else:
        takes_part = not season.withdrawn_programs.issuperset(to.staff.programs)
    is_so = to.facts["deadline"] == dates_in(season.record, season.now()).get("deadline")
    if not (is_so and takes_part and _has_heard(to)):
        return None
    key = "closed_early" if to.facts["deadline"] == CLOSED else "deadline_moved"
    return to.letter(to.say("date_subject"), to.say(key, date=to.time(deadline)))


@expands("program")
def program_left_or_returned(to: Writing) -> Iterator[Notice] | None:
    season, id_ = to.season, to.facts["program"]
    if not to.is_fact("withdrawn", id_ in season.withdrawn_programs):
        return None
    kind = "program_withdrew" if id_ in season.withdrawn_programs else "program_returned"
    applicants = bookings_of(season, id_).applications
    everyone = directory_of(season, TO_THE_END).everyone
    concerned = [
        h for h, own in everyone.items() if id_ in (*own.listed, own.seat) or h in applicants
    ]
    return iter(
        [
            notice("staff", season.staff_of(id_).handle, kind, program=id_).on("program", id_),
            *(notice("candidate", h, kind, program=id_).on("program", id_) for h in concerned),
        ]
    )


@writes("candidate", "program_withdrew", "program_returned", sort="council")
@writes("staff", "program_withdrew", "program_returned", sort="council")
def program_withdrew(to: ToCandidate | ToStaff) -> Letters:
    season, id_, kind = to.season, to.facts["program"], to.notice.kind
    if (id_ in season.withdrawn_programs) != (kind == "program_withdrew"):
        return None
    subject, text = to.words(kind, program=to.program())
    if isinstance(to, ToStaff):
        return (
            to.letter(subject, to.say(f"{kind}_staff", program=to.program()))
            if _has_heard(to)
            else []
        )
    own = standing_now(season, to.person)
    if own.has_withdrawn:
        return None
    if own.seat and own.seat != id_ and id_ not in own.ranking[: own.ranking.index(own.seat)]:
        return []
    can_rank = season.phase_for(to.party, season.now()) == "open"
    return to.letter(subject, text, *([to.say("check_list")] if can_rank else []))
