"""The market document. One of its programs is also the JSON that a program uploads."""

from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainSerializer, Strict, StrictBool, StrictStr

from matcher_lambda.core.market import First
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits

GENDER_NAMES = frozenset(
    {"gender", "sex", "male", "female", "men", "women", "boys", "girls"}
    | {"מגדר", "מין", "בנים", "בנות", "זכר", "נקבה", "גברים", "נשים"}
)


def plain_number(number: object) -> object:
    """JSON does not tell 3.0 from 3, and neither do we."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


Id = Annotated[StrictStr, Field(min_length=1)]
Count = Annotated[int, Strict(), Field(ge=0, le=limits.COUNT), BeforeValidator(plain_number)]
Rank = Annotated[float, Strict(), Field(ge=0, allow_inf_nan=False), PlainSerializer(plain_number)]
CandidateRanking = Annotated[tuple[Id, ...], Field(max_length=limits.RANKING_PROGRAMS)]
# True is membership of a binary population, and text a value of a multi-valued one.
Membership = StrictStr | StrictBool | None


class CandidateDocument(Document):
    id: Id
    name: StrictStr | None = None
    email: StrictStr | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)
    ranking: CandidateRanking = ()

    def with_attributes(self, more: Mapping[str, Membership]) -> Self:
        return self.copy_with(attributes={**self.attributes, **more})

    def with_ranking(self, programs: Iterable[str]) -> Self:
        return self.copy_with(ranking=tuple(programs))


class Bounds(Document):
    """A minimum target and a maximum quota."""

    min: Count | None = None
    max: Count | None = None


class PopulationDocument(Document):
    name: Id
    attribute: Id | None = None
    gender: StrictBool | None = None
    min: Count | None = None
    max: Count | None = None
    overrides: dict[str, Bounds] = Field(default_factory=dict)

    @property
    def is_gender(self) -> bool:
        return is_gender_name(self.name) if self.gender is None else self.gender

    def bounds_for(self, value: str | None) -> tuple[int, int | None]:
        """The minimum target and the maximum quota of one value, or of a binary population."""
        own = None if value is None else self.overrides.get(value)
        minimum = self.min if own is None or own.min is None else own.min
        maximum = self.max if own is None or own.max is None else own.max
        return minimum or 0, maximum


class EntryDocument(Document):
    """A candidate whom a program has met. A `rank` of null means met but not ranked."""

    candidate: Id
    rank: Rank | None
    populations: dict[str, Membership] = Field(default_factory=dict)

    def for_candidate(self, candidate_id: str) -> Self:
        return self.copy_with(candidate=candidate_id)


class StepDocument(Document):
    """Who comes first: those whose attribute is true, is this program's id, or is a number."""

    attribute: Id
    first: First


Priority = Annotated[tuple[StepDocument, ...], Field(max_length=limits.PRIORITY_STEPS)]


class ProgramDocument(Document):
    """A program's preference report.

    With a `priority`, it also ranks everyone who lists it and whom its `ranking` does not name.
    """

    id: Id
    name: StrictStr | None = None
    institution: StrictStr | None = None
    capacity: Count
    populations: Annotated[
        tuple[PopulationDocument, ...], Field(max_length=limits.POPULATIONS)
    ] = ()
    ranking: tuple[EntryDocument, ...] = ()
    priority: Priority | None = Field(None, exclude_if=lambda priority: priority is None)

    def with_ranking(self, entries: Iterable[EntryDocument]) -> Self:
        return self.copy_with(ranking=tuple(entries))

    def with_priority(self, priority: Priority | None) -> Self:
        return self.copy_with(priority=priority)

    def with_columns_renamed(self, new: Mapping[str, str]) -> Self:
        """`new` has a name for each attribute that it reads."""
        populations = (
            own.copy_with(attribute=new[own.attribute]) if own.attribute else own
            for own in self.populations
        )
        steps = (own.copy_with(attribute=new[own.attribute]) for own in self.priority or ())
        priority = None if self.priority is None else tuple(steps)
        return self.copy_with(populations=tuple(populations), priority=priority)

    def without_filling_from(self, attributes: Collection[str]) -> Self:
        kept = (
            own.copy_with(attribute=None) if own.attribute in attributes else own
            for own in self.populations
        )
        return self.copy_with(populations=tuple(kept))

    def with_capacity(self, seats: int) -> Self:
        return self.copy_with(capacity=seats)

    def named(self, name: str, institution: str | None) -> Self:
        return self.copy_with(name=name, institution=institution)


class MarketDocument(Document):
    format: Literal[1] = 1
    seed: StrictStr | None = None
    lottery: tuple[Id, ...] | None = None
    candidates: tuple[CandidateDocument, ...]
    programs: tuple[ProgramDocument, ...]

    def with_lottery(self, seed: str, order: tuple[str, ...] | None) -> Self:
        return self.copy_with(seed=seed, lottery=order)


def is_gender_name(name: str) -> bool:
    return name.casefold() in GENDER_NAMES
