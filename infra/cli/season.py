"""`mechinot season`: the group itself, and the commands for set-up and records."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import (
    reading,
    season_day,
    season_market,
    season_people,
    season_repairs,
    season_seats,
    terminal,
)
from infra.cli.remote import Link, Remote, Yes, json_at, remote_of, require, show
from matcher_lambda.formats.input import limits
from matcher_lambda.season.records.file_names import OF_THE_SEASON, ExportName
from matcher_lambda.wording import say

commands = typer.Typer(
    help="Run a season on a site. Each command prints JSON.", no_args_is_help=True
)

NewValues = Annotated[
    Path | None, typer.Argument(help="JSON to save. Without it, they are printed.")
]


@commands.callback()
def _connect(
    context: typer.Context,
    link: Link = None,
    season: Annotated[str | None, typer.Option(help="Its id. By default, the current one.")] = None,
) -> None:
    context.obj = Remote(link, season)


@commands.command()
def create(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="JSON with id, settings, and programs or after.")],
) -> None:
    """Open a season, and show it on the site."""
    show(remote_of(context).client.post("council/seasons", json_at(file)))


@commands.command()
def settings(context: typer.Context, file: NewValues = None) -> None:
    """Print the settings, or change those that the file gives."""
    remote = remote_of(context)
    current = remote.get("/settings")["season"]["settings"]
    changes = json_at(file) if file else None
    if changes is not None:
        wanted = current | changes if isinstance(changes, dict) else changes
        current = remote.post("/settings", wanted)["season"]["settings"]
    show(current)


@commands.command()
def lists(context: typer.Context, file: NewValues = None) -> None:
    """Print or replace the lists of schools and cities."""
    remote = remote_of(context)
    show(remote.post("/lists", json_at(file)) if file else remote.get("/lists"))


@commands.command()
def programs(
    context: typer.Context,
    file: Annotated[Path | None, typer.Argument(help="A spreadsheet or JSON of programs.")] = None,
    column: reading.Columns = None,
    sheet: reading.Sheets = None,
    value: reading.Values = None,
    leave_out: reading.LeaveOut = None,
    encoding: reading.Encoding = None,
    review: reading.Review = False,
) -> None:
    """Print the programs with their readiness, or add and update those in the file."""
    remote = remote_of(context)
    if file is None:
        show(remote.get("/programs")["programs"])
    elif file.suffix.lower() == ".json":
        if review:
            raise typer.BadParameter(say("cli.review_spreadsheet"), param_hint="--review")
        listed = json_at(file)
        asked = {"keep_pages": True} | listed if isinstance(listed, dict) else listed
        show(remote.post("/programs", asked))
    else:
        read_as = reading.read_as_for(file, column, sheet, value, leave_out, encoding)
        posted = remote.post_spreadsheet("/programs", file, read_as)
        show(remote.post("/programs/checks" if review else "/programs/submissions", posted))


@commands.command("make-current")
def make_current(context: typer.Context) -> None:
    """Make this the season that visitors see."""
    show(remote_of(context).post("/show"))


@commands.command()
def export(
    context: typer.Context,
    file: Annotated[ExportName, typer.Argument(help="Which file.")],
    out: Annotated[Path, typer.Option(help="Where to write it.")],
    run: season_day.RunId = None,
    program: Annotated[str, typer.Option(help="Whose inquiry, or whose placements.")] = "",
    attribute: Annotated[
        list[str] | None,
        typer.Option(help="A roster column for the placements or report. Repeat it for more."),
    ] = None,
) -> None:
    """Download the links, a report, the placements, an audit bundle or a backup."""
    remote = remote_of(context)
    terminal.check_destination(out, (Path(file).suffix,))
    of_run = "" if file in OF_THE_SEASON else season_day.run_or_latest(remote, run)
    asked: dict[str, object] = {"file": file, "run": of_run, "program": program}
    if attribute:  # an older site refuses the key
        asked["attributes"] = attribute
    job = remote.finish(remote.post("/exports", asked))
    terminal.write_file(out, remote.client.download(job["download"]))
    terminal.err.print(say("cli.wrote", path=out))


@commands.command()
def restore(
    context: typer.Context, archive: Annotated[Path, typer.Argument(help="A backup.")]
) -> None:
    """Bring back a season that is not on the site. Its links work again."""
    remote = remote_of(context)
    show(remote.finish(remote.upload("council/restore", archive, limits.BACKUP_BYTES)))


@commands.command()
def erase(
    context: typer.Context,
    season: Annotated[str, typer.Argument(help="The season's id.")],
    yes: Yes = False,
) -> None:
    """Erase a whole season, old versions included."""
    require(yes)
    remote = Remote(remote_of(context).link, season)
    show(remote.finish(remote.post("/erase", {"confirm": season})))


@commands.command()
def log(context: typer.Context) -> None:
    """Print the whole log, newest first."""
    remote, entries = remote_of(context), list[object]()
    while page := remote.get(f"/log?skip={len(entries)}")["entries"]:
        entries += page
    show(entries)


@commands.command()
def resume(
    context: typer.Context,
    job: Annotated[
        str | None, typer.Argument(help="Without one, list the jobs in trouble.")
    ] = None,
) -> None:
    """Resume a job that has stalled or failed."""
    remote = remote_of(context)
    show(remote.finish(remote.post(f"/jobs/{job}/resume")) if job else remote.get("/jobs"))


commands.add_typer(season_people.commands)
commands.add_typer(season_market.commands)
commands.add_typer(season_day.commands)
commands.add_typer(season_repairs.commands)
commands.add_typer(season_seats.commands)
