"""Personal links. The token is in the fragment, which browsers send to no server."""

import hmac
import re
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, cast

from matcher_lambda.season.state.settings import SEASON_ID_PATTERN
from matcher_lambda.season.storage.refusals import BadLinkError
from matcher_lambda.wording import Language
from matcher_lambda.wording.voice import added_language

# A claim is a registration whose link has not been opened yet.
Role = Literal["candidate", "staff", "council", "claim"]

_PAGES = {"candidate": "rank", "staff": "program", "council": "council", "claim": "register"}
_TOKEN = re.compile(
    rf"({'|'.join(_PAGES)})_({SEASON_ID_PATTERN}|)_([a-z0-9]{{1,64}})"
    r"_(\d{1,9})_(\d{1,12})_([a-z0-9]{0,64})_[0-9a-f]{40}(?![0-9a-z_])",
    re.ASCII,
)


@dataclass(frozen=True, slots=True)
class Token:
    """Who holds a link. Raising their `generation` revokes it.

    A token is signed with its season's secret, so a season that is restored elsewhere keeps its
    links. A council member's token names no season, and is signed with the deployment's secret.
    With an `actor`, a member acts for the holder. Members' tokens and tokens with an `actor`
    expire, at the Unix time `expires`.
    """

    role: Role
    season: str
    handle: str
    generation: int
    expires: int = 0
    actor: str = ""
    secret: bytes = field(default=b"", repr=False)

    @property
    def text(self) -> str:
        numbers = f"{self.generation}_{self.expires}"
        fields = f"{self.role}_{self.season}_{self.handle}_{numbers}_{self.actor}"
        # Hex, because mail and chat programs drop a last "-" or "_" from a link.
        return (
            f"{fields}_{hmac.digest(self.secret, f'link {fields}'.encode(), 'sha256')[:20].hex()}"
        )

    def link(self, site_url: str, language: Language, page: str | None = None) -> str:
        """It opens the page in the added language that is being spoken, if one is."""
        query = f"?lang={added.code}" if (added := added_language()) else ""
        return f"{site_url}/{language}/{page or _PAGES[self.role]}.html{query}#{self.text}"


@dataclass(frozen=True, slots=True)
class UnverifiedToken:
    """A token that is not yet trusted. Its season says under which secret to check it."""

    text: str

    @property
    def season(self) -> str:
        return self._fields()[1]

    def verified(self, secret: bytes, now: datetime) -> Token:
        role, season, handle, generation, expires, actor = self._fields()
        token = Token(
            cast(Role, role), season, handle, int(generation), int(expires), actor, secret
        )
        if not hmac.compare_digest(token.text, self._found()[0]):
            raise BadLinkError("bad_link")
        if token.expires and now.timestamp() > token.expires:
            raise BadLinkError("link_expired")
        return token

    def _fields(self) -> tuple[str, ...]:
        return self._found().groups()

    def _found(self) -> re.Match[str]:
        """A chat program can leave a full stop, a bracket or a direction mark after a link."""
        found = _TOKEN.match(self.text)
        if found is None:
            raise BadLinkError("bad_link")
        return found
