"""The council's questions at registration. Each one's answers are a column of the roster.

So they are shown, corrected, exported and used in quotas as any other column is.
"""

import secrets
from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, attribute_key
from matcher_lambda.season.enrolment.columns import require_removable
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import CandidateRecord, require_taking_part
from matcher_lambda.season.state.questions import (
    FormQuestion,
    NewAnswers,
    Reply,
    as_cell,
    faults_of,
    require_as_seen,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import Language


class RegistrationQuestion(FormQuestion):
    """With `for_programs`, programs see the answer and can set quotas on it.

    `column` is its heading in the roster: the label, unless given. It is fixed by the first save.
    """

    for_programs: StrictBool = False
    column: Annotated[StrictStr, Field(max_length=limits.QUESTION_LENGTH)] = ""

    @property
    def question(self) -> FormQuestion:
        return FormQuestion(**{name: getattr(self, name) for name in FormQuestion.model_fields})


class RegistrationQuestions(Command):
    """All the questions, in order. Those that are left out are no longer asked.

    Programs get to see a column that was the council's alone only with `show_earlier`.
    """

    questions: Annotated[tuple[RegistrationQuestion, ...], Field(max_length=limits.QUESTIONS)]
    show_earlier: StrictBool = False


def with_columns(
    record: SeasonRecord, questions: Sequence[FormQuestion]
) -> list[RegistrationQuestion]:
    columns = (record.question_columns[own.id] for own in questions)
    return [
        RegistrationQuestion(**dict(own), column=column, for_programs=column in record.attributes)
        for own, column in zip(questions, columns, strict=True)
    ]


def save_questions(
    season: Season, by: str, asked: RegistrationQuestions, language: Language
) -> JobRecord | None:
    """If answers change sides, the job that moves them."""
    moved: set[str] = set()

    def edit(record: SeasonRecord) -> SeasonRecord:
        wanted = [_in_column(season, record, own) for own in asked.questions]
        require_as_seen(asked, with_columns(record, record.questions.asked), wanted, language)
        raise_errors([*faults_of(wanted), *_about_columns(record, wanted)])
        for own in wanted:
            is_shown, is_private = (
                own.column in side for side in (record.attributes, record.private_columns)
            )
            if own.for_programs and is_private and not asked.show_earlier:
                raise ConflictError("answers_were_private", column=own.column)
            if is_shown and not own.for_programs:
                require_removable(season, own.column)
            moved.update([own.column] if (is_private if own.for_programs else is_shown) else [])
            record = _with_column(season, record, own)
        columns = {own.id: own.column for own in wanted}
        # A question that takes over a retired one's column takes its answers too.
        taken = [i for i, own in record.question_columns.items() if own in columns.values()]
        questions = record.questions.asking([own.question for own in wanted]).forgetting(taken)
        return record.with_questions(questions, record.question_columns | columns)

    saved = season.change(by, "edit_registration_questions", edit)
    return start_job(saved, "sight", secrets.token_hex(8), by) if moved else None


def _in_column(
    season: Season, record: SeasonRecord, own: RegistrationQuestion
) -> RegistrationQuestion:
    heading = clean(own.column or season.name_of(own.label))
    known = {attribute_key(name): name for name in (*record.private_columns, *record.attributes)}
    column = record.question_columns.get(own.id) or known.get(attribute_key(heading), heading)
    return RegistrationQuestion(**dict(own) | {"column": column})


def _about_columns(
    record: SeasonRecord, questions: Sequence[RegistrationQuestion]
) -> Iterator[Problem]:
    taken = {*STANDARD_ATTRIBUTES, *map(attribute_key, record.contact_columns)}
    for at, own in enumerate(questions):
        if own.column and attribute_key(own.column) in taken:
            place = Place(field=f"question-{at}")
            yield error("question_column_taken", place, number=at + 1, column=own.column)
        taken.add(attribute_key(own.column))


def _with_column(season: Season, record: SeasonRecord, own: RegistrationQuestion) -> SeasonRecord:
    if not own.for_programs:
        return record.with_column_hidden(own.column)
    is_valued = own.kind != "yes_no"
    if own.column in record.attributes and is_valued == (own.column in record.value_attributes):
        return record
    # Without registration, a season that names no attributes has the standard ones.
    usual = () if record.settings.registration else season.attributes
    valued, binary = ({own.column} if is_valued else set(), set() if is_valued else {own.column})
    return record.with_attributes(usual, valued, binary).with_column_shown(own.column)


def answers_in(season: Season, record: CandidateRecord) -> dict[str, Reply]:
    """By the question's id, whether they, the council or a roster filled the column."""
    columns = season.record.question_columns
    cells = ((own, record.cell(columns[own.id])) for own in season.record.questions.ever)
    return {own.id: own.from_cell(cell) for own, cell in cells if cell is not None}


def with_answers(
    season: Season, record: CandidateRecord, asked: NewAnswers, language: Language
) -> CandidateRecord:
    old = answers_in(season, record)
    for id_, answer in season.record.questions.changes(old, asked.over(old), language).items():
        column = season.record.question_columns[id_]
        text = None if answer is None else as_cell(answer, season.language)
        is_shown = column in season.record.attributes
        record = record.with_answer(column, text, season.now(), is_shown=is_shown)
    return record


def can_answer(me: CandidateAccess) -> bool:
    """Not in a later round, where a holder's answers count toward the quotas."""
    season = me.season
    is_open = season.phase_for(me.party, season.now()) == "open"
    return is_open and not season.record.rounds and not me.candidate.withdrawn


def answer(me: CandidateAccess, asked: NewAnswers, language: Language) -> CandidateRecord:
    season = me.season
    require_taking_part(me.candidate)
    if not can_answer(me):
        raise ConflictError("answers_closed")
    record = season.store.update(
        season.keys.candidate(me.party.handle),
        CandidateRecord,
        lambda old: with_answers(season, old, asked, language),
    )
    if season.acting:
        season.log(season.acting, "answer_for", candidate=me.party.handle)
    return record
