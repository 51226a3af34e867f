"""A program's priority rule, as the ranks that it stands for."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from matcher_lambda.core.market import Rule, Step
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    Membership,
    ProgramDocument,
)
from matcher_lambda.formats.input.text import usual_digits

Attributes = Mapping[str, Membership]

# A comma before exactly three digits could also separate thousands, so it is no number here.
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,(?!\d{3}$)\d+)?|\.\d+)([eE][-+]?\d{1,2})?")
_LONGEST_NUMBER = 100


def number_of(value: Membership) -> float | None:
    if not isinstance(value, str) or len(value) > _LONGEST_NUMBER:
        return None
    text = usual_digits(value).strip().removesuffix("%").replace("\u2212", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def who_lists(candidates: Iterable[CandidateDocument]) -> Mapping[str, set[str]]:
    """For any program's id, the ids of those who have it on their list."""
    listed_by: dict[str, set[str]] = defaultdict(set)
    for candidate in candidates:
        for program_id in candidate.ranking:
            listed_by[program_id].add(candidate.id)
    return listed_by


def rule_of(
    program: ProgramDocument, attributes: Mapping[str, Attributes], listed_by: Iterable[str]
) -> Rule | None:
    if program.priority is None:
        return None
    steps = tuple(Step(own.attribute, own.first) for own in program.priority)
    named = {entry.candidate for entry in program.ranking}
    standings = {
        id_: tuple(_standing(step, attributes[id_], program.id) for step in steps)
        for id_ in listed_by
        if id_ not in named
    }
    return Rule(steps, standings)


def _standing(step: Step, attributes: Attributes, program_id: str) -> float:
    value = attributes.get(step.attribute)
    if step.first == "yes":
        return value is not True
    if step.first == "named":
        return value != program_id
    if (number := number_of(value)) is None:
        return math.inf
    return -number if step.first == "highest" else number


def ranks_by(rule: Rule | None, program: ProgramDocument) -> dict[str, float]:
    """They follow the report's own ranks. Equals share one, so that the lottery decides."""
    if rule is None:
        return {}
    rank = max((entry.rank or 0.0 for entry in program.ranking), default=0.0)
    ranks = {}
    for standing in sorted(set(rule.standings.values())):
        # Adding 1 to a huge rank would change nothing.
        ranks[standing] = rank = max(rank + 1, math.nextafter(rank, math.inf))
    return {id_: ranks[standing] for id_, standing in rule.standings.items()}


def with_rules_written_out(market: MarketDocument) -> MarketDocument:
    """The same market, with ranks in place of every rule."""
    attributes = {candidate.id: candidate.attributes for candidate in market.candidates}
    listed_by = who_lists(market.candidates)

    def written_out(program: ProgramDocument) -> ProgramDocument:
        ranks = ranks_by(rule_of(program, attributes, listed_by[program.id]), program)
        entries = (EntryDocument(candidate=id_, rank=ranks[id_]) for id_ in sorted(ranks))
        return program.with_ranking([*program.ranking, *entries]).with_priority(None)

    return market.copy_with(programs=tuple(map(written_out, market.programs)))


def columns_in_rules(programs: Iterable[ProgramDocument], *firsts: str) -> set[str]:
    """The attributes that their rules read: all, or those of steps of these kinds."""
    steps = (step for program in programs for step in program.priority or ())
    return {step.attribute for step in steps if step.first in firsts or not firsts}
