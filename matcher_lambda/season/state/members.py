"""The council's members. They belong to the deployment, and their links expire."""

from datetime import timedelta
from typing import Self

from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.store import Record

LINK_LIFE = timedelta(days=30)


class Member(Record):
    name: str
    generation: int = 1
    is_active: bool = True

    def admitted(self) -> Self:
        return self.copy_with(is_active=True)

    def dismissed(self) -> Self:
        if not self.is_active:
            return self
        return self.copy_with(is_active=False, generation=self.generation + 1)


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


def active_member(deployment: Deployment, handle: str) -> Member | None:
    member = deployment.data.get(keys.member(handle), Member)
    return member if member and member.is_active else None


def member_names(deployment: Deployment) -> list[str]:
    handles = map(keys.name_in, deployment.data.keys(keys.MEMBERS))
    return sorted(
        member.name for handle in handles if (member := active_member(deployment, handle))
    )
