"""What a user says about how to read their file, where the reader's own view is wrong."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal, cast, get_args

from pydantic import AfterValidator, Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError, error

ColumnType = Literal[
    "id",
    "name",
    "first_name",
    "last_name",
    "email",
    # A phone or an address that only the council sees. The detail is its heading.
    "contact",
    "rank",
    # Yes/no or values, whichever its cells are. The detail names the attribute or population.
    "attribute",
    "yes_no",
    "values",
    # The detail is its number.
    "choice",
    # A whole list in one cell.
    "choices",
    # A form's grid: the place that this program, the detail, has on the candidate's list.
    "program",
    # Of a list of programs. The detail is a language, as it can be for a name.
    "institution",
    "place",
    "description",
    "link",
    # Of the populations sheet. The detail says which of its columns.
    "setting",
    # A status, score or note, in a file that goes into a workspace. The detail is its field.
    "team",
    "unused",
]
MEMBERSHIP_TYPES: tuple[ColumnType, ...] = ("attribute", "yes_no", "values")
CHOICE_TYPES: tuple[ColumnType, ...] = ("choice", "choices", "program")


@dataclass(frozen=True, slots=True)
class Meaning:
    """What a column holds. As text it is `type` or `type:detail`."""

    type: ColumnType
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.type}:{self.detail}" if self.detail else self.type

    @classmethod
    def parse(cls, text: str) -> "Meaning":
        type_, _, detail = (part.strip() for part in text.partition(":"))
        is_unnumbered = type_ == "choice" and not re.fullmatch(r"[1-9][0-9]{0,2}", detail)
        if type_ not in get_args(ColumnType) or is_unnumbered:
            raise InputError(error("unknown_meaning", value=text))
        return cls(cast(ColumnType, type_), detail)


UNUSED = Meaning("unused")

_Short = Annotated[StrictStr, Field(max_length=limits.HEADING_LENGTH)]
_MeaningText = Annotated[_Short, AfterValidator(lambda text: str(Meaning.parse(text)))]


class ReadAs(Document):
    """`columns` gives meanings to columns, each named by its heading or letter, or `Sheet!C`.

    `sheets` names those that hold the people or programs. What is not said, the reader decides.
    """

    sheets: Annotated[tuple[_Short, ...], Field(max_length=limits.SHEETS)] | None = None
    columns: Annotated[dict[_Short, _MeaningText], Field(max_length=limits.CHOSEN_COLUMNS)] = Field(
        default_factory=dict
    )
    higher_is_better: StrictBool | None = None


AS_FOUND = ReadAs()
