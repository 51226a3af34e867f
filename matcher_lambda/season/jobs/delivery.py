"""Deliver one batch of standard messages: to each candidate's page, and by e-mail."""

from collections.abc import Sequence
from functools import partial

from matcher_lambda.formats.problems import Problem
from matcher_lambda.season.jobs.mailing import send_to_all
from matcher_lambda.season.jobs.work import Work
from matcher_lambda.season.keys import Party
from matcher_lambda.season.messages import sent_by
from matcher_lambda.season.received import mail_message, post_message


def deliver_messages(work: Work) -> Sequence[Problem]:
    season, handle = work.season, work.job.subject.partition("-")[0]
    batches = sent_by(season, Party("program", handle)).batches
    [batch] = (batch for batch in batches if batch.id == work.job.subject)
    # All pages come first, so that trouble with mail keeps the message from nobody.
    if work.job.step != "sending":
        work.gather("posting_messages", partial(post_message, season, batch), batch.candidates)
    by_handle = {season.candidate(id_).handle: id_ for id_ in batch.candidates}
    send_to_all(work, partial(mail_message, season, batch), by_handle)
    return ()
