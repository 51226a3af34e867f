"""The flags that say how to read a spreadsheet, and showing how one was read."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from infra.cli import terminal
from matcher_lambda.formats.documents.account import Account
from matcher_lambda.formats.documents.json_document import validate
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.feedback.shown_account import ShownColumn, account_as_json
from matcher_lambda.formats.input.encodings import ENCODINGS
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
Values = Annotated[
    list[str] | None,
    typer.Option(
        "--value",
        metavar="HEADING:VALUE=NEW",
        help='Read a column\'s value as another, as in "Gender:1=male". Repeat it for more.',
        rich_help_panel=_PANEL,
    ),
]
LeaveOut = Annotated[
    list[str] | None,
    typer.Option(
        "--leave-out",
        metavar="HEADING=VALUE",
        help='Leave out the rows with this value, as in "Status=Cancelled". Repeat it for more.',
        rich_help_panel=_PANEL,
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(help=f"A CSV file's encoding: {', '.join(ENCODINGS)}.", rich_help_panel=_PANEL),
]
Review = Annotated[
    bool, typer.Option("--review", help="Only show how it would be read. Nothing is stored.")
]


def read_as_for(
    path: Path,
    columns: Columns,
    sheets: Sheets,
    values: Values,
    leave_out: LeaveOut,
    encoding: Encoding,
    higher_is_better: HigherIsBetter = None,
) -> ReadAs:
    """The flags, over what is saved beside the file."""
    said = saved_read_as(path).model_dump(mode="json")
    pairs = (_parts("--column", r"(.*)=(.*)", text) for text in columns or ())
    given = {pair[0]: pair[1] for pair in pairs}
    said["columns"] = given | {key: m for key, m in said["columns"].items() if key not in given}
    for text in values or ():
        key, old, new = _parts("--value", r"(.*?):(.*)=(.*)", text)
        said["values"].setdefault(key, {})[old] = new
    for text in leave_out or ():
        key, value = _parts("--leave-out", r"(.*?)=(.*)", text)
        said["leave_out"][key] = list(dict.fromkeys([*said["leave_out"].get(key, ()), value]))
    whole = {"sheets": sheets or None, "encoding": encoding, "higher_is_better": higher_is_better}
    return validate(said | {k: v for k, v in whole.items() if v is not None}, ReadAs, NOWHERE)


def _parts(flag: str, form: str, text: str) -> tuple[str, ...]:
    found = re.fullmatch(form, text, re.DOTALL)
    if found is None:
        name = flag.removeprefix("--").replace("-", "_")
        raise typer.BadParameter(say(f"cli.{name}_form"), param_hint=flag)
    return found.groups()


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
                _show_column(column)
            out.print(f"  {say('account.rows_read', language, count=table['count'])}")
        for aside in sheet["left_out"]:
            out.print(f"  {aside['where']}: {aside['why']}  [{'; '.join(aside['examples'])}]")
    if shown["encoding"] not in (None, "utf-8"):
        out.print(f"{say('account.encoding', language)}: {shown['encoding']}")
    if shown["higher_is_better"] is not None:
        out.print(say(f"account.{'higher' if shown['higher_is_better'] else 'lower'}", language))
    out.print()


def _show_column(column: ShownColumn) -> None:
    use, values = column["why"] or column["label"], ", ".join(column["first_values"])
    terminal.out.print(f"  {column['letter']}  {column['heading']} → {use}  [{values}]")
    for value in column["values"]:
        if value["read_as"] is not None:
            terminal.out.print(f"       {value['text']} → {value['read_as']}")
