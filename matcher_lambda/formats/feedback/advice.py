"""Advice on a valid report that may not say what its author means. It never blocks a report."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from matcher_lambda.core.market import Program
from matcher_lambda.core.passes import Promote, passes_of
from matcher_lambda.core.result import ChoiceFunction
from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    Membership,
)
from matcher_lambda.formats.documents.population_checks import RestOfRoster
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.documents.value_checks import check_values
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.problems import NOWHERE, Problem, advice, warning
from matcher_lambda.formats.loading.report import Report

_NEARLY_EVERYONE = 0.9
_MOST_SEATS = 0.75


@dataclass(frozen=True)
class AdviceContext:
    """What is known about a report's candidates, besides the report itself.

    `registered` holds them by the id as the report writes it, or is None if there is no roster to
    ask. With `needs_names`, only those whom the report names correctly are in it. `values` gives
    the values that each attribute is known to have, besides these candidates' own. They
    `are_all_values` if the whole roster has no other.
    """

    choice: ChoiceFunction
    israeli_ids: bool
    registered: Mapping[str, CandidateDocument] | None = None
    attributes: Collection[str] | None = None
    needs_names: bool = False
    value_attributes: Collection[str] = ()
    values: Mapping[str, Collection[Membership]] = field(default_factory=dict)
    are_all_values: bool = False


def if_everyone_came(report: Report, setting: AdviceContext) -> MarketDocument:
    """The market in which all whom the program ranks list it, and nothing else."""
    return _assembled(report, setting).value


def _assembled(report: Report, setting: AdviceContext) -> Reading[MarketDocument]:
    program, registered = report.program, setting.registered or {}
    candidates = [
        CandidateDocument(
            id=entry.candidate,
            name=report.names.get(entry.candidate),
            attributes=known.attributes if (known := registered.get(entry.candidate)) else {},
            ranking=(program.id,),
        )
        for entry in program.ranking
        if entry.rank is not None
    ]
    return assemble_market(candidates, [program], setting.value_attributes)


def advise(report: Report, setting: AdviceContext) -> list[Problem]:
    assembled = _assembled(report, setting)
    [program] = to_market(assembled.value).programs
    is_seen = all(
        candidate.id in (setting.registered or {}) for candidate in assembled.value.candidates
    )
    values = {name: setting.values.get(name, ()) for name in setting.attributes or ()}
    is_known = setting.are_all_values or (is_seen and bool(assembled.value.candidates))
    rest = RestOfRoster(values, are_all=is_known, has_unseen=not is_seen)
    of_roster = [
        *(problem for problem in assembled.warnings if problem.code == "roster_not_used"),
        *check_values(assembled.value, rest),
    ]
    return [
        *_about_seats(program),
        *_about_rank_zero(program, setting.choice),
        *_unreachable_targets(report, program, setting),
        *_targets_for_everyone(program, setting.choice),
        *(replace(problem, place=NOWHERE) for problem in of_roster),
        *_about_ids(report, setting),
    ]


def _about_seats(program: Program) -> Iterator[Problem]:
    seats = program.capacity
    if len(program.ranking) < seats and program.rule is None:
        yield advice("fewer_ranked", ranked=len(program.ranking), seats=seats)
    targets: Counter[str] = Counter()
    for population in program.populations:
        targets[population.name] += population.minimum_target
    for name, total in targets.items():
        if total > seats:
            yield advice("targets_above_seats", population=name, total=total, seats=seats)


def _about_rank_zero(program: Program, choice: ChoiceFunction) -> Iterator[Problem]:
    promised = [entry for entry in program.ranking if entry.rank == 0]
    if choice != "2019":
        yield from [advice("rank_zero_is_no_promise")] if promised else ()
        return
    if len(promised) > program.capacity:
        yield advice("rank_zero_above_seats", promised=len(promised), seats=program.capacity)
    for number, count in Counter(p for entry in promised for p in entry.populations).items():
        population = program.populations[number]
        if population.maximum_quota is not None and count > population.maximum_quota:
            figures = {"promised": count, "quota": population.maximum_quota}
            yield advice("rank_zero_above_quota", population=population.label, **figures)


def _unreachable_targets(
    report: Report, program: Program, setting: AdviceContext
) -> Iterator[Problem]:
    if program.rule:  # it may rank anyone
        return
    members = Counter(population for entry in program.ranking for population in entry.populations)
    # Someone whose roster details we cannot see might be in any population that the roster fills.
    unseen = [
        entry
        for entry in report.program.ranking
        if entry.rank is not None and entry.candidate not in (setting.registered or {})
    ]
    perhaps = {
        population.name: sum(entry.populations.get(population.name) is None for entry in unseen)
        for population in report.program.populations
        if population.attribute
    }
    for number, population in enumerate(program.populations):
        if members[number] + perhaps.get(population.name, 0) < population.minimum_target:
            figures = {"target": population.minimum_target, "members": members[number]}
            yield advice("target_unreachable", population=population.label, **figures)


def _targets_for_everyone(program: Program, choice: ChoiceFunction) -> Iterator[Problem]:
    """Advise against targets that promote nearly everyone, as gender targets did in the paper.

    Under the 2019 choice function gender targets promote less, and so are safe.
    """
    promoting = [
        step.populations for step in passes_of(program, choice) if isinstance(step, Promote)
    ]
    targets = {
        number: program.populations[number]
        for number in sorted(set().union(*promoting))
        if choice != "2019" or not program.populations[number].is_gender
    }
    # Only large targets cause this. Small ones merely lose their effect by it.
    totals: Counter[str] = Counter()
    for target in targets.values():
        totals[target.name] += target.minimum_target
    large = [name for name, total in totals.items() if total >= program.capacity / 3]
    broad = {number for number, target in targets.items() if target.name in large}
    promoted = sum(not broad.isdisjoint(entry.populations) for entry in program.ranking)
    is_everyone = promoted and promoted >= _NEARLY_EVERYONE * len(program.ranking)
    if is_everyone and sum(totals[name] for name in large) >= _MOST_SEATS * program.capacity:
        figures = {"promoted": promoted, "ranked": len(program.ranking)}
        yield advice("promotes_everyone", populations=", ".join(large), **figures)


def _about_ids(report: Report, setting: AdviceContext) -> Iterator[Problem]:
    for population in report.program.populations:
        if (
            population.attribute
            and setting.attributes
            and population.attribute not in setting.attributes
        ):
            yield warning(
                "unknown_attribute", population=population.name, attribute=population.attribute
            )
    nameless = 0
    for entry in report.program.ranking:
        id_, who = entry.candidate, report.called(entry.candidate)
        if entry.rank is None or id_ in (setting.registered or {}):
            continue
        if setting.israeli_ids and ids.is_numeric(id_) and not ids.is_israeli_id(id_):
            yield advice("check_digit", candidate=who)
        elif setting.needs_names and id_ not in report.names:
            nameless += 1
        elif setting.registered is not None:
            yield advice("not_registered", candidate=who)
    if nameless:
        yield advice("nameless", count=nameless)
