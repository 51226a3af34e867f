"""Values in a report that fit nobody, or that are nearly another, once the roster is joined."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.spellings import value_key
from matcher_lambda.formats.input.nearest import Names, gender_slips, slips_among
from matcher_lambda.formats.input.problems import Place, Problem, advice, warning
from matcher_lambda.formats.input.vocabulary import attribute_key


def check_values(
    market: MarketDocument,
    listed: Mapping[str, Collection[str]] | None = None,
    *,
    is_roster_whole: bool = True,
) -> Iterator[Problem]:
    """`listed` gives each attribute's known values, even those that no candidate here has."""
    values = values_by_attribute(market.candidates)
    for program in market.programs:
        for population in program.populations:
            attribute = population.attribute or ""
            of_roster = values.get(attribute, set()).union((listed or {}).get(attribute, ()))
            yield from _about(program, population, of_roster, is_roster_whole or not attribute)


def values_by_attribute(candidates: Iterable[CandidateDocument]) -> dict[str, set[str]]:
    values: dict[str, set[str]] = {}
    for candidate in candidates:
        for name, value in candidate.attributes.items():
            if isinstance(value, str):
                values.setdefault(name, set()).add(value)
    return values


def _about(
    program: ProgramDocument, population: PopulationDocument, of_roster: set[str], is_known: bool
) -> Iterator[Problem]:
    name, place = population.name, Place(program.id, program=program.name)
    typed = [t for entry in program.ranking if isinstance(t := entry.populations.get(name), str)]
    if own := set(typed) - of_roster:
        # The roster's spellings count as the usual ones.
        find = gender_slips if attribute_key(name) == "gender" else slips_among
        for value, usual in find([*typed, *sorted(of_roster) * 2]):
            if value in own or usual in own:
                yield advice("alike_values", place, population=name, one=value, other=usual)
    if not population.overrides:
        return
    held = {*typed, *of_roster}
    held |= {"female", "male"} if population.attribute == "gender" else set()
    keys = {value_key(population.attribute or name, value) for value in held}
    for value in population.overrides:
        if value_key(population.attribute or name, value) not in keys:
            nearest = Names(held).nearest(value) or ""
            if is_known or nearest:
                yield warning(
                    "override_unused", place, population=name, value=value, nearest=nearest
                )
