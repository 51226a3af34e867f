"""A council member's connection to a site, for the commands that do what its pages do."""

import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlsplit

import typer
from pydantic_core import to_json

from infra.cli import terminal
from infra.errors import OperationError, UsageError
from matcher_lambda.formats.documents.json_document import parse_json
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.input.files import File
from matcher_lambda.wording import say

Link = Annotated[str | None, typer.Option(envvar="MECHINOT_LINK", help="A council member's link.")]
Yes = Annotated[bool, typer.Option("--yes", help="Confirm what cannot be undone.")]


@dataclass
class Remote:
    link: str | None
    season: str | None = None

    @cached_property
    def client(self) -> Any:
        from infra.client import Client  # it loads an HTTP library that most commands do not need

        parts = urlsplit(self.link or "")
        if parts.scheme not in ("http", "https") or not parts.fragment:
            raise UsageError(say("cli.no_link"))
        return Client(f"{parts.scheme}://{parts.netloc}", parts.fragment)

    @cached_property
    def base(self) -> str:
        season = self.season or self.client.get("council")["current"]
        if season is None:
            raise UsageError(say("cli.no_current_season"))
        return f"council/seasons/{season}"

    def get(self, path: str = "") -> Any:
        return self.client.get(self.base + path)

    def post(self, path: str, content: object = None) -> Any:
        return self.client.post(self.base + path, content)

    def upload(self, base: str, path: Path, limit: int) -> Any:
        file = File.read(path, limit)
        return self.client.submit(base, file.content, file.name)

    def post_spreadsheet(self, base: str, path: Path, read_as: ReadAs) -> dict[str, object]:
        """Returns the body with which to check it or to submit it."""
        file = File.read(path)
        ticket = self.client.upload(self.base + base, file.content, file.name)
        return {"ticket": ticket, "read_as": read_as.model_dump()}

    def finish(self, job: Any) -> Any:
        with terminal.progress_bars(transient=True) as progress:
            base = f"council/seasons/{job['season']}"
            return self.client.finish(base, job, lambda done, total: progress("job", done, total))

    def finish_mailing(self, job: Any) -> Any:
        """Until each of its mails has been tried. What is delayed or paused goes on by itself."""
        done = self.finish(job)
        while True:
            counts = self.get("/outbox/counts")
            if pauses := [own["message"] for own in counts["pauses"] if own["channel"] == "mail"]:
                raise OperationError(say("cli.mail_paused", cause=pauses[0]))
            if counts["pauses"] or not counts["in_line"]:
                return done
            time.sleep(0.3)

    def party(self, candidate: str | None, program: str | None) -> str:
        """The path of the one that is named."""
        if (candidate is None) == (program is None):
            raise typer.BadParameter(say("cli.one_party"))
        if candidate is not None:
            return f"/candidates/{self.post('/candidates/find', {'id': candidate})['handle']}"
        handles = {listed["id"]: listed["handle"] for listed in self.get("/programs")["programs"]}
        if program not in handles:
            raise UsageError(say("problem.unknown_program", program=program))
        return f"/programs/{handles[program]}"


def remote_of(context: typer.Context) -> Remote:
    remote: Remote = context.obj
    return remote


def show(answer: object) -> None:
    """These commands are for scripts, so each prints the site's answer as JSON."""
    terminal.show_json(to_json(answer, indent=1))


def json_at(path: Path) -> object:
    return parse_json(File.read(path))


def require(yes: bool) -> None:
    if not yes:
        raise UsageError(say("cli.needs_yes"))
