"""A season's roster can say more of a candidate than a market document ever holds."""

from collections.abc import Sequence

from pydantic import Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import CandidateDocument


class Extras(Document):
    """`contacts` are any other phones and addresses, and `private` the council's other columns.

    Both are by heading.
    """

    phone: str | None = None
    parent_email: str | None = None
    contacts: dict[str, str] = Field(default_factory=dict)
    private: dict[str, str] = Field(default_factory=dict)
    # The headings under which the phone and the parent's address were given, with nothing else
    taken_from: tuple[str, ...] = ()


NO_EXTRAS = Extras()


class RosterRow(CandidateDocument):
    """The `extras` are left out wherever the row is written as JSON."""

    extras: Extras = Field(exclude=True)


def with_extras(candidate: CandidateDocument, extras: Extras) -> CandidateDocument:
    return candidate if extras == NO_EXTRAS else RosterRow(**dict(candidate), extras=extras)


def extras_of(candidate: CandidateDocument) -> Extras:
    return candidate.extras if isinstance(candidate, RosterRow) else NO_EXTRAS


def headings_of(rows: Sequence[CandidateDocument]) -> tuple[list[str], list[str]]:
    """The headings of the rows' contact columns, and of their private ones."""
    extras = list(map(extras_of, rows))
    contacts = dict.fromkeys(heading for own in extras for heading in own.contacts)
    return list(contacts), list(dict.fromkeys(heading for own in extras for heading in own.private))
