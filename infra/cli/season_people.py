"""`mechinot season`: the commands about candidates and programs."""

import json
from pathlib import Path
from typing import Annotated, Literal

import typer

from infra.cli import reading
from infra.cli.remote import Remote, Yes, json_at, remote_of, require, show
from matcher_lambda.formats.documents.read_as import UnknownColumns
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.wording import say

commands = typer.Typer()

Candidate = Annotated[str | None, typer.Option(help="A candidate's id.")]
Program = Annotated[str | None, typer.Option(help="A program's id.")]
CandidateId = Annotated[str, typer.Argument(help="The candidate's id.")]


@commands.command()
def roster(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A roster.")],
    column: reading.Columns = None,
    sheet: reading.Sheets = None,
    value: reading.Values = None,
    leave_out: reading.LeaveOut = None,
    encoding: reading.Encoding = None,
    review: reading.Review = False,
    unknown_columns: Annotated[
        UnknownColumns | None,
        typer.Option(help="Whether programs are shown the columns that the season does not know."),
    ] = None,
) -> None:
    """Add candidates, or update their details."""
    remote = remote_of(context)
    read_as = reading.read_as_for(file, column, sheet, value, leave_out, encoding)
    # It is always said, so that a review shows what the same command would import.
    said = read_as.copy_with(unknown_columns=unknown_columns) if unknown_columns else read_as
    posted = remote.post_spreadsheet("/roster", file, said.by_default("shown"))
    if review:
        checked = remote.post("/roster/checks", posted)
        job = remote.finish(remote.post("/roster/changes", posted))
        show(checked | {"changes": remote.get(f"/roster/changes/{job['id']}")})
    else:
        show(remote.finish(remote.post("/roster/submissions", posted)))


@commands.command()
def columns(
    context: typer.Context,
    remove: Annotated[str | None, typer.Option(help="Take this one from every candidate.")] = None,
    yes: Yes = False,
) -> None:
    """List the roster's own columns by who sees them, or remove one."""
    require(yes or remove is None)
    remote = remote_of(context)
    if remove is not None:
        remote.finish(remote.post("/roster/columns/remove", {"column": remove}))
    show(remote.get("/roster/columns"))


@commands.command()
def candidates(
    context: typer.Context,
    group: Annotated[
        Literal["all", "submitted", "missing", "ranked-missing", "unreached"],
        typer.Option(help="Which of them."),
    ] = "all",
) -> None:
    """List the candidates, with who has submitted and how many programs rank each."""
    remote, people = remote_of(context), list[object]()
    remote.finish(remote.post("/readiness"))
    asked = {"group": group.replace("-", "_")}
    while page := remote.post("/candidates/search", asked | {"skip": len(people)})["people"]:
        people += page
    show(people)


@commands.command()
def candidate(
    context: typer.Context,
    candidate_id: CandidateId,
    file: Annotated[
        Path | None, typer.Argument(help="JSON with name, email or attributes.")
    ] = None,
) -> None:
    """Print a candidate's details and ranking, or correct the details."""
    remote = remote_of(context)
    path = remote.party(candidate_id, None)
    show(remote.post(path, json_at(file)) if file else remote.get(path))


@commands.command()
def link(
    context: typer.Context,
    action: Annotated[Literal["show", "resend", "revoke"], typer.Argument()] = "show",
    candidate: Candidate = None,
    program: Program = None,
) -> None:
    """Print, mail again or revoke one party's link."""
    remote = remote_of(context)
    show(
        remote.post(f"{remote.party(candidate, program)}/{'link' if action == 'show' else action}")
    )


@commands.command()
def mail(
    context: typer.Context,
    letter: Annotated[Literal["link", "reminder", "result"], typer.Argument(help="What to send.")],
    to: Annotated[Literal["candidates", "staff", "everyone"], typer.Option()] = "everyone",
    yes: Yes = False,
) -> None:
    """Mail everyone their link or their result, or remind those who have not submitted."""
    require(yes)
    remote = remote_of(context)
    show(remote.finish_mailing(remote.post("/mailings", {"audience": to, "letter": letter})))


@commands.command()
def outbox(
    context: typer.Context,
    resend: Annotated[
        bool, typer.Option("--resend", help="Try all failed and delayed again.")
    ] = False,
) -> None:
    """The mails and texts that wait or have failed, and what the clock will send."""
    remote = remote_of(context)
    if resend:
        remote.post("/outbox/resend")
    show(remote.get(f"/outbox?page_size={limits.ROWS_AT_ONCE}") | remote.get("/agenda"))


@commands.command()
def extend(
    context: typer.Context,
    until: Annotated[str, typer.Argument(help='As 2030-01-17T23:59+02:00, or "none" to end one.')],
    candidate: Candidate = None,
    program: Program = None,
    everyone: Annotated[bool, typer.Option("--everyone", help="Move the deadline itself.")] = False,
) -> None:
    """Extend the deadline for one party, or for everyone. Dates that it passes move with it."""
    remote = remote_of(context)
    if everyone != (candidate is None and program is None):
        raise typer.BadParameter(say("cli.one_or_everyone"))
    if everyone:
        settings = remote.get("/settings")["season"]["settings"]
        saved = remote.post("/settings", settings | {"deadline": until, "seen": settings})
        show(saved["season"]["settings"])
    else:
        own = {"until": None if until == "none" else until}
        show(remote.post(f"{remote.party(candidate, program)}/extension", own))


@commands.command()
def submit(
    context: typer.Context,
    what: Annotated[list[str], typer.Argument(help="Program ids, best first; or a report's file.")],
    candidate: Candidate = None,
    program: Program = None,
    column: reading.Columns = None,
    sheet: reading.Sheets = None,
    value: reading.Values = None,
    leave_out: reading.LeaveOut = None,
    encoding: reading.Encoding = None,
    higher_is_better: reading.HigherIsBetter = None,
) -> None:
    """Submit on someone's behalf. It is logged, and possible until the seal."""
    remote = remote_of(context)
    if program is not None and len(what) > 1:
        raise typer.BadParameter(say("cli.one_file"))
    path = remote.party(candidate, program)
    acting = Remote(remote.post(f"{path}/act")["link"]).client
    how = {}
    if program is None:
        base, name, content = "candidate", "", json.dumps({"ranking": what}).encode()
        current = acting.get(base)
    else:
        file = File.read(Path(what[0]))
        base, name, content = path.removeprefix("/"), file.name, file.content
        current = acting.get(f"{base}/report")["submission"]
        read_as = reading.read_as_for(
            Path(what[0]), column, sheet, value, leave_out, encoding, higher_is_better
        )
        how = {"read_as": read_as.model_dump()}
    ticket = acting.upload(base, content, name, current["revision"] if current else 0)
    show(acting.post(f"{base}/submissions", {"ticket": ticket, **how}))


@commands.command()
def lift(
    context: typer.Context,
    candidate_id: CandidateId,
    program: Annotated[str, typer.Option(help="The program that promised.")],
) -> None:
    """Release a program from its promise of a place."""
    remote = remote_of(context)
    show(remote.post(f"{remote.party(None, program)}/lift", {"candidate": candidate_id}))
