"""The council's members. They belong to the deployment, and their links expire."""

from datetime import timedelta

from matcher_lambda.formats.text import fold
from matcher_lambda.season import keys
from matcher_lambda.season.deployment import Deployment
from matcher_lambda.season.links import Token
from matcher_lambda.season.store import Record

LINK_LIFE = timedelta(days=30)


class Member(Record):
    name: str
    generation: int = 1


def admit_member(deployment: Deployment, name: str) -> Token:
    """A fresh link for this member, who is added if new."""
    handle = deployment.handle("council", fold(name))
    member = deployment.data.create_or_get(keys.member(handle), Member(name=name))
    expires = int((deployment.now() + LINK_LIFE).timestamp())
    return Token("council", "", handle, member.generation, expires)
