"""The list of commands, and the one place where a failure becomes an exit status."""

import io
import sys
from typing import Annotated

import typer

from infra.cli import (
    anonymise,
    breakdown,
    check,
    compare,
    council,
    deploy,
    doctor,
    explain,
    generate,
    local,
    match,
    season,
    serve,
    site,
    terminal,
    verify,
    what_if,
    workbook,
)
from infra.errors import OperationError
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.season.storage.refusals import StorageFullError
from matcher_lambda.version import VERSION
from matcher_lambda.wording import say

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for command in (
    local.demo,
    match.match,
    match.refill,
    verify.verify,
    explain.explain,
    breakdown.breakdown,
    compare.compare,
    what_if.what_if,
    check.check,
    anonymise.anonymise,
    workbook.workbook,
    workbook.template,
    workbook.schema,
    generate.generate,
    local.rehearse,
    serve.serve,
    serve.backup,
    deploy.deploy,
    doctor.doctor,
):
    app.command()(command)
app.add_typer(season.commands, name="season")
app.add_typer(council.commands, name="council")
app.add_typer(site.commands, name="site")


def _show_version(is_asked: bool) -> None:
    if is_asked:
        terminal.out.print(VERSION)
        raise typer.Exit


@app.callback()
def _mechinot(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """A matching clearinghouse for gap-year programs.

    Exit status: 0 done, 1 a check found a fault or a site or AWS failed, 2 bad input or usage.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a terminal without Hebrew
    try:
        app(prog_name="mechinot")
    except StorageFullError:
        terminal.err.print(say("cli.error", message=say("serve.disk_full")), style="red")
        sys.exit(terminal.FAULT_FOUND)
    except InputError as failure:
        terminal.show_problems(failure.problems)
        sys.exit(terminal.BAD_INPUT)
    except OperationError as failure:
        terminal.err.print(say("cli.error", message=failure), style="red")
        sys.exit(terminal.BAD_INPUT if failure.is_bad_input else terminal.FAULT_FOUND)
