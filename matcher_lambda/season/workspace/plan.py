"""The plan: a workspace's seats and populations.

It has `capacity`, and for each population `kind-`, `name-`, `min-`, `max-` and `gender-` followed
by its key. A population exists while it has a kind: `binary`, `values`, or `roster:` and the
attribute that fills it. An exception for one value has `exception-`, `value-`, `min-` and `max-`,
followed by the population's key and its own. Populations and exceptions are in their keys' order.
With `from-`, the answers to the question of that id fill whichever of its cells are empty.
`priority` holds the whole rule, as the JSON of a report's `priority`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from pydantic import TypeAdapter, ValidationError

from matcher_lambda.formats.documents.market_document import Membership, Priority
from matcher_lambda.formats.input.problems import InputError, Place, error
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.workspace.cells import Row, is_private

ROSTER = "roster:"
# Under a rule, a row with no rank is left to it, and one with this for a rank is kept out.
BARRED = "-"

_RULE: TypeAdapter[Priority] = TypeAdapter(Priority)


@dataclass(frozen=True)
class Population:
    """`exceptions` are the endings of its exceptions' fields."""

    key: str
    name: str
    kind: str
    gender: bool | None
    exceptions: tuple[str, ...]
    # What the answer of the candidate with this id says.
    answered: Callable[[str], Membership]

    @property
    def attribute(self) -> str | None:
        return self.kind.removeprefix(ROSTER) if self.kind.startswith(ROSTER) else None

    @property
    def field(self) -> str:
        """Its field in a candidate's row."""
        return f"in-{self.key}"

    def membership_of(self, row: Row) -> Membership:
        """Typed values stay in their cells while the population is binary, but do not count."""
        value = row.cell(self.field).value
        value = self.answered(row.id) if value is None else value
        if isinstance(value, str):
            return None if self.kind == "binary" else clean(value) or None
        return value if value or self.attribute else None


def rule_in(plan: Row) -> Priority | None:
    """Raises `InputError` if the cell holds anything else."""
    try:
        return _RULE.validate_json(text) if (text := plan.text("priority")) else None
    except ValidationError:
        raise InputError(error("rule_unreadable", Place(field="priority"))) from None


def as_cell(rule: Priority | None) -> str | None:
    return None if rule is None else _RULE.dump_json(rule).decode()


def population_in(field: str) -> str | None:
    """The key of the population that a field of the plan, or of a candidate's row, is about."""
    keys = field.split("-")[1:]
    return keys[0] if keys and not is_private(field) else None


def populations_of(
    plan: Row, answer: Callable[[str, str], Membership] = lambda question, id_: None
) -> list[Population]:
    """Without `answer`, they are good only for what the plan itself says."""

    def endings(start: str) -> list[str]:
        fields = (f for f, cell in plan.cells.items() if f.startswith(start) and cell.value)
        return sorted(field.partition("-")[2] for field in fields)

    def population(key: str) -> Population:
        kind, gender = plan.text(f"kind-{key}"), plan.cell(f"gender-{key}").value
        exceptions = () if kind == "binary" else tuple(endings(f"exception-{key}-"))
        name = clean(plan.text(f"name-{key}"))
        is_gender = gender if isinstance(gender, bool) else None
        answered = partial(answer, plan.text(f"from-{key}"))
        return Population(key, name, kind, is_gender, exceptions, answered)

    return list(map(population, endings("kind-")))
