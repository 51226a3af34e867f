"""A few programs' groups as they are now, as a small market on which the core's rules can run."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal

from matcher_lambda.core.market import Market
from matcher_lambda.core.result import Result
from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.population_checks import values_by_attribute
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.season.parties.roster import some_people
from matcher_lambda.season.runs.results import known_balance
from matcher_lambda.season.runs.run_record import intake_of, snapshot_of
from matcher_lambda.season.seats.ledger import CurrentSeats, Person, as_they_are
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import (
    ReportSubmission,
    manifest_of,
    submission_at,
    versions_in_force,
    versions_released,
)
from matcher_lambda.season.submissions.rules import councils_columns_in, market_of
from matcher_lambda.wording import Language


@dataclass(frozen=True)
class Groups:
    """`ids` gives the id in the market for each handle. `held` says who sits where in it."""

    document: MarketDocument
    market: Market
    held: Result
    ids: Mapping[str, str]

    def balance(self) -> list[BalanceLine]:
        """Of the one program in the market."""
        [program], [document] = self.market.programs, self.document.programs
        return list(known_balance(program, document, self.held.assignment))


def report_now(
    season: Season, program_id: str, run: str | None = None
) -> tuple[ProgramDocument, dict[str, EntryDocument]]:
    """The report that counts now, or would with that `run` released, and its entries by handle."""
    party, release = season.program(program_id), season.record.release
    intake = intake_of(run or release.run) if release and not season.record.rounds else None
    versions = manifest_of(season, intake).versions if intake else versions_in_force(season, party)
    if party.handle not in versions or program_id in season.withdrawn_programs:
        return ProgramDocument(id=program_id, capacity=0), {}
    report = submission_at(season, party, versions[party.handle], ReportSubmission).content.program
    return report, {season.candidate(e.candidate, intake).handle: e for e in report.ranking}


def why_absent(season: Season, program_id: str) -> Literal["withdrew", "no_report"] | None:
    """Why no report of this program counts now, if none does."""
    if program_id in season.withdrawn_programs:
        return "withdrew"
    party = season.program(program_id)
    return None if party.handle in versions_released(season, party) else "no_report"


def groups_now(
    season: Season,
    now: CurrentSeats,
    programs: Collection[str],
    *,
    joining: Mapping[str, str] | None = None,
    lists: Mapping[str, tuple[str, ...]] | None = None,
    language: Language = "en",
) -> Groups:
    """The programs with their holders, those taken to be `joining` them, and others with `lists`.

    Anyone else in a report is there with no name, list or roster details.
    """
    seats = {h: seat for h, seat in now.seats.items() if seat in programs} | dict(joining or {})
    rankings = {handle: (seat,) for handle, seat in seats.items() if seat} | dict(lists or {})
    people = as_they_are(season, now.ledger, [(handle, Person(id=handle)) for handle in rankings])
    candidates = {
        handle: CandidateDocument(
            id=own.id, name=own.name, attributes=own.attributes, ranking=ranking
        )
        for (handle, ranking), own in zip(rankings.items(), people, strict=True)
    }
    reports = []
    for id_ in programs:
        report, entries = report_now(season, id_, now.ledger.run)
        for handle in entries.keys() - candidates.keys():
            candidates[handle] = CandidateDocument(id=handle)
        # A holder never applies, so a rank only makes all of their populations show.
        for handle in (h for h, seat in seats.items() if seat == id_):
            written = entries[handle].populations if handle in entries else {}
            entries[handle] = EntryDocument(candidate=handle, rank=1, populations=written)
        report = report.with_ranking(e.for_candidate(candidates[h].id) for h, e in entries.items())
        named = report.named(season.program_name(id_, language), None)
        reports.append(named.with_capacity(now.capacities.get(id_, 0)))

    # These people's details are still text, and must get the types that the whole roster gave them.
    snapshot = snapshot_of(season, now.ledger.run)
    values = values_by_attribute(snapshot.candidates).items()
    valued = {
        name: texts for name, own in values if (texts := {v for v in own if isinstance(v, str)})
    }
    read = (
        some_people(season, None, lists) if lists and councils_columns_in(season, reports) else {}
    )
    private = {candidates[handle].id: own.private for handle, own in read.items()}
    document = market_of(season, list(candidates.values()), reports, private, valued)
    settings, ids = season.record.settings, {h: own.id for h, own in candidates.items()}
    assignment = {id_: seats.get(handle) for handle, id_ in ids.items()}
    held = Result(
        settings.mechanism, settings.choice, snapshot.seed or "", assignment, (), is_round=True
    )
    return Groups(document, to_market(document, valued.get("gender", set())), held, ids)
