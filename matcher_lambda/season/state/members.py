"""The council's members. They belong to the deployment, and their links expire."""

from datetime import datetime, timedelta
from typing import Self

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Detail, Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.storage.store import Record

LINK_LIFE = timedelta(days=30)
_WRONG_CODES_BEFORE_PAUSE = 5
_MOST_DOUBLINGS = 10


class Authenticator(Document):
    """Its key is derived from `salt`. `last_step` is the half minute of the last code used."""

    salt: str
    last_step: int
    # Lets a write that is repeated after a lost reply recognise itself.
    last_try: str
    wrong_codes: int = 0
    paused_until: AwareDatetime | None = None

    def after_right_code(self, this_try: str, step: int) -> Self:
        return self.copy_with(last_try=this_try, last_step=step, wrong_codes=0, paused_until=None)

    def after_wrong_code(self, this_try: str, now: datetime) -> Self:
        """The first pause is a minute, and each further wrong code doubles it."""
        wrong = self.wrong_codes + 1
        doublings = min(wrong - _WRONG_CODES_BEFORE_PAUSE, _MOST_DOUBLINGS)
        until = now + timedelta(minutes=2**doublings) if doublings >= 0 else None
        return self.copy_with(last_try=this_try, wrong_codes=wrong, paused_until=until)


class Member(Record):
    name: str
    generation: int = 1
    is_active: bool = True
    authenticator: Authenticator | None = None
    reset_at: AwareDatetime | None = None

    def admitted(self) -> Self:
        return self.copy_with(is_active=True)

    def dismissed(self) -> Self:
        if not self.is_active:
            return self
        return self.copy_with(is_active=False, generation=self.generation + 1, authenticator=None)

    def with_authenticator(self, authenticator: Authenticator) -> Self:
        return self.copy_with(authenticator=authenticator)

    def reset(self, now: datetime) -> Self:
        """Their links go too, since whoever has one could set up the next authenticator."""
        if self.reset_at == now and self.authenticator is None:
            return self
        return self.copy_with(authenticator=None, generation=self.generation + 1, reset_at=now)


def member_handle(deployment: Deployment, name: str) -> str:
    return deployment.handle("council", fold(name))


def admit_member(deployment: Deployment, name: str) -> Token:
    """A fresh link for this member, who is added if new. Their other links go on working."""
    handle, new = member_handle(deployment, name), Member(name=clean(name))
    member = deployment.data.update(keys.member(handle), Member, Member.admitted, new)
    expires = int((deployment.now() + LINK_LIFE).timestamp())
    return Token("council", "", handle, member.generation, expires, secret=deployment.secret)


def dismiss_member(deployment: Deployment, name: str) -> None:
    """All the member's links stop working, and stay revoked if the member is admitted again."""

    key = keys.member(member_handle(deployment, name))
    deployment.data.update(key, Member, Member.dismissed, Member(name=name, is_active=False))


def reset_authenticator(deployment: Deployment, by: str, name: str) -> None:
    handle, now = member_handle(deployment, name), deployment.now()
    if active_member(deployment, handle) is None:
        raise NotFoundError("no_such_member")
    deployment.data.update(keys.member(handle), Member, lambda member: member.reset(now))
    log_in_current_season(deployment, by, "reset_authenticator", member=name)


def log_in_current_season(deployment: Deployment, by: str, what: str, **details: Detail) -> None:
    if season_id := current_season_id(deployment):
        Season.load(deployment, season_id).log(by, what, **details)


def active_member(deployment: Deployment, handle: str) -> Member | None:
    member = deployment.data.get(keys.member(handle), Member)
    return member if member and member.is_active else None


def active_members(deployment: Deployment) -> list[Member]:
    handles = map(keys.name_in, deployment.data.keys(keys.MEMBERS))
    members = filter(None, (active_member(deployment, handle) for handle in handles))
    return sorted(members, key=lambda member: member.name)


def member_names(deployment: Deployment) -> list[str]:
    return [member.name for member in active_members(deployment)]
