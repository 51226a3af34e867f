"""`mechinot check`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from pydantic_core import to_json

from infra.cli import options, reading, terminal
from infra.cli.summary import show_structure
from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.result import DEFAULT_CHOICE
from matcher_lambda.formats.documents.account import Account, SpreadsheetError
from matcher_lambda.formats.feedback.shown_account import account_as_json
from matcher_lambda.formats.input.problems import InputError, Problem, as_json, merge_alike
from matcher_lambda.formats.loading.sidecar import read_as_path
from matcher_lambda.wording import say

if TYPE_CHECKING:
    from matcher_lambda.formats.feedback.checking import Findings

_NOT_THERE = ("file_missing", "file_unreadable")


@collector_paused()
def check(
    path: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A workbook, roster, list of programs, document or market folder."
        ),
    ],
    roster: options.RosterPath = None,
    choice: options.Choice = DEFAULT_CHOICE,
    kind: Annotated[
        Literal["program", "roster", "programs"] | None,
        typer.Option(help="What the spreadsheet is, if it is taken for something else."),
    ] = None,
    column: reading.Columns = None,
    sheet: reading.Sheets = None,
    value: reading.Values = None,
    leave_out: reading.LeaveOut = None,
    encoding: reading.Encoding = None,
    higher_is_better: reading.HigherIsBetter = None,
    save: Annotated[
        bool, typer.Option("--save", help="Keep how to read it beside the file, for every command.")
    ] = False,
    language: options.InLanguage = "en",
    json: options.AsJson = False,
) -> None:
    """Read one file, and show how it was understood, its problems, advice and its structure."""
    from matcher_lambda.formats.feedback.checking import check_path
    from matcher_lambda.formats.loading.folder import files_of_program

    is_told = column or sheet or value or leave_out or encoding or higher_is_better is not None
    if path.is_dir() and (is_told or kind or save):
        raise typer.BadParameter(say("cli.one_file_at_a_time"))
    main, candidates, findings = files_of_program(path)[0], options.roster_at(roster), None
    read_as = reading.read_as_for(main, column, sheet, value, leave_out, encoding, higher_is_better)
    try:
        findings = check_path(path, choice, candidates, read_as, kind)
        problems, account = findings.warnings, findings.account
    except InputError as failure:
        if failure.problems[0].code in _NOT_THERE:
            raise
        problems = failure.problems
        account = failure.account if isinstance(failure, SpreadsheetError) else None
    if json:
        found = {"kind": findings.kind, "structure": findings.structure} if findings else {}
        listed = {"ok": findings is not None, "problems": as_json(problems, language)}
        how = {"account": account_as_json(account, language)}
        terminal.show_json(to_json({"format": 1, **listed, **found, **how}, indent=1))
    else:
        if account:
            reading.show_account(account, language)
        terminal.show_problems(problems, terminal.out, language)
        _show_verdict(path, findings, merge_alike(problems))
    if save and account and (findings or _is_sound_table(path, account, problems)):
        terminal.write_file(read_as_path(main), to_json(read_as, indent=1) + b"\n")
        terminal.err.print(say("cli.wrote", path=read_as_path(main)))
    elif save and findings is None:
        terminal.err.print(say("cli.not_saved"))
    if findings is None:
        raise typer.Exit(terminal.FAULT_FOUND)


def _is_sound_table(path: Path, account: Account, problems: Sequence[Problem]) -> bool:
    """Whether it was read, and only other tables have errors. Those may need a correction too."""
    from matcher_lambda.formats.loading.table_files import table_of

    table = table_of(path.name)
    read = {"candidates" if own.use == "roster" else own.use for own in account.sheets if own.use}
    faulty = {table_of(own.place.file or "") for own in problems if own.severity == "error"}
    return table in read and faulty.isdisjoint((table, None))


def _show_verdict(path: Path, findings: "Findings | None", problems: list[Problem]) -> None:
    if findings is None:
        errors = sum(problem.severity == "error" for problem in problems)
        terminal.out.print(say("cli.check_failed", path=path, count=errors), style="bold")
        return
    kind = say(f"cli.kind_{findings.kind}")
    terminal.out.print(say("cli.checked", path=path, kind=kind, count=len(problems)))
    if findings.structure:
        show_structure(findings.structure)
    if findings.lacks_roster:
        terminal.out.print(say("cli.structure_without_roster"))
