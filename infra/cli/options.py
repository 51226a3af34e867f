"""The arguments and flags that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli.terminal import show_problems
from matcher_lambda.core.market import Market
from matcher_lambda.core.result import ChoiceFunction
from matcher_lambda.formats.problems import Problem
from matcher_lambda.library import load_market

MarketPath = Annotated[
    Path, typer.Argument(metavar="MARKET", help="A market document (JSON) or a market folder.")
]
Choice = Annotated[ChoiceFunction, typer.Option(help="How programs choose.")]
Seed = Annotated[str | None, typer.Option(help="The lottery's seed, in place of the market's.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]


def market_at(path: Path) -> Market:
    warnings: list[Problem] = []
    market = load_market(path, on_warning=warnings.append)
    show_problems(warnings)
    return market
