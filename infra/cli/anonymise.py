"""`mechinot anonymise`."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import options, terminal
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.anonymising import anonymised
from matcher_lambda.formats.loading.market_file import read_market
from matcher_lambda.wording import say


def anonymise(
    market_path: options.MarketPath,
    out: Annotated[Path, typer.Option(help="Where to write the market document (.json).")],
    seed: options.Seed = None,
) -> None:
    """Write the market with other ids and labels. It gives the same matching."""
    terminal.check_destination(out, (".json",), [market_path])
    market = read_market(market_path).value
    document = anonymised(market, options.seed_for(to_market(market), seed))
    terminal.write_file(out, document.model_dump_json().encode())
    terminal.out.print(say("cli.wrote", path=out))
