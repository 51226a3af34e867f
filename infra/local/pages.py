"""The demo's filters, and what its generated programs say on their pages."""

from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.setup.facts import FactsChange, save_facts
from matcher_lambda.season.setup.program_page import PageChange, save_page
from matcher_lambda.season.state.pages import Fact, FactOption
from matcher_lambda.season.state.season import Season
from matcher_lambda.wording import in_every_language

_OPTIONS = {"region": ("north", "centre", "south"), "length": ("year", "half_year")}
# Of the demo's places, in their order.
_REGIONS = ("north", "north", "south", "centre", "centre", "north")


def fill_pages(season: Season, member: str) -> None:
    facts = tuple(map(_fact, _OPTIONS))
    season = save_facts(season, member, FactsChange(facts=facts), season.language)
    for number, (listing, region) in enumerate(zip(season.record.programs, _REGIONS, strict=True)):
        chosen = {"region": (region,), "length": ("half_year" if number % 3 == 1 else "year",)}
        program = ProgramAccess(season, season.program(listing.id), listing)
        save_page(program, PageChange(contact=f"{listing.id}@example.org", facts=chosen))


def _fact(id_: str) -> Fact:
    options = (FactOption(id=o, label=in_every_language(f"demo.fact_{o}")) for o in _OPTIONS[id_])
    return Fact(id=id_, label=in_every_language(f"demo.fact_{id_}"), options=tuple(options))
