"""The parts of a candidate's record that rosters and registration fill in."""

from collections.abc import Mapping
from typing import Self

from pydantic import Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.input.vocabulary import label_key


class Imported(Document):
    """What rosters have said of a candidate, kept so that a repeat cannot undo a correction."""

    name: str | None = None
    email: str | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)
    phone: str | None = None
    parent_email: str | None = None


class Contacts(Document):
    """What registration may ask beside an address. `parent_consents` is the candidate's word.

    A roster can give the `phone` and the `parent_email` too. `other` holds its remaining contact
    columns, by heading. No program sees those, and no mail goes to them.
    """

    phone: str | None = None
    parent_email: str | None = None
    parent_consents: bool = False
    other: dict[str, str] = Field(default_factory=dict)

    @property
    def texts(self) -> list[str]:
        return list(filter(None, [self.phone, self.parent_email, *self.other.values()]))

    @property
    def phones(self) -> list[str]:
        """Their own, and then the roster's."""
        return [*filter(None, [self.phone]), *self.other.values()]

    def filled_from(self, other: "Contacts") -> "Contacts":
        parent = self if self.parent_email else other
        return parent.copy_with(
            phone=self.phone or other.phone, other=other.with_other(self.other).other
        )

    def with_other(self, texts: Mapping[str, str]) -> Self:
        return self.copy_with(other=with_texts(self.other, texts))

    def without(self, *headings: str) -> Self:
        return self.copy_with(other=without_texts(self.other, *headings))

    def with_own(self, phone: str | None, parent_email: str | None) -> Self:
        """What is not given stays. A consent was one parent's, and does not pass to another."""
        is_same_parent = (parent_email or "").lower() in ("", (self.parent_email or "").lower())
        return self.copy_with(
            phone=phone or self.phone,
            parent_email=parent_email or self.parent_email,
            parent_consents=self.parent_consents and is_same_parent,
        )


def with_texts(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """A heading in another spelling replaces the text under the one that is known."""
    known = {label_key(heading): heading for heading in old}
    return {**old, **{known.get(label_key(heading), heading): t for heading, t in new.items()}}


def without_texts(old: Mapping[str, str], *headings: str) -> dict[str, str]:
    gone = set(map(label_key, headings))
    return {heading: text for heading, text in old.items() if label_key(heading) not in gone}
