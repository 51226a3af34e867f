"""Repair an entry in a program's report, with its promise, messages and notes. It is told."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from matcher_lambda.formats.documents.market_document import EntryDocument
from matcher_lambda.formats.input.person_names import is_anothers, is_surely_one, is_variant
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.messages.batches import Batch, Sent, revise_report, sent_by
from matcher_lambda.season.messages.received import is_for, message_notice, post_message
from matcher_lambda.season.notices.notice import Notice, program_news
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.roster import (
    CandidateRecord,
    Identity,
    find_candidate,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.doubts import entry_handle, is_accepted
from matcher_lambda.season.submissions.revisions import (
    PromisedReport,
    Receipt,
    ReportSubmission,
    all_reports,
    report_in_force,
    versions_in_force,
)
from matcher_lambda.season.workspace.cells import Row
from matcher_lambda.season.workspace.moving import move_rows


def entry_of(season: Season, report: PromisedReport, candidate_id: str) -> EntryDocument | None:
    key = season.id_key(candidate_id)
    return next((e for e in report.program.ranking if season.id_key(e.candidate) == key), None)


def reports_naming(season: Season, person: Identity) -> Iterator[tuple[str, PromisedReport]]:
    """Each program whose report has this id, beside a name that is not plainly another's."""
    for id_, submission in all_reports(season).items():
        entry = entry_of(season, submission.content, person.id)
        if entry and is_theirs(season, id_, person, submission.content.names.get(entry.candidate)):
            yield id_, submission.content


def is_theirs(season: Season, program_id: str, person: Identity, written: str | None) -> bool:
    handles = season.program(program_id).handle, season.candidate(person.id).handle
    return not is_anothers(written, person.name) or is_accepted(
        season, *handles, written, person.name
    )


@dataclass(frozen=True)
class EntryMove:
    """Move the entry under `old_id` to the person `new`, or remove it if `new` is None.

    The move applies only where `is_meant` accepts the name that is written beside the id.
    """

    old_id: str
    new: Identity | None
    is_meant: Callable[[str | None], bool]


def accept_entry(season: Season, by: str, program_id: str, candidate: CandidateRecord) -> None:
    """The entry is about the registered person after all, who now gets its messages."""
    program, party = season.program(program_id), season.candidate(candidate.id)
    report, entry = _require_entry(season, program_id, candidate.id)
    written = report.names.get(entry.candidate, "")
    accepted = entry_handle(season, program.handle, party.handle, written, candidate.name or "")
    held = [
        batch
        for batch in batches_to(season, program_id, candidate.id)
        if post_message(season, batch, candidate.id) or not is_for(season, batch, candidate)
    ]

    post(season, *(message_notice(season, batch, candidate.id).ahead() for batch in held))
    season.change(
        by,
        "accept_entry",
        lambda record: record.with_entry_accepted(accepted),
        program=program.handle,
        candidate=party.handle,
    )


def settle_entry(
    season: Season, by: str, program_id: str, written_id: str, meant: CandidateRecord | None
) -> None:
    """Give the entry to the person who was `meant`, or with None take it out of the report."""
    season.record.require_unsealed()
    report, entry = _require_entry(season, program_id, written_id)
    if meant and season.id_key(meant.id) == season.id_key(written_id):
        accept_entry(season, by, program_id, meant)
        return
    written, holder = report.names.get(entry.candidate), find_candidate(season, written_id)
    if holder and is_surely_one(written, holder.name):
        raise ConflictError("entry_fits")
    moves = [EntryMove(written_id, meant.identity if meant else None, _written_is(written))]
    other = entry_of(season, report, meant.id) if meant else None
    its_name = report.names.get(other.candidate) if other else None
    if meant and holder and _is_swapped(its_name, meant, holder):
        moves.append(EntryMove(meant.id, holder.identity, _written_is(its_name)))
    elif meant:
        require_room(season, program_id, report, written_id, meant.identity)
    about = {
        "program": season.program(program_id).handle,
        "candidate": season.candidate(meant.id if meant else written_id).handle,
    }
    season = season.change(by, "repair", SeasonRecord.with_repair)
    move_entries(season, program_id, moves, by=by, mails=True)
    season.log(by, "move_entry" if meant else "remove_entry", **about)


def _written_is(name: str | None) -> Callable[[str | None], bool]:
    return lambda written: written == name


def _is_swapped(written: str | None, beside: CandidateRecord, other: CandidateRecord) -> bool:
    return not is_surely_one(written, beside.name) and is_variant(written or "", other.name or "")


def move_entries(
    season: Season,
    program_id: str,
    moves: Sequence[EntryMove],
    *,
    by: str | None = None,
    mails: bool = False,
) -> None:
    """Make all the moves together.

    The report is written last, so that a repeat after a failure redoes every step.
    """
    program = season.program(program_id)
    move_rows(season, program, lambda row: _target_of(season, row, moves))
    sent = sent_by(season, program)
    after = _moved_messages(season, sent, moves).batches
    moving = {batch.id for batch in after if batch not in sent.batches}
    if moving:
        key = season.keys.sent(program.handle)
        season.store.update(key, Sent, lambda stored: _moved_messages(season, stored, moves))
    for new in filter(None, (move.new for move in moves)):
        for batch in post_messages_again(season, program_id, new.id):
            if mails and batch.id in moving:
                post(season, message_notice(season, batch, new.id))
    if submission := report_in_force(season, program):
        post(season, *_news(season, program_id, submission.content, moves))
        revise_report(season, program, lambda old: _with_entries_moved(season, old, moves, by))


def post_messages_again(season: Season, program_id: str, id_: str) -> list[Batch]:
    """Put all that the program has sent to this id on the page of whoever has it now."""
    own = batches_to(season, program_id, id_)
    for batch in own:
        post_message(season, batch, id_)
    return own


def entry_in_the_way(
    season: Season, program_id: str, report: PromisedReport, old_id: str, new: Identity
) -> EntryDocument | None:
    """The entry under the new id, if it is about somebody else. A move onto it would lose it."""
    twin = entry_of(season, report, new.id) if entry_of(season, report, old_id) else None
    is_free = twin is None or is_theirs(season, program_id, new, report.names.get(twin.candidate))
    return None if is_free else twin


def require_room(
    season: Season, program_id: str, report: PromisedReport, old_id: str, new: Identity
) -> None:
    if twin := entry_in_the_way(season, program_id, report, old_id, new):
        raise ConflictError("entry_in_the_way", candidate=report.called(twin.candidate))


def batches_to(season: Season, program_id: str, id_: str) -> list[Batch]:
    batches = sent_by(season, season.program(program_id)).batches
    return [
        batch for batch in batches if season.id_key(id_) in map(season.id_key, batch.candidates)
    ]


def _require_entry(
    season: Season, program_id: str, id_: str
) -> tuple[PromisedReport, EntryDocument]:
    submission = report_in_force(season, season.program(program_id))
    entry = submission and entry_of(season, submission.content, id_)
    if not (submission and entry):
        raise ConflictError("no_such_entry")
    return submission.content, entry


def _targets(
    season: Season, ids: Iterable[str], names: Mapping[str, str], moves: Sequence[EntryMove]
) -> dict[str, Identity | None]:
    """Where each of these ids goes, for those that move."""
    by_key = {season.id_key(move.old_id): move for move in moves}
    found = ((id_, by_key.get(season.id_key(id_))) for id_ in ids)
    return {id_: move.new for id_, move in found if move and move.is_meant(names.get(id_))}


def _target_of(season: Season, row: Row, moves: Sequence[EntryMove]) -> Identity | None:
    names = {row.id: row.name} if row.name else {}
    return _targets(season, [row.id], names, moves).get(row.id)


def _moved_ids(ids: Iterable[str], targets: Mapping[str, Identity | None]) -> tuple[str, ...]:
    people = (targets.get(id_, Identity(id=id_)) for id_ in ids)
    return tuple(dict.fromkeys(person.id for person in people if person))


def _moved_names(
    names: Mapping[str, str], targets: Mapping[str, Identity | None]
) -> dict[str, str]:
    moved = {new.id: new.name for id_, new in targets.items() if new and new.name and id_ in names}
    return {id_: name for id_, name in names.items() if id_ not in targets} | moved


def _moved_messages(season: Season, sent: Sent, moves: Sequence[EntryMove]) -> Sent:
    def moved(batch: Batch) -> Batch:
        targets = _targets(season, batch.candidates, batch.names, moves)
        ids = _moved_ids(batch.candidates, targets)
        # With its name, the message is theirs even if they took their id over after it was sent.
        names = {new.id: new.name for new in targets.values() if new and new.name}
        return batch.addressed_to(ids, _moved_names(batch.names, targets) | names)

    return Sent(batches=tuple(map(moved, sent.batches)))


def _warnings(season: Season, report: PromisedReport, moves: Sequence[EntryMove]) -> list[Problem]:
    ids = (entry.candidate for entry in report.program.ranking)
    return [
        warning("entry_moved", candidate=report.called(id_), id=new.id)
        if new
        else warning("entry_removed", candidate=report.called(id_))
        for id_, new in _targets(season, ids, report.names, moves).items()
    ]


def _news(
    season: Season, program_id: str, report: PromisedReport, moves: Sequence[EntryMove]
) -> Iterator[Notice]:
    program, ids = season.program(program_id), (entry.candidate for entry in report.program.ranking)
    intake, revision = versions_in_force(season, program)[program.handle]
    for id_, new in _targets(season, ids, report.names, moves).items():
        facts = {"intake": intake, "revision": revision, "entry": entry_mark(season, id_)}
        line = program_news(season, program_id, "entry_moved" if new else "entry_removed", **facts)
        about = season.candidate(new.id).handle if new else ""
        yield line.on("entry", program_id, entry_mark(season, id_)).concerning(about).ahead()


def entry_mark(season: Season, written: str) -> str:
    """What a notice holds in place of an entry, or of a whole report."""
    return season.handle("entry", written)


def _with_entries_moved(
    season: Season, submission: ReportSubmission, moves: Sequence[EntryMove], by: str | None
) -> ReportSubmission:
    """Of two entries that turn out to be one person's, the better rank stays."""
    report = submission.content
    ids = [entry.candidate for entry in report.program.ranking]
    targets = _targets(season, ids, report.names, moves)
    if not targets:
        return submission
    # An entry already under the new id, perhaps spelt otherwise, merges with the moved one.
    arriving = {season.id_key(new.id): new for new in targets.values() if new}
    targets = {i: arriving[season.id_key(i)] for i in ids if season.id_key(i) in arriving} | targets
    best: dict[str, EntryDocument] = {}
    for entry in sorted(report.program.ranking, key=lambda e: (e.rank is None, e.rank or 0)):
        for id_ in _moved_ids([entry.candidate], targets):
            best.setdefault(id_, entry.for_candidate(id_))
    ranking = tuple(best[id_] for id_ in _moved_ids(ids, targets))
    spelt = {season.id_key(id_): id_ for id_ in ids}
    promised = (spelt.get(season.id_key(id_), id_) for id_ in report.promises)
    content = PromisedReport(
        program=report.program.with_ranking(ranking),
        names=_moved_names(report.names, targets),
        promises=_moved_ids(promised, targets),
    )
    # Another receipt code, so that a colleague's older draft cannot replace this unasked.
    receipt = Receipt.issue(season, season.now(), submission.ticket, "moved")
    warnings = (*_warnings(season, report, moves), *submission.warnings)
    return submission.with_content(content).with_receipt(receipt, by).with_warnings(warnings)
