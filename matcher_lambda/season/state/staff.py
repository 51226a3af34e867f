"""Whoever holds an institution's link."""

from typing import Self

from matcher_lambda.formats.documents.json_document import Document


class Staff(Document):
    """The holders of one link, which covers an institution's programs.

    `splits` counts the times that it lost a program. Its team of named staff then starts anew.
    """

    handle: str
    group: str
    programs: tuple[str, ...]
    generation: int = 1
    splits: int = 0

    @property
    def team(self) -> str:
        return f"{self.handle}{self.splits}"

    def revoked(self) -> Self:
        return self.copy_with(generation=self.generation + 1)
