"""What a program's page holds beyond its listing, and the facts by which programs are filtered."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import AwareDatetime, Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.state.settings import Text, within

# The parts of a page that the council's list of programs has too.
ListedPart = Literal["description", "place", "link"]
PictureKind = Literal["logo", "picture"]
PagePart = Literal[ListedPart, "contact", "facts", PictureKind]

PICTURE_NAME = "[a-z0-9]{1,64}"

FactId = Annotated[StrictStr, Field(pattern=r"^[A-Za-z0-9_-]{1,40}$")]
_Label = Annotated[Text, within(limits.FACT_LABEL_LENGTH)]
_Picture = Annotated[str, Field(pattern=f"^{PICTURE_NAME}$")]


class FactOption(Document):
    id: FactId
    label: _Label


class Fact(Document):
    """Such as a region or a length. Pages hold the ids, so a label can change freely."""

    id: FactId
    label: _Label
    options: Annotated[tuple[FactOption, ...], Field(min_length=1, max_length=limits.FACT_OPTIONS)]


class ProgramPage(Document):
    """`facts` has the chosen options of each fact, by id.

    A `logo` or a `picture` is a name, and the site has it at `/pictures/<season>/<name>.webp`.
    """

    contact: Text | None = None
    facts: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    logo: _Picture | None = None
    picture: _Picture | None = None

    @property
    def pictures(self) -> list[str]:
        return [name for name in (self.logo, self.picture) if name]

    def within(self, facts: Sequence[Fact]) -> Self:
        """With only the options that these facts have, in their order."""
        chosen = {
            fact.id: tuple(own.id for own in fact.options if own.id in self.facts.get(fact.id, ()))
            for fact in facts
        }
        return self.copy_with(facts={id_: own for id_, own in chosen.items() if own})


class PageEdit(Document):
    """Who last wrote one part of a page by hand, as the log names them.

    `by` is empty if that was in an earlier season. `displaced` is a fingerprint of what the
    council's list had there before.
    """

    by: str
    at: AwareDatetime
    displaced: str

    def anonymous(self) -> Self:
        return self.copy_with(by="")


# By the program's id
PageEdits = dict[str, dict[PagePart, PageEdit]]
