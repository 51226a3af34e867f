"""`mechinot what-if`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from typing import Annotated

import typer
from pydantic_core import to_json

from infra.cli import options, terminal
from infra.cli.summary import list_changes, program_names
from matcher_lambda import trials
from matcher_lambda.core.market import Market
from matcher_lambda.core.result import DEFAULT_CHOICE, DEFAULT_MECHANISM, Mechanism, Result
from matcher_lambda.core.what_if import Effect, totals_of
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.feedback.trial_words import what_was_searched, why_empty
from matcher_lambda.wording import say

Several = list[str] | None


def what_if(
    market_path: options.MarketPath,
    seats: Annotated[
        Several, typer.Option(metavar="PROGRAM=N", help="Give a program so many seats.")
    ] = None,
    drop: Annotated[
        Several,
        typer.Option(metavar="PROGRAM:POPULATION", help="Drop a population's targets and quotas."),
    ] = None,
    without: Annotated[Several, typer.Option(metavar="PROGRAM", help="Take a program out.")] = None,
    each: Annotated[
        bool, typer.Option("--each", help="Try five more seats and no bounds, one at a time.")
    ] = False,
    lists: Annotated[
        bool, typer.Option("--lists", help="Find who would have gained with another list.")
    ] = False,
    mechanism: Annotated[Mechanism, typer.Option(help="How to match.")] = DEFAULT_MECHANISM,
    choice: options.Choice = DEFAULT_CHOICE,
    seed: options.Seed = None,
    as_json: options.AsJson = False,
) -> None:
    """Match again with something changed, under the same lottery. Flags can be repeated."""
    if each + lists + bool(seats or drop or without) > 1:
        raise typer.BadParameter(say("cli.one_trial"))
    market = options.market_at(market_path)
    rules = market, mechanism, choice, options.seed_for(market, seed)
    if each or lists:
        with terminal.progress_bars(transient=True) as progress:
            search = trials.what_if_each if each else trials.what_if_lists
            found = search(*rules, on_progress=partial(progress, "trials"))
        if isinstance(found, trials.Effects):
            _show_each(found, program_names(market), as_json)
        else:
            _show_lies(found, as_json)
        return
    counts = dict(map(_seats, seats or ()))
    dropped = [_population(market, text) for text in drop or ()]
    alteration = trials.alteration_of(market, counts, dropped, without or ())
    with terminal.search_progress() as searching:
        result = trials.what_if(*rules, **asdict(alteration), on_progress=searching)
    altered = alteration.applied_to(market)
    if as_json:
        terminal.show_json(ResultDocument.of(altered, result).to_json())
    else:
        _show_changes(market, altered, result)


def _seats(text: str) -> tuple[str, int]:
    program, _, count = text.rpartition("=")
    if not (program and count.strip().isdecimal() and len(count) < 20):
        raise typer.BadParameter(say("cli.seats_form"), param_hint="--seats")
    return program, int(count)


def _population(market: Market, text: str) -> tuple[str, str]:
    """Both a program's id and a population's name can hold a colon."""
    names = {name for own in market.programs for name in (own.id, own.name)}
    ways = [(text[:at], text[at + 1 :]) for at, letter in enumerate(text) if letter == ":"]
    if not ways:
        raise typer.BadParameter(say("cli.drop_form"), param_hint="--drop")
    return next((way for way in ways if way[0] in names), ways[0])


def _show_changes(market: Market, altered: Market, result: Result) -> None:
    before, after = totals_of(market, altered, result)
    rows = ((say(f"figure.{name}"), before[name], after[name]) for name in before)
    terminal.show_table(("", say("trial.as_it_is"), say("trial.altered")), rows)
    gains = sum(change.gains for change in result.changes)
    terminal.out.print(say("trial.totals", gains=gains, losses=len(result.changes) - gains))
    list_changes(result.changes, program_names(market))


def _show_each(found: trials.Effects, names: Mapping[str, str], as_json: bool) -> None:
    if as_json:
        seats = [{k: v for k, v in asdict(own).items() if k != "population"} for own in found.seats]
        terminal.show_json(to_json(asdict(found) | {"seats": seats}, indent=1))
        return
    terminal.out.print(say("trial.empty_title" if found.empty else "trial.no_empty"), style="bold")
    for own in sorted(found.empty, key=lambda own: own.placed - own.seats):
        name = names.get(own.program, own.program)
        terminal.out.print(f"  {name} ({own.placed}/{own.seats}): {why_empty(own, 'en')}")
    _show_effects("seats", found.seats, "placed filled", names)
    _show_effects("populations", found.populations, "population placed filled", names)


def _show_effects(
    title: str, effects: Sequence[Effect], columns: str, names: Mapping[str, str]
) -> None:
    telling = sorted(
        (e for e in effects if e.placed or e.filled), key=lambda e: (-e.placed, -e.filled)
    )
    if effects:
        terminal.out.print(f"\n{say(f'trial.{title}_title')}", style="bold")
    if telling:
        fields = columns.split()
        rows = (
            [names.get(e.program, e.program), *(getattr(e, f) for f in fields)] for e in telling
        )
        terminal.show_table([say(f"trial.{name}") for name in ("program", *fields)], rows)
    if rest := len(effects) - len(telling):
        terminal.out.print(say("trial.no_effect", count=rest))


def _show_lies(found: trials.Lies, as_json: bool) -> None:
    summary, searched = what_was_searched(found.tried, len(found.gains), "en")
    if as_json:
        terminal.show_json(to_json(found, indent=1))
        terminal.err.print(searched)
        return
    terminal.out.print(summary, style="bold")
    for own in found.gains:
        terminal.out.print(f"  {say('trial.gain', **asdict(own) | {'list': ', '.join(own.list)})}")
    terminal.out.print(searched)
