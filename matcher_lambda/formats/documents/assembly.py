"""Join a roster and the programs' reports, which different people typed, into one market."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from matcher_lambda.formats.documents.column_types import (
    MembershipType,
    TypedColumn,
    answer_of,
    type_column,
)
from matcher_lambda.formats.documents.market_checks import check_against_roster
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.priority import columns_in_rules, number_of
from matcher_lambda.formats.documents.program_names import ProgramNames, Programs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.spellings import (
    respell_candidate,
    respell_program,
    roster_spellings,
)
from matcher_lambda.formats.input.ids import RosterIds
from matcher_lambda.formats.input.problems import Place, Problem, warning
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES


def assemble_market(
    candidates: Sequence[CandidateDocument],
    programs: Sequence[ProgramDocument],
    value_attributes: Collection[str] = (),
    names: ProgramNames | None = None,
) -> Reading[MarketDocument]:
    """Attributes get their types, ids are joined apart from zeros, and values get one spelling.

    `value_attributes` hold values even if they look like yes and no. Where a rule asks whom a cell
    names, one of a program's `names` becomes its id.
    """
    known = Programs(names or {own.id: [own.name or own.id] for own in programs})
    naming = columns_in_rules(programs, "named")
    by_id = {candidate.id: candidate for candidate in candidates}
    described = [candidate for candidate in candidates if candidate.attributes]
    columns = _columns(described, programs, value_attributes)
    columns |= {name: _as_ids(columns[name], known) for name in naming & columns.keys()}
    programs = [_naming_ids(program, naming, known) for program in programs]
    described = [_typed(candidate, columns) for candidate in described]
    by_id |= {candidate.id: candidate for candidate in described}
    types = {name: column.type for name, column in columns.items()}
    spellings, roster_ids = roster_spellings(described), RosterIds(by_id)
    if known.has_ids_alike:  # they must not be taken for two spellings of one value
        spellings = {name: own for name, own in spellings.items() if name not in naming}
    attributes = {name for candidate in described for name in candidate.attributes}
    warnings: list[Problem] = []
    joined = []
    for program in programs:
        if not all(entry.candidate in by_id for entry in program.ranking):
            program = program.with_ranking(_with_ids(program, roster_ids))
        for population in program.populations:
            if population.attribute and (type_ := types.get(population.attribute)):
                program = _fitted(program, population, type_, by_id, warnings)
        warnings += check_against_roster(
            program, by_id, attributes, Place(program.id, program=program.name)
        )
        joined.append(respell_program(program, spellings))
    by_id |= {candidate.id: respell_candidate(candidate, spellings) for candidate in described}
    market = MarketDocument(format=1, candidates=tuple(by_id.values()), programs=tuple(joined))
    return Reading(market, warnings)


def _id_or(value: str, known: Programs) -> str:
    meant = known.meant_by(value)
    return meant[0] if len(meant) == 1 else value


def _as_ids(column: TypedColumn, known: Programs) -> TypedColumn:
    if column.type != "values":
        return column
    says = {
        text: _id_or(text, known) if said or known.meant_by(text) else said
        for text, said in column.says.items()
    }
    return TypedColumn(column.type, says)


def _naming_ids(
    program: ProgramDocument, naming: Collection[str], known: Programs
) -> ProgramDocument:
    """A population that such a column fills must name the programs as its cells now do."""
    filled = {own.name for own in program.populations if own.attribute in naming}
    if not filled:
        return program
    populations = (
        own.copy_with(overrides={_id_or(v, known): bounds for v, bounds in own.overrides.items()})
        if own.name in filled
        else own
        for own in program.populations
    )

    def with_ids(entry: EntryDocument) -> EntryDocument:
        texts = {n: v for n, v in entry.populations.items() if n in filled and isinstance(v, str)}
        ids = {name: _id_or(text, known) for name, text in texts.items()}
        return entry.copy_with(populations=entry.populations | ids)

    ranking = tuple(map(with_ids, program.ranking))
    return program.copy_with(populations=tuple(populations), ranking=ranking)


def _columns(
    candidates: Sequence[CandidateDocument],
    programs: Sequence[ProgramDocument],
    value_attributes: Collection[str],
) -> dict[str, TypedColumn]:
    """To a rule, 0 and 1 can be numbers or ids, unless someone else may mean yes and no by them."""
    of_others = {own.attribute for program in programs for own in program.populations}
    own = columns_in_rules(programs) - columns_in_rules(programs, "yes") - of_others
    columns = _typed_attributes((c.attributes for c in candidates), {*value_attributes, *own})
    for name in columns_in_rules(programs, "highest", "lowest") & own & columns.keys():
        numbers = {text: text for text in columns[name].says if number_of(text) is not None}
        columns[name] = TypedColumn("values", {**columns[name].says, **numbers})
    return columns


def _typed_attributes(
    candidates: Iterable[Mapping[str, Membership]], value_attributes: Collection[str]
) -> dict[str, TypedColumn]:
    cells: dict[str, set[Membership]] = {}
    for attributes in candidates:
        for name, value in attributes.items():
            cells.setdefault(name, set()).add(value)
    return {
        name: _column_of(values, "values" if name in value_attributes else None)
        for name, values in cells.items()
    }


def typed_values(
    candidates: Sequence[Mapping[str, Membership]], value_attributes: Collection[str]
) -> dict[str, set[Membership]]:
    """What each attribute can say in a market of the candidates who have these attributes."""
    columns = _typed_attributes(candidates, value_attributes)
    values: dict[str, set[Membership]] = {name: set() for name in columns}
    for name, value in {item for attributes in candidates for item in attributes.items()}:
        values[name].add(columns[name].says[value] if isinstance(value, str) else value)
    return values


def _column_of(cells: Collection[Membership], declared: MembershipType | None) -> TypedColumn:
    """Decide a column's type. Some of its cells may be booleans already, and not text."""
    column = type_column(sorted(c for c in cells if isinstance(c, str)), declared=declared)
    return TypedColumn("yes_no", column.says) if True in cells and not column.type else column


def _typed(candidate: CandidateDocument, columns: Mapping[str, TypedColumn]) -> CandidateDocument:
    typed = {
        name: said
        for name, value in candidate.attributes.items()
        if (said := columns[name].says[value] if isinstance(value, str) else value) is not None
    }
    is_same = typed == candidate.attributes
    return candidate if is_same else candidate.copy_with(attributes=typed)


def _fitted(
    program: ProgramDocument,
    population: PopulationDocument,
    roster_type: MembershipType,
    roster: Mapping[str, CandidateDocument],
    warnings: list[Problem],
) -> ProgramDocument:
    """Fit a population to the roster attribute that fills it.

    If one of the two holds yes and no and the other holds values, the roster is not used.
    """
    name, attribute = population.name, population.attribute or ""
    cells = {entry.populations.get(name) for entry in program.ranking}
    if roster_type == "values" and True not in cells:
        return program
    own = _column_of(cells, None)
    is_alike = own.type in (None, roster_type)
    if not is_alike:
        place = Place(program.id, program=program.name)
        warnings.append(warning("roster_not_used", place, population=name, attribute=attribute))
    # A row for the value "Yes" or "No" makes that answer a population of its own.
    named = {answer_of(value): value for value in population.overrides} if is_alike else {}

    def fitted(entry: EntryDocument) -> EntryDocument:
        said = entry.populations.get(name)
        if own.type != "values" and isinstance(said, str):
            said = own.says[said]
        if said is None and named and entry.candidate in roster:
            said = roster[entry.candidate].attributes.get(attribute)
        said = named.get(said, said) if isinstance(said, bool) else said
        if said == entry.populations.get(name):
            return entry
        return entry.copy_with(populations={**entry.populations, name: said})

    filled = population if is_alike else population.copy_with(attribute=None)
    populations = tuple(
        filled if population.name == name else population for population in program.populations
    )
    ranking = tuple(map(fitted, program.ranking))
    return program.copy_with(populations=populations, ranking=ranking)


def _with_ids(program: ProgramDocument, roster_ids: RosterIds) -> Iterator[EntryDocument]:
    # A second spelling of an id that is already in the ranking stays as typed, and so is reported.
    taken = {entry.candidate for entry in program.ranking}
    for entry in program.ranking:
        id_ = roster_ids.resolve(entry.candidate)
        yield entry if id_ in taken else entry.copy_with(candidate=id_)
        taken.add(id_)


def attributes_of(roster: Iterable[CandidateDocument] | None) -> tuple[str, ...]:
    """The names of the roster's attributes, or the standard ones if there is no roster."""
    if roster is None:
        return STANDARD_ATTRIBUTES
    return tuple(dict.fromkeys(name for candidate in roster for name in candidate.attributes))
