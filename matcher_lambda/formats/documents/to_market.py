"""From a checked market document to the core's market, where every population is binary."""

from collections.abc import Iterator, Mapping, Set

from matcher_lambda.core.market import Candidate, Entry, Market, Population, Program
from matcher_lambda.formats.documents.market_document import (
    EntryDocument,
    MarketDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
)

Attributes = Mapping[str, Membership]
# A binary population: the name of the population that it comes from, and its value or "".
_Key = tuple[str, str]


def to_market(document: MarketDocument) -> Market:
    attributes = {candidate.id: candidate.attributes for candidate in document.candidates}
    genders = {g for a in attributes.values() if isinstance(g := a.get("gender"), str) and g}
    candidates = (Candidate(c.id, c.ranking, c.name) for c in document.candidates)
    programs = (to_program(program, attributes, genders) for program in document.programs)
    return Market(
        candidates=tuple(sorted(candidates, key=lambda candidate: candidate.id)),
        programs=tuple(sorted(programs, key=lambda program: program.id)),
        seed=document.seed,
        lottery=document.lottery,
    )


def to_program(
    document: ProgramDocument, attributes: Mapping[str, Attributes], genders: Set[str] = frozenset()
) -> Program:
    """`attributes` holds each candidate's attributes. An entry for any other id is ignored.

    Each of `genders` is a population even if the program ranks nobody in it, so that a target for
    it is seen to be unmet.
    """
    declared = {population.name: population for population in document.populations}
    ranked = [
        (entry.rank, entry.candidate, list(_keys(entry, declared, attributes[entry.candidate])))
        for entry in document.ranking
        if entry.rank is not None and entry.candidate in attributes
    ]
    keys = {key for _, _, own in ranked for key in own}
    for name, population in declared.items():
        keys.update((name, value) for value in population.overrides)
        if population.attribute == "gender":
            keys.update((name, gender) for gender in genders)
    keys.update((name, "") for name in declared.keys() - {name for name, _ in keys})

    numbers = {key: number for number, key in enumerate(sorted(keys))}
    return Program(
        id=document.id,
        name=document.name,
        institution=document.institution,
        capacity=document.capacity,
        populations=tuple(_binary(declared[name], value or None) for name, value in numbers),
        ranking=tuple(
            Entry(candidate, rank, tuple(sorted(map(numbers.__getitem__, own))))
            for rank, candidate, own in sorted(ranked)
        ),
    )


def _keys(
    entry: EntryDocument, declared: Mapping[str, PopulationDocument], attributes: Attributes
) -> Iterator[_Key]:
    for name, population in declared.items():
        membership = entry.populations.get(name)
        if membership in (None, "") and population.attribute is not None:
            membership = attributes.get(population.attribute)
        if membership:
            yield name, "" if membership is True else membership


def _binary(population: PopulationDocument, value: str | None) -> Population:
    return Population(population.name, value, *population.bounds_for(value), population.is_gender)
