"""A personal link, a reminder to submit, a receipt, and the word that results are out."""

from collections.abc import Iterator
from datetime import datetime

from matcher_lambda.formats.feedback.rule_words import rule_in_words
from matcher_lambda.season.delivery.letter import (
    Letters,
    ToCandidate,
    ToStaff,
    Writing,
    expands,
    person_at,
    texts,
    writes,
)
from matcher_lambda.season.jobs.job import job_record
from matcher_lambda.season.messages.mailing import mail_results
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.parties.access import candidate_token, staff_token
from matcher_lambda.season.parties.texting import date_text
from matcher_lambda.season.seats.directory import standing_now
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.keys import ALL_PROGRAMS
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.submissions.revisions import (
    missing_programs,
    report_in_force,
    versions_in_force,
)
from matcher_lambda.wording import say


@writes("candidate", "link")
def candidates_link(to: ToCandidate) -> Letters:
    deadline, is_mailing = to.season.deadline_for(to.party), to.notice.is_mailing
    if is_mailing and to.person.withdrawn:
        return None
    letters = to.letter(*_link_words(to, deadline))
    is_coming = is_mailing and deadline >= to.season.now()
    return letters + (to.date_to_parent("list", deadline) if is_coming else [])


@writes("staff", "link")
def staffs_link(to: ToStaff) -> Letters:
    """A lost link goes only to the `address` that asked for it."""
    season, wanted = to.season, to.facts.get("address")
    deadline = min(season.deadline_for(season.program(id_)) for id_ in to.staff.programs)
    letters = to.letter(*_link_words(to, deadline))
    return [own for own in letters if wanted in (None, address_handle(season, own.address or ""))]


def _link_words(to: Writing, deadline: datetime) -> list[str]:
    is_over = to.season.record.release and deadline < to.season.now()
    text = to.say("link_undated" if is_over else "link", deadline=to.time(deadline))
    return [to.say("link_subject"), text, *_earlier_links(to)]


def _earlier_links(to: Writing) -> Iterator[str]:
    """`earlier` has each link's season, handle and generation. A revoked one is left out."""

    def heading(season: Season) -> str:
        title = in_language(season.record.settings.title, to.language)
        return say("mail.link_of_season", to.language, title=title)

    listed = [own.split(":") for own in to.facts.get("earlier", "").split()]
    for season_id, handle, generation in listed:
        try:
            season = Season.load(to.season.deployment, season_id)
        except NotFoundError:
            continue
        links = [
            (staff_token(season, s), "program") for s in season.record.staff if s.handle == handle
        ]
        if person := person_at(season, handle):
            links.append((candidate_token(season, person), "rank"))
        for token, page in links:
            if token.generation == int(generation):
                yield from (heading(season), token.link(season.site_url, to.language, page))
    if listed:
        yield heading(to.season)


@writes("candidate", "reminder")
def reminder_to_rank(to: ToCandidate) -> Letters:
    season, deadline = to.season, to.season.deadline_for(to.party)
    is_open = season.phase_for(to.party, season.now()) == "open"
    if standing_now(season, to.person).list_standing != "missing":
        return None
    if to.notice.by_clock and not (is_open and to.is_fact("date", deadline)):
        return None
    letters = to.letter(*to.words("reminder", deadline=to.time(deadline)))
    return letters + (to.date_to_parent("no_list", deadline) if deadline >= season.now() else [])


@texts("reminder")
def text_to_rank(to: ToCandidate) -> str | None:
    deadline = to.season.deadline_for(to.party)
    return date_text(to.season, to.person, "rank", deadline) if deadline > to.season.now() else None


@writes("staff", "reminder")
def reminder_to_report(to: ToStaff) -> Letters:
    season = to.season
    missing = set(missing_programs(season, versions_in_force(season, ALL_PROGRAMS)))
    parties = map(season.program, (missing - season.withdrawn_programs) & {*to.staff.programs})
    deadlines = [
        season.deadline_for(party)
        for party in parties
        if not to.notice.by_clock
        or (
            to.is_fact("date", season.deadline_for(party))
            and season.phase_for(party, season.now()) == "open"
        )
    ]
    return to.letter(*to.words("reminder", deadline=to.time(min(deadlines)))) if deadlines else None


@expands("release")
def released(to: Writing) -> list[Notice] | None:
    season, run = to.season, to.facts["run"]
    if not (season.record.release and current_seats(season).ledger.run == run):
        return None
    if job_record(season, f"mail-{run}") is None:
        mail_results(season, run, to.facts["by"])
    return []


@writes("candidate", "result", "correction")
def candidates_result(to: ToCandidate) -> Letters:
    if to.person.withdrawn:
        return None
    words, due = to.words(to.notice.kind), to.season.record.settings.confirm_by
    if due and to.notice.kind == "correction":
        return to.letter(*words, to.say("correction_confirm"), page="result")
    if due is None or due < to.season.now():
        return to.letter(*words, page="result")
    letters = to.letter(*words, to.say("result_confirm", date=to.time(due)), page="result")
    return letters + to.date_to_parent("confirm", due)


@texts("result")
def text_of_result(to: ToCandidate) -> str | None:
    """It is the same for those with a seat and those without."""
    due = to.season.record.settings.confirm_by
    return date_text(to.season, to.person, "result", due) if due and due > to.season.now() else None


@writes("staff", "result", "correction")
def staffs_result(to: ToStaff) -> Letters:
    return to.letter(*to.words(to.notice.kind), page="program-result")


@writes("candidate", "receipt")
def receipt_of_list(to: ToCandidate) -> Letters:
    own = standing_now(to.season, to.person)
    if own.submission is None or not to.is_fact("code", own.submission.receipt.code):
        return None
    # The submissions may have been sealed just before this one was stored.
    if standing_now(to.season.reload(), to.person).version != own.version:
        return None
    receipt = own.submission.receipt
    listed = "\n".join(f"{place}. {to.program(id_)}" for place, id_ in enumerate(own.listed, 1))
    words = to.words("receipt", name=to.name, code=receipt.code, time=to.time(receipt.at))
    by_council = [to.say("receipt_by_council")] if "acting" in to.facts else []
    remarks = map(to.say, own.remarks_on_list)
    return to.letter(*words, *filter(None, [listed]), *by_council, *remarks)


@writes("staff", "receipt")
def receipt_of_report(to: ToStaff) -> Letters:
    party = to.season.program(to.facts["program"])
    report = report_in_force(to.season, party)
    if report is None or not to.is_fact("code", report.receipt.code):
        return None
    if versions_in_force(to.season.reload(), party) != versions_in_force(to.season, party):
        return None
    receipt, program = report.receipt, report.content.program
    text = [to.say("receipt", code=receipt.code, time=to.time(receipt.at))]
    text.append(to.say("report_holds", seats=program.capacity, count=len(program.ranking)))
    if program.priority is not None:
        text.append(f"{to.say('report_rule')} {rule_in_words(program.priority, to.language)}")
    if report.by:
        text.append(
            to.say("report_by_council" if "acting" in to.facts else "report_by", name=report.by)
        )
    if "replaces" in to.facts:
        text.append(to.say("report_replaces"))
    return to.letter(to.say("receipt_subject", name=to.program()), *text)


@writes("candidate", "parent_registered", sort="parent")
def parent_of_registration(to: ToCandidate) -> Letters:
    if not to.is_fact("address", address_handle(to.season, to.person.contacts.parent_email or "")):
        return None
    return to.date_to_parent("registered", to.season.record.settings.deadline)
