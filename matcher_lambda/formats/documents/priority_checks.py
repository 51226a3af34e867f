"""Where a priority rule would not order people as its author expects."""

from collections.abc import Callable, Collection, Iterator, Mapping

from matcher_lambda.formats.documents.market_document import (
    MarketDocument,
    Membership,
    ProgramDocument,
)
from matcher_lambda.formats.documents.population_checks import values_by_attribute
from matcher_lambda.formats.documents.priority import columns_in_rules, number_of
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import NOWHERE, Place, Problem, warning

# Where the candidate with this index has this attribute.
PlaceOf = Callable[[int, str], Place]


def check_rules(
    market: MarketDocument, place_of: PlaceOf = lambda _index, _attribute: NOWHERE
) -> Iterator[Problem]:
    if not (market.candidates and columns_in_rules(market.programs)):
        return
    values = values_by_attribute(market.candidates)
    ids = {program.id for program in market.programs}
    for program in market.programs:
        yield from idle_steps(program, values, ids, Place(program.id, program=program.name))
    numbers = sorted(columns_in_rules(market.programs, "highest", "lowest"))
    naming, names = sorted(columns_in_rules(market.programs, "named")), Names(ids)
    for index, candidate in enumerate(market.candidates):
        for name in (*numbers, *naming):
            if not isinstance(value := candidate.attributes.get(name), str):
                continue
            about = {"id": candidate.id, "attribute": name, "value": value}
            if name in numbers and number_of(value) is None:
                yield warning("rule_not_number", place_of(index, name), **about)
            elif name not in numbers and value not in ids:
                nearest = names.nearest(value) or ""
                yield warning("rule_not_program", place_of(index, name), **about, nearest=nearest)


def idle_steps(
    program: ProgramDocument,
    values: Mapping[str, Collection[Membership]],
    program_ids: Collection[str],
    place: Place = NOWHERE,
) -> Iterator[Problem]:
    """`values` are the whole roster's, so that this says nothing of who lists the program."""
    for step in program.priority or ():
        own = values.get(step.attribute, ())
        if step.attribute not in values:
            nearest = Names(values).nearest(step.attribute) or ""
            yield warning("rule_without_column", place, attribute=step.attribute, nearest=nearest)
        elif step.first == "yes":
            if any(isinstance(value, str) for value in own):
                yield warning("rule_needs_yes_or_no", place, attribute=step.attribute)
        elif step.first == "named":
            if not any(value in program_ids for value in own):
                yield warning("rule_needs_programs", place, attribute=step.attribute)
        elif all(number_of(value) is None for value in own):
            yield warning("rule_needs_numbers", place, attribute=step.attribute)
