"""`mechinot verify`."""

import json
from typing import NoReturn

import typer

from infra.cli import options, terminal
from matcher_lambda import library
from matcher_lambda.core.market import Market
from matcher_lambda.formats.problems import InputError
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.wording import say


def verify(market_path: options.MarketPath, result_path: options.ResultPath) -> None:
    """Check a result, independently of the code that computed it."""
    market = options.market_at(market_path)
    try:
        result = library.load_result(result_path)
    except InputError as failure:
        _fail(_placed_twice(market, failure))
    if faults := library.verify(market, result):
        _fail(faults)
    kind = "verified_boston" if result.mechanism == "boston" else "verified"
    terminal.out.print(say(f"cli.{kind}", count=len(result.blocking_pairs)), style="green")


def _placed_twice(market: Market, failure: InputError) -> list[Fault]:
    """JSON can place a candidate twice only by repeating their key, which no reader accepts."""
    keys = {p.values["key"] for p in failure.problems if p.code == "json_repeated_key"}
    twice = [c.id for c in market.candidates if json.dumps(c.id, ensure_ascii=False) in keys]
    if not twice:
        raise failure
    return [Fault("placed-once", "placed_twice", candidate) for candidate in twice]


def _fail(faults: list[Fault]) -> NoReturn:
    for fault in faults:
        terminal.out.print(fault.describe(), style="red")
    terminal.out.print(say("cli.not_verified", count=len(faults)), style="bold")
    raise typer.Exit(terminal.FAULT_FOUND)
