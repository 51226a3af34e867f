"""`mechinot site`."""

from pathlib import Path
from typing import Annotated

import typer

from infra.cli import terminal
from matcher_lambda.wording import say

commands = typer.Typer(help="The static site.", no_args_is_help=True)


@commands.command()
def build(out: Annotated[Path, typer.Option(help="The folder to write into.")]) -> None:
    """Freeze the site into static files."""
    from site_build.freeze import build_site

    with terminal.writing(out):
        addresses = build_site(out)
    terminal.out.print(say("cli.site_built", count=len(addresses), path=out))
