"""A later deadline for one candidate or program."""

from datetime import datetime

from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError


def extend(season: Season, by: str, party: Party, until: datetime | None) -> Season:
    """Let one party submit until then, even after closing. None ends their extension."""

    if until is not None and until <= season.now():
        raise ConflictError("extension_past")
    details: dict[str, str] = {
        party.side: party.handle,
        **({"until": until.isoformat()} if until else {}),
    }
    return season.change(
        by,
        "extend" if until else "end_extension",
        lambda record: record.with_extension(party.handle, until),
        **details,
    )
