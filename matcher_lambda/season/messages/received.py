"""A program's messages and free notices as a candidate gets them.

A message that bears another's name is held back.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, Self

from pydantic import AwareDatetime

from matcher_lambda.formats.input.person_names import is_anothers, is_surely_one
from matcher_lambda.season.messages.announcements import Words
from matcher_lambda.season.messages.batches import Batch, MessageKind, sent_by
from matcher_lambda.season.messages.free_notices import (
    FreeNotice,
    FreeNotices,
    is_free_notice,
    notices_by,
    sender_of,
)
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party, name_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.doubts import is_accepted
from matcher_lambda.wording import Language, say

ReceivedKind = Literal[MessageKind, "notice"]


class Message(Record):
    """A message as its candidate receives it. A free notice has `words`, and no `line`."""

    program: str
    kind: ReceivedKind
    line: str
    at: AwareDatetime
    words: Words | None = None
    is_to_group: bool = False

    def without_words(self) -> Self:
        return self.copy_with(words=None)


def is_for(season: Season, batch: Batch, candidate: CandidateRecord) -> bool:
    key = season.id_key(candidate.id)
    id_ = next((receiver for receiver in batch.candidates if season.id_key(receiver) == key), None)
    if id_ is None:  # the entry has been moved to someone else
        return False
    written, handle = batch.names.get(id_), season.candidate(candidate.id).handle
    if season.is_exact or is_accepted(
        season, batch.program_handle, handle, written, candidate.name
    ):
        return True
    if batch.id in candidate.earlier_batches:
        return is_surely_one(written, candidate.name)
    return not is_anothers(written, candidate.name)


def post_message(season: Season, batch: Batch, candidate_id: str) -> bool:
    """Put a message on a candidate's page. Returns False if it was there already.

    An id that is not registered gets it too, so that it is there if they register.
    """
    key = season.keys.message(season.candidate(candidate_id).handle, batch.id)
    # The personal line stays with the batch alone, where an erasure finds it.
    return season.store.create(key, message_of(season, batch.without_line()))


def message_notice(season: Season, batch: Batch, candidate_id: str) -> Notice:
    handle = season.candidate(candidate_id).handle
    return notice("candidate", handle, "message", batch=batch.id).on("message", batch.id)


def post_free_notice(season: Season, sent: FreeNotice, handle: str) -> bool:
    """As `post_message`. The words stay in the program's copy, where an erasure finds them."""
    key = season.keys.message(handle, sent.id)
    return season.store.create(key, notice_as_message(season, sent).without_words())


def readdress_free_notices(season: Season, handle: str, new: str) -> None:
    """What was written to the one is the other's, or with an empty handle nobody's."""

    def readdress(program: str) -> None:
        theirs = [own for own in notices_by(season, program).notices if handle in own.candidates]
        for own in theirs if new else ():
            post_free_notice(season, own, new)
        if theirs:
            key = season.keys.free_notices(program)
            season.store.update(key, FreeNotices, lambda s: s.with_candidate_replaced(handle, new))

    in_parallel(readdress, list(season.listings))


def messages_for(season: Season, candidate: CandidateRecord) -> list[Message]:
    handle = season.candidate(candidate.id).handle
    posted = list(map(name_in, season.store.keys(season.keys.messages(handle))))
    own = [
        *_standard_messages(season, candidate, [i for i in posted if not is_free_notice(i)]),
        *_free_notices(season, handle, list(filter(is_free_notice, posted))),
    ]
    return sorted(own, key=lambda message: message.at)


def _standard_messages(
    season: Season, candidate: CandidateRecord, ids: Sequence[str]
) -> Iterator[Message]:
    senders = sorted(set(map(sender_of, ids)))
    sent = in_parallel(lambda handle: sent_by(season, Party("program", handle)), senders)
    batches = {batch.id: batch for history in sent for batch in history.batches}
    posted = (batches[id_] for id_ in ids if id_ in batches)
    return (message_of(season, batch) for batch in posted if is_for(season, batch, candidate))


def _free_notices(season: Season, handle: str, ids: Sequence[str]) -> Iterator[Message]:
    senders = sorted(set(map(sender_of, ids)))
    sent = in_parallel(lambda program: notices_by(season, program).notices, senders)
    theirs = (own for notices in sent for own in notices if handle in own.candidates)
    return (notice_as_message(season, own) for own in theirs)


def message_in_words(season: Season, message: Message, language: Language) -> tuple[str, list[str]]:
    """Its subject and paragraphs. A message's standard words always come first."""
    name = season.program_name(message.program, language)
    if message.words:
        subject, written = message.words.written_in(language)
        subject = say("notice.subject_line", language, program=name, subject=subject)
        footer = "group_footer" if message.is_to_group else "footer"
        return subject, [*written, say(f"notice.{footer}", language, program=name)]
    is_gone = season.listing_of(message.program).withdrawn
    text = "withdrawn" if is_gone and message.kind == "lifted" else message.kind
    paragraphs = [say(f"message.{text}_text", language, program=name)]
    if message.line:
        paragraphs.append(say("message.personal_line", language, line=message.line))
    return say(f"message.{message.kind}_subject", language, program=name), paragraphs


def message_of(season: Season, batch: Batch) -> Message:
    program = season.listing(batch.program_handle).id
    return Message(program=program, kind=batch.kind, line=batch.line, at=batch.at)


def notice_as_message(season: Season, sent: FreeNotice) -> Message:
    program = season.listing(sender_of(sent.id)).id
    return Message(
        program=program,
        kind="notice",
        line="",
        at=sent.at,
        words=sent.words,
        is_to_group=sent.audience == "group",
    )


def last_words(messages: Iterable[Message]) -> dict[str, MessageKind]:
    """By program, of messages oldest first. That someone is suitable takes no promise back."""
    told: dict[str, MessageKind] = {}
    for own in messages:
        if own.kind == "notice":
            continue
        if own.kind != "suitable" or told.get(own.program) != "reserved":
            told[own.program] = own.kind
    return told
