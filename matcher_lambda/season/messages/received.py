"""A program's messages as a candidate gets them. One that bears another's name is held back."""

from collections.abc import Iterable

from pydantic import AwareDatetime

from matcher_lambda.formats.input.person_names import is_anothers, is_surely_one
from matcher_lambda.season.messages.batches import Batch, MessageKind, sent_by
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party, name_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.doubts import is_accepted
from matcher_lambda.wording import Language, say


class Message(Record):
    """A message as its candidate receives it."""

    program: str
    kind: MessageKind
    line: str
    at: AwareDatetime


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


def messages_for(season: Season, candidate: CandidateRecord) -> list[Message]:
    keys = list(season.store.keys(season.keys.messages(season.candidate(candidate.id).handle)))
    senders = sorted({name_in(key).partition("-")[0] for key in keys})
    sent = in_parallel(lambda handle: sent_by(season, Party("program", handle)), senders)
    batches = {batch.id: batch for history in sent for batch in history.batches}
    posted = (batches[name] for name in map(name_in, keys) if name in batches)
    own = [message_of(season, batch) for batch in posted if is_for(season, batch, candidate)]
    return sorted(own, key=lambda message: message.at)


def message_in_words(season: Season, message: Message, language: Language) -> tuple[str, list[str]]:
    """Its subject and paragraphs. The standard words always come first."""
    name = season.program_name(message.program, language)
    is_gone = season.listing(season.program(message.program).handle).withdrawn
    text = "withdrawn" if is_gone and message.kind == "lifted" else message.kind
    paragraphs = [say(f"message.{text}_text", language, program=name)]
    if message.line:
        paragraphs.append(say("message.personal_line", language, line=message.line))
    return say(f"message.{message.kind}_subject", language, program=name), paragraphs


def message_of(season: Season, batch: Batch) -> Message:
    program = season.listing(batch.program_handle).id
    return Message(program=program, kind=batch.kind, line=batch.line, at=batch.at)


def last_words(messages: Iterable[Message]) -> dict[str, MessageKind]:
    """By program, of messages oldest first. That someone is suitable takes no promise back."""
    told: dict[str, MessageKind] = {}
    for own in messages:
        if own.kind != "suitable" or told.get(own.program) != "reserved":
            told[own.program] = own.kind
    return told
