"""Give one record all that was stored under another of the same person. Each step can be repeated.

The table of stored kinds says which step takes care of which kind.
"""

from dataclasses import dataclass
from functools import partial

from matcher_lambda.season.aftermarket.confirming import carry_answer
from matcher_lambda.season.aftermarket.vacating import vacate
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.messages.announcements import readdress_announcements
from matcher_lambda.season.messages.received import readdress_free_notices
from matcher_lambda.season.parties.calls import merge_calls
from matcher_lambda.season.parties.mail_log import merge_mail_logs
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.records.report_entries import (
    EntryMove,
    entry_in_the_way,
    entry_of,
    is_theirs,
    move_entries,
)
from matcher_lambda.season.seats.directory import standing_now, standings_of
from matcher_lambda.season.seats.gate import Taking, take
from matcher_lambda.season.seats.ledger import CurrentSeats, Person, current_seats
from matcher_lambda.season.seats.seekers import join_list, seeker_of
from matcher_lambda.season.seats.standing import Position
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.doubts import left_mark
from matcher_lambda.season.submissions.receipts import store_revision
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    report_in_force,
    versions_in_force,
)
from matcher_lambda.season.visits.applications import drop_applications, merge_applications
from matcher_lambda.season.workspace.parts import part_key, read_workspace


@dataclass(frozen=True)
class Merge:
    """The records are as they were before. `gone` and `handle` are those of `other` and `kept`."""

    work: Work
    kept: CandidateRecord
    handle: str
    other: CandidateRecord
    gone: str

    @property
    def season(self) -> Season:
        return self.work.season

    def record(self) -> None:
        key = self.season.keys.candidate(self.handle)
        self.season.store.update(key, CandidateRecord, lambda old: old.merged_with(self.other))

    def entries(self) -> None:
        move_person(self.work, self.other.identity, self.kept.identity)

    def ranking(self) -> None:
        """The later list counts, unless only the other one takes part."""
        season, both = self.season, [standing_now(self.season, r) for r in (self.kept, self.other)]
        lists = [(s.has_list and bool(s.listed), s.submission) for s in both if s.submission]
        best = max(lists, key=lambda own: (own[0], own[1].receipt.at), default=None)
        # The other's empty list would withdraw someone who has yet to submit one.
        if best and (theirs := best[1]) is both[1].submission and theirs.content.ranking:
            party = season.candidate(self.kept.id)
            revision = versions_in_force(season, party).get(party.handle, (0, 0))[1] + 1
            moved = theirs.as_revision(revision, theirs.ticket)
            store_revision(season, party, (season.intake, revision), RankingSubmission, moved)

    def visits(self) -> None:
        merge_applications(self.season, self.gone, self.handle)
        if self.kept.withdrawn and self.other.withdrawn:
            drop_applications(self.season, self.handle)

    def news(self) -> None:
        readdress_announcements(self.season, self.gone, self.handle)

    def free_notices(self) -> None:
        readdress_free_notices(self.season, self.gone, self.handle)

    def mail(self) -> None:
        merge_mail_logs(self.season, self.gone, self.handle)

    def calls(self) -> None:
        merge_calls(self.season, self.gone, self.handle)

    def seat(self) -> None:
        """If the kept record has none, it takes the other's seat or its place as a seeker."""
        season, handle, gone, at = self.season, self.handle, self.gone, self.work.job.created_at
        if season.record.release is None:
            return

        def choose(now: CurrentSeats) -> list[Taking]:
            seat, is_seated = now.seat_of(gone), now.seats.get(handle) or handle in now.void
            taking = Taking(handle, self.kept.id, seat or "", "merge", from_handle=gone)
            return [taking] if seat and not is_seated else []

        before = current_seats(season)
        own = standing_now(season, self.kept)
        for other in standings_of(season, before, [gone]):
            if choose(before):
                carry_answer(other, handle, Position(program=other.seat, since=at))
            elif not (own.seat or other.seat) and not own.has_said_if_waiting:
                carry_answer(other, handle, own.position)
        if (seeker := seeker_of(season, before, gone)) and not seeker_of(season, before, handle):
            join_list(season, before, handle, Person(id=self.kept.id, note=seeker.note))
        take(season, choose, also=lambda now: now.ledger.voiding(gone), while_paused=True, at=at)
        if season.record.rounds:  # both may have got a seat since the merge was asked for
            vacate(season, {gone: self.kept.id})


def move_person(work: Work, old: Identity, new: Identity) -> None:
    """In every program's report, messages and workspace. An entry that stays holds up the run."""
    season = work.season

    def move(program_id: str) -> set[str]:
        # A report submitted since the start may block the move.
        program = season.program(program_id)
        report = report_in_force(season, program)
        if not (report and entry_in_the_way(season, program_id, report.content, old.id, new)):
            moves = [EntryMove(old.id, new, partial(is_theirs, season, program_id, old))]
            move_entries(season, program_id, moves, by=work.job.by)
        names = [read_workspace(season, [part_key(season, program, old.id)]).row(old.id).name]
        if (report := report_in_force(season, program)) and (
            entry := entry_of(season, report.content, old.id)
        ):
            names.append(report.content.names.get(entry.candidate))
        return {left_mark(season, program_id, old.id, name) for name in names if name}

    left = work.gather("moving_entries", move, [listing.id for listing in season.record.programs])
    marks = {mark for own in left for mark in own}
    season.change(work.job.by, "repair", lambda record: record.with_left_behind(marks))
