"""`mechinot compare`."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import count
from typing import Annotated, get_args

import typer
from pydantic_core import to_json

from infra.cli import options, terminal
from infra.cli.summary import describe_changes
from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.comparison import LotteryEffect, Spread, lottery_effect
from matcher_lambda.core.market import Market
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.core.result import DEFAULT_CHOICE, Mechanism, Result
from matcher_lambda.core.statistics import statistics_of
from matcher_lambda.wording import say

_FIGURES = (
    "matched",
    "seats_filled",
    "first_choices",
    "blocking_pairs",
    "real_blocking_pairs",
    "blocking_candidates",
    "blocking_programs",
    "unmet_targets",
)


def compare(
    market_path: options.MarketPath,
    choice: options.Choice = DEFAULT_CHOICE,
    seed: options.Seed = None,
    lotteries: Annotated[
        int, typer.Option(min=0, help="Also run each mechanism under this many other lotteries.")
    ] = 0,
    as_json: options.AsJson = False,
) -> None:
    """Show the mechanisms side by side, under one lottery."""
    market = options.market_at(market_path)
    seed = options.seed_for(market, seed)
    with collector_paused(), terminal.search_progress() as progress:
        matcher = Matcher(market, choice, seed)
        results = {name: matcher.run(name, progress) for name in get_args(Mechanism)}
    figures = {name: asdict(statistics_of(market, result)) for name, result in results.items()}
    effects = _effects(market, results, lotteries) if lotteries else {}
    if as_json:
        extras = {name: {"lottery": effect} for name, effect in effects.items()}
        mechanisms = {name: figures[name] | extras.get(name, {}) for name in results}
        whole = {"format": 1, "choice": choice, "seed": seed, "mechanisms": mechanisms}
        terminal.show_json(to_json(whole | {"changes": results["stable"].changes}, indent=1))
        return
    rows = [(say(f"figure.{f}"), *(figures[name][f] for name in results)) for f in _FIGURES]
    terminal.show_table(("", *results), rows)
    terminal.out.print(describe_changes(results["stable"].changes))
    if effects:
        _show_effects(effects, lotteries)


def _effects(
    market: Market, results: Mapping[str, Result], lotteries: int
) -> dict[str, LotteryEffect]:
    runs, total = count(1), lotteries * len(results)
    with terminal.progress_bars(transient=True) as progress:

        def advance() -> None:
            progress("lotteries", next(runs), total)

        return {name: lottery_effect(market, r, lotteries, advance) for name, r in results.items()}


def _show_effects(effects: Mapping[str, LotteryEffect], lotteries: int) -> None:
    def cell(value: Spread | int) -> str | int:
        return f"{value.least}–{value.most}" if isinstance(value, Spread) else value

    names = (
        "matched",
        "first_choices",
        "blocking_pairs",
        "changed",
        "ever_changed",
        "sometimes_unplaced",
    )
    rows = [(say(f"figure.{n}"), *(cell(getattr(e, n)) for e in effects.values())) for n in names]
    terminal.out.print(f"\n{say('cli.lotteries', count=lotteries)}", style="bold")
    terminal.show_table(("", *effects), rows)
