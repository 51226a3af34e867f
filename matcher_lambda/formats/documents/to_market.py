"""From a checked market document to the core's market, where every population is binary."""

from collections.abc import Mapping, Set

from matcher_lambda.core.market import Candidate, Entry, Market, Population, Program
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.priority import Attributes, ranks_by, rule_of, who_lists

# A binary population: the name of the population that it comes from, and its value or "".
_Key = tuple[str, str]


def to_market(document: MarketDocument, genders: Set[str] = frozenset()) -> Market:
    """If the document is only part of a market, `genders` are those of the whole."""
    attributes = {candidate.id: candidate.attributes for candidate in document.candidates}
    own = {g for a in attributes.values() if isinstance(g := a.get("gender"), str) and g}
    candidates = map(to_candidate, document.candidates)
    listed_by = who_lists(document.candidates)
    programs = (
        to_program(p, attributes, own | genders, listed_by[p.id]) for p in document.programs
    )
    return Market(
        candidates=tuple(sorted(candidates, key=lambda candidate: candidate.id)),
        programs=tuple(sorted(programs, key=lambda program: program.id)),
        seed=document.seed,
        lottery=document.lottery,
    )


def to_candidate(document: CandidateDocument) -> Candidate:
    return Candidate(document.id, document.ranking, document.name, document.attributes)


def to_program(
    document: ProgramDocument,
    attributes: Mapping[str, Attributes],
    genders: Set[str] = frozenset(),
    listed_by: Set[str] = frozenset(),
) -> Program:
    """`attributes` holds each candidate's attributes. An entry for any other id is ignored.

    Each of `genders` is a population even if the program ranks nobody in it, so that a target for
    it is seen to be unmet. `listed_by` are the candidates who have the program on their list.
    """
    declared = {population.name: population for population in document.populations}
    ranked = [
        (
            entry.rank,
            entry.candidate,
            _keys(entry.populations, declared, attributes[entry.candidate]),
        )
        for entry in document.ranking
        if entry.rank is not None and entry.candidate in attributes
    ]
    rule = rule_of(document, attributes, listed_by)
    ranked += [
        (rank, candidate, _keys({}, declared, attributes[candidate]))
        for candidate, rank in ranks_by(rule, document).items()
    ]
    keys = {key for _, _, own in ranked for key in own}
    for name, population in declared.items():
        keys.update((name, value) for value in population.overrides)
        if population.attribute == "gender":
            keys.update((name, gender) for gender in genders)
    keys.update((name, "") for name in declared.keys() - {name for name, _ in keys})

    numbers = {key: number for number, key in enumerate(sorted(keys))}
    written = {e.candidate: e.populations for e in document.ranking if e.rank is None}
    others = listed_by - {candidate for _, candidate, _ in ranked} if declared else ()
    unranked = {c: _keys(written.get(c, {}), declared, attributes[c]) for c in others}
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
        # A value that no ranked candidate has can bar or promote nobody.
        unranked={c: tuple(numbers[k] for k in own if k in numbers) for c, own in unranked.items()},
        rule=rule,
    )


def membership_of(
    written: Attributes, population: PopulationDocument, attributes: Attributes
) -> Membership:
    """What a report's entry says, or if it is silent, the roster."""
    membership = written.get(population.name)
    if membership in (None, "") and population.attribute is not None:
        return attributes.get(population.attribute)
    return membership


def _keys(
    written: Attributes, declared: Mapping[str, PopulationDocument], attributes: Attributes
) -> list[_Key]:
    keys = []
    for name, population in declared.items():
        if membership := membership_of(written, population, attributes):
            keys.append((name, "" if membership is True else membership))
    return keys


def _binary(population: PopulationDocument, value: str | None) -> Population:
    return Population(population.name, value, *population.bounds_for(value), population.is_gender)
