"""`python -m docs.generate` writes the pages of the reference that come from the code."""

import ast
import inspect
import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from textwrap import dedent
from typing import Any, Literal, get_args, get_origin

import typer

from infra.cli.app import app
from matcher_lambda.formats.input import limits
from matcher_lambda.season.state.settings import Settings

FOLDER = Path(__file__).parent / "reference"
_NOTICE = "<!-- Generated from the code by `make docs`. -->"
_SECTION = "# --- "
# These come together, wherever a spreadsheet is read.
_HOW = ("--column", "--sheet", "--value", "--leave-out", "--encoding", "--higher-is-better")


def pages() -> dict[str, str]:
    return {
        f"{name}.md": "\n\n".join([f"# {name.capitalize()}", _NOTICE, *parts]) + "\n"
        for name, parts in (
            ("commands", _commands()),
            ("settings", _settings()),
            ("limits", _limits()),
        )
    }


def _commands() -> Iterator[str]:
    yield (
        "`--help` explains each option. HOW stands for a command's options that say\n"
        "[how to read a spreadsheet](spreadsheets.md#correcting-the-reading)."
    )
    yield from _group("mechinot", typer.main.get_command(app))


def _group(name: str, group: Any) -> Iterator[str]:
    groups = {own: one for own, one in group.commands.items() if hasattr(one, "commands")}
    yield f"## `{_usage(name, group)}`"
    yield _help(group)
    commands = (item for item in group.commands.items() if item[0] not in groups)
    rows = ((f"`{_usage(own, one)}`", _help(one)) for own, one in commands)
    yield _table(("Command", "What it does"), rows)
    for own, one in groups.items():
        yield from _group(f"{name} {own}", one)


def _help(command: Any) -> str:
    return " ".join(command.help.split())


def _usage(name: str, command: Any) -> str:
    parts = sorted(command.params, key=lambda own: own.opts[0].startswith("-"))
    return " ".join(dict.fromkeys([name, *(_part(own, command) for own in parts)]))


def _part(parameter: Any, command: Any) -> str:
    first = parameter.opts[0]
    if first in _HOW:
        return "[HOW]"
    if first.startswith("-"):
        text = "/".join([*parameter.opts, *parameter.secondary_opts])
    else:
        shown = parameter.get_help_record(typer.Context(command))[0]
        name, _, kind = shown.partition(" ")
        text = kind.strip("<>") if "|" in kind else name.strip("[]").upper()
    return text if parameter.required else f"[{text}]"


def _settings() -> Iterator[str]:
    yield (
        "These are a season's settings, as `mechinot season settings` and the API name them. All\n"
        "are public. A text is one string, or one for each language, and a time has its offset.\n"
        "[examples/season.json](../../examples/season.json) opens a season."
    )
    source, rows = dedent(inspect.getsource(Settings)), []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.AnnAssign):
            field = Settings.model_fields[name := ast.unparse(node.target)]
            values = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
            meaning = _comment_above(node, source) + (f" `{'|'.join(values)}`" if values else "")
            usual = "required" if field.is_required() else f"`{json.dumps(field.default)}`"
            rows.append((f"`{name}`", usual, meaning))
    yield _table(("Setting", "Default", "Meaning"), rows)


def _limits() -> Iterator[str]:
    source = inspect.getsource(limits)
    for section in source.split(_SECTION)[1:]:
        title, _, code = section.partition("\n")
        yield f"## {title}"
        assignments = (node for node in ast.parse(code).body if isinstance(node, ast.Assign))
        yield "\n".join(f"- {_limit(node, code)}" for node in assignments)


def _limit(node: ast.Assign, code: str) -> str:
    names = [own.id for own in ast.walk(node.targets[0]) if isinstance(own, ast.Name)]
    comment = _comment_above(node, code)
    if comment.count("{") != len(names):
        raise ValueError(f"The comment on {names[0]} needs a blank for each limit.")
    return comment.format(*map(_shown, names))


def _shown(name: str) -> str:
    value: int = getattr(limits, name)
    if name.endswith("_BYTES"):
        return limits.describe_size(value)
    return str(value) if name.endswith("_YEAR") else f"{value:,}"


def _comment_above(node: ast.stmt, source: str) -> str:
    above = map(str.strip, reversed(source.splitlines()[: node.lineno - 1]))
    if not (lines := list(takewhile(lambda line: line.startswith("#"), above))):
        raise ValueError(f"The reference needs a comment above: {ast.unparse(node)}")
    return " ".join(line.removeprefix("# ") for line in reversed(lines))


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [_row(headings), "|---" * len(headings) + "|", *map(_row, rows)]
    return "\n".join(lines)


def _row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    for file_name, page in pages().items():
        (FOLDER / file_name).write_text(page, "utf-8")
