"""`mechinot workbook`, `template` and `schema`: the files that people start from."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from infra.cli import options, reading, terminal
from infra.errors import UsageError
from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.exports.csv_export import to_csv
from matcher_lambda.schemas import SchemaName, schema_of
from matcher_lambda.wording import say

if TYPE_CHECKING:
    from matcher_lambda.formats.sheets.writers.market_template import Table


def workbook(
    out: Annotated[Path, typer.Option(help="The workbook (.xlsx) or the JSON (.json) to write.")],
    report: Annotated[
        Path | None, typer.Argument(help="A program's report, in any form. Without one, a blank.")
    ] = None,
    roster: options.RosterPath = None,
    column: reading.Columns = None,
    sheet: reading.Sheets = None,
    value: reading.Values = None,
    leave_out: reading.LeaveOut = None,
    encoding: reading.Encoding = None,
    higher_is_better: reading.HigherIsBetter = None,
    language: options.InLanguage = "en",
) -> None:
    """Write a program's workbook, or turn one into JSON."""
    from matcher_lambda.formats.feedback.checking import read_program_at
    from matcher_lambda.formats.loading.folder import files_of_program
    from matcher_lambda.formats.loading.report import report_as_json, report_as_workbook
    from matcher_lambda.formats.sheets.writers.program_template import ProgramTemplate

    terminal.check_destination(
        out, (".xlsx", ".json") if report else (".xlsx",), filter(None, [report, roster])
    )
    attributes = attributes_of(found.value if (found := options.roster_at(roster)) else None)
    if report is None:
        content = ProgramTemplate(None, None, {}, attributes, language).write()
    else:
        read_as = reading.read_as_for(
            files_of_program(report)[0], column, sheet, value, leave_out, encoding, higher_is_better
        )
        read = read_program_at(report, attributes, read_as)
        terminal.show_problems(read.warnings)
        if out.suffix.lower() == ".json":
            content = report_as_json(read.value)
        else:
            content = report_as_workbook(read.value, attributes, language)
    terminal.write_file(out, content)
    terminal.out.print(say("cli.wrote", path=out))


def template(
    out: Annotated[
        Path,
        typer.Option(help="The workbook (.xlsx) to write, or a new folder for a market's CSV."),
    ],
    name: Annotated[
        Literal["market", "roster", "programs"], typer.Argument(help="Which workbook.")
    ] = "market",
    choices: Annotated[
        int, typer.Option(min=0, max=100, help="Columns of choices, for a market folder's roster.")
    ] = 0,
    language: options.InLanguage = "en",
) -> None:
    """Write a market's tables with a small example, a blank roster or a blank list of programs."""
    from matcher_lambda.formats.sheets.writers import council_templates, market_template

    if name == "market" and not out.suffix:
        _write_tables(out, market_template.example_tables(language))
    else:
        terminal.check_destination(out, (".xlsx",))
        writers = {
            "market": lambda: market_template.market_template(language),
            "roster": lambda: council_templates.roster_template(language, (), choices),
            "programs": lambda: council_templates.programs_template(language),
        }
        terminal.write_file(out, writers[name]())
    terminal.out.print(say("cli.wrote", path=out))


def _write_tables(folder: Path, tables: Iterable["Table"]) -> None:
    if folder.is_file() or (folder.is_dir() and any(folder.iterdir())):
        raise UsageError(say("cli.needs_new_folder", path=folder))
    folder.mkdir(parents=True, exist_ok=True)
    for name, headings, rows in tables:
        texts = ([None if cell is None else str(cell) for cell in row] for row in rows)
        terminal.write_file(folder / f"{name}.csv", to_csv([headings, *texts]))


def schema(name: Annotated[SchemaName, typer.Argument(help="Which document.")]) -> None:
    """Print a document's JSON Schema, or with `api` the API's OpenAPI document."""
    terminal.show_json(schema_of(name))
