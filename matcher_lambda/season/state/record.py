"""The season's own document. All that must change atomically is in it."""

from datetime import datetime
from typing import Literal

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.season.state.settings import Listing, Moment, Settings
from matcher_lambda.season.storage.store import Record

Phase = Literal["open", "closed", "sealed", "released"]
# A demo holds generated data. A rehearsal replays a market exactly, with that market's lottery.
Kind = Literal["real", "demo", "rehearsal"]


class Staff(Document):
    """The holders of one link, which covers an institution's programs."""

    handle: str
    group: str
    programs: tuple[str, ...]
    generation: int = 1


class AuditEntry(Record):
    """One entry of the log: who did what, and when."""

    id: str
    at: AwareDatetime
    by: str
    what: str
    details: dict[str, str | int | tuple[str, ...]] = Field(default_factory=dict)


class Release(Document):
    run: str
    at: AwareDatetime
    seed: str

    @property
    def intake(self) -> int:
        return int(self.run.removeprefix("official-"))


class IdMove(Document):
    """From `intake` on, the id whose own handle is `id_handle` belongs to the person `handle`."""

    id_handle: str
    handle: str
    intake: int


class SeasonRecord(Record):
    """Submissions arrive in an `intake`. A seal ends it for good; reopening starts the next."""

    id: str
    kind: Kind = "real"
    condition: Literal["live", "restoring", "erasing"] = "live"
    # The secret behind the season's links, tickets and handles.
    key: str = Field(repr=False)
    settings: Settings
    programs: tuple[Listing, ...] = ()
    emails: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    staff: tuple[Staff, ...] = ()
    commitment: str
    attributes: tuple[str, ...] = ()
    # Those that the council has said hold values, although they look like yes and no.
    value_attributes: tuple[str, ...] = ()
    intake: int = 1
    closed: bool = False
    sealed: bool = False
    extensions: dict[str, Moment] = Field(default_factory=dict)
    # The last generation of each erased candidate, so that their links stay dead for a successor.
    retired: dict[str, int] = Field(default_factory=dict)
    # Seasons of version 0.1.0 have form 1, in which only an Israeli id loses its separators.
    id_form: Literal[1, 2] = 1
    id_moves: tuple[IdMove, ...] = ()
    # Fingerprints of each changed or merged id with its name, which an old roster still has.
    former_rows: tuple[str, ...] = ()
    # The last intake in which a person or an entry was moved, which no cancelling can undo.
    repaired_in: int = 0
    disputes: tuple[str, ...] = ()
    # Settled disputes whose loser's details are still held.
    turned_away: tuple[str, ...] = ()
    # Entries whose name is not the registered one, and which the council has accepted, as handles.
    accepted_entries: tuple[str, ...] = ()
    # For each intake that cancelled a correction, the released intake that it went back to.
    cancelled: dict[int, int] = Field(default_factory=dict)
    public_text: str | None = None
    release: Release | None = None
    first_release: str | None = None
    # Kept here until it is in the log, so that no change can happen and go unlogged.
    last_act: AuditEntry | None = None

    def phase(self, now: datetime) -> Phase:
        if self.sealed:
            is_out = self.release is not None and self.release.run == self.official_run
            return "released" if is_out else "sealed"
        return "closed" if self.closed or now > self.settings.deadline else "open"

    @property
    def secret(self) -> bytes:
        return bytes.fromhex(self.key)

    @property
    def extra_columns(self) -> list[str]:
        """The attributes that rosters have brought, beyond those that registration asks for."""
        return [name for name in self.attributes if name not in STANDARD_ATTRIBUTES]

    def has_sealed(self, intake: int) -> bool:
        return intake < self.intake or self.sealed

    @property
    def official_run(self) -> str:
        return f"official-{self.cancelled.get(self.intake, self.intake)}"
