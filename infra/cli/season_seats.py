"""`mechinot season`: the commands for seats after the release, and for later rounds."""

from typing import Annotated, Literal

import typer

from infra.cli import terminal
from infra.cli.remote import Yes, remote_of, require, show

commands = typer.Typer()
rounds = typer.Typer(help="Refill the free seats from the waiting lists.", no_args_is_help=True)

Candidate = Annotated[str, typer.Argument(help="The candidate's id.")]
Until = Annotated[str | None, typer.Option(help="A time with its offset: 2030-02-20T23:59+02:00.")]


def _search(context: typer.Context, **asked: str) -> dict[str, object]:
    """Every page of the answer, from a summary that is up to date."""
    remote = remote_of(context)
    remote.finish(remote.post("/placements"))
    found = remote.post("/placements/search", asked)
    for skip in range(found["page_size"], found["total"], found["page_size"]):
        found["people"] += remote.post("/placements/search", asked | {"skip": skip})["people"]
    return dict(found)


@commands.command()
def placements(
    context: typer.Context,
    group: Annotated[
        str, typer.Option(help="placed, unconfirmed, overdue, waiting, unplaced, changed or all.")
    ] = "placed",
    program: Annotated[str, typer.Option(help="Only this program's.")] = "",
) -> None:
    """Who sits where now, with each program's seats and the survey's totals."""
    show(_search(context, group=group, program=program))


@commands.command()
def seat(
    context: typer.Context,
    candidate: Candidate,
    confirm: Annotated[bool, typer.Option("--confirm", help="Record their confirmation.")] = False,
    waits: Annotated[
        bool | None, typer.Option("--waits/--does-not-wait", help="Confirm, and say so.")
    ] = None,
    extend_until: Until = None,
) -> None:
    """Show a candidate's seat and its history, or record their answer, or give them more time."""
    remote = remote_of(context)
    path = f"{remote.party(candidate, None)}/seat"
    card = remote.get(path)
    if extend_until:
        card = remote.post(f"{path}/extension", {"seat": card["seat"] or "", "until": extend_until})
    if confirm or waits is not None:
        card = remote.post(f"{path}/answer", {"seat": card["seat"], "waits": waits})
    show(card)


@commands.command()
def place(
    context: typer.Context,
    candidate: Candidate,
    program: Annotated[str | None, typer.Argument(help="With none, the seat is given up.")] = None,
    beyond_quota: Annotated[bool, typer.Option(help="Even past a quota.")] = False,
    passing_over: Annotated[bool, typer.Option(help="Even ahead of those who wait.")] = False,
    yes: Yes = False,
) -> None:
    """Record a placement that was agreed by phone."""
    require(yes)
    remote = remote_of(context)
    path = f"{remote.party(candidate, None)}/seat"
    asked = {"program": program, "beyond_quota": beyond_quota, "passing_over": passing_over}
    show(remote.post(path, asked | {"instead_of": remote.get(path)["seat"]}))


@commands.command()
def allow(
    context: typer.Context,
    program: Annotated[str, typer.Argument(help="The program's id.")],
    extra_seats: Annotated[int | None, typer.Option(help="Seats beyond its report's.")] = None,
    passing_over: Annotated[
        bool | None, typer.Option(help="Whether its offers may pass over those who wait.")
    ] = None,
) -> None:
    """Add seats to a program, or let its offers pass over those who wait."""
    remote, asked = remote_of(context), {"extra_seats": extra_seats, "may_pass_over": passing_over}
    show(remote.post(f"{remote.party(None, program)}/seats", asked))


@commands.command()
def notify(
    context: typer.Context,
    notice: Annotated[Literal["confirm", "round"], typer.Argument(help="What to mail about.")],
    yes: Yes = False,
) -> None:
    """Remind those who have not confirmed, or tell programs and those who wait of an open round."""
    require(yes)
    remote = remote_of(context)
    show(remote.finish_mailing(remote.post("/placements/notices", {"notice": notice})))


@commands.command()
def lapse(context: typer.Context, yes: Yes = False) -> None:
    """List the seats that were not confirmed in time. With --yes, free them."""
    remote, found = remote_of(context), _search(context, group="overdue")
    show(found["people"])
    require(yes)
    job = remote.finish(remote.post("/placements/lapse", {"candidates": found["overdue"]}))
    for problem in job["problems"]:
        terminal.err.print(problem["message"])


@rounds.command()
def status(context: typer.Context) -> None:
    """The round under way, with its review, and those that have been released."""
    show(remote_of(context).get("/rounds"))


@rounds.command("open")
def open_round(context: typer.Context, until: Until = None) -> None:
    """Open a round, or reopen one. Without --until, only the council can submit for it."""
    show(remote_of(context).post("/rounds/open", {"until": until})["under_way"])


@rounds.command()
def cancel(context: typer.Context) -> None:
    """Cancel a round for which nothing has been submitted."""
    show(remote_of(context).post("/rounds/cancel")["under_way"])


@rounds.command()
def run(context: typer.Context) -> None:
    """Close the round and compute it. Prints the review."""
    remote = remote_of(context)
    remote.finish(remote.post("/rounds/run"))
    show(remote.get("/rounds")["under_way"]["run"])


@rounds.command()
def release(
    context: typer.Context,
    run: Annotated[str, typer.Argument(help="The run that you have reviewed.")],
    yes: Yes = False,
) -> None:
    """Make the round's moves, and mail those whom they concern."""
    require(yes)
    remote = remote_of(context)
    show(remote.finish(remote.post("/rounds/release", {"run": run})))


commands.add_typer(rounds, name="round")
