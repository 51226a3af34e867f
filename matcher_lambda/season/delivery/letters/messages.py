"""A program's standard messages and free notices, and the council's announcements."""

from dataclasses import replace

from matcher_lambda.season.delivery.letter import (
    Letter,
    Letters,
    ToCandidate,
    ToStaff,
    Writing,
    expands,
    texts,
    writes,
)
from matcher_lambda.season.jobs.job import job_record, start_job
from matcher_lambda.season.jobs.kinds import JobKind
from matcher_lambda.season.messages.announcements import Announcement, TrialMail
from matcher_lambda.season.messages.batches import Batch, sent_by
from matcher_lambda.season.messages.free_notices import find_notice
from matcher_lambda.season.messages.received import (
    is_for,
    message_in_words,
    message_of,
    notice_as_message,
)
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.wording import say


def _start_if_missing(
    season: Season, kind: JobKind, subject: str, by: str, **options: str
) -> list[Notice]:
    if job_record(season, f"{kind}-{subject}") is None:
        start_job(season, kind, subject, by, **options)
    return []


def _batches_from(to: Writing) -> list[Batch]:
    """The batch that the notice names, and the program's later ones."""
    handle, _, number = to.facts["batch"].partition("-")
    return list(sent_by(to.season, Party("program", handle)).batches[int(number) - 1 :])


@expands("batch")
def batch_sent(to: Writing) -> list[Notice] | None:
    if not _batches_from(to):
        return None
    return _start_if_missing(to.season, "messages", to.facts["batch"], to.facts["by"])


@writes("candidate", "message")
def message(to: ToCandidate) -> Letters:
    theirs = [batch for batch in _batches_from(to) if is_for(to.season, batch, to.person)]
    if [batch.id for batch in theirs] != [to.facts["batch"]]:
        return None
    subject, text = message_in_words(to.season, message_of(to.season, theirs[0]), to.language)
    return to.letter(subject, *text)


@expands("free_notice")
def free_notice_sent(to: Writing) -> list[Notice] | None:
    if find_notice(to.season, to.facts["id"]) is None:
        return None
    # Also if it has a record: its request may have died before the job joined the queue.
    start_job(to.season, "free_notice", to.facts["id"], to.facts["by"])
    return []


@writes("candidate", "free_notice", sort="message")
def free_notice(to: ToCandidate) -> Letters:
    sent = find_notice(to.season, to.facts["id"])
    if sent is None or to.notice.to not in sent.candidates or to.person.withdrawn:
        return None
    subject, text = message_in_words(to.season, notice_as_message(to.season, sent), to.language)
    return [replace(own, logs_subject=False) for own in to.letter(subject, *text)]


def _announcement(to: Writing) -> Announcement:
    return to.season.store.require(to.season.keys.announcement(to.facts["name"]), Announcement)


@expands("announced")
def announced(to: Writing) -> list[Notice] | None:
    name = to.facts["name"]
    if (stored := to.read(to.season.keys.announcement(name), Announcement)) is None:
        return None
    return _start_if_missing(to.season, "announce", name, stored.by, audience=stored.audience)


@writes("candidate", "announcement")
def announcement_to_candidate(to: ToCandidate) -> Letters:
    stored = _announcement(to)
    if to.person.withdrawn and stored.audience != "selection":
        return None
    subject, text = stored.words.written_in(to.language)
    copy = to.to_parent(subject, to.say("parent_copy", name=to.name), *text)
    return to.letter(subject, *text) + (copy if stored.to_parents else [])


@texts("announcement")
def text_of_announcement(to: ToCandidate) -> str | None:
    sms = _announcement(to).sms
    return in_language(sms, to.language) if sms else None


@writes("staff", "announcement")
def announcement_to_staff(to: ToStaff) -> Letters:
    subject, text = _announcement(to).words.written_in(to.language)
    return to.letter(subject, *text)


@writes("other", "trial")
def trial(to: Writing) -> Letters:
    if (asked := to.read(to.season.keys.job_input(to.notice.to), TrialMail)) is None:
        return None
    subject, text = asked.words.written_in(language := to.language)
    return [
        Letter(asked.address, language, say("mail.test_subject", language, subject=subject), text)
    ]
