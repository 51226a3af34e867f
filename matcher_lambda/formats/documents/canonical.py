"""One form for a preference report, whether it was made in the editor, in Excel or in JSON."""

from matcher_lambda.formats.documents.market_document import (
    EntryDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
    is_gender_name,
)
from matcher_lambda.formats.documents.spellings import respell_program
from matcher_lambda.formats.input.text import clean


def canonical(program: ProgramDocument) -> ProgramDocument:
    """The report without invisible characters, variant spellings or redundant keys."""
    ranking = tuple(_entry(entry, program.populations) for entry in program.ranking)
    populations = tuple(map(_population, program.populations))
    tidy = program.copy_with(populations=populations, ranking=ranking)
    return respell_program(tidy, {})


def _population(population: PopulationDocument) -> PopulationDocument:
    name = _tidy(population.name)
    gender = None if population.gender == is_gender_name(name) else population.gender
    overrides = {_tidy(value): bounds for value, bounds in population.overrides.items()}
    if len(overrides) < len(population.overrides):
        overrides = population.overrides
    return population.copy_with(name=name, gender=gender, overrides=overrides)


def _entry(entry: EntryDocument, populations: tuple[PopulationDocument, ...]) -> EntryDocument:
    memberships: dict[str, Membership] = {}
    for population in populations:
        given = entry.populations.get(population.name)
        given = clean(given) if isinstance(given, str) else given
        # False matters only where it overrides the roster's value.
        if given or (given is False and population.attribute):
            memberships[_tidy(population.name)] = given
    return EntryDocument(candidate=_tidy(entry.candidate), rank=entry.rank, populations=memberships)


def _tidy(text: str) -> str:
    return clean(text) or text
