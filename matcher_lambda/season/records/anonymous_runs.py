"""Give one person an anonymous id in a run. The match stays the same, and can be recomputed."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from pydantic import BaseModel

from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.anonymising import with_alias
from matcher_lambda.formats.exports.council_report import summarise
from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.season.parties.roster import Identity
from matcher_lambda.season.records.redaction import Redaction
from matcher_lambda.season.runs.results import Contact, ProgramResult
from matcher_lambda.season.runs.run_record import (
    Receipts,
    RunRecord,
    StoredSummary,
    intake_of,
    snapshot_of,
)
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.storage.keys import ALL_PROGRAMS, RunPart
from matcher_lambda.season.storage.parallel import in_parallel

D = TypeVar("D", bound=BaseModel)


class RunRedaction:
    def __init__(self, person: Redaction, run_id: str):
        self._person, self._season, self._run_id = person, person.season, run_id
        self._snapshot = snapshot = snapshot_of(person.season, run_id)
        ids = {candidate.id for candidate in snapshot.candidates}
        entries = {entry.candidate for program in snapshot.programs for entry in program.ranking}
        theirs = [
            candidate.id
            for candidate in snapshot.candidates
            if self._is_them(candidate.id, candidate.name, candidate.email)
        ]
        theirs += [id_ for id_ in sorted(entries - ids) if person.has_id(id_)]
        self._aliases = {id_: person.alias_of(id_) for id_ in theirs}

    def _handle(self, id_: str) -> str:
        return self._season.candidate(id_, intake_of(self._run_id)).handle

    def _is_them(self, id_: str, name: str | None, email: str | None) -> bool:
        person = Identity(id=id_, name=name, email=email)
        return not id_.startswith(ERASED) and self._person.is_person(
            person, intake_of(self._run_id)
        )

    @property
    def aliases(self) -> Mapping[str, str]:
        """The person's anonymous ids, by the handle that each original id had in this run."""
        return {self._handle(id_): alias for id_, alias in self._aliases.items()}

    def apply(self) -> None:
        """The snapshot goes last, since it is what tells a later attempt whom to look for."""
        self._redact_groups()
        snapshot = self._snapshot
        for id_, alias in self._aliases.items():
            snapshot = with_alias(snapshot, id_.__eq__, alias)
        handles = {h: self._season.candidate(alias).handle for h, alias in self.aliases.items()}
        result = self._update("result", ResultDocument, self._renamed) if self._aliases else None

        def without(receipts: Receipts) -> Receipts:
            return Receipts(
                receipts={h: r for h, r in receipts.receipts.items() if h not in handles}
            )

        def resealed(run: RunRecord) -> RunRecord:
            fingerprint = result.fingerprint() if result else run.result_sha256
            return run.redacted(
                self._aliases, self._person.without_mentions(run.warnings), fingerprint
            )

        self._update("run", RunRecord, resealed)
        if not self._aliases:
            return
        self._update("receipts", Receipts, without)
        for part in ("seating", "held"):
            self._update(part, Seating, lambda seating: seating.with_handles_replaced(handles))
        if result:
            market, matching = to_market(snapshot), result.to_result()
            self._update(
                "summary",
                StoredSummary,
                lambda _: StoredSummary(summary=summarise(market, matching)),
            )
        self._update("snapshot", MarketDocument, lambda _: snapshot)

    def _renamed(self, result: ResultDocument) -> ResultDocument:
        for id_, alias in self._aliases.items():
            result = result.with_alias(id_, alias)
        return result

    def _redact_groups(self) -> None:
        def anonymous(member: Contact) -> Contact:
            if member.id not in self._aliases and not self._is_them(
                member.id, member.name, member.email
            ):
                return member
            return Contact(id=self._person.alias_of(member.id), name=None, email=None)

        def without(result: ProgramResult) -> ProgramResult:
            return result.with_group(map(anonymous, result.group))

        store = self._season.store
        prefix = self._season.keys.released(self._run_id, ALL_PROGRAMS).removesuffix(".json")
        in_parallel(lambda key: store.update(key, ProgramResult, without), list(store.keys(prefix)))

    def _update(self, part: RunPart, model: type[D], change: Callable[[D], D]) -> D | None:
        """Change a part of the run, if it exists: a run that stopped half-way lacks some."""
        store, key = self._season.store, self._season.keys.run_part(self._run_id, part)
        return store.update(key, model, change) if store.read(key, at_most=1) else None
