"""What all commands share: where output goes, how problems are shown, and exit statuses."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TimeElapsedColumn
from rich.table import Table

from matcher_lambda.formats.input.problems import InputError, Place, Problem, error, for_display
from matcher_lambda.wording import Language, say

if TYPE_CHECKING:
    from infra.local import cast

FAULT_FOUND = 1
BAD_INPUT = 2
# A search of fewer steps is over before a bar could be read.
_LONG_SEARCH = 2_000
# The problems that a word on how to read the file can settle.
_CORRECTABLE = (
    *("guessed_", "id_is_counter", "looks_like_scores", "read_as_scores", "column_of_programs"),
    *("two_sheets", "sheets_together", "sheet_set_aside", "hidden_sheet_read", "heading_twice"),
    *("roster_not_found", "candidates_sheet_missing", "program_list_not_found", "coded_attribute"),
    *("encoding", "gender_", "says_cancelled", "statuses_differ", "nobody_named", "row_doubted"),
    *("bounds_on_each_value", "read_as_ditto"),
)

# Users' text stays text: no markup, no emoji codes, and a link is never broken across lines.
out = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
err = Console(markup=False, emoji=False, highlight=False, soft_wrap=True, stderr=True)


def show_problems(
    problems: Iterable[Problem], console: Console = err, language: Language = "en"
) -> None:
    shown = for_display(problems)
    for problem in shown:
        style = "red" if problem.severity == "error" else "yellow"
        console.print(
            say(f"cli.{problem.severity}", message=problem.describe(language)), style=style
        )
    if any(problem.code.startswith(_CORRECTABLE) for problem in shown):
        console.print(say("cli.read_as_hint"))


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    """Labels in the first column, and figures in the others."""
    table = Table(box=None, pad_edge=False, show_header=any(headings))
    for number, heading in enumerate(headings):
        table.add_column(heading, justify="right" if number else "left", overflow="fold")
    for row in rows:
        table.add_row(*(f"{cell:,}" if isinstance(cell, int) else cell for cell in row))
    out.print(table, soft_wrap=False)


def show_json(content: bytes) -> None:
    """As UTF-8, whatever the terminal's encoding."""
    sys.stdout.buffer.write(content.rstrip(b"\n") + b"\n")
    sys.stdout.buffer.flush()


def check_destination(path: Path, suffixes: Sequence[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse before the work, not after it."""
    place = Place(str(path))
    if path.suffix.lower() not in suffixes:
        raise InputError(error("output_kind", place, suffixes=", ".join(suffixes)))
    if path.is_dir():
        raise InputError(error("output_is_folder", place))
    for source in inputs:
        is_read = path.stem.lower() == "candidates" and source.resolve() == path.resolve().parent
        if is_read or path.resolve() == source.resolve():
            raise InputError(error("output_is_input", place))


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(content)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path to write. It takes the file's place whole, so a failure spoils nothing."""
    partial = path.with_name(f".{path.name}.partial")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.unlink(missing_ok=True)
        try:
            yield partial
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        reason = failure.strerror or type(failure).__name__
        raise InputError(error("output_failed", Place(str(path)), reason=reason)) from None


@contextmanager
def progress_bars(*, transient: bool = False, area: str = "cli") -> Iterator["cast.Progress"]:
    """A bar for each step, on standard error."""
    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=err, transient=transient, redirect_stdout=False) as bars:
        tasks: dict[str, TaskID] = {}

        def advance(step: str, done: int, total: int) -> None:
            if step not in tasks:
                tasks[step] = bars.add_task(say(f"{area}.step_{step}"), total=None)
                if not err.is_terminal and not transient:
                    err.print(f"{say(f'{area}.step_{step}')}…")
            bars.update(tasks[step], completed=done, total=total or None)

        yield advance


@contextmanager
def search_progress() -> Iterator[Callable[[int, int], None]]:
    """A bar for the search of `stable`, which shows only once the search proves long."""
    with ExitStack() as stack:
        bars = progress_bars(transient=err.is_terminal, area="council")
        advance = None

        def report(done: int, total: int) -> None:
            nonlocal advance
            if done >= _LONG_SEARCH:
                advance = advance or stack.enter_context(bars)
                advance("searching", done, total)

        yield report
