"""Generated work of a program's team, for the demo and the benchmarks."""

from collections.abc import Sequence
from random import Random

from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.workspace.cells import CHOICES, Edit, own_field
from matcher_lambda.season.workspace.parts import save_edits
from matcher_lambda.wording import say

_NOTES = 4


def assess(colleague: ProgramAccess, candidates: Sequence[CandidateDocument]) -> None:
    """The colleague has met these candidates, scored each, and written a note on some."""
    random, edits = Random(colleague.by), list[Edit]()
    for candidate in candidates:
        note = say(f"demo.note_{random.randrange(_NOTES) + 1}", colleague.season.language)
        values: dict[str, str | bool | None] = {
            "listed": True,
            "name": candidate.name,
            "attendance": "came",
            "status": random.choice(CHOICES["status"][1:4]),
            own_field("score", colleague.by): str(random.randint(5, 10)),
            own_field("note", colleague.by): note if random.random() < 0.5 else None,
        }
        edits += [Edit(row=candidate.id, field=f, value=value) for f, value in values.items()]
    save_edits(colleague, edits)
