"""A generated season to try the portal on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from functools import partial
from itertools import cycle
from zoneinfo import ZoneInfo

from infra.generation.market import Size, generate_market
from infra.local.cast import Cast, Progress
from infra.local.pages import fill_pages
from infra.local.teamwork import assess
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    ProgramDocument,
)
from matcher_lambda.formats.input import limits
from matcher_lambda.season.parties.access import CandidateAccess, ProgramAccess, StaffAccess
from matcher_lambda.season.parties.places import ListsChange, save_lists
from matcher_lambda.season.parties.programs import ProgramEntry
from matcher_lambda.season.parties.roster import candidate_record
from matcher_lambda.season.setup.colleagues import NewColleague, add_colleague
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import NewSettings
from matcher_lambda.season.state.tickets import issue_ticket, read_ticket
from matcher_lambda.season.submissions.rankings import submit_ranking
from matcher_lambda.season.submissions.revisions import Ranking
from matcher_lambda.season.visits.applications import apply_to
from matcher_lambda.season.visits.days import DayRequest, save_day
from matcher_lambda.wording import in_every_language, say

_SIZE = Size(candidates=200, programs=6, seats=150)
_VISITORS = 5
_ZONE = "Asia/Jerusalem"


@dataclass(frozen=True)
class Demo:
    """The candidate has yet to submit. Everyone else has."""

    candidate: Token
    staff: Token
    council: Token


def seed_demo(deployment: Deployment, progress: Progress) -> Demo:
    market = generate_market(_SIZE, "demo")
    visitor, *others = market.candidates
    listings = tuple(_listing(n, program) for n, program in enumerate(market.programs, start=1))
    new = NewSeason(id="demo", settings=_settings(deployment.now()), programs=listings)
    member = say("demo.member")
    season = open_season(deployment, new, member, "demo")
    cast = Cast(season, admit_member(deployment, member), progress)
    details = [candidate.attributes for candidate in market.candidates]
    schools = tuple(sorted({str(person["school"]) for person in details}))
    cities: dict[str, str | None] = {
        str(person["city"]): str(person["region"]) for person in details
    }
    save_lists(season, member, ListsChange(schools=schools, cities=cities))
    cast.import_roster(market.candidates)
    names = {candidate.id: candidate.name or "" for candidate in market.candidates}
    reports = [_having_met(visitor.id, program) for program in market.programs]
    cast.all_do("reports", partial(cast.submit_report, names=names), reports)
    cast.all_do("rankings", partial(_submit, season), others)
    cast.all_do("visits", partial(_open_to_visitors, cast, others), market.programs)
    fill_pages(season, member)
    _work_as_a_team(season, market.programs[0].id, others)
    staff = cast.staff_token(market.programs[0].id)
    return Demo(cast.candidate_token(visitor.id), staff, cast.council_token)


def _submit(season: Season, candidate: CandidateDocument) -> None:
    """The same three steps without the web server between them, so that the demo starts sooner."""
    party = season.candidate(candidate.id)
    ticket = issue_ticket(season, party.handle, limits.RANKING_BYTES).ticket
    key = season.keys.upload(read_ticket(season, party.handle, ticket).id)
    season.store.create(key, Ranking(ranking=candidate.ranking))
    submit_ranking(season, party, ticket)


def _open_to_visitors(
    cast: Cast, candidates: Sequence[CandidateDocument], program: ProgramDocument
) -> None:
    """Two visit days, which some of those who list the program have booked."""
    season = cast.season
    party = season.program(program.id)
    staff = ProgramAccess(season, party, season.listing(party.handle))
    for days in (2, 4):
        start = datetime.combine(season.now().date() + timedelta(days), time(10), ZoneInfo(_ZONE))
        place, end = season.name_of(staff.listing.place or program.id), start + timedelta(hours=6)
        bookings = save_day(
            staff, DayRequest(starts_at=start, ends_at=end, place=place, limit=_VISITORS)
        ).value
    applicants = [candidate for candidate in candidates if program.id in candidate.ranking][
        :_VISITORS
    ]
    for candidate, day in zip(applicants, cycle([*bookings.days, None]), strict=False):
        party = season.candidate(candidate.id)
        apply_to(
            CandidateAccess(season, party, candidate_record(season, party.handle)), program.id, day
        )


def _work_as_a_team(
    season: Season, program_id: str, candidates: Sequence[CandidateDocument]
) -> None:
    """Two named colleagues have assessed those who list the program, but for its next visitors."""
    director = StaffAccess(season, season.staff_of(program_id))
    met = [candidate for candidate in candidates if program_id in candidate.ranking][_VISITORS:]
    for number in (1, 2):
        name = say(f"demo.colleague_{number}", season.language)
        add_colleague(director, NewColleague(name=name), season.language)
        program = director.program(season.program(program_id).handle)
        assess(replace(program, by=name), met)


def _settings(now: datetime) -> NewSettings:
    last_day = now.date() + timedelta(days=7)
    return NewSettings(
        council=in_every_language("demo.council"),
        title=in_every_language("demo.title"),
        contact="council@example.org",
        time_zone=_ZONE,
        deadline=datetime.combine(last_day, time(23, 59), ZoneInfo(_ZONE)),
        results_expected=datetime.combine(last_day + timedelta(days=3), time(16), ZoneInfo(_ZONE)),
        confirm_by=datetime.combine(last_day + timedelta(days=10), time(23, 59), ZoneInfo(_ZONE)),
        waiting_lists=True,
        survey=True,
        ask_phone="optional",
        ask_parent="optional",
    )


def _listing(number: int, program: ProgramDocument) -> ProgramEntry:
    return ProgramEntry(
        emails=(f"{program.id}@example.org",),
        id=program.id,
        name=in_every_language(f"demo.name_{number}"),
        institution=in_every_language("demo.institution") if number <= 2 else None,
        place=in_every_language(f"demo.place_{number}"),
        description=in_every_language(f"demo.about_{number}"),
    )


def _having_met(candidate_id: str, program: ProgramDocument) -> ProgramDocument:
    """Every program ranks the visitor well, so that their own list decides where they go."""
    others = (entry for entry in program.ranking if entry.candidate != candidate_id)
    ranking = (EntryDocument(candidate=candidate_id, rank=1), *others)
    return program.copy_with(ranking=ranking)
