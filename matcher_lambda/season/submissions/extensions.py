"""A later deadline for one candidate or program."""

from matcher_lambda.season.notices.notice import party_notice
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.state.record import SeasonRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Moment
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError


class NewExtension(Command):
    """With no time, the extension ends."""

    until: Moment | None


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
