"""Whether an address can be written to."""

from typing import Literal

from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES
from matcher_lambda.season.storage.store import Record

# After either, an address gets no more mail, since that would get the whole account paused.
Bounce = Literal["bounced", "complained"]


class BlockedAddress(Record):
    """It is stored under a handle of the address, and does not hold the address."""

    cause: Bounce


def address_handle(season: Season, address: str) -> str:
    return season.handle("address", address.lower())


def obstacle_at(season: Season, address: str | None) -> Literal["no_address", Bounce] | None:
    """If storage fails, the mail goes: one more bounce does less harm than a lost notice."""
    if not address or not is_address(address):
        return "no_address"
    try:
        key = season.keys.blocked_address(address_handle(season, address))
        blocked = season.store.get(key, BlockedAddress)
    except STORAGE_FAILURES:
        return None
    return blocked.cause if blocked else None


def can_mail(season: Season, *addresses: str | None) -> bool:
    """Whether a mail to these addresses would be on its way to at least one."""
    is_possible = season.deployment.send_mail is not None
    return is_possible and any(obstacle_at(season, address) is None for address in addresses)
