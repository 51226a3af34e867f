"""Which e-mail addresses can be written to."""

import re

# SES takes only ASCII addresses. This also keeps a second recipient or header out of one.
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_ADDRESS = re.compile(rf"{_ATOM}(\.{_ATOM})*@[\w-]+(\.[\w-]+)+", re.ASCII)
_LONGEST = 254


def is_address(text: str | None) -> bool:
    # A header would decode "=?" as the start of an encoded word.
    if text is None or len(text) > _LONGEST or "=?" in text:
        return False
    return _ADDRESS.fullmatch(text) is not None
