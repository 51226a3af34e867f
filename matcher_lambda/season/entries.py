"""Repair an entry in a program's report, with its promise and its messages. The program is told."""

from collections.abc import Callable, Iterator

from matcher_lambda.formats.market_document import EntryDocument
from matcher_lambda.formats.person_names import is_anothers
from matcher_lambda.formats.problems import Problem, warning
from matcher_lambda.season.keys import ALL_PROGRAMS
from matcher_lambda.season.letters import mail_may_fail, tell_program
from matcher_lambda.season.messages import Batch, Sent, revise_report, sent_by
from matcher_lambda.season.received import entry_handle, is_for, mail_message, post_message
from matcher_lambda.season.record import SeasonRecord
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.roster import CandidateRecord, Identity, require_unsealed
from matcher_lambda.season.season import Season
from matcher_lambda.season.submissions import (
    PromisedReport,
    Receipt,
    ReportSubmission,
    report_in_force,
    reports_in_force,
    versions_in_force,
)


def entry_of(season: Season, report: PromisedReport, candidate_id: str) -> EntryDocument | None:
    key = season.id_key(candidate_id)
    return next((e for e in report.program.ranking if season.id_key(e.candidate) == key), None)


def reports_naming(season: Season, person: Identity) -> Iterator[tuple[str, PromisedReport]]:
    """Each program whose report has this id, beside a name that is not plainly another's."""
    for id_, one in reports_in_force(season, versions_in_force(season, ALL_PROGRAMS)).items():
        entry = entry_of(season, one.content, person.id)
        if entry and is_theirs(season, id_, person, one.content.names.get(entry.candidate)):
            yield id_, one.content


def is_theirs(season: Season, program_id: str, person: Identity, written: str | None) -> bool:
    handles = season.program(program_id).handle, season.candidate(person.id).handle
    accepted = entry_handle(season, *handles, written or "", person.name or "")
    return not is_anothers(written, person.name) or accepted in season.record.accepted_entries


def accept_entry(season: Season, by: str, program_id: str, candidate: CandidateRecord) -> None:
    """The entry is about the registered person after all, who now gets its messages."""
    program, party = season.program(program_id), season.candidate(candidate.id)
    report, entry = _require_entry(season, program_id, candidate.id)
    written = report.names.get(entry.candidate, "")
    accepted = entry_handle(season, program.handle, party.handle, written, candidate.name or "")
    held = [one for one in sent_by(season, program).batches if not is_for(season, one, candidate)]

    def add(record: SeasonRecord) -> SeasonRecord:
        everything = tuple(sorted({*record.accepted_entries, accepted}))
        return record.model_copy(update={"accepted_entries": everything})

    season = season.change(by, "accept_entry", add, program=program.handle, candidate=party.handle)
    for batch in held:
        with mail_may_fail():
            mail_message(season, batch, candidate.id)


def settle_entry(
    season: Season, by: str, program_id: str, written_id: str, meant: CandidateRecord | None
) -> None:
    """Give the entry to the person who was `meant`, or with None take it out of the report."""
    require_unsealed(season.record)
    report, entry = _require_entry(season, program_id, written_id)
    if meant and season.id_key(meant.id) == season.id_key(written_id):
        return accept_entry(season, by, program_id, meant)
    written, handle = report.names.get(entry.candidate), season.program(program_id).handle
    about = {
        "program": handle,
        "candidate": season.candidate(meant.id if meant else written_id).handle,
    }
    season.log(by, "move_entry" if meant else "remove_entry", **about)
    season = season.change(by, "repair", as_repaired)
    move_entry(
        season,
        program_id,
        written_id,
        meant.identity if meant else None,
        lambda name: name == written,
        mails=True,
    )
    return None


def as_repaired(record: SeasonRecord) -> SeasonRecord:
    require_unsealed(record)
    return record.model_copy(update={"repaired_in": record.intake})


def move_entry(
    season: Season,
    program_id: str,
    old_id: str,
    new: Identity | None,
    is_meant: Callable[[str | None], bool],
    *,
    mails: bool = False,
) -> None:
    """Move what the program wrote and sent under `old_id`, where the name beside it `is_meant`.

    The report goes last, so that repeating this after a fault does all of it again.
    """
    program = season.program(program_id)
    submission = report_in_force(season, program)
    if submission and new:
        require_room(season, program_id, submission.content, old_id, new)
    sent = sent_by(season, program)
    after = _moved_messages(season, sent, old_id, new, is_meant).batches
    moving = {batch.id for batch in after if batch not in sent.batches}
    if moving:
        key = season.keys.sent(program.handle)
        season.store.update(
            key, Sent, lambda one: _moved_messages(season, one, old_id, new, is_meant)
        )
    for batch in post_messages_again(season, program_id, new.id) if new else ():
        if new and mails and batch.id in moving:
            with mail_may_fail():
                mail_message(season, batch, new.id)
    entry = submission and entry_of(season, submission.content, old_id)
    if not (submission and entry and is_meant(submission.content.names.get(entry.candidate))):
        return
    called = submission.content.called(entry.candidate)
    notice = (
        warning("entry_moved", candidate=called, id=new.id)
        if new
        else warning("entry_removed", candidate=called)
    )
    tell_program(season, program_id, notice)
    revise_report(season, program, lambda one: _with_entry_moved(season, one, old_id, new, notice))


def post_messages_again(season: Season, program_id: str, id_: str) -> list[Batch]:
    """Put all that the program has sent to this id on the page of whoever has it now."""
    batches = sent_by(season, season.program(program_id)).batches
    own = [one for one in batches if season.id_key(id_) in map(season.id_key, one.candidates)]
    for batch in own:
        post_message(season, batch, id_)
    return own


def require_room(
    season: Season, program_id: str, report: PromisedReport, old_id: str, new: Identity
) -> None:
    """Moving an entry onto one that is about somebody else would lose that one."""
    twin = entry_of(season, report, new.id) if entry_of(season, report, old_id) else None
    if twin and not is_theirs(season, program_id, new, report.names.get(twin.candidate)):
        raise ConflictError("entry_in_the_way", candidate=report.called(twin.candidate))


def _require_entry(
    season: Season, program_id: str, id_: str
) -> tuple[PromisedReport, EntryDocument]:
    submission = report_in_force(season, season.program(program_id))
    entry = submission and entry_of(season, submission.content, id_)
    if not (submission and entry):
        raise ConflictError("no_such_entry")
    return submission.content, entry


def _moved_messages(
    season: Season,
    sent: Sent,
    old_id: str,
    new: Identity | None,
    is_meant: Callable[[str | None], bool],
) -> Sent:
    def moved(batch: Batch) -> Batch:
        key = season.id_key(old_id)
        old = [
            i for i in batch.candidates if season.id_key(i) == key and is_meant(batch.names.get(i))
        ]
        if not old:
            return batch
        ids = [id_ for id_ in batch.candidates if id_ not in old]
        names = {id_: name for id_, name in batch.names.items() if id_ not in old}
        if new:
            ids.append(new.id)
            names |= {new.id: new.name} if new.name else {}
        return batch.model_copy(update={"candidates": tuple(dict.fromkeys(ids)), "names": names})

    return Sent(batches=tuple(map(moved, sent.batches)))


def _with_entry_moved(
    season: Season, submission: ReportSubmission, old_id: str, new: Identity | None, notice: Problem
) -> ReportSubmission:
    """Of two entries that turn out to be one person's, the better rank stays."""
    report = submission.content
    old = entry_of(season, report, old_id)
    if old is None:
        return submission
    twin = entry_of(season, report, new.id) if new else None
    both = [entry for entry in (twin, old) if entry]
    gone = {entry.candidate for entry in both}
    keys = set(map(season.id_key, gone))
    ranking = [entry for entry in report.program.ranking if entry.candidate not in gone]
    names = {id_: name for id_, name in report.names.items() if id_ not in gone}
    promises = [id_ for id_ in report.promises if season.id_key(id_) not in keys]
    if new:
        best = min(both, key=lambda entry: (entry.rank is None, entry.rank))
        ranking.insert(
            min(report.program.ranking.index(best), len(ranking)),
            best.model_copy(update={"candidate": new.id}),
        )
        names |= {new.id: new.name} if new.name and gone & report.names.keys() else {}
        promises += [new.id] if len(promises) < len(report.promises) else []
    program = report.program.model_copy(update={"ranking": tuple(ranking)})
    # Another receipt code, so that a colleague's older draft cannot replace this unasked.
    code = season.handle("receipt", submission.ticket, "moved").upper()
    return submission.model_copy(
        update={
            "content": PromisedReport(program=program, names=names, promises=tuple(promises)),
            "receipt": Receipt(code=f"{code[:4]}-{code[4:8]}", at=season.now()),
            "warnings": (notice, *submission.warnings),
        }
    )
