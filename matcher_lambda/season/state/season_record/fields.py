"""What the season's record holds, and what can be read off it."""

from collections.abc import Set
from datetime import datetime
from typing import Literal

from pydantic import AwareDatetime, Field, ValidationInfo, field_validator

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.later_round import Round
from matcher_lambda.season.state.own_pages import OwnPages
from matcher_lambda.season.state.pages import Fact, PageEdits, ProgramPage
from matcher_lambda.season.state.questions import Questionnaire
from matcher_lambda.season.state.settings import Banner, Listing, Moment, Settings
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record

Phase = Literal["open", "closed", "sealed", "released"]
Condition = Literal["live", "restoring", "erasing"]
# A demo holds generated data. A rehearsal replays a market exactly, with that market's lottery.
Kind = Literal["real", "demo", "rehearsal"]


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


class SeasonFields(Record):
    """Submissions arrive in an `intake`. A seal ends it for good; reopening starts the next."""

    id: str
    kind: Kind = "real"
    condition: Condition = "live"
    # The secret behind the season's links, tickets and handles.
    key: str = Field(repr=False)
    settings: Settings
    programs: tuple[Listing, ...] = ()
    emails: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    staff: tuple[Staff, ...] = ()
    facts: tuple[Fact, ...] = ()
    # By id, for each program whose page has been edited.
    pages: dict[str, ProgramPage] = Field(default_factory=dict)
    page_edits: PageEdits = Field(default_factory=dict)
    own_pages: OwnPages = OwnPages()
    commitment: str
    attributes: tuple[str, ...] = ()
    # Attributes that look like yes and no, but that the council has said hold values.
    value_attributes: tuple[str, ...] = ()
    intake: int = 1
    closed: bool = False
    sealed: bool = False
    extensions: dict[str, Moment] = Field(default_factory=dict)
    # Each erased candidate's last generation, so their links stay revoked if the id is reused.
    retired: dict[str, int] = Field(default_factory=dict)
    # Seasons of version 0.1.0 have form 1, in which only an Israeli id loses its separators.
    # Those of 0.2.0 have form 2, in which the digits of another script make another id.
    id_form: Literal[1, 2, 3] = 1
    # Whether the log has been indexed by candidate from its start, as earlier versions did not.
    has_history: bool = False
    id_moves: tuple[IdMove, ...] = ()
    # Fingerprints of each changed or merged id with its name, to recognise them in an old roster.
    former_rows: tuple[str, ...] = ()
    # Fingerprints of the reports' entries that stayed under such an id, and hold up the run.
    left_behind: tuple[str, ...] = ()
    # The last intake in which a person or an entry was moved. Cancelling a correction cannot undo
    # that.
    repaired_in: int = 0
    disputes: tuple[str, ...] = ()
    # Settled disputes whose loser's details are still held.
    turned_away: tuple[str, ...] = ()
    # The headings of the rosters' contact columns.
    contact_columns: tuple[str, ...] = ()
    # The headings of the rosters' other columns that programs may not see.
    private_columns: tuple[str, ...] = ()
    # What registration also asks, and by each question's id, the column that holds its answers.
    questions: Questionnaire = Questionnaire()
    question_columns: dict[str, str] = Field(default_factory=dict)
    # Entries whose name is not the registered one, and which the council has accepted, as handles.
    accepted_entries: tuple[str, ...] = ()
    # Fingerprints of the likely duplicates that the council has found to be two people.
    distinct_pairs: tuple[str, ...] = ()
    # For each intake that cancelled a correction, the released intake that it went back to.
    cancelled: dict[int, int] = Field(default_factory=dict)
    # Dates that a later deadline has moved along. A caller who still sends one does not mean it.
    overtaken: tuple[AwareDatetime, ...] = ()
    banner: Banner | None = None
    # A fingerprint of the council's own words, which are stored apart, once it has any.
    words: str | None = None
    public_text: str | None = None
    release: Release | None = None
    first_release: str | None = None
    # The later rounds, of which only the last can be under way. A cancelled one is not kept.
    rounds: tuple[Round, ...] = ()
    # The latest log entry. It is stored with the change itself, so that no change can go unlogged.
    last_act: AuditEntry | None = None

    @field_validator("settings")
    @classmethod
    def _as_opened(cls, settings: Settings, info: ValidationInfo) -> Settings:
        """A season that was stored by 0.1.0 takes no applications until its council says so."""
        is_old = info.mode == "json" and "applications" not in settings.model_fields_set
        return settings.copy_with(applications=False) if is_old else settings

    def phase(self, now: datetime) -> Phase:
        if self.rounds:
            return "released"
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

    def running_extensions(self, now: datetime) -> dict[str, datetime]:
        return {handle: end for handle, end in self.extensions.items() if end >= now}

    def has_sealed(self, intake: int) -> bool:
        return intake < self.intake or self.sealed

    @property
    def official_run(self) -> str:
        if self.rounds and self.release:
            return self.release.run
        return f"official-{self.cancelled.get(self.intake, self.intake)}"

    @property
    def round_under_way(self) -> Round | None:
        return self.rounds[-1] if self.rounds and self.rounds[-1].run is None else None

    @property
    def round_state(self) -> Literal["open", "sealed", "releasing"] | None:
        if (own := self.round_under_way) is None:
            return None
        return "releasing" if own.is_releasing else "sealed" if self.sealed else "open"

    @property
    def open_round(self) -> Round | None:
        return None if self.sealed else self.round_under_way

    @property
    def round_run(self) -> str:
        """The run that the round under way has, or will have."""
        return f"round-{self.intake}"

    def require_unsealed(self) -> None:
        if self.sealed:
            raise ConflictError("needs_open_round" if self.rounds else "roster_sealed")

    def require_no_rounds(self) -> None:
        """A round's lists, reports and moves build on the official result, which is then final."""
        if self.rounds:
            raise ConflictError("rounds_begun")


def with_items(items: tuple[str, ...], more: Set[str]) -> tuple[str, ...]:
    return tuple(sorted({*items, *more}))


def without_items(items: tuple[str, ...], gone: Set[str]) -> tuple[str, ...]:
    return tuple(item for item in items if item not in gone)
