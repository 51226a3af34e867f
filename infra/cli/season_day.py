"""`mechinot season`: the commands of deadline day, and about runs."""

from typing import Annotated

import typer

from infra.cli.remote import Remote, Yes, remote_of, require, show
from infra.errors import UsageError
from matcher_lambda.core.result import Mechanism
from matcher_lambda.wording import say

commands = typer.Typer()

RunId = Annotated[str | None, typer.Option("--run", help="By default the released or newest run.")]
Without = Annotated[
    list[str] | None, typer.Option(help="A program that is known to enter with no seats.")
]


def run_or_latest(remote: Remote, run: str | None) -> str:
    if run is not None:
        return run
    listed = remote.get("/runs")
    if not listed["runs"]:
        raise UsageError(say("refusal.no_such_run"))
    return str(listed["released"] or listed["runs"][0]["id"])


@commands.command()
def status(context: typer.Context) -> None:
    """Where the season stands, with the review of its official run."""
    remote = remote_of(context)
    show(remote.get() | remote.get("/counts"))


@commands.command("dry-run")
def dry_run(
    context: typer.Context,
    mechanism: Annotated[Mechanism | None, typer.Option(help="By default the season's.")] = None,
) -> None:
    """Match what has been submitted so far, for the council's eyes only."""
    remote = remote_of(context)
    job = remote.finish(remote.post("/runs", {"mechanism": mechanism}))
    show(next(run for run in remote.get("/runs")["runs"] if job["id"].endswith(run["id"])))


@commands.command()
def runs(context: typer.Context) -> None:
    """List the runs, each with the mechanisms side by side."""
    show(remote_of(context).get("/runs")["runs"])


@commands.command()
def diff(context: typer.Context, earlier: str, later: str) -> None:
    """Who is placed otherwise in the later run."""
    show(remote_of(context).get(f"/runs/{later}/since/{earlier}"))


@commands.command()
def explain(
    context: typer.Context,
    candidate: Annotated[str, typer.Option(help="An id, or part of a name.")] = "",
    program: Annotated[str, typer.Option(help="Alone, it asks for the program's inquiry.")] = "",
    run: RunId = None,
) -> None:
    """Why this candidate is not at that program."""
    remote = remote_of(context)
    asked = {"candidate": candidate, "program": program}
    show(remote.post(f"/runs/{run_or_latest(remote, run)}/why", asked))


@commands.command()
def close(context: typer.Context) -> None:
    """Close submissions now."""
    show({"phase": remote_of(context).post("/close")["phase"]})


@commands.command()
def reopen(context: typer.Context) -> None:
    """Take everyone's submissions again, until the deadline."""
    show({"phase": remote_of(context).post("/reopen")["phase"]})


@commands.command()
def unseal(context: typer.Context, yes: Yes = False) -> None:
    """Let the council correct the input, which then needs a new run and release."""
    require(yes)
    show({"phase": remote_of(context).post("/unseal")["phase"]})


@commands.command("cancel-correction")
def cancel_correction(context: typer.Context, yes: Yes = False) -> None:
    """Go back to the released result."""
    require(yes)
    show({"phase": remote_of(context).post("/cancel-correction")["phase"]})


@commands.command()
def seal(context: typer.Context, without: Without = None) -> None:
    """Seal the submissions, before a public draw."""
    show({"phase": remote_of(context).post("/seal", {"acknowledged": without or []})["phase"]})


@commands.command("run")
def run_officially(
    context: typer.Context,
    without: Without = None,
    draw: Annotated[str, typer.Option(help="The outcome of the public draw.")] = "",
) -> None:
    """Seal the submissions and run the match. Prints the review."""
    remote = remote_of(context)
    remote.finish(remote.post("/run", {"acknowledged": without or [], "public_text": draw}))
    show(remote.get()["run"])


@commands.command()
def release(
    context: typer.Context,
    run: Annotated[str, typer.Argument(help="The run that you have reviewed.")],
    touched: Annotated[
        list[str] | None, typer.Option(help="Each candidate handle under the review's touched.")
    ] = None,
    yes: Yes = False,
) -> None:
    """Release the results, and mail everyone."""
    require(yes)
    remote = remote_of(context)
    show(remote.finish(remote.post("/release", {"run": run, "touched": touched or []})))


@commands.command()
def aftermarket(context: typer.Context) -> None:
    """The free seats, and every change since the release."""
    show(remote_of(context).get("/aftermarket"))
