"""Notes of the council's calls with a candidate."""

from datetime import datetime

from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, help_desk_too
from matcher_lambda.season.enrolment.candidates import require_candidate
from matcher_lambda.season.parties import calls

routes = season_routes("calls")


class NotedCall(Answer):
    """The help desk gets no `text` unless it `is_shared`."""

    id: str
    at: datetime
    by: str
    text: str | None
    is_shared: bool
    can_remove: bool


class NotedCalls(Answer):
    calls: list[NotedCall]


def shown_calls(desk: CouncilAccess, handle: str) -> list[NotedCall]:
    """Newest first."""
    return [
        NotedCall(
            **own.model_dump(include={"id", "at", "by", "is_shared"}),
            text=own.text if own.may_be_read_by(desk.reader) else None,
            can_remove=own.may_be_removed_by(desk.reader),
        )
        for own in reversed(calls.calls_of(desk.season, handle))
    ]


def _read(desk: CouncilAccess, handle: str) -> NotedCalls:
    desk.season.log_read(desk.member, "read_candidate", candidate=handle)
    return NotedCalls(calls=shown_calls(desk, handle))


@routes.post("/candidates/<handle>/calls")
@help_desk_too
def note(desk: CouncilAccess, handle: str, body: calls.NewCall) -> NotedCalls:
    """Note a call with a candidate. Answers with all their calls, newest first."""
    calls.note_call(desk.season, desk.reader, require_candidate(desk.season, handle), body)
    return _read(desk, handle)


@routes.post("/candidates/<handle>/calls/<call_id>/remove")
@help_desk_too
def remove(desk: CouncilAccess, handle: str, call_id: str) -> NotedCalls:
    """Remove the note of a call. A help-desk member can remove only their own."""
    require_candidate(desk.season, handle)
    calls.remove_call(desk.season, desk.reader, handle, call_id)
    return _read(desk, handle)
