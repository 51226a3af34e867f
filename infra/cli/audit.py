"""Checking an audit bundle, and `mechinot anonymise`."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

from infra.cli import options, terminal
from matcher_lambda import library
from matcher_lambda.formats import limits
from matcher_lambda.formats.anonymising import anonymised
from matcher_lambda.formats.audit import lottery_faults, read_bundle
from matcher_lambda.formats.files import File
from matcher_lambda.formats.market_file import read_market
from matcher_lambda.formats.to_market import to_market
from matcher_lambda.version import VERSION
from matcher_lambda.wording import say


def verify_bundle(path: Path, commitment: str | None) -> None:
    bundle = read_bundle(File.read(path, limits.MARKET_BYTES))
    audit, market, result = bundle.audit, to_market(bundle.snapshot), bundle.result.to_result()
    rules = {"mechanism": result.mechanism, "choice": result.choice, "seed": audit.seed}
    terminal.out.print(say("cli.audit_of", season=audit.season, run=audit.run, **rules))
    if audit.software != VERSION:
        terminal.out.print(say("cli.audit_software", theirs=audit.software, ours=VERSION))
    faults = [say(f"cli.{name}") for name in lottery_faults(bundle, commitment)]
    recomputed = library.match(market, result.mechanism, result.choice, audit.seed).assignment
    nowhere = say("cli.unplaced")
    for id_, program in recomputed.items():
        if (stated := result.assignment.get(id_, program)) != program:
            places = {"stated": stated or nowhere, "recomputed": program or nowhere}
            faults.append(say("cli.recomputed_otherwise", candidate=id_, **places))
    faults += [fault.describe() for fault in library.verify(market, result)]
    if faults:
        fail(faults)
    terminal.out.print(say("cli.audit_passed", commitment=audit.commitment), style="green")
    remarks = {
        "unnoted": commitment is None,
        "rehearsal": audit.is_rehearsal,
        "erased": bundle.erased,
    }
    for name in filter(remarks.get, remarks):
        terminal.out.print(say(f"cli.audit_{name}", count=bundle.erased))


def fail(faults: list[str]) -> NoReturn:
    for fault in faults:
        terminal.out.print(fault, style="red")
    terminal.out.print(say("cli.not_verified", count=len(faults)), style="bold")
    raise typer.Exit(terminal.FAULT_FOUND)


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
