"""Ranks that go against what the team has marked, or has told the candidate."""

from collections.abc import Iterator, Mapping

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.messages.batches import MessageKind
from matcher_lambda.season.workspace.parts import Workspace, key_of
from matcher_lambda.season.workspace.to_report import number_in

_MOST_NAMED = 20


def contradictions(workspace: Workspace, told: Mapping[str, MessageKind]) -> Iterator[Problem]:
    """`told` is the last message to each id."""
    season = workspace.season
    declined = {key_of(season, id_) for id_, kind in told.items() if kind == "declined"}
    listed = (row for row in workspace.candidates if row.is_listed)
    ranked = [row for row in listed if number_in(row.text("rank")) is not None]
    found = {
        "ranked_but_out": [r for r in ranked if r.text("status") in ("unsuitable", "dropped_out")],
        "ranked_but_declined": [r for r in ranked if key_of(season, r.id) in declined],
    }
    for code, rows in found.items():
        if names := sorted(row.name or row.id for row in rows):
            more = [f"+{len(names) - _MOST_NAMED}"] if names[_MOST_NAMED:] else []
            yield warning(code, candidates=", ".join([*names[:_MOST_NAMED], *more]))
