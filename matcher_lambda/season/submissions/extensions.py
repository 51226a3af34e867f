"""A later deadline for one candidate or program."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Literal

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.notices.notice import party_notice
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.roster import some_people
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Moment
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError


class NewExtension(Command):
    """With no time, the extension ends."""

    until: Moment | None


class Extended(Document):
    """Someone whose extension is running. A program's `name` is in the season's first language."""

    side: Literal["candidate", "program"]
    handle: str
    id: str
    name: str | None
    until: datetime


def extend(season: Season, by: str, party: Party, asked: NewExtension) -> Season:
    """Let one party submit until then, even after closing."""
    until = asked.until

    if until is not None and until <= season.now():
        raise ConflictError("extension_past")
    details: dict[str, str] = {
        party.side: party.handle,
        **({"until": until.isoformat()} if until else {}),
    }

    def edit(record: SeasonRecord) -> SeasonRecord:
        if (present := record.extensions.get(party.handle)) != until:
            asked.require_as_seen(until=present)
        return record.with_extension(party.handle, until)

    told = telling(season, edit, lambda *_: [party_notice(season, party, "extension", until=until)])
    return season.change(by, "extend" if until else "end_extension", told, **details)


def who_is_extended(season: Season, member: str) -> list[Extended]:
    """The last to end comes first. The member's look is logged."""
    ends = season.record.running_extensions(season.now())
    people = some_people(season, None, ends.keys() - season.listings.keys())
    if people:
        season.log_read(member, "read_extensions")
    found = [
        Extended(side="candidate", handle=h, id=own.id, name=own.name, until=ends[h])
        for h, own in people.items()
    ] + [
        Extended(side="program", handle=h, id=own.id, name=season.name_of(own.name), until=ends[h])
        for h, own in season.listings.items()
        if h in ends
    ]
    return sorted(found, key=lambda own: (-own.until.timestamp(), own.id))


@contextmanager
def naming_the_extended(season: Season, member: str) -> Iterator[None]:
    """A seal that is refused for an extension also says whose it is."""
    try:
        yield
    except ConflictError as refusal:
        if refusal.problems[0].code == "extension_open":
            extended = who_is_extended(season.reload(), member)
            names = ", ".join(own.name or own.id for own in extended)
            refusal.problems += ConflictError("extension_of", names=names).problems
        raise
