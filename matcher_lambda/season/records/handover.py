"""An id goes to another person, who must inherit nothing. Each step can be repeated.

The table of stored kinds says which step takes care of which kind. A request can delete nothing,
so what was the former holder's is blanked, or marked as theirs in the new record.
"""

from dataclasses import dataclass

from matcher_lambda.formats.input.person_names import is_surely_one
from matcher_lambda.season.aftermarket.survey import Survey
from matcher_lambda.season.enrolment.candidates import details_mark
from matcher_lambda.season.messages.announcements import readdress_announcements
from matcher_lambda.season.messages.batches import lift_promises_to
from matcher_lambda.season.messages.received import readdress_free_notices
from matcher_lambda.season.notices.notice import program_news
from matcher_lambda.season.notices.outbox import post, void_notices
from matcher_lambda.season.parties.calls import Calls
from matcher_lambda.season.parties.imported_rows import row_fingerprint
from matcher_lambda.season.parties.mail_log import MailLog
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.records.report_entries import batches_to, entry_of
from matcher_lambda.season.seats.gate import unsettle
from matcher_lambda.season.seats.seekers import Seeker
from matcher_lambda.season.seats.standing import SeatAnswer
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.submissions.extensions import NewExtension, extend
from matcher_lambda.season.submissions.revisions import all_reports, versions_in_force
from matcher_lambda.season.visits.applications import drop_applications, ever_applied
from matcher_lambda.season.visits.forms import blank_forms


@dataclass(frozen=True)
class Handover:
    season: Season
    by: str
    former: CandidateRecord
    party: Party

    def seat(self) -> None:
        unsettle(self.season, lambda now: now.ledger.voiding(self.party.handle))

    def blank(self) -> None:
        keys, handle = self.season.keys, self.party.handle
        blanks = {keys.seat_answer: SeatAnswer(), keys.survey: Survey(), keys.seeker: Seeker()}
        for key, blank in (blanks | {keys.mail_log: MailLog(), keys.calls: Calls()}).items():
            if self.season.store.read(key(handle), at_most=1):
                self.season.store.write(key(handle), blank)

    def visits(self) -> None:
        season, handle = self.season, self.party.handle
        drop_applications(season, handle)
        blank_forms(season, map(season.program, ever_applied(season, handle)), handle)

    def news(self) -> None:
        readdress_announcements(self.season, self.party.handle, "")

    def free_notices(self) -> None:
        readdress_free_notices(self.season, self.party.handle, "")

    def notices(self) -> None:
        void_notices(self.season, self.party.handle)

    def extension(self) -> None:
        if self.party.handle in self.season.record.extensions:
            extend(self.season, self.by, self.party, NewExtension(until=None))

    def entries(self) -> None:
        """Tell each program whose entry for this id has no name, and lift its promise.

        One with the former holder's name reaches the council as doubted. A nameless one cannot.
        """
        season, id_ = self.season, self.former.id
        for program_id, submission in all_reports(season).items():
            entry = entry_of(season, submission.content, id_)
            if entry and entry.candidate not in submission.content.names:
                line = program_news(
                    season, program_id, "id_changed_hands", former=details_mark(season, self.former)
                )
                post(season, line.concerning(self.party.handle).ahead())
                lift_promises_to(season, program_id, submission.content, id_, self.by)

    def give_record_to(self, claimant: CandidateRecord) -> CandidateRecord:
        """Every row that has lost this id stays refused, so that no import undoes a ruling."""
        season, party, former, said = self.season, self.party, self.former, self.former.imported
        is_own_row = claimant.claim and is_surely_one(said.name, claimant.name)
        as_imported = row_fingerprint(season, said.name, said.email)
        refused = {
            *former.refused_rows,
            as_imported,
            row_fingerprint(season, former.name, former.email),
        }
        refused -= {
            row_fingerprint(season, claimant.name, claimant.email),
            as_imported if is_own_row else "",
        }
        sent = in_parallel(
            lambda own: batches_to(season, own.id, former.id), season.record.programs
        )
        taken = claimant.replacing(
            former,
            intake=season.record.intake,
            last_revision=versions_in_force(season, party).get(party.handle, (0, 0))[1],
            batches=tuple(batch.id for batches in sent for batch in batches),
            refused_rows=tuple(sorted(refused)),
        )
        return season.store.update(
            season.keys.candidate(party.handle), CandidateRecord, lambda _: taken
        )
