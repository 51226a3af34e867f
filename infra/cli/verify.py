"""`mechinot verify`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from infra.cli import options, terminal
from infra.cli.audit import fail, verify_bundle
from matcher_lambda import library
from matcher_lambda.core.market import Market
from matcher_lambda.formats.problems import InputError
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.wording import say


def verify(
    market_path: Annotated[
        Path, typer.Argument(metavar="MARKET|AUDIT.zip", help="A market, or an audit bundle.")
    ],
    result_path: Annotated[
        Path | None, typer.Argument(metavar="[RESULT]", help="A result of that market.")
    ] = None,
    commitment: Annotated[
        str | None, typer.Option(help="The commitment that you noted when the season opened.")
    ] = None,
) -> None:
    """Check a result independently of the code that computed it, or check an audit bundle."""
    if result_path is None:
        verify_bundle(market_path, commitment)
        return
    if commitment is not None:
        raise typer.BadParameter("only an audit bundle has one", param_hint="--commitment")
    market = options.market_at(market_path)
    try:
        result = library.load_result(result_path)
    except InputError as failure:
        fail([fault.describe() for fault in _placed_twice(market, failure)])
    if faults := library.verify(market, result):
        fail([fault.describe() for fault in faults])
    kind = "verified_boston" if result.mechanism == "boston" else "verified"
    terminal.out.print(say(f"cli.{kind}", count=len(result.blocking_pairs)), style="green")


def _placed_twice(market: Market, failure: InputError) -> list[Fault]:
    """JSON can place a candidate twice only by repeating their key, which no reader accepts."""
    keys = {p.values["key"] for p in failure.problems if p.code == "json_repeated_key"}
    twice = [c.id for c in market.candidates if json.dumps(c.id, ensure_ascii=False) in keys]
    if not twice:
        raise failure
    return [Fault("placed-once", "placed_twice", candidate) for candidate in twice]
