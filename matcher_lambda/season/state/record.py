"""The season's own document. All that must change atomically is in it."""

from collections.abc import Iterable, Mapping, Sequence, Set
from datetime import datetime
from typing import Literal, Self

from pydantic import AwareDatetime, Field, ValidationInfo, field_validator

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, label_key
from matcher_lambda.season.state.later_round import Round
from matcher_lambda.season.state.own_pages import OwnPages
from matcher_lambda.season.state.pages import Fact, PageEdit, PageEdits, PagePart, ProgramPage
from matcher_lambda.season.state.questions import Questionnaire
from matcher_lambda.season.state.settings import Banner, Listing, Moment, Settings
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record

Phase = Literal["open", "closed", "sealed", "released"]
Condition = Literal["live", "restoring", "erasing"]
# A demo holds generated data. A rehearsal replays a market exactly, with that market's lottery.
Kind = Literal["real", "demo", "rehearsal"]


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


class AuditEntry(Record):
    """One entry of the log: who did what, and when."""

    id: str
    at: AwareDatetime
    by: str
    what: str
    details: dict[str, str | int | tuple[str, ...]] = Field(default_factory=dict)

    def with_detail(self, name: str, text: str) -> Self:
        return self.copy_with(details=self.details | {name: text})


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

    is_shared = True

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

    # Each change below may refuse, and changes nothing more when it is made a second time.

    def with_last_entry(self, entry: AuditEntry) -> Self:
        return self.copy_with(last_act=entry)

    def in_condition(self, condition: Condition) -> Self:
        return self.copy_with(condition=condition)

    # Set-up

    def with_settings(self, old: Settings, new: Settings, now: datetime) -> Self:
        """Only what differs from `old` changes, so that two members can edit at once.

        A later deadline also undoes an early close, but never a seal.
        """
        changes = {name: getattr(new, name) for name in new.differences_from(old)}
        is_extended = new.deadline > max(old.deadline, now)
        is_reopened = is_extended and not self.sealed and self.release is None
        settings = self.settings.copy_with(**changes)
        return self.copy_with(settings=settings, closed=self.closed and not is_reopened)

    def with_overtaken(self, dates: Iterable[datetime]) -> Self:
        return self.copy_with(overtaken=tuple(sorted({*self.overtaken, *dates})))

    def with_programs(
        self,
        programs: tuple[Listing, ...],
        emails: dict[str, tuple[str, ...]],
        staff: tuple[Staff, ...],
    ) -> Self:
        return self.copy_with(programs=programs, emails=emails, staff=staff)

    def with_words(self, fingerprint: str | None) -> Self:
        return self.copy_with(words=fingerprint)

    def with_banner(self, banner: Banner | None) -> Self:
        return self.copy_with(banner=banner)

    def with_own_pages(self, pages: OwnPages) -> Self:
        return self.copy_with(own_pages=pages)

    def with_link_revoked(self, staff: Staff) -> Self:
        return self.copy_with(staff=tuple(s.revoked() if s == staff else s for s in self.staff))

    def with_attributes(self, names: Sequence[str], valued: Set[str], binary: Set[str]) -> Self:
        self.require_unsealed()
        return self.copy_with(
            attributes=tuple(dict.fromkeys([*self.attributes, *names])),
            value_attributes=tuple(sorted({*self.value_attributes, *valued} - binary)),
        )

    def with_councils_columns(self, contacts: Sequence[str], private: Sequence[str]) -> Self:
        return self.copy_with(
            contact_columns=_with_headings(self.contact_columns, contacts),
            private_columns=_with_headings(self.private_columns, private),
        )

    def with_column_hidden(self, name: str) -> Self:
        return self.without_column(name).with_councils_columns((), [name])

    def with_column_shown(self, name: str) -> Self:
        shown = self.with_attributes([name], set(), set())
        return shown.copy_with(private_columns=_without(self.private_columns, {name}))

    def without_column(self, name: str) -> Self:
        return self.copy_with(
            contact_columns=_without(self.contact_columns, {name}),
            private_columns=_without(self.private_columns, {name}),
            attributes=_without(self.attributes, {name}),
            value_attributes=_without(self.value_attributes, {name}),
        )

    def with_questions(self, questions: Questionnaire, columns: Mapping[str, str]) -> Self:
        known = {own.id: columns[own.id] for own in questions.ever}
        return self.copy_with(questions=questions, question_columns=known)

    def without_answers(self, column: str) -> Self:
        ids = [id_ for id_, own in self.question_columns.items() if own == column]
        rest = self.with_questions(self.questions.forgetting(ids), self.question_columns)
        return rest.without_column(column)

    # Programs' pages

    def with_listed(self, program_id: str, parts: Mapping[str, object]) -> Self:
        listings = (
            own.copy_with(**parts) if own.id == program_id else own for own in self.programs
        )
        return self.copy_with(programs=tuple(listings))

    def with_page(self, program_id: str, page: ProgramPage) -> Self:
        return self.copy_with(pages=self.pages | {program_id: page})

    def with_page_edit(self, program_id: str, part: PagePart, edit: PageEdit | None) -> Self:
        own = {
            name: old for name, old in self.page_edits.get(program_id, {}).items() if name != part
        }
        own |= {part: edit} if edit else {}
        return self.copy_with(page_edits=self.page_edits | {program_id: own})

    def with_facts(self, facts: tuple[Fact, ...]) -> Self:
        pages = {id_: page.within(facts) for id_, page in self.pages.items()}
        return self.copy_with(facts=facts, pages=pages)

    def with_pages_of(self, earlier: "SeasonRecord") -> Self:
        """Those of the programs that it has too, without the names of their authors."""
        ids = {own.id for own in self.programs}
        edits = {
            id_: {part: edit.anonymous() for part, edit in own.items()}
            for id_, own in earlier.page_edits.items()
            if id_ in ids
        }
        pages = {id_: page for id_, page in earlier.pages.items() if id_ in ids}
        return self.copy_with(facts=earlier.facts, pages=pages, page_edits=edits)

    # Deadline day

    def with_extension(self, handle: str, until: datetime | None) -> Self:
        if self.sealed:
            raise ConflictError("submissions_sealed")
        others = {other: end for other, end in self.extensions.items() if other != handle}
        return self.copy_with(extensions=others | ({handle: until} if until else {}))

    def closed_now(self) -> Self:
        return self.copy_with(closed=True)

    def reopened(self, now: datetime) -> Self:
        if self.release is not None:
            raise ConflictError("already_released")
        if now > self.settings.deadline:
            raise ConflictError("deadline_passed")
        return self.unsealed().copy_with(closed=False)

    def unsealed(self) -> Self:
        """The next intake begins, closed to all but the council and those with an extension."""
        self.require_no_rounds()
        return self._in_next_intake()

    def _in_next_intake(self) -> Self:
        if not self.sealed:
            return self
        return self.copy_with(closed=True, sealed=False, intake=self.intake + 1)

    def with_seal(self, now: datetime, unacknowledged: Sequence[str] = ()) -> Self:
        """`unacknowledged` are programs with no report, of which the council may not know."""
        if self.phase(now) == "open":
            raise ConflictError("still_open")
        if not self.sealed and self.running_extensions(now):
            raise ConflictError("extension_open")
        if not self.sealed and self.disputes:
            raise ConflictError("dispute_open")
        if unacknowledged:
            raise ConflictError("programs_missing", programs=", ".join(unacknowledged))
        return self.copy_with(sealed=True)

    def with_public_text(self, text: str) -> Self:
        """The public half of the lottery's seed. The first one stays for good."""
        return self.copy_with(public_text=text) if self.public_text is None else self

    def with_release(self, release: Release) -> Self:
        if self.release is not None and self.release.run == release.run:
            return self
        if not self.sealed or self.official_run != release.run:
            raise ConflictError("run_superseded")
        return self.copy_with(release=release, first_release=self.first_release or release.run)

    def with_correction_cancelled(self, release: Release, now: datetime) -> Self:
        if self.phase(now) == "released":
            return self
        if self.repaired_in > release.intake:
            raise ConflictError("correction_repaired")
        return self._back_to(release.intake)

    def _back_to(self, sealed_intake: int) -> Self:
        intake = self.intake + 1
        cancelled = self.cancelled | {intake: sealed_intake}
        return self.copy_with(intake=intake, sealed=True, cancelled=cancelled, extensions={})

    # Later rounds

    def with_round_opened(self, until: datetime | None, now: datetime) -> Self:
        """A round that is under way is opened again, and then needs a new run."""
        if self.round_under_way:
            return self._in_next_intake()._with_round(self._idle_round().open_until(until))
        if self.phase(now) != "released":
            raise ConflictError("correction_under_way" if self.release else "not_released")
        if not self.settings.waiting_lists:
            raise ConflictError("no_waiting_lists")
        new = Round(after=self.cancelled.get(self.intake, self.intake), until=until)
        return self._in_next_intake().copy_with(rounds=(*self.rounds, new), extensions={})

    def with_round_cancelled(self, sealed_intake: int) -> Self:
        if self.round_under_way is None:
            return self
        if self.intake != sealed_intake:
            raise ConflictError("round_superseded")
        after = self._idle_round().after
        if self.repaired_in > after:
            raise ConflictError("round_repaired")
        return self._back_to(after).copy_with(rounds=self.rounds[:-1])

    def with_round_releasing(self, run: str, is_releasing: bool) -> Self:
        if self.has_released(run):
            return self
        if not (self.round_under_way and self.sealed and run == self.round_run):
            raise ConflictError("round_superseded")
        return self._with_round(self.round_under_way.releasing(is_releasing))

    def with_round_released(self, run: str, at: datetime) -> Self:
        return (
            self if self.has_released(run) else self._with_round(self.rounds[-1].released(run, at))
        )

    def has_released(self, round_run: str) -> bool:
        return any(earlier.run == round_run for earlier in self.rounds)

    def _idle_round(self) -> Round:
        if self.rounds[-1].is_releasing:
            raise ConflictError("round_releasing")
        return self.rounds[-1]

    def _with_round(self, last: Round) -> Self:
        return self.copy_with(rounds=(*self.rounds[:-1], last))

    # People

    def with_dispute(self, claim: str) -> Self:
        return self.copy_with(disputes=_with(self.disputes, {claim}))

    def with_dispute_settled(self, claim: str, *, has_loser: bool) -> Self:
        turned_away = _with(self.turned_away, {claim} if has_loser else set())
        return self.copy_with(disputes=_without(self.disputes, {claim}), turned_away=turned_away)

    def without_losers(self, claims: Set[str]) -> Self:
        return self.copy_with(turned_away=_without(self.turned_away, claims))

    def with_entry_accepted(self, entry_handle: str) -> Self:
        return self.copy_with(accepted_entries=_with(self.accepted_entries, {entry_handle}))

    def with_distinct_pair(self, pair_handle: str) -> Self:
        return self.copy_with(distinct_pairs=_with(self.distinct_pairs, {pair_handle}))

    def with_repair(self, former_rows: Set[str] = frozenset()) -> Self:
        self.require_unsealed()
        former = _with(self.former_rows, former_rows)
        return self.copy_with(repaired_in=self.intake, former_rows=former)

    def with_left_behind(self, entries: Set[str]) -> Self:
        return self.copy_with(left_behind=_with(self.left_behind, entries))

    def with_id_moved(self, id_handle: str, handle: str) -> Self:
        holders = [id_handle, *(m.handle for m in self.id_moves if m.id_handle == id_handle)]
        if holders[-1] == handle:
            return self
        move = IdMove(id_handle=id_handle, handle=handle, intake=self.intake)
        return self.copy_with(id_moves=(*self.id_moves, move))

    def with_records_merged(self, kept: str, gone: str, last_generation: int) -> Self:
        extensions = dict(self.extensions)
        if until := extensions.pop(gone, None):
            extensions[kept] = max(until, extensions.get(kept, until))
        return self.copy_with(retired=self.retired | {gone: last_generation}, extensions=extensions)

    def without_person(self, handle: str, last_generation: int | None, claims: Set[str]) -> Self:
        """Drop an erased person. `last_generation` is None if they have no record, or none now."""
        return self.copy_with(
            disputes=_without(self.disputes, claims),
            extensions={other: end for other, end in self.extensions.items() if other != handle},
            retired=self.retired | ({handle: last_generation} if last_generation else {}),
        )


def _with(items: tuple[str, ...], more: Set[str]) -> tuple[str, ...]:
    return tuple(sorted({*items, *more}))


def _with_headings(known: Sequence[str], more: Sequence[str]) -> tuple[str, ...]:
    """A heading that is known in another spelling is not added."""
    return tuple(sorted({label_key(own): own for own in reversed([*known, *more])}.values()))


def _without(items: tuple[str, ...], gone: Set[str]) -> tuple[str, ...]:
    return tuple(item for item in items if item not in gone)
