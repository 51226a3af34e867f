"""All that a program may read of its applicants' answers: to itself, and to the council."""

from collections.abc import Mapping
from dataclasses import dataclass

from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.season.state.questions import FormQuestion, Reply
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.visits.applicants import Applicant
from matcher_lambda.season.visits.forms import forms_to, questions_of


@dataclass(frozen=True)
class AnswerColumn:
    """`answers` are by the applicant's id. A question of the council's has its `attribute`."""

    question: FormQuestion
    answers: Mapping[str, Reply]
    is_retired: bool = False
    attribute: str | None = None

    def memberships(self, season: Season) -> dict[str, Membership]:
        """What each answer says of a population. One that no longer fits says nothing."""
        question = self.question
        fitting = {id_: question.read(own) for id_, own in self.answers.items()}
        return {
            id_: own if isinstance(own, bool) else question.in_words(own, season.language)[0]
            for id_, own in fitting.items()
            if own and question.can_fill
        }


def own_columns(
    season: Season, program: Party, applicants: Mapping[str, Applicant]
) -> list[AnswerColumn]:
    """A retired question stays for as long as an applicant has answered it."""
    questions = questions_of(season, program)
    forms = forms_to(season, program) if questions.ever else {}
    given = {own.id: forms[handle].given for handle, own in applicants.items() if handle in forms}
    columns = (
        AnswerColumn(
            question,
            {id_: own[question.id].value for id_, own in given.items() if question.id in own},
            is_retired=question in questions.retired,
        )
        for question in questions.ever
    )
    return [own for own in columns if own.answers or not own.is_retired]


def councils_columns(season: Season, applicants: Mapping[str, Applicant]) -> list[AnswerColumn]:
    def column(question: FormQuestion, name: str) -> AnswerColumn:
        cells = {own.id: own.attributes.get(name) for own in applicants.values()}
        answers = {id_: question.from_cell(own) for id_, own in cells.items() if own is not None}
        return AnswerColumn(question, answers, attribute=name)

    record = season.record
    named = ((own, record.question_columns[own.id]) for own in record.questions.ever)
    return [column(own, name) for own, name in named if name in record.attributes]
