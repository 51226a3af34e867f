"""`mechinot generate`."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import terminal
from matcher_lambda.core.collector import collector_paused
from matcher_lambda.formats.documents.json_document import to_json
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.exports.csv_export import to_csv
from matcher_lambda.formats.input.problems import InputError, Place, error
from matcher_lambda.wording import say

_LARGEST_SCALE = 300


@collector_paused()
def generate(
    out: Annotated[Path, typer.Option(help="A market document (.json), or a new market folder.")],
    scale: Annotated[float, typer.Option(help="1 is the paper's market of 2020.")] = 1,
    seed: Annotated[str, typer.Option(help="The same seed gives the same market.")] = "1",
    dense: Annotated[
        bool, typer.Option("--dense", help="Lists of about six programs, under tight quotas.")
    ] = False,
) -> None:
    """Write a synthetic market."""
    from infra.generation.market import Size, generate_market

    if not 0 < scale <= _LARGEST_SCALE:
        raise InputError(error("scale_range", limit=_LARGEST_SCALE))
    if out.suffix:
        terminal.check_destination(out, (".json",))
    elif out.exists() and (out.is_file() or any(out.iterdir())):
        raise InputError(error("output_not_empty", Place(str(out))))
    size = Size.at_scale(scale)
    market = generate_market(size, seed, dense=dense)
    if out.suffix:
        terminal.write_file(out, to_json(market))
    else:
        _write_folder(out, market)
    terminal.out.print(say("cli.generated", path=out, **vars(size)))


def _write_folder(folder: Path, market: MarketDocument) -> None:
    attributes = list(market.candidates[0].attributes)
    longest = max(len(candidate.ranking) for candidate in market.candidates)
    choices = [f"Choice {number}" for number in range(1, longest + 1)]
    headings = ["ID", "Name", "Email", *map(str.capitalize, attributes), *choices]
    rows = [
        [c.id, c.name, c.email, *map(str, c.attributes.values()), *c.ranking]
        for c in market.candidates
    ]
    terminal.write_file(folder / "candidates.csv", to_csv([headings, *rows]))
    for program in market.programs:
        terminal.write_file(folder / "programs" / f"{program.id}.json", to_json(program, indent=1))
