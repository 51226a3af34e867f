"""How candidates fared, by the value that each has for an attribute."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from matcher_lambda.core.market import Candidate
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, attribute_named


@dataclass(frozen=True, slots=True)
class BreakdownRow:
    """The candidates who have one `value`: text, yes or no, or None for those who have none."""

    value: str | bool | None
    candidates: int
    candidates_who_ranked: int
    placed: int
    first_choices: int

    @property
    def is_small(self) -> bool:
        """Whether a figure may point at a person. Placements tell of those who ranked."""
        return 0 < (self.candidates_who_ranked or self.candidates) < limits.SMALL_GROUP


def attributes_held(candidates: Iterable[Candidate]) -> list[str]:
    """The standard ones first."""
    names = dict.fromkeys(name for candidate in candidates for name in candidate.attributes)
    return list(dict.fromkeys([*(name for name in STANDARD_ATTRIBUTES if name in names), *names]))


def attribute_meant(typed: str, known: Sequence[str]) -> str:
    """The one of `known` that is named, in any usual spelling or language."""
    if typed in known:
        return typed
    if not known:
        raise InputError(error("no_attributes"))
    name = attribute_named(typed, known) if len(typed) <= limits.HEADING_LENGTH else None
    if name is None:
        raise InputError(error("no_such_attribute", attribute=typed, known=", ".join(known)))
    return name


def rows_by(
    attribute: str, candidates: Iterable[Candidate], assignment: Mapping[str, str | None]
) -> list[BreakdownRow]:
    """The largest group first, and those with no value last."""
    groups: dict[str | bool | None, list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        value = candidate.attributes.get(attribute)
        groups[None if value == "" else value].append(candidate)
    rows = (
        BreakdownRow(
            value,
            candidates=len(group),
            candidates_who_ranked=sum(bool(own.ranking) for own in group),
            placed=sum(assignment[own.id] is not None for own in group),
            first_choices=sum(assignment[own.id] in own.ranking[:1] for own in group),
        )
        for value, group in groups.items()
    )
    return sorted(rows, key=lambda row: (row.value is None, -row.candidates, str(row.value)))
