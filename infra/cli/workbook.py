"""`mechinot workbook` and `mechinot schema`: the files that a program starts from."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import options, terminal
from matcher_lambda.formats.schemas import SchemaName, schema_of
from matcher_lambda.formats.vocabulary import attributes_of
from matcher_lambda.wording import say


def workbook(
    out: Annotated[Path, typer.Option(help="The workbook (.xlsx) or the JSON (.json) to write.")],
    report: Annotated[
        Path | None, typer.Argument(help="A program's report, in any form. Without one, a blank.")
    ] = None,
    roster: options.RosterPath = None,
    language: options.InLanguage = "en",
) -> None:
    """Write a program's workbook, or turn one into JSON."""
    from matcher_lambda.formats.checking import read_program_at
    from matcher_lambda.formats.report import report_as_json, report_as_workbook
    from matcher_lambda.formats.sheets.program_template import ProgramTemplate

    terminal.check_destination(
        out, (".xlsx", ".json") if report else (".xlsx",), filter(None, [report, roster])
    )
    attributes = attributes_of(options.roster_at(roster))
    if report is None:
        content = ProgramTemplate(None, None, {}, attributes, language).write()
    else:
        reading = read_program_at(report, attributes)
        terminal.show_problems(reading.warnings)
        if out.suffix.lower() == ".json":
            content = report_as_json(reading.value)
        else:
            content = report_as_workbook(reading.value, attributes, language)
    terminal.write_file(out, content)
    terminal.out.print(say("cli.wrote", path=out))


def schema(name: Annotated[SchemaName, typer.Argument(help="Which document.")]) -> None:
    """Print a document's JSON Schema."""
    terminal.show_json(schema_of(name))
