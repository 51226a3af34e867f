"""Each party's own result: all that it ever learns of the match."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Self, TypeVar

from pydantic import Field

from matcher_lambda.core.market import Program
from matcher_lambda.core.result import Result
from matcher_lambda.formats.documents.balance import BalanceLine, balance_lines
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import MarketDocument, ProgramDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.runs.own_reasons import OwnReason, own_reasons
from matcher_lambda.season.runs.run_record import Receipts
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import Receipt


class CandidateResult(Record):
    program: str | None
    ranking: tuple[str, ...]
    receipt: Receipt | None
    # They are stored whether or not the season publishes its rules, since it may do so later.
    reasons: tuple[OwnReason, ...] = Field((), exclude_if=lambda reasons: not reasons)

    def without_reasons(self) -> Self:
        return self.copy_with(reasons=())

    @classmethod
    def of_latecomer(cls) -> Self:
        """For someone who joined in a later round."""
        return cls(program=None, ranking=(), receipt=None)


class Contact(Document):
    id: str
    name: str | None
    email: str | None


class ProgramResult(Record):
    capacity: int
    group: tuple[Contact, ...]
    balance: tuple[BalanceLine, ...]
    receipt: Receipt | None

    @classmethod
    def of_latecomer(cls) -> Self:
        return cls(capacity=0, group=(), balance=(), receipt=None)

    def with_group(self, group: Iterable[Contact]) -> Self:
        return self.copy_with(group=tuple(group))


R = TypeVar("R", CandidateResult, ProgramResult)


def released_result(season: Season, party: Party, model: type[R]) -> R | None:
    """The party's result, or None before the release."""
    if season.record.release is None:
        return None
    result = season.store.get(season.keys.released(season.record.release.run, party), model)
    if result is None and not (season.record.rounds or season.record.settings.waiting_lists):
        raise NotFoundError("not_in_match")
    return result or model.of_latecomer()


def is_in_release(season: Season, candidate: CandidateRecord) -> bool:
    """Whether the release is about this candidate, and not about a former holder of their id."""
    return season.record.release is None or candidate.taken_in <= season.record.release.intake


def require_in_release(season: Season, candidate: CandidateRecord) -> None:
    if not is_in_release(season, candidate):
        raise NotFoundError("not_in_match")


def program_result(season: Season, party: Party) -> ProgramResult | None:
    """The program's result, with each member's name and address as they are now."""

    def current(member: Contact) -> Contact:
        key = season.keys.candidate(season.as_released(member.id).handle)
        now = season.store.get(key, CandidateRecord)
        is_same = now is not None and is_in_release(season, now)
        return Contact(**dict(now.identity)) if now and is_same else member

    result = released_result(season, party, ProgramResult)
    if result is None:
        return None
    return result.with_group(in_parallel(current, result.group))


def results_of_parties(
    season: Season, snapshot: MarketDocument, result: Result, receipts: Receipts
) -> Iterator[tuple[Party, Record]]:
    groups: dict[str | None, list[Contact]] = {}
    market = to_market(snapshot)
    reasons = dict(own_reasons(market, result))
    for candidate in snapshot.candidates:
        party, placed = season.candidate(candidate.id), result.assignment[candidate.id]
        contact = Contact(id=candidate.id, name=candidate.name, email=candidate.email)
        groups.setdefault(placed, []).append(contact)
        receipt = receipts.receipts.get(party.handle)
        why = reasons.get(candidate.id, ())
        yield (
            party,
            CandidateResult(
                program=placed, ranking=candidate.ranking, receipt=receipt, reasons=why
            ),
        )
    documents = {document.id: document for document in snapshot.programs}
    for program in market.programs:
        party = season.program(program.id)
        own = ProgramResult(
            capacity=program.capacity,
            group=tuple(sorted(groups.get(program.id, ()), key=lambda c: (c.name or "", c.id))),
            balance=tuple(known_balance(program, documents[program.id], result.assignment)),
            receipt=receipts.receipts.get(party.handle),
        )
        yield party, own


def known_balance(
    program: Program, document: ProgramDocument, assignment: Mapping[str, str | None]
) -> Iterator[BalanceLine]:
    # A value that nobody in the group has could give away the school or the city of a candidate
    # who went elsewhere, so it is shown only if the program wrote it itself.
    written = {pair for entry in document.ranking for pair in entry.populations.items()}
    written.update((p.name, value) for p in document.populations for value in p.overrides)
    genders = {p.name for p in document.populations if p.attribute == "gender"}
    for line in balance_lines(program, assignment):
        is_known = line.value is None or (line.population, line.value) in written
        if line.members or is_known or line.population in genders:
            yield line
