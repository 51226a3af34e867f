"""The words of each kind of notice. They are under `mail` in the catalogue."""

from matcher_lambda.season.delivery.letter import (
    TEXTS,
    WRITERS,
    Letter,
    Letters,
    ToCandidate,
    Writing,
    writing_of,
)
from matcher_lambda.season.delivery.letters import (
    changes,
    digests,
    links,
    messages,
    others,
    resending,
    seats,
    visits,
)
from matcher_lambda.season.notices.notice import COUNCIL, Notice
from matcher_lambda.season.parties.mail_log import MailLog
from matcher_lambda.season.parties.texting import number_to_text
from matcher_lambda.season.state.season import Season
from matcher_lambda.wording.voice import speaking

__all__ = ["changes", "digests", "links", "messages", "others", "resending", "seats", "visits"]


def letters_for(season: Season, own: Notice, log: MailLog) -> Letters:
    """A text goes only where the mail of its kind would."""
    if (writing := writing_of(season, own, log)) is None:
        return None
    with speaking(writing.voice):
        return _written(writing, own)


def _written(writing: Writing, own: Notice) -> Letters:
    letters = WRITERS[own.reader, own.kind].write(writing)
    if own.channel == "mail" or letters is None:
        return letters
    assert isinstance(writing, ToCandidate)
    phone, text = number_to_text(writing.season, writing.person), TEXTS[own.kind](writing)
    return [Letter(phone, writing.language, "", [text])] if phone and text else []


def sort_of(own: Notice) -> str:
    """What the council's pages call it, as `council.mailed_<sort>`."""
    return "digest" if own.reader == "digest" else WRITERS[own.reader, own.kind].sort


def logged_as(own: Notice) -> str | None:
    """Someone who has no link has no mail log either."""
    has_log = own.reader in ("candidate", "staff", "digest") or own.to == COUNCIL
    return sort_of(own) if has_log else None
