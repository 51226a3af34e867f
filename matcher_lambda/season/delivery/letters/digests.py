"""The lines of a program's digest. All that waits for one team goes in one mail."""

from collections.abc import Callable, Iterable

from matcher_lambda.formats.input.problems import warning
from matcher_lambda.season.delivery.letter import Letters, ToStaff, person_at, writes
from matcher_lambda.season.delivery.letters.seats import change_in
from matcher_lambda.season.enrolment.candidates import details_mark
from matcher_lambda.season.notices.times import next_morning
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.records.report_entries import entry_mark
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.submissions.revisions import (
    ReportSubmission,
    report_in_force,
    submission_at,
    versions_in_force,
)
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.activity import LONG_WAIT, unanswered

Line = Callable[[ToStaff], str | None]

_MOST_NAMED = 30


def _line(*kinds: str) -> Callable[[Line], Line]:
    def register(line: Line) -> Line:
        @writes("digest", *kinds)
        def write(to: ToStaff) -> Letters:
            # The program may have moved to another institution's link.
            if to.facts["program"] not in to.staff.programs or (text := line(to)) is None:
                return None
            page = "program-result" if to.season.record.release else "program"
            return to.letter(to.say("digest_subject"), f"{to.program()}: {text}", page=page)

        return line

    return register


def _person(to: ToStaff) -> CandidateRecord | None:
    return person_at(to.season, to.notice.about)


def _name(person: CandidateRecord) -> str:
    return person.name or person.id


def _party(to: ToStaff) -> Party:
    return to.season.program(to.facts["program"])


def _advice(to: ToStaff, **values: str) -> str:
    return warning(to.notice.kind, **values).describe(to.language)


@_line("joined", "left")
def group_changed(to: ToStaff) -> str | None:
    """It never says where someone went. One who is being erased has no id in the ledger."""
    if (change := change_in(to)) is None:
        return None
    is_known = change.person.id and change.candidate not in current_seats(to.season).void
    person = person_at(to.season, change.candidate) if is_known else None
    return to.say(f"digest_{to.notice.kind}", name=_name(person) if person else to.say("someone"))


@_line("offer_declined")
def offer_declined(to: ToStaff) -> str | None:
    offer, person = (
        current_seats(to.season).offer(to.notice.about, to.facts["program"]),
        _person(to),
    )
    is_so = offer and offer.state == "declined"
    return to.say("digest_declined", name=_name(person)) if person and is_so else None


@_line("extra_seats")
def extra_seats(to: ToStaff) -> str | None:
    now, id_ = current_seats(to.season), to.facts["program"]
    is_so = to.is_fact("count", now.ledger.extra_seats.get(id_, 0))
    return to.say("digest_seats", count=now.capacities.get(id_, 0)) if is_so else None


@_line("candidate_withdrew", "candidate_returned")
def withdrawal(to: ToStaff) -> str | None:
    person = _person(to)
    is_so = person and person.withdrawn == (to.notice.kind == "candidate_withdrew")
    return _advice(to, id=person.id) if person and is_so else None


@_line("id_changed_hands")
def id_changed_hands(to: ToStaff) -> str | None:
    person = _person(to)
    is_so = person and not to.is_fact("former", details_mark(to.season, person))
    return _advice(to, id=person.id) if person and is_so else None


@_line("correction_cancelled")
def correction_cancelled(to: ToStaff) -> str | None:
    return _advice(to) if int(to.facts["intake"]) in to.season.record.cancelled else None


@_line("entry_erased")
def entry_erased(to: ToStaff) -> str | None:
    report = report_in_force(to.season, _party(to))
    is_so = report and not to.is_fact(
        "report", entry_mark(to.season, report.content.program.model_dump_json())
    )
    return _advice(to) if is_so else None


@_line("entry_moved", "entry_removed")
def entry_moved(to: ToStaff) -> str | None:
    """The entry is named as it stood in the report's earlier version, which an erasure reaches."""
    season, party = to.season, _party(to)
    before = int(to.facts["intake"]), int(to.facts["revision"])
    if versions_in_force(season, party).get(party.handle, before) <= before:
        return None
    report, person = submission_at(season, party, before, ReportSubmission).content, _person(to)
    for entry in report.program.ranking:
        if to.is_fact("entry", entry_mark(season, entry.candidate)):
            called = report.called(entry.candidate)
            if to.notice.kind == "entry_removed":
                return _advice(to, candidate=called)
            return _advice(to, candidate=called, id=person.id) if person else None
    return None


@_line("promise_lifted")
def promise_lifted(to: ToStaff) -> str | None:
    season, report = to.season, report_in_force(to.season, _party(to))
    if report is None:
        return None
    ids = (entry.candidate for entry in report.content.program.ranking)
    own = [id_ for id_ in ids if season.candidate(id_).handle == to.notice.about]
    if not own or own[0] in report.content.promises:
        return None
    return to.say("digest_lifted", name=report.content.called(own[0]))


@_line("applied")
def new_applicants(to: ToStaff) -> str | None:
    settings, bookings = to.season.record.settings, bookings_of(to.season, to.facts["program"])
    applied = bookings.applications.items()
    count, names = _named(
        to, (h for h, own in applied if to.is_fact("morning", next_morning(settings, own.at)))
    )
    return to.say("digest_applied", count=count, names=names) if count else None


def _named(to: ToStaff, handles: Iterable[str]) -> tuple[int, str]:
    people = (person_at(to.season, handle) for handle in handles)
    names = sorted(_name(person) for person in people if person and not person.withdrawn)
    return len(names), ", ".join(names[:_MOST_NAMED]) + ("…" if len(names) > _MOST_NAMED else "")


@_line("unanswered")
def waiting_for_answer(to: ToStaff) -> str | None:
    season = to.season
    waits = unanswered(season, to.facts["program"], bookings_of(season, to.facts["program"]))
    count, names = _named(
        to, (h for h, since in waits.items() if since + LONG_WAIT <= season.now())
    )
    if not count or season.phase != "open":
        return None
    return to.say("digest_unanswered", count=count, days=LONG_WAIT.days, names=names)
