"""The arguments and flags that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli.terminal import err, show_problems
from matcher_lambda.core.market import Market
from matcher_lambda.core.result import ChoiceFunction
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.formats.loading.sidecar import saved_read_as
from matcher_lambda.library import draw_seed, load_market
from matcher_lambda.wording import Language, say

MarketPath = Annotated[
    Path,
    typer.Argument(
        metavar="MARKET",
        help="A folder or a workbook of tables, a market document (JSON) or a market folder.",
    ),
]
ResultPath = Annotated[Path, typer.Argument(metavar="RESULT", help="A result document (JSON).")]
RosterPath = Annotated[
    Path | None, typer.Option(help="The roster that a program's file refers to.")
]
InLanguage = Annotated[Language, typer.Option(help="The language to write in.")]
Choice = Annotated[ChoiceFunction, typer.Option(help="How programs choose.")]
Seed = Annotated[str | None, typer.Option(help="The lottery's seed, in place of the market's.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]


def market_at(path: Path) -> Market:
    warnings: list[Problem] = []
    market = load_market(path, on_warning=warnings.append)
    show_problems(warnings)
    return market


def seed_for(market: Market, given: str | None) -> str:
    if given is not None:
        return given
    seed = draw_seed(market)
    if market.seed is None and market.lottery is None:
        err.print(say("cli.seed_drawn", seed=seed))
    return seed


def roster_at(path: Path | None) -> Reading[tuple[CandidateDocument, ...]] | None:
    from matcher_lambda.formats.loading.roster_file import (
        read_roster,  # it loads the spreadsheet libraries
    )

    return None if path is None else read_roster(File.read(path), saved_read_as(path))
