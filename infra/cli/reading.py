"""The flags that say how to read a spreadsheet, and showing how one was read."""

from pathlib import Path
from typing import Annotated, Any

import typer

from infra.cli import terminal
from matcher_lambda.formats.documents.account import Account
from matcher_lambda.formats.documents.json_document import validate
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.feedback.shown_account import account_as_json
from matcher_lambda.formats.input.problems import NOWHERE
from matcher_lambda.formats.loading.sidecar import saved_read_as
from matcher_lambda.wording import Language, say

_PANEL = "How to read a spreadsheet"

Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADING=MEANING",
        help="Give a column, named by its heading or letter, a meaning such as id, rank, "
        "choice:2, yes_no, values:school or unused. Repeat it for more.",
        rich_help_panel=_PANEL,
    ),
]
Sheets = Annotated[
    list[str] | None,
    typer.Option("--sheet", help="Read this sheet. Repeat it for more.", rich_help_panel=_PANEL),
]
HigherIsBetter = Annotated[
    bool | None,
    typer.Option(
        "--higher-is-better/--lower-is-better",
        help="Whether a report, or a roster's grid of programs, holds scores or ranks.",
        rich_help_panel=_PANEL,
    ),
]
Review = Annotated[
    bool, typer.Option("--review", help="Only show how it would be read. Nothing is stored.")
]


def read_as_for(
    path: Path, columns: Columns, sheets: Sheets, higher_is_better: HigherIsBetter = None
) -> ReadAs:
    """The flags, over what is saved beside the file."""
    saved = saved_read_as(path)
    if any("=" not in column for column in columns or ()):
        raise typer.BadParameter(say("cli.column_form"), param_hint="--column")
    given = dict(column.rsplit("=", 1) for column in columns or ())
    said = {
        "columns": given | {key: m for key, m in saved.columns.items() if key not in given},
        "sheets": sheets or saved.sheets,
        "higher_is_better": saved.higher_is_better
        if higher_is_better is None
        else higher_is_better,
    }
    return validate(said, ReadAs, NOWHERE)


def show_account(account: Account, language: Language) -> None:
    shown: Any = account_as_json(account, language)
    out = terminal.out
    out.print(say("account.title", language), style="bold")
    for sheet in shown["sheets"]:
        out.print(f"{sheet['name']}: {sheet['label']}")
        for label in sheet["labels"]:
            if label["reason"] != "label":
                out.print(f"  {label['why']}: {label['examples'][0]}")
        for table in sheet["tables"]:
            for column in table["columns"]:
                use, values = column["why"] or column["label"], ", ".join(column["first_values"])
                out.print(f"  {column['letter']}  {column['heading']} → {use}  [{values}]")
            out.print(f"  {say('account.rows_read', language, count=table['count'])}")
        for aside in sheet["left_out"]:
            out.print(f"  {aside['where']}: {aside['why']}  [{'; '.join(aside['examples'])}]")
    if shown["higher_is_better"] is not None:
        out.print(say(f"account.{'higher' if shown['higher_is_better'] else 'lower'}", language))
    out.print()
