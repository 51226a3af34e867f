"""Personal links. The token is in the fragment, which browsers send to no server."""

import hmac
from dataclasses import dataclass
from typing import Literal, cast

from matcher_lambda.season.deployment import Deployment
from matcher_lambda.season.refusals import BadLinkError
from matcher_lambda.wording import Language

Role = Literal["candidate", "staff", "council"]

_PAGES: dict[Role, str] = {"candidate": "rank", "staff": "program", "council": "council"}


@dataclass(frozen=True, slots=True)
class Token:
    """Who holds a link. Raising their `generation` revokes it.

    A council member's token names no season, and only it `expires` (in Unix time).
    """

    role: Role
    season: str
    handle: str
    generation: int
    expires: int = 0

    def signed(self, deployment: Deployment) -> str:
        fields = f"{self.role}_{self.season}_{self.handle}_{self.generation}_{self.expires}"
        return f"{fields}_{_signature(deployment, fields)}"

    def link(self, deployment: Deployment, language: Language) -> str:
        page = f"{deployment.site_url}/{language}/{_PAGES[self.role]}.html"
        return f"{page}#{self.signed(deployment)}"

    @classmethod
    def read(cls, deployment: Deployment, text: str) -> "Token":
        fields, _, signature = text.rpartition("_")
        if not text.isascii() or not hmac.compare_digest(signature, _signature(deployment, fields)):
            raise BadLinkError("bad_link")
        role, season, handle, generation, expires = fields.split("_")
        token = cls(cast(Role, role), season, handle, int(generation), int(expires))
        if token.expires and deployment.now().timestamp() > token.expires:
            raise BadLinkError("link_expired")
        return token


def _signature(deployment: Deployment, fields: str) -> str:
    # Hex, because mail and chat programs drop a last "-" or "_" from a link.
    return hmac.digest(deployment.secret, f"link {fields}".encode(), "sha256")[:20].hex()
