"""`mechinot demo` and `mechinot rehearse`. The server's modules load only when one of them runs."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import options, terminal
from infra.cli.serve import until_stopped, wait_for_ever
from infra.cli.summary import show_summary
from matcher_lambda.core.result import DEFAULT_CHOICE, DEFAULT_MECHANISM, OfficialMechanism
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.loading.market_file import read_market
from matcher_lambda.wording import Language, say


def demo(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 0,
    language: Annotated[Language, typer.Option(help="The language of the links.")] = "en",
) -> None:
    """Run the whole portal on this machine, with a generated season."""
    from infra.local.demo import seed_demo
    from infra.local.outbox import OUTBOX
    from infra.local.stack import local_stack

    with until_stopped(), local_stack(port) as deployment:
        with terminal.progress_bars(transient=True) as progress:
            tokens = seed_demo(deployment, progress)
        links = {
            role: token.link(deployment.site_url, language) for role, token in vars(tokens).items()
        }
        home = f"{deployment.site_url}/{language}/index.html"
        terminal.out.print(
            say("cli.demo_ready", home=home, outbox=deployment.site_url + OUTBOX, **links)
        )
        wait_for_ever()


def rehearse(
    market_path: options.MarketPath,
    out: Annotated[Path, typer.Option(help="Where to write the result (.json).")],
    audit: Annotated[
        Path | None, typer.Option(help="Where to write the audit bundle (.zip).")
    ] = None,
    mechanism: Annotated[OfficialMechanism, typer.Option(help="How to match.")] = DEFAULT_MECHANISM,
    choice: options.Choice = DEFAULT_CHOICE,
    seed: options.Seed = None,
) -> None:
    """Carry a market through a whole season on the local stack, unattended."""
    from infra.local import rehearsal
    from infra.local.stack import local_stack

    terminal.check_destination(out, (".json",), [market_path])
    if audit:
        terminal.check_destination(audit, (".zip",))
    reading = read_market(market_path)
    terminal.show_problems(reading.warnings)
    rules = rehearsal.Rules(mechanism, choice, options.seed_for(to_market(reading.value), seed))
    with local_stack() as deployment, terminal.progress_bars() as progress:
        result, bundle = rehearsal.rehearse(deployment, reading.value, rules, progress)
    terminal.write_file(out, result.to_json())
    if audit:
        terminal.write_file(audit, bundle)
        terminal.err.print(say("cli.wrote", path=audit))
    show_summary(result)
    terminal.out.print(say("cli.rehearsed", path=out))
