"""What a user says about how to read their file, where the reader's own view is wrong."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal, Self, cast, get_args

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.encodings import Encoding, usual_name
from matcher_lambda.formats.input.problems import InputError, error

ColumnType = Literal[
    "id",
    "name",
    "first_name",
    "last_name",
    "email",
    # The candidate's own phone and their parent's address, as registration asks for them.
    "phone",
    "parent_email",
    # Any other phone or address, which only the council sees. The detail is its heading.
    "contact",
    # Anything else that only the council sees. The detail is its heading.
    "private",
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
EXTRA_TYPES: tuple[ColumnType, ...] = ("phone", "parent_email", "contact", "private")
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


_Value = Annotated[StrictStr, Field(max_length=limits.CELL_LENGTH)]
_AT_MOST = Field(max_length=limits.CHOSEN_COLUMNS)
_AnyName = BeforeValidator(lambda name: usual_name(name) if isinstance(name, str) else name)

UnknownColumns = Literal["shown", "private"]


class ReadAs(Document):
    """A column is named by its heading or letter, or `Sheet!C`. The reader decides the rest.

    `columns` gives meanings to columns, and `sheets` names those that hold the people or programs.
    For a column, `values` says what to read in place of some of its values, and `leave_out` lists
    the values whose rows are not read. `encoding` is a CSV file's.

    `unknown_columns` says whether programs are `shown` the columns of a roster that the season does
    not know. By default they are not if the roster has been reviewed, and are if it has not.
    """

    sheets: Annotated[tuple[_Short, ...], Field(max_length=limits.SHEETS)] | None = None
    columns: Annotated[dict[_Short, _MeaningText], _AT_MOST] = Field(default_factory=dict)
    higher_is_better: StrictBool | None = None
    values: Annotated[dict[_Short, Annotated[dict[_Value, _Short], _AT_MOST]], _AT_MOST] = Field(
        default_factory=dict
    )
    leave_out: Annotated[dict[_Short, Annotated[tuple[_Value, ...], _AT_MOST]], _AT_MOST] = Field(
        default_factory=dict
    )
    encoding: Annotated[Encoding, _AnyName] | None = None
    unknown_columns: UnknownColumns | None = None

    def by_default(self, unknown_columns: UnknownColumns) -> Self:
        return self.copy_with(unknown_columns=self.unknown_columns or unknown_columns)


AS_FOUND = ReadAs()
