"""Compare a workspace with a report: the edits after which it says what the report says.

Cells are compared by what they mean, so that "1.0" is "1", and "north high" is "North High".
"""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from hashlib import sha256

from matcher_lambda.formats.documents.market_document import (
    Bounds,
    PopulationDocument,
    ProgramDocument,
    is_gender_name,
)
from matcher_lambda.formats.documents.spellings import value_key
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.season.workspace.cells import PLAN, Cell, Edit, Row, Value
from matcher_lambda.season.workspace.parts import Workspace, empty_workspace, key_of
from matcher_lambda.season.workspace.plan import (
    BARRED,
    ROSTER,
    Population,
    as_cell,
    populations_of,
    rule_in,
)
from matcher_lambda.season.workspace.to_report import number_in

# A row's key, and a field
Address = tuple[str, str]


def edits_toward(
    workspace: Workspace,
    report: Report | None,
    *,
    adds_all: bool,
    keys: Mapping[str, str] | None = None,
) -> list[Edit]:
    """No row is removed. With `adds_all`, those whom the report lists unranked get a row too.

    `keys` are those of the populations that the report knows by other names, by those names.
    """
    wanted = _as_workspace(report, workspace, keys or {})
    goal, edits = _meanings(wanted, adds_all), dict[Address, Edit]()
    asked = fields_from_answers(workspace)
    # Bringing back a row or a population can uncover cells that did not count before.
    for _ in range(3):
        now = _meanings(workspace.with_edits(edits.values()), adds_all)
        unlike = [a for a in {**goal, **now} if now.get(a) != goal.get(a) and a not in edits]
        unlike = [a for a in unlike if a in goal or a[1] not in ("listed", "name")]
        for key, field in unlike:
            theirs, own = wanted.rows.get(key), workspace.rows.get(key)
            value = theirs.cell(field).value if theirs else None
            id_ = next(row for row in (own, theirs) if row).id
            # An empty cell would go on saying what the answer says.
            if value is None and field in asked and asked[field].answered(id_):
                value = False
            seen = own.cell(field).value if own else None
            edits[key, field] = Edit.model_construct(
                row=id_, field=field, value=value, seen=(seen,)
            )
        if not unlike:
            break
    return [edit for edit in edits.values() if edit.value not in edit.seen]


def fields_from_answers(workspace: Workspace) -> dict[str, Population]:
    plan = workspace.plan
    return {own.field: own for own in workspace.populations if plan.text(f"from-{own.key}")}


def address_of(workspace: Workspace, edit: Edit) -> Address:
    return key_of(workspace.season, edit.row), edit.field


def _meanings(workspace: Workspace, counts_unranked: bool) -> dict[Address, object]:
    plan, populations = workspace.plan, workspace.populations
    rows = {key: row for key, row in workspace.rows.items() if row.is_listed}
    meant: dict[Address, object] = {(PLAN, "capacity"): _number(plan, "capacity")}
    meant[PLAN, "priority"] = _rule(plan)
    for population in populations:
        own = _of_population(plan, population, rows.values())
        meant |= {(PLAN, field): meaning for field, meaning in own}
    by_field = {population.field: population for population in populations}
    asked = set(fields_from_answers(workspace))
    for key, row in rows.items():
        rank = _number(row, "rank")
        meant[key, "rank"] = rank = None if rank == BARRED and not plan.text("priority") else rank
        if counts_unranked or rank is not None:
            meant[key, "listed"], meant[key, "name"] = True, clean(row.text("name")) or None
        fields = row.cells.keys() & by_field.keys() | asked
        for population in map(by_field.__getitem__, fields):
            said = population.membership_of(row)
            is_text = isinstance(said, str)
            meant[key, population.field] = (
                value_key(population.name, str(said)) if is_text else said
            )
    return {address: meaning for address, meaning in meant.items() if meaning is not None}


def _of_population(plan: Row, own: Population, rows: Iterable[Row]) -> Iterator[tuple[str, object]]:
    typed = (own.membership_of(row) for row in rows if own.kind == "values")
    has_values = own.attribute or own.exceptions or any(isinstance(said, str) for said in typed)
    yield f"kind-{own.key}", own.kind if has_values else "binary"
    yield f"name-{own.key}", own.name
    yield f"gender-{own.key}", None if own.gender == is_gender_name(own.name) else own.gender
    for ending in own.exceptions:
        yield f"exception-{ending}", True
        yield f"value-{ending}", value_key(own.name, plan.text(f"value-{ending}"))
    for field in (f"{end}-{e}" for e in (own.key, *own.exceptions) for end in ("min", "max")):
        yield field, _number(plan, field)


def _rule(plan: Row) -> object:
    try:
        return rule_in(plan)
    except InputError:
        return plan.text("priority")


def _number(row: Row, field: str) -> float | str | None:
    number = number_in(row.text(field))
    return clean(row.text(field)) or None if number is None else number


def _as_workspace(report: Report | None, like: Workspace, given: Mapping[str, str]) -> Workspace:
    """The report in cells. Its populations have the keys that they have in `like`."""
    if report is None:
        return empty_workspace(like.season)
    program, known = report.program, {fold(own.name): own for own in populations_of(like.plan)}
    keys = {
        own.name: given.get(own.name) or _key_for(own.name, at, known, like.plan, program)
        for at, own in enumerate(program.populations)
    }
    plan: dict[str, Value] = {"capacity": _text(program.capacity)}
    plan["priority"] = as_cell(program.priority)
    for own in program.populations:
        plan |= _population_values(program, own, keys[own.name], like.plan)
    rows = [
        _row(
            entry.candidate,
            {
                "listed": True,
                "name": report.names.get(entry.candidate),
            }
            | {"rank": _text(entry.rank) or (None if program.priority is None else BARRED)}
            | {f"in-{keys[n]}": said for n, said in entry.populations.items() if n in keys},
        )
        for entry in program.ranking
    ]
    return empty_workspace(like.season).with_rows([_row(PLAN, plan), *rows])


def _key_for(
    name: str, at: int, known: Mapping[str, Population], plan: Row, program: ProgramDocument
) -> str:
    """The key of the population that has this name, or had it before someone renamed it."""
    names = [fold(population.name) for population in program.populations]
    if fold(name) in known and names.index(fold(name)) == at:
        return known[fold(name)].key
    others = (own.key for own in populations_of(plan) if fold(own.name) not in names)
    return next((key for key in others if key.endswith(_mark(name))), f"{at:03}{_mark(name)}")


def _mark(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:8]


def _population_values(
    program: ProgramDocument, own: PopulationDocument, key: str, plan: Row
) -> dict[str, Value]:
    has_values = any(isinstance(e.populations.get(own.name), str) for e in program.ranking)
    kind = "values" if has_values or own.overrides else "binary"
    values: dict[str, Value] = {
        f"kind-{key}": ROSTER + own.attribute if own.attribute else kind,
        f"name-{key}": own.name,
        f"gender-{key}": own.gender,
        **_bound_values(key, own),
    }
    endings = (
        e
        for population in populations_of(plan)
        if population.key == key
        for e in population.exceptions
    )
    known = {value_key(own.name, plan.text(f"value-{ending}")): ending for ending in endings}
    for at, (value, bounds) in enumerate(own.overrides.items()):
        ending = known.pop(value_key(own.name, value), f"{key}-{at:03}{_mark(value)}")
        values |= {f"exception-{ending}": True, f"value-{ending}": value}
        values |= _bound_values(ending, bounds)
    return values


def _bound_values(ending: str, bounds: Bounds | PopulationDocument) -> dict[str, Value]:
    return {f"min-{ending}": _text(bounds.min), f"max-{ending}": _text(bounds.max)}


def _text(number: float | None) -> str | None:
    return None if number is None else f"{Decimal(repr(number)).normalize():f}"


def _row(id_: str, values: Mapping[str, Value]) -> Row:
    return Row(id=id_, cells={f: Cell(value=v) for f, v in values.items() if v not in (None, "")})
