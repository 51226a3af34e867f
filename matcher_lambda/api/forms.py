"""Questions as the one who answers is shown them, and answers as a table shows them."""

from collections.abc import Mapping
from typing import Self

from matcher_lambda.api import web
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.season.state.questions import FormQuestion, QuestionKind, Reply
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.visits.answer_table import AnswerColumn
from matcher_lambda.wording import say

_IN_A_CELL = 120


class ShownOption(Answer):
    value: str | bool
    label: str


class AskedQuestion(Answer):
    """A yes/no question has its two `options`. `remarks` are to be shown with the label."""

    id: str
    label: str
    kind: QuestionKind
    required: bool
    options: list[ShownOption]
    longest: int | None
    remarks: list[str]


class Asking(Answer):
    """`answers` are by the question's id. One that no longer fits is quoted in its `remarks`."""

    questions: list[AskedQuestion]
    answers: dict[str, Reply]


def _options(question: FormQuestion) -> list[ShownOption]:
    values = [True, False] if question.kind == "yes_no" else [o.value for o in question.offered]
    return [ShownOption(value=v, label=question.in_words(v, web.language())[0]) for v in values]


def asked(question: FormQuestion, answers: Mapping[str, Reply], *remarks: str) -> AskedQuestion:
    language, old = web.language(), answers.get(question.id)
    if old is not None and question.read(old) is None:
        earlier = ", ".join(question.in_words(old, language))
        remarks += (say("form.earlier_answer", language, answer=earlier),)
    return AskedQuestion(
        id=question.id,
        label=in_language(question.label, language),
        kind=question.kind,
        required=question.required,
        options=_options(question),
        longest=question.longest,
        remarks=list(remarks),
    )


def asked_by_council(season: Season, answers: Mapping[str, Reply]) -> list[AskedQuestion]:
    """Each says who will see its answer."""
    record = season.record

    def reader(question: FormQuestion) -> str:
        is_shown = record.question_columns[question.id] in record.attributes
        return say("form.programs_see" if is_shown else "form.council_sees", web.language())

    return [asked(own, answers, reader(own)) for own in record.questions.asked]


class ShownAnswers(Answer):
    """One question's answers, by the applicant's id: a text, or one for each option chosen.

    A long text is cut short. `memberships` are what the answers say of a population, if they
    `can_fill` one. A question of the council's has the `attribute` that holds its answers.
    """

    id: str
    label: str
    kind: QuestionKind
    options: list[str]
    is_retired: bool
    attribute: str | None
    can_fill: bool
    cells: dict[str, list[str]]
    memberships: dict[str, Membership]

    @classmethod
    def of(cls, season: Season, column: AnswerColumn) -> Self:
        question, language = column.question, web.language()
        cells = {id_: question.in_words(own, language) for id_, own in column.answers.items()}
        if question.longest:
            cells = {id_: list(map(_cut, texts)) for id_, texts in cells.items()}
        return cls(
            id=question.id,
            label=in_language(question.label, language),
            kind=question.kind,
            options=[own.label for own in _options(question)],
            is_retired=column.is_retired,
            attribute=column.attribute,
            can_fill=question.can_fill and not column.attribute,
            cells=cells,
            memberships={} if column.attribute else column.memberships(season),
        )


def _cut(text: str) -> str:
    return text if len(text) <= _IN_A_CELL else f"{text[:_IN_A_CELL]}…"
