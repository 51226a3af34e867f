"""A program's questions, and each applicant's *form*: their answers, in an object of their own."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Annotated, Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import raise_errors
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.copies import TO_THE_END, copy_of_folder
from matcher_lambda.season.state.questions import (
    FormQuestion,
    NewAnswers,
    Questionnaire,
    Replies,
    Reply,
    faults_of,
    require_as_seen,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Text, in_language
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language, say


class Given(Document):
    """`label` is the question as it read then."""

    value: Reply
    label: Text
    at: AwareDatetime


class Form(Record):
    """By the question's id. It outlasts a cancelled application, but the program then loses it."""

    given: dict[str, Given] = Field(default_factory=dict)

    @property
    def answers(self) -> dict[str, Reply]:
        return {id_: own.value for id_, own in self.given.items()}

    def with_answers(self, questions: Questionnaire, changes: Replies, now: datetime) -> Self:
        labels = {own.id: own.label for own in questions.ever}
        kept = {id_: own for id_, own in self.given.items() if id_ not in changes}
        new = {
            id_: Given(value=value, label=labels[id_], at=now)
            for id_, value in changes.items()
            if value is not None
        }
        return self.copy_with(given=kept | new)

    def merged_with(self, other: "Form") -> Self:
        """Of one person's two answers to a question, the later stays."""
        both = sorted([*other.given.items(), *self.given.items()], key=lambda item: item[1].at)
        return self.copy_with(given=dict(both))


class Questions(Command):
    """All the questions, in order. Those that are left out are no longer asked."""

    questions: Annotated[tuple[FormQuestion, ...], Field(max_length=limits.QUESTIONS)]


class Said(Document):
    """One answer, to be read. `remark` says if the question has changed or gone since."""

    question: str
    answer: str
    remark: str | None = None


def questions_of(season: Season, program: Party) -> Questionnaire:
    return season.store.get(season.keys.questions(program.handle), Questionnaire) or Questionnaire()


def save_questions(program: ProgramAccess, asked: Questions, language: Language) -> Questionnaire:
    """No answer is touched."""
    season, before = program.season, questions_of(program.season, program.party)
    raise_errors(list(faults_of(asked.questions)))

    def change(old: Questionnaire) -> Questionnaire:
        require_as_seen(asked, old.asked, asked.questions, language)
        return old.asking(asked.questions)

    key = season.keys.questions(program.party.handle)
    if (saved := season.store.update(key, Questionnaire, change, Questionnaire())) != before:
        program.log("edit_questions")
    return saved


def carry_questions(earlier: Season, season: Season) -> None:
    for listing in season.record.programs:
        if asked := questions_of(earlier, earlier.program(listing.id)).asked:
            key = season.keys.questions(season.program(listing.id).handle)
            season.store.create(key, Questionnaire(asked=asked))


def form_of(season: Season, program: Party, handle: str) -> Form:
    return season.store.get(season.keys.form(program.handle, handle), Form) or Form()


def forms_to(season: Season, program: Party) -> Mapping[str, Form]:
    """By handle. They include those of people who no longer apply."""
    name, folder = f"forms-{program.handle}", season.keys.forms(program.handle)
    return copy_of_folder(season, name, Form, folder, TO_THE_END).values


def fill_form(
    season: Season, program: Party, handle: str, asked: NewAnswers, language: Language
) -> None:
    questions = questions_of(season, program)

    def change(old: Form) -> Form:
        changes = questions.changes(old.answers, asked.over(old.answers), language)
        return old.with_answers(questions, changes, season.now())

    if change(stored := form_of(season, program, handle)) != stored:
        season.store.update(season.keys.form(program.handle, handle), Form, change, Form())


def merge_form(season: Season, program: Party, gone: str, kept: str) -> None:
    if (other := form_of(season, program, gone)).given:
        key = season.keys.form(program.handle, kept)
        season.store.update(key, Form, lambda own: own.merged_with(other), Form())


def blank_forms(season: Season, programs: Iterable[Party], handle: str) -> None:
    for program in programs:
        if form_of(season, program, handle).given:
            season.store.write(season.keys.form(program.handle, handle), Form())


def said_in(questions: Questionnaire, form: Form, language: Language) -> list[Said]:
    def said(question: FormQuestion, given: Given) -> Said:
        label, then = (in_language(own.label, language) for own in (question, given))
        remark = say("form.asked_as", language, question=then) if then != label else None
        if question in questions.retired:
            label, remark = then, say("form.retired", language)
        answer = ", ".join(question.in_words(given.value, language))
        return Said(question=label, answer=answer, remark=remark)

    return [said(own, form.given[own.id]) for own in questions.ever if own.id in form.given]


def said_to(season: Season, program: Party, handle: str, language: Language) -> list[Said]:
    form = form_of(season, program, handle)
    return said_in(questions_of(season, program), form, language) if form.given else []
