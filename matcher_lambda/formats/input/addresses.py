"""Which e-mail addresses can be written to."""

import re
from functools import lru_cache

# SES takes only ASCII addresses. This also keeps a second recipient or header out of one.
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_ADDRESS = re.compile(rf"{_ATOM}(?:\.{_ATOM})*@([\w.-]+)", re.ASCII)
_LONGEST = 254
_IN_BRACKETS = re.compile(r"<([^<>]*)>")


def is_address(text: str | None) -> bool:
    # A header would decode "=?" as the start of an encoded word.
    if text is None or len(text) > _LONGEST or "=?" in text:
        return False
    found = _ADDRESS.fullmatch(text)
    return found is not None and _is_domain(found[1])


@lru_cache(maxsize=4096)
def _is_domain(domain: str) -> bool:
    """Domains are checked apart and cached: thousands of addresses share a few of them."""
    from email_validator import EmailNotValidError, validate_email  # most commands need none

    try:
        validate_email(f"a@{domain}", check_deliverability=False, test_environment=True)
    except EmailNotValidError:
        return False
    return "." in domain


def addresses_in(cell: str) -> list[str]:
    """What a cell gives as addresses, usable or not. `Name <address>` gives the address."""
    pieces = re.split(r"[\s,;]+|/ ", _IN_BRACKETS.sub(r" \1 ", cell))
    bare = [piece.removeprefix("mailto:").strip("\"'()").rstrip(".") for piece in pieces]
    # Only the brackets tell a name from the first half of an address with a space in it.
    has_names = _IN_BRACKETS.search(cell) is not None
    return [piece for piece in bare if "@" in piece or (piece.strip("/") and not has_names)]
