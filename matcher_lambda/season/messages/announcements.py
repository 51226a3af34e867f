"""The council writes to a group or a selection in its own words."""

import re
import secrets
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import AfterValidator, AwareDatetime, StrictBool

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.problems import (
    InputError,
    Problem,
    error,
    field_errors,
    raise_errors,
    warning,
)
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.messages.audiences import Addressees, addressees_of
from matcher_lambda.season.messages.mailing import fan_out
from matcher_lambda.season.notices.addresses import can_mail
from matcher_lambda.season.notices.notice import (
    COUNCIL,
    ONE_MAILING,
    Notice,
    Reader,
    notice,
    standby,
)
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text, in_language, within
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language


class Words(Document):
    """Each reader gets their own language, or else the other one."""

    subject: Annotated[Text, within(limits.SUBJECT_LENGTH)]
    text: Annotated[Text, within(limits.ANNOUNCEMENT_LENGTH)]

    def written_in(self, language: Language) -> tuple[str, list[str]]:
        """The subject, and the paragraphs."""
        paragraphs = re.split(r"\n\s*\n", in_language(self.text, language).strip())
        return clean(in_language(self.subject, language)), paragraphs


def _without_link(text: Text) -> Text:
    if any(
        re.search(r"#\w+_\S{40}", own)
        for own in ([text] if isinstance(text, str) else text.values())
    ):
        raise InputError(error("sms_has_link"))
    return text


Sms = Annotated[Text, within(limits.SMS_LENGTH), AfterValidator(_without_link)]


class NewAnnouncement(Words, Addressees):
    """With `to_parents`, a parent whose address is known gets a copy, without the link.

    `sms` also goes to the candidates' phones, at once.
    """

    to_parents: StrictBool = False
    sms: Sms | None = None


class Announcement(Record):
    """`candidates` and `staff` are the handles of those whom the audience held when it was sent."""

    at: AwareDatetime
    by: str
    audience: str
    words: Words
    to_parents: bool
    candidates: tuple[str, ...]
    staff: tuple[str, ...]
    sms: Text | None = None

    def with_candidate_replaced(self, handle: str, new: str) -> Self:
        return self.copy_with(candidates=tuple(new if h == handle else h for h in self.candidates))

    def with_words(self, words: Words, sms: Text | None) -> Self:
        return self.copy_with(words=words, sms=sms)


class TrialMail(Record):
    """It holds an address, and so is kept in the inbox."""

    address: str
    words: Words


def start_announcing(season: Season, by: str, asked: NewAnnouncement) -> JobRecord:
    """A repeat within minutes goes only to those who have joined the audience since."""
    if not (asked.sms and season.deployment.send_text):
        _require_mail(season)
    candidates, staff = addressees_of(season, asked)
    words, now = Words(subject=asked.subject, text=asked.text), season.now()
    recent = {
        name: own
        for name, own in announcements_of(season).items()
        if (own.words, own.sms, own.to_parents) == (words, asked.sms, asked.to_parents)
        and own.audience == asked.audience
        and now - ONE_MAILING < own.at <= now
    }
    told = {handle for own in recent.values() for handle in (*own.candidates, *own.staff)}
    new = Announcement(
        at=now,
        by=by,
        audience=asked.audience,
        words=words,
        sms=asked.sms,
        to_parents=asked.to_parents,
        candidates=tuple(handle for handle in candidates if handle not in told),
        staff=tuple(own.handle for own in staff if own.handle not in told),
    )
    name = next(iter(recent), "")
    if new.candidates or new.staff or not recent:
        name = season.handle(
            "mailing", new.model_dump_json(exclude={"at", "by"}), f"{now:%Y%m%d%H%M}"[:-1]
        )
        post(season, standby(season, notice("group", COUNCIL, "announced", name=name).on(name)))
        season.store.create(season.keys.announcement(name), new)
    return start_job(season, "announce", name, by, audience=asked.audience)


def announcement_notice(reader: Reader, handle: str, name: str) -> Notice:
    return notice(reader, handle, "announcement", name=name).on("announcement", name)


def mail_announcement(work: Work) -> Sequence[Problem]:
    season, name = work.season, work.job.subject
    stored = season.store.require(season.keys.announcement(name), Announcement)
    to_candidates = (announcement_notice("candidate", h, name) for h in stored.candidates if h)
    notices = [announcement_notice("staff", handle, name) for handle in stored.staff]
    warnings = fan_out(
        work, [*notices, *(own.with_text(bool(stored.sms)) for own in to_candidates)]
    )
    is_textless = stored.sms and season.deployment.send_text is None
    return [*warnings, *([warning("not_texted")] if is_textless else [])]


def send_test(season: Season, by: str, words: Words, address: str) -> None:
    """One mail in each of the season's languages, with no personal link."""
    _require_mail(season)
    raise_errors(field_errors({"address": not is_address(address) and "needs_address"}))
    if not can_mail(season, address):
        raise ConflictError("test_not_sent")
    name = secrets.token_hex(8)
    season.store.create(
        season.keys.job_input(name),
        TrialMail(address=address, words=Words(subject=words.subject, text=words.text)),
    )
    languages = season.record.settings.languages
    post(season, *(notice("other", name, "trial", language=own).on(own) for own in languages))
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
