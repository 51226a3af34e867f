"""Priority rules in a season, where a rule can read columns that only the council sees."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    Membership,
    ProgramDocument,
)
from matcher_lambda.formats.documents.population_checks import values_by_attribute
from matcher_lambda.formats.documents.priority import columns_in_rules
from matcher_lambda.formats.documents.priority_checks import idle_steps
from matcher_lambda.formats.input.problems import Problem, error, warning
from matcher_lambda.formats.input.vocabulary import attribute_key
from matcher_lambda.season.parties.roster import CandidateRecord, people_of
from matcher_lambda.season.state.copies import Fresh
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.remembering import while_same


def columns_for_rules(season: Season) -> list[str]:
    """Those from which whoever is calling may build a rule."""
    return [*season.attributes, *(season.record.private_columns if season.acting else ())]


def councils_columns_in(season: Season, programs: Iterable[ProgramDocument]) -> set[str]:
    return columns_in_rules(programs).intersection(season.record.private_columns)


def market_of(
    season: Season,
    candidates: Sequence[CandidateDocument],
    programs: Sequence[ProgramDocument],
    private: Mapping[str, Mapping[str, str]],
    value_attributes: Iterable[str],
) -> MarketDocument:
    """`private` has the council's own cells by id. Rules get those they read, and no quota does."""
    if hidden := councils_columns_in(season, programs):
        candidates = [
            own.with_attributes({n: t for n, t in private.get(own.id, {}).items() if n in hidden})
            for own in candidates
        ]
        programs = [program.without_filling_from(hidden) for program in programs]
    return assemble_market(candidates, programs, set(value_attributes), season.program_names).value


def about_rule(
    season: Season, program: ProgramDocument, previous: ProgramDocument | None
) -> Iterator[Problem]:
    """Nothing here depends on anyone's list."""
    earlier = previous.priority if previous else None
    if program.priority is None:
        yield from [] if earlier is None else [warning("rule_dropped")]
        return
    if barred := [entry for entry in program.ranking if entry.rank is None]:
        yield warning("rule_leaves_out", count=len(barred))
    private = set(map(attribute_key, season.record.private_columns))
    hidden = [own.attribute for own in program.priority if attribute_key(own.attribute) in private]
    if hidden and not season.acting:
        if program.priority != earlier:
            yield error("rule_column_not_shown", attribute=hidden[0])
    elif program.priority and not season.is_exact:
        yield from _idle(season, program)


def _idle(season: Season, program: ProgramDocument) -> Iterator[Problem]:
    """A few made-up people, who between them have every value, stand in for the roster."""
    cells = _cells(people_of(season))
    pairs = ((name, value) for name in columns_in_rules([program]) for value in cells.get(name, ()))
    people = [
        CandidateDocument(id=str(number), attributes={name: value})
        for number, (name, value) in enumerate(pairs)
    ]
    alone = [program.with_ranking(())]
    market = market_of(season, people, alone, {}, season.record.value_attributes)
    values = {name: set[Membership]() for name in columns_for_rules(season)}
    values |= values_by_attribute(market.candidates)
    # A column that nobody has filled yet may still be filled.
    steps = (own for own in program.priority or () if values.get(own.attribute) != set())
    return idle_steps(program.with_priority(tuple(steps)), values, season.program_names)


@while_same
def _cells(people: Fresh[CandidateRecord]) -> Mapping[str, set[Membership]]:
    documents = (own.document.with_attributes(own.private) for own in people.values.values())
    return values_by_attribute(documents)
