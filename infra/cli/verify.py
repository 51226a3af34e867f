"""`mechinot verify`."""

import json
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from infra.cli import options, terminal
from matcher_lambda import library
from matcher_lambda.core.market import Market
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.audit import lottery_faults, read_bundle
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.version import VERSION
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
    after: Annotated[
        Path | None,
        typer.Option(metavar="HELD", help="Check a later round, which began from this result."),
    ] = None,
) -> None:
    """Check a result independently of the code that computed it, or check an audit bundle."""
    if result_path is None and after is not None:
        raise typer.BadParameter(say("cli.after_of_result"), param_hint="--after")
    if result_path is None:
        _verify_bundle(market_path, commitment)
        return
    if commitment is not None:
        raise typer.BadParameter(say("cli.commitment_of_bundle"), param_hint="--commitment")
    market = options.market_at(market_path)
    try:
        result = library.load_result(result_path)
    except InputError as failure:
        _fail([fault.describe() for fault in _placed_twice(market, failure)])
    held = library.load_result(after) if after else None
    if faults := library.verify(market, result, after=held):
        _fail([fault.describe() for fault in faults])
    kind = "verified_boston" if result.mechanism == "boston" else "verified"
    kind = "verified_round" if held else kind
    terminal.out.print(say(f"cli.{kind}", count=len(result.blocking_pairs)), style="green")


def _verify_bundle(path: Path, commitment: str | None) -> None:
    bundle = read_bundle(File.read(path, limits.MARKET_BYTES))
    audit, market, result = bundle.audit, to_market(bundle.snapshot), bundle.result.to_result()
    rules = {"mechanism": result.mechanism, "choice": result.choice, "seed": audit.seed}
    terminal.out.print(
        say(
            "cli.audit_of_round" if bundle.held else "cli.audit_of",
            season=audit.season,
            run=audit.run,
            **rules,
        )
    )
    if audit.software != VERSION:
        terminal.out.print(say("cli.audit_software", theirs=audit.software, ours=VERSION))
    faults = [say(f"cli.{name}") for name in lottery_faults(bundle, commitment)]
    held = bundle.held.to_result() if bundle.held else None
    with terminal.search_progress() as progress:
        recomputed = (
            library.refill(market, held)
            if held
            else library.match(
                market, result.mechanism, result.choice, audit.seed, on_progress=progress
            )
        ).assignment
    nowhere = say("cli.unplaced")
    for id_, program in recomputed.items():
        if (stated := result.assignment.get(id_, program)) != program:
            places = {"stated": stated or nowhere, "recomputed": program or nowhere}
            faults.append(say("cli.recomputed_otherwise", candidate=id_, **places))
    faults += [fault.describe() for fault in library.verify(market, result, after=held)]
    if faults:
        _fail(faults)
    terminal.out.print(say("cli.audit_passed", commitment=audit.commitment), style="green")
    remarks = {
        "unnoted": commitment is None,
        "rehearsal": audit.is_rehearsal,
        "erased": bundle.erased,
    }
    for name in filter(remarks.get, remarks):
        terminal.out.print(say(f"cli.audit_{name}", count=bundle.erased))


def _fail(faults: list[str]) -> NoReturn:
    for fault in faults:
        terminal.out.print(fault, style="red")
    terminal.out.print(say("cli.not_verified", count=len(faults)), style="bold")
    raise typer.Exit(terminal.FAULT_FOUND)


def _placed_twice(market: Market, failure: InputError) -> list[Fault]:
    """JSON can place a candidate twice only by repeating their key, which no reader accepts."""
    keys = {p.values["key"] for p in failure.problems if p.code == "json_repeated_key"}
    twice = [c.id for c in market.candidates if json.dumps(c.id, ensure_ascii=False) in keys]
    if not twice:
        raise failure
    return [Fault("placed-once", "placed_twice", candidate) for candidate in twice]
