"""The one type for every problem found in an input, and the one way to show it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Literal

from typing_extensions import TypedDict

from matcher_lambda.formats.input.plain_paths import plain_path
from matcher_lambda.formats.input.vocabulary import attribute_label, population_label
from matcher_lambda.wording import Language, say, value_label

Severity = Literal["error", "warning"]

_LONGEST_VALUE = 200
_MOST_SHOWN = 500
_MOST_APART = 3
_MOST_LISTED = 60
# These warnings are never merged, because each is a task about one person.
_TASKS = ("readdressed",)
# No page causes these, and whoever wrote the JSON needs the key as it is spelt.
_ABOUT_KEYS = (
    "json_missing_key",
    "json_unknown_key",
    "json_needs_one_of",
    "json_needs_boolean",
    "json_needs_list",
    "json_needs_object",
)
# The blanks that say whom or what a warning is about, the most telling first.
_SUBJECTS = ("candidate", "id", "one", "value", "heading", "population")


@dataclass(frozen=True, slots=True)
class Place:
    """Where a problem is: a spreadsheet's cell, a `path` into JSON, or a form's `field`.

    Internal: `program` is the name of the program whose id is in `file` or `path`.
    """

    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    path: str | None = None
    field: str | None = None
    program: str | None = None

    def at(self, path: str) -> "Place":
        """One step further into a JSON document."""
        return replace(self, path=f"{self.path} > {path}" if self.path else path)

    def in_plain_words(self, language: Language) -> "Place":
        """For the site. Only someone who has uploaded a file can follow a path into it."""
        if self.file:
            return replace(self, file=self.program) if self.program and not self.path else self
        return replace(self, path=self.path and plain_path(self.path, self.program, language))

    def describe(self, language: Language = "en") -> str:
        parts = (
            self.file and say("problem.place", language, name=self.file),
            self.sheet and say("problem.place", language, name=self.sheet),
            self.row and say("problem.place_row", language, row=str(self.row)),
            self.column and say("problem.place_column", language, column=self.column),
            self.path and say("problem.place", language, name=self.path),
        )
        return ", ".join(part for part in parts if part)


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Problem:
    """An error stops the input from being used; a warning does not.

    `code` names the kind of problem. Internal: `area` is the part of the catalogue that holds its
    message, and `values` fill that message's blanks. Three values add a sentence to any message:
    `nearest`, `also_rows` and `also`.
    """

    code: str
    severity: Severity = "error"
    place: Place = NOWHERE
    values: dict[str, str | int] = field(default_factory=dict)
    area: str = "problem"

    def describe(self, language: Language = "en") -> str:
        """The place, what is wrong and what to do."""
        values = {name: _translated(name, value, language) for name, value in self.values.items()}
        message = say(f"{self.area}.{self.code}", language, **values)
        for name in ("nearest", "also_rows", "also"):
            if self.values.get(name):
                message += " " + say(f"problem.{name}", language, **values)
        place = self.place.describe(language)
        return f"{place}: {message}" if place else message


def _translated(blank: str, value: str | int, language: Language) -> str | int:
    """The genders and the standard attributes are stored in English. What was typed stays."""
    if isinstance(value, int) or language == "en":
        return value
    if blank == "population" and " = " in value:
        name, _, own = value.partition(" = ")
        return population_label(name, own, language)
    if blank == "attribute":
        return attribute_label(value, language)
    return value_label(value, language) if blank == "nearest" else value


class ShownProblem(TypedDict):
    """A problem as a user is shown it. `code` is stable, and `message` may be reworded.

    `place` has those of `file`, `sheet`, `row`, `column`, `path` and `field` that apply.
    """

    code: str
    severity: Severity
    message: str
    place: dict[str, str | int]


def as_json(problems: Iterable[Problem], language: Language) -> list[ShownProblem]:
    return [
        ShownProblem(
            code=problem.code,
            severity=problem.severity,
            message=_for_site(problem, language).describe(language),
            place={k: v for k, v in asdict(problem.place).items() if v and k != "program"},
        )
        for problem in for_display(problems)
    ]


def _for_site(problem: Problem, language: Language) -> Problem:
    if problem.code in _ABOUT_KEYS:
        return problem
    return replace(problem, place=problem.place.in_plain_words(language))


def error(code: str, place: Place = NOWHERE, /, **values: str | int) -> Problem:
    return Problem(code, "error", place, {key: _shorten(v) for key, v in values.items()})


def field_errors(faults: Mapping[str, object]) -> list[Problem]:
    """An error for each field of a form that has a code. A false one means no fault."""
    return [error(str(code), Place(field=name)) for name, code in faults.items() if code]


def warning(code: str, place: Place = NOWHERE, /, **values: str | int) -> Problem:
    return replace(error(code, place, **values), severity="warning")


def advice(code: str, place: Place = NOWHERE, /, **values: str | int) -> Problem:
    """A warning about a valid report that may not say what its author means."""
    return replace(warning(code, place, **values), area="advice")


def _shorten(value: str | int) -> str | int:
    if isinstance(value, str) and len(value) > _LONGEST_VALUE:
        return value[:_LONGEST_VALUE] + "…"
    return value


def as_ranges(numbers: Iterable[int]) -> list[list[int]]:
    """2, 3, 4, 7 as [2, 4], [7, 7]."""
    ranges: list[list[int]] = []
    for number in sorted(set(numbers)):
        if ranges and ranges[-1][1] == number - 1:
            ranges[-1][1] = number
        else:
            ranges.append([number, number])
    return ranges


def describe_ranges(ranges: Iterable[Sequence[int]]) -> str:
    return _listed([f"{first}–{last}" if last > first else str(first) for first, last in ranges])


def _listed(texts: Sequence[str]) -> str:
    return ", ".join([*texts[:_MOST_LISTED], *(["…"] if len(texts) > _MOST_LISTED else [])])


def merge_alike(problems: Iterable[Problem]) -> list[Problem]:
    """Many warnings of one cause in one sheet become the first of them, which lists the others."""
    groups: dict[object, list[Problem]] = {}
    for number, problem in enumerate(problems):
        place, values = problem.place, problem.values
        cause = (problem.code, place.file, place.sheet, place.path)
        is_single = problem.severity == "error" or "others" in values or problem.code in _TASKS
        groups.setdefault(number if is_single else cause, []).append(problem)
    return [problem for alike in groups.values() for problem in _merged(alike)]


def _merged(alike: list[Problem]) -> list[Problem]:
    if len(alike) <= _MOST_APART:
        return alike
    first, *others = alike
    rows = {problem.place.row for problem in alike}
    subject = next((name for name in _SUBJECTS if name in first.values), "")
    if None not in rows and len(rows) > 1:
        listed = {
            "also_rows": describe_ranges(as_ranges(problem.place.row or 0 for problem in others))
        }
    else:
        listed = {"also": _listed([_subject_of(problem, subject) for problem in others])}
    return [replace(first, values={**first.values, **listed, "others": len(others)})]


def _subject_of(problem: Problem, subject: str) -> str:
    text = str(problem.values.get(subject) or problem.place.column or "…")
    meant = problem.values.get("nearest") or problem.values.get("other")
    return f"{text} ({meant}?)" if meant else text


def for_display(problems: Iterable[Problem]) -> list[Problem]:
    """The problems to show, errors first. If there are too many, a last one counts the rest."""
    ordered = sorted(merge_alike(problems), key=lambda problem: problem.severity != "error")
    if len(ordered) <= _MOST_SHOWN:
        return ordered
    return [*ordered[: _MOST_SHOWN - 1], warning("and_more", count=len(ordered) - _MOST_SHOWN + 1)]


class InputError(ValueError):
    """An input cannot be used. `problems` holds all that was found in it, warnings too."""

    def __init__(self, *problems: Problem):
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(problem.describe() for problem in for_display(self.problems))


def raise_errors(problems: Sequence[Problem]) -> None:
    """Stop with all these problems if any of them is an error."""
    if any(problem.severity == "error" for problem in problems):
        raise InputError(*problems)
