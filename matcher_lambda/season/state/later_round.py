"""A later round, as the season's record holds it."""

from datetime import datetime
from typing import Self

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document


class Round(Document):
    """A round takes submissions in intakes of its own, which follow the sealed intake `after`.

    Candidates and programs can submit `until` that time. With no time, only the council can.
    """

    after: int
    until: AwareDatetime | None
    # While its moves are being made, it can be neither reopened nor cancelled.
    is_releasing: bool = False
    run: str | None = None
    released_at: AwareDatetime | None = None

    def open_until(self, until: datetime | None) -> Self:
        return self.copy_with(until=until)

    def releasing(self, is_releasing: bool) -> Self:
        return self.copy_with(is_releasing=is_releasing)

    def released(self, run: str, at: datetime) -> Self:
        return self.copy_with(is_releasing=False, run=run, released_at=at)
