"""`mechinot demo` and `mechinot rehearse`. The server's modules load only when one of them runs."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import options, terminal
from infra.cli.serve import until_stopped, wait_for_ever
from infra.cli.summary import program_names, show_summary
from infra.errors import UsageError
from infra.local.year.timetable import Stage
from matcher_lambda.core.collector import collect_seldom
from matcher_lambda.core.result import DEFAULT_CHOICE, DEFAULT_MECHANISM, OfficialMechanism
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.loading.market_file import read_market
from matcher_lambda.wording import Language, say

_SMALLEST_SCALE, _LARGEST_SCALE = 0.01, 10
_STAGE = (
    "Where in the year it starts: the visits, the ranking weeks, just after the deadline, "
    "the confirmation of seats, or the end, after the later rounds."
)
_SCALE = (
    f"Its size, from {_SMALLEST_SCALE} to {_LARGEST_SCALE}. 1 is the paper's market of 2020, "
    "which takes minutes to start. The default has about 200 candidates and 6 programs."
)


def demo(
    stage: Annotated[Stage, typer.Option(help=_STAGE)] = "ranking",
    scale: Annotated[float, typer.Option(help=_SCALE)] = 0.065,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 0,
    language: Annotated[
        Language, typer.Option(help="The language of the links, the mail and the teams' notes.")
    ] = "en",
) -> None:
    """Run the whole portal on this machine, in the middle of a generated year."""
    if not _SMALLEST_SCALE <= scale <= _LARGEST_SCALE:
        raise UsageError(say("cli.demo_scale", least=_SMALLEST_SCALE, most=_LARGEST_SCALE))
    from infra.local.demo import play_demo
    from infra.local.demo_stack import demo_stack
    from infra.local.first_page import address_of_first_page
    from infra.local.outbox import OUTBOX

    with until_stopped(), demo_stack(port) as stack:
        collect_seldom()
        with terminal.progress_bars(transient=terminal.err.is_terminal) as progress:
            links = play_demo(stack, stage, scale, language, progress).links[language]
        site = stack.deployment.site_url
        pages = {
            "start": address_of_first_page(language),
            "home": f"/{language}/index.html",
            "outbox": OUTBOX,
        }
        terminal.out.print(
            say("cli.demo_ready", **{name: site + page for name, page in pages.items()}, **links)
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
    market = to_market(reading.value)
    rules = rehearsal.Rules(mechanism, choice, options.seed_for(market, seed))
    with local_stack() as deployment, terminal.progress_bars() as progress:
        result, bundle = rehearsal.rehearse(deployment, reading.value, rules, progress)
    terminal.write_file(out, result.to_json())
    if audit:
        terminal.write_file(audit, bundle)
        terminal.err.print(say("cli.wrote", path=audit))
    show_summary(result, program_names(market))
    terminal.out.print(say("cli.rehearsed", path=out))
