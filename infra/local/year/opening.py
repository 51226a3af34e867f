"""A generated season as the council opens it: its settings, its programs and their pages."""

from infra.local.year.story import Story
from infra.local.year.timetable import AFTERNOON, CONFIRM_BY, RESULTS, ZONE
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.places import ListsChange, save_lists
from matcher_lambda.season.parties.programs import ProgramEntry
from matcher_lambda.season.setup.facts import FactsChange, save_facts
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.setup.program_page import PageChange, save_page
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.pages import Fact, FactOption
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import NewSettings
from matcher_lambda.wording import LANGUAGES, Language, in_every_language, say

_OPTIONS = {"region": ("north", "centre", "south"), "length": ("year", "half_year")}
# Of the catalogue's places, in their order. Programs beyond the named ones take them in turn.
_REGIONS = ("north", "north", "south", "centre", "centre", "north")
NAMED_PROGRAMS = len(_REGIONS)


def open_year(
    deployment: Deployment, story: Story, member: str, language: Language = "he"
) -> Season:
    """The mail and the teams' notes will be in `language`."""
    listings = tuple(_listing(n, own) for n, own in enumerate(story.market.programs))
    new = NewSeason(id="demo", settings=_settings(story, language), programs=listings)
    season = open_season(deployment, new, member, "demo")
    details = [candidate.attributes for candidate in story.market.candidates]
    schools = tuple(sorted({str(own["school"]) for own in details}))
    cities: dict[str, str | None] = {str(own["city"]): str(own["region"]) for own in details}
    save_lists(season, member, ListsChange(schools=schools, cities=cities))
    facts = FactsChange(facts=tuple(map(_fact, _OPTIONS)))
    season = save_facts(season, member, facts, season.language)
    for number, listing in enumerate(season.record.programs):
        length = "half_year" if number % 3 == 1 else "year"
        chosen = {"region": (_REGIONS[number % NAMED_PROGRAMS],), "length": (length,)}
        program = ProgramAccess(season, season.program(listing.id), listing)
        save_page(program, PageChange(contact=f"{listing.id}@example.org", facts=chosen))
    return season


def _settings(story: Story, language: Language) -> NewSettings:
    return NewSettings(
        council=in_every_language("demo.council"),
        title=in_every_language("demo.title"),
        languages=(language, *(own for own in LANGUAGES if own != language)),
        contact="council@example.org",
        privacy=in_every_language("demo.privacy"),
        time_zone=ZONE.key,
        deadline=story.timetable.end_of(0),
        results_expected=story.timetable.at(RESULTS, AFTERNOON),
        confirm_by=story.timetable.end_of(CONFIRM_BY),
        remind_days=(7, 1),
        waiting_lists=True,
        survey=True,
        ask_phone="optional",
        ask_parent="optional",
    )


def _listing(number: int, program: ProgramDocument) -> ProgramEntry:
    like = number % NAMED_PROGRAMS + 1
    key = f"demo.name_{like}" if number < NAMED_PROGRAMS else "demo.name_numbered"
    name: dict[Language, str] = {own: say(key, own, number=number + 1) for own in LANGUAGES}
    return ProgramEntry(
        emails=(f"{program.id}@example.org",),
        id=program.id,
        seats=program.capacity,
        name=name,
        institution=in_every_language("demo.institution") if number < 2 else None,
        place=in_every_language(f"demo.place_{like}"),
        description=in_every_language(f"demo.about_{like}"),
    )


def _fact(id_: str) -> Fact:
    options = (FactOption(id=o, label=in_every_language(f"demo.fact_{o}")) for o in _OPTIONS[id_])
    return Fact(id=id_, label=in_every_language(f"demo.fact_{id_}"), options=tuple(options))
