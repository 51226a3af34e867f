"""`mechinot check`."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic_core import to_json

from infra.cli import options, terminal
from infra.cli.summary import show_structure
from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.result import DEFAULT_CHOICE
from matcher_lambda.formats.problems import InputError, as_json
from matcher_lambda.wording import say

_NOT_THERE = ("file_missing", "file_unreadable")


@collector_paused()
def check(
    path: Annotated[
        Path, typer.Argument(metavar="FILE", help="A workbook, roster, document or market folder.")
    ],
    roster: options.RosterPath = None,
    choice: options.Choice = DEFAULT_CHOICE,
    language: options.InLanguage = "en",
    json: options.AsJson = False,
) -> None:
    """Read one file, and list its problems, advice on it and its structure."""
    from matcher_lambda.formats.checking import check_path

    candidates, findings = options.roster_at(roster), None
    try:
        findings = check_path(path, choice, candidates)
        problems = findings.warnings
    except InputError as failure:
        if failure.problems[0].code in _NOT_THERE:
            raise
        problems = failure.problems
    if json:
        found = {"kind": findings.kind, "structure": findings.structure} if findings else {}
        listed = {"ok": findings is not None, "problems": as_json(problems, language)}
        terminal.show_json(to_json({"format": 1, **listed, **found}, indent=1))
    else:
        terminal.show_problems(problems, terminal.out, language)
        if findings is None:
            errors = sum(problem.severity == "error" for problem in problems)
            terminal.out.print(say("cli.check_failed", path=path, count=errors), style="bold")
        else:
            kind = say(f"cli.kind_{findings.kind}")
            terminal.out.print(say("cli.checked", path=path, kind=kind, count=len(problems)))
            if findings.structure:
                show_structure(findings.structure)
            if findings.lacks_roster:
                terminal.out.print(say("cli.structure_without_roster"))
    if findings is None:
        raise typer.Exit(terminal.FAULT_FOUND)
