"""A director, or the council acting for them, adds and removes named staff."""

from collections.abc import Callable
from contextlib import suppress
from typing import Annotated

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.problems import field_errors, raise_errors
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.season.notices.addresses import can_mail
from matcher_lambda.season.notices.budget import admit_visitor, count_visitors_mail
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.access import StaffAccess, colleague_token
from matcher_lambda.season.parties.team import Colleague, Team, change_team, link_notice, team_of
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError, TooManyError
from matcher_lambda.wording import Language


class NewColleague(Document):
    """A name already in the team is that same person. With no `email`, nothing is mailed."""

    name: Annotated[StrictStr, Field(max_length=100)]
    email: Annotated[StrictStr, Field(max_length=254)] = ""
    is_director: StrictBool = False


def add_colleague(
    director: StaffAccess, asked: NewColleague, language: Language
) -> tuple[str, bool]:
    """Returns their link, and whether a mail with it is on its way."""
    season, name, email = director.season, clean(asked.name), clean(asked.email)
    faults = {"name": not name and "needs_name"}
    faults["email"] = bool(email) and not is_address(email) and "needs_address"
    raise_errors(field_errors(faults))
    known = team_of(season, director.staff).returning(name, email)
    handle = known or season.handle("colleague", director.staff.team, fold(name))
    new = Colleague(handle=handle, name=name, email=email or None, is_director=asked.is_director)
    is_mailed = False
    # The link is shown too, so a limit on this mail need not stop anyone.
    with suppress(TooManyError, ConflictError):
        if can_mail(season, email):
            admit_visitor(season, email)
            count_visitors_mail(season)
            post(season, link_notice(season, director.staff, handle, email, language).ahead())
            is_mailed = True
    team = _change(director, "add_colleague", name, lambda old: old.with_colleague(new))
    token = colleague_token(season, director.staff, team.colleagues[handle])
    return token.link(season.site_url, language), is_mailed


def remove_colleague(director: StaffAccess, handle: str) -> None:
    """Their link stops working. Nobody else's does."""
    colleague = team_of(director.season, director.staff).colleagues.get(handle)
    if colleague is None:
        raise NotFoundError("no_such_colleague")
    _change(director, "remove_colleague", colleague.name, lambda old: old.without(handle))


def _change(director: StaffAccess, what: str, name: str, change: Callable[[Team], Team]) -> Team:
    team = change_team(director.season, director.staff, change)
    director.programs()[0].log(what, colleague=name)
    return team
