"""The council writes to a group or a selection in its own words."""

import re
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import AwareDatetime, StrictBool

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.problems import (
    Problem,
    field_errors,
    raise_errors,
    warning,
)
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.mail.bulk import send_to_all
from matcher_lambda.season.mail.emails import mail_may_fail, write_to_candidate, write_to_staff
from matcher_lambda.season.mail.sending import Email, send_email
from matcher_lambda.season.messages.audiences import Addressees, addressees_of, staff_first
from matcher_lambda.season.messages.mailing import mailing_subject
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.record import Staff
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text, in_language, within
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language, say


class Words(Document):
    """Each reader gets their own language, or else the other one."""

    subject: Annotated[Text, within(limits.SUBJECT_LENGTH)]
    text: Annotated[Text, within(limits.ANNOUNCEMENT_LENGTH)]

    def written_in(self, language: Language) -> tuple[str, list[str]]:
        """The subject, and the paragraphs."""
        paragraphs = re.split(r"\n\s*\n", in_language(self.text, language).strip())
        return clean(in_language(self.subject, language)), paragraphs


class NewAnnouncement(Words, Addressees):
    """With `to_parents`, a parent whose address is known gets a copy, without the link."""

    to_parents: StrictBool = False


class Announcement(Record):
    """`candidates` and `staff` are the handles of those whom the audience held when it was sent."""

    at: AwareDatetime
    by: str
    audience: str
    words: Words
    to_parents: bool
    candidates: tuple[str, ...]
    staff: tuple[str, ...]

    def with_candidate_replaced(self, handle: str, new: str) -> Self:
        return self.copy_with(candidates=tuple(new if h == handle else h for h in self.candidates))

    def with_words(self, words: Words) -> Self:
        return self.copy_with(words=words)


def start_announcing(season: Season, by: str, asked: NewAnnouncement) -> JobRecord:
    _require_mail(season)
    candidates, staff = addressees_of(season, asked)
    name = mailing_subject(season, asked.model_dump_json())
    new = Announcement(
        at=season.now(),
        by=by,
        audience=asked.audience,
        words=Words(subject=asked.subject, text=asked.text),
        to_parents=asked.to_parents,
        candidates=tuple(candidates),
        staff=tuple(own.handle for own in staff),
    )
    season.store.create(season.keys.announcement(name), new)
    return start_job(season, "announce", name, by, audience=asked.audience)


def mail_announcement(work: Work) -> Sequence[Problem]:
    season = work.season
    stored = season.store.require(season.keys.announcement(work.job.subject), Announcement)

    def send(addressee: Staff | str) -> Outcome | None:
        if isinstance(addressee, Staff):
            subject, paragraphs = stored.words.written_in(season.language)
            return write_to_staff(season, addressee, "announcement", (subject, *paragraphs))
        candidate = season.store.get(season.keys.candidate(addressee), CandidateRecord)
        if candidate is None or (candidate.withdrawn and stored.audience != "selection"):
            return None
        language = candidate.language or season.language
        subject, paragraphs = stored.words.written_in(language)
        outcome = write_to_candidate(season, candidate, "announcement", subject, paragraphs)
        parent = candidate.contacts.parent_email
        if stored.to_parents and parent and not candidate.is_at(parent):
            copy = say("mail.parent_copy", language, name=candidate.name or candidate.id)
            with mail_may_fail():
                send_email(season, parent, Email(language, subject, [copy, *paragraphs]))
        return outcome

    staff = [own for own in season.record.staff if own.handle in stored.staff]
    send_to_all(work, send, staff_first(staff, filter(None, stored.candidates)))
    return [warning("not_mailed", count=work.job.missed)] if work.job.missed else []


def send_test(season: Season, by: str, words: Words, address: str) -> None:
    """One mail in each of the season's languages, with no personal link."""
    _require_mail(season)
    raise_errors(field_errors({"address": not is_address(address) and "needs_address"}))
    for language in season.record.settings.languages:
        subject, paragraphs = words.written_in(language)
        mail = Email(language, say("mail.test_subject", language, subject=subject), paragraphs)
        if send_email(season, address, mail) != "sent":
            raise ConflictError("test_not_sent")
    season.log(by, "test_announcement")


def announcements_of(season: Season) -> dict[str, Announcement]:
    """By name, newest first."""
    keys = list(season.store.keys(season.keys.announcements))
    stored = season.store.require_all(keys, Announcement)
    named = zip(map(name_in, keys), stored, strict=True)
    return dict(sorted(named, key=lambda item: item[1].at, reverse=True))


def readdress_announcements(season: Season, handle: str, new: str) -> None:
    """What was written to the one is the other's, or with an empty handle nobody's."""
    for name, sent in announcements_of(season).items():
        if handle in sent.candidates:
            key = season.keys.announcement(name)
            season.store.update(key, Announcement, lambda a: a.with_candidate_replaced(handle, new))


def _require_mail(season: Season) -> None:
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
