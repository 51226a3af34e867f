"""Read the team's columns of an uploaded file: statuses, attendance, scores and notes."""

from collections.abc import Iterator, Mapping

from matcher_lambda.formats.documents.column_types import answer_kind, answer_of
from matcher_lambda.formats.input.person_names import search_key
from matcher_lambda.formats.input.problems import Problem, error, warning
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.formats.input.vocabulary import look_up
from matcher_lambda.formats.loading.report import UploadedReport
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.team import team_of
from matcher_lambda.season.workspace.cells import CHOICES, Edit, own_field
from matcher_lambda.season.workspace.newer import NewerWork
from matcher_lambda.season.workspace.parts import Workspace
from matcher_lambda.season.workspace.to_report import number_in
from matcher_lambda.season.workspace.workbook import (
    FIRST_ID,
    MEAN,
    authors_in,
    heading_of_field,
    mean_score,
)
from matcher_lambda.wording import LANGUAGES, say

# A mean may have been saved as it was shown, with fewer digits.
_ROUNDING = 0.051


def team_fields(program: ProgramAccess, workspace: Workspace) -> dict[str, str]:
    """The field of each heading that is read."""
    team = team_of(program.season, program.season.staff_of(program.listing.id))
    colleagues = (colleague.author for colleague in team.colleagues.values())
    authors = dict.fromkeys([program.author or "", "", *colleagues, *authors_in(workspace)])
    written = (own_field(kind, author) for author in authors for kind in ("score", "note"))
    fields = [*CHOICES, FIRST_ID, *written]
    return {heading_of_field(field, language): field for field in fields for language in LANGUAGES}


def team_edits(
    workspace: Workspace, team: Mapping[str, Mapping[str, str]], problems: list[Problem]
) -> Iterator[Edit]:
    marks = {answer_kind(texts.get("attendance", "")) for texts in team.values()}
    for id_, texts in team.items():
        row = workspace.row(workspace.season.usual_id(id_))
        for field, text in (item for item in texts.items() if item[0] != FIRST_ID):
            value = _choice(field, text) if field in CHOICES and text else text
            if value is None and field == "attendance":
                value = _attendance(text, marks)
            who = row.name or row.id
            if value is None:
                problems.append(error(f"unknown_{field}", candidate=who, value=text))
            elif not _is_same(field, value, row.text(field)):
                if field.startswith("score-") and value and number_in(value) is None:
                    problems.append(warning("score_not_number", candidate=who, value=value))
                seen = (row.cell(field).value,)
                yield Edit.model_construct(row=row.id, field=field, value=value or None, seen=seen)


def typed_under_mean(
    program: ProgramAccess, workspace: Workspace, report: UploadedReport, newer: NewerWork
) -> Iterator[Problem]:
    """A mean that is neither the workspace's nor that of the scores beside it was typed there."""
    language = program.season.language
    headings = {fold(heading_of_field(MEAN, own)): own for own in LANGUAGES}

    def is_typed(id_: str, text: str) -> bool:
        row, typed = workspace.row(program.season.usual_id(id_)), number_in(text)
        beside = mean_score(report.team.get(id_, {}))
        means = (mean for mean in (mean_score(row.values), beside) if mean is not None)
        if typed is None or any(abs(typed - mean) < _ROUNDING for mean in means):
            return False
        # It may be the mean of scores that have changed since.
        scores = (field for field in row.cells if field.startswith("score-"))
        return beside is None or not any(newer.holds(row.id, field) for field in scores)

    ids = []
    for id_, texts in report.unread.items():
        for heading, text in texts.items():
            if fold(heading) in headings and is_typed(id_, text):
                ids.append(id_)
                language = headings[fold(heading)]
    if ids:
        yield warning(
            "typed_under_mean",
            rows=len(ids),
            candidate=report.called(ids[0]),
            heading=heading_of_field(MEAN, language),
            other=heading_of_field(own_field("score", program.author), language),
        )


def _attendance(text: str, marks: set[str | None]) -> str | None:
    """`marks` are the column's kinds of answer. An x could be either, unless others say yes."""
    if answer_kind(text) == "x":
        return None if marks.isdisjoint({"yes", "tick"}) else "absent"
    if (answer := answer_of(text)) is None:
        return look_up("attendance", text)
    return "came" if answer else "absent"


def _choice(field: str, text: str) -> str | None:
    words = ((say(f"editor.{field}_{c}", lang), c) for c in CHOICES[field] for lang in LANGUAGES)
    return next((choice for word, choice in words if search_key(text) in _spellings(word)), None)


def _spellings(word: str) -> set[str]:
    """A Hebrew word for both genders, such as "הגיע/ה", can also be typed for one."""
    return set(map(search_key, (word, word.partition("/")[0], word.replace("/", ""))))


def _is_same(field: str, one: str, other: str) -> bool:
    """A spreadsheet's cell loses its empty lines, and writes a number in its own way."""
    if field.startswith("score-") and number_in(one) is not None:
        return number_in(one) == number_in(other)
    return clean(one) == clean(other)
