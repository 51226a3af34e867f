"""Take one person out of the objects that they share with others. Repeating this is harmless."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.formats.input.person_names import (
    is_anothers,
    is_same_name,
    is_surely_one,
    is_variant,
)
from matcher_lambda.formats.input.phones import phone_pattern
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.job import JobRecord
from matcher_lambda.season.messages.announcements import Announcement, Words
from matcher_lambda.season.messages.batches import Batch, Sent
from matcher_lambda.season.messages.free_notices import FreeNotice, FreeNotices
from matcher_lambda.season.parties.calls import Calls
from matcher_lambda.season.parties.details import Contacts
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.seats.ledger import Ledger
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text
from matcher_lambda.season.submissions.revisions import Manifest, PromisedReport, ReportSubmission
from matcher_lambda.season.visits.bookings import Bookings
from matcher_lambda.season.workspace.cells import Row, is_note, is_private
from matcher_lambda.season.workspace.parts import Part

_SHORTEST_MARK = 4
_BLANK = "[…]"
_GAP = r"[\s,_]+"
# A word and a number. A city alone is many people's.
_STREET = re.compile(r"(?=.*\d)(?=.*[^\W\d_])")


class Redaction:
    """One person: their `handle` if they have a record, and each identity that they have had."""

    def __init__(
        self,
        season: Season,
        handle: str | None,
        identities: Sequence[Identity],
        contacts: Contacts | None = None,
    ):
        self.season, self.handle, self.identities = season, handle, identities
        self._contacts = contacts.texts if contacts else []
        # The handles under which the released run had them, each with its anonymous id.
        self.aliases: dict[str, str] = {}

    def has_id(self, id_: str, name: str | None = None) -> bool:
        """Whether the id is this person's.

        An id that they have given up counts only where nothing shows it to be another's.
        """
        if self.season.candidate(id_).handle == self.handle:
            return True
        key = self.season.id_key(id_)
        former = [
            identity for identity in self.identities if self.season.id_key(identity.id) == key
        ]
        if not former:
            return False
        holder = self._holder_of(id_)
        if holder and not is_anothers(name, holder.name):
            is_exactly_theirs = any(is_surely_one(name, identity.name) for identity in former)
            return is_exactly_theirs and not is_surely_one(name, holder.name)
        return any(not is_anothers(name, identity.name) for identity in former)

    def is_person(self, person: Identity, intake: int | None = None) -> bool:
        """Whether `person` is the one being erased, by id or else by name and address.

        Someone whose own record stays is not: erasing a lost claim must not cost anyone a seat.
        """
        handle = self.season.candidate(person.id, intake).handle
        if handle == self.handle:
            return True
        is_alike = any(
            person.email
            and (own.email or "").lower() == person.email.lower()
            and is_variant(person.name or "", own.name or "")
            for own in self.identities
        )
        if not is_alike and not self.has_id(person.id, person.name):
            return False
        holder = self.season.store.get(self.season.keys.candidate(handle), CandidateRecord)
        return not (
            holder and holder.is_at(person.email) and not is_anothers(person.name, holder.name)
        )

    def alias_of(self, id_: str) -> str:
        """An anonymous id. Every job gets the same one, so one can finish what another began."""
        generation = self.season.first_generation(id_)
        return ERASED + self.season.handle("forget", self.season.id_handle(id_), str(generation))

    def _holder_of(self, id_: str) -> CandidateRecord | None:
        key = self.season.keys.candidate(self.season.candidate(id_).handle)
        return self.season.store.get(key, CandidateRecord)

    def _names_without(self, names: dict[str, str], gone: set[str]) -> dict[str, str]:
        """The names, without those of the `gone` ids.

        The person's name beside a mistyped id is replaced by one that fits nobody, so that the
        entry stays doubted.
        """

        def is_theirs(id_: str, name: str) -> bool:
            if not any(is_same_name(name, identity.name) for identity in self.identities):
                return False
            namesake = self._holder_of(id_)
            return namesake is None or not is_surely_one(name, namesake.name)

        return {
            i: ERASED if is_theirs(i, name) else name for i, name in names.items() if i not in gone
        }

    def _marks(self, ending: str = "") -> re.Pattern[str]:
        """Finds the person's ids, names, addresses and phones, also after a Hebrew prefix."""
        ids = {id_ for own in self.identities for id_ in (own.id, self.season.id_key(own.id))}
        names = [own.name.split() for own in self.identities if own.name]
        orders = (order for w in names for order in (w, w[::-1], [*w[-1:], *w[:-1]]))
        texts = set(map(" ".join, orders))
        texts |= {own.email for own in self.identities if own.email}
        texts |= {own for own in self._contacts if is_address(own) or _STREET.match(own)}
        phones = [phone + ending for phone in map(phone_pattern, self._contacts) if phone]

        def pattern(mark: str) -> str:
            if len(mark) < _SHORTEST_MARK:
                return rf"\b{re.escape(mark)}\b"
            words = list(filter(None, re.split(_GAP, mark))) or [mark]
            gap, parts = ("[- ]?", list(mark)) if mark in ids else (_GAP, words)
            return f"(?i:{gap.join(map(re.escape, parts))}){ending}"

        marks = sorted(filter(None, ids | texts), key=len, reverse=True)
        return re.compile("|".join([*phones, *map(pattern, marks)]) or "(?!)")

    def _is_named_in(self, text: str) -> bool:
        return self._marks().search(text) is not None

    def blanked(self, text: str) -> str:
        """Free text without the person. A longer name that starts like theirs is another's."""
        return self._marks(r"(?!\w)").sub(_BLANK, text)

    def without_mentions(self, problems: Iterable[Problem]) -> tuple[Problem, ...]:
        others = (
            p for p in problems if not self._is_named_in(" ".join(map(str, p.values.values())))
        )
        return tuple(
            replace(p, place=replace(p.place, file=p.place.file and self._file_name(p.place.file)))
            for p in others
        )

    def report(self, submission: ReportSubmission) -> ReportSubmission:
        report = submission.content
        ids = {*(entry.candidate for entry in report.program.ranking), *report.promises}
        gone = {id_ for id_ in ids if self.has_id(id_, report.names.get(id_))}
        ranking = tuple(entry for entry in report.program.ranking if entry.candidate not in gone)
        content = PromisedReport(
            program=report.program.with_ranking(ranking),
            names=self._names_without(report.names, gone),
            promises=tuple(id_ for id_ in report.promises if id_ not in gone),
        )
        notices = [warning("entry_erased")] if gone else []
        warnings = (*notices, *self.without_mentions(submission.warnings))
        named = submission.with_file_name(self._file_name(submission.file_name))
        return named.with_content(content).with_warnings(warnings)

    def manifest(self, manifest: Manifest) -> Manifest:
        return manifest.without([self.handle or ""])

    def sent(self, sent: Sent) -> Sent:
        def without(batch: Batch) -> Batch:
            gone = {id_ for id_ in batch.candidates if self.has_id(id_, batch.names.get(id_))}
            others = tuple(id_ for id_ in batch.candidates if id_ not in gone)
            rest = batch.addressed_to(others, self._names_without(batch.names, gone))
            return rest if others and not self._is_named_in(batch.line) else rest.without_line()

        return Sent(batches=tuple(map(without, sent.batches)))

    def announcement(self, stored: Announcement) -> Announcement:
        return stored.with_words(
            self._blanked_words(stored.words), stored.sms and self._blanked_text(stored.sms)
        ).with_candidate_replaced(self.handle or "", "")

    def free_notices(self, sent: FreeNotices) -> FreeNotices:
        """What was written to them alone is about them, whether or not it names them."""

        def without(own: FreeNotice) -> FreeNotice:
            if own.readers == [self.handle]:
                return own.with_words(Words(subject=_BLANK, text=_BLANK))
            return own.with_words(self._blanked_words(own.words))

        blanked = FreeNotices(notices=tuple(map(without, sent.notices)))
        return blanked.with_candidate_replaced(self.handle or "", "")

    def _blanked_words(self, words: Words) -> Words:
        return Words(**{name: self._blanked_text(text) for name, text in words})

    def _blanked_text(self, text: Text) -> Text:
        if isinstance(text, str):
            return self.blanked(text)
        return {language: self.blanked(own) for language, own in text.items()}

    def calls(self, calls: Calls) -> Calls:
        return calls.reworded(self.blanked)

    def bookings(self, bookings: Bookings) -> Bookings:
        return bookings.without([self.handle or ""])

    def workspace(self, part: Part) -> Part:
        """Their row goes, and so do their name and id from the notes on others.

        A row with their name beside a mistyped id keeps only what its report keeps.
        """
        rows = [row for row in part.rows if not (row.id and self.has_id(row.id, row.name))]
        names = self._names_without({row.id: row.name for row in rows if row.name}, set())

        def without(row: Row) -> Row:
            if names.get(row.id) == ERASED:
                return row.without(filter(is_private, row.cells)).given_to(row.id, ERASED)
            notes = filter(is_note, row.cells)
            return row.with_texts({field: self.blanked(row.text(field)) for field in notes})

        return part.with_rows(map(without, rows))

    def ledger(self, ledger: Ledger) -> Ledger:
        ids = ({self.handle: ERASED + self.handle} if self.handle else {}) | self.aliases
        aliases = {handle: (self.season.candidate(id_).handle, id_) for handle, id_ in ids.items()}
        return ledger.anonymised(aliases)

    def job(self, job: JobRecord) -> JobRecord:
        if name := job.options.get("file"):
            job = job.with_option("file", self._file_name(name))
        return job.with_problems(self.without_mentions(job.problems))

    def log_entry(self, entry: AuditEntry) -> AuditEntry:
        name = entry.details.get("file")
        return entry.with_detail("file", self._file_name(name)) if isinstance(name, str) else entry

    def _file_name(self, name: str) -> str:
        """The ending stays, since a waiting job may yet have to read the file."""
        stem, dot, ending = name.rpartition(".")
        whole_words = self._marks(r"(?![^\W_])")
        return whole_words.sub(_BLANK, stem) + dot + ending if dot else self.blanked(name)
