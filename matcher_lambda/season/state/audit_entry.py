"""An entry of the season's log, as it is stored."""

from typing import Self

from pydantic import AwareDatetime, Field

from matcher_lambda.season.storage.store import Record


class AuditEntry(Record):
    """One entry of the log: who did what, and when."""

    id: str
    at: AwareDatetime
    by: str
    what: str
    details: dict[str, str | int | tuple[str, ...]] = Field(default_factory=dict)

    def with_detail(self, name: str, text: str) -> Self:
        return self.copy_with(details=self.details | {name: text})
