"""`mechinot match` and `mechinot refill`."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import options, terminal
from infra.cli.summary import program_names, remarks_on, show_summary
from matcher_lambda import library
from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.market import Market
from matcher_lambda.core.result import DEFAULT_CHOICE, DEFAULT_MECHANISM, Mechanism, Result
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.exports.csv_export import to_csv
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.wording import Language, say

Out = Annotated[
    Path | None,
    typer.Option(
        help="Write the result (.json), the assignment (.csv) or the report (.xlsx, .html)."
    ),
]
_SUFFIXES = (".json", ".csv", ".xlsx", ".html")


@collector_paused()
def match(
    market_path: options.MarketPath,
    mechanism: Annotated[Mechanism, typer.Option(help="How to match.")] = DEFAULT_MECHANISM,
    choice: options.Choice = DEFAULT_CHOICE,
    seed: options.Seed = None,
    out: Out = None,
    language: options.InLanguage = "en",
    as_json: options.AsJson = False,
) -> None:
    """Match from files, with no server."""
    if out:
        terminal.check_destination(out, _SUFFIXES, [market_path])
    market = options.market_at(market_path)
    seed = options.seed_for(market, seed)
    with terminal.search_progress() as progress:
        result = library.match(market, mechanism, choice, seed, on_progress=progress)
    _give(market, result, out, language, as_json)


@collector_paused()
def refill(
    market_path: options.MarketPath,
    held_path: Annotated[
        Path, typer.Argument(metavar="HELD", help="A result document: who holds which seat.")
    ],
    out: Out = None,
    language: options.InLanguage = "en",
    as_json: options.AsJson = False,
) -> None:
    """Run a later round: fill the seats that have come free, and take none away."""
    if out:
        terminal.check_destination(out, _SUFFIXES, [market_path, held_path])
    market, held = options.market_at(market_path), library.load_result(held_path)
    result = library.refill(market, held)
    if gone := [c for c, seat in held.assignment.items() if seat and c not in result.assignment]:
        terminal.show_problems([warning("holders_gone", count=len(gone), id=gone[0])])
    _give(market, result, out, language, as_json)


def _give(
    market: Market, result: Result, out: Path | None, language: Language, as_json: bool
) -> None:
    document = ResultDocument.of(market, result)
    if out:
        terminal.write_file(out, _as_file(out.suffix.lower(), market, document, language))
        terminal.err.print(say("cli.wrote", path=out))
    if as_json:
        terminal.show_json(document.to_json())
        for remark in remarks_on(document):
            terminal.err.print(remark)
    else:
        show_summary(document, program_names(market))
        if not out:
            terminal.out.print(say("cli.out_hint"))


def _as_file(suffix: str, market: Market, result: ResultDocument, language: Language) -> bytes:
    if suffix in (".json", ".csv"):
        return result.to_json() if suffix == ".json" else _as_csv(market, result)
    from matcher_lambda.formats.exports.council_files import report_html, report_workbook

    write = report_html if suffix == ".html" else report_workbook
    return write(market, result.to_result(), language)


def _as_csv(market: Market, result: ResultDocument) -> bytes:
    names = {program.id: program.name for program in market.programs}
    rows: list[tuple[str | None, ...]] = [("ID", "Name", "Program", "Program name", "Choice")]
    for candidate in market.candidates:
        placed = result.assignment[candidate.id]
        choice = placed and str(candidate.ranking.index(placed) + 1)
        rows.append((candidate.id, candidate.name, placed, placed and names[placed], choice))
    return to_csv(rows)
