"""The council's members. They belong to the deployment, and their links expire."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Literal, Self

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Detail, Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import ConflictError, ForbiddenError, NotFoundError
from matcher_lambda.season.storage.store import Record

MemberRole = Literal["full", "help_desk"]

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
    role: MemberRole = "full"

    @property
    def is_full(self) -> bool:
        return self.role == "full"

    def admitted(self, role: MemberRole | None) -> Self:
        return self.copy_with(is_active=True, role=role or self.role)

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


def require_full(member: Member) -> Member:
    if not member.is_full:
        raise ForbiddenError("full_members_only")
    return member


def member_handle(deployment: Deployment, name: str) -> str:
    return deployment.handle("council", fold(name))


def admit_member(deployment: Deployment, name: str, role: MemberRole | None = None) -> Token:
    """A fresh link for this member, who is added if new. Their other links go on working.

    With no `role`, a known name keeps the one that it had, and a new one is a full member.
    """
    handle = member_handle(deployment, name)
    member = _change(deployment, name, lambda old: old.admitted(role))
    expires = int((deployment.now() + LINK_LIFE).timestamp())
    return Token("council", "", handle, member.generation, expires, secret=deployment.secret)


def dismiss_member(deployment: Deployment, name: str) -> None:
    """All the member's links stop working, and stay revoked if the member is admitted again."""
    _change(deployment, name, Member.dismissed)


def _change(deployment: Deployment, name: str, change: Callable[[Member], Member]) -> Member:
    """Refuses to leave the council with no full member.

    Two members may remove each other at once, and each has an object of their own. So the check
    follows the write, and whoever then finds nobody left takes theirs back.
    """
    handle = member_handle(deployment, name)
    key, before = keys.member(handle), active_member(deployment, handle)
    after = deployment.data.update(key, Member, change, Member(name=clean(name)))
    is_lost = not (after.is_active and after.is_full)
    if before and before.is_full and is_lost and not full_members(deployment):
        deployment.data.update(key, Member, lambda now: before if now == after else now)
        raise ConflictError("last_full_member")
    return after


def reset_authenticator(deployment: Deployment, by: str, name: str) -> None:
    handle, now = member_handle(deployment, name), deployment.now()
    require_member(deployment, handle)
    deployment.data.update(keys.member(handle), Member, lambda member: member.reset(now))
    log_in_current_season(deployment, by, "reset_authenticator", member=name)


def log_in_current_season(deployment: Deployment, by: str, what: str, **details: Detail) -> None:
    if season_id := current_season_id(deployment):
        Season.load(deployment, season_id).log(by, what, **details)


def active_member(deployment: Deployment, handle: str) -> Member | None:
    member = deployment.data.get(keys.member(handle), Member)
    return member if member and member.is_active else None


def require_member(deployment: Deployment, handle: str) -> Member:
    if (member := active_member(deployment, handle)) is None:
        raise NotFoundError("no_such_member")
    return member


def active_members(deployment: Deployment) -> list[Member]:
    handles = map(keys.name_in, deployment.data.keys(keys.MEMBERS))
    members = filter(None, (active_member(deployment, handle) for handle in handles))
    return sorted(members, key=lambda member: member.name)


def full_members(deployment: Deployment) -> list[Member]:
    return [member for member in active_members(deployment) if member.is_full]
