"""Make a preference report of a workspace. Statuses, attendance, scores and notes stay behind."""

import re
from functools import lru_cache

from matcher_lambda.formats.documents.market_document import (
    Bounds,
    EntryDocument,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.input.text import clean, usual_digits
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.season.workspace.cells import Row
from matcher_lambda.season.workspace.parts import Workspace
from matcher_lambda.season.workspace.plan import BARRED, Population, rule_in

_NUMBER = re.compile(r"[0-9]{1,15}([.,][0-9]+)?")
_NO_BOUNDS = Bounds()


@lru_cache(maxsize=4096)
def number_in(text: str) -> float | None:
    typed = usual_digits(clean(text))
    return float(typed.replace(",", ".")) if _NUMBER.fullmatch(typed) else None


def report_of(workspace: Workspace, program_id: str, *, is_draft: bool = False) -> Report:
    """Raises `InputError` with every cell that is in the way, each at its field.

    A draft needs no seats, and has the rows that are left to the rule too.
    """
    plan, problems = workspace.plan, list[Problem]()
    season, typed = workspace.season, plan.text("capacity")
    capacity = _count(typed) if typed else season.listing_of(program_id).seats
    if capacity is None and (typed or not is_draft):
        problems.append(error("bad_capacity", Place(field="capacity")))
    populations = workspace.populations
    if len(populations) > limits.POPULATIONS:
        raise_errors([error("too_many_populations", limit=limits.POPULATIONS)])
    documents = [_population(plan, own, populations, problems) for own in populations]
    rows = [row for row in workspace.candidates if row.is_listed]
    if plan.text("priority") and not is_draft:
        rows = [row for row in rows if clean(row.text("rank"))]
    entries = [_entry(row, populations, problems) for row in rows]
    raise_errors(problems)
    names = {row.id: clean(row.name) for row in rows if row.name}
    entries.sort(key=lambda e: (e.rank is None, e.rank, names.get(e.candidate, ""), e.candidate))
    program = ProgramDocument(
        id=program_id,
        capacity=capacity or 0,
        populations=tuple(documents),
        ranking=tuple(entries),
        priority=rule_in(plan),
    )
    return Report(program=program, names=names)


def _count(text: str) -> int | None:
    number = number_in(text)
    return int(number) if number is not None and number.is_integer() else None


def _entry(row: Row, populations: list[Population], problems: list[Problem]) -> EntryDocument:
    typed = row.text("rank")
    if clean(typed) not in ("", BARRED) and number_in(typed) is None:
        place = Place(field=f"rank-{row.id}")
        problems.append(error("bad_rank", place, who=row.name or row.id, rank=typed))
    said = {population.name: population.membership_of(row) for population in populations}
    memberships = {name: value for name, value in said.items() if value is not None}
    return EntryDocument(candidate=row.id, rank=number_in(typed), populations=memberships)


def _population(
    plan: Row, own: Population, populations: list[Population], problems: list[Problem]
) -> PopulationDocument:
    if not own.name or next(p for p in populations if p.name == own.name) is not own:
        problems.append(error("bad_population_name", Place(field=f"name-{own.key}")))
    bounds, overrides = _bounds(plan, own.key, own.name, _NO_BOUNDS, problems), {}
    for ending in own.exceptions:
        value = clean(plan.text(f"value-{ending}"))
        if not value or value in overrides:
            problems.append(error("bad_exception", Place(field=f"value-{ending}"), name=own.name))
        overrides[value] = _bounds(plan, ending, f"{own.name}: {value}", bounds, problems)
    return PopulationDocument(
        name=own.name or own.key,
        attribute=own.attribute or None,
        gender=own.gender,
        min=bounds.min,
        max=bounds.max,
        overrides=overrides,
    )


def _bounds(plan: Row, ending: str, name: str, usual: Bounds, problems: list[Problem]) -> Bounds:
    counts = {}
    for end in ("min", "max"):
        field = f"{end}-{ending}"
        counts[end] = _count(plan.text(field))
        if counts[end] is None and clean(plan.text(field)):
            problems.append(error("bad_bound", Place(field=field), name=name))
    least, most = (getattr(usual, end) if n is None else n for end, n in counts.items())
    if least is not None and most is not None and least > most:
        problems.append(error("target_above_quota", Place(field=f"min-{ending}"), name=name))
    return Bounds(**counts)
