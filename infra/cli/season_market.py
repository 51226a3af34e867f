"""`mechinot season load`."""

from pathlib import Path

import typer

from infra.cli import options, reading, terminal
from infra.cli.remote import Yes, remote_of, require, show
from matcher_lambda.formats.documents.json_document import to_json
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.bundle import packed
from matcher_lambda.formats.loading.market_file import read_market
from matcher_lambda.formats.loading.sidecar import saved_read_as

commands = typer.Typer()


@commands.command()
def load(
    context: typer.Context,
    market_path: options.MarketPath,
    review: reading.Review = False,
    yes: Yes = False,
) -> None:
    """Put a whole market into the season. Without --yes, only print what it would replace."""
    remote, (file, read_as) = remote_of(context), _as_upload(market_path)
    ticket = remote.client.upload(f"{remote.base}/market", file.content, file.name)
    posted = {"ticket": ticket, "read_as": read_as.model_dump()}
    checked = remote.post("/market/checks", posted)
    compared = remote.finish(remote.post("/market/changes", posted))
    found = checked | {"changes": remote.get(f"/market/changes/{compared['id']}")}
    if review:
        show(found)
        return
    # These two run to thousands of lines, which would bury what is replaced.
    del found["account"], found["changes"]["people"]["added"]
    if yes:
        found["job"] = remote.finish(remote.post("/market/submissions", posted))
    show(found)
    require(yes)


def _as_upload(path: Path) -> tuple[File, ReadAs]:
    """Tables go as they are, so that the season also gets the details that no match needs."""
    from matcher_lambda.formats.loading.contents import contents_of
    from matcher_lambda.formats.loading.table_files import table_of, tables_in_folder

    if not path.is_dir():
        return File.read(path), saved_read_as(path)
    name = path.resolve().name
    if tables := tables_in_folder(path):
        terminal.show_problems(own for own in tables.problems if own.severity == "warning")
        paths = (own for own in contents_of(path) if table_of(own.name))
        return File(name, packed({File.read(own): saved_read_as(own) for own in paths})), AS_FOUND
    market = read_market(path)
    terminal.show_problems(market.warnings)
    return File(name, to_json(market.value)), AS_FOUND
