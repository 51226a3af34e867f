"""A workspace as a workbook."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from zoneinfo import ZoneInfo

from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.formats.loading.report import report_as_workbook
from matcher_lambda.formats.sheets.tables.team_columns import (
    TeamColumn,
    TeamSheet,
    stamped,
    team_heading,
)
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.visits.answer_table import AnswerColumn, own_columns
from matcher_lambda.season.visits.applicants import Applicant, applicants_of
from matcher_lambda.season.visits.bookings import Bookings, bookings_of
from matcher_lambda.season.workspace.cells import CHOICES, Cell, Row, Values, own_field
from matcher_lambda.season.workspace.following import current_workspace
from matcher_lambda.season.workspace.parts import Workspace
from matcher_lambda.season.workspace.to_report import number_in, report_of
from matcher_lambda.wording import Language, membership_label, say

# A column that keeps each row's id as it was downloaded, to recognise it in an upload.
FIRST_ID = "first_id"
MEAN = "mean_score"


def workspace_as_workbook(program: ProgramAccess, language: Language) -> bytes:
    season, now = program.season, program.season.now()
    bookings = bookings_of(season, program.listing.id)
    applicants = applicants_of(season, program.party, bookings)
    workspace = with_applicants(current_workspace(season, program.party)[0], applicants)
    report = report_of(workspace, program.listing.id, is_draft=True)
    columns = [
        *_written_columns(workspace, program.author, language),
        *_applicant_columns(workspace, applicants, bookings, language),
        *_answer_columns(workspace, own_columns(season, program.party, applicants), language),
        # In a heading, the time also outlasts saving the sheet as CSV.
        TeamColumn(
            stamped(heading_of_field(FIRST_ID, language), now),
            {row.id: row.id for row in workspace.candidates},
        ),
    ]
    about = say("sheet.about_workspace", language)
    has_seats = bool(workspace.plan.text("capacity")) or program.listing.seats is not None
    team = TeamSheet(columns, about, has_seats=has_seats)
    titled = report.titled(in_language(program.listing.name, language))
    return report_as_workbook(titled, season.attributes, language, team, now)


def applicants_now(program: ProgramAccess) -> Mapping[str, Applicant]:
    season = program.season
    return applicants_of(season, program.party, bookings_of(season, program.listing.id))


def with_applicants(workspace: Workspace, applicants: Mapping[str, Applicant]) -> Workspace:
    """An applicant on whom nobody has worked is shown with a row, although none is stored."""
    return workspace.with_rows(
        Row(id=own.id, cells={"listed": Cell(value=True), "name": Cell(value=own.name)})
        for own in applicants.values()
        if not workspace.row(own.id).cells
    )


def heading_of_field(field: str, language: Language) -> str:
    kind, _, author = field.partition("-")
    return team_heading(say(f"editor.{kind}", language), language, author)


def authors_in(workspace: Workspace) -> list[str]:
    filled = {f for row in workspace.candidates for f, cell in row.cells.items() if cell.value}
    return sorted({f.partition("-")[2] for f in filled if f.startswith(("score-", "note-"))})


def _written_columns(
    workspace: Workspace, author: str | None, language: Language
) -> Iterator[TeamColumn]:
    rows = workspace.candidates
    for field, choices in CHOICES.items():
        words = {choice: say(f"editor.{field}_{choice}", language) for choice in choices}
        cells = {row.id: words.get(row.text(field)) for row in rows}
        yield TeamColumn(heading_of_field(field, language), cells, list(words.values()))
    means = {row.id: mean_score(row.values) for row in rows}
    yield TeamColumn(heading_of_field(MEAN, language), means)
    for name in dict.fromkeys([author or "", *authors_in(workspace)]):
        score, note = own_field("score", name), own_field("note", name)
        scores = {row.id: _as_number(row.text(score)) for row in rows}
        yield TeamColumn(heading_of_field(score, language), scores)
        yield TeamColumn(
            heading_of_field(note, language), {row.id: row.text(note) or None for row in rows}
        )


def mean_score(values: Values) -> float | None:
    typed = (number_in(str(own or "")) for f, own in values.items() if f.startswith("score-"))
    scores = [score for score in typed if score is not None]
    return round(fmean(scores), 2) if scores else None


def _as_number(text: str) -> float | str | None:
    number = number_in(text)
    return text or None if number is None else number


def _applicant_columns(
    workspace: Workspace,
    applicants: Mapping[str, Applicant],
    bookings: Bookings,
    language: Language,
) -> Iterator[TeamColumn]:
    zone = ZoneInfo(workspace.season.record.settings.time_zone)

    def said_of(handle: str, own: Applicant) -> dict[str, str | None]:
        day = bookings.visit_of(handle)
        visit = f"{day.starts_at.astimezone(zone):%F %R}" if day else None
        details = {
            attribute_label(name, language): membership_label(own.attributes.get(name), language)
            for name in workspace.season.attributes
        }
        return details | {
            say("visits.visit_column", language): visit,
            say("visits.phone", language): own.phone,
            say("site.person_email", language): own.email,
        }

    said = {workspace.row(own.id).id: said_of(handle, own) for handle, own in applicants.items()}
    for label in next(iter(said.values()), {}):
        cells = {id_: own[label] for id_, own in said.items()}
        yield TeamColumn(team_heading(label, language), cells)


def _answer_columns(
    workspace: Workspace, columns: Sequence[AnswerColumn], language: Language
) -> Iterator[TeamColumn]:
    for number, own in enumerate(columns, 1):
        question = own.question
        cells = {
            workspace.row(id_).id: answer
            if isinstance(answer, int | float) and not isinstance(answer, bool)
            else ", ".join(question.in_words(answer, language))
            for id_, answer in own.answers.items()
        }
        label = in_language(question.label, language)
        heading = say("form.column_heading", language, number=number, question=label)
        yield TeamColumn(team_heading(clean(heading), language), cells)
