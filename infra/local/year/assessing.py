"""What a generated colleague writes in the workspace about someone whom they met."""

from random import Random

from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.season.workspace.cells import Edit, own_field
from matcher_lambda.wording import Language, say

_NOTES, _WRITES_A_NOTE = 4, 0.5
_BEST, _WORST = 10, 4


def assessment(
    candidate: CandidateDocument, author: str | None, behind: float, language: Language
) -> list[Edit]:
    """A score, and sometimes a note. `behind` is 0 for the program's best, and 1 for its last."""
    random = Random(f"{candidate.id} {behind} {author}")
    score = min(_BEST, round(_BEST - (_BEST - _WORST) * behind + random.uniform(-1, 1)))
    values = {"score": str(score)}
    if random.random() < _WRITES_A_NOTE:
        values["note"] = say(f"demo.note_{random.randrange(_NOTES) + 1}", language)
    return [Edit(row=candidate.id, field=own_field(f, author), value=v) for f, v in values.items()]


def arrival(candidate: CandidateDocument, day_id: str | None, is_suitable: bool) -> list[Edit]:
    """The row of someone who came to a visit day."""
    values: dict[str, str | bool | None] = {
        "listed": True,
        "name": candidate.name,
        "attendance": "came",
        "status": "suitable" if is_suitable else "unsuitable",
        **({f"checkin-{day_id}": "came"} if day_id else {}),
    }
    return [Edit(row=candidate.id, field=f, value=value) for f, value in values.items()]
