"""Who may end up with no seat. It comes from programs' reports, so only full members may see it.

The summary's job finds what the reports and the latest dry run say. Each request holds that against
the candidate's list as it is now.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Literal

from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.season.parties.summary import DryRun, Outlook, Readiness
from matcher_lambda.season.runs.run_record import Receipts, finished_runs, intake_of
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.season import Season

Risk = Literal[
    # Either of the next two.
    "at_risk",
    # Every program on their list has reported, and none ranks them.
    "unranked",
    # The dry run left them unplaced, with the list that they still have.
    "unplaced",
    # No program on their list ranks them so far, but some have yet to report.
    "unreported",
    # The dry run left them unplaced, and they have submitted again since.
    "resubmitted",
]


def find_outlook(season: Season, reports: Mapping[str, ProgramDocument]) -> Outlook:
    ranked: dict[str, list[str]] = defaultdict(list)
    left_out: dict[str, list[str]] = defaultdict(list)
    for id_, report in reports.items():
        for entry in report.ranking:
            if entry.rank is not None or report.priority is not None:
                found = left_out if entry.rank is None else ranked
                found[season.candidate(entry.candidate).handle].append(id_)
    return Outlook(
        reported=tuple(reports),
        with_rule=tuple(id_ for id_, own in reports.items() if own.priority is not None),
        ranked={handle: tuple(own) for handle, own in ranked.items()},
        left_out={handle: tuple(own) for handle, own in left_out.items()},
        dry_run=_latest_dry_run(season) if _lists_can_change(season) else None,
    )


def _latest_dry_run(season: Season) -> DryRun | None:
    """One by another mechanism than the season's says little about what will happen."""
    mechanism, keys = season.record.settings.mechanism, season.keys
    for run in finished_runs(season):
        if intake_of(run.id) is not None or run.mechanism != mechanism or run.faults:
            continue
        seating = season.store.get(keys.run_part(run.id, "seating"), Seating)
        stored = season.store.get(keys.run_part(run.id, "receipts"), Receipts)
        if seating and stored:
            unplaced = (handle for handle, seat in seating.programs.items() if seat is None)
            return DryRun(
                at=run.finished_at,
                unplaced={h: stored.receipts[h].code for h in unplaced if h in stored.receipts},
                reported=tuple(
                    own.id
                    for own in season.record.programs
                    if season.program(own.id).handle in stored.receipts
                ),
            )
    return None


def _lists_can_change(season: Season) -> bool:
    return season.record.release is None and not season.record.sealed


def outlook_in(season: Season, summary: Readiness) -> Outlook | None:
    """There is none before the first summary, nor once a call could no longer help."""
    return summary.outlook if _lists_can_change(season) else None


def unreported(season: Season, reported: Sequence[str]) -> list[str]:
    gone = season.withdrawn_programs.union(reported)
    return [own.id for own in season.record.programs if own.id not in gone]


def risks_of(outlook: Outlook | None, own: Standing) -> list[Risk]:
    if outlook is None or own.submission is None or not own.has_list:
        return []
    risks: list[Risk] = []
    listed = [id_ for id_ in own.listed if id_ not in own.season.withdrawn_programs]
    if outlook.who_ranks(own.handle, listed).isdisjoint(listed):
        is_known = all(id_ in outlook.reported for id_ in listed)
        risks.append("unranked" if is_known else "unreported")
    receipt = outlook.dry_run.unplaced.get(own.handle) if outlook.dry_run else None
    if receipt == own.submission.receipt.code:
        risks.append("unplaced")
    # If they took the id over, that list may have been the former holder's.
    elif receipt is not None and not own.person.taken_in:
        risks.append("resubmitted")
    return ["at_risk", *risks] if "unranked" in risks or "unplaced" in risks else risks
