"""Deliver a batch of standard messages or a free notice: to each one's page, and by e-mail."""

from collections.abc import Sequence
from functools import partial

from matcher_lambda.formats.input.person_names import is_anothers, is_surely_one
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.messages.batches import Batch, sent_by
from matcher_lambda.season.messages.free_notices import find_notice
from matcher_lambda.season.messages.mailing import fan_out
from matcher_lambda.season.messages.received import message_notice, post_free_notice, post_message
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.parties.roster import CandidateRecord, identities_of
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.submissions.doubts import NameCheck


def deliver_messages(work: Work) -> Sequence[Problem]:
    season, handle = work.season, work.job.subject.partition("-")[0]
    batches = sent_by(season, Party("program", handle)).batches
    [batch] = (batch for batch in batches if batch.id == work.job.subject)
    ids = _undoubted(work, batch)
    if work.job.step != "sending":
        work.gather("posting_messages", partial(post_message, season, batch), ids)
    fan_out(work, (message_notice(season, batch, id_) for id_ in ids))
    return ()


def deliver_free_notice(work: Work) -> Sequence[Problem]:
    season, id_ = work.season, work.job.subject
    sent = find_notice(season, id_)
    assert sent is not None
    if work.job.step != "sending":
        work.gather("posting_messages", partial(post_free_notice, season, sent), sent.readers)
    mails = (notice("candidate", handle, "free_notice", id=id_) for handle in sent.readers)
    fan_out(work, (own.on("free_notice", id_) for own in mails))
    return ()


def _undoubted(work: Work, batch: Batch) -> list[str]:
    """The batch's ids, without those whose written name is near the holder's but is another's.

    Only telling that takes everyone's names, so it is done here. A message with a plainly different
    name is held back later, when it is read.
    """
    season, named = work.season, [id_ for id_ in batch.candidates if id_ in batch.names]
    holders = work.in_parallel(
        lambda id_: season.store.get(
            season.keys.candidate(season.candidate(id_).handle), CandidateRecord
        ),
        named,
    )
    pairs = (
        (batch.names[id_], own.name)
        for id_, own in zip(named, holders, strict=True)
        if own and own.name
    )
    if all(is_surely_one(*names) or is_anothers(*names) for names in pairs):
        return list(batch.candidates)
    # Reading must not begin a step, or a resumed job would lose its place among the mails.
    people = identities_of(work.season, work)
    check = NameCheck(work.season, people or {})

    def is_held(id_: str) -> bool:
        written = batch.names.get(id_)
        return check.is_doubted(batch.program_handle, id_, written) and not is_anothers(
            written, check.people[work.season.candidate(id_).handle].name
        )

    return [id_ for id_ in batch.candidates if not is_held(id_)]
