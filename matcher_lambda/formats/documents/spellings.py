"""One spelling for each value, so that "North High" and "north high" share one quota."""

from collections.abc import Mapping, Sequence

from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.input.text import fold, usual_spellings
from matcher_lambda.formats.input.vocabulary import attribute_key, gender_of

# For each attribute or population: each folded value, and the spelling to use for it.
Spellings = Mapping[str, Mapping[str, str]]


def value_key(label: str, value: str) -> str:
    """A key that all spellings of one value of the attribute or population `label` share."""
    return fold(_standard(label, value))


def roster_spellings(candidates: Sequence[CandidateDocument]) -> Spellings:
    values: dict[str, list[str]] = {}
    for candidate in candidates:
        for attribute, value in candidate.attributes.items():
            if isinstance(value, str):
                values.setdefault(attribute, []).append(_standard(attribute, value))
    return {attribute: usual_spellings(texts) for attribute, texts in values.items()}


def respell_candidate(candidate: CandidateDocument, spellings: Spellings) -> CandidateDocument:
    respelled = candidate.attributes and _respell(candidate.attributes, spellings)
    return candidate.copy_with(attributes=respelled) if respelled else candidate


def respell_program(program: ProgramDocument, roster: Spellings) -> ProgramDocument:
    """Spell each value as the roster does, or else as the report itself mostly does."""
    if not program.populations:
        return program
    spellings: dict[str, Mapping[str, str]] = {}
    populations = []
    for population in program.populations:
        name, overrides = population.name, population.overrides
        # If two overrides differ only in spelling, the program means them as two values.
        if len({value_key(name, value) for value in overrides}) == len(overrides):
            spellings[name] = _population_spellings(population, program, roster)
            overrides = {spellings[name][value_key(name, v)]: b for v, b in overrides.items()}
        if overrides:
            population = population.copy_with(overrides=overrides)
        populations.append(population)
    ranking = tuple(
        entry.copy_with(populations=_respell(entry.populations, spellings))
        if entry.populations
        else entry
        for entry in program.ranking
    )
    return program.copy_with(populations=tuple(populations), ranking=ranking)


def _population_spellings(
    population: PopulationDocument, program: ProgramDocument, roster: Spellings
) -> Mapping[str, str]:
    name = population.name
    used = (*population.overrides, *(entry.populations.get(name) for entry in program.ranking))
    own = usual_spellings(_standard(name, value) for value in used if isinstance(value, str))
    attribute = population.attribute or ""
    of_roster = roster.get(attribute, {})
    return {key: of_roster.get(value_key(attribute, text), text) for key, text in own.items()}


def _respell(memberships: Mapping[str, Membership], spellings: Spellings) -> dict[str, Membership]:
    return {
        label: spellings[label][value_key(label, value)]
        if isinstance(value, str) and label in spellings
        else value
        for label, value in memberships.items()
    }


def _standard(label: str, value: str) -> str:
    return gender_of(value) if attribute_key(label) == "gender" else value
