"""A result, and a market's structure, in a few lines."""

from collections import Counter
from collections.abc import Mapping, Sequence

from infra.cli.terminal import out, show_table
from matcher_lambda.core.market import Market
from matcher_lambda.core.result import Change
from matcher_lambda.core.structure import Structure
from matcher_lambda.formats.documents.result_document import ResultDocument, StructureDocument
from matcher_lambda.wording import say

_FIGURES = (
    "programs",
    "seats",
    "candidates_who_ranked",
    "matched",
    "first_choices",
    "blocking_pairs",
    "real_blocking_pairs",
    "unmet_targets",
)
_MOST_CHANGES = 20
_MOST_PROGRAMS = 3


def show_summary(result: ResultDocument, names: Mapping[str, str]) -> None:
    rules = {"mechanism": result.mechanism, "choice": result.choice, "seed": result.seed}
    out.print(say("cli.round_rules" if result.is_round else "cli.rules", **rules), style="bold")
    if figures := result.statistics:
        show_table(("", ""), ((say(f"figure.{name}"), figures[name]) for name in _FIGURES))
    for remark in remarks_on(result):
        out.print(remark)
    if result.is_round:
        out.print(_describe_round(result.changes))
        list_changes(result.changes, names)
    elif result.mechanism == "stable":
        out.print(describe_changes(result.changes))
        list_changes(result.changes, names)
    if result.structure and result.mechanism != "boston":
        show_structure(result.structure, _MOST_PROGRAMS)


def remarks_on(result: ResultDocument) -> list[str]:
    """What must be said even where only JSON was asked for."""
    if result.is_round:
        return []
    remarks = [say("cli.recurred")] if result.recurred else []
    if result.mechanism == "boston":
        remarks.append(say("cli.boston"))
    if result.mechanism == "stable" and result.blocking_pairs:
        remarks.append(say("cli.pairs_remain", count=len(result.blocking_pairs)))
    return remarks


def describe_changes(changes: Sequence[Change]) -> str:
    gains = sum(change.gains for change in changes)
    if not changes:
        return say("cli.no_changes")
    return say("cli.changes", gains=gains, losses=len(changes) - gains)


def _describe_round(changes: Sequence[Change]) -> str:
    placed = sum(change.before is None for change in changes)
    left = sum(not change.gains for change in changes)
    return say("cli.round_changes", placed=placed, left=left, moved=len(changes) - placed - left)


def program_names(market: Market) -> dict[str, str]:
    """What to call each program. One that shares its name goes by its id."""
    times = Counter(own.name for own in market.programs)
    return {own.id: own.name for own in market.programs if own.name and times[own.name] == 1}


def list_changes(changes: Sequence[Change], names: Mapping[str, str]) -> None:
    for change in changes[:_MOST_CHANGES]:
        before, after = (
            names.get(program, program) if program else say("cli.unplaced")
            for program in (change.before, change.after)
        )
        key = "cli.gains" if change.gains else "cli.loses"
        out.print(say(key, candidate=change.candidate, before=before, after=after))
    if len(changes) > _MOST_CHANGES:
        out.print(say("cli.more_in_json", count=len(changes) - _MOST_CHANGES))


def show_structure(structure: StructureDocument, at_most: int | None = None) -> None:
    outside = [program for program in structure.programs if program.obstacle]
    if structure.promised:
        out.print(say("cli.promised"))
    else:
        out.print(say("cli.not_promised", count=len(outside), total=len(structure.programs)))
    for program in structure.programs if at_most is None else outside[:at_most]:
        out.print(f"  {program.program}: {_describe(program, brief=at_most is not None)}")
    if at_most is not None and len(outside) > at_most:
        out.print(say("cli.more_in_check", count=len(outside) - at_most))


def _describe(structure: Structure, *, brief: bool) -> str:
    pairs = structure.crossing[:1] if brief else structure.crossing
    crossing = "; ".join(say("cli.cross", one=one, other=other) for one, other in pairs)
    parts = [
        say("cli.laminar") if structure.laminar else say("cli.not_laminar", crossing=crossing),
        say(f"cli.targets_{structure.targets}"),
    ]
    if structure.laminar and structure.obstacle:
        parts.append(say(f"cli.obstacle_{structure.obstacle.replace('-', '_')}"))
    return "; ".join(parts)
