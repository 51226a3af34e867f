"""Whether a report's targets and quotas can do what was meant, once the roster is joined."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import filterfalse

from matcher_lambda.formats.documents.market_document import (
    Bounds,
    CandidateDocument,
    MarketDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.spellings import value_key
from matcher_lambda.formats.documents.to_market import membership_of
from matcher_lambda.formats.input.letters import plain_letters
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import Place, Problem, warning
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, attribute_key

_FEW_VALUES = 6


@dataclass(frozen=True)
class RestOfRoster:
    """What is known of the roster, where a market holds only one program's candidates.

    `values` are those that each attribute has or can have there. They `are_all` if it is known
    that nobody has any other. With `has_unseen`, some of the market's candidates lack their
    attributes.
    """

    values: Mapping[str, Collection[Membership]] = field(default_factory=dict)
    are_all: bool = True
    has_unseen: bool = False


WHOLE_ROSTER = RestOfRoster()


def values_by_attribute(candidates: Iterable[CandidateDocument]) -> dict[str, set[Membership]]:
    values: dict[str, set[Membership]] = {}
    for candidate in candidates:
        for name, value in candidate.attributes.items():
            values.setdefault(name, set()).add(value)
    return values


def check_populations(
    market: MarketDocument, rest: RestOfRoster = WHOLE_ROSTER, *, from_roster: bool = False
) -> Iterator[Problem]:
    """With `from_roster`, only the populations that the roster fills are checked."""
    values = values_by_attribute(market.candidates)
    for name, others in rest.values.items():
        values.setdefault(name, set()).update(others)
    attributes = {candidate.id: candidate.attributes for candidate in market.candidates}
    for program in market.programs:
        for population in program.populations:
            if _has_bounds(population) and (population.attribute or not from_roster):
                of_roster = values.get(population.attribute or "")
                yield from _Check(program, population, attributes, of_roster, rest).problems()


def _has_bounds(population: PopulationDocument) -> bool:
    own = Bounds(min=population.min, max=population.max)
    return any(b.min or b.max is not None for b in (own, *population.overrides.values()))


class _Check:
    """`of_roster` is None if the roster has no such attribute, which has a warning of its own."""

    def __init__(
        self,
        program: ProgramDocument,
        population: PopulationDocument,
        attributes: Mapping[str, Mapping[str, Membership]],
        of_roster: set[Membership] | None,
        rest: RestOfRoster,
    ):
        self._population, self._name, self._rest = population, population.name, rest
        self._place = Place(program.id, program=program.name)
        self._ranks = [entry.rank for entry in program.ranking]
        self._cells = [
            membership_of(entry.populations, population, attributes.get(entry.candidate, {}))
            for entry in program.ranking
        ]
        # Kept apart, since a large roster's values must not be gone over for each program.
        self._own, self._of_roster = set(self._cells), of_roster or set()
        self._is_known = not population.attribute or (rest.are_all and of_roster is not None)

    def problems(self) -> Iterator[Problem]:
        attribute = self._population.attribute
        if any(self._own) or any(self._of_roster):
            yield from self._values_of_nobody()
            yield from self._zero_quotas()
            yield from self._free_text()
        elif attribute and self._is_known:
            yield self._warning("population_unfilled", attribute=attribute)
        elif self._cells and self._is_known:
            yield self._warning("population_empty")

    def _warning(self, code: str, **values: str | int) -> Problem:
        return warning(code, self._place, **{"population": self._name, **values})

    def _is_held(self, value: str) -> bool:
        return bool(value) and (value in self._own or value in self._of_roster)

    def _values_of_nobody(self) -> Iterator[Problem]:
        if not (unheld := list(filterfalse(self._is_held, self._population.overrides))):
            return
        texts = sorted(own for own in self._own | self._of_roster if own and isinstance(own, str))
        label = self._population.attribute or self._name
        # A whole market has one spelling of each value, and the match compares them exactly.
        loose = {value_key(label, text) for text in texts} if self._rest != WHOLE_ROSTER else ()
        is_gender = attribute_key(label) == "gender"
        is_coded = is_gender and not any(map(self._is_held, ("male", "female")))
        for value in unheld:
            if value_key(label, value) in loose:
                continue
            nearest = "" if value in ("male", "female") else Names(texts).nearest(value) or ""
            if is_coded and not nearest:
                given = ", ".join(texts[:_FEW_VALUES]) or "1, 0"
                label_ = f"{self._name} = {value}"
                yield self._warning("gender_of_nobody", population=label_, values=given)
            elif self._is_known or nearest:
                yield self._warning("override_unused", value=value, nearest=nearest)

    def _zero_quotas(self) -> Iterator[Problem]:
        members = Counter(c for c, rank in zip(self._cells, self._ranks, strict=True) if c and rank)
        barred = {
            cell: count
            for cell, count in members.items()
            if self._population.bounds_for(cell if isinstance(cell, str) else None)[1] == 0
        }
        if barred:
            [only, *others] = barred
            label = self._name if others or only is True else f"{self._name} = {only}"
            yield self._warning("quota_of_zero", population=label, count=sum(barred.values()))

    def _free_text(self) -> Iterator[Problem]:
        """Bounds that were meant for all who have anything written, and that land on each text."""
        population = self._population
        is_standard = attribute_key(population.attribute or self._name) in STANDARD_ATTRIBUTES
        is_partly_seen = population.attribute and self._rest.has_unseen
        if is_standard or population.is_gender or population.overrides or is_partly_seen:
            return
        counts = Counter(cell for cell in self._cells if cell and isinstance(cell, str))
        if len(counts) < 2:
            return
        filled, quota = counts.total(), population.max
        has_blanks = filled < len(self._cells)
        misses_quota = quota is not None and max(counts.values()) <= quota < filled
        # Values that are rare, or that few have at all, are remarks. 1 and 2 are yes and no.
        is_odd = (
            len(counts) > filled / 2 or filled < len(self._cells) / 2 or set(counts) == {"1", "2"}
        )
        if is_odd or _are_one_word(counts) or (has_blanks and (population.min or misses_quota)):
            examples = ", ".join(sorted(counts)[:_FEW_VALUES])
            yield self._warning("bounds_on_each_value", count=len(counts), values=examples)


def _are_one_word(texts: Collection[str]) -> bool:
    """As מנגן and מנגנת are, or "plays" and "player"."""
    shortest, *others = sorted(map(plain_letters, texts), key=len)
    stem = shortest[: max(3, len(shortest) - 1)]
    is_word = len(stem) >= 3 and "".join(others).isalpha()
    return is_word and all(own.startswith(stem) and len(own) <= len(stem) + 2 for own in others)
