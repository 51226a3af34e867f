"""A season as it was when read, and the one way to change it."""

import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from matcher_lambda.formats import ids
from matcher_lambda.formats.market_document import ProgramDocument
from matcher_lambda.formats.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.season.deployment import Deployment
from matcher_lambda.season.keys import Party, SeasonKeys
from matcher_lambda.season.public import publish
from matcher_lambda.season.record import Act, Phase, SeasonRecord
from matcher_lambda.season.refusals import NotFoundError
from matcher_lambda.season.settings import SEASON_ID_PATTERN, Listing, Text, in_language
from matcher_lambda.season.store import Store
from matcher_lambda.wording import Language

Detail = str | int | tuple[str, ...]


@dataclass(frozen=True)
class Season:
    deployment: Deployment
    record: SeasonRecord

    @classmethod
    def load(cls, deployment: Deployment, season_id: str) -> "Season":
        is_valid = re.fullmatch(SEASON_ID_PATTERN, season_id)
        record = is_valid and deployment.data.get(SeasonKeys(season_id).record, SeasonRecord)
        if not record:
            raise NotFoundError("no_such_season", season=season_id)
        return cls(deployment, record)

    def reload(self) -> "Season":
        return Season.load(self.deployment, self.record.id)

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

    def candidate(self, candidate_id: str) -> Party:
        key = candidate_id if self.is_exact else ids.without_zeros(candidate_id)
        return Party("candidate", self.deployment.handle(self.record.id, "candidate", key))

    def program(self, program_id: str) -> Party:
        return Party("program", self.deployment.handle(self.record.id, "program", program_id))

    def usual_id(self, candidate_id: str) -> str:
        """The id as the season writes it. This never consults the roster."""
        is_padded = self.record.settings.israeli_ids and not self.is_exact
        return ids.with_zeros(candidate_id) if is_padded else candidate_id

    @property
    def attributes(self) -> tuple[str, ...]:
        """What the roster can say of a candidate."""
        return self.record.attributes or STANDARD_ATTRIBUTES

    @property
    def language(self) -> Language:
        return self.record.settings.languages[0]

    def name_of(self, text: Text) -> str:
        return in_language(text, self.language)

    def with_names(self, program: ProgramDocument, listing: Listing) -> ProgramDocument:
        """The council names the programs, whatever their own files say."""
        institution = listing.institution and self.name_of(listing.institution)
        names = {"name": self.name_of(listing.name), "institution": institution}
        return program.model_copy(update=names)

    def listing(self, handle: str) -> Listing:
        for listing in self.record.programs:
            if self.program(listing.id).handle == handle:
                return listing
        raise NotFoundError("no_such_program")

    def change(
        self, by: str, what: str, edit: Callable[[SeasonRecord], SeasonRecord], **details: Detail
    ) -> "Season":
        """Edit the latest record atomically, log it, and publish it. `edit` may refuse."""
        act = self._act(by, what, details)

        def apply(record: SeasonRecord) -> SeasonRecord:
            if record.last_act == act or (edited := edit(record)) == record:
                return record
            self._append(record.last_act)
            return edited.model_copy(update={"last_act": act})

        record = self.store.update(self.keys.record, SeasonRecord, apply)
        self._append(record.last_act)
        publish(self.deployment)
        return Season(self.deployment, record)

    def log(self, by: str, what: str, **details: Detail) -> None:
        """Log an act that leaves the record as it is. Call this before doing it."""
        self._append(self._act(by, what, details))

    def _act(self, by: str, what: str, details: dict[str, Detail]) -> Act:
        return Act(id=secrets.token_hex(6), at=self.now(), by=by, what=what, details=details)

    def _append(self, act: Act | None) -> None:
        if act is not None:
            self.store.create(self.keys.log_entry(act.at, act.id), act)
