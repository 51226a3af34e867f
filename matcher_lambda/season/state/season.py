"""A season as it was when read, and the one way to change it."""

import re
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property, lru_cache

from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.text import usual_digits
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.deployment import Deployment, handle_under
from matcher_lambda.season.state.public import publish
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.season_record.fields import IdMove, Phase
from matcher_lambda.season.state.settings import SEASON_ID_PATTERN, Listing, Text, in_language
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage.keys import Party, SeasonKeys
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.storage.remembering import while_same
from matcher_lambda.season.storage.store import Record, Store
from matcher_lambda.wording import Language

Detail = str | int | tuple[str, ...]

_ONE_LOOK = timedelta(minutes=5)
# A page that goes through all reports would spend half its time on the handles of their ids.
_remembered_handle, _USUAL_ID_LENGTH = lru_cache(maxsize=65536)(handle_under), 64


class _Programs:
    """A record's programs, so that none has to be searched for."""

    def __init__(self, record: SeasonRecord):
        secret = record.secret
        self.by_id = {own.id: own for own in record.programs}
        self.by_handle = {handle_under(secret, "program", own.id): own for own in record.programs}
        self.handles = {own.id: handle for handle, own in self.by_handle.items()}
        self.staff = {id_: staff for staff in reversed(record.staff) for id_ in staff.programs}
        self.withdrawn = frozenset(own.id for own in record.programs if own.withdrawn)


_programs_of = while_same(_Programs)


@dataclass(frozen=True)
class Season:
    """`acting` names the council member who is using a party's pages for them, if one is."""

    deployment: Deployment
    record: SeasonRecord
    acting: str | None = None

    @classmethod
    def load(cls, deployment: Deployment, season_id: str) -> "Season":
        is_valid = re.fullmatch(SEASON_ID_PATTERN, season_id)
        record = is_valid and deployment.data.get(SeasonKeys(season_id).record, SeasonRecord)
        if not record:
            raise NotFoundError("no_such_season", season=season_id)
        return cls(deployment, record)

    def reload(self) -> "Season":
        return replace(self, record=Season.load(self.deployment, self.record.id).record)

    @property
    def store(self) -> Store:
        return self.deployment.data

    @property
    def keys(self) -> SeasonKeys:
        return SeasonKeys(self.record.id)

    @property
    def phase(self) -> Phase:
        return self.record.phase(self.now())

    @property
    def is_exact(self) -> bool:
        """Whether ids and values count exactly as given, as they do in a market document."""
        return self.record.kind == "rehearsal"

    def now(self) -> datetime:
        return self.deployment.now()

    @cached_property
    def secret(self) -> bytes:
        return self.record.secret

    @property
    def intake(self) -> int:
        return self.record.intake

    @property
    def site_url(self) -> str:
        return self.deployment.site_url

    def handle(self, *parts: str) -> str:
        return handle_under(self.secret, *parts)

    def id_key(self, candidate_id: str) -> str:
        """A key shared by all ways of writing one id.

        Handles are derived from it, so a season's rule for it must never change.
        """
        if self.is_exact:
            return candidate_id
        if self.record.id_form == 1:
            return ids.without_zeros(self.usual_id(candidate_id))
        return (ids.key_in_own_digits if self.record.id_form == 2 else ids.id_key)(candidate_id)

    def id_handle(self, candidate_id: str) -> str:
        """The handle of whoever has this id, unless the council has moved it."""
        key = self.id_key(candidate_id)
        work_out = _remembered_handle if len(key) <= _USUAL_ID_LENGTH else handle_under
        return work_out(self.secret, "candidate", key)

    def candidate(self, candidate_id: str, intake: int | None = None) -> Party:
        """Whoever has this id now, or had it in that intake. A person keeps their handle."""
        own = self.id_handle(candidate_id)
        for move in self._id_moves.get(own, ()):
            if intake is None or move.intake <= intake:
                return Party("candidate", move.handle)
        return Party("candidate", own)

    @cached_property
    def _id_moves(self) -> dict[str, list[IdMove]]:
        moves: dict[str, list[IdMove]] = {}
        for move in reversed(self.record.id_moves):
            moves.setdefault(move.id_handle, []).append(move)
        return moves

    def as_released(self, candidate_id: str) -> Party:
        """Whoever had this id in the released run."""
        release = self.record.release
        return self.candidate(candidate_id, release.intake if release else None)

    def first_generation(self, candidate_id: str) -> int:
        return self.record.retired.get(self.candidate(candidate_id).handle, 0) + 1

    @cached_property
    def _programs(self) -> _Programs:
        return _programs_of(self.record)

    def program(self, program_id: str) -> Party:
        known = self._programs.handles.get(program_id)
        return Party("program", known or self.handle("program", program_id))

    def deadline_for(self, party: Party) -> datetime:
        usual, own = self.record.settings.deadline, self.record.extensions.get(party.handle)
        if (later := self.record.open_round) and (later.until or own):
            return max(filter(None, [later.until, own]))
        return own if own and (own > usual or self.record.closed) else usual

    def is_extended(self, handle: str) -> bool:
        record = self.record
        return handle in record.extensions and handle in record.running_extensions(self.now())

    def phase_for(self, party: Party, now: datetime) -> Phase:
        """The phase as this party sees it.

        Between closing and sealing, it is open to a party with an extension and to the council.
        A later round is open and then closed in the same way.
        """
        phase, own = self.record.phase(now), self.record.extensions.get(party.handle)
        if later := self.record.open_round:
            phase = "open" if later.until and now <= later.until else "closed"
        may_submit = self.acting is not None or (own is not None and now <= own)
        return "open" if phase == "closed" and may_submit else phase

    def round_deadline(self, party: Party) -> datetime | None:
        """Until when the party can submit for a later round, if it can now."""
        deadline = self.deadline_for(party)
        is_open = self.record.open_round and self.phase_for(party, self.now()) == "open"
        return deadline if is_open and self.now() <= deadline else None

    def staff_of(self, program_id: str) -> Staff:
        return self._programs.staff[program_id]

    def addresses_of(self, staff: Staff) -> list[str]:
        own = (address for id_ in staff.programs for address in self.record.emails.get(id_, ()))
        return list(dict.fromkeys(own))

    def program_name(self, program_id: str, language: Language) -> str:
        return in_language(self._programs.by_id[program_id].name, language)

    @property
    def withdrawn_programs(self) -> frozenset[str]:
        return self._programs.withdrawn

    @property
    def program_names(self) -> dict[str, list[str]]:
        return {listing.id: listing.all_names for listing in self.record.programs}

    def usual_id(self, candidate_id: str) -> str:
        """The id as the season writes it. This never consults the roster."""
        if self.record.id_form > 2 and not self.is_exact:
            candidate_id = usual_digits(candidate_id)
        is_padded = self.record.settings.israeli_ids and not self.is_exact
        bare = ids.without_separators(candidate_id)
        return ids.with_zeros(bare) if is_padded and ids.is_israeli_id(bare) else candidate_id

    @property
    def attributes(self) -> tuple[str, ...]:
        """The names of the attributes that a candidate in this season can have."""
        own = self.record.attributes
        is_standard = not own or (self.record.settings.registration and not self.is_exact)
        return tuple(dict.fromkeys([*STANDARD_ATTRIBUTES, *own])) if is_standard else own

    @property
    def language(self) -> Language:
        return self.record.settings.languages[0]

    def name_of(self, text: Text) -> str:
        return in_language(text, self.language)

    def with_names(self, program: ProgramDocument, listing: Listing) -> ProgramDocument:
        """The council names the programs, whatever their own files say."""
        institution = self.name_of(listing.institution) if listing.institution else None
        return program.named(self.name_of(listing.name), institution)

    @property
    def listings(self) -> Mapping[str, Listing]:
        """By handle, in the order of the council's list."""
        return self._programs.by_handle

    def listing(self, handle: str) -> Listing:
        if handle not in self.listings:
            raise NotFoundError("no_such_program")
        return self.listings[handle]

    def listing_of(self, program_id: str) -> Listing:
        return self.listing(self.program(program_id).handle)

    def change(
        self, by: str, what: str, edit: Callable[[SeasonRecord], SeasonRecord], **details: Detail
    ) -> "Season":
        """Edit the latest record atomically, log it, and publish it. `edit` may refuse."""
        entry = self._entry(by, what, details)

        def apply(record: SeasonRecord) -> SeasonRecord:
            if record.last_act == entry or (edited := edit(record)) == record:
                return record
            self._append(record.last_act)
            return edited.with_last_entry(entry)

        record = self.store.update(self.keys.record, SeasonRecord, apply)
        self._append(record.last_act)
        publish(self.deployment)
        return replace(self, record=record)

    def log(self, by: str, what: str, **details: Detail) -> None:
        """Log something that leaves the record as it is. Call this once it has happened."""
        self._append(self._entry(by, what, details))

    def log_read(self, by: str, what: str, **details: Detail) -> None:
        """Log a look at personal data. Looking again within the same few minutes adds no entry."""
        period = self.now().timestamp() // _ONE_LOOK.total_seconds()
        once = self.keys.once(self.handle("read", by, what, repr(details), str(period)))
        if self.store.read(once) is None:
            self.log(by, what, **details)
            self.store.create(once, Record())

    def _entry(self, by: str, what: str, details: dict[str, Detail]) -> AuditEntry:
        return AuditEntry(id=secrets.token_hex(6), at=self.now(), by=by, what=what, details=details)

    def _append(self, entry: AuditEntry | None) -> None:
        if entry is not None:
            key = self.keys.log_entry(entry.at, entry.id)
            about = (entry.details.get(name) for name in ("candidate", "other"))
            for handle in filter(None, about) if self.record.has_history else ():
                self.store.create(self.history_of(str(handle)) + key.rpartition("/")[2], Record())
            self.store.create(key, entry)

    def history_of(self, handle: str) -> str:
        return self.keys.history(self.handle("history", handle))
