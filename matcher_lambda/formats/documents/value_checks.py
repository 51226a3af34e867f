"""All the checks of what a report means, for a market that different people typed."""

from collections.abc import Iterator
from functools import cache

from matcher_lambda.formats.documents.market_document import (
    MarketDocument,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.population_checks import (
    WHOLE_ROSTER,
    RestOfRoster,
    check_populations,
    values_by_attribute,
)
from matcher_lambda.formats.input.nearest import gender_slips, slips_among
from matcher_lambda.formats.input.problems import Place, Problem, advice
from matcher_lambda.formats.input.vocabulary import attribute_key


def check_values(market: MarketDocument, rest: RestOfRoster = WHOLE_ROSTER) -> Iterator[Problem]:
    if not any(program.populations for program in market.programs):
        return
    values = values_by_attribute(market.candidates)

    @cache
    def texts_of(attribute: str) -> set[str]:
        known = (*values.get(attribute, ()), *rest.values.get(attribute, ()))
        return {value for value in known if isinstance(value, str)}

    for program in market.programs:
        for population in program.populations:
            yield from _alike(program, population, texts_of(population.attribute or ""))
    yield from check_populations(market, rest)


def _alike(
    program: ProgramDocument, population: PopulationDocument, of_roster: set[str]
) -> Iterator[Problem]:
    name, place = population.name, Place(program.id, program=program.name)
    typed = [t for entry in program.ranking if isinstance(t := entry.populations.get(name), str)]
    if own := set(typed) - of_roster:
        # The roster's spellings count as the usual ones.
        find = gender_slips if attribute_key(name) == "gender" else slips_among
        for value, usual in find([*typed, *sorted(of_roster) * 2]):
            if value in own or usual in own:
                yield advice("alike_values", place, population=name, one=value, other=usual)
