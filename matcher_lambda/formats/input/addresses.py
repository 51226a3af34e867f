"""Which e-mail addresses can be written to."""

import re
from functools import lru_cache

# SES takes only ASCII addresses. This also keeps a second recipient or header out of one.
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_ADDRESS = re.compile(rf"{_ATOM}(?:\.{_ATOM})*@([\w.-]+)", re.ASCII)
_LONGEST = 254
_IN_BRACKETS = re.compile(r"<([^<>]*)>|\(([^()\s]+@[^()\s]+)\)")
_REMARK = re.compile(r"\([^()@]*\)")
_LABEL = re.compile(r"(?<!mailto)(:)(?=\S)")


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
    """What a cell gives as addresses, usable or not, without the names that stand beside them."""
    has_brackets = _IN_BRACKETS.search(cell) is not None
    text = _REMARK.sub(" ", _IN_BRACKETS.sub(r" \1\2 ", cell)) if "@" in cell else cell
    found = []
    for part in re.split(r"[,;]+|/ ", text):
        pieces = [_bare(piece) for piece in _LABEL.sub(r"\1 ", part).split()]
        addresses = [piece for piece in pieces if "@" in piece]
        words = [piece for piece in pieces if "@" not in piece and piece.strip("/")]
        is_named = has_brackets or (addresses and _is_a_name(words, pieces[-1], addresses[0]))
        found += addresses if is_named else [piece for piece in pieces if piece.strip("/")]
    return found


def _bare(piece: str) -> str:
    return piece.removeprefix("mailto:").strip("\"'()").rstrip(".")


def _is_a_name(words: list[str], last: str, address: str) -> bool:
    """Whether the words are a name, and not the other half of an address with a space in it."""
    latin = [word for word in words if word.isascii()]
    if not latin or "-" in latin or words[-1].endswith(":"):
        return True
    is_in_address = all(word.casefold() in address.casefold() for word in latin)
    is_full_name = len(latin) > 1 and latin[0].istitle() and latin[-1].istitle()
    return "@" in last and (is_in_address or is_full_name)
