"""`mechinot season`: the commands that keep one record for each person."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from infra.cli.remote import Yes, json_at, remote_of, require, show
from infra.cli.season_people import CandidateId
from matcher_lambda.formats.input import limits
from matcher_lambda.wording import say

commands = typer.Typer()

OtherKind = Annotated[bool, typer.Option("--other-id", help="It is a passport or the like.")]


@commands.command()
def disputes(
    context: typer.Context,
    claim: Annotated[str | None, typer.Argument(help="Without one, list the open ones.")] = None,
    winner: Annotated[Literal["holder", "claimant"] | None, typer.Option("--for")] = None,
    plain: Annotated[
        bool, typer.Option("--accept-plain", help="Accept all claims on rows with no address.")
    ] = False,
    yes: Yes = False,
) -> None:
    """List the second claims on ids, or settle them."""
    remote = remote_of(context)
    if claim and winner is None:
        raise typer.BadParameter(say("cli.who_is_right"), param_hint="--for")
    require(yes or not (claim or plain))
    if plain:
        claims = [
            dispute["claim"]
            for dispute in remote.get("/disputes")["disputes"]
            if dispute["is_plain"]
        ]
        for start in range(0, len(claims), limits.SETTLED_AT_ONCE):
            some = claims[start : start + limits.SETTLED_AT_ONCE]
            remote.post("/disputes", {"claims": some, "for_claimant": True})
    settlement = {"for_claimant": winner == "claimant"}
    show(remote.post(f"/disputes/{claim}", settlement) if claim else remote.get("/disputes"))


@commands.command()
def doubts(context: typer.Context) -> None:
    """List the entries whose name is not their id's, and the likely duplicates."""
    remote = remote_of(context)
    remote.finish(remote.post("/readiness"))
    show(remote.get("/doubts"))


@commands.command()
def entry(
    context: typer.Context,
    action: Annotated[Literal["accept", "move", "remove"], typer.Argument()],
    written_id: Annotated[str, typer.Argument(help="The id as the report has it.")],
    program: Annotated[str, typer.Option(help="Whose report.")],
    to: Annotated[str, typer.Option(help="The id of whoever was meant.")] = "",
    yes: Yes = False,
) -> None:
    """Settle one entry of a report."""
    require(yes)
    asked = {"program": program, "id": written_id, "action": action, "to": to}
    show(remote_of(context).post("/doubts", asked))


@commands.command("add-candidate")
def add_candidate(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="JSON with id, name, email and attributes.")],
) -> None:
    """Add one candidate, and mail their link."""
    show(remote_of(context).post("/candidates", json_at(file)))


@commands.command("change-id")
def change_id(
    context: typer.Context,
    candidate_id: CandidateId,
    new_id: Annotated[str, typer.Argument(help="The right id.")],
    other_id: OtherKind = False,
    yes: Yes = False,
) -> None:
    """Correct a candidate's id. Their list, messages and entries follow."""
    require(yes)
    remote = remote_of(context)
    asked = {"id": new_id, "other_id": other_id}
    show(remote.finish(remote.post(f"{remote.party(candidate_id, None)}/id", asked)))


@commands.command()
def merge(
    context: typer.Context,
    other: Annotated[str, typer.Argument(help="The id of the record that goes.")],
    into: Annotated[str, typer.Option(help="The id of the record that stays.")],
    yes: Yes = False,
) -> None:
    """Merge two records of one person."""
    require(yes)
    remote = remote_of(context)
    show(remote.finish(remote.post(f"{remote.party(into, None)}/merge", {"id": other})))


@commands.command()
def withdraw(
    context: typer.Context,
    candidate_id: CandidateId,
    undo: Annotated[bool, typer.Option("--undo", help="Bring them back.")] = False,
    yes: Yes = False,
) -> None:
    """Take a candidate out of the match, and free any seat of theirs."""
    require(yes)
    remote = remote_of(context)
    show(remote.post(f"{remote.party(candidate_id, None)}/{'reinstate' if undo else 'withdraw'}"))


@commands.command("erase-candidate")
def erase_candidate(
    context: typer.Context,
    candidate_id: CandidateId,
    by_handle: Annotated[
        bool, typer.Option("--handle", help="It is a handle: of a lost claim, or to erase again.")
    ] = False,
    review: Annotated[bool, typer.Option("--review", help="Only say what it would touch.")] = False,
    yes: Yes = False,
) -> None:
    """Erase one candidate. In a sealed snapshot they are anonymised."""
    require(yes or review)
    remote = remote_of(context)
    path = f"/candidates/{candidate_id}" if by_handle else remote.party(candidate_id, None)
    show(remote.get(f"{path}/erasure") if review else remote.finish(remote.post(f"{path}/erase")))
